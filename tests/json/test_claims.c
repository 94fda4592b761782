/* What a solution file claims, held against a plugin whose "proof" is two plain numbers. */
#include "support/files.h"

#include <mwu/json.h>
#include <mwu/mwu.h>

#include <math.h>

static mwu_status open_nothing(mwu_context *context, const char *path, const mwu_options *options,
                               void **instance)
{
    (void)context, (void)path, (void)options;
    *instance = NULL;
    return MWU_OK;
}

static void close_nothing(void *instance)
{
    (void)instance;
}

static mwu_status describe(mwu_context *context, void *instance, mwu_problem *problem)
{
    (void)instance, (void)problem;
    return MWU_FAIL(context, MWU_FAILED, "verifying must not describe");
}

static mwu_status respond(mwu_context *context, const void *instance, void *scratch,
                          const mwu_query *query, mwu_answer *answer, double *bound)
{
    (void)instance, (void)scratch, (void)query, (void)answer, (void)bound;
    return MWU_FAIL(context, MWU_FAILED, "verifying must not ask the oracle");
}

static mwu_status verify(mwu_context *context, const void *instance, mwu_json_reader *reader,
                         mwu_verdict *verdict)
{
    (void)context, (void)instance;
    verdict->lower = mwu_json_find(reader, "y") ? mwu_json_read_real(reader) : -INFINITY;
    verdict->upper = mwu_json_find(reader, "x") ? mwu_json_read_real(reader) : INFINITY;
    return MWU_OK;
}

static const void *extension(const char *name)
{
    static const mwu_ext_verify table = {verify};
    return strcmp(name, MWU_EXT_VERIFY) == 0 ? &table : NULL;
}

/* `cause` is part of the message that a status other than MWU_OK must come with. */
static void expect(const char *members, mwu_status expected, const char *cause)
{
    static const mwu_plugin_table table = {.abi_version = MWU_ABI_VERSION,
                                           .name = "pair",
                                           .summary = "two numbers",
                                           .open = open_nothing,
                                           .close = close_nothing,
                                           .describe = describe,
                                           .respond = respond,
                                           .extension = extension};
    char text[512];
    snprintf(text, sizeof text, "{%s}", members);
    for (char *quote = text; (quote = strchr(quote, '\''));) {
        *quote = '"';
    }
    mwu_context *context = mwu_context_create();
    mwu_plugin *plugin = NULL;
    mwu_instance *instance = NULL;
    assert_int_equal(mwu_plugin_register(context, &table, &plugin), MWU_OK);
    assert_int_equal(mwu_instance_open(context, plugin, "none", NULL, &instance), MWU_OK);
    double lower = 0;
    double upper = 0;
    const char *path = scratch_file("claims.json", text);
    if (mwu_instance_verify(context, instance, path, &lower, &upper) != expected) {
        fail_msg("%s gave: %s", text, mwu_context_message(context));
    }
    assert_contains(mwu_context_message(context), cause);
    mwu_instance_close(instance);
    mwu_plugin_close(plugin);
    mwu_context_destroy(context);
}

#define PROOF "'y': 4, 'x': 5, "

static void test_accepts_what_follows(void **state)
{
    (void)state;
    expect("'y': 4, 'x': 5", MWU_OK, "");
    expect(PROOF "'format': 'mwu-solution', 'version': 1, 'plugin': 'pair', 'status': 'solved', "
                 "'lower': 4, 'upper': 5, 'objective': 5, 'gap': 0.25, 'eps': 0.25, 'later': []",
           MWU_OK, "");
    expect(PROOF "'lower': 4.000000001", MWU_OK, "");
    expect(PROOF "'status': 'limit', 'eps': 0.1", MWU_OK, "");
    expect("'y': 4, 'status': 'interrupted', 'upper': null, 'gap': null", MWU_OK, "");
    expect("'y': 4, 'status': 'approximate', 'violation': 1e-4, 'objective': 3.9", MWU_OK, "");
    expect("'y': 0, 'x': 1e-9, 'status': 'solved', 'eps': 0.1, 'abs_eps': 1e-8", MWU_OK, "");
}

static void test_rejects_each_changed_claim(void **state)
{
    (void)state;
    expect(PROOF "'lower': 4.00000001", MWU_FAILED, "lower is given as 4.00000001");
    expect(PROOF "'lower': 3.99999999", MWU_FAILED, "lower");
    expect(PROOF "'upper': 4.99999999", MWU_FAILED, "upper");
    expect(PROOF "'upper': 5.00000001", MWU_FAILED, "upper");
    expect("'y': 4e-30, 'x': 1, 'lower': 5e-30", MWU_FAILED, "lower");
    expect(PROOF "'objective': 4.5", MWU_FAILED, "neither bound");
    expect(PROOF "'objective': 4.5, 'violation': 1", MWU_FAILED, "neither bound");
    expect(PROOF "'gap': 0.2499999", MWU_FAILED, "gap");
    expect(PROOF "'status': 'solved', 'eps': 0.2, 'abs_eps': 0.9", MWU_FAILED, "over eps");
    expect(PROOF "'status': 'approximate'", MWU_FAILED, "no violation");
    expect(PROOF "'status': 'optimal'", MWU_FAILED, "does not prove");
    expect("'y': 4, 'upper': 5", MWU_FAILED, "nothing in the file proves it");
    expect("'y': 4, 'status': 'solved'", MWU_FAILED, "no upper bound");
    expect("'y': 5, 'x': 4", MWU_FAILED, "[5, 4]");
    expect("", MWU_FAILED, "proves no bound");
}

static void test_refuses_other_files(void **state)
{
    (void)state;
    expect(PROOF "'version': 2", MWU_BAD_INPUT, "use a newer mwu");
    expect(PROOF "'format': 'other'", MWU_BAD_INPUT, "format");
    expect(PROOF "'plugin': 'other'", MWU_BAD_INPUT, "for the plugin other, not pair");
    expect(PROOF "'lower': '4'", MWU_BAD_INPUT, "expected a number");
    expect("'y': [], 'x': 5", MWU_BAD_INPUT, "expected a number");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_accepts_what_follows),
        cmocka_unit_test(test_rejects_each_changed_claim),
        cmocka_unit_test(test_refuses_other_files),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
