/* From the graph to the matrix C. */
#include "maxcut.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

/* Roundings beyond the length of a row: a dot product of the greatest rank, and a few more. */
enum { OTHER_ROUNDINGS = MWU_POWER_MOST_RANK + 16 };

/* The greatest absolute weight; but 0 if none is positive, for then the optimum is 0 and no edge
 * need be kept: equal vectors and y = 0 prove it. */
static double find_greatest(const graph_model *graph)
{
    double greatest = 0;
    double least = 0;
    for (int64_t k = 0; k < graph->starts[graph->vertices]; k++) {
        greatest = graph->weights[k] > greatest ? graph->weights[k] : greatest;
        least = graph->weights[k] < least ? graph->weights[k] : least;
    }
    return greatest > 0 ? fmax(greatest, -least) : 0;
}

/* Each row of C is far from the last in the graph's arrays, if they were put in another order. */
static void prefetch_rows(const graph_model *graph, const int32_t *vertices, int32_t left)
{
    enum { NEARER = 12, FARTHER = 24 };
    if (left > FARTHER) {
        const int64_t *span = graph->starts + vertices[NEARER];
        __builtin_prefetch(graph->starts + vertices[FARTHER]);
        __builtin_prefetch(graph->neighbours + span[0]);
        __builtin_prefetch(graph->weights + span[0]);
        __builtin_prefetch(graph->weights + span[1] - 1);
    }
}

typedef struct tally {
    long double trace, excess;
    int64_t longest;
} tally;

static tally fill_rows(maxcut_instance *maxcut, const int32_t *vertices, int32_t first,
                       int32_t last)
{
    const graph_model *graph = &maxcut->graph;
    const double factor = -0.25 / maxcut->unit;
    tally sums = {0};
    for (int32_t row = first; row < last; row++) {
        prefetch_rows(graph, vertices + row, last - row);
        const int32_t i = vertices[row];
        int64_t place = maxcut->matrix.starts[row];
        double size = 0;
        double negative = 0;
        for (int64_t k = graph->starts[i]; k < graph->starts[i + 1]; k++) {
            const double value = factor * graph->weights[k];
            if (maxcut->indices) {
                maxcut->indices[place] = maxcut->rows[graph->neighbours[k]];
            }
            maxcut->values[place++] = value;
            size += fabs(value);
            negative += fabs(value) + value;
        }
        maxcut->diagonal[row] = size;
        sums.trace += size;
        sums.excess += negative;
        const int64_t length = graph->starts[i + 1] - graph->starts[i];
        sums.longest = length > sums.longest ? length : sums.longest;
    }
    return sums;
}

static void fill_matrix(maxcut_instance *maxcut, const int32_t *vertices, int64_t count,
                        int32_t threads)
{
    const int64_t *starts = maxcut->graph.starts;
    for (int32_t row = 0; maxcut->starts && row < count; row++) {
        maxcut->starts[row + 1] =
            maxcut->starts[row] + starts[vertices[row] + 1] - starts[vertices[row]];
    }
    tally parts[MAXCUT_PARTS];
#pragma omp parallel for num_threads(maxcut_limit_threads(maxcut, threads))
    for (int32_t part = 0; part < MAXCUT_PARTS; part++) {
        parts[part] = fill_rows(maxcut, vertices, (int32_t)(count * part / MAXCUT_PARTS),
                                (int32_t)(count * (part + 1) / MAXCUT_PARTS));
    }
    tally all = {0};
    for (int32_t part = 0; part < MAXCUT_PARTS; part++) {
        all.trace += parts[part].trace;
        all.excess += parts[part].excess;
        all.longest = parts[part].longest > all.longest ? parts[part].longest : all.longest;
    }
    maxcut->trace = (double)all.trace;
    maxcut->excess = (double)all.excess;
    maxcut->rounding = (double)(all.longest + OTHER_ROUNDINGS) * DBL_EPSILON;
}

int32_t maxcut_limit_threads(const maxcut_instance *maxcut, int32_t threads)
{
    enum { THREAD_WORK = 1 << 16 }; /* rows and entries that repay the start of a thread */
    const int64_t most =
        (maxcut->matrix.order + maxcut->matrix.starts[maxcut->matrix.order]) / THREAD_WORK;
    return most < 1 || threads < 1 ? 1 : most < threads ? (int32_t)most : threads;
}

/* `vertices` is room for one number a vertex. False when out of memory. */
static bool build_matrix(maxcut_instance *maxcut, int32_t *vertices, int32_t threads)
{
    const graph_model *graph = &maxcut->graph;
    const double greatest = find_greatest(graph);
    const int64_t entries = greatest > 0 ? graph->starts[graph->vertices] : 0;
    int32_t kept = 0;
    const bool borrowing = maxcut_number_rows(maxcut, greatest > 0, vertices, &kept);
    const int32_t order = kept > 0 ? kept : 1;
    maxcut->starts = borrowing ? NULL : mwu_array_create((int64_t)order + 1, sizeof(int64_t));
    maxcut->indices = borrowing ? NULL : mwu_array_create(entries, sizeof(int32_t));
    maxcut->values = mwu_array_create(entries, sizeof(double));
    maxcut->diagonal = mwu_array_create(order, sizeof(double));
    if (!maxcut->values || !maxcut->diagonal ||
        (!borrowing && (!maxcut->starts || !maxcut->indices))) {
        return false;
    }
    maxcut->unit = greatest > 0 ? ldexp(1, ilogb(greatest)) : 1;
    maxcut->matrix = (mwu_symmetric){
        .order = order,
        .starts = borrowing ? graph->starts : maxcut->starts,
        .indices = borrowing ? graph->neighbours : maxcut->indices,
        .values = maxcut->values,
        .factor = 1,
        .diagonal = maxcut->diagonal,
    };
    fill_matrix(maxcut, vertices, kept, threads);
    return true;
}

/* An edge of negative weight counts as the lightest edge, as it may be a penalty. */
static double measure_magnitude(const graph_model *graph)
{
    const int64_t ends = graph->starts[graph->vertices];
    double lightest = ends > 0 ? INFINITY : 0;
    double positive = 0;
    for (int64_t k = 0; k < ends; k++) {
        lightest = fabs(graph->weights[k]) < lightest ? fabs(graph->weights[k]) : lightest;
        positive += graph->weights[k] > 0 ? graph->weights[k] : 0;
    }
    return fmax(positive, lightest * (double)ends) / 2 + fabs(graph->offset);
}

mwu_status maxcut_build_form(mwu_context *context, maxcut_instance *maxcut, mwu_problem *problem)
{
    int32_t *vertices = mwu_array_create(maxcut->graph.vertices, sizeof *vertices);
    maxcut->rows = mwu_array_create(maxcut->graph.vertices, sizeof(int32_t));
    const bool built = vertices && maxcut->rows &&
                       build_matrix(maxcut, vertices, mwu_context_get_threads(context));
    free(vertices);
    if (!built) {
        return MWU_OUT_OF_MEMORY(context);
    }
    problem->goal = MWU_MIN_COST;
    /* The mass is the trace over the order, which the limits already hold to 1. */
    problem->flags = MWU_OPTIONAL_BLOCKS | MWU_SLACK_MASS | MWU_THREAD_SAFE | MWU_RANDOMISED_BOUND;
    problem->resources = maxcut->matrix.order;
    problem->blocks = 1;
    problem->relation = MWU_AT_MOST;
    problem->scale = -maxcut->unit;
    problem->offset = maxcut->graph.offset - maxcut->unit * maxcut->excess;
    problem->magnitude = measure_magnitude(&maxcut->graph);
    return MWU_OK;
}
