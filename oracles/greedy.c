#include <mwu/greedy.h>

#include <stdlib.h>

static int compare_items(const void *left, const void *right)
{
    const mwu_greedy_item *a = left, *b = right;
    if (a->key != b->key) {
        return a->key < b->key ? -1 : 1;
    }
    return (a->id > b->id) - (a->id < b->id);
}

void mwu_greedy_sort(mwu_greedy_item *items, int32_t count)
{
    qsort(items, (size_t)count, sizeof *items, compare_items);
}

/* Union by size with path halving. A node holds its parent, and a root minus its tree's size. */
void mwu_forest_clear(int32_t *forest, int32_t nodes)
{
    for (int32_t node = 0; node < nodes; node++) {
        forest[node] = -1;
    }
}

static int32_t find_root(int32_t *forest, int32_t node)
{
    while (forest[node] >= 0) {
        if (forest[forest[node]] >= 0) {
            forest[node] = forest[forest[node]];
        }
        node = forest[node];
    }
    return node;
}

bool mwu_forest_join(int32_t *forest, int32_t one, int32_t other)
{
    const int32_t a = find_root(forest, one), b = find_root(forest, other);
    if (a == b) {
        return false;
    }
    const int32_t larger = forest[a] <= forest[b] ? a : b, smaller = larger == a ? b : a;
    forest[larger] += forest[smaller];
    forest[smaller] = larger;
    return true;
}

int32_t mwu_greedy_choose(const mwu_matroid *matroid, mwu_greedy_item *items, int32_t count,
                          int32_t *work, int32_t *set)
{
    const int32_t *capacities = matroid->capacities;
    for (int32_t k = 0; k < count; k++) {
        const int32_t *ends = matroid->ends[items[k].id];
        work[ends[0]] = work[ends[1]] = capacities ? capacities[ends[0]] : -1;
    }
    mwu_greedy_sort(items, count);
    int32_t taken = 0;
    for (int32_t k = 0; k < count; k++) {
        const int32_t *ends = matroid->ends[items[k].id];
        if (capacities ? work[ends[0]]-- > 0 : mwu_forest_join(work, ends[0], ends[1])) {
            items[taken++] = (mwu_greedy_item){0, items[k].id};
        }
    }
    mwu_greedy_sort(items, taken);
    for (int32_t k = 0; k < taken; k++) {
        set[k] = items[k].id;
    }
    return taken;
}

void mwu_greedy_find_vertex(mwu_set_function f, const void *user, mwu_greedy_item *items,
                            int32_t count, int32_t *order, double *vertex)
{
    mwu_greedy_sort(items, count);
    double before = 0;
    for (int32_t k = 0; k < count; k++) {
        order[k] = items[k].id;
        const double value = f(user, order, k + 1);
        vertex[k] = value - before;
        before = value;
    }
}
