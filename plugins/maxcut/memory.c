/* An instance from a program's arrays, the solution as arrays, and y for a warm start. */
#include "common/arrays.h"
#include "formats/graph/reader.h"
#include "maxcut.h"

#include <mwu/maxcut.h>

#include <math.h>
#include <stdlib.h>

static mwu_status list_edges(const mwu_maxcut_problem *given, graph_listing *listing)
{
    for (int64_t e = 0; e < given->edges; e++) {
        const graph_edge edge = {given->tails[e], given->heads[e],
                                 given->weights ? given->weights[e] : 1};
        if (!graph_is_weight(edge.weight)) {
            return MWU_FAIL(listing->context, MWU_BAD_INPUT,
                            "weights[%lld] is %g; " GRAPH_WEIGHT_RULE, (long long)e, edge.weight);
        }
        listing->edges[listing->count++] = edge;
    }
    return MWU_OK;
}

static mwu_status create(mwu_context *context, const void *data, const mwu_options *options,
                         void **instance)
{
    const mwu_maxcut_problem *given = data;
    maxcut_instance *maxcut = *instance = maxcut_create_instance(options);
    if (!maxcut) {
        return MWU_OUT_OF_MEMORY(context);
    }
    array_check check = {context, MWU_OK};
    array_check_count(&check, "vertices", given->vertices, 1, INT32_MAX - 1);
    array_check_count(&check, "edges", given->edges, 0, INT64_MAX / 2);
    array_check_indices(&check, "tails", given->tails, given->edges, "vertices", given->vertices);
    array_check_indices(&check, "heads", given->heads, given->edges, "vertices", given->vertices);
    graph_listing listing = {.context = context,
                             .vertices = given->vertices,
                             .weighted = true,
                             .edges = array_copy(&check, NULL, given->edges, sizeof(graph_edge))};
    mwu_status status = check.status == MWU_OK ? list_edges(given, &listing) : check.status;
    status = status == MWU_OK ? graph_build(&listing, &maxcut->graph) : status;
    free(listing.edges);
    return status;
}

const mwu_ext_input maxcut_input = {.create = create};

/* NULL when out of memory. */
static double *list_vectors(const maxcut_instance *maxcut, const maxcut_answer *answer,
                            int64_t rank)
{
    double *vectors = mwu_array_create(maxcut->graph.vertices * rank, sizeof *vectors);
    for (int32_t i = 0; vectors && i < maxcut->graph.vertices; i++) {
        if (answer->factor && maxcut->rows[i] >= 0) {
            mwu_factor_get_direction(answer->factor, maxcut->rows[i], vectors + i * rank);
        } else {
            vectors[i * rank] = answer->cut[i];
        }
    }
    return vectors;
}

static mwu_status lend_arrays(mwu_context *context, const void *instance, void *solution,
                              void *arrays)
{
    const maxcut_instance *maxcut = instance;
    maxcut_answer *answer = solution;
    const int32_t rank = answer->factor ? answer->factor->rank : answer->cut != NULL;
    if (answer->cut && !answer->vectors) {
        answer->vectors = list_vectors(maxcut, answer, rank);
        if (!answer->vectors) {
            return MWU_OUT_OF_MEMORY(context);
        }
    }
    *(mwu_maxcut_solution *)arrays =
        (mwu_maxcut_solution){.vertices = maxcut->graph.vertices,
                              .rank = rank,
                              .vectors = answer->vectors,
                              .cut = answer->cut,
                              .cut_value = answer->cut ? answer->cut_value : NAN,
                              .y = answer->y};
    return MWU_OK;
}

const mwu_ext_output maxcut_output = {.lend = lend_arrays};

static int32_t count_vertices(const void *instance)
{
    return ((const maxcut_instance *)instance)->graph.vertices;
}

static const double *lend_y(const void *solution)
{
    return ((const maxcut_answer *)solution)->y;
}

/* Negative edges allow a negative y, so none is refused. */
static mwu_status translate_y(mwu_context *context, const void *instance, const double *y,
                              double *weights)
{
    (void)context;
    const maxcut_instance *maxcut = instance;
    for (int32_t i = 0; i < maxcut->graph.vertices; i++) {
        if (maxcut->rows[i] >= 0) {
            const double weight = y[i] + maxcut_measure_shift(&maxcut->graph, i);
            weights[maxcut->rows[i]] = fmax(0, weight / maxcut->unit);
        }
    }
    return MWU_OK;
}

const mwu_ext_weights maxcut_weights = {
    .count = count_vertices, .lend = lend_y, .translate = translate_y};
