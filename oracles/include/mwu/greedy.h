/* The parts of a greedy algorithm: the order of its elements, and union-find for forests. */
#ifndef MWU_GREEDY_H
#define MWU_GREEDY_H

#include <mwu/base.h>

MWU_BEGIN_DECLS

typedef struct mwu_greedy_item {
    double key; /* not NaN */
    int32_t id; /* the caller's */
} mwu_greedy_item;

/* Sorts by ascending key, and equal keys by id, so that the order is the same on every system. */
MWU_API void mwu_greedy_sort(mwu_greedy_item *items, int32_t count);

/* Makes a forest with no edges on the nodes 0 .. nodes - 1, in the caller's array [nodes]. */
MWU_API void mwu_forest_clear(int32_t *forest, int32_t nodes);

/* Adds an edge between two nodes, or returns false if it would close a cycle. */
MWU_API bool mwu_forest_join(int32_t *forest, int32_t one, int32_t other);

MWU_END_DECLS
#endif
