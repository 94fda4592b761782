/* The greedy algorithm, for matroids and for base polytopes, and union-find for forests. */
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

/* A partition matroid, which is uniform if it has one part; or, with no capacities, a graphic one.
 */
typedef struct mwu_matroid {
    int32_t elements;
    int32_t size;              /* its parts or nodes */
    const int32_t *capacities; /* [size], or NULL */
    const int32_t (*ends)[2];  /* [elements]: the part, twice; or the two nodes */
} mwu_matroid;

/* Of the items, whose ids are elements, finds the independent set of least total key among the
 * largest ones. Writes it to set[count] in rising order, and returns its size. It overwrites the
 * items and work[matroid->size]. */
MWU_API int32_t mwu_greedy_choose(const mwu_matroid *matroid, mwu_greedy_item *items, int32_t count,
                                  int32_t *work, int32_t *set);

/* Rounds a point of both matroids' polytopes, shares[elements], to a common independent set of at
 * least its profit. The time is quadratic in the number of fractional shares, or worse. Writes
 * set[elements] as above, and returns its size; or -1 when out of memory. */
MWU_API int32_t mwu_greedy_intersect(const mwu_matroid pair[2], const double *profits,
                                     const double *shares, int32_t *set);

/* A submodular function's value on the set of `count` elements; it must be 0 on the empty set. */
typedef double (*mwu_set_function)(const void *user, const int32_t *set, int32_t count);

/* Edmonds's algorithm: the vertex x of f's base polytope with the least sum of key * x. It sorts
 * the items, and writes their ids to order[count] and their entries of x to vertex[count]. */
MWU_API void mwu_greedy_find_vertex(mwu_set_function f, const void *user, mwu_greedy_item *items,
                                    int32_t count, int32_t *order, double *vertex);

MWU_END_DECLS
#endif
