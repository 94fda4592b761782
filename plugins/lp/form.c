/* The LP in the contract's terms, and its oracle: each column goes to its cheaper end. */
#include "lp.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

/* A limit below this share of its row's terms is taken for rounding noise, which no point could
 * meet in relative terms. */
static const double FINEST_LIMIT = 1e-6;

/* What the bases leave of a limit is 0 if it is within this share of what cancelled. */
static const double CANCELLED = 8 * DBL_EPSILON;

/* Methods square loads and costs. */
static const double LARGEST_TERM = 1e100;

static double get_reach(const lp_box *box, int32_t column)
{
    return fmax(fabs(box->ends[DOWN][column]), fabs(box->ends[UP][column]));
}

void lp_find_reaches(const lp_model *model, const lp_box *box, double *reaches)
{
    for (int32_t j = 0; j < model->columns; j++) {
        for (int64_t k = model->starts[j]; k < model->starts[j + 1]; k++) {
            double *reach = &reaches[model->indices[k]];
            *reach = fmax(*reach, fabs(lp_get_entry(model, k)) * get_reach(box, j));
        }
    }
}

double lp_get_size(double limit, double reach)
{
    const double unit = reach > 0 ? fmin(reach, 1) : 1;
    return fmax(limit == 0 ? unit : fmax(fabs(limit), FINEST_LIMIT * unit), 1 / LARGEST_TERM);
}

static mwu_status check_terms(mwu_context *context, const lp_model *model, const lp_box *box)
{
    for (int32_t j = 0; j < model->columns; j++) {
        double largest = fabs(model->costs[j]);
        for (int64_t k = model->starts[j]; k < model->starts[j + 1]; k++) {
            largest = fmax(largest, fabs(lp_get_entry(model, k)));
        }
        if (largest * get_reach(box, j) > LARGEST_TERM) {
            mwu_context_explain(context,
                                "at its bound, column %s has a term above %g; scale the model",
                                lp_model_name(model, model->column_names, j).text, LARGEST_TERM);
            return lp_model_locate(context, model, model->column_lines, j);
        }
    }
    return MWU_OK;
}

/* What the bases put on a row. */
typedef struct burden {
    long double sum, terms;
} burden;

static void list_resources(const lp_model *model, const burden *burdens, const double *reaches,
                           lp_form *form)
{
    int32_t count = 0;
    for (int32_t i = 0; i < model->rows; i++) {
        const bool equation = model->row_lower[i] == model->row_upper[i];
        for (int side = equation ? UP : DOWN; side < SIDES; side++) {
            const double limit = lp_get_limit(model, i, side);
            const double left = (double)(limit - burdens[i].sum);
            if (isfinite(limit)) {
                form->limits[count] = fabs(left) > CANCELLED * burdens[i].terms ? left : 0;
                form->sizes[count] = lp_get_size(limit, reaches[i]);
                form->relations[count++] = equation     ? MWU_EQUAL
                                           : side == UP ? MWU_AT_MOST
                                                        : MWU_AT_LEAST;
            }
        }
        form->firsts[i + 1] = count;
    }
}

static bool build_resources(const lp_model *model, const lp_box *box, lp_form *form)
{
    const int64_t most = SIDES * (int64_t)model->rows;
    burden *burdens = mwu_array_create(model->rows, sizeof *burdens);
    double *reaches = mwu_array_create(model->rows, sizeof *reaches);
    form->firsts = mwu_array_create((int64_t)model->rows + 1, sizeof *form->firsts);
    form->limits = mwu_array_create(most, sizeof *form->limits);
    form->sizes = mwu_array_create(most, sizeof *form->sizes);
    form->relations = mwu_array_create(most, sizeof *form->relations);
    const bool fits = most <= INT32_MAX && burdens && reaches && form->firsts && form->limits &&
                      form->sizes && form->relations;
    for (int32_t j = 0; fits && j < model->columns; j++) {
        for (int64_t k = model->starts[j]; k < model->starts[j + 1]; k++) {
            const long double term = (long double)lp_get_entry(model, k) * lp_get_base(box, j);
            burdens[model->indices[k]].sum += term;
            burdens[model->indices[k]].terms += fabsl(term);
        }
    }
    if (fits) {
        lp_find_reaches(model, box, reaches);
        list_resources(model, burdens, reaches, form);
    }
    free(burdens);
    free(reaches);
    return fits;
}

static bool list_moves(const lp_model *model, const lp_box *box, lp_form *form)
{
    const int64_t most = SIDES * (int64_t)model->columns;
    form->moves = most <= INT32_MAX ? mwu_array_create(most, sizeof *form->moves) : NULL;
    for (int32_t j = 0; form->moves && j < model->columns; j++) {
        for (int side = 0; side < SIDES; side++) {
            const double step = box->ends[side][j] - lp_get_base(box, j);
            if (step != 0) {
                form->moves[form->blocks++] = (lp_move){j, step};
            }
        }
    }
    return form->moves;
}

/* Counts the entries, and fills them in if they have their memory. */
static int64_t fill_columns(const lp_model *model, lp_form *form)
{
    int64_t count = 0;
    for (int32_t block = 0; block < form->blocks; block++) {
        const lp_move move = form->moves[block];
        for (int64_t k = model->starts[move.column]; k < model->starts[move.column + 1]; k++) {
            const int32_t row = model->indices[k];
            for (int32_t i = form->firsts[row]; i < form->firsts[row + 1]; i++, count++) {
                if (form->loads) {
                    form->indices[count] = i;
                    form->loads[count] = lp_get_entry(model, k) * move.step;
                }
            }
        }
        form->costs[block] = lp_get_sense(model) * model->costs[move.column] * move.step;
        form->starts[block + 1] = count;
    }
    return count;
}

static bool build_columns(const lp_model *model, lp_form *form)
{
    form->starts = mwu_array_create((int64_t)form->blocks + 1, sizeof *form->starts);
    form->costs = mwu_array_create(form->blocks, sizeof *form->costs);
    if (!form->starts || !form->costs) {
        return false;
    }
    const int64_t count = fill_columns(model, form);
    form->indices = mwu_array_create(count, sizeof *form->indices);
    form->loads = form->indices ? mwu_array_create(count, sizeof *form->loads) : NULL;
    fill_columns(model, form);
    return form->loads;
}

mwu_status lp_form_build(mwu_context *context, lp_instance *lp, mwu_problem *problem)
{
    const lp_model *model = &lp->model;
    lp_form *form = &lp->form;
    const mwu_status status = check_terms(context, model, &lp->box);
    if (status != MWU_OK) {
        return status;
    }
    if (!build_resources(model, &lp->box, form) || !list_moves(model, &lp->box, form) ||
        !build_columns(model, form)) {
        return MWU_OUT_OF_MEMORY(context);
    }
    long double offset = model->offset;
    double magnitude = INFINITY;
    for (int32_t j = 0; j < model->columns; j++) {
        offset += (long double)model->costs[j] * lp_get_base(&lp->box, j);
        /* Neither a generous box nor a penalty may loosen the tolerance. */
        const double term = fabs(model->costs[j]) * fmin(get_reach(&lp->box, j), 1);
        magnitude = term > 0 ? fmin(magnitude, term) : magnitude;
    }
    problem->goal = MWU_MIN_COST;
    problem->flags = MWU_OPTIONAL_BLOCKS | MWU_SIGNED_LOADS | MWU_THREAD_SAFE | MWU_APPROXIMATE;
    problem->resources = form->firsts[model->rows];
    problem->blocks = form->blocks;
    problem->limits = form->limits;
    problem->relations = form->relations;
    problem->sizes = form->sizes;
    problem->scale = lp_get_sense(model);
    problem->offset = (double)offset;
    problem->magnitude = isfinite(magnitude) ? magnitude : 1;
    return MWU_OK;
}

void lp_form_clear(lp_form *form)
{
    free(form->firsts);
    free(form->limits);
    free(form->sizes);
    free(form->relations);
    free(form->starts);
    free(form->indices);
    free(form->loads);
    free(form->moves);
    free(form->costs);
    *form = (lp_form){0};
}

mwu_status lp_respond(mwu_context *context, const void *instance, void *scratch,
                      const mwu_query *query, mwu_answer *answer, double *bound)
{
    (void)context;
    (void)scratch;
    const lp_form *form = &((const lp_instance *)instance)->form;
    *bound = 0;
    for (int32_t block = query->first; block < query->last; block++) {
        const int64_t start = form->starts[block];
        const mwu_atom atom = {.block = block,
                               .count = (int32_t)(form->starts[block + 1] - start),
                               .indices = form->indices + start,
                               .loads = form->loads + start,
                               .cost = form->costs[block],
                               .lent = true};
        const double value = mwu_atom_value(&atom, query);
        if (value < 0) {
            *bound += value;
            mwu_answer_emit(answer, &atom);
        }
    }
    return MWU_OK;
}

static void measure_widths(const void *instance, double *widths, double *cost)
{
    const lp_instance *lp = instance;
    const lp_form *form = &lp->form;
    for (int32_t i = 0; i < form->firsts[lp->model.rows]; i++) {
        widths[i] = 0;
    }
    for (int64_t k = 0; k < form->starts[form->blocks]; k++) {
        widths[form->indices[k]] += fabs(form->loads[k]);
    }
    *cost = 0;
    for (int32_t block = 0; block < form->blocks; block++) {
        *cost += fabs(form->costs[block]);
    }
}

const mwu_ext_width lp_width = {.measure = measure_widths};

static void lend(const void *instance, mwu_columns *columns)
{
    const lp_form *form = &((const lp_instance *)instance)->form;
    *columns = (mwu_columns){form->starts, form->indices, form->loads, form->costs};
}

const mwu_ext_columns lp_columns = {.lend = lend};
