/* Checks a solution file. Of the instance it uses the graph as read, and nothing else. */
#include "common/cholesky.h"
#include "maxcut.h"

#include <mwu/json.h>

#include <float.h>
#include <math.h>
#include <stdlib.h>

/* Shifts of the scaled matrix, tried in turn. A negative one leaves room for rounding, and so
 * proves the sum of y itself. The last serves a singular matrix, and is paid for in the bound. */
static const double shifts[] = {-1e-9, -1e-12, 1e-12};

/* Beyond a row's sum, forming a scaled entry rounds fewer times than this. */
enum { ENTRY_ROUNDINGS = 8 };

typedef struct vector_list {
    double *entries;
    int64_t count, capacity;
    int64_t rank;
} vector_list;

/* Appends the vector at hand, scaled to unit length. */
static mwu_status read_vector(mwu_context *context, mwu_json_reader *reader, int32_t vertex,
                              vector_list *list)
{
    const int64_t first = list->count;
    double squares = 0;
    mwu_json_enter_array(reader);
    while (mwu_json_next_element(reader)) {
        if (!mwu_array_reserve(&list->entries, &list->capacity, list->count + 1, sizeof(double))) {
            return MWU_OUT_OF_MEMORY(context);
        }
        const double entry = list->entries[list->count++] = mwu_json_read_real(reader);
        squares += entry * entry;
    }
    list->rank = vertex == 0 ? list->count : list->rank;
    if (list->count - first != list->rank) {
        return mwu_json_fail(reader, MWU_FAILED,
                             "the vectors of vertices 1 and %d differ in their count of entries",
                             vertex + 1);
    }
    const double length = sqrt(squares);
    if (!(fabs(length - 1) <= MWU_TOLERANCE)) {
        return mwu_json_fail(reader, MWU_FAILED, "the vector of vertex %d has length %.12g, not 1",
                             vertex + 1, length);
    }
    for (int64_t k = first; k < list->count; k++) {
        list->entries[k] /= length;
    }
    return mwu_json_status(reader);
}

/* The offset plus the sum over the edges of weight * |u - v|^2 / 4; for vectors of one entry, a
 * cut's weight. `size` gets the same sum with absolute weights. */
static double weigh(const graph_model *graph, const double *entries, int64_t rank, double *size)
{
    long double total = graph->offset;
    *size = fabs(graph->offset);
    for (int32_t i = 0; i < graph->vertices; i++) {
        for (int64_t k = graph->starts[i]; k < graph->starts[i + 1]; k++) {
            const int32_t j = graph->neighbours[k];
            double squares = 0;
            for (int64_t c = 0; j < i && c < rank; c++) {
                const double difference = entries[i * rank + c] - entries[j * rank + c];
                squares += difference * difference;
            }
            total += graph->weights[k] * squares / 4;
            *size += fabs(graph->weights[k]) * squares / 4;
        }
    }
    return (double)total;
}

static mwu_status check_vectors(mwu_context *context, const graph_model *graph,
                                mwu_json_reader *reader, double *lower)
{
    vector_list list = {0};
    mwu_status status = MWU_OK;
    int32_t count = 0;
    mwu_json_enter_array(reader);
    while (status == MWU_OK && count <= graph->vertices && mwu_json_next_element(reader)) {
        status = read_vector(context, reader, count++, &list);
    }
    if (status == MWU_OK && count != graph->vertices) {
        status = mwu_json_fail(reader, MWU_FAILED,
                               "there is not one vector for each of %d vertices", graph->vertices);
    }
    if (status == MWU_OK) {
        double size = 0;
        *lower = weigh(graph, list.entries, list.rank, &size);
    }
    free(list.entries);
    return status;
}

static mwu_status check_cut(const graph_model *graph, mwu_json_reader *reader, double *cut)
{
    mwu_json_read_reals(reader, cut, graph->vertices);
    for (int32_t i = 0; i < graph->vertices; i++) {
        if (fabs(cut[i]) != 1) {
            return mwu_json_fail(reader, MWU_FAILED, "the cut gives vertex %d %g, not 1 or -1",
                                 i + 1, cut[i]);
        }
    }
    if (!mwu_json_find(reader, "cut_value")) {
        return mwu_json_fail(reader, MWU_BAD_INPUT, "there is a cut, but no cut_value");
    }
    double size = 0;
    const double value = weigh(graph, cut, 1, &size);
    const double claimed = mwu_json_read_real(reader);
    if (fabs(claimed - value) > MWU_TOLERANCE * size) {
        return mwu_json_fail(reader, MWU_FAILED, "cut_value is %.12g, but the cut weighs %.12g",
                             claimed, value);
    }
    return mwu_json_status(reader);
}

/* Diag(y) - L / 4, scaled so that the terms of each row have a size of 1 in all. */
typedef struct slack_matrix {
    mwu_symmetric matrix;
    double *diagonal, *scales;
    double size;   /* the sum of the rows' sizes before scaling */
    double error;  /* at least the norm of the error in forming it */
    bool dominant; /* whether each diagonal entry outweighs its row, which is proof enough */
} slack_matrix;

static void form_slack(const graph_model *graph, const double *y, slack_matrix *slack)
{
    slack->dominant = true;
    for (int32_t i = 0; i < graph->vertices; i++) {
        double positive = 0;
        double negative = 0;
        for (int64_t k = graph->starts[i]; k < graph->starts[i + 1]; k++) {
            positive += fmax(graph->weights[k], 0) / 4;
            negative -= fmin(graph->weights[k], 0) / 4;
        }
        const double size = fabs(y[i]) + positive + negative;
        const double error =
            (double)(graph->starts[i + 1] - graph->starts[i] + ENTRY_ROUNDINGS) * DBL_EPSILON;
        /* A row of zeros stands alone, so it may as well be a row of the identity. */
        slack->diagonal[i] = size > 0 ? y[i] - positive + negative : 1;
        slack->scales[i] = size > 0 ? 1 / sqrt(size) : 1;
        slack->size += size;
        slack->error = fmax(slack->error, error);
        slack->dominant = slack->dominant && y[i] >= 2 * positive * (1 + error);
    }
    slack->matrix = (mwu_symmetric){
        .order = graph->vertices,
        .starts = graph->starts,
        .indices = graph->neighbours,
        .values = graph->weights,
        .factor = 0.25,
        .diagonal = slack->diagonal,
        .scales = slack->scales,
    };
}

/* Sets *deficit to what the sum of y must gain for the factorisation to be a proof. */
static mwu_status factorise(mwu_context *context, const slack_matrix *slack, double *deficit)
{
    mwu_support *support = NULL;
    const void *address = NULL;
    mwu_status status =
        mwu_support_load(context, CHOLESKY_MODULE, CHOLESKY_SYMBOL, &support, &address);
    if (status != MWU_OK) {
        return status;
    }
    const cholesky_table *cholesky = address;
    double error = INFINITY;
    for (size_t k = 0; k < sizeof shifts / sizeof *shifts && status == MWU_OK && isinf(error);
         k++) {
        status = cholesky->factorise(context, &slack->matrix, shifts[k], &error);
        *deficit = fmax(0, shifts[k] + error + slack->error) * slack->size;
    }
    mwu_support_close(support);
    if (status == MWU_OK && isinf(error)) {
        return MWU_FAIL(context, MWU_FAILED, "Diag(y) - L/4 is not positive semidefinite");
    }
    return status;
}

static mwu_status check_dual(mwu_context *context, const graph_model *graph, const double *y,
                             double *upper)
{
    slack_matrix slack = {
        .diagonal = mwu_array_create(graph->vertices, sizeof(double)),
        .scales = mwu_array_create(graph->vertices, sizeof(double)),
    };
    mwu_status status = slack.diagonal && slack.scales ? MWU_OK : MWU_OUT_OF_MEMORY(context);
    double deficit = 0;
    if (status == MWU_OK) {
        form_slack(graph, y, &slack);
        status = slack.dominant ? MWU_OK : factorise(context, &slack, &deficit);
    }
    if (status == MWU_OK) {
        long double total = (long double)graph->offset + deficit;
        for (int32_t i = 0; i < graph->vertices; i++) {
            total += y[i];
        }
        *upper = (double)total;
    }
    free(slack.diagonal);
    free(slack.scales);
    return status;
}

/* A solution file respells bytes that are not UTF-8, so only the ASCII ones are compared then. */
static bool is_named(const graph_model *graph, int32_t vertex, const char *name)
{
    char number[sizeof "-2147483648"];
    snprintf(number, sizeof number, "%d", vertex + 1);
    for (const char *own = graph->names ? graph->names[vertex] : number;; own++, name++) {
        const unsigned char byte = (unsigned char)*own;
        if (*name != *own && byte >= 0x80 && (unsigned char)name[0] == (0xC0 | byte >> 6)) {
            name++;
        } else if (*name != *own || byte == 0) {
            return *name == *own;
        }
        if (*name == '\0') {
            return false;
        }
    }
}

/* The names say whose each entry is, so they must be the graph's, in its order. */
static mwu_status check_names(const graph_model *graph, mwu_json_reader *reader)
{
    int32_t count = 0;
    mwu_json_enter_array(reader);
    for (; count <= graph->vertices && mwu_json_next_element(reader); count++) {
        const char *name = mwu_json_read_string(reader);
        if (count < graph->vertices && !is_named(graph, count, name)) {
            return mwu_json_fail(reader, MWU_FAILED, "vertex %d has another name in the graph",
                                 count + 1);
        }
    }
    if (count != graph->vertices) {
        return mwu_json_fail(reader, MWU_FAILED, "there is not one name for each of %d vertices",
                             graph->vertices);
    }
    return mwu_json_status(reader);
}

static mwu_status verify(mwu_context *context, const void *instance, mwu_json_reader *reader,
                         mwu_verdict *verdict)
{
    const graph_model *graph = &((const maxcut_instance *)instance)->graph;
    double *numbers = mwu_array_create(graph->vertices, sizeof *numbers);
    mwu_status status = numbers ? MWU_OK : MWU_OUT_OF_MEMORY(context);
    if (status == MWU_OK && mwu_json_find(reader, "vertex_names")) {
        status = check_names(graph, reader);
    }
    if (status == MWU_OK && mwu_json_find(reader, "offset") &&
        mwu_json_read_real(reader) != graph->offset) {
        status = mwu_json_fail(reader, MWU_FAILED, "the offset should be %.17g", graph->offset);
    }
    if (status == MWU_OK && mwu_json_find(reader, "vectors")) {
        status = check_vectors(context, graph, reader, &verdict->lower);
    }
    if (status == MWU_OK && mwu_json_find(reader, "cut")) {
        status = check_cut(graph, reader, numbers);
    } else if (status == MWU_OK && mwu_json_find(reader, "cut_value")) {
        status = mwu_json_fail(reader, MWU_FAILED, "there is a cut_value, but no cut");
    }
    if (status == MWU_OK && mwu_json_find(reader, "y")) {
        mwu_json_read_reals(reader, numbers, graph->vertices);
        status = mwu_json_status(reader);
        status = status == MWU_OK ? check_dual(context, graph, numbers, &verdict->upper) : status;
    }
    free(numbers);
    return status == MWU_OK ? mwu_json_status(reader) : status;
}

const mwu_ext_verify maxcut_verify = {.verify = verify};
