/* Gives every column finite bounds: the file's, then derived ones, then assumed ones. */
#include "lp.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A derived end is moved out by this share of its terms, which is far above their rounding. */
static const double PADDING = 1e-12;

/* An end that moves by less than this share is not worth another pass. */
static const double WORTHWHILE = 0.05;

/* A pass is linear in the matrix and follows a chain of rows by at least one link. Passes that only
 * narrow ends have the lower cap. */
enum { MOST_PASSES = 1000, NARROWING_PASSES = 20 };

/* The least or the greatest value of a row over the box. */
typedef struct activity {
    long double sum, terms; /* of the finite parts, and of their sizes */
    int32_t infinite;
} activity;

typedef struct derivation {
    const lp_model *model;
    lp_box *box;
    activity *rows[SIDES];
    bool closed, narrowed; /* in this pass: an infinite end, and a finite one */
} derivation;

static double get_sign(int side)
{
    return side == UP ? 1 : -1;
}

/* The side to which a row moves when the column moves to `side`; and so the reverse too. */
static int follow(int side, double entry)
{
    return entry > 0 ? side : UP - side;
}

static void measure_rows(const derivation *work)
{
    const lp_model *model = work->model;
    for (int side = 0; side < SIDES; side++) {
        memset(work->rows[side], 0, (size_t)model->rows * sizeof(activity));
        for (int32_t j = 0; j < model->columns; j++) {
            for (int64_t k = model->starts[j]; k < model->starts[j + 1]; k++) {
                const double entry = lp_get_entry(model, k);
                const double end = work->box->ends[follow(side, entry)][j];
                activity *row = &work->rows[side][model->indices[k]];
                if (isinf(end)) {
                    row->infinite++;
                } else {
                    row->sum += (long double)entry * end;
                    row->terms += fabsl((long double)entry * end);
                }
            }
        }
    }
}

/* How far towards `side` the column of entry k is when its row is at `limit` and the row's other
 * columns pull the other way as hard as they can. Never too little. */
static double find_crossing(const derivation *work, int32_t column, int64_t k, int side,
                            double limit)
{
    const double entry = lp_get_entry(work->model, k);
    const activity *row = &work->rows[UP - follow(side, entry)][work->model->indices[k]];
    const double own = work->box->ends[UP - side][column];
    if (row->infinite > (isinf(own) ? 1 : 0)) {
        return INFINITY;
    }
    const long double others = row->sum - (isinf(own) ? 0 : (long double)entry * own);
    const long double padding = PADDING * (row->terms + fabs(limit)) / fabs(entry);
    return (double)(get_sign(side) * (limit - others) / entry + padding);
}

/* How far towards `side` a column need go. No feasible point goes beyond a row that resists the
 * move. And if the move saves nothing, it is of no use once every row that it helps must hold. */
static double find_extent(const derivation *work, int32_t column, int side)
{
    const lp_model *model = work->model;
    const bool saves = lp_get_sense(model) * get_sign(side) * model->costs[column] < 0;
    double possible = INFINITY;
    double useful = saves ? INFINITY : -INFINITY;
    for (int64_t k = model->starts[column]; k < model->starts[column + 1]; k++) {
        const int ahead = follow(side, lp_get_entry(model, k));
        const double resisting = lp_get_limit(model, model->indices[k], ahead);
        const double helped = lp_get_limit(model, model->indices[k], UP - ahead);
        if (isfinite(resisting)) {
            possible = fmin(possible, find_crossing(work, column, k, side, resisting));
        }
        if (isfinite(helped)) {
            useful = fmax(useful, find_crossing(work, column, k, side, helped));
        }
    }
    return fmin(possible, useful);
}

/* Ends never cross: where the rows allow no value, the solve is left to prove it. */
static void narrow_column(derivation *work, int32_t column)
{
    const double given[SIDES] = {work->model->lower[column], work->model->upper[column]};
    double extents[SIDES];
    for (int side = 0; side < SIDES; side++) {
        extents[side] = isinf(given[side]) ? find_extent(work, column, side) : INFINITY;
    }
    for (int side = 0; side < SIDES; side++) {
        const double sign = get_sign(side);
        const double old = sign * work->box->ends[side][column];
        double extent = fmax(extents[side], sign * work->box->ends[UP - side][column]);
        /* Nothing calls for a move to this side, and the other is open: any end will do. */
        extent = extent == -INFINITY ? 0 : extent;
        if (extent < old) {
            work->closed |= isinf(old) != 0;
            work->narrowed |= old - extent > WORTHWHILE * fabs(old);
            work->box->ends[side][column] = sign * extent;
        }
    }
}

static bool derive(const lp_model *model, lp_box *box)
{
    activity *rows = mwu_array_create(SIDES * (int64_t)model->rows, sizeof *rows);
    if (!rows) {
        return false;
    }
    derivation work = {model, box, {rows, rows + model->rows}, true, false};
    for (int pass = 0;
         pass < MOST_PASSES && (work.closed || (work.narrowed && pass < NARROWING_PASSES));
         pass++) {
        work.closed = work.narrowed = false;
        measure_rows(&work);
        for (int32_t j = 0; j < model->columns; j++) {
            narrow_column(&work, j);
        }
    }
    free(rows);
    return true;
}

static mwu_status check_sides(mwu_context *context, const lp_model *model, const char *kind,
                              char *const *names, int32_t count, const double *lower,
                              const double *upper)
{
    for (int32_t k = 0; k < count; k++) {
        if (lower[k] > upper[k]) {
            return MWU_FAIL(context, MWU_INFEASIBLE,
                            "%s %s must be at least %.15g and at most %.15g", kind,
                            lp_model_name(model, names, k).text, lower[k], upper[k]);
        }
    }
    return MWU_OK;
}

static void assume(const lp_model *model, double bound, lp_box *box)
{
    for (int32_t j = 0; j < model->columns; j++) {
        const double base = lp_get_base(box, j);
        for (int side = 0; side < SIDES; side++) {
            if (isinf(box->ends[side][j])) {
                box->ends[side][j] = base + get_sign(side) * bound;
                box->assumed[j] |= 1 << side;
            }
        }
        box->assumed_count += box->assumed[j] != 0;
        box->derived_count +=
            !box->assumed[j] && (isinf(model->lower[j]) || isinf(model->upper[j]));
    }
}

mwu_status lp_box_build(mwu_context *context, const lp_model *model, double bound, lp_box *box)
{
    mwu_status status = check_sides(context, model, "column", model->column_names, model->columns,
                                    model->lower, model->upper);
    if (status == MWU_OK) {
        status = check_sides(context, model, "row", model->row_names, model->rows, model->row_lower,
                             model->row_upper);
    }
    if (status != MWU_OK) {
        return status;
    }
    box->ends[DOWN] = mwu_array_create(model->columns, sizeof(double));
    box->ends[UP] = mwu_array_create(model->columns, sizeof(double));
    box->assumed = mwu_array_create(model->columns, sizeof *box->assumed);
    if (!box->ends[DOWN] || !box->ends[UP] || !box->assumed) {
        return MWU_OUT_OF_MEMORY(context);
    }
    for (int32_t j = 0; j < model->columns; j++) {
        box->ends[DOWN][j] = model->lower[j];
        box->ends[UP][j] = model->upper[j];
    }
    if (!derive(model, box)) {
        return MWU_OUT_OF_MEMORY(context);
    }
    assume(model, bound, box);
    return MWU_OK;
}

void lp_box_clear(lp_box *box)
{
    free(box->ends[DOWN]);
    free(box->ends[UP]);
    free(box->assumed);
    *box = (lp_box){0};
}

const char *lp_note_box(mwu_context *context, const lp_instance *lp, const lp_box *box)
{
    if (box->assumed_count == 0) {
        return NULL;
    }
    mwu_log(context, MWU_LOG_NOTE,
            "the dual bound, or a proof of infeasibility, rests on the box of bound=%g; "
            "columns that it limits: %d",
            lp->bound, box->assumed_count);
    return lp->assumption;
}
