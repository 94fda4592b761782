/* Plotkin, Shmoys and Tardos (1995): keep a point x, weigh each row by exp(alpha * level), and move
 * to (1 - sigma) x + sigma * the oracle's answer. A row's level is its load over its limit, negated
 * for a limit from below, so packing and covering both lower the highest level, lambda.
 *
 * A cost is one more row, with a budget for its limit. The paper bisects on the budget; here it is
 * the dual bound, which the same weights keep raising. The published schedule instead has the
 * oracle answer within the weighted limits, so that no answer costs more than the optimum. */
#include "methods/builtin.h"
#include "methods/softmax.h"
#include "methods/stepping/stepping.h"

#include <math.h>
#include <stdlib.h>

/* A point that meets both relaxed optimality conditions is within 1 + 6 epsilon of the best. */
static const double RELAXATION = 6;

/* Beyond this, alpha times a level's rounding error is no longer small. */
static const double SHARPEST = 1e12;

static const mwu_option OPTIONS[] = {
    {"schedule", MWU_OPTION_CHOICE, "adaptive",
     "theory takes the published alpha, a fixed step and all blocks", "adaptive|theory", 0, 0},
    {"step", MWU_OPTION_CHOICE, "search", "a line search, or the step that the width allows",
     "search|fixed", 0, 0},
    {"step_size", MWU_OPTION_REAL, NULL, "a constant sigma, in place of either", NULL, 1e-12, 1},
    {"width", MWU_OPTION_REAL, NULL, "the largest load over limit, for a fixed step", NULL, 1e-300,
     1e300},
    {"blocks", MWU_OPTION_CHOICE, "random", "move one block at a time, in this order, or all",
     "cyclic|random|all", 0, 0},
    {0},
};

typedef struct pst {
    const mwu_form *form;
    bool theory, search, budgeted;
    double step_size; /* NaN unless given */
    double width;     /* rho; NaN to measure each direction's */
    double (*fix_step)(const struct pst *self);
    mwu_mix *point;
    int32_t rows; /* the resources and the cost */
    /* [rows]. A level is factor * (load - origin), and a row with a factor of 0 is ignored. */
    double *loads, *factors, *origins, *weights;
    direction change;
    block_order route;
    double alpha, epsilon;
    double lambda, first_lambda; /* now, and when alpha was set */
    double mean, descent;        /* the weighted level, and how far the answer's is below it */
} pst;

static const char *refuse(const mwu_form *form, const mwu_options *options)
{
    if (form->equal > 0) {
        return "it takes no equations";
    }
    if (!stepping_follows_theory(options)) {
        return NULL;
    }
    if (!form->has_width && !mwu_options_given(options, "width")) {
        return "its published schedule needs the option width, as the plugin declares none";
    }
    return stepping_refuse_unless_positive(form)
               ? "its published schedule needs pure packing or pure covering"
               : NULL;
}

static double get_level(const pst *self, int32_t i)
{
    return self->factors[i] * (self->loads[i] - self->origins[i]);
}

/* Relative to the highest row's when the round began, so that none overflows. */
static double get_share(const pst *self, int32_t i)
{
    return self->factors[i] != 0 ? softmax_weigh(self->alpha, self->lambda - get_level(self, i))
                                 : 0;
}

static void find_lambda(pst *self)
{
    self->lambda = -INFINITY;
    for (int32_t i = 0; i < self->rows; i++) {
        self->lambda =
            self->factors[i] != 0 ? fmax(self->lambda, get_level(self, i)) : self->lambda;
    }
}

/* Sets the weights and the mean, and returns the sum of the shares. */
static double weigh(pst *self)
{
    double total = 0;
    double sum = 0;
    for (int32_t i = 0; i < self->rows; i++) {
        const double share = get_share(self, i);
        self->weights[i] = share * self->factors[i];
        total += share;
        sum += share * get_level(self, i);
    }
    self->mean = sum / total;
    return total;
}

/* ---- The step, in both algorithms */

/* rho, raised to the largest change that the direction makes in a level. */
static double measure_width(const pst *self)
{
    double width = self->width;
    for (int32_t k = 0; k < self->change.count; k++) {
        const int32_t i = self->change.touched[k];
        width = fmax(width, fabs(self->factors[i] * self->change.loads[i]));
    }
    return width;
}

static double get_sigma(const pst *self, double epsilon, double width)
{
    return width > 0 ? fmin(1, epsilon / (4 * self->alpha * width)) : 0;
}

/* Moves the blocks from `first` up to `last` along the direction, which leads to `target`. */
static mwu_status move(pst *self, int32_t first, int32_t last, const mwu_reply *target)
{
    const soft_maximum potential = {self->alpha, self->factors, self->loads, self->origins};
    const double sigma = !isnan(self->step_size) ? self->step_size
                         : self->search          ? soft_maximum_search(&potential, &self->change)
                                                 : self->fix_step(self);
    if (sigma == 0) {
        return MWU_OK;
    }
    for (int32_t k = 0; k < self->change.count; k++) {
        const int32_t i = self->change.touched[k];
        self->loads[i] += sigma * self->change.loads[i];
        /* Only a step that the user chose can raise a row far above lambda. */
        self->weights[i] = fmin(get_share(self, i), SHARPEST) * self->factors[i];
    }
    const mwu_status status = mwu_mix_scale(self->point, first, last, 1 - sigma);
    return status == MWU_OK ? mwu_mix_add_reply(self->point, target, sigma) : status;
}

/* ---- The published algorithm (schedule=theory): epsilon scaling, and all blocks move at once */

/* alpha * lambda in Improve-Packing and Improve-Cover. */
static double get_sharpness(const mwu_form *form, double epsilon)
{
    const double rows = form->at_most > 0 ? 2.0 * form->at_most : 4.0 * form->at_least;
    return 4 * log(rows / epsilon) / epsilon;
}

static void begin_improving(pst *self)
{
    self->first_lambda = self->lambda;
    self->alpha = get_sharpness(self->form, self->epsilon) / fabs(self->lambda);
}

static double fix_published_step(const pst *self)
{
    return get_sigma(self, self->epsilon, measure_width(self));
}

/* One iteration of Improve. Its alpha ensures the first condition; a call ends when the second
 * holds, and then epsilon is halved, or when lambda has changed by a factor of 2. */
static mwu_status step_as_published(mwu_run *run, pst *self, const mwu_reply *reply)
{
    const double larger = fmax(fabs(self->mean), fabs(self->mean - self->descent));
    const double change = self->lambda / self->first_lambda;
    const double finest = stepping_get_target(run) / RELAXATION;
    if (self->descent <= self->epsilon * (larger + fabs(self->lambda))) {
        if (self->epsilon <= finest) {
            mwu_run_end(run, "the published schedule has ended");
        }
        self->epsilon = fmax(self->epsilon / 2, finest);
    } else if (change >= 0.5 && change <= 2) {
        return move(self, 0, self->form->blocks, reply);
    }
    begin_improving(self);
    return MWU_OK;
}

/* A step shrinks the potential by a share of epsilon^2 lambda / (4 rho), within a call lambda is
 * at least half its first value, and the calls for one epsilon form a geometric series. */
static void log_round_bound(mwu_run *run, const pst *self)
{
    const mwu_form *form = self->form;
    const double proved = form->goal == MWU_MIN_COST ? 1 : stepping_size_objective(run, 1);
    const double least = form->at_most > 0 ? proved : -self->lambda;
    const double finest = stepping_get_target(run) / RELAXATION;
    double rounds = 0;
    for (int32_t k = 0; ldexp(self->epsilon, 1 - k) > finest; k++) {
        const double epsilon = fmax(ldexp(self->epsilon, -k), finest);
        const double fall = log(self->rows) + get_sharpness(form, epsilon);
        rounds += 16 * self->width * fall / (epsilon * epsilon * least);
    }
    mwu_log(mwu_run_get_context(run), MWU_LOG_INFO,
            "pst: at most %.0f rounds, with a width of %.6g and a last epsilon of %.6g",
            ceil(rounds), self->width, finest);
}

/* Improve-Cover needs lambda > 0, so it starts from the mean of the best answers for each row. */
static mwu_status cover_each_row(mwu_run *run, pst *self)
{
    const mwu_form *form = self->form;
    const double share = 1.0 / form->at_least;
    mwu_status status = mwu_mix_scale(self->point, 0, form->blocks, 0);
    for (int32_t i = 0; i < self->rows; i++) {
        self->weights[i] = self->loads[i] = 0;
    }
    for (int32_t i = 0; status == MWU_OK && i < form->resources; i++) {
        const mwu_reply *reply = NULL;
        self->weights[i] = form->factors[i];
        status = mwu_context_stopped(mwu_run_get_context(run))
                     ? MWU_STOPPED
                     : stepping_ask(run, self->weights, stepping_get_accuracy(1), true, &reply);
        self->weights[i] = 0;
        for (int64_t k = 0; status == MWU_OK && k < reply->count; k++) {
            mwu_atom_add_loads(&reply->atoms[k], share * reply->masses[k], self->loads);
            status = mwu_mix_add(self->point, &reply->atoms[k], share * reply->masses[k]);
        }
    }
    return status;
}

static mwu_status begin_as_published(mwu_run *run, pst *self)
{
    mwu_status status = self->form->at_least > 0 ? cover_each_row(run, self) : MWU_OK;
    if (status == MWU_OK && isnan(self->width)) {
        const double *widths = NULL;
        double cost = 0;
        status = mwu_run_get_widths(run, &widths, &cost);
        for (int32_t i = 0; status == MWU_OK && i < self->form->resources; i++) {
            self->width = fmax(self->width, widths[i] * fabs(self->factors[i]));
        }
    }
    find_lambda(self);
    if (status == MWU_OK && self->lambda == 0) {
        mwu_run_end(run, "the published schedule needs a ratio above 0");
    } else if (status == MWU_OK) {
        self->epsilon = 1 / RELAXATION;
        begin_improving(self);
        log_round_bound(run, self);
    }
    return status;
}

/* ---- The adaptive algorithm: alpha follows the gap, and blocks may move one at a time */

static void set_budget(mwu_run *run, pst *self)
{
    const mwu_standing *standing = mwu_run_get_standing(run);
    const double primal = isfinite(standing->primal) ? fabs(standing->primal) : 0;
    self->origins[self->rows - 1] = isfinite(standing->dual) ? standing->dual : 0;
    self->factors[self->rows - 1] = 1 / fmax(stepping_size_objective(run, 1), primal);
}

/* With the largest epsilon at which the second condition fails; where levels have both signs,
 * that is relative to rho. */
static double fix_adaptive_step(const pst *self)
{
    const double width = isnan(self->width) ? measure_width(self) : self->width;
    const bool both_signs = self->budgeted || (self->form->flags & MWU_SIGNED_LOADS);
    const double unit = both_signs ? width : fabs(self->mean);
    return get_sigma(self, fmin(1, fmax(0, self->descent) / unit), width);
}

static mwu_status subtract_atom(void *change, const mwu_atom *atom, double mass)
{
    direction_add_atom(change, atom, -mass);
    return MWU_OK;
}

/* One question for the blocks of a stop, then a step for each of them. */
static mwu_status move_singly(mwu_run *run, pst *self, int32_t stop, double accuracy)
{
    int32_t first = 0;
    int32_t last = 0;
    const mwu_reply *reply = NULL;
    order_get_stop(&self->route, stop, &first, &last);
    mwu_status status = mwu_run_respond(run, self->weights, self->weights[self->rows - 1], first,
                                        last, accuracy, false, &reply);
    int64_t next = 0;
    for (int32_t block = first; status == MWU_OK && block < last; block++) {
        mwu_reply own = {0};
        if (next < reply->count && reply->atoms[next].block == block) {
            own = (mwu_reply){
                .count = 1, .atoms = reply->atoms + next, .masses = reply->masses + next};
            next++;
        }
        direction_reset(&self->change);
        direction_add_reply(&self->change, &own);
        status = mwu_mix_visit_block(self->point, block, subtract_atom, &self->change);
        status = status == MWU_OK ? move(self, block, block + 1, &own) : status;
    }
    return status;
}

/* The gap is what the two conditions miss by, lambda - mean and the descent. Steps lower only the
 * second, so alpha doubles whenever a certified answer shows that the first is the larger. */
static mwu_status step_adaptively(mwu_run *run, pst *self, const mwu_reply *reply, double accuracy,
                                  bool certified)
{
    const double size = self->budgeted ? 1 : stepping_size_objective(run, 1);
    if (certified && self->descent <= self->lambda - self->mean && self->alpha * size < SHARPEST) {
        self->alpha *= 2;
    }
    if (self->route.order == ORDER_ALL) {
        return move(self, 0, self->form->blocks, reply);
    }
    const double *masses = mwu_mix_masses(self->point);
    mwu_status status = MWU_OK;
    weigh(self);
    order_plan(&self->route, masses ? reply : NULL, masses);
    for (int32_t stop = 0; status == MWU_OK && stop < self->route.count; stop++) {
        status = mwu_context_stopped(mwu_run_get_context(run))
                     ? MWU_STOPPED
                     : move_singly(run, self, stop, accuracy);
    }
    return status;
}

/* ---- A round of either */

static mwu_status finish(mwu_run *run, void *state)
{
    const pst *self = state;
    return mwu_run_offer(run, self->point, 1, NULL);
}

/* Asks for all blocks, and sets the direction to the answer and the descent along it. */
static mwu_status look_ahead(mwu_run *run, pst *self, double accuracy, bool certify,
                             const mwu_reply **reply)
{
    const double total = weigh(self);
    const mwu_status status =
        self->budgeted ? mwu_run_respond(run, self->weights, self->weights[self->rows - 1], 0,
                                         self->form->blocks, accuracy, certify, reply)
                       : stepping_ask(run, self->weights, accuracy, certify, reply);
    if (status != MWU_OK) {
        return status;
    }
    direction_reset(&self->change);
    direction_add_reply(&self->change, *reply);
    self->descent = 0;
    for (int32_t i = 0; i < self->rows; i++) {
        direction_add(&self->change, i, -self->loads[i]);
        self->descent -= self->weights[i] * self->change.loads[i] / total;
    }
    return MWU_OK;
}

static mwu_status step(mwu_run *run, void *state)
{
    pst *self = state;
    const mwu_form *form = self->form;
    if (self->budgeted) {
        set_budget(run, self);
    }
    find_lambda(self);
    const bool due = mwu_run_is_due(run, form->goal == MWU_MIN_COST ? NAN : self->lambda);
    const bool certify = due || !(form->flags & MWU_RANDOMISED_BOUND);
    const double accuracy = stepping_get_accuracy(stepping_get_target(run));
    const mwu_reply *reply = NULL;
    mwu_status status = look_ahead(run, self, accuracy, certify, &reply);
    if (status != MWU_OK) {
        return status;
    }
    status = self->theory ? step_as_published(run, self, reply)
                          : step_adaptively(run, self, reply, accuracy, certify);
    if (status == MWU_OK && due && form->has_tighten) {
        status = mwu_run_prove(run, self->weights, self->weights[self->rows - 1], accuracy, NULL);
    }
    return status == MWU_OK && due ? finish(run, self) : status;
}

static void destroy(void *state)
{
    pst *self = state;
    free(self->loads);
    direction_release(&self->change);
    order_release(&self->route);
    free(self);
}

static mwu_status create(mwu_run *run, const mwu_options *options, void **state)
{
    pst *self = *state = calloc(1, sizeof *self);
    if (!self) {
        return MWU_OUT_OF_MEMORY(mwu_run_get_context(run));
    }
    const mwu_form *form = self->form = mwu_run_get_form(run);
    self->theory = stepping_follows_theory(options);
    self->budgeted = form->goal == MWU_MIN_COST && !self->theory;
    self->search = mwu_options_integer(options, "step") == 0 &&
                   (!self->theory || mwu_options_given(options, "step"));
    self->fix_step = self->theory ? fix_published_step : fix_adaptive_step;
    self->step_size = mwu_options_real(options, "step_size");
    self->width = mwu_options_real(options, "width");
    self->rows = form->resources + 1;
    self->loads = mwu_array_create(self->rows, 4 * sizeof(double));
    const block_order_kind order =
        self->theory ? ORDER_ALL : (block_order_kind)mwu_options_integer(options, "blocks");
    if (!self->loads || !direction_init(&self->change, form->resources) ||
        !order_init(&self->route, run, order)) {
        return MWU_OUT_OF_MEMORY(mwu_run_get_context(run));
    }
    self->factors = self->loads + self->rows;
    self->origins = self->factors + self->rows;
    self->weights = self->origins + self->rows;
    for (int32_t i = 0; i < form->resources; i++) {
        self->factors[i] = form->factors[i];
        self->origins[i] = self->budgeted ? form->limits[i] : 0;
    }
    mwu_status status = mwu_mix_create(run, &self->point);
    if (status == MWU_OK) {
        status = stepping_open(run, self->point, 1, self->weights, self->loads);
    }
    find_lambda(self);
    const double size = self->budgeted ? 1 : stepping_size_objective(run, 1);
    self->alpha = log(self->rows) / fmax(size, fabs(self->lambda));
    return status == MWU_OK && self->theory ? begin_as_published(run, self) : status;
}

const mwu_method_table method_pst = {
    .abi_version = MWU_ABI_VERSION,
    .name = "pst",
    .summary = "Plotkin, Shmoys and Tardos: steps that lower an exponential potential",
    .options = OPTIONS,
    .refuse = refuse,
    .create = create,
    .step = step,
    .finish = finish,
    .destroy = destroy,
};
