/* What the engine makes of an offered packing that overloads some of its resources. */
#include "support/files.h"
#include "support/watch.h"

#include <mwu/method.h>

#include <math.h>

enum { RESOURCES = 3, BLOCKS = 4 };

/* Each block has one atom. Together they load the resources by 4, 2 and 1. */
static const double LOADS[BLOCKS][RESOURCES] = {{3, 0, 0}, {1, 1, 0}, {0, 1, 0}, {0, 0, 1}};
static const double GAINS[BLOCKS] = {1, 10, 100, 1000};

typedef struct shape {
    uint32_t flags;
    double limits[RESOURCES];
} shape;

static mwu_status describe(mwu_context *context, void *instance, mwu_problem *problem)
{
    (void)context;
    const shape *given = instance;
    problem->goal = MWU_MIN_COST;
    problem->flags = MWU_OPTIONAL_BLOCKS | given->flags;
    problem->resources = RESOURCES;
    problem->blocks = BLOCKS;
    problem->limits = given->limits;
    problem->scale = -1;
    return MWU_OK;
}

static mwu_atom get_atom(int32_t block)
{
    return (mwu_atom){
        .block = block, .count = RESOURCES, .loads = LOADS[block], .cost = -GAINS[block]};
}

static mwu_status respond(mwu_context *context, const void *instance, void *scratch,
                          const mwu_query *query, mwu_answer *answer, double *bound)
{
    (void)context, (void)instance, (void)scratch;
    *bound = 0;
    for (int32_t block = query->first; block < query->last; block++) {
        const mwu_atom atom = get_atom(block);
        const double value = mwu_atom_value(&atom, query);
        if (value < 0) {
            mwu_answer_emit(answer, &atom);
            *bound += value;
        }
    }
    return MWU_OK;
}

static mwu_status create(mwu_run *run, const mwu_options *options, void **state)
{
    (void)options;
    mwu_mix *mix = NULL;
    mwu_status status = mwu_mix_create(run, &mix);
    for (int32_t block = 0; status == MWU_OK && block < BLOCKS; block++) {
        const mwu_atom atom = get_atom(block);
        status = mwu_mix_add(mix, &atom, 1);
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

static mwu_status note_mass(void *user, const mwu_atom *atom, double mass)
{
    ((double *)user)[atom->block] += mass;
    return MWU_OK;
}

static void expect_masses(shape given, const double *expected)
{
    static const mwu_plugin_table PACKING = {.abi_version = MWU_ABI_VERSION,
                                             .name = "packing",
                                             .describe = describe,
                                             .respond = respond};
    static const mwu_method_table GREEDY = {.abi_version = MWU_ABI_VERSION,
                                            .name = "greedy",
                                            .create = create,
                                            .step = step,
                                            .destroy = destroy};
    mwu_context *context = mwu_context_create();
    mwu_plugin *plugin = NULL;
    mwu_method *method = NULL;
    mwu_instance *instance = NULL;
    mwu_result *result = NULL;
    assert_int_equal(mwu_plugin_register(context, &PACKING, &plugin), MWU_OK);
    assert_int_equal(mwu_method_register(context, &GREEDY, &method), MWU_OK);
    assert_int_equal(mwu_instance_wrap(context, plugin, &given, &instance), MWU_OK);
    mwu_solver *solver = solver_prepare(context, method, "max_rounds=1");
    assert_int_equal(mwu_solver_run(context, solver, instance, &result), MWU_OK);

    double masses[BLOCKS] = {0};
    double gain = 0;
    const mwu_mix *mix = mwu_result_get_certificate(result)->mix;
    assert_int_equal(mwu_mix_visit(mix, note_mass, masses), MWU_OK);
    for (int32_t block = 0; block < BLOCKS; block++) {
        assert_true(fabs(masses[block] - expected[block]) <= 1e-12);
        gain += expected[block] * GAINS[block];
    }
    assert_true(fabs(result->lower - gain) <= 1e-9 * gain);
    mwu_result_destroy(result);
    mwu_solver_destroy(solver);
    mwu_instance_close(instance);
    mwu_method_close(method);
    mwu_plugin_close(plugin);
    mwu_context_destroy(context);
}

static void each_atom_shrinks_by_its_own_worst_overload(void **state)
{
    (void)state;
    expect_masses((shape){0, {1, 1, 1}}, (const double[]){0.25, 0.25, 0.5, 1});
    expect_masses((shape){0, {0, 1, 1}}, (const double[]){0, 0, 0.5, 1});
}

/* Shrinking one atom alone could then raise another resource's load. */
static void with_signed_loads_all_shrink_alike(void **state)
{
    (void)state;
    expect_masses((shape){MWU_SIGNED_LOADS, {1, 1, 1}}, (const double[]){0.25, 0.25, 0.25, 0.25});
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_atom_shrinks_by_its_own_worst_overload),
        cmocka_unit_test(with_signed_loads_all_shrink_alike),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
