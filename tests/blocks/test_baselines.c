/* column-generation and volume: extra atoms, deletion, warm starts, and ending short of the gap. */
#include "blocks/problem.h"
#include "support/files.h"
#include "support/watch.h"

#include <math.h>
#include <stdlib.h>

static const char COLUMN_GENERATION[] = "column-generation";
static const block_shape ROOMY = {.relation = MWU_AT_MOST, .room = 0.05};
static const block_shape EQUATIONS = {.relation = MWU_EQUAL};

typedef struct subject {
    mwu_plugin_table table;
    block_problem problem;
    double optimum;
    mwu_context *context;
    mwu_plugin *plugin;
    mwu_instance *instance;
} subject;

typedef mwu_status oracle(mwu_context *context, const void *instance, void *scratch,
                          const mwu_query *query, mwu_answer *answer, double *bound);

static void pose(subject *posed, block_shape shape, int32_t blocks, oracle *respond)
{
    *posed = (subject){.table = block_plugin,
                       .problem = block_problem_draw(shape, blocks, 1),
                       .context = mwu_context_create()};
    posed->table.respond = respond;
    posed->optimum = block_problem_solve(&posed->problem);
    assert_int_equal(mwu_plugin_register(posed->context, &posed->table, &posed->plugin), MWU_OK);
    assert_int_equal(
        mwu_instance_wrap(posed->context, posed->plugin, &posed->problem, &posed->instance),
        MWU_OK);
}

static void dismiss(subject *posed)
{
    mwu_instance_close(posed->instance);
    mwu_plugin_close(posed->plugin);
    mwu_context_destroy(posed->context);
    free(posed->problem.atoms);
}

static mwu_result *solve(subject *posed, const char *method, const char *settings)
{
    return solve_watched(posed->context, posed->instance, method, settings, posed->optimum);
}

static int64_t count_rounds(oracle *respond, int32_t blocks, const char *settings)
{
    subject posed;
    pose(&posed, EQUATIONS, blocks, respond);
    mwu_result *result = solve(&posed, COLUMN_GENERATION, settings);
    assert_int_equal(result->outcome, MWU_OUTCOME_SOLVED);
    const int64_t rounds = result->rounds;
    mwu_result_destroy(result);
    dismiss(&posed);
    return rounds;
}

static mwu_status give_all(mwu_context *context, const void *instance, void *scratch,
                           const mwu_query *query, mwu_answer *answer, double *bound)
{
    const block_problem *problem = instance;
    for (int32_t k = query->first * problem->choices; k < query->last * problem->choices; k++) {
        mwu_answer_emit_extra(answer, &(mwu_atom){.block = k / problem->choices,
                                                  .count = problem->resources,
                                                  .loads = problem->atoms[k].loads,
                                                  .cost = problem->atoms[k].cost,
                                                  .tag = k});
    }
    return block_plugin.respond(context, instance, scratch, query, answer, bound);
}

static mwu_status bound_weakly(mwu_context *context, const void *instance, void *scratch,
                               const mwu_query *query, mwu_answer *answer, double *bound)
{
    const mwu_status status =
        block_plugin.respond(context, instance, scratch, query, answer, bound);
    *bound -= fabs(*bound) / 10;
    return status;
}

static void extra_atoms_save_rounds(void **state)
{
    (void)state;
    const int64_t plain = count_rounds(block_plugin.respond, 1, "eps=1e-6");
    assert_true(count_rounds(give_all, 1, "eps=1e-6") < plain / 2);
}

/* With every atom in the first master, most are idle and get deleted. */
static void every_setting_reaches_a_fine_gap(void **state)
{
    (void)state;
    count_rounds(give_all, 1000, "eps=1e-7 spare_columns=0");
    count_rounds(block_plugin.respond, 10, "eps=1e-7 smoothing=0");
    count_rounds(block_plugin.respond, 10, "eps=1e-7 smoothing=0.99");
}

static void a_weak_bound_ends_the_solve_with_a_good_solution(void **state)
{
    (void)state;
    subject posed;
    pose(&posed, ROOMY, 10, bound_weakly);
    mwu_result *exact = solve(&posed, COLUMN_GENERATION, "");
    assert_contains(exact->reason, "no improving column");
    assert_true(exact->upper <= posed.optimum * (1 + 1e-6));
    mwu_result *averaged = solve(&posed, "volume", "");
    assert_contains(averaged->reason, "improves any more");
    assert_true(averaged->upper <= posed.optimum * 1.01);
    mwu_result_destroy(exact);
    mwu_result_destroy(averaged);
    dismiss(&posed);
}

static void a_warm_start_gives_the_first_bound(void **state)
{
    (void)state;
    subject posed;
    pose(&posed, EQUATIONS, 10, block_plugin.respond);
    mwu_result *earlier = solve(&posed, COLUMN_GENERATION, "eps=1e-6");
    mwu_result *cold = solve(&posed, COLUMN_GENERATION, "max_rounds=1");
    mwu_result *warm = NULL;
    mwu_method *method = NULL;
    assert_int_equal(mwu_method_load(posed.context, COLUMN_GENERATION, &method), MWU_OK);
    mwu_solver *solver = solver_prepare(posed.context, method, "max_rounds=1");
    assert_int_equal(mwu_solver_start_from(posed.context, solver, earlier), MWU_OK);
    assert_int_equal(mwu_solver_run(posed.context, solver, posed.instance, &warm), MWU_OK);
    assert_true(cold->lower < 0.99 * posed.optimum && warm->lower > 0.9999 * posed.optimum);
    mwu_result_destroy(earlier);
    mwu_result_destroy(cold);
    mwu_result_destroy(warm);
    mwu_solver_destroy(solver);
    mwu_method_close(method);
    dismiss(&posed);
}

static void equations_with_limits_of_0_need_no_sizes(void **state)
{
    (void)state;
    subject posed;
    pose(&posed,
         (block_shape){.relation = MWU_EQUAL, .flags = MWU_SIGNED_LOADS, .zero_limits = true}, 10,
         block_plugin.respond);
    mwu_result *result = solve(&posed, COLUMN_GENERATION, "eps=1e-6");
    assert_int_equal(result->outcome, MWU_OUTCOME_SOLVED);
    mwu_result_destroy(result);
    dismiss(&posed);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(extra_atoms_save_rounds),
        cmocka_unit_test(every_setting_reaches_a_fine_gap),
        cmocka_unit_test(a_weak_bound_ends_the_solve_with_a_good_solution),
        cmocka_unit_test(a_warm_start_gives_the_first_bound),
        cmocka_unit_test(equations_with_limits_of_0_need_no_sizes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
