/* An oracle that is only a heuristic, and proves nothing: greedy independent sets, for the
 * fractional chromatic number of the Kneser graph K(n, 2), which is n / 2. */
#include "support/files.h"
#include "support/watch.h"

#include <math.h>

enum { POINTS = 8, PAIRS = POINTS * (POINTS - 1) / 2 };

typedef struct kneser {
    uint32_t pairs[PAIRS]; /* as sets of bits; disjoint ones are adjacent */
} kneser;

static mwu_status describe(mwu_context *context, void *instance, mwu_problem *problem)
{
    (void)context, (void)instance;
    problem->goal = MWU_MAX_MIN;
    problem->flags = MWU_RECIPROCAL | MWU_HEURISTIC;
    problem->resources = PAIRS;
    problem->blocks = 1;
    return MWU_OK;
}

static mwu_status respond(mwu_context *context, const void *instance, void *scratch,
                          const mwu_query *query, mwu_answer *answer, double *bound)
{
    (void)context, (void)scratch;
    const kneser *graph = instance;
    int32_t chosen[PAIRS];
    bool barred[PAIRS] = {false};
    mwu_atom atom = {.indices = chosen, .load = 1};
    for (;;) {
        int32_t best = -1;
        for (int32_t v = 0; v < PAIRS; v++) {
            best = !barred[v] && (best < 0 || query->weights[v] < query->weights[best]) ? v : best;
        }
        if (best < 0) {
            break;
        }
        chosen[atom.count++] = best;
        for (int32_t v = 0; v < PAIRS; v++) {
            barred[v] |= v == best || !(graph->pairs[v] & graph->pairs[best]);
        }
    }
    mwu_answer_emit(answer, &atom);
    *bound = -INFINITY;
    return MWU_OK;
}

static void a_weak_bound_does_not_hold_back_the_solution(void **state)
{
    (void)state;
    kneser graph;
    for (int32_t a = 0, count = 0; a < POINTS; a++) {
        for (int32_t b = 0; b < a; b++) {
            graph.pairs[count++] = 1U << a | 1U << b;
        }
    }
    const mwu_plugin_table table = {
        .abi_version = MWU_ABI_VERSION, .name = "kneser", .describe = describe, .respond = respond};
    mwu_context *context = mwu_context_create();
    mwu_plugin *plugin = NULL;
    mwu_instance *instance = NULL;
    assert_int_equal(mwu_plugin_register(context, &table, &plugin), MWU_OK);
    assert_int_equal(mwu_instance_wrap(context, plugin, &graph, &instance), MWU_OK);
    mwu_result *result = solve_watched(context, instance, "auto", "max_rounds=5000", POINTS / 2.0);
    assert_int_equal(result->outcome, MWU_OUTCOME_LIMIT);
    assert_non_null(strstr(result->reason, "too weak"));
    assert_true(result->upper <= 1.001 * POINTS / 2);
    mwu_result_destroy(result);
    mwu_instance_close(instance);
    mwu_plugin_close(plugin);
    mwu_context_destroy(context);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_weak_bound_does_not_hold_back_the_solution)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
