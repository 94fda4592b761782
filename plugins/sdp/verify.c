/* Proves the dual bound by a factorisation, and recomputes the objective and the violation. */
#include "sdp.h"

#include "common/cholesky.h"

#include <mwu/json.h>

#include <math.h>
#include <stdlib.h>

/* The solver sums the same terms in another order; this share of them covers that. */
static const double ROUNDING = 1e-11;

typedef struct workspace {
    const sdpa_model *model;
    sdp_form form;
    sdp_sum sum;
    double *vector;               /* [order] */
    double *y, *products, *terms; /* [constraints + 1] */
    mwu_verdict *verdict;
} workspace;

static void check_point(mwu_json_reader *reader, const workspace *work)
{
    const sdpa_model *model = work->model;
    mwu_json_enter_array(reader);
    while (mwu_json_next_element(reader)) {
        mwu_json_read_reals(reader, work->vector, model->order);
        sdp_add_products(model, &work->form, work->vector, work->products, work->terms);
    }
    const double violation = sdp_get_violation(model, &work->form, work->products);
    double doubt = 0;
    for (int32_t k = 0; k < model->constraints; k++) {
        doubt = fmax(doubt, (work->terms[k + 1] + fabs(model->sides[k])) / work->form.sizes[k]);
    }
    work->verdict->objective = work->products[0];
    work->verdict->violation = violation;
    mwu_json_check_real(reader, "objective", work->products[0], ROUNDING * work->terms[0]);
    mwu_json_check_real(reader, "violation", violation, ROUNDING * doubt);
}

/* Sets *proved to whether eigenvalue * I, less the sum, is semidefinite with room for every
 * rounding error. */
static mwu_status prove(mwu_context *context, workspace *work, double eigenvalue, bool clip,
                        bool *proved)
{
    sdp_sum *sum = &work->sum;
    sdp_sum_fill(sum, work->model, &work->form, 1, work->y);
    if (clip && !sdp_sum_clip(sum, work->model, &work->form, 1, work->y)) {
        return MWU_OK;
    }
    if (!isnormal(sum->padding) || work->form.trace == 0) {
        *proved = work->form.trace == 0 || (sum->padding == 0 && eigenvalue >= 0);
        return MWU_OK;
    }
    sum->matrix.factor = -1;
    for (int32_t i = 0; i < work->model->order; i++) {
        sum->diagonal[i] = -sum->diagonal[i];
    }
    const double room = sum->padding / 2;
    mwu_support *support = NULL;
    const void *table = NULL;
    double error = INFINITY;
    mwu_status status =
        mwu_support_load(context, CHOLESKY_MODULE, CHOLESKY_SYMBOL, &support, &table);
    if (status == MWU_OK) {
        const cholesky_table *cholesky = table;
        status = cholesky->factorise(context, &sum->matrix, eigenvalue - room, &error);
    }
    mwu_support_close(support);
    *proved = error + sum->error <= room;
    return status;
}

static mwu_status check_dual(mwu_context *context, mwu_json_reader *reader, workspace *work,
                             double *upper)
{
    mwu_json_read_reals(reader, work->y, work->model->constraints);
    if (!mwu_json_find(reader, "eigenvalue")) {
        return mwu_json_fail(reader, MWU_BAD_INPUT, "the file has y, but no eigenvalue");
    }
    const double eigenvalue = mwu_json_read_real(reader);
    bool proved = false;
    mwu_status status = mwu_json_status(reader);
    for (int clip = 1; clip >= 0 && status == MWU_OK && !proved; clip--) {
        status = prove(context, work, eigenvalue, clip, &proved);
    }
    if (status == MWU_OK && !proved) {
        return mwu_json_fail(reader, MWU_FAILED,
                             "y does not keep the eigenvalues of its matrix below %.15g",
                             eigenvalue);
    }
    *upper = sdp_get_bound(work->model, &work->form, work->y, eigenvalue);
    return status;
}

static mwu_status check_file(mwu_context *context, mwu_json_reader *reader, workspace *work,
                             double *upper)
{
    if (mwu_json_find(reader, "vectors")) {
        check_point(reader, work);
    } else if (mwu_json_find(reader, "objective") || mwu_json_find(reader, "violation")) {
        mwu_json_fail(reader, MWU_FAILED, "the file describes a point, but has no vectors");
    }
    return mwu_json_find(reader, "y") ? check_dual(context, reader, work, upper)
                                      : mwu_json_status(reader);
}

static mwu_status verify(mwu_context *context, const void *instance, mwu_json_reader *reader,
                         mwu_verdict *verdict)
{
    const sdp_instance *sdp = instance;
    const sdpa_model *model = &sdp->model;
    const int64_t matrices = (int64_t)model->constraints + 1;
    double *memory = mwu_array_create(3 * matrices + model->order, sizeof *memory);
    if (!memory) {
        return MWU_OUT_OF_MEMORY(context);
    }
    workspace work = {.model = model,
                      .y = memory,
                      .products = memory + matrices,
                      .terms = memory + 2 * matrices,
                      .vector = memory + 3 * matrices,
                      .verdict = verdict};
    mwu_status status = sdp_form_build(context, sdp, &work.form);
    verdict->assumption = work.form.assumed ? sdp->assumption : NULL;
    if (status == MWU_OK) {
        status = sdp_sum_init(&work.sum, model, &work.form)
                     ? check_file(context, reader, &work, &verdict->upper)
                     : MWU_OUT_OF_MEMORY(context);
    }
    sdp_sum_clear(&work.sum);
    sdp_form_clear(&work.form);
    free(memory);
    return status;
}

const mwu_ext_verify sdp_verify = {.verify = verify};
