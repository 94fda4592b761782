/* Problems from arrays and solutions as arrays, against optima that are known in closed form. */
#include "support/files.h"

#include <mwu/flow.h>
#include <mwu/lp.h>
#include <mwu/maxcut.h>

#include <math.h>
#include <stdlib.h>

#define REALS(...) ((const double[]){__VA_ARGS__})
#define INDICES(...) ((const int32_t[]){__VA_ARGS__})
#define STARTS(...) ((const int64_t[]){__VA_ARGS__})
#define assert_near(value, wanted) assert_true(fabs((value) - (wanted)) <= 1e-9)

typedef struct bench {
    mwu_context *context;
    mwu_plugin *plugin;
    mwu_instance *instance;
    mwu_solver *solver;
    mwu_result *result;
} bench;

static int set_up(void **state)
{
    const char *plugin = *state;
    bench *b = *state = calloc(1, sizeof *b);
    return !b || !(b->context = mwu_context_create()) ||
           mwu_plugin_load(b->context, plugin, &b->plugin) ||
           mwu_solver_create(b->context, NULL, &b->solver);
}

static void forget(bench *b)
{
    mwu_result_destroy(b->result);
    mwu_instance_close(b->instance);
    b->result = NULL;
    b->instance = NULL;
}

static int tear_down(void **state)
{
    bench *b = *state;
    forget(b);
    mwu_solver_destroy(b->solver);
    mwu_plugin_close(b->plugin);
    mwu_context_destroy(b->context);
    free(b);
    return 0;
}

static void solve(bench *b, const char *layout, const void *data)
{
    forget(b);
    if (mwu_instance_create(b->context, b->plugin, layout, data, NULL, &b->instance) ||
        mwu_solver_run(b->context, b->solver, b->instance, &b->result)) {
        fail_msg("%s", mwu_context_message(b->context));
    }
}

/* The interval holds the optimum, and so does the one that its solution file proves. */
static void expect_optimum(bench *b, const char *layout, const void *data, double optimum)
{
    solve(b, layout, data);
    assert_int_equal(b->result->outcome, MWU_OUTCOME_SOLVED);
    assert_true(b->result->lower <= optimum + 1e-9 && optimum - 1e-9 <= b->result->upper);
    const char *path = scratch_path("solution.json");
    double lower = 0;
    double upper = 0;
    if (mwu_result_save(b->context, b->result, path) ||
        mwu_instance_verify(b->context, b->instance, path, &lower, &upper)) {
        fail_msg("%s", mwu_context_message(b->context));
    }
    assert_true(lower <= optimum + 1e-9 && optimum - 1e-9 <= upper);
}

static void expect_refusal(bench *b, const char *layout, const void *data, const char *message)
{
    assert_int_equal(mwu_instance_create(b->context, b->plugin, layout, data, NULL, &b->instance),
                     MWU_BAD_INPUT);
    assert_null(b->instance);
    assert_contains(mwu_context_message(b->context), message);
}

/* Changes one member of a sound problem. */
#define REFUSE(kind, layout, sound, member, value, message)                                        \
    do {                                                                                           \
        kind changed = (sound);                                                                    \
        changed.member = (value);                                                                  \
        expect_refusal(*state, layout, &changed, message);                                         \
    } while (0)
#define REFUSE_LP(...) REFUSE(mwu_lp_problem, MWU_LP_PROBLEM, triangle, __VA_ARGS__)
#define REFUSE_FLOW(...) REFUSE(mwu_flow_problem, MWU_FLOW_PROBLEM, diamond, __VA_ARGS__)
#define REFUSE_GRAPH(...) REFUSE(mwu_maxcut_problem, MWU_MAXCUT_PROBLEM, pentagon, __VA_ARGS__)

/* Vertex cover: a half on each corner. */
static const mwu_lp_problem triangle = {.rows = 3,
                                        .columns = 3,
                                        .starts = STARTS(0, 2, 4, 6),
                                        .indices = INDICES(0, 1, 1, 2, 2, 0),
                                        .costs = REALS(2, 3, 4),
                                        .row_lower = REALS(1, 1, 1)};

static void cover_gives_x_and_y(void **state)
{
    bench *b = *state;
    mwu_lp_solution found;
    expect_optimum(b, MWU_LP_PROBLEM, &triangle, 4.5);
    assert_int_equal(mwu_lp_get_solution(b->context, b->result, &found), MWU_OK);
    for (int32_t k = 0; k < 3; k++) {
        assert_true(found.x[k] + found.x[(k + 2) % 3] >= 1 - 1e-9);
        assert_true(found.y[k] + found.y[(k + 1) % 3] <= triangle.costs[k]);
    }
    assert_near(2 * found.x[0] + 3 * found.x[1] + 4 * found.x[2], b->result->upper);
    assert_near(found.y[0] + found.y[1] + found.y[2], b->result->lower);
}

/* Maximise 10 - x0 - 3 x1 - x2 with -2 x0 - x1 <= -5, x0 <= 2 and x2 >= 1. */
static void cover_takes_every_member(void **state)
{
    const mwu_lp_problem turned = {.rows = 1,
                                   .columns = 3,
                                   .starts = STARTS(0, 2, 3, 4),
                                   .indices = INDICES(0, 0, 0, 0),
                                   .values = REALS(-1.5, -0.5, -1, 0),
                                   .costs = REALS(-1, -3, -1),
                                   .row_upper = REALS(-5),
                                   .lower = REALS(0, 0, 1),
                                   .upper = REALS(2, INFINITY, 4),
                                   .offset = 10,
                                   .maximise = true};
    expect_optimum(*state, MWU_LP_PROBLEM, &turned, 4);
    expect_optimum(*state, MWU_LP_PROBLEM, &(mwu_lp_problem){.starts = STARTS(0), .offset = 2}, 2);
}

static void infeasible_cover_has_no_arrays_or_weights(void **state)
{
    bench *b = *state;
    mwu_lp_solution found;
    mwu_lp_problem starved = triangle;
    starved.upper = REALS(1, 0.25, 0.25);
    solve(b, MWU_LP_PROBLEM, &starved);
    assert_int_equal(mwu_lp_get_solution(b->context, b->result, &found), MWU_INFEASIBLE);
    assert_contains(mwu_context_message(b->context), "row 2 cannot be covered");
    assert_int_equal(mwu_solver_start_from(b->context, b->solver, b->result), MWU_BAD_INPUT);
    assert_contains(mwu_context_message(b->context), "no dual bound");
}

static void bad_cover_is_refused(void **state)
{
    REFUSE_LP(rows, -1, "rows is -1");
    REFUSE_LP(starts, NULL, "starts is NULL");
    REFUSE_LP(starts, STARTS(1, 2, 4, 6), "starts[0] is 1");
    REFUSE_LP(starts, STARTS(0, 4, 2, 6), "starts[2] is 2");
    REFUSE_LP(indices, INDICES(0, 1, 1, 2, 3, 0), "indices[4] is 3");
    REFUSE_LP(values, REALS(1, NAN, 1, 1, 1, 1), "values[1] is nan");
    REFUSE_LP(values, REALS(1, 1, -1, 1, 1, 1), "column 1 has the entry -1 in row 1");
    REFUSE_LP(costs, REALS(1, 1, INFINITY), "costs[2] is inf");
    REFUSE_LP(costs, REALS(-1, 1, 1), "not a covering LP: column 0 has the cost -1");
    REFUSE_LP(row_lower, NULL, "row_lower is NULL");
    REFUSE_LP(row_upper, REALS(2, 2, 2), "row 0 is limited from both sides");
    REFUSE_LP(upper, REALS(1, NAN, 1), "upper[1] is nan");
    REFUSE_LP(offset, NAN, "offset is nan");
    expect_refusal(*state, MWU_LP_PROBLEM, NULL, "is NULL");
    expect_refusal(*state, MWU_FLOW_PROBLEM, &triangle, "cover does not know the layout");
    expect_refusal(*state, MWU_LP_SOLUTION, &triangle, "must begin with");
    bench *b = *state;
    assert_int_equal(mwu_instance_wrap(b->context, b->plugin, b, &b->instance), MWU_BAD_INPUT);
}

/* Maximise 3 x0 + 2 x1 with x0 + x1 = 4 and x1 - x0 >= 1: x is (1.5, 2.5), and y (2.5, -0.5). */
static void lp_takes_any_signs(void **state)
{
    bench *b = *state;
    const mwu_lp_problem mixed = {.rows = 2,
                                  .columns = 2,
                                  .starts = STARTS(0, 2, 4),
                                  .indices = INDICES(0, 1, 0, 1),
                                  .values = REALS(1, -1, 1, 1),
                                  .costs = REALS(3, 2),
                                  .row_lower = REALS(4, 1),
                                  .row_upper = REALS(4, INFINITY),
                                  .maximise = true};
    mwu_lp_solution found;
    solve(b, MWU_LP_PROBLEM, &mixed);
    assert_int_equal(b->result->outcome, MWU_OUTCOME_APPROXIMATE);
    assert_true(b->result->upper >= 9.5 && b->result->upper <= 9.6);
    assert_int_equal(mwu_lp_get_solution(b->context, b->result, &found), MWU_OK);
    assert_true(fabs(found.x[0] - 1.5) <= 0.02 && fabs(found.x[1] - 2.5) <= 0.02);
    assert_true(fabs(found.y[0] - 2.5) <= 0.05 && fabs(found.y[1] + 0.5) <= 0.05);
    forget(b);
    REFUSE_LP(indices, INDICES(0, 1, 1, 2, 3, 0), "indices[4] is 3");

    mwu_lp_problem open = triangle;
    open.costs = REALS(1, -1, 1);
    assert_int_equal(mwu_lp_create(b->context, b->plugin, &open, NULL, &b->instance), MWU_OK);
    assert_int_equal(mwu_solver_run(b->context, b->solver, b->instance, &b->result), MWU_OK);
    assert_int_equal(b->result->outcome, MWU_OUTCOME_LIMIT);
    assert_non_null(strstr(b->result->reason, "probably unbounded"));
}

/* Two routes from 3 to 0, of capacities 1 and 2, for a demand of 6 that comes in two parts. */
static const mwu_flow_problem diamond = {.nodes = 5,
                                         .links = 5,
                                         .demands = 4,
                                         .tails = INDICES(3, 1, 3, 2, 3),
                                         .heads = INDICES(1, 0, 2, 0, 0),
                                         .capacities = REALS(1, INFINITY, 5, 2, 0),
                                         .sources = INDICES(3, 1, 0, 3),
                                         .targets = INDICES(0, 1, 4, 0),
                                         .amounts = REALS(2, 7, 0, 4)};

static void flow_gives_paths_and_lengths(void **state)
{
    bench *b = *state;
    mwu_flow_solution found;
    expect_optimum(b, MWU_FLOW_PROBLEM, &diamond, 0.5);
    assert_int_equal(mwu_flow_get_solution(b->context, b->result, &found), MWU_OK);
    assert_int_equal(found.paths, 2);
    for (int64_t path = 0; path < found.paths; path++) {
        int32_t node = found.sources[path];
        assert_int_equal(node, 3);
        for (int64_t k = found.starts[path]; k < found.starts[path + 1]; k++) {
            const int32_t link = found.path_links[k];
            assert_int_equal(diamond.tails[link], node);
            assert_true(found.flows[path] <= diamond.capacities[link] + 1e-9);
            node = diamond.heads[link];
        }
        assert_true(node == 0 && found.targets[path] == 0);
    }
    assert_near(found.flows[0] + found.flows[1], 6 * b->result->lower);
    const double *l = found.lengths;
    const double distance = fmin(fmin(l[0] + l[1], l[2] + l[3]), l[4]);
    assert_near((l[0] + 5 * l[2] + 2 * l[3]) / (6 * distance), b->result->upper);

    /* The lengths start a solve of other data, in which a link that had one is closed. */
    assert_int_equal(mwu_solver_set_start(b->context, b->solver, l, found.links), MWU_OK);
    mwu_flow_problem other = diamond;
    other.capacities = REALS(0, 1, 5, 2, 4);
    expect_optimum(b, MWU_FLOW_PROBLEM, &other, 1);
}

static void flow_takes_terminals_and_undirected_links(void **state)
{
    mwu_flow_problem other = diamond;
    other.terminal = (const bool[]){false, true, false, false, false};
    expect_optimum(*state, MWU_FLOW_PROBLEM, &other, 2.0 / 6);
    other.tails = diamond.heads;
    other.heads = diamond.tails;
    other.undirected = true;
    expect_optimum(*state, MWU_FLOW_PROBLEM, &other, 2.0 / 6);
    other.undirected = false;
    solve(*state, MWU_FLOW_PROBLEM, &other);
    assert_contains(((bench *)*state)->result->reason, "from 3 to 0 has no path");
}

static void bad_flow_is_refused(void **state)
{
    REFUSE_FLOW(links, -2, "links is -2");
    REFUSE_FLOW(nodes, 3, "tails[0] is 3; it must be at least 0 and below nodes, which is 3");
    REFUSE_FLOW(capacities, NULL, "capacities is NULL");
    REFUSE_FLOW(capacities, REALS(1, 1, -1, 1, 1), "capacities[2] is -1");
    REFUSE_FLOW(costs, REALS(1, 1, 1, NAN, 1), "costs[3] is nan");
    REFUSE_FLOW(targets, INDICES(0, -1, 0, 0), "targets[1] is -1");
    REFUSE_FLOW(amounts, REALS(INFINITY, 1, 1, 1), "amounts[0] is inf");
    REFUSE_FLOW(amounts, REALS(1e308, 1, 1, 1e308), "too large for a double");
    bench *b = *state;
    mwu_options *options = NULL;
    assert_false(
        mwu_options_create(b->context, mwu_plugin_get_table(b->plugin)->options, &options));
    assert_false(mwu_options_set(b->context, options, "links", "undirected"));
    assert_int_equal(mwu_flow_create(b->context, b->plugin, &diamond, options, &b->instance),
                     MWU_BAD_INPUT);
    assert_contains(mwu_context_message(b->context), "links is for files");
    mwu_options_destroy(options);
}

/* Vertex 0 has only a loop. */
static const mwu_maxcut_problem pentagon = {.vertices = 6,
                                            .edges = 6,
                                            .tails = INDICES(0, 1, 2, 3, 4, 5),
                                            .heads = INDICES(0, 2, 3, 4, 5, 1)};

static void expect_vectors_and_cut(bench *b, const mwu_maxcut_problem *graph, double cut_value)
{
    mwu_maxcut_solution found;
    assert_int_equal(mwu_maxcut_get_solution(b->context, b->result, &found), MWU_OK);
    double relaxed = 0;
    double cut = 0;
    double bound = 0;
    for (int32_t e = 0; e < graph->edges; e++) {
        const double weight = graph->weights ? graph->weights[e] : 1;
        double product = 0;
        for (int32_t c = 0; c < found.rank; c++) {
            product += found.vectors[graph->tails[e] * found.rank + c] *
                       found.vectors[graph->heads[e] * found.rank + c];
        }
        relaxed += weight * (1 - product) / 2;
        cut += weight * (found.cut[graph->tails[e]] != found.cut[graph->heads[e]]);
    }
    for (int32_t i = 0; i < found.vertices; i++) {
        bound += found.y[i];
    }
    assert_near(relaxed, b->result->lower);
    assert_near(bound, b->result->upper);
    assert_true(cut == cut_value && found.cut_value == cut_value);
}

static void maxcut_gives_vectors_y_and_a_cut(void **state)
{
    bench *b = *state;
    expect_optimum(b, MWU_MAXCUT_PROBLEM, &pentagon, (25 + 5 * sqrt(5)) / 8);
    expect_vectors_and_cut(b, &pentagon, 4);
    /* With one negative edge, every positive one can be cut. */
    mwu_maxcut_problem eased = pentagon;
    eased.weights = REALS(9, 1, 2, 3, 4, -5);
    expect_optimum(b, MWU_MAXCUT_PROBLEM, &eased, 10);
    expect_vectors_and_cut(b, &eased, 10);

    /* One round of hedge proves as much as y did only if the negative edge is allowed for. */
    const double upper = b->result->upper;
    mwu_method *hedge = NULL;
    mwu_solver_destroy(b->solver);
    assert_false(mwu_method_load(b->context, "hedge", &hedge));
    assert_false(mwu_solver_create(b->context, hedge, &b->solver));
    assert_false(mwu_options_set(b->context, mwu_solver_get_options(b->solver), "max_rounds", "1"));
    assert_false(mwu_solver_start_from(b->context, b->solver, b->result));
    solve(b, MWU_MAXCUT_PROBLEM, &eased);
    assert_true(b->result->upper >= 10 && b->result->upper <= upper * 1.001);
    mwu_method_close(hedge);
}

static void bad_graph_is_refused(void **state)
{
    REFUSE_GRAPH(vertices, 0, "vertices is 0");
    REFUSE_GRAPH(edges, -1, "edges is -1");
    REFUSE_GRAPH(heads, NULL, "heads is NULL");
    REFUSE_GRAPH(vertices, 5, "tails[5] is 5");
    REFUSE_GRAPH(weights, REALS(1, 1, NAN, 1, 1, 1), "weights[2] is nan");
    REFUSE_GRAPH(weights, REALS(1, 1e200, 1, 1, 1, 1), "weights[1] is 1e+200");
}

#define WITH(plugin, test) cmocka_unit_test_prestate_setup_teardown(test, set_up, tear_down, plugin)

int main(void)
{
    const struct CMUnitTest tests[] = {
        WITH("cover", cover_gives_x_and_y),
        WITH("cover", cover_takes_every_member),
        WITH("cover", infeasible_cover_has_no_arrays_or_weights),
        WITH("cover", bad_cover_is_refused),
        WITH("lp", lp_takes_any_signs),
        WITH("flow", flow_gives_paths_and_lengths),
        WITH("flow", flow_takes_terminals_and_undirected_links),
        WITH("flow", bad_flow_is_refused),
        WITH("maxcut", maxcut_gives_vectors_y_and_a_cut),
        WITH("maxcut", bad_graph_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
