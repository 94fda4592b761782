/* Checks a solution file against the model alone, with none of the solver's arithmetic. */
#include "covering.h"

#include <mwu/json.h>

#include <math.h>
#include <stdlib.h>

static long double entry_at(const lp_model *model, int64_t k)
{
    return model->values ? model->values[k] : 1;
}

/* `key` names x. `loads` is working memory, one number a row. */
static mwu_status check_primal(mwu_context *context, const lp_model *model, const char *key,
                               const double *x, long double *loads, double *value)
{
    for (int32_t i = 0; i < model->rows; i++) {
        loads[i] = 0;
    }
    long double cost = 0;
    for (int32_t j = 0; j < model->columns; j++) {
        if (x[j] < model->lower[j] * (1 - MWU_TOLERANCE) ||
            x[j] > model->upper[j] * (1 + MWU_TOLERANCE)) {
            return MWU_FAIL(context, MWU_FAILED, "%s of column %s is %.12g, outside [%g, %g]", key,
                            lp_model_name(model, model->column_names, j).text, x[j],
                            model->lower[j], model->upper[j]);
        }
        cost += (long double)model->costs[j] * x[j];
        for (int64_t k = model->starts[j]; k < model->starts[j + 1]; k++) {
            loads[model->indices[k]] += entry_at(model, k) * x[j];
        }
    }
    for (int32_t i = 0; i < model->rows; i++) {
        if (loads[i] < model->row_lower[i] * (1 - MWU_TOLERANCE)) {
            return MWU_FAIL(context, MWU_FAILED, "%s covers row %s by %.12g, short of %.12g", key,
                            lp_model_name(model, model->row_names, i).text, (double)loads[i],
                            model->row_lower[i]);
        }
        if (loads[i] > model->row_upper[i] * (1 + MWU_TOLERANCE)) {
            return MWU_FAIL(context, MWU_FAILED, "%s fills row %s to %.12g, beyond %.12g", key,
                            lp_model_name(model, model->row_names, i).text, (double)loads[i],
                            model->row_upper[i]);
        }
    }
    *value = (double)(cost + model->offset);
    return MWU_OK;
}

static mwu_status check_dual(mwu_context *context, const cover_instance *cover, const double *y,
                             double *value)
{
    const lp_model *model = &cover->model;
    long double bound = 0;
    for (int32_t i = 0; i < model->rows; i++) {
        if (y[i] < 0) {
            return MWU_FAIL(context, MWU_FAILED, "y of row %s is %.12g, below 0",
                            lp_model_name(model, model->row_names, i).text, y[i]);
        }
        bound += y[i] > 0 ? (long double)cover_get_limits(cover)[i] * y[i] : 0;
    }
    for (int32_t j = 0; j < model->columns; j++) {
        long double reduced = model->costs[j];
        for (int64_t k = model->starts[j]; k < model->starts[j + 1]; k++) {
            reduced -= entry_at(model, k) * y[model->indices[k]];
        }
        const bool raised = cover->variant->side * reduced < 0;
        if (raised && isinf(model->upper[j])) {
            return MWU_FAIL(
                context, MWU_FAILED, "y prices column %s, which has no upper bound, %.3g %s",
                lp_model_name(model, model->column_names, j).text, (double)fabsl(reduced),
                reduced < 0 ? "above its cost" : "below its profit");
        }
        bound += reduced * (raised ? model->upper[j] : model->lower[j]);
    }
    *value = (double)(bound + model->offset);
    return MWU_OK;
}

/* Whether the file has this member and it was read whole. */
static bool read_member(mwu_json_reader *reader, const char *key, double *values, int32_t count)
{
    if (!mwu_json_find(reader, key)) {
        return false;
    }
    mwu_json_read_reals(reader, values, count);
    return mwu_json_status(reader) == MWU_OK;
}

/* Holds integer_x to the rows as x is, and to the cost that the file claims for it. */
static mwu_status check_integers(mwu_context *context, const cover_instance *cover,
                                 mwu_json_reader *reader, double *x, long double *loads)
{
    const lp_model *model = &cover->model;
    const bool claimed = mwu_json_find(reader, "integer_objective");
    const double claim = claimed ? mwu_json_read_real(reader) : NAN;
    if (!read_member(reader, "integer_x", x, model->columns)) {
        return claimed ? mwu_json_fail(reader, MWU_FAILED, "integer_objective has no integer_x")
                       : MWU_OK;
    }
    for (int32_t j = 0; j < model->columns; j++) {
        if (x[j] != floor(x[j])) {
            return MWU_FAIL(context, MWU_FAILED,
                            "integer_x of column %s is %.17g, not a whole number",
                            lp_model_name(model, model->column_names, j).text, x[j]);
        }
    }
    double cost = 0;
    const mwu_status status = check_primal(context, model, "integer_x", x, loads, &cost);
    cost = cover_turn_back(cover, cost);
    if (!status && !(fabs(claim - cost) <= MWU_TOLERANCE * (fabs(cost) + fabs(model->offset)))) {
        return MWU_FAIL(context, MWU_FAILED,
                        "integer_objective must be the cost of integer_x, %.15g", cost);
    }
    return status;
}

static mwu_status verify(mwu_context *context, const void *instance, mwu_json_reader *reader,
                         mwu_verdict *verdict)
{
    const cover_instance *cover = instance;
    const lp_model *model = &cover->model;
    double *x = mwu_array_create(model->columns, sizeof *x);
    double *y = mwu_array_create(model->rows, sizeof *y);
    long double *loads = mwu_array_create(model->rows, sizeof *loads);
    double primal = cover->variant->side * INFINITY;
    double dual = -primal;
    mwu_status status = x && y && loads ? MWU_OK : MWU_OUT_OF_MEMORY(context);
    if (!status && read_member(reader, "x", x, model->columns)) {
        status = check_primal(context, model, "x", x, loads, &primal);
    }
    if (!status && read_member(reader, "y", y, model->rows)) {
        status = check_dual(context, cover, y, &dual);
    }
    status = status ? status : check_integers(context, cover, reader, x, loads);
    free(x);
    free(y);
    free(loads);
    verdict->terms = fabs(model->offset);
    cover_set_interval(cover, primal, dual, &verdict->lower, &verdict->upper);
    return status ? status : mwu_json_status(reader);
}

const mwu_ext_verify cover_verify = {.verify = verify};
