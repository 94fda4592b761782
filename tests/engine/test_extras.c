/* Further atoms from one call reach the method whole, from one thread or several. */
#include "support/files.h"
#include "support/watch.h"

#include <mwu/method.h>

/* Enough for the engine to share a question among threads. */
enum { BLOCKS = 30000 };

typedef struct oracle {
    double extra_load; /* the best atom's is 1 */
    int32_t shift;     /* of an extra atom's block */
} oracle;

static mwu_status describe(mwu_context *context, void *instance, mwu_problem *problem)
{
    (void)context, (void)instance;
    *problem = (mwu_problem){
        .goal = MWU_MIN_MAX, .flags = MWU_THREAD_SAFE, .resources = 1, .blocks = BLOCKS};
    return MWU_OK;
}

static mwu_status respond(mwu_context *context, const void *instance, void *scratch,
                          const mwu_query *query, mwu_answer *answer, double *bound)
{
    (void)context, (void)scratch;
    const oracle *self = instance;
    for (int32_t block = query->first; block < query->last; block++) {
        const int32_t mirrored = query->first + query->last - 1 - block;
        const double load = self->extra_load + mirrored;
        mwu_answer_emit_extra(
            answer, &(mwu_atom){.block = mirrored + self->shift, .count = 1, .loads = &load});
        mwu_answer_emit(answer, &(mwu_atom){.block = block, .count = 1, .load = 1});
    }
    *bound = query->weights[0] * (query->last - query->first);
    return MWU_OK;
}

static mwu_status create(mwu_run *run, const mwu_options *options, void **state)
{
    (void)run, (void)options, (void)state;
    return MWU_OK;
}

static mwu_status step(mwu_run *run, void *state)
{
    (void)state;
    const mwu_reply *reply = NULL;
    const mwu_status status = mwu_run_respond(run, &(double){1}, 0, 0, BLOCKS, 0, true, &reply);
    if (status == MWU_OK) {
        int64_t sum = 0;
        assert_int_equal(reply->count, BLOCKS);
        assert_int_equal(reply->extra_count, BLOCKS);
        for (int64_t k = 0; k < reply->extra_count; k++) {
            assert_true(reply->extras[k].loads[0] == 2 + reply->extras[k].block);
            sum += reply->extras[k].block;
        }
        assert_int_equal(sum, (int64_t)BLOCKS * (BLOCKS - 1) / 2);
    }
    return status;
}

static void destroy(void *state)
{
    (void)state;
}

/* `complaint` is part of the error expected, or NULL. */
static void solve(oracle given, const char *settings, const char *complaint)
{
    static const mwu_plugin_table ORACLE = {
        .abi_version = MWU_ABI_VERSION, .name = "ample", .describe = describe, .respond = respond};
    static const mwu_method_table READER = {MWU_ABI_VERSION, "reader", .create = create,
                                            .step = step, .destroy = destroy};
    mwu_context *context = mwu_context_create();
    mwu_method *method = NULL;
    assert_int_equal(mwu_method_register(context, &READER, &method), MWU_OK);
    mwu_solver *solver = solver_prepare(context, method, settings);
    mwu_plugin *plugin = NULL;
    assert_int_equal(mwu_plugin_register(context, &ORACLE, &plugin), MWU_OK);
    mwu_instance *instance = NULL;
    assert_int_equal(mwu_instance_wrap(context, plugin, &given, &instance), MWU_OK);
    mwu_result *result = NULL;
    const mwu_status status = mwu_solver_run(context, solver, instance, &result);
    assert_int_equal(status, complaint ? MWU_FAILED : MWU_OK);
    assert_true(complaint ? strstr(mwu_context_message(context), complaint) != NULL
                          : result->rounds == 2);
    mwu_result_destroy(result);
    mwu_instance_close(instance);
    mwu_plugin_close(plugin);
    mwu_solver_destroy(solver);
    mwu_method_close(method);
    mwu_context_destroy(context);
}

static void extras_reach_the_method(void **state)
{
    (void)state;
    solve((oracle){2, 0}, "max_rounds=2", NULL);
    solve((oracle){2, 0}, "max_rounds=2 threads=3", NULL);
}

static void extras_are_held_to_the_contract(void **state)
{
    (void)state;
    solve((oracle){2, 1}, "max_rounds=2", "when asked for blocks");
    solve((oracle){-1, 0}, "max_rounds=2", "MWU_SIGNED_LOADS");
    solve((oracle){0.5, 0}, "max_rounds=2", "the value of its own answer");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(extras_reach_the_method),
        cmocka_unit_test(extras_are_held_to_the_contract),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
