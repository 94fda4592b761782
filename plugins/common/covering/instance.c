/* An instance from opening to closing: a row is a resource, and a column is an optional block. */
#include "covering.h"
#include "formats/lp/from_arrays.h"

#include <math.h>
#include <stdlib.h>

mwu_status cover_refuse_range(mwu_context *context, const lp_model *model, int32_t column)
{
    mwu_context_explain(context,
                        "the useful amount of column %s, or its cost or cover at that amount, "
                        "is beyond the range of a double",
                        lp_model_name(model, model->column_names, column).text);
    return lp_model_locate(context, model, model->column_lines, column);
}

static mwu_status copy_entries(mwu_context *context, const lp_model *model,
                               const int32_t *positions, cover_core *core)
{
    const mwu_columns whole = cover_model_matrix(model);
    const mwu_columns *matrix = &whole;
    int64_t count = 0;
    for (int32_t column = 0; column < core->columns; column++) {
        const int32_t j = core->model_columns[column];
        for (int64_t k = matrix->starts[j]; k < matrix->starts[j + 1]; k++) {
            const int32_t row = positions[matrix->indices[k]];
            if (row < 0) {
                continue;
            }
            if (core->loads) {
                core->loads[count] = cover_load(matrix, k) * core->spans[column];
                if (!isnormal(core->loads[count])) {
                    return cover_refuse_range(context, model, j);
                }
            }
            core->indices[count++] = row;
        }
        core->starts[column + 1] = count;
    }
    return MWU_OK;
}

mwu_status cover_fill_matrix(mwu_context *context, const lp_model *model, const int32_t *positions,
                             cover_core *core)
{
    bool unscaled = true;
    for (int32_t column = 0; column < core->columns; column++) {
        unscaled = unscaled && core->spans[column] == 1;
    }
    if (unscaled && core->rows == model->rows && core->columns == model->columns) {
        core->matrix = cover_model_matrix(model);
        core->matrix.costs = core->costs;
        return MWU_OK;
    }
    const int64_t entries = model->starts[model->columns];
    const bool has_loads = model->values || !unscaled;
    core->starts = mwu_array_create((int64_t)core->columns + 1, sizeof *core->starts);
    core->indices = mwu_array_create(entries, sizeof *core->indices);
    core->loads = has_loads ? mwu_array_create(entries, sizeof *core->loads) : NULL;
    if (!core->starts || !core->indices || (has_loads && !core->loads)) {
        return MWU_OUT_OF_MEMORY(context);
    }
    core->matrix = (mwu_columns){core->starts, core->indices, core->loads, core->costs};
    return copy_entries(context, model, positions, core);
}

static mwu_status build_core(mwu_context *context, const cover_instance *cover, cover_core *core)
{
    const lp_model *model = &cover->model;
    for (int32_t j = 0; j < model->columns; j++) {
        if (model->lower[j] > model->upper[j]) {
            return MWU_FAIL(context, MWU_INFEASIBLE, "column %s must be at least %g and at most %g",
                            lp_model_name(model, model->column_names, j).text, model->lower[j],
                            model->upper[j]);
        }
    }
    double *rooms = mwu_array_create(model->rows, sizeof *rooms);
    int32_t *positions = mwu_array_create(model->rows, sizeof *positions);
    core->demands = mwu_array_create(model->rows, sizeof *core->demands);
    core->model_rows = mwu_array_create(model->rows, sizeof *core->model_rows);
    core->sufficient = mwu_array_create(model->columns, sizeof *core->sufficient);
    core->model_columns = mwu_array_create(model->columns, sizeof *core->model_columns);
    core->bases = mwu_array_create(model->columns, sizeof *core->bases);
    core->spans = mwu_array_create(model->columns, sizeof *core->spans);
    core->costs = mwu_array_create(model->columns, sizeof *core->costs);
    const bool allocated = rooms && positions && core->demands && core->model_rows &&
                           core->sufficient && core->model_columns && core->bases && core->spans &&
                           core->costs;
    const mwu_status status = allocated
                                  ? cover->variant->reduce(context, model, rooms, positions, core)
                                  : MWU_OUT_OF_MEMORY(context);
    free(rooms);
    free(positions);
    return status;
}

static void clear_core(cover_core *core)
{
    free(core->demands);
    free(core->sufficient);
    free(core->model_rows);
    free(core->model_columns);
    free(core->bases);
    free(core->spans);
    free(core->forced);
    free(core->starts);
    free(core->indices);
    free(core->loads);
    free(core->costs);
    *core = (cover_core){0};
}

static cover_instance *allocate(const cover_variant *variant, const mwu_options *options)
{
    cover_instance *cover = calloc(1, sizeof *cover);
    if (cover) {
        cover->variant = variant;
        cover->rounding =
            variant->round ? (cover_effort)mwu_options_integer(options, "rounding") : ROUNDING_NONE;
    }
    return cover;
}

mwu_status cover_open(mwu_context *context, const char *path, const mwu_options *options,
                      const char *graph_problem, const cover_variant *variant, void **instance)
{
    cover_instance *cover = *instance = allocate(variant, options);
    const char *format = mwu_options_text(options, "format");
    const mwu_status status =
        cover ? lp_model_read(context, path, format, graph_problem, &cover->model)
              : MWU_OUT_OF_MEMORY(context);
    return status ? status : cover_orient(context, cover);
}

mwu_status cover_create(mwu_context *context, const void *arrays, const mwu_options *options,
                        const cover_variant *variant, void **instance)
{
    cover_instance *cover = *instance = allocate(variant, options);
    const mwu_status status =
        cover ? lp_model_from_arrays(context, arrays, &cover->model) : MWU_OUT_OF_MEMORY(context);
    return status ? status : cover_orient(context, cover);
}

void cover_close(void *instance)
{
    cover_instance *cover = instance;
    clear_core(&cover->core);
    lp_model_clear(&cover->model);
    free(cover);
}

mwu_status cover_describe(mwu_context *context, void *instance, mwu_problem *problem)
{
    cover_instance *cover = instance;
    const lp_model *model = &cover->model;
    cover_core *core = &cover->core;
    const mwu_status status = build_core(context, cover, core);
    if (status) {
        clear_core(core);
        return status;
    }
    bool slack_mass = true;
    for (int32_t column = 0; column < core->columns; column++) {
        slack_mass = slack_mass && core->sufficient[column];
    }
    long double fixed_cost = 0;
    double negative = fmin(0, model->offset);
    for (int32_t j = 0; j < model->columns; j++) {
        fixed_cost += (long double)model->costs[j] * core->bases[j];
        negative += model->costs[j] < 0 ? model->costs[j] * core->bases[j] : 0;
    }
    problem->goal = MWU_MIN_COST;
    problem->flags = MWU_OPTIONAL_BLOCKS | MWU_THREAD_SAFE | (slack_mass ? MWU_SLACK_MASS : 0);
    problem->resources = core->rows;
    problem->blocks = core->columns;
    problem->limits = core->demands;
    problem->relation = cover_is_packing(cover) ? MWU_AT_MOST : MWU_AT_LEAST;
    problem->scale = model->maximise ? -1 : 1;
    problem->offset = cover_turn_back(cover, (double)(fixed_cost + model->offset));
    /* Only negative constants can bring the optimum near 0 while the core has rows. */
    problem->magnitude = fabs(negative);
    return MWU_OK;
}

void cover_destroy_scratch(void *memory)
{
    cover_scratch *scratch = memory;
    if (scratch) {
        free(scratch->items);
        free(scratch->prices);
        free(scratch->listed);
        free(scratch->row_values[0]);
        free(scratch->row_choices);
        free(scratch);
    }
}

void *cover_create_scratch(const void *instance)
{
    const cover_core *core = &((const cover_instance *)instance)->core;
    cover_scratch *scratch = calloc(1, sizeof *scratch);
    if (!scratch) {
        return NULL;
    }
    scratch->items = mwu_array_create(core->columns, sizeof *scratch->items);
    scratch->prices = mwu_array_create(core->columns, sizeof *scratch->prices);
    scratch->listed = mwu_array_create(core->columns, sizeof *scratch->listed);
    scratch->row_values[0] = mwu_array_create(3 * (int64_t)core->rows, sizeof(double));
    scratch->row_choices = mwu_array_create(core->rows, sizeof *scratch->row_choices);
    if (!scratch->items || !scratch->prices || !scratch->listed || !scratch->row_values[0] ||
        !scratch->row_choices) {
        cover_destroy_scratch(scratch);
        return NULL;
    }
    scratch->row_values[1] = scratch->row_values[0] + core->rows;
    scratch->row_values[2] = scratch->row_values[1] + core->rows;
    return scratch;
}

void cover_lend(const void *instance, mwu_columns *columns)
{
    *columns = ((const cover_instance *)instance)->core.matrix;
}

const void *cover_find_extension(const named_table *own, const char *name)
{
    static const named_table known[] = {
        {MWU_EXT_WIDTH, &cover_width},     {MWU_EXT_AGGREGATE, &cover_aggregate},
        {MWU_EXT_TIGHTEN, &cover_tighten}, {MWU_EXT_SOLUTION, &cover_solution},
        {MWU_EXT_VERIFY, &cover_verify},   {MWU_LP_SOLUTION, &cover_output},
        {MWU_EXT_WEIGHTS, &cover_weights}, {MWU_EXT_TABLES, &cover_tables},
        {MWU_EXT_NAMES, &cover_names},     {0},
    };
    const void *table = look_up_table(own, name);
    return table ? table : look_up_table(known, name);
}
