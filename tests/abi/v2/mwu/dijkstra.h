/* Shortest paths from one source at a time, on a fixed graph whose lengths change between calls.
 * A graph is only read, so threads may share it; each needs a tree of its own. */
#ifndef MWU_DIJKSTRA_H
#define MWU_DIJKSTRA_H

#include <mwu/base.h>

MWU_BEGIN_DECLS

/* Nodes and links are numbered from 0. Parallel links and loops are allowed. */
typedef struct mwu_dijkstra_network {
    int32_t nodes;
    int32_t links;                /* at most INT32_MAX / 2 */
    const int32_t *tails, *heads; /* [links] */
    bool undirected;              /* links may be taken from head to tail too */
    const bool *closed;           /* [links], or NULL: no path uses these */
    const bool *terminal;         /* [nodes], or NULL: paths start or end here, but never cross */
} mwu_dijkstra_network;

typedef struct mwu_dijkstra_graph mwu_dijkstra_graph;
typedef struct mwu_dijkstra_tree mwu_dijkstra_tree;

/* Keeps nothing of `network`. NULL when out of memory, or if a count or a node is out of range. */
MWU_API mwu_dijkstra_graph *mwu_dijkstra_create_graph(const mwu_dijkstra_network *network);
MWU_API void mwu_dijkstra_destroy_graph(mwu_dijkstra_graph *graph);

/* The graph must outlive the tree. NULL when out of memory. */
MWU_API mwu_dijkstra_tree *mwu_dijkstra_create_tree(const mwu_dijkstra_graph *graph);
MWU_API void mwu_dijkstra_destroy_tree(mwu_dijkstra_tree *tree);

/* Grows the tree anew from `source`, until it holds a shortest path to each of `count` targets,
 * or to every node if `targets` is NULL. Its time depends only on the part of the graph it visits.
 * `lengths` has one for each link, from 0 to INFINITY.
 *
 * Returns the distances by node, valid until the next call: INFINITY where there is no path, and
 * for a node that is not a target, possibly more than the least. */
MWU_API const double *mwu_dijkstra_grow(mwu_dijkstra_tree *tree, const double *lengths,
                                        int32_t source, const int32_t *targets, int32_t count);

typedef struct mwu_dijkstra_search {
    /* The lengths are weights + factor * costs, summed only where it gets; costs may be NULL. */
    const double *weights, *costs;
    double factor;
    int32_t source, count;
    const int32_t *targets; /* [count] */
    /* NULL, or [count]: a target that is this far or further is not sought, and may get more than
     * its distance. */
    const double *limits;
    int32_t most_nodes; /* if positive, it gives up once it has reached more nodes */
} mwu_dijkstra_search;

/* The same, for a search that may stop short. NULL if it gave up. */
MWU_API const double *mwu_dijkstra_grow_within(mwu_dijkstra_tree *tree,
                                               const mwu_dijkstra_search *search);

/* A search under weights + factor * costs that is confined by ceilings. It starts with a ceiling in
 * labels[nodes] for each node, and lowers it to the length of any shorter path all of whose nodes
 * are reached below their ceilings. With the ceiling U - h(v), where h(v) is at most the distance
 * from v to a target, it visits what A* would, and finds the target if that is within U. */
MWU_API void mwu_dijkstra_grow_below(mwu_dijkstra_tree *tree, const double *weights, double factor,
                                     const double *costs, int32_t source, double *labels);

/* The *count links from the source to a target, in travel order, valid until the next call with
 * `tree`. NULL if there is no path. After the search above, the target must have been found. */
MWU_API const int32_t *mwu_dijkstra_trace(mwu_dijkstra_tree *tree, int32_t target, int32_t *count);

MWU_END_DECLS
#endif
