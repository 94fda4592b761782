/* Drawing weights that suit any form, and asking the oracle about them. */
#include "program/check/trial.h"

/* An oracle with a randomised bound iterates, and would never reach an accuracy of 0. */
static const double ITERATIVE_ACCURACY = 1e-3;
/* A check asks some thousands of questions, so a false alarm has a chance below 1e-6. */
static const double RISK = 1e-10;
/* The share of the largest terms that an oracle which subtracts them may lose. */
static const double CANCELLATION = 1e-13;
/* Far from 1, as a method's weights get, yet their squares are far from overflow. */
static const double EXTREME = 1e30;
/* As logarithms: the range of skewed weights, of those spread almost to underflow, and of the cost
 * weight around its balance. */
static const double SKEW = 12, SPREAD = 600, COST_SPREAD = 1.5;

static const char *const NAMES[WEIGHTINGS] = {
    [WEIGHTS_RANDOM] = "random weights",
    [WEIGHTS_SKEWED] = "skewed weights",
    [WEIGHTS_SPARSE] = "weights of which half are 0",
    [WEIGHTS_EQUAL] = "equal weights",
    [WEIGHTS_ZERO] = "zero weights",
    [WEIGHTS_NOTHING] = "zero weights and a zero cost weight",
    [WEIGHTS_COSTLESS] = "random weights and a zero cost weight",
    [WEIGHTS_SINGLE] = "a weight on one resource only",
    [WEIGHTS_TINY] = "weights near 1e-30",
    [WEIGHTS_HUGE] = "weights near 1e30",
    [WEIGHTS_SPREAD] = "weights from 1e-260 to 1",
};

static double draw_factor(trial *self, double spread)
{
    return exp(spread * (2 * mwu_random_real(&self->random) - 1));
}

static double draw_share(trial *self, weighting kind, bool chosen)
{
    const double uniform = mwu_random_real(&self->random);
    switch (kind) {
    case WEIGHTS_SKEWED:
        return exp(-SKEW * uniform);
    case WEIGHTS_SPARSE:
        return fmax(0, 2 * uniform - 1);
    case WEIGHTS_EQUAL:
        return 1;
    case WEIGHTS_ZERO:
    case WEIGHTS_NOTHING:
        return 0;
    case WEIGHTS_SINGLE:
        return chosen;
    case WEIGHTS_TINY:
        return uniform / EXTREME;
    case WEIGHTS_HUGE:
        return uniform * EXTREME;
    case WEIGHTS_SPREAD:
        return chosen ? 1 : exp(-SPREAD * uniform);
    default:
        return uniform;
    }
}

static double weigh_usual_loads(const trial *self, const double *weights)
{
    /* With unbounded masses the limits say nothing of the size of an atom. */
    const double share = self->form->flags & MWU_UNBOUNDED_MASS ? 0 : 1;
    double sum = 0;
    for (int32_t i = 0; i < self->form->resources; i++) {
        sum += fabs(weights[i]) * (self->usual_loads[i] + share * fabs(self->form->limits[i]));
    }
    return sum;
}

static void reset_query(trial *self, question *asked, const char *name, double cost_weight)
{
    const mwu_form *form = self->form;
    asked->name = name;
    asked->query =
        (mwu_query){.weights = asked->weights,
                    .cost_weight = form->goal == MWU_MIN_COST ? cost_weight : 0,
                    .last = form->blocks,
                    .accuracy = form->flags & MWU_RANDOMISED_BOUND ? ITERATIVE_ACCURACY : 0,
                    .risk = RISK,
                    .seed = mwu_random_bits(&self->random),
                    .threads = 1};
}

void question_draw(trial *self, question *asked, weighting kind)
{
    const mwu_form *form = self->form;
    const int32_t chosen = mwu_random_below(&self->random, form->resources);
    for (int32_t i = 0; i < form->resources; i++) {
        const bool flipped = form->relations[i] == MWU_EQUAL && mwu_random_below(&self->random, 2);
        const double weight = form->factors[i] * draw_share(self, kind, i == chosen);
        asked->weights[i] = !isfinite(weight) || weight == 0 ? 0 : flipped ? -weight : weight;
    }
    /* Only where cost and load weigh about the same does the best atom depend on both. */
    const double balance =
        weigh_usual_loads(self, asked->weights) / self->usual_cost * draw_factor(self, COST_SPREAD);
    const bool costless = kind == WEIGHTS_NOTHING || kind == WEIGHTS_COSTLESS;
    reset_query(self, asked, NAMES[kind], costless ? 0 : isnormal(balance) ? balance : 1);
}

void question_vary(trial *self, question *asked, const question *model, double spread)
{
    for (int32_t i = 0; i < self->form->resources; i++) {
        asked->weights[i] = model->weights[i] * draw_factor(self, spread);
    }
    reset_query(self, asked, model->name, model->query.cost_weight * draw_factor(self, spread));
}

void question_adopt(trial *self, question *asked, const char *name, const double *weights,
                    double cost_weight)
{
    const int32_t wrong = weights_find_wrong(self->form, weights);
    if (wrong >= 0) {
        trial_fail(self,
                   "finite weights: >= 0 on a limit from above, <= 0 on one from below, and "
                   "0 on an infinite one",
                   "the sign of a weight is flipped, or it was never set",
                   "%g for resource %d, among %s", weights[wrong], wrong, name);
    }
    memmove(asked->weights, weights, (size_t)self->form->resources * sizeof *weights);
    reset_query(self, asked, name, cost_weight);
}

/* The answers that care only for load, and only for cost, show the size of each. */
static void find_usual(trial *self, question *asked)
{
    const weighting kinds[] = {WEIGHTS_COSTLESS, WEIGHTS_ZERO};
    self->usual_loads = trial_allocate(self, self->form->resources, sizeof(double));
    for (int k = 0; k <= (self->form->goal == MWU_MIN_COST); k++) {
        question_draw(self, asked, self->form->goal == MWU_MIN_COST ? kinds[k] : WEIGHTS_RANDOM);
        const mwu_reply *reply = question_ask(self, self->probe, asked);
        for (const mwu_atom *atom = reply->atoms; atom && atom < reply->atoms + reply->count;
             atom++) {
            self->usual_cost += fabs(atom->cost);
            for (int32_t n = 0; n < atom->count; n++) {
                self->usual_loads[atom_get_index(atom, n)] += fabs(atom_get_load(atom, n));
            }
        }
    }
}

question question_create(trial *self)
{
    if (!self->instance) {
        trial_prepare(self);
    }
    question fresh = {.weights = trial_allocate(self, self->form->resources, sizeof(double)),
                      .values = trial_allocate(self, self->form->blocks, sizeof(double)),
                      .sizes = trial_allocate(self, self->form->blocks, sizeof(double))};
    if (!self->usual_loads) {
        find_usual(self, &fresh);
    }
    return fresh;
}

static void sum_up(const trial *self, question *asked, const mwu_reply *reply)
{
    const mwu_query *query = &asked->query;
    for (int32_t block = query->first; block < query->last; block++) {
        asked->values[block] = asked->sizes[block] = 0;
    }
    asked->value = asked->size = 0;
    for (int64_t k = 0; k < reply->count; k++) {
        const mwu_atom *atom = &reply->atoms[k];
        asked->value += asked->values[atom->block] = mwu_atom_value(atom, query);
        asked->size += asked->sizes[atom->block] = atom_measure_terms(atom, query);
    }
    asked->bound = reply->bound;
    asked->doubt = fmax(0, asked->value - asked->bound);
    asked->leeway = self->form->flags & MWU_HEURISTIC ? INFINITY : asked->doubt;
    asked->noise = CANCELLATION * (weigh_usual_loads(self, asked->weights) +
                                   query->cost_weight * self->usual_cost);
}

const mwu_reply *question_ask(trial *self, mwu_probe *probe, question *asked)
{
    const mwu_query *query = &asked->query;
    const size_t bytes = (size_t)self->form->resources * sizeof(double);
    const uint64_t before = fingerprint_add(0, asked->weights, bytes);
    const mwu_reply *reply = NULL;
    trial_enter(self, "respond() for blocks %d up to %d, under %s%s", query->first, query->last,
                asked->name, query->cutoffs ? ", with cutoffs" : "");
    const mwu_status status = mwu_probe_respond(self->context, probe, query, &reply);
    /* That a block has no atom cannot depend on the weights, so only the first answer may say so.
     */
    if (status == MWU_INFEASIBLE && !self->answered) {
        trial_abandon(self, status);
    }
    trial_require(self, status);
    self->answered = true;
    if (fingerprint_add(0, asked->weights, bytes) != before) {
        trial_fail(self, "query->weights to be left as they were",
                   "const is cast away to work in place; copy the weights to the scratch",
                   "other weights after %s", self->found->activity);
    }
    sum_up(self, asked, reply);
    return reply;
}

double question_allow(const question *asked, double size)
{
    return (asked->query.accuracy + ROUNDING) * size + asked->noise;
}

bool question_overstates(const question *asked, double bound, double value, double size)
{
    return bound > value + ROUNDING * size + asked->noise;
}

int32_t question_find_difference(const question *asked, const question *other)
{
    for (int32_t block = other->query.first; block < other->query.last; block++) {
        if (fabs(asked->values[block] - other->values[block]) >
            question_allow(other, asked->sizes[block] + other->sizes[block]) + asked->leeway) {
            return block;
        }
    }
    return -1;
}

double question_convert_bound(const trial *self, const question *asked, double bound)
{
    double terms = 0;
    const double allowed = weights_sum_limits(self->form, asked->weights, &terms);
    const double proved = self->form->goal == MWU_MIN_COST
                              ? (bound - allowed) / asked->query.cost_weight
                              : bound / allowed;
    return isfinite(proved) ? proved : NAN;
}

uint64_t fingerprint_add_reply(uint64_t print, const mwu_reply *reply)
{
    for (int64_t k = 0; reply_get_atom(reply, k); k++) {
        print = fingerprint_add_atom(print, reply_get_atom(reply, k));
    }
    return fingerprint_add(print, &reply->bound, sizeof reply->bound);
}
