/* The point and the multipliers, in the file's own terms. */
#include "formats/lp/tables.h"
#include "formats/names.h"
#include "lp.h"

#include <mwu/json.h>
#include <mwu/lp.h>

#include <math.h>
#include <stdlib.h>

/* A column this near to an assumed end, as a share of the way there, is held back by it. */
static const double TOUCHING = 0.01;

typedef struct solution {
    const lp_instance *lp;
    double *x, *y; /* NULL if the solve found none */
} solution;

static void destroy(void *memory)
{
    solution *found = memory;
    free(found->x);
    free(found->y);
    free(found);
}

static void warn_if_touching(mwu_context *context, const lp_instance *lp, const double *x)
{
    for (int32_t j = 0; j < lp->model.columns; j++) {
        for (int side = 0; side < SIDES; side++) {
            if ((lp->box.assumed[j] & (1 << side)) &&
                fabs(x[j] - lp->box.ends[side][j]) <= TOUCHING * lp->bound) {
                mwu_log(context, MWU_LOG_WARNING,
                        "column %s is at %g, the edge of the assumed box: the LP may be unbounded, "
                        "or need more than bound=%g",
                        lp_model_name(&lp->model, lp->model.column_names, j).text, x[j], lp->bound);
                return;
            }
        }
    }
}

static mwu_status build_point(mwu_context *context, const mwu_mix *mix, solution *found)
{
    const lp_instance *lp = found->lp;
    found->x = mwu_array_create(lp->model.columns, sizeof *found->x);
    if (!found->x) {
        return MWU_OUT_OF_MEMORY(context);
    }
    const double *masses = mwu_mix_masses(mix);
    for (int32_t block = 0; block < lp->form.blocks; block++) {
        found->x[lp->form.moves[block].column] += masses[block] * lp->form.moves[block].step;
    }
    for (int32_t j = 0; j < lp->model.columns; j++) {
        const double value = lp_get_base(&lp->box, j) + found->x[j];
        found->x[j] = fmin(fmax(value, lp->box.ends[DOWN][j]), lp->box.ends[UP][j]);
    }
    if (lp->bound_given) {
        warn_if_touching(context, lp, found->x);
    }
    return MWU_OK;
}

static mwu_status build(mwu_context *context, const void *instance,
                        const mwu_certificate *certificate, void **built, double *lower,
                        double *upper)
{
    const lp_instance *lp = instance;
    const lp_model *model = &lp->model;
    solution *found = *built = calloc(1, sizeof *found);
    if (!found) {
        return MWU_OUT_OF_MEMORY(context);
    }
    found->lp = lp;
    if (certificate->weights) {
        found->y = mwu_array_create(model->rows, sizeof *found->y);
        if (!found->y) {
            return MWU_OUT_OF_MEMORY(context);
        }
        for (int32_t row = 0; row < model->rows; row++) {
            for (int32_t i = lp->form.firsts[row]; i < lp->form.firsts[row + 1]; i++) {
                found->y[row] -= lp_get_sense(model) * certificate->weights[i];
            }
        }
        *(model->maximise ? upper : lower) = lp_prove(model, &lp->box, found->y);
    }
    return certificate->mix ? build_point(context, certificate->mix, found) : MWU_OK;
}

static mwu_status write_solution(mwu_context *context, const void *instance, const void *built,
                                 mwu_json_writer *writer)
{
    (void)context;
    const lp_model *model = &((const lp_instance *)instance)->model;
    const solution *found = built;
    if (found->x) {
        mwu_json_write_reals(writer, "x", found->x, model->columns);
        names_write(writer, "column_names", model->column_names, model->columns);
    }
    if (found->y) {
        mwu_json_write_reals(writer, "y", found->y, model->rows);
        names_write(writer, "row_names", model->row_names, model->rows);
    }
    return MWU_OK;
}

const mwu_ext_solution lp_solution = {.build = build, .destroy = destroy, .write = write_solution};

static mwu_status lend_arrays(mwu_context *context, const void *instance, void *built, void *arrays)
{
    (void)context;
    const lp_model *model = &((const lp_instance *)instance)->model;
    const solution *found = built;
    *(mwu_lp_solution *)arrays = (mwu_lp_solution){
        .rows = model->rows, .columns = model->columns, .x = found->x, .y = found->y};
    return MWU_OK;
}

const mwu_ext_output lp_output = {.lend = lend_arrays};

static mwu_status list(mwu_context *context, const void *instance, const void *built,
                       mwu_json_reader *reader, mwu_tables *tables)
{
    const solution found = built ? *(const solution *)built : (solution){0};
    const lp_listed from = {found.x, found.y, NULL, reader, 1};
    return lp_list_tables(context, &((const lp_instance *)instance)->model, from, tables);
}

const mwu_ext_tables lp_tables = {list};
