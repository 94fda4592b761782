/* Rounds x down, buys back the columns that the weights find worth it, and drops what is spare. */
#include "round.h"

#include <stdlib.h>

/* A row short by this share is met: well within what a solution file may have. */
#define SHORTFALL 1e-10
/* Of a row's load, this share may be the rounding of its sum, so it is not given away. */
#define LOAD_ERROR 1e-14
/* Columns go by their fractions, sorted into this many classes. */
enum { CLASSES = 64 };
/* In each pass a column is taken if the weight that it newly covers is this share of its cost. */
static const double WORTH[] = {0.7, 0.4, 0};

typedef struct rounding {
    const lp_model *model;
    mwu_columns matrix;
    const double *x, *y;
    double *amounts;
    double *needs; /* [rows]: above 0 while the row is short */
    int32_t short_rows;
    int32_t *waiting, *taken; /* [columns]: may be rounded up; are above their lower bounds */
    int32_t waiting_count, taken_count;
} rounding;

static double get_demand(const rounding *work, int32_t row)
{
    return work->model->row_lower[row] * (1 - SHORTFALL);
}

static void raise_column(rounding *work, int32_t column, double amount)
{
    if (work->amounts[column] == ceil(work->model->lower[column])) {
        work->taken[work->taken_count++] = column;
    }
    work->amounts[column] += amount;
    int32_t met = 0;
    for (int64_t k = work->matrix.starts[column]; k < work->matrix.starts[column + 1]; k++) {
        double *need = &work->needs[work->matrix.indices[k]];
        const double left = *need - amount * cover_load(&work->matrix, k);
        met += (*need > 0) & (left <= 0);
        *need = left;
    }
    work->short_rows -= met;
}

static void measure_needs(rounding *work)
{
    for (int32_t i = 0; i < work->model->rows; i++) {
        work->needs[i] = get_demand(work, i);
    }
    for (int32_t j = 0; j < work->model->columns; j++) {
        if (work->amounts[j] > 0) {
            cover_add_column(&work->matrix, j, -work->amounts[j], work->needs);
        }
    }
    work->short_rows = 0;
    for (int32_t i = 0; i < work->model->rows; i++) {
        work->short_rows += work->needs[i] > 0;
    }
}

/* From 0 for the greatest fractions; -1 if the column cannot be rounded up. */
static int32_t classify(const rounding *work, int32_t column)
{
    const double fraction = work->x[column] - work->amounts[column];
    const bool open = fraction > 0 && work->amounts[column] + 1 <= work->model->upper[column];
    return open ? (int32_t)((1 - fraction) * (CLASSES - 1)) : -1;
}

/* Returns a column with no whole number between its bounds, or -1. */
static int32_t round_down(rounding *work)
{
    const lp_model *model = work->model;
    int32_t places[CLASSES + 1] = {0};
    for (int32_t j = 0; j < model->columns; j++) {
        if (work->x[j] > 0) {
            const double least = model->lower[j] > 0 ? ceil(model->lower[j]) : 0;
            if (least > model->upper[j]) {
                return j;
            }
            work->amounts[j] = work->x[j] > least ? floor(work->x[j]) : least;
            work->taken[work->taken_count] = j;
            work->taken_count += work->amounts[j] > least;
            places[classify(work, j) + 1]++;
        }
    }
    places[0] = 0;
    for (int32_t rank = 0; rank < CLASSES; rank++) {
        places[rank + 1] += places[rank];
    }
    work->waiting_count = places[CLASSES];
    for (int32_t j = 0; j < model->columns; j++) {
        const int32_t rank = work->x[j] > 0 ? classify(work, j) : -1;
        if (rank >= 0) {
            work->waiting[places[rank]++] = j;
        }
    }
    return -1;
}

/* One pass over the waiting columns. Those that help no short row leave the list. */
static void round_up(rounding *work, double worth)
{
    const mwu_columns *matrix = &work->matrix;
    int32_t kept = 0;
    for (int32_t n = 0; n < work->waiting_count && work->short_rows > 0; n++) {
        const int32_t j = cover_get_listed(matrix, work->waiting, n, work->waiting_count);
        double gain = 0;
        int32_t helped = 0;
        for (int64_t k = matrix->starts[j]; k < matrix->starts[j + 1]; k++) {
            const double need = work->needs[matrix->indices[k]];
            const double load = cover_load(matrix, k);
            const int32_t helps = need > 0;
            helped += helps;
            gain += helps * work->y[matrix->indices[k]] * (need < load ? need : load);
        }
        if (helped > 0 && gain >= worth * matrix->costs[j]) {
            raise_column(work, j, 1);
        } else if (helped > 0) {
            work->waiting[kept++] = j;
        }
    }
    work->waiting_count = kept;
}

/* Where fractional upper bounds kept columns from being rounded up, any column will do. */
static void fill(rounding *work)
{
    const mwu_columns *matrix = &work->matrix;
    for (int32_t j = 0; j < work->model->columns && work->short_rows > 0; j++) {
        double amount = 0;
        for (int64_t k = matrix->starts[j]; k < matrix->starts[j + 1]; k++) {
            amount = fmax(amount, ceil(work->needs[matrix->indices[k]] / cover_load(matrix, k)));
        }
        amount = fmin(amount, floor(work->model->upper[j]) - work->amounts[j]);
        if (amount > 0 && isfinite(amount)) {
            raise_column(work, j, amount);
        }
    }
}

/* Lowers the columns as far as their rows allow, the last taken first. */
static void prune(rounding *work)
{
    const mwu_columns *matrix = &work->matrix;
    for (int32_t i = 0; i < work->model->rows; i++) {
        work->needs[i] *= 1 - LOAD_ERROR;
    }
    for (int32_t n = work->taken_count - 1; n >= 0; n--) {
        const int32_t j = work->taken[n];
        double amount = work->amounts[j] - ceil(work->model->lower[j]);
        for (int64_t k = matrix->starts[j]; amount >= 1 && k < matrix->starts[j + 1]; k++) {
            const double spare = -work->needs[matrix->indices[k]];
            const double allowed = matrix->loads ? spare / matrix->loads[k] : spare;
            amount = allowed < amount ? allowed : amount;
        }
        if (amount >= 1) {
            work->amounts[j] -= floor(amount);
            cover_add_column(matrix, j, floor(amount), work->needs);
        }
    }
}

/* Whether the amounts are a cover. If not, a note says why. */
static bool construct(mwu_context *context, rounding *work)
{
    const lp_model *model = work->model;
    const int32_t column = round_down(work);
    if (column >= 0) {
        mwu_log(context, MWU_LOG_NOTE,
                "there is no integer cover: column %s has no whole number within its bounds",
                lp_model_name(model, model->column_names, column).text);
        return false;
    }
    measure_needs(work);
    for (size_t pass = 0; pass < sizeof WORTH / sizeof *WORTH; pass++) {
        round_up(work, WORTH[pass]);
    }
    fill(work);
    if (work->short_rows == 0) {
        prune(work);
        if (model->values) { /* only sums of ones are exact */
            measure_needs(work);
        }
    }
    for (int32_t i = 0; work->short_rows > 0 && i < model->rows; i++) {
        if (work->needs[i] > 0) {
            mwu_log(context, MWU_LOG_NOTE,
                    "no integer cover was found: whole numbers within the bounds left row %s short",
                    lp_model_name(model, model->row_names, i).text);
            break;
        }
    }
    return work->short_rows == 0;
}

mwu_status cover_round(mwu_context *context, const cover_instance *instance, double bound,
                       uint64_t seed, cover_answer *answer)
{
    const lp_model *model = &instance->model;
    const round_task task = {model, answer->x, answer->y,
                             bound, seed,      instance->rounding == ROUNDING_THOROUGH};
    rounding work = {.model = model, .matrix = cover_model_matrix(model), .x = task.x, .y = task.y};
    work.amounts = mwu_array_create(model->columns, sizeof *work.amounts);
    work.needs = mwu_array_create(model->rows, sizeof *work.needs);
    work.waiting = mwu_array_create(model->columns, sizeof *work.waiting);
    work.taken = mwu_array_create(model->columns, sizeof *work.taken);
    mwu_status status = work.amounts && work.needs && work.waiting && work.taken
                            ? MWU_OK
                            : MWU_OUT_OF_MEMORY(context);
    if (!status && construct(context, &work)) {
        status = cover_search(context, &task, work.amounts);
        answer->integer_x = work.amounts;
        work.amounts = NULL;
    }
    free(work.amounts);
    free(work.needs);
    free(work.waiting);
    free(work.taken);
    return status;
}
