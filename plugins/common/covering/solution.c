/* The answer in the file's terms, with both bounds recomputed from the model. */
#include "covering.h"
#include "formats/lp/tables.h"
#include "formats/names.h"

#include <mwu/json.h>

#include <math.h>
#include <stdlib.h>

/* The dual value is summed in this many pieces, whatever the threads, which take a piece each if
 * there are PARALLEL_ENTRIES. */
enum { PIECES = 8, PARALLEL_ENTRIES = 2000000 };

static void destroy(void *memory)
{
    cover_answer *found = memory;
    if (found) {
        free(found->x);
        free(found->y);
        free(found->integer_x);
        free(found);
    }
}

static double sum_costs(const lp_model *model, const double *x)
{
    long double cost = 0;
    for (int32_t j = 0; j < model->columns; j++) {
        if (x[j] != 0) {
            cost += (long double)model->costs[j] * x[j];
        }
    }
    return (double)(cost + model->offset);
}

/* Sets x and returns its cost. */
static double restore_primal(const cover_instance *cover, const double *masses, double *x)
{
    const lp_model *model = &cover->model;
    const cover_core *core = &cover->core;
    for (int32_t j = 0; j < model->columns; j++) {
        x[j] = core->bases[j];
    }
    for (int32_t column = 0; column < core->columns; column++) {
        if (masses[column] > 0) {
            const int32_t j = core->model_columns[column];
            x[j] = fmin(model->upper[j], x[j] + masses[column] * core->spans[column]);
        }
    }
    return sum_costs(model, x);
}

typedef struct terms {
    long double sum, size;
} terms;

static terms sum_reduced_costs(const cover_instance *cover, const double *y, int64_t piece)
{
    const lp_model *model = &cover->model;
    const mwu_columns matrix = cover_model_matrix(model);
    const int32_t last = (int32_t)(model->columns * (piece + 1) / PIECES);
    const bool packing = cover_is_packing(cover);
    terms total = {0, 0};
    for (int32_t j = (int32_t)(model->columns * piece / PIECES); j < last; j++) {
        const double reduced = packing ? cover_least_price(&matrix, j, y) - model->costs[j]
                                       : model->costs[j] - cover_price(&matrix, j, y);
        const double amount = reduced < 0 ? model->upper[j] : model->lower[j];
        if (amount != 0) {
            total.sum += (long double)amount * reduced;
            total.size += fabsl((long double)amount * reduced);
        }
    }
    return total;
}

/* b.y, plus the least of x_j (c_j - price_j) within each column's bounds, rounded down. For a
 * packing it is the greatest, rounded up. */
static double dual_value(const cover_instance *cover, const double *y, int32_t threads)
{
    const lp_model *model = &cover->model;
    terms pieces[PIECES];
#pragma omp parallel for num_threads(threads) if (model->starts[model->columns] >= PARALLEL_ENTRIES)
    for (int32_t piece = 0; piece < PIECES; piece++) {
        pieces[piece] = sum_reduced_costs(cover, y, piece);
    }
    const double *limits = cover_get_limits(cover);
    long double sum = 0;
    for (int32_t i = 0; i < model->rows; i++) {
        sum += y[i] > 0 ? (long double)limits[i] * y[i] : 0;
    }
    long double size = fabsl(sum);
    sum *= cover->variant->side;
    for (int32_t piece = 0; piece < PIECES; piece++) {
        sum += pieces[piece].sum;
        size += pieces[piece].size;
    }
    const long double error =
        DBL_EPSILON + ((long double)model->rows + model->columns + PIECES) * LDBL_EPSILON;
    return (double)(cover->variant->side * (sum - size * error) + model->offset);
}

/* `rooms` is working memory, one number for each row of the model. */
static double restore_dual(const cover_instance *cover, const mwu_certificate *certificate,
                           double *rooms, double *y)
{
    for (int32_t row = 0; row < cover->core.rows; row++) {
        y[cover->core.model_rows[row]] = fabs(certificate->weights[row]);
    }
    cover->variant->complete_prices(cover, rooms, y);
    return dual_value(cover, y, certificate->threads);
}

static mwu_status add_integers(mwu_context *context, const cover_instance *cover, double dual,
                               uint64_t seed, cover_answer *found)
{
    const lp_model *model = &cover->model;
    if (cover->rounding == ROUNDING_NONE || !found->x || !found->y) {
        return MWU_OK;
    }
    const mwu_status status =
        cover->variant->round(context, cover, dual - model->offset, seed, found);
    if (!status && found->integer_x) {
        found->integer_objective = cover_turn_back(cover, sum_costs(model, found->integer_x));
        mwu_report(context, "integer_objective", found->integer_objective);
    }
    return status;
}

static mwu_status build(mwu_context *context, const void *instance,
                        const mwu_certificate *certificate, void **made, double *lower,
                        double *upper)
{
    const cover_instance *cover = instance;
    const lp_model *model = &cover->model;
    cover_answer *found = calloc(1, sizeof *found);
    if (!found) {
        return MWU_OUT_OF_MEMORY(context);
    }
    found->x = certificate->mix ? mwu_array_create(model->columns, sizeof *found->x) : NULL;
    found->y = certificate->weights ? mwu_array_create(model->rows, sizeof *found->y) : NULL;
    double *rooms = mwu_array_create(model->rows, sizeof *rooms);
    if (!rooms || (certificate->mix && !found->x) || (certificate->weights && !found->y)) {
        free(rooms);
        destroy(found);
        return MWU_OUT_OF_MEMORY(context);
    }
    const double side = cover->variant->side;
    const double primal = found->x
                              ? restore_primal(cover, mwu_mix_masses(certificate->mix), found->x)
                              : side * INFINITY;
    const double proved =
        found->y ? restore_dual(cover, certificate, rooms, found->y) : -side * INFINITY;
    const double dual = side * fmin(side * proved, side * primal);
    free(rooms);
    cover_set_interval(cover, primal, dual, lower, upper);
    const mwu_status status = add_integers(context, cover, dual, certificate->seed, found);
    if (status) {
        destroy(found);
        return status;
    }
    *made = found;
    return MWU_OK;
}

static mwu_status write_members(mwu_context *context, const void *instance, const void *made,
                                mwu_json_writer *writer)
{
    (void)context;
    const lp_model *model = &((const cover_instance *)instance)->model;
    const cover_answer *found = made;
    if (found->x) {
        mwu_json_write_reals(writer, "x", found->x, model->columns);
    }
    if (found->y) {
        mwu_json_write_reals(writer, "y", found->y, model->rows);
    }
    if (found->integer_x) {
        mwu_json_write_reals(writer, "integer_x", found->integer_x, model->columns);
        mwu_json_write_real(writer, "integer_objective", found->integer_objective);
    }
    names_write(writer, "column_names", model->column_names, model->columns);
    names_write(writer, "row_names", model->row_names, model->rows);
    return MWU_OK;
}

const mwu_ext_solution cover_solution = {
    .build = build, .destroy = destroy, .write = write_members};

static mwu_status list(mwu_context *context, const void *instance, const void *built,
                       mwu_json_reader *reader, mwu_tables *tables)
{
    const cover_instance *cover = instance;
    const cover_answer found = built ? *(const cover_answer *)built : (cover_answer){0};
    const lp_listed from = {found.x, found.y, found.integer_x, reader, cover_turn_back(cover, 1)};
    return lp_list_tables(context, &cover->model, from, tables);
}

const mwu_ext_tables cover_tables = {list};

static void name_row(const void *instance, int32_t row, char *text, size_t size)
{
    const lp_model *model = &((const cover_instance *)instance)->model;
    snprintf(text, size, "%s", lp_model_name(model, model->row_names, row).text);
}

const mwu_ext_names cover_names = {name_row};
