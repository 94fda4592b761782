/* How the engine and the generic verifier judge x - y = 0, which has no size. */
#include "support/files.h"
#include "support/watch.h"

#include <mwu/method.h>

#include <math.h>

enum { BLOCKS = 3 };

/* Each block is optional and has one atom. The first two are offered; the last, whose load is
 * huge, lies in the pool with no mass. */
static const double MASSES[BLOCKS] = {1, 1, 0};
static const double IDLE_LOAD = 1e30;

static mwu_status describe(mwu_context *context, void *loads, mwu_problem *problem)
{
    (void)context, (void)loads;
    static const double ZERO = 0;
    *problem = (mwu_problem){.goal = MWU_MIN_COST,
                             .flags = MWU_OPTIONAL_BLOCKS | MWU_SIGNED_LOADS,
                             .resources = 1,
                             .blocks = BLOCKS,
                             .limits = &ZERO,
                             .relation = MWU_EQUAL};
    return MWU_OK;
}

static mwu_atom get_atom(const double *loads, int32_t block)
{
    return (mwu_atom){.block = block, .count = 1, .loads = &loads[block], .cost = -1};
}

static mwu_status respond(mwu_context *context, const void *loads, void *scratch,
                          const mwu_query *query, mwu_answer *answer, double *bound)
{
    (void)context, (void)scratch;
    *bound = 0;
    for (int32_t block = query->first; block < query->last; block++) {
        const mwu_atom atom = get_atom(loads, block);
        const double value = mwu_atom_value(&atom, query);
        if (value < 0) {
            mwu_answer_emit(answer, &atom);
            *bound += value;
        }
    }
    return MWU_OK;
}

static double offered_loads[BLOCKS];

static mwu_status create(mwu_run *run, const mwu_options *options, void **state)
{
    (void)options;
    mwu_mix *mix = NULL;
    mwu_status status = mwu_mix_create(run, &mix);
    for (int32_t block = 0; status == MWU_OK && block < BLOCKS; block++) {
        const mwu_atom atom = get_atom(offered_loads, block);
        status = mwu_mix_add(mix, &atom, MASSES[block]);
    }
    *state = mix;
    return status;
}

static mwu_status step(mwu_run *run, void *state)
{
    return mwu_run_offer(run, state, 1, NULL);
}

static void destroy(void *state)
{
    (void)state;
}

/* `violation` is 0 for a point that must count as feasible. */
static void expect_violation(double x, double y, double violation)
{
    static const mwu_plugin_table BALANCE = {.abi_version = MWU_ABI_VERSION,
                                             .name = "balance",
                                             .describe = describe,
                                             .respond = respond};
    static const mwu_method_table OFFER = {.abi_version = MWU_ABI_VERSION,
                                           .name = "offer",
                                           .create = create,
                                           .step = step,
                                           .destroy = destroy};
    memcpy(offered_loads, (const double[BLOCKS]){x, -y, IDLE_LOAD}, sizeof offered_loads);
    mwu_context *context = mwu_context_create();
    mwu_plugin *plugin = NULL;
    mwu_method *method = NULL;
    mwu_instance *instance = NULL;
    mwu_result *result = NULL;
    assert_int_equal(mwu_plugin_register(context, &BALANCE, &plugin), MWU_OK);
    assert_int_equal(mwu_method_register(context, &OFFER, &method), MWU_OK);
    assert_int_equal(mwu_instance_wrap(context, plugin, offered_loads, &instance), MWU_OK);
    mwu_solver *solver = solver_prepare(context, method, "max_rounds=1");
    assert_int_equal(mwu_solver_run(context, solver, instance, &result), MWU_OK);

    const char *path = scratch_path("balance.json");
    double lower = 0;
    double upper = 0;
    assert_int_equal(mwu_result_save(context, result, path), MWU_OK);
    assert_int_equal(mwu_instance_verify(context, instance, path, &lower, &upper), MWU_OK);
    if (violation == 0) {
        assert_true(result->upper == -2 && upper == -2);
    } else {
        assert_true(result->upper == INFINITY && upper == INFINITY);
        assert_true(fabs(result->violation / violation - 1) <= 1e-6);
        assert_true(fabs(mwu_instance_get_verdict(instance)->violation / violation - 1) <= 1e-6);
    }
    mwu_result_destroy(result);
    mwu_solver_destroy(solver);
    mwu_instance_close(instance);
    mwu_method_close(method);
    mwu_plugin_close(plugin);
    mwu_context_destroy(context);
}

static void the_tolerance_follows_the_terms(void **state)
{
    (void)state;
    const double units[] = {1e-15, 1, 1e15};
    for (size_t k = 0; k < sizeof units / sizeof *units; k++) {
        expect_violation(units[k], units[k] * (1 + 1e-10), 0);
        expect_violation(units[k], units[k] * (1 + 1e-8), 0.5e-8);
        expect_violation(3 * units[k], units[k], 0.5);
    }
}

static void loads_of_one_sign_get_no_tolerance(void **state)
{
    (void)state;
    expect_violation(0, 0, 0);
    expect_violation(1e-200, 0, 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_tolerance_follows_the_terms),
        cmocka_unit_test(loads_of_one_sign_get_no_tolerance),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
