/* The rounds of the column variant: how long they are, with what step parameters, and when to
 * certify. */
#include "methods/multipliers/columns.h"
#include "methods/builtin.h"
#include "methods/internal.h"

#include <stdlib.h>

/* The values below were chosen on set systems and on random LPs with wide-ranging data. */

/* Per unit of relative violation. It then follows the balance of the two errors. */
#define FIRST_ETA 1.5
#define LEAST_ETA 1e-3
#define GREATEST_ETA 1e6
/* Eta stays while BALANCE * row error is within this factor of the column error. */
#define BALANCE 1.5
#define BALANCE_BAND 2.0
/* Over-relaxed sweeps need two to a move of the centres: with one they diverge. */
#define RELAXATION 1.4
#define FIRST_SWEEPS 2
/* After this many rounds without a new least error, the sweeps get plainer and more. */
#define PATIENCE 8
#define MOST_SWEEPS 16
/* The floor, as a share of the mean weight times the error. It causes about as much of the gap. */
#define FLOOR_SHARE 0.2
#define LEAST_FLOOR 1e-250
/* Rounds grow, as longer averages cancel slower oscillations, but not while the working set misses
 * more than MISSED_SHARE times the error. */
#define FIRST_MOVES 4
#define MOST_MOVES 4096
#define ROUND_GROWTH 1.25
#define MISSED_SHARE 3
/* Warm weights need the masses to catch up: a soft eta holds them still, the first round is as long
 * as a later one, and the floor is sized for this error, not for that of the empty masses. */
#define WARM_ETA 0.5
#define WARM_MOVES 16
#define WARM_ERROR 0.02
/* Certifying costs about ten passes over the matrix. It is done when the gap is expected within
 * HOPE * eps, and after the work of CERTIFY_PASSES, or of FEWER_PASSES if the error has fallen by
 * ERROR_FALL. */
#define HOPE 1.15
#define ERROR_FALL 8
#define CERTIFY_PASSES 100
#define FEWER_PASSES 30
/* An error this small is rounding, which no further round will remove. */
#define ROUNDING_ERROR 1e-14
/* At the plainest step parameters, a solve has stalled if this many rounds narrow neither the gap
 * nor the error to STALL_SHARE of what it was. */
#define STALL_ROUNDS 200
#define STALL_SHARE 0.99

typedef struct columns {
    columns_point point;
    columns_set set;
    step_parameters parameters;
    mwu_random random;
    bool warm;
    double moves;        /* of the centres in a round; 0 before the first */
    double error;        /* the point's estimated gap */
    double least_error;  /* since the step parameters last changed */
    int32_t idle_rounds; /* since then */

    /* When the point was last certified. */
    double certified_error, gap_per_error;
    double work_since; /* in entries visited */

    stall progress, gap_progress;
    int64_t plain_rounds; /* at the plainest step parameters */
} columns;

static const char *refuse(const mwu_form *form, const mwu_options *options)
{
    (void)options;
    bool suits = form->columns && !(form->flags & (MWU_SIGNED_LOADS | MWU_APPROXIMATE)) &&
                 form->equal == 0 && (form->at_least == 0 || form->at_most == 0);
    bool binds = false;
    for (int32_t i = 0; suits && i < form->resources; i++) {
        suits = form->factors[i] <= 0 || form->limits[i] > 0; /* no weight keeps a load at 0 */
        binds = binds || form->limits[i] > 0;
    }
    return suits && binds ? NULL : "it needs a covering or packing LP";
}

/* Pricing every column is the work of one response. */
static void count_work(mwu_run *run, columns_point *point)
{
    mwu_run_count(run, (double)point->pricings, (double)point->sweeps);
    point->pricings = point->sweeps = 0;
}

/* The point's weights as the oracle takes them, in memory that is free between rounds. */
static const double *sign_weights(const columns *self)
{
    const columns_point *point = &self->point;
    double *weights = self->set.exponents;
    for (int32_t i = 0; i < point->form->resources; i++) {
        weights[i] = -point->side * point->weights[i];
    }
    return weights;
}

/* The warm start is taken if it proves more than the cold one, and as its proof left it: a plugin
 * that tightens has then fitted its scale to the data. */
static mwu_status warm_up(mwu_run *run, columns *self)
{
    columns_point *point = &self->point;
    mwu_status status = mwu_run_prove(run, sign_weights(self), 1, run->eps, NULL);
    status = status == MWU_OK ? mwu_run_prove_start(run, &self->warm) : status;
    if (self->warm) {
        for (int32_t i = 0; i < point->form->resources; i++) {
            point->weights[i] = point->scales[i] > 0 ? fabs(run->weights[i]) : 0;
        }
        columns_price(point);
        count_work(run, point);
        self->error = fmin(columns_estimate_gap(point), WARM_ERROR);
        self->parameters.eta = WARM_ETA;
    }
    return status;
}

static mwu_status create(mwu_run *run, const mwu_options *options, void **state)
{
    (void)options;
    const mwu_form *form = mwu_run_get_form(run);
    columns *self = *state = calloc(1, sizeof *self);
    if (!self || !columns_point_init(&self->point, form, mwu_run_get_standing(run)->threads) ||
        !columns_set_init(&self->set, form)) {
        return MWU_OUT_OF_MEMORY(mwu_run_get_context(run));
    }
    count_work(run, &self->point);
    self->random.state = mwu_run_draw_seed(run);
    self->parameters =
        (step_parameters){.eta = FIRST_ETA, .relaxation = RELAXATION, .sweeps = FIRST_SWEEPS};
    self->error = columns_estimate_gap(&self->point);
    self->least_error = INFINITY;
    self->certified_error = INFINITY;
    self->gap_per_error = 1;
    self->work_since = 1; /* so that a solve that ends at once still certifies */
    return mwu_run_get_start(run) ? warm_up(run, self) : MWU_OK;
}

static mwu_status certify(mwu_run *run, columns *self)
{
    const columns_point *point = &self->point;
    const double *weights = sign_weights(self);
    const mwu_status status = primal_offer_and_prove(run, point->masses, weights, point->parts > 1);
    self->certified_error = self->error;
    self->gap_per_error = mwu_run_get_standing(run)->gap / self->error;
    self->work_since = 0;
    return status;
}

static double measure_matrix(const mwu_form *form)
{
    const int64_t *starts = form->columns->starts;
    return (double)(starts[form->blocks] - starts[0]) + form->blocks + form->resources;
}

/* Moves the point to the average of the second half of a round's moves. */
static mwu_status run_round(mwu_context *context, columns *self)
{
    columns_point *point = &self->point;
    step_parameters *parameters = &self->parameters;
    columns_set *set = &self->set;
    parameters->multiplier_floor =
        fmax(LEAST_FLOOR, FLOOR_SHARE * self->error * point->mean_weight);
    columns_choose(set, point, parameters->multiplier_floor, self->moves == 0);
    if (!columns_pack(set, point, parameters, &self->random)) {
        return MWU_OUT_OF_MEMORY(context);
    }
    self->moves = fmax(self->moves, self->warm ? WARM_MOVES : FIRST_MOVES);
    const int64_t moves = (int64_t)self->moves;
    int64_t averaged = 0;
    bool stopped = false;
    for (int64_t move = 0; move < moves && !stopped; move++) {
        columns_sweep(set, point, parameters, &self->random);
        point->sweeps += parameters->sweeps;
        stopped = mwu_context_stopped(context);
        const bool counts = stopped || move >= moves / 2;
        columns_recentre(set, parameters, counts);
        averaged += counts;
    }
    columns_unpack(set, point, averaged);
    columns_price(point);
    self->error = columns_estimate_gap(point);
    self->work_since += (double)moves * parameters->sweeps * (double)(set->entries + set->columns) +
                        measure_matrix(point->form);
    return MWU_OK;
}

/* A greater eta trades row error for column error. */
static double balance_eta(const columns_point *point, double eta)
{
    const double ratio = BALANCE * point->row_error / point->column_error;
    if (ratio > BALANCE_BAND) {
        eta *= fmin(2, sqrt(ratio / BALANCE_BAND));
    } else if (ratio < 1 / BALANCE_BAND) {
        eta *= fmax(0.5, sqrt(ratio * BALANCE_BAND));
    }
    /* An overload has no bound. A round removes only the part of it that an exponent can hold. */
    for (int32_t i = 0; point->side < 0 && i < point->form->resources; i++) {
        if (eta * point->violations[i] > COLUMNS_LARGEST_EXPONENT) {
            eta = COLUMNS_LARGEST_EXPONENT / point->violations[i];
        }
    }
    return fmin(GREATEST_ETA, fmax(LEAST_ETA, eta));
}

static void adapt(columns *self, double missed)
{
    step_parameters *parameters = &self->parameters;
    self->idle_rounds = self->error < self->least_error ? 0 : self->idle_rounds + 1;
    self->least_error = fmin(self->least_error, self->error);
    if (self->idle_rounds >= PATIENCE) {
        /* Towards the plain method of multipliers, which converges. */
        parameters->relaxation = (1 + parameters->relaxation) / 2;
        parameters->sweeps += parameters->sweeps < MOST_SWEEPS;
        self->least_error = INFINITY;
    }
    if (missed < MISSED_SHARE * self->error) {
        self->moves = fmin(MOST_MOVES, self->moves * ROUND_GROWTH);
    }
    parameters->eta = balance_eta(&self->point, parameters->eta);
}

static bool has_stalled(columns *self, double gap)
{
    const int64_t round = self->plain_rounds += self->parameters.sweeps == MOST_SWEEPS;
    const int64_t gap_lull = stall_count(&self->gap_progress, round, gap, STALL_SHARE);
    const int64_t lull = stall_count(&self->progress, round, self->error, STALL_SHARE);
    return gap_lull >= STALL_ROUNDS && lull >= STALL_ROUNDS;
}

static mwu_status step(mwu_run *run, void *state)
{
    columns *self = state;
    const mwu_standing *standing = mwu_run_get_standing(run);
    if (standing->rounds == 0 && self->error <= standing->eps) {
        return certify(run, self);
    }
    const mwu_status status = run_round(mwu_run_get_context(run), self);
    if (status != MWU_OK) {
        return status;
    }
    count_work(run, &self->point);
    const double missed = columns_measure_missed(&self->set, &self->point);
    adapt(self, missed);
    if (self->error + missed < ROUNDING_ERROR && self->parameters.sweeps == MOST_SWEEPS) {
        mwu_run_end(run, "double precision cannot narrow the gap further");
    } else if (has_stalled(self, standing->gap)) {
        mwu_run_end(run, "the gap has stopped narrowing");
    }
    const double passes =
        self->error * ERROR_FALL < self->certified_error ? FEWER_PASSES : CERTIFY_PASSES;
    const bool due = self->error * self->gap_per_error < HOPE * standing->eps ||
                     self->work_since > passes * measure_matrix(self->point.form);
    return due ? certify(run, self) : MWU_OK;
}

static mwu_status finish(mwu_run *run, void *state)
{
    columns *self = state;
    return self->work_since > 0 ? certify(run, self) : MWU_OK;
}

static void destroy(void *state)
{
    columns *self = state;
    columns_point_clear(&self->point);
    columns_set_clear(&self->set);
    free(self);
}

const mwu_method_table multipliers_columns = {
    MWU_ABI_VERSION, "multipliers", NULL, NULL, refuse, create, step, finish, destroy};
