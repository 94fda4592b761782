/* Checks that a file holds the plugin's form, and turns it to min c.x, Ax >= b or max c.x, Ax <= b.
 */
#include "covering.h"

#include <math.h>
#include <stdlib.h>

/* 1 for a row that is limited from below, -1 from above, and 0 for one with no limit. */
static int row_sign(const lp_model *model, int32_t row)
{
    if (model->row_upper[row] < INFINITY) {
        return -1;
    }
    return model->row_lower[row] > -INFINITY;
}

static bool is_two_sided(const lp_model *model, int32_t row)
{
    return model->row_lower[row] > -INFINITY && model->row_upper[row] < INFINITY;
}

/* Whether it has the other plugin's form, but for the way it is written. */
static bool is_mirrored(const cover_instance *cover)
{
    const lp_model *model = &cover->model;
    const mwu_columns matrix = cover_model_matrix(model);
    bool mirrored = true;
    for (int32_t j = 0; mirrored && j < model->columns; j++) {
        mirrored = model->lower[j] >= 0 &&
                   model->costs[j] * (model->maximise ? 1 : -1) * cover->variant->side >= 0;
        for (int64_t k = model->starts[j]; mirrored && k < model->starts[j + 1]; k++) {
            const int32_t row = model->indices[k];
            mirrored = !is_two_sided(model, row) &&
                       cover_load(&matrix, k) * row_sign(model, row) * cover->variant->side <= 0;
        }
    }
    return mirrored;
}

/* Puts the place in the file before the context's message, and the plugin to use after it. */
static mwu_status refuse(mwu_context *context, const cover_instance *cover, const int64_t *lines,
                         int32_t position)
{
    const lp_model *model = &cover->model;
    const bool packing = cover_is_packing(cover);
    const char *mirror = packing ? "it is a covering LP, which the cover plugin takes"
                                 : "it is a packing LP, which the pack plugin takes";
    mwu_context_explain(context, "not a %s LP: %s; %s", packing ? "packing" : "covering",
                        mwu_context_message(context),
                        is_mirrored(cover) ? mirror
                                           : "the lp plugin takes general linear programs");
    return lp_model_locate(context, model, lines, position);
}

static mwu_status check_entry(mwu_context *context, const cover_instance *cover, int32_t row,
                              int32_t column, double value)
{
    const lp_model *model = &cover->model;
    if (is_two_sided(model, row)) {
        mwu_context_explain(context, "row %s is limited from both sides",
                            lp_model_name(model, model->row_names, row).text);
        return refuse(context, cover, model->row_lines, row);
    }
    if (value * row_sign(model, row) * cover->variant->side < 0) {
        mwu_context_explain(context, "column %s has the entry %g in row %s, which is a %s row",
                            lp_model_name(model, model->column_names, column).text, value,
                            lp_model_name(model, model->row_names, row).text,
                            row_sign(model, row) > 0 ? ">=" : "<=");
        return refuse(context, cover, model->column_lines, column);
    }
    return MWU_OK;
}

static mwu_status check_column(mwu_context *context, const cover_instance *cover, int32_t column)
{
    const lp_model *model = &cover->model;
    const double cost = model->costs[column];
    /* In a packing, a column that loses is simply not used. */
    if (!cover_is_packing(cover) && model->lower[column] < model->upper[column] &&
        (model->maximise ? cost > 0 : cost < 0)) {
        mwu_context_explain(context, "column %s has the cost %g in an objective that is %s",
                            lp_model_name(model, model->column_names, column).text, cost,
                            model->maximise ? "maximised" : "minimised");
        return refuse(context, cover, model->column_lines, column);
    }
    if (model->lower[column] < 0 || isinf(model->lower[column])) {
        mwu_context_explain(context, "column %s has the lower bound %g",
                            lp_model_name(model, model->column_names, column).text,
                            model->lower[column]);
        return refuse(context, cover, model->column_lines, column);
    }
    return MWU_OK;
}

static mwu_status check_entries(mwu_context *context, const cover_instance *cover)
{
    const lp_model *model = &cover->model;
    bool plain = !model->values;
    for (int32_t i = 0; plain && i < model->rows; i++) {
        plain = row_sign(model, i) * cover->variant->side >= 0 && !is_two_sided(model, i);
    }
    const mwu_columns matrix = cover_model_matrix(model);
    mwu_status status = MWU_OK;
    for (int32_t j = 0; !status && j < model->columns; j++) {
        for (int64_t k = model->starts[j]; !plain && !status && k < model->starts[j + 1]; k++) {
            status = check_entry(context, cover, model->indices[k], j, cover_load(&matrix, k));
        }
        status = status ? status : check_column(context, cover, j);
    }
    return status;
}

/* The signs are checked, so this negates the rows written with -A and -b. It also changes rows
 * without a limit, which do not matter. */
static void turn_values(lp_model *model)
{
    bool all_one = true;
    for (int64_t k = 0; model->values && k < model->starts[model->columns]; k++) {
        model->values[k] = fabs(model->values[k]);
        all_one = all_one && model->values[k] == 1;
    }
    if (all_one) {
        free(model->values);
        model->values = NULL;
    }
}

/* An equation in one variable fixes it, and is then dropped. Pyomo writes an objective's constant
 * so, and PuLP an empty row. False when out of memory. */
static bool fix_singletons(mwu_context *context, lp_model *model)
{
    bool any = false;
    for (int32_t i = 0; i < model->rows && !any; i++) {
        any = model->row_lower[i] == model->row_upper[i];
    }
    int32_t *lengths = mwu_array_create(any ? model->rows : 0, sizeof *lengths);
    for (int64_t k = 0; any && lengths && k < model->starts[model->columns]; k++) {
        lengths[model->indices[k]]++;
    }
    int32_t fixed = 0;
    for (int32_t j = 0; any && lengths && j < model->columns; j++) {
        for (int64_t k = model->starts[j]; k < model->starts[j + 1]; k++) {
            const int32_t i = model->indices[k];
            const double value = model->row_upper[i] / (model->values ? model->values[k] : 1) + 0;
            if (lengths[i] == 1 && model->row_lower[i] == model->row_upper[i] && isfinite(value)) {
                model->lower[j] = fmax(model->lower[j], value);
                model->upper[j] = fmin(model->upper[j], value);
                model->row_lower[i] = -INFINITY;
                model->row_upper[i] = INFINITY;
                fixed++;
            }
        }
    }
    if (fixed > 0) {
        mwu_log(context, MWU_LOG_NOTE, "equations in one variable, which fix it: %d", fixed);
    }
    free(lengths);
    return lengths != NULL;
}

mwu_status cover_orient(mwu_context *context, cover_instance *cover)
{
    lp_model *model = &cover->model;
    const mwu_status status =
        fix_singletons(context, model) ? check_entries(context, cover) : MWU_OUT_OF_MEMORY(context);
    if (status) {
        return status;
    }
    turn_values(model);
    for (int32_t i = 0; i < model->rows; i++) {
        /* Only an empty row can have both sides, and then the one that 0 misses counts. */
        const double demand = fmax(model->row_lower[i], -model->row_upper[i]);
        const bool packing = cover_is_packing(cover);
        model->row_lower[i] = packing ? -INFINITY : demand == -INFINITY ? 0 : demand;
        model->row_upper[i] = packing ? 0 - demand : INFINITY;
    }
    for (int32_t j = 0; j < model->columns; j++) {
        model->costs[j] = cover_turn_back(cover, model->costs[j]) + 0; /* + 0 clears a -0 */
    }
    model->offset = cover_turn_back(cover, model->offset);
    return MWU_OK;
}
