/* The certificate in the graph's own terms: vectors, y and a cut. */
#include "formats/names.h"
#include "maxcut.h"

#include <mwu/json.h>

#include <math.h>
#include <stdlib.h>

/* The store's value is lowered by its rounding error. Beyond this share, which verifying would
 * notice, the value is computed afresh. */
static const double most_allowance = 1e-10;

static void destroy(void *solution)
{
    maxcut_answer *answer = solution;
    if (answer) {
        free(answer->y);
        free(answer->cut);
        free(answer->vectors);
        free(answer);
    }
}

double maxcut_measure_shift(const graph_model *graph, int32_t vertex)
{
    double negative = 0;
    for (int64_t k = graph->starts[vertex]; k < graph->starts[vertex + 1]; k++) {
        negative += fabs(graph->weights[k]) - graph->weights[k];
    }
    return negative / 4;
}

/* Diag(y) - L / 4 is Diag(weights) - C in the file's units, with the oracle's bound spread over
 * the diagonal. */
static mwu_status build_dual(mwu_context *context, const maxcut_instance *maxcut,
                             const mwu_certificate *certificate, maxcut_answer *answer,
                             double *upper)
{
    const graph_model *graph = &maxcut->graph;
    answer->y = mwu_array_create(graph->vertices, sizeof(double));
    if (!answer->y) {
        return MWU_OUT_OF_MEMORY(context);
    }
    const double shift = -certificate->bound / maxcut->matrix.order;
    long double total = graph->offset;
    for (int32_t i = 0; i < graph->vertices; i++) {
        const int32_t row = maxcut->rows[i];
        if (row < 0) {
            continue;
        }
        answer->y[i] =
            maxcut->unit * (certificate->weights[row] + shift) - maxcut_measure_shift(graph, i);
        total += answer->y[i];
    }
    *upper = (double)total;
    return MWU_OK;
}

static double weigh_cut(const graph_model *graph, const int32_t *cut, int32_t threads)
{
    long double totals[MAXCUT_PARTS];
#pragma omp parallel for num_threads(threads)
    for (int64_t part = 0; part < MAXCUT_PARTS; part++) {
        const int64_t last = graph->vertices * (part + 1) / MAXCUT_PARTS;
        long double total = 0;
        for (int64_t i = graph->vertices * part / MAXCUT_PARTS; i < last; i++) {
            double sum = 0;
            for (int64_t k = graph->starts[i]; k < graph->starts[i + 1]; k++) {
                sum += graph->weights[k] * (cut[i] != cut[graph->neighbours[k]]);
            }
            total += sum;
        }
        totals[part] = total;
    }
    for (int32_t part = 1; part < MAXCUT_PARTS; part++) {
        totals[0] += totals[part];
    }
    return (double)(totals[0] / 2);
}

static mwu_status build_cut(mwu_context *context, const maxcut_instance *maxcut,
                            const mwu_certificate *certificate, maxcut_answer *answer)
{
    int8_t *sides = mwu_array_create(maxcut->matrix.order, sizeof *sides);
    answer->cut = mwu_array_create(maxcut->graph.vertices, sizeof(int32_t));
    const mwu_status status =
        sides && answer->cut ? maxcut_round(context, maxcut, answer->factor, certificate, sides)
                             : MWU_OUT_OF_MEMORY(context);
    if (status == MWU_OK) {
        for (int32_t i = 0; i < maxcut->graph.vertices; i++) {
            answer->cut[i] = maxcut->rows[i] >= 0 && sides[maxcut->rows[i]] < 0 ? -1 : 1;
        }
        answer->cut_value =
            maxcut->graph.offset + weigh_cut(&maxcut->graph, answer->cut,
                                             maxcut_limit_threads(maxcut, certificate->threads));
        mwu_report(context, "cut_value", answer->cut_value);
    }
    free(sides);
    return status;
}

/* From the distances between the vectors: slower than the store's sum, but free of its excess. */
static double weigh_vectors(const maxcut_instance *maxcut, const mwu_factor *factor)
{
    const graph_model *graph = &maxcut->graph;
    double here[MWU_POWER_MOST_RANK];
    double there[MWU_POWER_MOST_RANK];
    long double total = 0;
    for (int32_t i = 0; i < graph->vertices; i++) {
        for (int64_t k = graph->starts[i]; k < graph->starts[i + 1]; k++) {
            mwu_factor_get_direction(factor, maxcut->rows[i], here);
            mwu_factor_get_direction(factor, maxcut->rows[graph->neighbours[k]], there);
            for (int32_t c = 0; c < factor->rank; c++) {
                total += graph->weights[k] * (here[c] - there[c]) * (here[c] - there[c]);
            }
        }
    }
    return (double)(total / 8); /* a quarter, and each edge came twice */
}

/* A cut is a solution too, of rank 1; the better of the two is returned. */
static void settle_lower(const maxcut_instance *maxcut, double cost, maxcut_answer *answer,
                         double *lower)
{
    const bool repaired = -cost <= maxcut->excess;
    if (!repaired && maxcut->unit * maxcut->trace * maxcut->rounding > most_allowance * *lower) {
        *lower = maxcut->graph.offset + weigh_vectors(maxcut, answer->factor);
    }
    if (repaired || answer->cut_value >= *lower) {
        answer->factor = NULL;
        *lower = answer->cut_value;
    }
}

static mwu_status build(mwu_context *context, const void *instance,
                        const mwu_certificate *certificate, void **solution, double *lower,
                        double *upper)
{
    const maxcut_instance *maxcut = instance;
    maxcut_answer *answer = calloc(1, sizeof *answer);
    if (!answer) {
        return MWU_OUT_OF_MEMORY(context);
    }
    mwu_status status = MWU_OK;
    if (certificate->weights) {
        status = build_dual(context, maxcut, certificate, answer, upper);
    }
    if (status == MWU_OK && certificate->mix) {
        answer->factor = &((const maxcut_store *)mwu_mix_store(certificate->mix))->factor;
        status = build_cut(context, maxcut, certificate, answer);
        if (status == MWU_OK) {
            settle_lower(maxcut, certificate->value, answer, lower);
        }
    }
    if (status != MWU_OK) {
        destroy(answer);
        return status;
    }
    *solution = answer;
    return MWU_OK;
}

static void write_vectors(const maxcut_instance *maxcut, const maxcut_answer *answer,
                          mwu_json_writer *writer)
{
    static const double first_axis[MWU_POWER_MOST_RANK] = {1};
    double direction[MWU_POWER_MOST_RANK];
    mwu_json_begin_array(writer, "vectors");
    for (int32_t i = 0; i < maxcut->graph.vertices; i++) {
        if (!answer->factor) {
            mwu_json_write_integers(writer, NULL, &answer->cut[i], 1);
        } else if (maxcut->rows[i] < 0) {
            mwu_json_write_reals(writer, NULL, first_axis, answer->factor->rank);
        } else {
            mwu_factor_get_direction(answer->factor, maxcut->rows[i], direction);
            mwu_json_write_reals(writer, NULL, direction, answer->factor->rank);
        }
    }
    mwu_json_end(writer);
}

static mwu_status write_members(mwu_context *context, const void *instance, const void *solution,
                                mwu_json_writer *writer)
{
    (void)context;
    const maxcut_instance *maxcut = instance;
    const maxcut_answer *answer = solution;
    names_write(writer, "vertex_names", maxcut->graph.names, maxcut->graph.vertices);
    if (maxcut->graph.offset != 0) {
        mwu_json_write_real(writer, "offset", maxcut->graph.offset);
    }
    if (answer->cut) {
        mwu_json_write_real(writer, "cut_value", answer->cut_value);
        mwu_json_write_integers(writer, "cut", answer->cut, maxcut->graph.vertices);
        write_vectors(maxcut, answer, writer);
    }
    if (answer->y) {
        mwu_json_write_reals(writer, "y", answer->y, maxcut->graph.vertices);
    }
    return MWU_OK;
}

const mwu_ext_solution maxcut_solution = {
    .build = build, .destroy = destroy, .write = write_members};
