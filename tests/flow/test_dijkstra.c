/* Dijkstra's algorithm against Bellman and Ford's. Both add up a path from its source, so their
 * distances agree to the last bit. */
#include "sample.h"

#include <mwu/dijkstra.h>

/* From long chains, where labels are passed on, to dense graphs, where the queue widens. */
static void draw_network(mwu_random *random, sample *net)
{
    *net = (sample){.nodes = 1 + mwu_random_below(random, SAMPLE_NODES),
                    .undirected = mwu_random_below(random, 2)};
    net->zones = mwu_random_below(random, 2) * mwu_random_below(random, net->nodes / 3 + 1);
    for (int32_t node = mwu_random_below(random, 2) * net->nodes - 1; node > 0; node--) {
        sample_add_link(net, node - 1, node, 1);
    }
    const int32_t most = 1 << mwu_random_below(random, 10);
    for (int32_t left = mwu_random_below(random, most); left > 0; left--) {
        const int32_t tail = mwu_random_below(random, net->nodes);
        const int32_t head = mwu_random_below(random, net->nodes);
        sample_add_link(net, tail, head, mwu_random_below(random, 10));
    }
}

static double draw_length(mwu_random *random, int32_t kind)
{
    const double real = mwu_random_real(random);
    switch (kind) {
    case 0:
        return real;
    case 1:
        return mwu_random_below(random, 3);
    case 2:
        return pow(10, 600 * real - 300);
    default:
        return real < 0.1 ? INFINITY : real < 0.8 ? -0.0 : 1e-320;
    }
}

static void check_path(const sample *net, const double *lengths, mwu_dijkstra_tree *tree,
                       int32_t source, int32_t target, double distance)
{
    int32_t count;
    const int32_t *path = mwu_dijkstra_trace(tree, target, &count);
    assert_true((path == NULL) == isinf(distance));
    if (!path) {
        return;
    }
    int32_t node = source;
    uint64_t left = 0;
    double sum = 0;
    for (int32_t at = 0; at < count; at++) {
        const int32_t link = path[at];
        assert_true(net->capacities[link] > 0 && (at == 0 || node >= net->zones));
        assert_true(net->tails[link] == node || (net->undirected && net->heads[link] == node));
        left |= UINT64_C(1) << node;
        node = net->tails[link] + net->heads[link] - node;
        assert_false(left >> node & 1);
        sum += lengths[link];
    }
    assert_int_equal(node, target);
    assert_true(sum == distance);
}

/* A target is found just if it is nearer than its limit, unless the search gives up. */
static void check_limits(mwu_random *random, const sample *net, mwu_dijkstra_tree *tree,
                         mwu_dijkstra_search search, const double *expected)
{
    double limits[SAMPLE_NODES];
    for (int32_t k = 0; k < search.count; k++) {
        limits[k] = expected[mwu_random_below(random, net->nodes)];
    }
    search.limits = limits;
    search.most_nodes = mwu_random_below(random, 2) * mwu_random_below(random, net->nodes + 1);
    const double *distances = mwu_dijkstra_grow_within(tree, &search);
    assert_true(distances || (0 < search.most_nodes && search.most_nodes < net->nodes));
    for (int32_t k = 0; distances && k < search.count; k++) {
        const int32_t target = search.targets[k];
        assert_true(fmin(distances[target], limits[k]) == fmin(expected[target], limits[k]));
    }
}

static void check_tree(mwu_random *random, const sample *net, mwu_dijkstra_tree *tree)
{
    double lengths[SAMPLE_LINKS];
    const int32_t kind = mwu_random_below(random, 4);
    for (int32_t link = 0; link < net->links; link++) {
        lengths[link] = draw_length(random, kind);
    }
    const int32_t source = mwu_random_below(random, net->nodes);
    double expected[SAMPLE_NODES];
    sample_find_distances(net, lengths, source, expected);

    int32_t targets[SAMPLE_NODES];
    const bool all = mwu_random_below(random, 2);
    const int32_t count = all ? net->nodes : mwu_random_below(random, 4);
    for (int32_t at = 0; at < count; at++) {
        targets[at] = all ? at : mwu_random_below(random, net->nodes);
    }
    const double *distances = mwu_dijkstra_grow(tree, lengths, source, all ? NULL : targets, count);
    for (int32_t at = 0; at < count; at++) {
        assert_true(distances[targets[at]] == expected[targets[at]]);
        check_path(net, lengths, tree, source, targets[at], expected[targets[at]]);
    }
    const mwu_dijkstra_search search = {
        .weights = lengths, .source = source, .count = count, .targets = targets};
    check_limits(random, net, tree, search, expected);
}

static void matches_brute_force(void **state)
{
    (void)state;
    mwu_random random = {1};
    for (int trial = 0; trial < 3000; trial++) {
        sample net;
        draw_network(&random, &net);
        bool closed[SAMPLE_LINKS];
        bool terminal[SAMPLE_NODES];
        for (int32_t at = 0; at < SAMPLE_LINKS; at++) {
            closed[at] = net.capacities[at] == 0;
            terminal[at % SAMPLE_NODES] = at % SAMPLE_NODES < net.zones;
        }
        const mwu_dijkstra_network view = {net.nodes,      net.links, net.tails, net.heads,
                                           net.undirected, closed,    terminal};
        mwu_dijkstra_graph *graph = mwu_dijkstra_create_graph(&view);
        mwu_dijkstra_tree *tree = mwu_dijkstra_create_tree(graph);
        for (int call = 0; call < 8; call++) {
            check_tree(&random, &net, tree);
        }
        mwu_dijkstra_destroy_tree(tree);
        mwu_dijkstra_destroy_graph(graph);
    }
}

static void stops_once_the_targets_are_settled(void **state)
{
    (void)state;
    sample line = {.nodes = SAMPLE_NODES};
    for (int32_t node = 1; node < line.nodes; node++) {
        sample_add_link(&line, node - 1, node, 1);
    }
    const mwu_dijkstra_network view = {
        .nodes = line.nodes, .links = line.links, .tails = line.tails, .heads = line.heads};
    mwu_dijkstra_graph *graph = mwu_dijkstra_create_graph(&view);
    mwu_dijkstra_tree *tree = mwu_dijkstra_create_tree(graph);
    const int32_t target = 3;
    const double *distances = mwu_dijkstra_grow(tree, line.capacities, 0, &target, 1);
    assert_true(distances[target] == 3 && isinf(distances[line.nodes - 1]));
    mwu_dijkstra_destroy_tree(tree);
    mwu_dijkstra_destroy_graph(graph);
}

static void refuses_a_node_out_of_range(void **state)
{
    (void)state;
    const int32_t ends[] = {0, 2};
    const mwu_dijkstra_network view = {.nodes = 2, .links = 1, .tails = ends, .heads = ends + 1};
    assert_null(mwu_dijkstra_create_graph(&view));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(matches_brute_force),
        cmocka_unit_test(stops_once_the_targets_are_settled),
        cmocka_unit_test(refuses_a_node_out_of_range),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
