/* Looks for a sum of constraints that reads D . X = t, with D diagonal and positive. With S the
 * inverse root of D, the trace of Y is then t. */
#include "sdp.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

/* A constraint with entries of both signs may take this share of what D has at each. */
static const double BORROWED_SHARE = 0.5;

/* A trace of this share of its limit counts as held back. */
static const double NEAR = 0.9;

/* Each pass follows a chain of such constraints by at least one link. */
enum { MOST_PASSES = 32 };

typedef struct search {
    const sdpa_model *model;
    const sdp_place *places;
    double *diagonal, *terms; /* [order]: D, and the sizes of what was summed into it */
    double side, side_terms;  /* t, likewise */
    int64_t summed;
} search;

/* By how much to multiply the constraint with these entries before it is added, given the sign; 0
 * if it is not diagonal, or cannot make more of D positive. */
static double find_multiple(const search *work, int64_t first, int64_t last, double sign,
                            bool may_borrow)
{
    const sdpa_entry *entries = work->model->entries;
    double most = INFINITY;
    double largest = 0;
    bool extends = false;
    for (int64_t k = first; k < last; k++) {
        const double value = sign * entries[k].value;
        const double held = work->diagonal[work->places[k].row];
        if (entries[k].row != entries[k].column || (value < 0 && !may_borrow)) {
            return 0;
        }
        most = value < 0 ? fmin(most, BORROWED_SHARE * held / -value) : most;
        largest = fmax(largest, value);
        extends |= value > 0 && held == 0;
    }
    /* With every side at 1, the units of X's rows do not matter. */
    const double side = sign * work->model->sides[entries[first].matrix - 1];
    return extends ? fmin(most, 1 / (side > 0 ? side : largest)) : 0;
}

static void add_constraint(search *work, int64_t first, int64_t last, double multiple)
{
    const sdpa_entry *entries = work->model->entries;
    for (int64_t k = first; k < last; k++) {
        work->diagonal[work->places[k].row] += multiple * entries[k].value;
        work->terms[work->places[k].row] += fabs(multiple * entries[k].value);
    }
    const double side = multiple * work->model->sides[entries[first].matrix - 1];
    work->side += side;
    work->side_terms += fabs(side);
    work->summed++;
}

static void pass_over(search *work, bool may_borrow)
{
    const sdpa_model *model = work->model;
    for (int64_t first = 0, last = 0; first < model->count; first = last) {
        const int32_t matrix = model->entries[first].matrix;
        while (last < model->count && model->entries[last].matrix == matrix) {
            last++;
        }
        for (int sign = -1; matrix > 0 && sign <= 1; sign += 2) {
            const double multiple = find_multiple(work, first, last, sign, may_borrow);
            if (isnormal(multiple)) {
                add_constraint(work, first, last, sign * multiple);
            }
        }
    }
}

static mwu_status assume(mwu_context *context, const sdp_instance *sdp, sdp_form *form)
{
    const sdpa_model *model = &sdp->model;
    for (int32_t i = 0; i < model->order; i++) {
        form->scales[i] = 1;
    }
    form->trace = sdp->trace;
    form->assumed = true;
    mwu_log(context, MWU_LOG_NOTE,
            "the dual bound, or a proof of infeasibility, rests on the limit trace=%g", sdp->trace);
    return MWU_OK;
}

static mwu_status conclude(mwu_context *context, const sdp_instance *sdp, const search *work,
                           sdp_form *form)
{
    /* The sums, and the root and the quotient that make a scale. */
    const double rounding = (double)(work->summed + 4) * DBL_EPSILON;
    if (work->side < -rounding * work->side_terms) {
        return MWU_FAIL(context, MWU_INFEASIBLE,
                        "the constraints give a positive sum of X's diagonal entries the value %g",
                        work->side);
    }
    double cancelling = work->side_terms > 0 ? work->side_terms / fabs(work->side) : 1;
    for (int32_t i = 0; i < sdp->model.order; i++) {
        /* A side that is all rounding error gives no scale. */
        if (!isnormal(work->diagonal[i]) || !(cancelling * rounding < sqrt(DBL_EPSILON))) {
            return assume(context, sdp, form);
        }
        form->scales[i] = 1 / sqrt(work->diagonal[i]);
        cancelling = fmax(cancelling, work->terms[i] / work->diagonal[i]);
    }
    form->trace = work->side;
    form->trace_error = 2 * rounding * cancelling;
    if (sdp->trace_given) {
        mwu_log(context, MWU_LOG_NOTE, "the constraints bound X, so the option trace is not used");
    }
    return MWU_OK;
}

mwu_status sdp_find_trace(mwu_context *context, const sdp_instance *sdp, sdp_form *form)
{
    const int32_t order = sdp->model.order;
    double *memory = mwu_array_create(2 * (int64_t)order, sizeof *memory);
    if (!memory) {
        return MWU_OUT_OF_MEMORY(context);
    }
    search work = {&sdp->model, form->places, memory, memory + order, 0, 0, 0};
    pass_over(&work, false);
    int64_t before = -1;
    for (int pass = 0; pass < MOST_PASSES && work.summed > before; pass++) {
        before = work.summed;
        pass_over(&work, true);
    }
    const mwu_status status = conclude(context, sdp, &work, form);
    free(memory);
    return status;
}

void sdp_assume(void *instance, double trace)
{
    sdp_instance *sdp = instance;
    sdp->trace = trace;
    snprintf(sdp->assumption, sizeof sdp->assumption, "a trace of at most %g", trace);
}

/* |c| = |F . X| is at most the trace times the Frobenius norm of F. */
double sdp_estimate_trace(const sdpa_model *model)
{
    double least = 0;
    double norm = 0;
    for (int64_t k = 0; k < model->count; k++) {
        const sdpa_entry *entry = &model->entries[k];
        norm = hypot(norm, entry->value * (entry->row == entry->column ? 1 : M_SQRT2));
        if (k + 1 == model->count || entry[1].matrix != entry->matrix) {
            least = entry->matrix && norm > 0
                        ? fmax(least, fabs(model->sides[entry->matrix - 1]) / norm)
                        : least;
            norm = 0;
        }
    }
    return isnormal(least) ? least : 1;
}

static double suggest(const void *instance)
{
    const sdp_instance *sdp = instance;
    const double trace = 2 * sdp_estimate_trace(&sdp->model) * sqrt(sdp->model.order);
    return sdp->trace_given ? 0 : pow(10, fmin(fmax(ceil(log10(trace)), -50), 50));
}

/* The oracle's bound is 0 where the weights need no limit on the trace. */
static bool binds(const void *instance, const mwu_certificate *certificate)
{
    const sdp_instance *sdp = instance;
    return certificate->bound < 0 &&
           (!certificate->mix ||
            sdp_store_get_trace(mwu_mix_store(certificate->mix)) >= NEAR * sdp->trace);
}

const mwu_ext_widen sdp_widen = {suggest, sdp_assume, binds};
