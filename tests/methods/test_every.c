/* Every method that can be listed, with each value of each of its choices, on every shipped plugin
 * and on every planted form. Each round's interval must hold the optimum. */
#include "support/files.h"
#include "support/planted.h"
#include "support/watch.h"

#include <math.h>
#include <stdlib.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))

/* A plugin is one row here, or more. */
static const struct {
    const char *plugin, *name, *text;
    double optimum;
} FILES[] = {
    /* Two seats for three students: b and c take them, as a gains least. */
    {"bmatch", "seats.csv", "a,x,3,1\na,y,1,1\nb,x,4\nb,y,2\nc,y,2.5\n", 6.5},
    /* The edges of a triangle, covered by vertices of cost 2, 3 and 4: a half of each. */
    {"cover", "triangle.scp", "3 3\n2 3 4\n2 1 2\n2 2 3\n2 1 3\n", 4.5},
    /* min x + 2y + 3z with x + y >= 1.5 and x + z >= 1.25: x is at its upper bound of 1. */
    {"cover", "boxed.mps",
     "NAME boxed\nROWS\n N c\n G a\n G b\nCOLUMNS\n x c 1 a 1\n x b 1\n y c 2 a 1\n z c 3 b 1\n"
     "RHS\n r a 1.5 b 1.25\nBOUNDS\n UP u x 1\n UP u y 1\n UP u z 1\nENDATA\n",
     2.75},
    /* A matching: a half of each edge of a triangle beats the heaviest edge with the pendant. */
    {"pack", "paw.txt", "4 4\n1 2 4\n2 3 5\n1 3 6\n3 4 1\n", 7.5},
    /* On a ring the sparsest cut is exact (Okamura and Seymour): AB and CD, 4 for a demand of 3. */
    {"flow", "ring.txt",
     "?SNDlib native format; type: network; version: 1.0\n"
     "NODES (\n A ( 0 0 )\n B ( 0 1 )\n C ( 1 1 )\n D ( 1 0 )\n)\n"
     "LINKS (\n AB ( A B ) 1 0 0 0 ( )\n BC ( B C ) 2 0 0 0 ( )\n CD ( C D ) 3 0 0 0 ( )\n"
     " DA ( D A ) 4 0 0 0 ( )\n)\n"
     "DEMANDS (\n AC ( A C ) 1 2 UNLIMITED\n BD ( B D ) 1 1 UNLIMITED\n)\n",
     4.0 / 3},
    /* With no saddle point the value is (ad - bc) / (a + d - b - c); the last row is dominated. */
    {"game", "duel.csv", "5,-1\n-2,3\n-3,-2\n", 13.0 / 11},
    /* Both links of a line fill with their short demands, which leaves the long one nothing. */
    {"flow", "line.txt", "3\n2\n3\n1 2 0 2\n2 3 0 3\n1 2 4\n2 3 4\n1 3 4\n", 5},
    /* Of 5 units, 3 fit on the path of cost 2, and the rest pay 5. */
    {"flow", "detour.txt", "3\n3\n1\n1 2 1 3\n2 3 1 9\n1 3 5 4\n1 3 5\n", 16},
    /* A 5-cycle, 5 (1 + cos(pi / 5)) / 2, and a pendant edge of weight 2. */
    {"maxcut", "kite.txt", "6 6\n1 2 1\n2 3 1\n3 4 1\n4 5 1\n5 1 1\n1 6 2\n", 6.522542485937369},
    /* Both rows are tight at (1.5, 0.5). */
    {"lp", "signed.lp", "Minimize\n x + 2 y\nSubject To\n x + y >= 2\n x - y <= 1\nEnd\n", 2.5},
    /* The greatest 2 X_12 with X_11 = 1 and X_22 = 4. */
    {"sdp", "pair.dat-s", "2\n1\n2\n1 4\n0 1 1 2 1\n1 1 1 1 1\n2 1 2 2 1\n", 4},
};

/* The files that are opened with an option. */
static const struct {
    const char *file, *name, *value;
} OPTIONS[] = {{"line.txt", "objective", "total"}, {"detour.txt", "objective", "mincost"}};

/* Variants that changing one choice does not give. */
static const struct {
    const char *method, *settings;
} VARIANTS[] = {
    {"pst", "step=fixed blocks=all"},
    {"pst", "step_size=0.002 blocks=all"},
    {"garg-konemann", "step_size=0.03"},
    {"young", "step_size=0.02"},
};

/* A run that has not converged by then has failed. */
static const char GOAL[] = "eps=0.1 max_rounds=400000";
/* The published schedules take too long to finish here, and have tests of their own. */
static const char GLIMPSE[] = "eps=0.1 max_rounds=300";

enum { SEEDS = 3, SETTINGS_SIZE = 160 };

typedef struct problem {
    char name[32];
    mwu_plugin *plugin;
    mwu_instance *instance;
    double optimum;
    bool refusable; /* by a method with its defaults */
    bool approximate;
} problem;

typedef struct fixture {
    mwu_context *context;
    problem problems[COUNT(FILES) + (size_t)PLANTED_KINDS * SEEDS];
    int methods;
} fixture;

static mwu_status open_file(mwu_context *context, const char *path, problem *posed)
{
    mwu_options *options = NULL;
    mwu_status status =
        mwu_options_create(context, mwu_plugin_get_table(posed->plugin)->options, &options);
    for (size_t k = 0; status == MWU_OK && k < COUNT(OPTIONS); k++) {
        if (strcmp(OPTIONS[k].file, posed->name) == 0) {
            status = mwu_options_set(context, options, OPTIONS[k].name, OPTIONS[k].value);
        }
    }
    if (status == MWU_OK) {
        status = mwu_instance_open(context, posed->plugin, path, options, &posed->instance);
    }
    mwu_options_destroy(options);
    return status;
}

static int set_up(void **state)
{
    static fixture shared;
    mwu_context *context = shared.context = mwu_context_create();
    problem *next = shared.problems;
    for (size_t k = 0; k < COUNT(FILES); k++, next++) {
        const char *path = scratch_file(FILES[k].name, FILES[k].text);
        snprintf(next->name, sizeof next->name, "%s", FILES[k].name);
        next->optimum = FILES[k].optimum;
        next->refusable = next->approximate =
            strcmp(FILES[k].plugin, "lp") == 0 || strcmp(FILES[k].plugin, "sdp") == 0;
        if (mwu_plugin_load(context, FILES[k].plugin, &next->plugin) != MWU_OK ||
            open_file(context, path, next) != MWU_OK) {
            fail_msg("%s", mwu_context_message(context));
        }
    }
    const double scales[SEEDS] = {1, 1e-30, 1e30};
    for (planted_kind kind = 0; kind < PLANTED_KINDS; kind++) {
        for (int32_t seed = 0; seed < SEEDS; seed++, next++) {
            const int32_t resources = 4 + 3 * seed;
            const planted_recipe recipe = {kind, resources, (2 + seed) * resources, (uint64_t)seed,
                                           scales[seed]};
            snprintf(next->name, sizeof next->name, "kind %d, seed %d", kind, seed);
            assert_int_equal(mwu_plugin_register(context, &planted_plugin, &next->plugin), MWU_OK);
            next->instance = planted_open(context, next->plugin, recipe, &next->optimum);
            next->refusable = kind == PLANTED_SIGNED;
        }
    }
    *state = &shared;
    return 0;
}

static int tear_down(void **state)
{
    fixture *shared = *state;
    for (size_t k = 0; k < COUNT(shared->problems); k++) {
        mwu_instance_close(shared->problems[k].instance);
        mwu_plugin_close(shared->problems[k].plugin);
    }
    mwu_context_destroy(shared->context);
    return 0;
}

static bool refuses(mwu_context *context, const mwu_method *method, const char *variant,
                    mwu_instance *instance)
{
    char settings[SETTINGS_SIZE];
    snprintf(settings, sizeof settings, "max_rounds=1 %s", variant);
    mwu_solver *solver = solver_prepare(context, method, settings);
    mwu_result *result = NULL;
    const bool refused = mwu_solver_run(context, solver, instance, &result) == MWU_UNSUITED;
    if (refused) {
        assert_contains(mwu_context_message(context), "proximal");
    }
    mwu_result_destroy(result);
    mwu_solver_destroy(solver);
    return refused;
}

static void run_variant(const fixture *shared, const mwu_method *method, const char *variant)
{
    const char *name = mwu_method_get_table(method)->name;
    const bool glimpse = strstr(variant, "schedule=theory") != NULL;
    char settings[SETTINGS_SIZE];
    snprintf(settings, sizeof settings, "%s %s", glimpse ? GLIMPSE : GOAL, variant);
    int taken = 0;
    for (size_t k = 0; k < COUNT(shared->problems); k++) {
        const problem *posed = &shared->problems[k];
        if (refuses(shared->context, method, variant, posed->instance)) {
            if (!*variant && !posed->refusable && !strstr("multipliers pdhg low-rank", name)) {
                fail_msg("%s: %s", posed->name, mwu_context_message(shared->context));
            }
            continue;
        }
        mwu_result *result =
            solve_watched(shared->context, posed->instance, name, settings, posed->optimum);
        const mwu_outcome goal = posed->approximate ? MWU_OUTCOME_APPROXIMATE : MWU_OUTCOME_SOLVED;
        if (!glimpse && result->outcome != goal) {
            fail_msg("%s %s on %s: a gap of %g, as %s", name, variant, posed->name, result->gap,
                     result->reason);
        }
        mwu_result_destroy(result);
        taken++;
    }
    assert_true(taken > 0);
}

static void run_choices(const fixture *shared, const mwu_method *method, const mwu_option *option)
{
    char *copy = strdup(option->type == MWU_OPTION_FLAG ? "yes|no" : option->choices);
    char *rest = copy;
    for (const char *value = NULL; (value = strsep(&rest, "|"));) {
        if (!option->fallback || strcmp(value, option->fallback) != 0) {
            char variant[SETTINGS_SIZE / 2];
            snprintf(variant, sizeof variant, "%s=%s", option->name, value);
            run_variant(shared, method, variant);
        }
    }
    free(copy);
}

static void run_method(void *state, const mwu_method *method)
{
    fixture *shared = state;
    const mwu_method_table *table = mwu_method_get_table(method);
    run_variant(shared, method, "");
    for (const mwu_option *option = table->options; option && option->name; option++) {
        if (option->type == MWU_OPTION_CHOICE || option->type == MWU_OPTION_FLAG) {
            run_choices(shared, method, option);
        }
    }
    for (size_t k = 0; k < COUNT(VARIANTS); k++) {
        if (strcmp(VARIANTS[k].method, table->name) == 0) {
            run_variant(shared, method, VARIANTS[k].settings);
        }
    }
    shared->methods++;
}

static void every_method_solves_every_problem(void **state)
{
    fixture *shared = *state;
    assert_int_equal(mwu_method_list(shared->context, run_method, shared), MWU_OK);
    assert_true(shared->methods >= 5);
}

static void find_row(void *user, const mwu_plugin *plugin)
{
    (void)user;
    const char *name = mwu_plugin_get_table(plugin)->name;
    for (size_t k = 0; k < COUNT(FILES); k++) {
        if (strcmp(FILES[k].plugin, name) == 0) {
            return;
        }
    }
    fail_msg("the plugin %s needs a row in FILES", name);
}

static void every_plugin_has_a_row(void **state)
{
    const fixture *shared = *state;
    assert_int_equal(mwu_plugin_list(shared->context, find_row, NULL), MWU_OK);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_method_solves_every_problem),
        cmocka_unit_test(every_plugin_has_a_row),
    };
    return cmocka_run_group_tests(tests, set_up, tear_down);
}
