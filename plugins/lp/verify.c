/* Recomputes the dual bound, the objective and the violation from the model and a solution file. */
#include "lp.h"

#include <mwu/json.h>

#include <float.h>
#include <math.h>
#include <stdlib.h>

/* The solver sums in double precision and in another order; this share of the terms covers that. */
static const double ROUNDING = 1e-12;

/* The solver's point is a sum of moves up and down the box, so this share of a variable's range
 * counts among the terms. */
static const double RANGE_SHARE = 1e-2;

double lp_prove(const lp_model *model, const lp_box *box, const double *y)
{
    const double sense = lp_get_sense(model);
    long double bound = sense * model->offset;
    long double terms = 0;
    for (int32_t i = 0; i < model->rows; i++) {
        if (y[i] != 0) {
            const long double term =
                (long double)sense * y[i] * lp_get_limit(model, i, sense * y[i] > 0 ? DOWN : UP);
            bound += term;
            terms += fabsl(term);
        }
    }
    for (int32_t j = 0; j < model->columns; j++) {
        long double reduced = model->costs[j];
        long double size = fabsl(reduced);
        for (int64_t k = model->starts[j]; k < model->starts[j + 1]; k++) {
            const long double term = (long double)lp_get_entry(model, k) * y[model->indices[k]];
            reduced -= term;
            size += fabsl(term);
        }
        const long double error = (model->starts[j + 1] - model->starts[j]) * LDBL_EPSILON * size;
        const double down = box->ends[DOWN][j];
        const double up = box->ends[UP][j];
        const long double term = fminl(sense * reduced * down - error * fabs(down),
                                       sense * reduced * up - error * fabs(up));
        bound += term;
        terms += fabsl(term);
    }
    bound -= ((long double)model->rows + model->columns) * LDBL_EPSILON * terms;
    return sense * (double)bound + 0;
}

typedef struct row_sum {
    long double value, terms;
} row_sum;

typedef struct workspace {
    lp_box box;
    double *x, *y, *reaches;
    row_sum *sums;
    mwu_verdict *verdict;
} workspace;

static void check_violation(mwu_json_reader *reader, const lp_model *model, const workspace *work)
{
    double violation = 0;
    double doubt = 0;
    lp_find_reaches(model, &work->box, work->reaches);
    for (int32_t i = 0; i < model->rows; i++) {
        for (int side = 0; side < SIDES; side++) {
            const double limit = lp_get_limit(model, i, side);
            const double size = lp_get_size(limit, work->reaches[i]);
            if (isfinite(limit)) {
                const double above = (double)(work->sums[i].value - limit);
                violation = fmax(violation, (side == UP ? above : -above) / size);
                doubt = fmax(doubt, (double)(work->sums[i].terms + fabs(limit)) / size);
            }
        }
    }
    work->verdict->violation = violation;
    mwu_json_check_real(reader, "violation", violation, ROUNDING * doubt);
}

static void check_point(mwu_json_reader *reader, const lp_model *model, const workspace *work)
{
    row_sum cost = {model->offset, fabs(model->offset)};
    for (int32_t j = 0; j < model->columns; j++) {
        const long double x = work->x[j];
        if (x < model->lower[j] || x > model->upper[j]) {
            mwu_json_fail(reader, MWU_FAILED, "x of column %s is %.17g, outside [%g, %g]",
                          lp_model_name(model, model->column_names, j).text, work->x[j],
                          model->lower[j], model->upper[j]);
        }
        const long double size =
            fabsl(x) + RANGE_SHARE * (work->box.ends[UP][j] - work->box.ends[DOWN][j]);
        cost.value += model->costs[j] * x;
        cost.terms += fabs(model->costs[j]) * size;
        for (int64_t k = model->starts[j]; k < model->starts[j + 1]; k++) {
            work->sums[model->indices[k]].value += lp_get_entry(model, k) * x;
            work->sums[model->indices[k]].terms += fabs(lp_get_entry(model, k)) * size;
        }
    }
    work->verdict->objective = (double)cost.value;
    mwu_json_check_real(reader, "objective", (double)cost.value, ROUNDING * (double)cost.terms);
    check_violation(reader, model, work);
}

static void check_file(mwu_json_reader *reader, const lp_model *model, const workspace *work,
                       double *dual)
{
    if (mwu_json_find(reader, "x")) {
        mwu_json_read_reals(reader, work->x, model->columns);
        check_point(reader, model, work);
    } else if (mwu_json_find(reader, "objective") || mwu_json_find(reader, "violation")) {
        mwu_json_fail(reader, MWU_FAILED, "the file describes a point, but has no x");
    }
    if (mwu_json_find(reader, "y")) {
        mwu_json_read_reals(reader, work->y, model->rows);
        *dual = lp_prove(model, &work->box, work->y);
    }
}

static mwu_status verify(mwu_context *context, const void *instance, mwu_json_reader *reader,
                         mwu_verdict *verdict)
{
    const lp_instance *lp = instance;
    const lp_model *model = &lp->model;
    workspace work = {.x = mwu_array_create(model->columns, sizeof(double)),
                      .y = mwu_array_create(model->rows, sizeof(double)),
                      .reaches = mwu_array_create(model->rows, sizeof(double)),
                      .sums = mwu_array_create(model->rows, sizeof(row_sum)),
                      .verdict = verdict};
    mwu_status status = work.x && work.y && work.reaches && work.sums
                            ? lp_box_build(context, model, lp->bound, &work.box)
                            : MWU_OUT_OF_MEMORY(context);
    if (status == MWU_OK) {
        verdict->assumption = lp_note_box(context, lp, &work.box);
        check_file(reader, model, &work, model->maximise ? &verdict->upper : &verdict->lower);
        status = mwu_json_status(reader);
    }
    lp_box_clear(&work.box);
    free(work.x);
    free(work.y);
    free(work.reaches);
    free(work.sums);
    return status;
}

const mwu_ext_verify lp_verify = {.verify = verify};
