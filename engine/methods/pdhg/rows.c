/* PDHG for a plugin that lends all its atoms as the rows of a matrix. The mix and the
 * weights then play a matrix game, and each takes a proximal step in a round: the primal-dual
 * method of Chambolle and Pock, with the adaptive step, restarts and primal weight of Applegate and
 * others (2021). Restarting from the average makes the gap fall geometrically.
 *
 * The entry of row i for resource j is factors[j] * load: the mix loses it, the weights gain it. */
#include "methods/builtin.h"
#include "methods/internal.h"
#include "methods/pdhg/restart.h"
#include "methods/pdhg/simplex.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* With k tries, a step stays k^-this below the longest safe one, and grows by k^-that. From the
 * paper. */
static const double CAUTION_EXPONENT = 0.3;
static const double GROWTH_EXPONENT = 0.6;

/* No rate is more than this many times another, and neither step nor primal weight strays further
 * from 1, so that a step keeps some digits of the masses. */
static const double WIDEST_RATIO = 1e6;

static const double PROGRESS = 0.99; /* the gap must fall to this share to count as better */

enum {
    ROUNDING_GAP = 16,      /* in units of the last place: no step can be trusted below it */
    PATIENCE = 20000,       /* rounds without a better bound, beyond those that it took to get it */
    PARALLEL_CELLS = 100000 /* below it, waking threads is a loss */
};

typedef struct duel {
    mwu_run *run;
    const mwu_rows *rows;
    simplex mix, weights;
    mwu_mix *offer;
    double *prices; /* [resources]: a distribution times the factors */
    double step;
    epoch since;            /* its error is the gap */
    double epoch_steps;     /* summed since the last restart */
    double offered, proved; /* what the engine has been shown of each side's `secured` */
    int64_t restart_round;
    stall progress;
    int32_t threads;
} duel;

static const char *refuse(const mwu_form *form, const mwu_options *options)
{
    (void)options;
    return form->rows && form->at_most + form->at_least == form->resources
               ? NULL
               : "it needs a lent matrix of rows";
}

static const double *get_row(const duel *self, int32_t row)
{
    return self->rows->loads + (int64_t)row * self->weights.choices;
}

/* Each thread takes a run of resources, so the sums are the same for any count of threads. */
static void load_resources(const duel *self, simplex_point mix)
{
    const int64_t resources = self->weights.choices;
    double *losses = mix.rival_losses;
    memset(losses, 0, (size_t)resources * sizeof *losses);
#pragma omp parallel for num_threads(self->threads) schedule(static, 1)
    for (int32_t part = 0; part < self->threads; part++) {
        const int64_t first = resources * part / self->threads;
        const int64_t last = resources * (part + 1) / self->threads;
        for (int32_t i = 0; i < self->mix.choices; i++) {
            const double *row = get_row(self, i);
            const double mass = mix.masses[i];
            const int64_t end = mass > 0 ? last : first;
#pragma omp simd
            for (int64_t j = first; j < end; j++) {
                losses[j] += mass * row[j];
            }
        }
    }
    for (int64_t j = 0; j < resources; j++) {
        losses[j] *= -self->run->form->factors[j];
    }
}

static void set_prices(const duel *self, simplex_point weights)
{
    for (int32_t j = 0; j < self->weights.choices; j++) {
        self->prices[j] = weights.masses[j] * self->run->form->factors[j];
    }
}

static void price_rows(const duel *self, simplex_point weights)
{
    const double *prices = self->prices;
    const int32_t half = self->weights.choices / 2;
    const int32_t odd_one = self->weights.choices % 2 ? 2 * half : -1;
    set_prices(self, weights);
#pragma omp parallel for num_threads(self->threads) schedule(static)
    for (int32_t i = 0; i < self->mix.choices; i++) {
        /* Two sums keep the adder busy. */
        const double *row = get_row(self, i);
        double front = 0;
        double back = odd_one < 0 ? 0 : prices[odd_one] * row[odd_one];
#pragma omp simd reduction(+ : front, back)
        for (int32_t j = 0; j < half; j++) {
            front += prices[j] * row[j];
            back += prices[half + j] * row[half + j];
        }
        weights.rival_losses[i] = front + back;
    }
}

/* Makes `best` the side's best single choice, given the most that each can lose. */
static void choose_pure(simplex *side, const double *most_losses)
{
    int32_t best = 0;
    for (int32_t k = 1; k < side->choices; k++) {
        best = most_losses[k] < most_losses[best] ? k : best;
    }
    side->best.masses[best] = 1;
}

/* Finds a saddle point if there is one, and otherwise the scale of the value. */
static void try_pure(duel *self)
{
    const double *factors = self->run->form->factors;
    double *of_rows = self->mix.next.masses;
    double *of_resources = self->weights.next.masses;
    for (int32_t i = 0; i < self->mix.choices; i++) {
        const double *row = get_row(self, i);
        for (int32_t j = 0; j < self->weights.choices; j++) {
            const double entry = factors[j] * row[j];
            of_rows[i] = j == 0 || entry > of_rows[i] ? entry : of_rows[i];
            of_resources[j] = i == 0 || -entry > of_resources[j] ? -entry : of_resources[j];
        }
    }
    choose_pure(&self->mix, of_rows);
    choose_pure(&self->weights, of_resources);
    load_resources(self, self->mix.best);
    price_rows(self, self->weights.best);
    simplex_judge(&self->mix, self->mix.best);
    simplex_judge(&self->weights, self->weights.best);
}

/* Turns the sums in `rates` into their inverses, and starts from equal masses. */
static void start_side(simplex *side)
{
    double largest = 0;
    for (int32_t k = 0; k < side->choices; k++) {
        largest = fmax(largest, side->rates[k]);
    }
    for (int32_t k = 0; k < side->choices; k++) {
        side->rates[k] = 1 / fmax(side->rates[k], fmax(largest / WIDEST_RATIO, sqrt(DBL_MIN)));
        side->now.masses[k] = side->start.masses[k] = 1.0 / side->choices;
    }
}

/* Pock and Chambolle's diagonal rates, under which a step of 1 is safe. Entries count by their
 * distance from the value, as adding a constant leaves the game as it is. */
static void start(duel *self)
{
    const double *factors = self->run->form->factors;
    try_pure(self);
    const double centre = (self->weights.secured - self->mix.secured) / 2;
    for (int32_t i = 0; i < self->mix.choices; i++) {
        const double *row = get_row(self, i);
        for (int32_t j = 0; j < self->weights.choices; j++) {
            const double size = fabs(factors[j] * row[j] - centre);
            self->mix.rates[i] += size;
            self->weights.rates[j] += size;
        }
    }
    start_side(&self->mix);
    start_side(&self->weights);
    const double *given = mwu_run_get_start(self->run);
    for (int32_t j = 0; given && j < self->weights.choices; j++) {
        self->weights.now.masses[j] = self->weights.start.masses[j] = given[j] / factors[j];
    }
    load_resources(self, self->mix.now);
    price_rows(self, self->weights.now);
    self->since.first_error = self->since.last_error =
        -simplex_judge(&self->mix, self->mix.now) -
        simplex_judge(&self->weights, self->weights.now);
}

/* Moves both sides to `next`, and returns the longest step for which that move is safe. */
static double try_step(duel *self)
{
    simplex *mix = &self->mix;
    simplex *weights = &self->weights;
    simplex_descend(mix, weights->now.rival_losses, self->step / self->since.primal_weight);
    load_resources(self, mix->next);
    double *forecast = weights->next.masses;
    for (int32_t j = 0; j < weights->choices; j++) {
        forecast[j] = 2 * mix->next.rival_losses[j] - mix->now.rival_losses[j];
    }
    simplex_descend(weights, forecast, self->step * self->since.primal_weight);
    double interaction = 0;
    for (int32_t j = 0; j < weights->choices; j++) {
        interaction += (weights->next.masses[j] - weights->now.masses[j]) *
                       (mix->next.rival_losses[j] - mix->now.rival_losses[j]);
    }
    const double movement =
        simplex_measure(mix, mix->next, mix->now) * self->since.primal_weight +
        simplex_measure(weights, weights->next, weights->now) / self->since.primal_weight;
    return interaction != 0 ? fmax(1, movement / fabs(2 * interaction)) : INFINITY;
}

static void restart(duel *self, bool from_mean, double gap)
{
    simplex *const sides[] = {&self->mix, &self->weights};
    double moved[2];
    for (int k = 0; k < 2; k++) {
        simplex *side = sides[k];
        simplex_blend(side, side->now, from_mean ? side->mean : side->now, 1);
        moved[k] = sqrt(simplex_measure(side, side->now, side->start));
        simplex_blend(side, side->start, side->now, 1);
    }
    epoch_reweigh(&self->since, moved[1] / moved[0], WIDEST_RATIO);
    self->since.first_error = gap;
    self->epoch_steps = 0;
    self->restart_round = self->run->standing.rounds;
}

/* Takes the step that was tried. */
static void advance(duel *self)
{
    const int64_t round = self->run->standing.rounds;
    simplex *const sides[] = {&self->mix, &self->weights};
    double now_gap = 0;
    double mean_gap = 0;
    price_rows(self, self->weights.next);
    self->epoch_steps += self->step;
    for (int k = 0; k < 2; k++) {
        simplex *side = sides[k];
        simplex_blend(side, side->now, side->next, 1);
        simplex_blend(side, side->mean, side->now, self->step / self->epoch_steps);
        now_gap -= simplex_judge(side, side->now);
        mean_gap -= simplex_judge(side, side->mean);
    }
    const double gap = fmin(now_gap, mean_gap);
    if (epoch_is_over(&self->since, gap, (double)(round - self->restart_round), (double)round)) {
        restart(self, mean_gap < now_gap, gap);
    }
}

static mwu_status offer(duel *self)
{
    mwu_status status = mwu_mix_scale(self->offer, 0, 1, 0);
    self->offered = self->mix.secured;
    for (int32_t i = 0; status == MWU_OK && i < self->mix.choices; i++) {
        if (self->mix.best.masses[i] > 0) {
            const mwu_atom atom = {
                .count = self->weights.choices, .loads = get_row(self, i), .tag = i, .lent = true};
            status = mwu_mix_add(self->offer, &atom, self->mix.best.masses[i]);
        }
    }
    return status == MWU_OK ? mwu_run_offer(self->run, self->offer, 1, NULL) : status;
}

static mwu_status finish(mwu_run *run, void *state)
{
    duel *self = state;
    const mwu_status status = self->mix.secured > self->offered ? offer(self) : MWU_OK;
    if (status != MWU_OK || !(self->weights.secured > self->proved)) {
        return status;
    }
    self->proved = self->weights.secured;
    set_prices(self, self->weights.best);
    return mwu_run_prove(run, self->prices, 0, 0, NULL);
}

static mwu_status step(mwu_run *run, void *state)
{
    duel *self = state;
    const int64_t round = run->standing.rounds;
    if (round == 0) {
        start(self);
    } else {
        const double safe = try_step(self);
        const double tries = (double)round + 1;
        if (self->step <= safe) {
            advance(self);
        }
        const double wanted = fmin((1 - pow(tries, -CAUTION_EXPONENT)) * safe,
                                   (1 + pow(tries, -GROWTH_EXPONENT)) * self->step);
        self->step = fmin(fmax(wanted, 1), WIDEST_RATIO);
    }
    mwu_run_count(run, 0, 1);
    const double dual = self->weights.secured;
    const double primal = -self->mix.secured;
    if (primal - dual <= ROUNDING_GAP * DBL_EPSILON * fabs(primal)) {
        mwu_run_end(run, "double precision cannot narrow the gap further");
    } else if (stall_count(&self->progress, round, primal - dual, PROGRESS) >
               self->progress.round + PATIENCE) {
        mwu_run_end(run, "the gap has stopped narrowing");
    }
    const bool due = mwu_run_is_due(run, NAN) || mwu_run_suffices(run, dual, primal);
    return due ? finish(run, self) : MWU_OK;
}

static void destroy(void *state)
{
    duel *self = state;
    simplex_clear(&self->mix);
    simplex_clear(&self->weights);
    free(self->prices);
    free(self);
}

static mwu_status create(mwu_run *run, const mwu_options *options, void **state)
{
    (void)options;
    const mwu_rows *rows = run->form->rows;
    const int32_t resources = run->form->resources;
    duel *self = *state = malloc(sizeof *self);
    if (!self) {
        return MWU_OUT_OF_MEMORY(run->context);
    }
    const bool large = (int64_t)rows->count * resources >= PARALLEL_CELLS;
    *self = (duel){.run = run,
                   .rows = rows,
                   .prices = mwu_array_create(resources, sizeof(double)),
                   .step = 1,
                   .since = {.primal_weight = 1, .first_weight = 1},
                   .offered = -INFINITY,
                   .proved = -INFINITY,
                   .threads = large ? run->standing.threads : 1};
    if (!self->prices || !simplex_init(&self->mix, rows->count, resources) ||
        !simplex_init(&self->weights, resources, rows->count)) {
        return MWU_OUT_OF_MEMORY(run->context);
    }
    return mwu_mix_create(run, &self->offer);
}

const mwu_method_table pdhg_rows = {MWU_ABI_VERSION, "pdhg", NULL,   NULL,   refuse,
                                    create,          step,   finish, destroy};
