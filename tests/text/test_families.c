/* Graphs as set systems, and files that are given to the wrong plugin. */
#include "text/models.h"

#include <mwu/mwu.h>

#define UNIT "min 0; 1[0,1] 1[0,1] 1[0,1]"
#define PATH_EDGES "; 1<=1a+1b<=inf; 1<=1b+1c<=inf"
#define PATH_NEIGHBOURS "; 1<=1a+1b<=inf; 1<=1a+1b+1c<=inf; 1<=1b+1c<=inf"

static void any_graph_is_either_problem(void **state)
{
    (void)state;
    static const char *const paths[] = {
        "3 2\n1 2 1\n2 3 -1\n",
        "3 2\n1 2 0\n2 3 1\n",
        "# SNAP\n0 10\n10 0\n10 20\n20 20\n",
        "source,target\nann,bob\nbob,cy\n",
        "p edge 3 2\ne 1 2\ne 2 3\n",
        "3 2\n2\n1 3\n2\n",
        "%%MatrixMarket matrix coordinate pattern symmetric\n3 3 2\n2 1\n3 2\n",
    };
    for (size_t k = 0; k < sizeof paths / sizeof *paths; k++) {
        expect_model("auto", paths[k], UNIT PATH_EDGES, "read as a vertex cover");
        expect_problem("dominating-set", paths[k], UNIT PATH_NEIGHBOURS, "as a dominating set");
    }
    expect_model("metis", "3 2 10\n5 2\n6 1 3\n7 2\n", "min 0; 5[0,1] 6[0,1] 7[0,1]" PATH_EDGES,
                 "costs its weight");
}

static void a_pace_file_says_which(void **state)
{
    (void)state;
    const char *path = "p ds 3 2\n1 2\n2 3\n";
    expect_model("auto", path, UNIT PATH_NEIGHBOURS, NULL);
    expect_model("pace", path, UNIT PATH_NEIGHBOURS, "as a dominating set");
    expect_problem("vertex-cover", path, UNIT PATH_EDGES, "as a vertex cover");
    expect_problem("vertex-cover", "p hs 3 2\n1 2\n2 3\n", UNIT PATH_EDGES, "has no effect");
    expect_problem("vertex-cover", "2 3\n1 1 1\n2 1 2\n2\n2 3\n", UNIT PATH_EDGES, "has no effect");
}

static void a_graph_may_look_like_triples(void **state)
{
    (void)state;
    expect_problem("vertex-cover", "3 2\n1 2 3\n2 3 1\n", UNIT PATH_EDGES, "format=gset");
    expect_model("auto", "4 2\n2 3 1\n3 4 1\n", UNIT " 1[0,1]; 1<=1b+1c<=inf; 1<=1c+1d<=inf",
                 "format=gset");
}

static void vertices_keep_their_ids(void **state)
{
    (void)state;
    mwu_context *context = mwu_context_create();
    lp_model model;
    assert_int_equal(
        lp_model_read(context, scratch_file("in", "0 70\n70 5\n"), "auto", "auto", &model), MWU_OK);
    for (int32_t j = 0; j < model.columns; j++) {
        for (int64_t k = model.starts[j]; k < model.starts[j + 1]; k++) {
            assert_contains(model.row_names[model.indices[k]], model.column_names[j]);
        }
    }
    assert_int_equal(model.columns, 3);
    assert_string_equal(model.row_names[0], "0 -- 70");
    lp_model_clear(&model);
    mwu_context_destroy(context);
}

static void expect_advice(const char *name, const char *content, const char *advice)
{
    mwu_context *context = mwu_context_create();
    mwu_plugin *plugin = NULL;
    mwu_instance *instance = NULL;
    assert_int_equal(mwu_plugin_load(context, name, &plugin), MWU_OK);
    if (mwu_instance_open(context, plugin, scratch_file("in", content), NULL, &instance) !=
        MWU_BAD_INPUT) {
        fail_msg("%s does not refuse\n%s", name, content);
    }
    assert_contains(mwu_context_message(context), advice);
    mwu_plugin_close(plugin);
    mwu_context_destroy(context);
}

static void a_foreign_file_names_its_plugin(void **state)
{
    (void)state;
    /* The content, the advice, and the plugins that must give it. */
    static const char *const cases[][4] = {
        {"* c\nNAME x\nROWS\n N c\nENDATA\n", "cover, pack or lp plugin", "flow", "maxcut"},
        {"\\ c\nMinimize\n x\nEnd\n", "cover, pack or lp plugin", "flow", "maxcut"},
        {"c sets\np hs 3 1\n1 2 3\n", "the cover plugin", "flow", "maxcut"},
        {"<NUMBER OF NODES> 2\n<END OF METADATA>\n", "flow plugin", "cover", "maxcut"},
        {"?SNDlib native format; type: network\nNODES (\n)\n", "flow plugin", "cover", "maxcut"},
        {"<?xml version=\"1.0\"?>\n<network xmlns=\"n\">\n<networkStructure>\n", "flow plugin",
         "cover", "maxcut"},
        {"NODES 1\nlabel x y\nA 0 0\n", "flow plugin", "cover", "maxcut"},
        {"3\n2\n1\n1 2 1 4\n2 3 1 4\n1 3 3\n", "flow plugin", "cover", "maxcut"},
        {"2\n1\n2\n{1,2}\n0 1 1 2 -1\n1 1 1 1 1\n", "sdp plugin", "cover", "flow"},
        {"p edge 2 1\ne 1 2\n", "maxcut or cover plugin", "flow"},
        {"3 3\n1 2 1\n2 3 1\n1 3 1\n", "maxcut or cover plugin", "flow"},
        {"{\"format\": \"mwu-solution\", \"x\": [1]}\n", "mwu verify", "cover", "flow"},
        {"; c\n[problem a]\nplugin = cover\n", "mwu run", "cover", "maxcut"},
        {"max\n x\nst\n r: x <= 1\nend",
         "in:2: not a covering LP: column x has the entry 1 in row r", "cover"},
        {"min\n -x\nst\n -x >= -1\nend", "the pack plugin", "cover"},
        {"min\n x\nst\n r: x + y = 1\nend", "row r is limited from both sides; the lp plugin",
         "cover"},
    };
    for (size_t k = 0; k < sizeof cases / sizeof *cases; k++) {
        for (int p = 2; p < 4 && cases[k][p]; p++) {
            expect_advice(cases[k][p], cases[k][0], cases[k][1]);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_graph_is_either_problem),
        cmocka_unit_test(a_pace_file_says_which),
        cmocka_unit_test(a_graph_may_look_like_triples),
        cmocka_unit_test(vertices_keep_their_ids),
        cmocka_unit_test(a_foreign_file_names_its_plugin),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
