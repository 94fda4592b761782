/* Methods for any oracle, on random block problems of every goal and relation, against Clp.
 *
 * MWU_TEST_SEEDS is the number of seeds, and MWU_TEST_FIRST_SEED the first. MWU_TEST_METHOD and
 * MWU_TEST_SHAPE pick one method or shape by name, and MWU_TEST_LOG prints the method's log. */
#include "blocks/problem.h"
#include "support/files.h"
#include "support/watch.h"

#include <math.h>
#include <stdlib.h>

/* The round limit turns a method that stalls into a failure that does not depend on the clock. */
static const char SETTINGS[] = "eps=1e-3 max_rounds=5000";

static const double REFERENCE_ERROR = 1e-7; /* Clp's, relative */
static const double CLOSE = 1e-2;           /* for a method that promises only a good bound */

enum { OPTIONAL = MWU_OPTIONAL_BLOCKS, SIGNED = MWU_SIGNED_LOADS, NEARLY = MWU_APPROXIMATE };

#define COST(label, kind, ...)                                                                     \
    {                                                                                              \
        .name = label, .goal = MWU_MIN_COST, .relation = kind, __VA_ARGS__                         \
    }

static const block_shape SHAPES[] = {
    {.name = "min-max", .goal = MWU_MIN_MAX, .relation = MWU_AT_MOST},
    {.name = "min-max-signed", .goal = MWU_MIN_MAX, .relation = MWU_AT_MOST, .flags = SIGNED},
    {.name = "max-min", .goal = MWU_MAX_MIN, .relation = MWU_AT_LEAST},
    {.name = "max-min-signed",
     .goal = MWU_MAX_MIN,
     .relation = MWU_AT_LEAST,
     .flags = SIGNED | OPTIONAL},
    COST("at-most", MWU_AT_MOST, .room = 0.05),
    COST("at-least", MWU_AT_LEAST, .room = 0.05),
    COST("equal", MWU_EQUAL, .room = 0),
    COST("mixed", MIXED, .room = 0.05),
    COST("mixed-signed", MIXED, .room = 0.05, .flags = SIGNED, .profit = true),
    COST("packing", MWU_AT_MOST, .flags = OPTIONAL, .profit = true),
    COST("covering", MWU_AT_LEAST, .flags = OPTIONAL),
    COST("equal-optional", MWU_EQUAL, .flags = OPTIONAL),
    COST("tight-at-most", MWU_AT_MOST, .conserved = true),
    COST("tight-at-least", MWU_AT_LEAST, .conserved = true),
    COST("zero-at-most", MWU_AT_MOST, .room = 0.05, .flags = SIGNED, .zero_limits = true),
    COST("zero-mixed", MIXED, .room = 0.05, .flags = SIGNED, .zero_limits = true, .sized = true),
    COST("approximate-equal", MWU_EQUAL, .flags = NEARLY),
    COST("approximate-zero", MIXED, .room = 0.05, .flags = NEARLY | SIGNED, .zero_limits = true,
         .sized = true),
    COST("infeasible-at-most", MWU_AT_MOST, .room = -0.05, .conserved = true),
    COST("infeasible-covering", MWU_AT_LEAST, .room = -0.05, .conserved = true, .flags = OPTIONAL),
    COST("infeasible-equal", MWU_EQUAL, .room = -0.05, .conserved = true),
    COST("infeasible-zero", MWU_AT_MOST, .room = -0.05, .conserved = true, .flags = SIGNED,
         .zero_limits = true),
    COST("unsized-zero-equal", MWU_EQUAL, .flags = SIGNED, .zero_limits = true),
    COST("unsized-zero-mixed", MIXED, .room = 0.05, .flags = SIGNED, .zero_limits = true),
};

static const int32_t BLOCK_COUNTS[] = {1, 10, 1000};

typedef struct entrant {
    const char *name;
    bool bound_only;
} entrant;

static const entrant METHODS[] = {{"auto", false}, {"column-generation", false}, {"volume", true}};

static long read_number(const char *variable, long fallback)
{
    const char *text = getenv(variable);
    char *end = NULL;
    const long number = text ? strtol(text, &end, 10) : fallback;
    if (text && (*end || number < 1)) {
        fail_msg("%s is \"%s\"; it must be a positive integer", variable, text);
    }
    return number;
}

static bool is_picked(const char *variable, const char *name)
{
    const char *picked = getenv(variable);
    return !picked || strcmp(picked, name) == 0;
}

/* A signed t may be near 0, where a relative error means nothing. */
static double get_size(const block_problem *problem, double optimum)
{
    const bool may_vanish = problem->shape.goal != MWU_MIN_COST && (problem->shape.flags & SIGNED);
    return fabs(optimum) + (may_vanish ? 0.1 : 0);
}

/* The dual bound's relative error. */
static double measure_bound(const block_problem *problem, double optimum, const mwu_result *result)
{
    const double bound = problem->shape.goal == MWU_MAX_MIN ? result->upper : result->lower;
    return fabs(bound - optimum) / get_size(problem, optimum);
}

typedef struct finish_line {
    mwu_context *context;
    const block_problem *problem;
    double optimum;
} finish_line;

/* A subgradient method would go on to the round limit, and take most of the test's time. */
static void stop_when_close(void *user, const mwu_result *progress)
{
    const finish_line *line = user;
    if (measure_bound(line->problem, line->optimum, progress) <= CLOSE / 10) {
        mwu_context_cancel(line->context);
    }
}

/* What is wrong with a result, or NULL. */
static const char *find_fault(const entrant *method, const block_problem *problem, double optimum,
                              const mwu_result *result)
{
    if (isnan(optimum)) {
        const bool gave_up = result->outcome == MWU_OUTCOME_LIMIT && result->upper == INFINITY;
        return result->outcome == MWU_OUTCOME_INFEASIBLE || (method->bound_only && gave_up)
                   ? NULL
                   : "not found infeasible";
    }
    const double size = get_size(problem, optimum);
    if (result->outcome == MWU_OUTCOME_INFEASIBLE ||
        !(result->lower <= optimum + REFERENCE_ERROR * size &&
          result->upper >= optimum - REFERENCE_ERROR * size)) {
        return "THE INTERVAL MISSES THE OPTIMUM";
    }
    const bool nearly = problem->shape.flags & NEARLY;
    if (!method->bound_only &&
        result->outcome != (nearly ? MWU_OUTCOME_APPROXIMATE : MWU_OUTCOME_SOLVED)) {
        return "not solved";
    }
    return measure_bound(problem, optimum, result) <= CLOSE ? NULL : "the bound is far off";
}

static void print_line(void *user, mwu_level level, const char *message)
{
    (void)user, (void)level;
    print_message("%s\n", message);
}

static bool passes(const entrant *method, block_problem *problem, long seed, double optimum)
{
    mwu_context *context = mwu_context_create();
    mwu_plugin *plugin = NULL;
    mwu_instance *instance = NULL;
    mwu_method *loaded = NULL;
    mwu_result *result = NULL;
    mwu_context_on_log(context, getenv("MWU_TEST_LOG") ? print_line : NULL, NULL);
    assert_int_equal(mwu_plugin_register(context, &block_plugin, &plugin), MWU_OK);
    assert_int_equal(mwu_instance_wrap(context, plugin, problem, &instance), MWU_OK);
    assert_int_equal(mwu_method_load(context, method->name, &loaded), MWU_OK);
    mwu_solver *solver = solver_prepare(context, loaded, SETTINGS);
    finish_line line = {context, problem, optimum};
    if (method->bound_only) {
        mwu_solver_on_progress(solver, stop_when_close, &line);
    }
    const bool ran = mwu_solver_run(context, solver, instance, &result) == MWU_OK;
    const char *fault =
        ran ? find_fault(method, problem, optimum, result) : mwu_context_message(context);
    if (fault) {
        print_message("%s on %s, seed %ld, %d blocks, %d resources: %s\n", method->name,
                      problem->shape.name, seed, problem->blocks, problem->resources, fault);
    }
    if (fault && ran) {
        print_message("    %s after %ld rounds with [%.9g, %.9g] for %.9g; %s\n",
                      mwu_outcome_name(result->outcome), (long)result->rounds, result->lower,
                      result->upper, optimum, result->reason);
    }
    mwu_result_destroy(result);
    mwu_solver_destroy(solver);
    mwu_method_close(loaded);
    mwu_instance_close(instance);
    mwu_plugin_close(plugin);
    mwu_context_destroy(context);
    return !fault;
}

typedef struct tally {
    int solves, failures;
} tally;

static void try_shape(size_t shape, long seed, tally *count)
{
    for (size_t b = 0; b < sizeof BLOCK_COUNTS / sizeof *BLOCK_COUNTS; b++) {
        const uint64_t own_seed = (uint64_t)seed << 16 | shape << 8 | b;
        block_problem problem = block_problem_draw(SHAPES[shape], BLOCK_COUNTS[b], own_seed);
        const double optimum = block_problem_solve(&problem);
        if ((bool)isnan(optimum) != (problem.shape.room < 0)) {
            fail_msg("Clp gives %g on %s, seed %ld, %d blocks", optimum, problem.shape.name, seed,
                     problem.blocks);
        }
        for (size_t m = 0; m < sizeof METHODS / sizeof *METHODS; m++) {
            if (is_picked("MWU_TEST_METHOD", METHODS[m].name)) {
                count->solves++;
                count->failures += !passes(&METHODS[m], &problem, seed, optimum);
            }
        }
        free(problem.atoms);
    }
}

static void methods_agree_with_the_full_lp(void **state)
{
    (void)state;
    const long first = read_number("MWU_TEST_FIRST_SEED", 1);
    const long seeds = read_number("MWU_TEST_SEEDS", 1);
    tally count = {0};
    for (long seed = first; seed - first < seeds; seed++) {
        for (size_t shape = 0; shape < sizeof SHAPES / sizeof *SHAPES; shape++) {
            if (is_picked("MWU_TEST_SHAPE", SHAPES[shape].name)) {
                try_shape(shape, seed, &count);
            }
        }
    }
    if (count.failures > 0 || count.solves == 0) {
        fail_msg("%d of %d solves failed", count.failures, count.solves);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(methods_agree_with_the_full_lp)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
