/* The eigenvector oracle. The cost is -F_0 . X, so the best atom is the top eigenvector of the
 * weighted sum, and Lanczos' upper bound on its eigenvalue is the oracle's bound. */
#include "sdp.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A bound may use this share of the accuracy asked for, which may be the whole gap. */
static const double ACCURACY_SHARE = 0.2;

/* Weights that outweigh the cost by this factor are tried as a proof of infeasibility. */
static const double OUTGROWN = 1e4;

typedef struct workspace {
    sdp_sum sum;
    mwu_lanczos *lanczos;
    double *vector;   /* [order] */
    double *products; /* [constraints + 1] */
} workspace;

void sdp_destroy_scratch(void *memory)
{
    workspace *work = memory;
    if (work) {
        sdp_sum_clear(&work->sum);
        mwu_lanczos_destroy(work->lanczos);
        free(work->vector);
        free(work->products);
        free(work);
    }
}

void *sdp_create_scratch(const void *instance)
{
    const sdp_instance *sdp = instance;
    const int32_t order = sdp->model.order;
    workspace *work = calloc(1, sizeof *work);
    if (!work) {
        return NULL;
    }
    work->lanczos = mwu_lanczos_create(order, sdp->form.starts[order], MWU_SIMD_BEST);
    work->vector = mwu_array_create(order, sizeof *work->vector);
    work->products = mwu_array_create((int64_t)sdp->model.constraints + 1, sizeof(double));
    if (!sdp_sum_init(&work->sum, &sdp->model, &sdp->form) || !work->lanczos || !work->vector ||
        !work->products) {
        sdp_destroy_scratch(work);
        return NULL;
    }
    return work;
}

static bool is_stopped(void *context)
{
    return mwu_context_stopped(context);
}

/* The eigenvalue itself may be near 0, so the accuracy is taken of the dual bound's other part. */
static double choose_tolerance(const sdp_instance *sdp, const mwu_query *query)
{
    double sum = 0;
    double terms = 0;
    for (int32_t k = 0; k < sdp->model.constraints; k++) {
        sum += query->weights[k] * sdp->model.sides[k];
        terms += fabs(query->weights[k] * sdp->model.sides[k]);
    }
    const double size = fmax(fabs(sum), SDP_CANCELLED * terms);
    return sdp->form.trace > 0 ? ACCURACY_SHARE * query->accuracy * size / sdp->form.trace : 0;
}

/* The atom's data is u, with X = u u^T. */
static void emit(const sdp_instance *sdp, workspace *work, mwu_answer *answer)
{
    const sdpa_model *model = &sdp->model;
    const double length = sqrt(sdp->form.trace);
    for (int32_t i = 0; i < model->order; i++) {
        work->vector[i] *= length * sdp->form.scales[i];
    }
    memset(work->products, 0, ((size_t)model->constraints + 1) * sizeof *work->products);
    sdp_add_products(model, &sdp->form, work->vector, work->products, NULL);
    mwu_answer_emit(answer, &(mwu_atom){.count = model->constraints,
                                        .loads = work->products + 1,
                                        .cost = -work->products[0],
                                        .data = work->vector,
                                        .size = (uint32_t)(model->order * sizeof(double))});
}

/* Sets *bound, and unless `vector` is NULL, that and *estimate. */
static mwu_status find_top(mwu_context *context, const sdp_instance *sdp, workspace *work,
                           const mwu_query *query, double *vector, double *estimate, double *bound)
{
    sdp_sum_fill(&work->sum, &sdp->model, &sdp->form, query->cost_weight, query->weights);
    sdp_sum_clip(&work->sum, &sdp->model, &sdp->form, query->cost_weight, query->weights);
    if (!isfinite(work->sum.padding)) {
        return MWU_FAIL(context, MWU_FAILED, "the weighted sum of the matrices overflows");
    }
    const mwu_lanczos_goal goal = {.risk = query->bound_unused ? 0 : query->risk,
                                   .seed = query->seed,
                                   .tolerance = choose_tolerance(sdp, query),
                                   .enough = NAN,
                                   .stop = is_stopped,
                                   .user = context,
                                   .threads = query->threads};
    const mwu_lanczos_result found =
        mwu_lanczos_run(work->lanczos, &work->sum.matrix, &goal, vector);
    const double eigenvalue = found.bound + work->sum.padding;
    *estimate = found.estimate;
    *bound = -sdp->form.trace * (sdp->form.assumed ? fmax(eigenvalue, 0) : eigenvalue);
    return MWU_OK;
}

mwu_status sdp_respond(mwu_context *context, const void *instance, void *scratch,
                       const mwu_query *query, mwu_answer *answer, double *bound)
{
    const sdp_instance *sdp = instance;
    workspace *work = scratch;
    *bound = 0;
    if (query->first == query->last) {
        return MWU_OK;
    }
    double *vector = !query->cutoffs || query->cutoffs[0] > -INFINITY ? work->vector : NULL;
    double estimate = 0;
    const mwu_status status = find_top(context, sdp, work, query, vector, &estimate, bound);
    if (status == MWU_OK && vector) {
        if (estimate > 0 || !sdp->form.assumed) {
            emit(sdp, work, answer);
        } else {
            mwu_answer_emit(answer, &(mwu_atom){0}); /* X = 0 */
        }
    }
    return status;
}

/* Gives no bound but one that proves that no X meets the constraints. */
static mwu_status prove(mwu_context *context, const void *instance, void *scratch,
                        const mwu_query *query, mwu_proof *proof)
{
    const sdp_instance *sdp = instance;
    double allowed = 0;
    double size = 0;
    for (int32_t k = 0; k < sdp->model.constraints; k++) {
        const double term = query->weights[k] * sdp->model.sides[k];
        allowed += term;
        size += fabs(term) + fabs(query->weights[k]) * sdp->form.norms[k + 1] * sdp->form.trace;
    }
    proof->effort = size > OUTGROWN * query->cost_weight * sdp->form.norms[0] * sdp->form.trace;
    if (proof->effort == 0) {
        return MWU_OK;
    }
    mwu_query costless = *query;
    costless.cost_weight = 0;
    double estimate = 0;
    double bound = -INFINITY;
    const mwu_status status = find_top(context, sdp, scratch, &costless, NULL, &estimate, &bound);
    if (bound > allowed) {
        proof->cost_weight = 0;
        proof->bound = bound;
    }
    return status;
}

const mwu_ext_tighten sdp_tighten = {.prove = prove};

static void measure_widths(const void *instance, double *widths, double *cost)
{
    const sdp_instance *sdp = instance;
    /* A vector is of unit length only to rounding. */
    const double trace = sdp->form.trace * (1 + 1e-9);
    for (int32_t k = 0; k < sdp->model.constraints; k++) {
        widths[k] = trace * sdp->form.norms[k + 1];
    }
    *cost = trace * sdp->form.norms[0];
}

const mwu_ext_width sdp_width = {.measure = measure_widths};
