/* Dijkstra's algorithm. Only junctions wait in the queue: a label that leaves no choice of way is
 * passed on at once, and corrected if a better one comes. */
#include "dijkstra_graph.h"
#include "dijkstra_queue.h"

#include <math.h>
#include <stdlib.h>

/* A label is passed on at most this far, so that corrections cost a constant for each arc. */
enum { MOST_HOPS = 16 };

/* A graph with more arcs than this is out of the processor's inner caches. */
enum { CACHED_ARCS = 50000 };

typedef struct tree_step {
    int32_t node, link;
} tree_step;

struct mwu_dijkstra_tree {
    const mwu_dijkstra_graph *graph;
    int32_t source;
    bool confined;     /* the last search had labels of its own */
    double *distances; /* INFINITY but for the nodes in `reached` */
    tree_step *parents;
    int32_t *reached;
    int32_t reached_count;
    int32_t *path;
    node_queue queue;
};

mwu_dijkstra_tree *mwu_dijkstra_create_tree(const mwu_dijkstra_graph *graph)
{
    mwu_dijkstra_tree *tree = calloc(1, sizeof *tree);
    if (!tree) {
        return NULL;
    }
    const size_t room = (size_t)graph->nodes + 1;
    tree->graph = graph;
    tree->distances = calloc(room, sizeof *tree->distances);
    tree->parents = calloc(room, sizeof *tree->parents);
    tree->reached = calloc(room, sizeof *tree->reached);
    tree->path = calloc(room, sizeof *tree->path);
    if (!queue_create(&tree->queue, room) || !tree->distances || !tree->parents || !tree->reached ||
        !tree->path) {
        mwu_dijkstra_destroy_tree(tree);
        return NULL;
    }
    for (int32_t node = 0; node < graph->nodes; node++) {
        tree->distances[node] = INFINITY;
    }
    return tree;
}

void mwu_dijkstra_destroy_tree(mwu_dijkstra_tree *tree)
{
    if (tree) {
        queue_destroy(&tree->queue);
        free(tree->distances);
        free(tree->parents);
        free(tree->reached);
        free(tree->path);
        free(tree);
    }
}

static void plant(mwu_dijkstra_tree *tree, int32_t source)
{
    for (int32_t at = 0; at < tree->reached_count; at++) {
        tree->distances[tree->reached[at]] = INFINITY;
    }
    queue_clear(&tree->queue);
    tree->source = source;
    tree->confined = false;
    tree->distances[source] = 0;
    tree->reached[0] = source;
    tree->reached_count = 1;
}

/* A link's length is its weight, plus factor * cost unless there are no costs. */
typedef struct metric {
    const double *weights, *costs;
    double factor;
} metric;

#define INLINED static inline __attribute__((always_inline))

INLINED double measure(metric by, int32_t link)
{
    return by.costs ? by.weights[link] + by.factor * by.costs[link] : by.weights[link];
}

INLINED void relax(mwu_dijkstra_tree *tree, metric by, int32_t tail, const graph_arc *arc,
                   double distance)
{
    for (int32_t hops = 0;; hops++) {
        const int32_t head = arc->head;
        const double known = tree->distances[head];
        distance += measure(by, arc->link);
        if (!(distance < known)) {
            return;
        }
        tree->reached[tree->reached_count] = head;
        tree->reached_count += known == INFINITY;
        tree->distances[head] = distance;
        tree->parents[head] = (tree_step){tail, arc->link};
        if (arc->onward == ONWARD_NONE) {
            return;
        }
        if (arc->onward == ONWARD_MANY || hops == MOST_HOPS) {
            queue_offer(&tree->queue, head, distance);
            return;
        }
        tail = head;
        arc = &tree->graph->arcs[arc->onward];
    }
}

/* The front of a search jumps about in memory. So the arcs of the nodes just reached are fetched
 * now, and then the lengths and labels that the likely next node will read. */
static inline void fetch_ahead(const mwu_dijkstra_tree *tree, const double *lengths,
                               int32_t *fetched)
{
    const int32_t *starts = tree->graph->starts;
    const graph_arc *arcs = tree->graph->arcs;
    for (; *fetched < tree->reached_count; ++*fetched) {
        const int32_t node = tree->reached[*fetched];
        __builtin_prefetch(&arcs[starts[node]]);
        __builtin_prefetch((const char *)&arcs[starts[node + 1]] - 1);
    }
    const int32_t next = queue_peek(&tree->queue);
    for (int32_t at = starts[next], end = starts[next + 1]; at < end; at++) {
        __builtin_prefetch(&lengths[arcs[at].link]);
        __builtin_prefetch(&tree->distances[arcs[at].head]);
    }
}

INLINED const double *grow(mwu_dijkstra_tree *tree, metric by, mwu_dijkstra_search aim)
{
    const int32_t most_nodes = aim.most_nodes > 0 ? aim.most_nodes : INT32_MAX;
    const int32_t *starts = tree->graph->starts;
    const graph_arc *arcs = tree->graph->arcs;
    const double *distances = tree->distances;
    plant(tree, aim.source);
    const bool large = starts[tree->graph->nodes] > CACHED_ARCS;
    int32_t settled = 0;
    int32_t fetched = 1;
    for (int32_t node = aim.source; node >= 0; node = queue_take(&tree->queue)) {
        const double distance = distances[node];
        if (aim.targets) {
            /* No label still to come is less than this one. */
            while (settled < aim.count && (distances[aim.targets[settled]] <= distance ||
                                           (aim.limits && aim.limits[settled] <= distance))) {
                settled++;
            }
            if (settled == aim.count) {
                break;
            }
        }
        if (tree->reached_count > most_nodes) {
            return NULL;
        }
        if (large) {
            fetch_ahead(tree, by.weights, &fetched);
        }
        for (int32_t at = starts[node], end = starts[node + 1]; at < end; at++) {
            relax(tree, by, node, &arcs[at], distance);
        }
    }
    return distances;
}

const double *mwu_dijkstra_grow(mwu_dijkstra_tree *tree, const double *lengths, int32_t source,
                                const int32_t *targets, int32_t count)
{
    return grow(tree, (metric){.weights = lengths},
                (mwu_dijkstra_search){.source = source, .targets = targets, .count = count});
}

const double *mwu_dijkstra_grow_within(mwu_dijkstra_tree *tree, const mwu_dijkstra_search *search)
{
    return search->costs
               ? grow(tree, (metric){search->weights, search->costs, search->factor}, *search)
               : grow(tree, (metric){.weights = search->weights}, *search);
}

void mwu_dijkstra_grow_below(mwu_dijkstra_tree *tree, const double *weights, double factor,
                             const double *costs, int32_t source, double *labels)
{
    const int32_t *starts = tree->graph->starts;
    const graph_arc *arcs = tree->graph->arcs;
    plant(tree, source);
    tree->confined = true;
    labels[source] = 0;
    for (int32_t node = source; node >= 0; node = queue_take(&tree->queue)) {
        const double distance = labels[node];
        for (const graph_arc *arc = arcs + starts[node]; arc < arcs + starts[node + 1]; arc++) {
            const double label = distance + (weights[arc->link] + factor * costs[arc->link]);
            if (label < labels[arc->head]) {
                labels[arc->head] = label;
                tree->parents[arc->head] = (tree_step){node, arc->link};
                if (arc->onward != ONWARD_NONE) {
                    queue_offer(&tree->queue, arc->head, label);
                }
            }
        }
    }
}

const int32_t *mwu_dijkstra_trace(mwu_dijkstra_tree *tree, int32_t target, int32_t *count)
{
    *count = 0;
    if (!tree->confined && tree->distances[target] == INFINITY) {
        return NULL;
    }
    const tree_step *parents = tree->parents;
    const int32_t source = tree->source;
    int32_t *const end = tree->path + tree->graph->nodes;
    int32_t *first = end;
    for (int32_t node = target; node != source; node = parents[node].node) {
        *--first = parents[node].link;
    }
    *count = (int32_t)(end - first);
    return first;
}
