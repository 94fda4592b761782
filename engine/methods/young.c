/* Young's parallel algorithm for mixed packing and covering (2001), with the direction and the step
 * search of Ju, Yesil, Sun, Chekuri and Solomonik (2023). The solution only grows. A round raises,
 * in proportion to its block's mass, every best atom that adds to the soft maximum of the packing
 * rows at most 1 + epsilon times what it adds to the soft minimum of the covering rows.
 *
 * The rows are the resources, the cost, and the mass of each block. The objective is held to the
 * dual bound: if no atom qualifies, the weights prove a better one. */
#include "methods/builtin.h"
#include "methods/softmax.h"
#include "methods/stepping/stepping.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The adaptive schedule starts here, and halves epsilon each time that every row is covered. */
static const double FIRST_EPSILON = 0.5;

/* The choice of atoms, the curvature on each side and the first potential each lose epsilon. */
static const double LOSSES = 4;

/* Of the first answer, which stays in the solution so that no block is ever empty. */
static const double TRACE = 1e-9;

/* The search doubles or halves the last step at most this often, then bisects a few times. */
enum { MOST_DOUBLINGS = 40, BISECTIONS = 2 };

static const mwu_option OPTIONS[] = {
    {"schedule", MWU_OPTION_CHOICE, "adaptive",
     "theory makes one run of fixed steps, at the published epsilon", "adaptive|theory", 0, 0},
    {"step", MWU_OPTION_CHOICE, "search",
     "the longest step that keeps the invariant, or one that raises a row by epsilon",
     "search|fixed", 0, 0},
    {"step_size", MWU_OPTION_REAL, NULL, "a constant epsilon", NULL, 1e-9, 0.9},
    {0},
};

/* A row's exponent is its side times its level. */
enum { COVERING = -1, UNUSED = 0, PACKING = 1 };

typedef struct young {
    const mwu_form *form;
    bool theory, search, scaling;
    bool stalled; /* no atom qualified in the last round */
    double epsilon;
    double enough; /* Young's N: the level that covers a row */
    double rise;   /* of the fastest row in the last step */
    mwu_mix *sum;
    int64_t cost_row, first_block_row, rows; /* the resources come first */
    int8_t *sides;                           /* [rows] */
    double *levels, *shares, *rates;         /* [rows]; the shares of each side sum to 1 */
    double *units;                           /* [resources + 1]: level per load or cost */
    double *weights;                         /* [resources + 1] */
    int64_t *moving, moving_count;           /* the rows in play that have a rate */
    double least_cover, most_packed;
} young;

static const char *refuse(const mwu_form *form, const mwu_options *options)
{
    (void)options;
    const char *why = stepping_refuse_unless_positive(form);
    if (!why && form->goal == MWU_MIN_COST && form->at_least > 0 &&
        !(form->flags & MWU_OPTIONAL_BLOCKS)) {
        return "with a cost and limits from below, it needs blocks that may be empty";
    }
    return why;
}

static void choose_sides(young *self)
{
    const mwu_form *form = self->form;
    const bool by_cost = form->goal == MWU_MIN_COST;
    const bool for_profit = by_cost && form->at_most > 0 && (form->flags & MWU_OPTIONAL_BLOCKS);
    for (int32_t i = 0; i < form->resources; i++) {
        self->sides[i] = (int8_t)((form->factors[i] > 0) - (form->factors[i] < 0));
    }
    self->sides[self->cost_row] = (int8_t)(!by_cost ? UNUSED : for_profit ? COVERING : PACKING);
    const int side = by_cost && (form->flags & MWU_SLACK_MASS) ? UNUSED
                     : for_profit || form->at_least > 0        ? PACKING
                                                               : COVERING;
    memset(self->sides + self->first_block_row, side, (size_t)form->blocks);
}

/* A fixed step would be held back by the rows that are covered already, so it drops them. */
static bool is_in_play(const young *self, int64_t row)
{
    return self->sides[row] == PACKING ||
           (self->sides[row] == COVERING && (self->search || self->levels[row] < self->enough));
}

static void find_extremes(young *self)
{
    self->least_cover = INFINITY;
    self->most_packed = 0;
    for (int64_t row = 0; row < self->rows; row++) {
        const double level = self->levels[row];
        if (self->sides[row] == PACKING && level > self->most_packed) {
            self->most_packed = level;
        } else if (self->sides[row] == COVERING && level < self->least_cover) {
            self->least_cover = level;
        }
    }
}

/* The gradients of the soft maximum and minimum, and the oracle's weights that follow. */
static void weigh(mwu_run *run, young *self)
{
    double totals[2] = {0, 0};
    for (int64_t row = 0; row < self->rows; row++) {
        const bool packs = self->sides[row] == PACKING;
        const double lag =
            packs ? self->most_packed - self->levels[row] : self->levels[row] - self->least_cover;
        self->shares[row] = is_in_play(self, row) ? softmax_weigh(1, lag) : 0;
        totals[packs] += self->shares[row];
    }
    for (int64_t row = 0; row < self->rows; row++) {
        self->shares[row] /= totals[self->sides[row] == PACKING];
    }
    const double size = stepping_size_objective(run, self->epsilon);
    const double scale = self->form->goal == MWU_MIN_COST ? 1 : size;
    for (int64_t i = 0; i <= self->cost_row; i++) {
        const double factor = i < self->cost_row ? self->form->factors[i] / scale : 1 / size;
        const double allowance = self->sides[i] == COVERING ? 1 + self->epsilon : 1;
        self->units[i] = i < self->cost_row ? fabs(factor) : self->sides[i] * factor;
        self->weights[i] = allowance * self->shares[i] * factor;
    }
}

/* The mass to add to an atom for a step of 1; 0 unless it is nearly the best. */
static double choose_rate(const young *self, const mwu_atom *atom)
{
    const int64_t own = self->first_block_row + atom->block;
    double sums[2] = {0, 0}; /* what it adds to the covering side, and to the packing side */
    double largest = self->sides[own] != UNUSED;
    for (int32_t k = 0; k <= atom->count; k++) {
        const int64_t i = k == atom->count ? self->cost_row : atom->indices ? atom->indices[k] : k;
        const double load = k == atom->count ? atom->cost
                            : atom->loads    ? atom->loads[k]
                                             : atom->load;
        const double level = self->units[i] * load;
        sums[self->sides[i] == PACKING] += self->shares[i] * level;
        largest = level > largest ? level : largest;
    }
    sums[self->sides[own] == PACKING] += self->shares[own];
    const double margin = 1 - sums[1] / ((1 + self->epsilon) * sums[0]);
    if (!(margin > 0)) {
        return 0;
    }
    /* Young starts each variable where all of them together raise no row above 1. */
    const double mass = fmax(self->levels[own], 1 / (largest * self->form->blocks));
    return self->search ? margin * mass : mass;
}

/* Sets the rates, and returns the largest among the rows in play. */
static double aim(young *self, const mwu_reply *reply)
{
    memset(self->rates, 0, (size_t)self->rows * sizeof *self->rates);
    for (int64_t k = 0; k < reply->count; k++) {
        const mwu_atom *atom = &reply->atoms[k];
        const double rate = choose_rate(self, atom);
        if (rate > 0) {
            mwu_atom_add_loads(atom, rate, self->rates);
            self->rates[self->cost_row] += rate * atom->cost;
            self->rates[self->first_block_row + atom->block] = rate;
        }
    }
    double fastest = 0;
    self->moving_count = 0;
    for (int64_t row = 0; row < self->rows; row++) {
        self->rates[row] *= row <= self->cost_row ? self->units[row] : 1;
        if (self->rates[row] > 0 && is_in_play(self, row)) {
            self->moving[self->moving_count++] = row;
            fastest = fmax(fastest, self->rates[row]);
        }
    }
    return fastest;
}

/* Whether the soft maximum rises by at most 1 + epsilon times what the soft minimum does. */
static bool keeps_invariant(const young *self, double length)
{
    double changes[2] = {0, 0};
    for (int64_t k = 0; k < self->moving_count; k++) {
        const int64_t row = self->moving[k];
        const int side = self->sides[row] == PACKING ? PACKING : COVERING;
        changes[side == PACKING] += self->shares[row] * expm1(side * length * self->rates[row]);
    }
    /* A change near -1 has lost its digits, and an overflow makes the comparison false. */
    const double covered = -log1p(fmax(changes[0], TRACE - 1));
    return log1p(changes[1]) <= (1 + self->epsilon) * covered;
}

/* Returns the rise of the fastest row. That of a fixed step is always safe. */
static double search_step(const young *self, double fastest)
{
    double low = self->epsilon;
    double high = INFINITY;
    double trial = fmax(self->rise, 2 * low);
    for (int32_t k = 0; k < MOST_DOUBLINGS && high > 2 * low; k++) {
        const bool holds = keeps_invariant(self, trial / fastest);
        *(holds ? &low : &high) = trial;
        trial = holds ? 2 * trial : trial / 2;
    }
    for (int32_t k = 0; k < BISECTIONS && isfinite(high); k++) {
        trial = (low + high) / 2;
        *(keeps_invariant(self, trial / fastest) ? &low : &high) = trial;
    }
    return low;
}

static mwu_status grow(mwu_run *run, young *self, const mwu_reply *reply)
{
    for (int64_t k = 0; k < reply->count; k++) {
        if (self->sides[self->cost_row] == PACKING && reply->atoms[k].cost < 0) {
            return MWU_FAIL(mwu_run_get_context(run), MWU_UNSUITED,
                            "the method young does not suit this problem: it takes negative costs "
                            "only in a packing. These do: proximal, pst, garg-konemann");
        }
    }
    const double fastest = aim(self, reply);
    self->stalled = fastest == 0;
    if (self->stalled) {
        return MWU_OK;
    }
    self->rise = self->search ? search_step(self, fastest) : self->epsilon;
    const double length = self->rise / fastest;
    for (int64_t row = 0; row < self->rows; row++) {
        self->levels[row] += length * self->rates[row];
    }
    find_extremes(self);
    mwu_status status = MWU_OK;
    for (int64_t k = 0; status == MWU_OK && k < reply->count; k++) {
        const double rate = self->rates[self->first_block_row + reply->atoms[k].block];
        status = mwu_mix_add(self->sum, &reply->atoms[k], length * rate);
    }
    return status;
}

/* Scales the sum to meet the limits on the resources. */
static mwu_status finish(mwu_run *run, void *state)
{
    const young *self = state;
    const double level = self->form->at_most > 0 ? self->most_packed : self->least_cover;
    return level > TRACE ? mwu_run_offer(run, self->sum, 1 / level, NULL) : MWU_OK;
}

static void set_epsilon(young *self, double epsilon)
{
    self->epsilon = epsilon;
    self->enough = 2 * log((double)self->rows) / epsilon;
}

static mwu_status step(mwu_run *run, void *state)
{
    young *self = state;
    const mwu_form *form = self->form;
    const bool due = mwu_run_is_due(run, NAN);
    const bool certify = due || self->stalled || !(form->flags & MWU_RANDOMISED_BOUND);
    const double accuracy = stepping_get_accuracy(fmin(self->epsilon, stepping_get_target(run)));
    const mwu_reply *reply = NULL;
    weigh(run, self);
    const double cost_weight = self->weights[self->cost_row];
    mwu_status status = mwu_run_respond(run, self->weights, cost_weight, 0, form->blocks, accuracy,
                                        certify, &reply);
    status = status == MWU_OK ? grow(run, self, reply) : status;
    if (status == MWU_OK && due && form->has_tighten) {
        status = mwu_run_prove(run, self->weights, cost_weight, accuracy, NULL);
    }
    if (self->theory && self->least_cover >= self->enough) {
        mwu_run_end(run, "the published schedule has ended");
    }
    while (!self->theory && self->least_cover >= self->enough) {
        self->epsilon /= self->scaling ? 2 : 1;
        self->enough *= 2;
    }
    return status == MWU_OK && due ? finish(run, self) : status;
}

static void destroy(void *state)
{
    young *self = state;
    free(self->sides);
    free(self->levels);
    free(self->units);
    free(self->moving);
    free(self);
}

static void schedule(mwu_run *run, young *self, const mwu_options *options)
{
    const double step_size = mwu_options_real(options, "step_size");
    self->theory = stepping_follows_theory(options);
    self->search = mwu_options_integer(options, "step") == 0 &&
                   (!self->theory || mwu_options_given(options, "step"));
    self->scaling = !self->theory && isnan(step_size);
    set_epsilon(self, !isnan(step_size) ? step_size
                      : self->theory    ? stepping_get_target(run) / LOSSES
                                        : FIRST_EPSILON);
    if (self->theory) {
        /* Each step raises a row by epsilon, and none gets beyond (1 + LOSSES epsilon) N. */
        const double each = (1 + LOSSES * self->epsilon) * self->enough / self->epsilon;
        mwu_log(mwu_run_get_context(run), MWU_LOG_INFO,
                "young: at most %.0f rounds that step, with an epsilon of %.6g",
                ceil((double)self->rows * each), self->epsilon);
    }
}

static mwu_status create(mwu_run *run, const mwu_options *options, void **state)
{
    young *self = *state = calloc(1, sizeof *self);
    if (!self) {
        return MWU_OUT_OF_MEMORY(mwu_run_get_context(run));
    }
    self->form = mwu_run_get_form(run);
    self->cost_row = self->form->resources;
    self->first_block_row = self->cost_row + 1;
    self->rows = self->first_block_row + self->form->blocks;
    self->sides = mwu_array_create(self->rows, sizeof *self->sides);
    self->levels = mwu_array_create(self->rows, 3 * sizeof(double));
    self->units = mwu_array_create(self->first_block_row, 2 * sizeof(double));
    self->moving = mwu_array_create(self->rows, sizeof *self->moving);
    if (!self->sides || !self->levels || !self->units || !self->moving) {
        return MWU_OUT_OF_MEMORY(mwu_run_get_context(run));
    }
    self->shares = self->levels + self->rows;
    self->rates = self->shares + self->rows;
    self->weights = self->units + self->first_block_row;
    choose_sides(self);
    schedule(run, self, options);
    const mwu_status status = mwu_mix_create(run, &self->sum);
    return status == MWU_OK ? stepping_open(run, self->sum, TRACE, self->weights, self->rates)
                            : status;
}

const mwu_method_table method_young = {
    .abi_version = MWU_ABI_VERSION,
    .name = "young",
    .summary = "raises every nearly best atom at once, by a searched step; needs no width",
    .options = OPTIONS,
    .refuse = refuse,
    .create = create,
    .step = step,
    .finish = finish,
    .destroy = destroy,
};
