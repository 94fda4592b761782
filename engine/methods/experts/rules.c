/* The update and the regret bound of each rule. All but halving are exponential weights on some
 * score, so one potential serves them: the soft minimum -ln(mean of exp(-rate * score)) / rate. */
#include "methods/experts/rules.h"
#include "methods/softmax.h"

#include <math.h>

/* An adaptive rate that must fall goes this far below its target, so that the second pass of
 * exponentials that a change takes is rare. */
static const double UNDERSHOOT = 0.95;

/* Up to here ln(1 - x) >= -x - x^2, on which the linear rule's bound rests. */
static const double LONGEST_LINEAR_STEP = 0.5;

static bool is_adaptive(const mwu_experts *self)
{
    return self->rule >= MWU_RULE_HEDGE && self->eta == MWU_ETA_ADAPTIVE;
}

double rule_find_rate(const mwu_experts *experts)
{
    if (experts->rule == MWU_RULE_HALVING || is_adaptive(experts)) {
        return INFINITY;
    }
    return (experts->rule >= MWU_RULE_HEDGE ? experts->eta : -log1p(-experts->eta)) /
           experts->width;
}

/* Sets the shares from the scores, and returns how far the potential has risen. */
static double weigh(mwu_experts *self)
{
    double least = INFINITY;
    for (int32_t i = 0; i < self->count; i++) {
        least = self->scores[i] < least ? self->scores[i] : least;
    }
    double total = 0;
    for (int32_t i = 0; i < self->count; i++) {
        self->scores[i] -= least;
        self->shares[i] = softmax_weigh(self->rate, self->scores[i]);
        total += self->shares[i];
    }
    const double scale = 1 / total;
    for (int32_t i = 0; i < self->count; i++) {
        self->shares[i] *= scale;
    }
    const double before = self->potential;
    self->potential = log(self->count * scale) / self->rate;
    return least + self->potential - before;
}

/* AdaHedge (de Rooij et al., 2014): keep ln(count) / rate level with the error made so far.
 * Returns whether the rate fell. */
static bool adapt(mwu_experts *self, double error, double most)
{
    const double target = fmin(most, log(fmax(self->count, 2)) / error);
    const bool falls = is_adaptive(self) && target < self->rate;
    self->rate = falls ? UNDERSHOOT * target : self->rate;
    return falls;
}

static void apply_halving(mwu_experts *self, const double *losses)
{
    bool survivor = false;
    for (int32_t i = 0; i < self->count; i++) {
        self->scores[i] += losses[i];
        survivor = survivor || self->scores[i] == 0;
    }
    for (int32_t i = 0; !survivor && i < self->count; i++) {
        self->scores[i] = 0;
    }
    weigh(self);
}

static void apply_exponential(mwu_experts *self, const double *losses, double expected)
{
    for (int32_t i = 0; i < self->count; i++) {
        self->scores[i] += losses[i];
    }
    self->shortfall += fmax(0, expected - weigh(self));
    if (adapt(self, self->shortfall, INFINITY)) {
        weigh(self);
    }
}

static void apply_linear(mwu_experts *self, const double *losses, double expected)
{
    double largest = 0;
    for (int32_t i = 0; i < self->count; i++) {
        largest = fabs(losses[i]) > largest ? fabs(losses[i]) : largest;
    }
    const double rate = fmin(self->rate, LONGEST_LINEAR_STEP / largest);
    if (isinf(rate)) {
        return;
    }
    for (int32_t i = 0; i < self->count; i++) {
        const double score = -log1p(-rate * losses[i]) / rate;
        self->scores[i] += score;
        self->memory[i] += rate * losses[i] * losses[i];
        self->curvature += self->shares[i] * (score - losses[i]);
    }
    self->shortfall += fmax(0, expected - weigh(self));
    if (adapt(self, fabs(self->curvature), rate)) {
        weigh(self);
    }
}

/* The scores hold the last loss as a forecast: correct that, then add the new forecast. */
static void apply_optimistic(mwu_experts *self, const double *losses)
{
    double surprise = 0;
    double largest = 0;
    for (int32_t i = 0; i < self->count; i++) {
        const double change = losses[i] - self->memory[i];
        self->scores[i] += change;
        surprise += self->shares[i] * change;
        largest = fabs(change) > largest ? fabs(change) : largest;
    }
    self->variation += largest * largest;
    if (is_adaptive(self)) {
        self->shortfall += fmax(0, surprise - weigh(self));
        adapt(self, self->shortfall, INFINITY);
    }
    for (int32_t i = 0; i < self->count; i++) {
        self->scores[i] += losses[i];
        self->memory[i] = losses[i];
    }
    weigh(self);
}

void rule_apply(mwu_experts *experts, const double *losses, double expected)
{
    switch (experts->rule) {
    case MWU_RULE_HALVING:
        apply_halving(experts, losses);
        break;
    case MWU_RULE_LINEAR:
        apply_linear(experts, losses, expected);
        break;
    case MWU_RULE_OPTIMISTIC:
        apply_optimistic(experts, losses);
        break;
    default:
        apply_exponential(experts, losses, expected);
    }
}

double rule_find_bound(const mwu_experts *experts)
{
    const mwu_tally *tally = &experts->tally;
    const double eta = experts->eta;
    const double width = experts->width;
    const double entropy = log(experts->count);
    const double start = entropy / experts->rate;
    /* How far the logarithm of the total weight can have fallen. */
    const double fall = entropy + experts->rate * tally->best_loss;
    switch (experts->rule) {
    case MWU_RULE_HALVING:
        /* Each restart takes a mistake of the best expert, and one more than the halvings. */
        return ilogb(experts->count) * (tally->best_loss + width);
    case MWU_RULE_MAJORITY:
        return width * fall / -log1p(-eta / 2) - tally->best_loss;
    case MWU_RULE_RANDOMISED:
        return width * fall / eta - tally->best_loss;
    case MWU_RULE_LINEAR:
        return start + experts->shortfall + experts->memory[tally->best];
    case MWU_RULE_OPTIMISTIC:
        return start +
               (is_adaptive(experts) ? experts->shortfall : experts->rate * experts->variation / 2);
    default:
        /* By Hoeffding's lemma a round falls short by at most eta * width / 2. */
        return start + (is_adaptive(experts) ? experts->shortfall
                                             : eta * width * (double)tally->rounds / 2);
    }
}
