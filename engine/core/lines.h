/* The rows or the columns of an LP, on their way into a simplex solver. */
#ifndef MWU_CORE_LINES_H
#define MWU_CORE_LINES_H

#include <mwu/base.h>

#include <float.h>
#include <limits.h>
#include <stdlib.h>

/* Clp asserts that its data are moderate. An atom with a larger entry could have no mass to speak
 * of. */
#define LARGEST_ENTRY 1e14

typedef struct lp_lines {
    int count;
    int *starts, *indices;
    double *entries, *lower, *upper, *costs;
} lp_lines;

/* Room for so many lines and entries, in one allocation: free(lines->entries). */
static inline bool lines_init(lp_lines *lines, int64_t count, int64_t entries)
{
    const int64_t reals = entries + 3 * count;
    const int64_t words = reals + (entries + count) / 2 + 1;
    double *memory = entries + count < INT_MAX ? mwu_array_create(words, sizeof(double)) : NULL;
    *lines = (lp_lines){0};
    if (memory) {
        int *starts = (int *)(memory + reals);
        double *lower = memory + entries;
        *lines = (lp_lines){0,     starts,        starts + count + 1, memory,
                            lower, lower + count, lower + 2 * count};
    }
    return memory;
}

static inline void lines_begin(lp_lines *lines, double lower, double upper, double cost)
{
    const int k = lines->count++;
    lines->starts[k + 1] = lines->starts[k];
    lines->lower[k] = lower;
    lines->upper[k] = upper;
    lines->costs[k] = cost;
}

/* Adds to the last line. */
static inline void lines_put(lp_lines *lines, int index, double entry)
{
    if (entry != 0) {
        lines->indices[lines->starts[lines->count]] = index;
        lines->entries[lines->starts[lines->count]++] = entry;
    }
}

#endif
