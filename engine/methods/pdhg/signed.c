/* PDHG for columns of any sign whose limits need only be nearly met. A multiplier that must
 * pass through 0 cannot be updated by a factor, so this is the quadratic method of multipliers,
 * linearised: the step of Chambolle and Pock (2011), with the reflection, anchor and restarts of
 * Lu and Yang (2024). The masses and the weights are kept in one vector, in that order. */
#include "methods/builtin.h"
#include "methods/internal.h"
#include "methods/pdhg/restart.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Scaling leaves the matrix a norm of at most 1, and the step must stay below its inverse. */
static const double STEP = 0.99;

/* The primal weight stays within this factor of the first. */
static const double WIDEST_WEIGHT = 1e8;

/* The solve ends when the error has not fallen to this share for PATIENCE rounds, nor in the last
 * four fifths of all rounds. */
static const double PROGRESS = 0.9;

/* A round's offer and bound take about three passes, so it has many more steps than that. */
enum { STEPS_PER_ROUND = 40, EQUILIBRATIONS = 10, PATIENCE = 20000, VECTORS = 5 };

typedef struct saddle {
    const mwu_form *form;
    int64_t length;
    /* Each [length]: the point, its image under one step, and the point of the last restart. */
    double *point, *image, *anchor;
    double *scales, *work;
    epoch since;   /* its error is the residual */
    int64_t steps; /* since the restart */
    stall progress;
} saddle;

static const char *refuse(const mwu_form *form, const mwu_options *options)
{
    (void)options;
    return form->columns && (form->flags & MWU_APPROXIMATE)
               ? NULL
               : "it needs a lent matrix, of a game or a general LP";
}

static void destroy(void *state)
{
    saddle *self = state;
    free(self->point);
    free(self);
}

static inline double get_load(const mwu_columns *columns, int64_t k)
{
    return columns->loads ? columns->loads[k] : 1;
}

/* Divides each of the first `count` scales by a power of its column's or row's largest entry, or of
 * the sum of its entries. */
static void rescale(saddle *self, int64_t count, bool by_sums, double power)
{
    const mwu_columns *columns = self->form->columns;
    const int32_t blocks = self->form->blocks;
    double *sizes = memset(self->work, 0, (size_t)self->length * sizeof(double));
    for (int32_t j = 0; j < blocks; j++) {
        for (int64_t k = columns->starts[j]; k < columns->starts[j + 1]; k++) {
            const int64_t i = (int64_t)blocks + columns->indices[k];
            const double size = fabs(get_load(columns, k)) * self->scales[j] * self->scales[i];
            sizes[j] = by_sums ? sizes[j] + size : fmax(sizes[j], size);
            sizes[i] = by_sums ? sizes[i] + size : fmax(sizes[i], size);
        }
    }
    for (int64_t k = 0; k < count; k++) {
        self->scales[k] /= sizes[k] > 0 ? pow(sizes[k], power) : 1;
    }
}

/* A column's length says how far its mass may go, not how far it will; so that is taken out first.
 * Then come Ruiz's equilibration, and the scaling of Pock and Chambolle. */
static void choose_scales(saddle *self)
{
    const mwu_form *form = self->form;
    for (int64_t k = 0; k < self->length; k++) {
        self->scales[k] = 1;
    }
    rescale(self, form->blocks, false, 1);
    for (int pass = 0; pass <= EQUILIBRATIONS; pass++) {
        rescale(self, self->length, pass == EQUILIBRATIONS, 0.5);
    }
    double costs = 0;
    double limits = 0;
    for (int32_t j = 0; j < form->blocks; j++) {
        costs = self->work[j] > 0 ? hypot(costs, form->columns->costs[j] * self->scales[j]) : costs;
        /* A column that loads nothing may go to its cheaper end at once. */
        self->point[j] = self->work[j] == 0 && form->columns->costs[j] < 0;
    }
    for (int32_t i = 0; i < form->resources; i++) {
        limits = hypot(limits, form->limits[i] * self->scales[(int64_t)form->blocks + i]);
    }
    self->since.primal_weight = self->since.first_weight =
        isnormal(costs / limits) ? costs / limits : 1;
}

static mwu_status create(mwu_run *run, const mwu_options *options, void **state)
{
    (void)options;
    const mwu_form *form = mwu_run_get_form(run);
    const int64_t length = (int64_t)form->blocks + form->resources;
    saddle *self = *state = calloc(1, sizeof *self);
    double *memory = self ? mwu_array_create(VECTORS * length, sizeof *memory) : NULL;
    if (!memory) {
        return MWU_OUT_OF_MEMORY(mwu_run_get_context(run));
    }
    *self = (saddle){.form = form,
                     .length = length,
                     .point = memory,
                     .image = memory + length,
                     .anchor = memory + 2 * length,
                     .scales = memory + 3 * length,
                     .work = memory + 4 * length};
    choose_scales(self);
    memcpy(self->anchor, self->point, (size_t)length * sizeof *memory);
    return MWU_OK;
}

/* The nearest weight that the resource may have. */
static double restrict_weight(const mwu_form *form, int32_t i, double weight)
{
    const bool allowed = form->relations[i] == MWU_EQUAL ||
                         (weight > 0 ? form->factors[i] > 0 : form->factors[i] < 0);
    return allowed ? weight : 0;
}

static inline double weigh_column(const mwu_columns *columns, int32_t j, const double *weights)
{
    double sum = 0;
    for (int64_t k = columns->starts[j]; k < columns->starts[j + 1]; k++) {
        sum += get_load(columns, k) * weights[columns->indices[k]];
    }
    return sum;
}

static void find_image(saddle *self)
{
    const mwu_form *form = self->form;
    const mwu_columns *columns = form->columns;
    const double *weights = self->point + form->blocks;
    double *loads = memset(self->work, 0, (size_t)form->resources * sizeof(double));
    const double rate = STEP / self->since.primal_weight;
    for (int32_t j = 0; j < form->blocks; j++) {
        const double value = columns->costs[j] + weigh_column(columns, j, weights);
        const double mass = self->point[j] - rate * self->scales[j] * self->scales[j] * value;
        self->image[j] = mass > 1 ? 1 : mass > 0 ? mass : 0;
        const double ahead = 2 * self->image[j] - self->point[j];
        for (int64_t k = columns->starts[j]; ahead != 0 && k < columns->starts[j + 1]; k++) {
            loads[columns->indices[k]] += ahead * get_load(columns, k);
        }
    }
    for (int32_t i = 0; i < form->resources; i++) {
        const double scale = self->scales[(int64_t)form->blocks + i];
        const double change =
            STEP * self->since.primal_weight * scale * scale * (loads[i] - form->limits[i]);
        self->image[(int64_t)form->blocks + i] = restrict_weight(form, i, weights[i] + change);
    }
}

/* Leaves image - from in `work`, and gives the squared scaled lengths of its two parts. */
static void measure_move(saddle *self, const double *from, double squares[2])
{
    squares[0] = squares[1] = 0;
    for (int64_t k = 0; k < self->length; k++) {
        self->work[k] = self->image[k] - from[k];
        const double move = self->work[k] / self->scales[k];
        squares[k >= self->form->blocks] += move * move;
    }
}

/* The length of the step, in the norm in which steps never grow. */
static double measure_residual(saddle *self)
{
    const mwu_form *form = self->form;
    double squares[2];
    measure_move(self, self->point, squares);
    double cross = 0;
    for (int32_t j = 0; j < form->blocks; j++) {
        cross += self->work[j] * weigh_column(form->columns, j, self->work + form->blocks);
    }
    return sqrt(fmax(self->since.primal_weight * squares[0] +
                         squares[1] / self->since.primal_weight - 2 * STEP * cross,
                     0));
}

static void advance(saddle *self)
{
    const double pull = 1 / ((double)self->steps++ + 2);
    for (int64_t k = 0; k < self->length; k++) {
        self->point[k] =
            (1 - pull) * (2 * self->image[k] - self->point[k]) + pull * self->anchor[k];
    }
}

/* If no point meets the limits, the weights drift in a direction that proves it. */
static mwu_status restart(mwu_run *run, saddle *self)
{
    const mwu_form *form = self->form;
    double squares[2];
    measure_move(self, self->anchor, squares);
    epoch_reweigh(&self->since, sqrt(squares[1] / squares[0]), WIDEST_WEIGHT);
    memcpy(self->point, self->image, (size_t)self->length * sizeof(double));
    memcpy(self->anchor, self->image, (size_t)self->length * sizeof(double));
    self->steps = 0;
    double *drift = self->work + form->blocks;
    for (int32_t i = 0; i < form->resources; i++) {
        drift[i] = restrict_weight(form, i, drift[i]);
    }
    return mwu_run_prove(run, drift, 0, 0, NULL);
}

static mwu_status step(mwu_run *run, void *state)
{
    saddle *self = state;
    find_image(self);
    if (self->steps == 0) {
        self->since.first_error = self->since.last_error = measure_residual(self);
    }
    for (int k = 1; k < STEPS_PER_ROUND && !mwu_context_stopped(mwu_run_get_context(run)); k++) {
        advance(self);
        find_image(self);
    }
    mwu_status status = mwu_run_prove(run, self->image + self->form->blocks, 1, 0, NULL);
    if (status == MWU_OK) {
        status = mwu_run_offer_masses(run, self->image, NULL);
    }
    const mwu_standing *standing = mwu_run_get_standing(run);
    mwu_run_count(run, 0, STEPS_PER_ROUND);
    if (stall_count(&self->progress, standing->rounds, standing->gap, PROGRESS) >
        PATIENCE + 4 * self->progress.round) {
        mwu_run_end(run, "the error has stopped falling");
    }
    const bool due = epoch_is_over(&self->since, measure_residual(self), (double)self->steps,
                                   STEPS_PER_ROUND * ((double)standing->rounds + 1));
    if (status == MWU_OK && due) {
        return restart(run, self);
    }
    advance(self);
    return status;
}

const mwu_method_table pdhg_signed = {MWU_ABI_VERSION, "pdhg", NULL, NULL,   refuse,
                                      create,          step,   NULL, destroy};
