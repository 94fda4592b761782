/* A model from a program's arrays, checked as a file is. */
#include "formats/lp/from_arrays.h"

#include "common/arrays.h"
#include "formats/lp/entries.h"

#include <float.h>
#include <math.h>

static const array_range LOWER_SIDE = {-INFINITY, DBL_MAX, "finite or -INFINITY"};
static const array_range UPPER_SIDE = {-DBL_MAX, INFINITY, "finite or INFINITY"};

static mwu_status check_starts(mwu_context *context, const mwu_lp_problem *given)
{
    if (given->starts[0] != 0) {
        return MWU_FAIL(context, MWU_BAD_INPUT, "starts[0] is %lld; it must be 0",
                        (long long)given->starts[0]);
    }
    for (int32_t j = 0; j < given->columns; j++) {
        if (given->starts[j + 1] < given->starts[j]) {
            return MWU_FAIL(context, MWU_BAD_INPUT,
                            "starts[%d] is %lld; it must be at least starts[%d], which is %lld",
                            j + 1, (long long)given->starts[j + 1], j, (long long)given->starts[j]);
        }
    }
    return MWU_OK;
}

static mwu_status check_arrays(mwu_context *context, const mwu_lp_problem *given)
{
    array_check check = {context, MWU_OK};
    array_check_count(&check, "rows", given->rows, 0, INT32_MAX - 1);
    array_check_count(&check, "columns", given->columns, 0, INT32_MAX - 1);
    array_check_given(&check, "starts", given->starts, (int64_t)given->columns + 1);
    check.status = check.status ? check.status : check_starts(context, given);
    if (check.status) {
        return check.status;
    }
    if (!isfinite(given->offset)) {
        return MWU_FAIL(context, MWU_BAD_INPUT, "offset is %g; it must be finite", given->offset);
    }
    const int64_t entries = given->starts[given->columns];
    array_check_indices(&check, "indices", given->indices, entries, "rows", given->rows);
    array_check_reals(&check, "values", given->values, entries, array_finite);
    array_check_given(&check, "costs", given->costs, given->columns);
    array_check_reals(&check, "costs", given->costs, given->columns, array_finite);
    array_check_given(&check, "row_lower", given->row_lower, given->row_upper ? 0 : given->rows);
    array_check_reals(&check, "row_lower", given->row_lower, given->rows, LOWER_SIDE);
    array_check_reals(&check, "row_upper", given->row_upper, given->rows, UPPER_SIDE);
    array_check_reals(&check, "lower", given->lower, given->columns, LOWER_SIDE);
    array_check_reals(&check, "upper", given->upper, given->columns, UPPER_SIDE);
    return check.status;
}

static mwu_status check_sums(mwu_context *context, const lp_model *model)
{
    for (int32_t j = 0; model->values && j < model->columns; j++) {
        for (int64_t k = model->starts[j]; k < model->starts[j + 1]; k++) {
            if (!isfinite(model->values[k])) {
                return MWU_FAIL(context, MWU_BAD_INPUT,
                                "the repeated entries of column %d add up to infinity", j);
            }
        }
    }
    return MWU_OK;
}

static mwu_status copy_matrix(mwu_context *context, const mwu_lp_problem *given, lp_model *model)
{
    lp_entries entries = {.valued = given->values != NULL};
    bool added = true;
    for (int32_t j = 0; added && j < given->columns; j++) {
        for (int64_t k = given->starts[j]; added && k < given->starts[j + 1]; k++) {
            const double value = given->values ? given->values[k] : 1;
            added = lp_entries_add(&entries, given->indices[k], j, value);
        }
    }
    const int64_t repeats = added ? lp_entries_move(&entries, model) : -1;
    lp_entries_clear(&entries);
    if (repeats < 0) {
        return MWU_OUT_OF_MEMORY(context);
    }
    if (repeats > 0) {
        mwu_log(context, MWU_LOG_NOTE, "repeated entries, which %s: %lld",
                given->values ? "were added up" : "count once", (long long)repeats);
    }
    return check_sums(context, model);
}

static mwu_status copy_model(mwu_context *context, const mwu_lp_problem *given, lp_model *model)
{
    array_check check = {context, MWU_OK};
    model->rows = given->rows;
    model->columns = given->columns;
    model->offset = given->offset;
    model->maximise = given->maximise;
    model->costs = array_copy_reals(&check, given->costs, given->columns, 0);
    model->lower = array_copy_reals(&check, given->lower, given->columns, 0);
    model->upper = array_copy_reals(&check, given->upper, given->columns, INFINITY);
    model->row_lower = array_copy_reals(&check, given->row_lower, given->rows, -INFINITY);
    model->row_upper = array_copy_reals(&check, given->row_upper, given->rows, INFINITY);
    return check.status ? check.status : copy_matrix(context, given, model);
}

mwu_status lp_model_from_arrays(mwu_context *context, const mwu_lp_problem *given, lp_model *model)
{
    const mwu_status status = check_arrays(context, given);
    return status ? status : copy_model(context, given, model);
}
