/* The public face of the rules: checking what comes in, and keeping the tally. */
#include "methods/experts/rules.h"

#include <math.h>
#include <stdlib.h>

enum { ARRAYS = 4 };

/* Littlestone and Warmuth halve a weight; it is also the longest step of the linear rule. */
static const double HALF = 0.5;

/* A vote this close to even is a tie, whichever way its sum was rounded. */
static const double TIE_TOLERANCE = 1e-12;

const char *mwu_rule_get_name(mwu_rule rule)
{
    static const char *const names[] = {"halving", "majority", "randomised",
                                        "hedge",   "linear",   "optimistic"};
    return (size_t)rule < sizeof names / sizeof *names ? names[rule] : NULL;
}

double mwu_rule_tune(mwu_rule rule, int32_t count, int64_t rounds)
{
    const double eta = sqrt(log(fmax(count, 2)) / fmax((double)rounds, 1));
    switch (rule) {
    case MWU_RULE_HALVING:
        return 1;
    case MWU_RULE_MAJORITY:
        return HALF;
    case MWU_RULE_HEDGE:
        return sqrt(2) * eta;
    case MWU_RULE_OPTIMISTIC:
        return eta / sqrt(2);
    default:
        return fmin(eta, HALF);
    }
}

/* NULL if the rule can take this eta; otherwise what it needs. */
static const char *refuse_eta(mwu_rule rule, double eta)
{
    switch (rule) {
    case MWU_RULE_HALVING:
        return NULL;
    case MWU_RULE_MAJORITY:
    case MWU_RULE_RANDOMISED:
        return eta > 0 && eta < 1 ? NULL : "above 0 and below 1";
    case MWU_RULE_LINEAR:
        return eta >= 0 && eta <= HALF ? NULL : "from 0 to 0.5";
    default:
        return eta >= 0 && isfinite(eta) ? NULL : "that is finite and not negative";
    }
}

static mwu_status check_settings(const mwu_experts *self)
{
    const char *name = mwu_rule_get_name(self->rule);
    if (!name) {
        return MWU_FAIL(self->context, MWU_BAD_INPUT, "there is no rule %d", (int)self->rule);
    }
    if (self->count < 1) {
        return MWU_FAIL(self->context, MWU_BAD_INPUT, "%s needs an expert, and got %d", name,
                        self->count);
    }
    const char *needed = refuse_eta(self->rule, self->eta);
    if (needed) {
        return MWU_FAIL(self->context, MWU_BAD_INPUT, "%s needs an eta %s, not %g", name, needed,
                        self->eta);
    }
    const bool fixed = self->rule < MWU_RULE_HEDGE || self->eta != MWU_ETA_ADAPTIVE;
    if (!(self->width > 0) || (fixed && isinf(self->width)) || !(rule_find_rate(self) > 0)) {
        return MWU_FAIL(self->context, MWU_BAD_INPUT, "%s cannot take a width of %g at eta %g",
                        name, self->width, self->eta);
    }
    return MWU_OK;
}

mwu_status mwu_experts_create(mwu_context *context, mwu_rule rule, int32_t count, double eta,
                              double width, mwu_experts **experts)
{
    const mwu_experts settings = {
        .context = context, .rule = rule, .count = count, .eta = eta, .width = width};
    *experts = NULL;
    const mwu_status status = check_settings(&settings);
    if (status != MWU_OK) {
        return status;
    }
    mwu_experts *self = malloc(sizeof *self);
    double *arrays = mwu_array_create((int64_t)ARRAYS * count, sizeof *arrays);
    if (!self || !arrays) {
        free(self);
        free(arrays);
        return MWU_OUT_OF_MEMORY(context);
    }
    *self = settings;
    self->shares = arrays;
    self->totals = self->shares + count;
    self->scores = self->totals + count;
    self->memory = self->scores + count;
    for (int32_t i = 0; i < count; i++) {
        self->shares[i] = 1.0 / count;
    }
    self->rate = rule_find_rate(self);
    self->tally.rate = rule == MWU_RULE_HALVING || eta == MWU_ETA_ADAPTIVE ? INFINITY : eta / width;
    self->tally.bound = rule_find_bound(self);
    *experts = self;
    return MWU_OK;
}

void mwu_experts_destroy(mwu_experts *experts)
{
    if (experts) {
        free(experts->shares);
        free(experts);
    }
}

const double *mwu_experts_get_shares(const mwu_experts *experts)
{
    return experts->shares;
}

const mwu_tally *mwu_experts_get_tally(const mwu_experts *experts)
{
    return &experts->tally;
}

bool mwu_experts_vote(const mwu_experts *experts, const bool *advice)
{
    double lead = 0;
    for (int32_t i = 0; i < experts->count; i++) {
        lead += advice[i] ? experts->shares[i] : -experts->shares[i];
    }
    return lead > TIE_TOLERANCE;
}

int32_t mwu_experts_draw(const mwu_experts *experts, double uniform)
{
    int32_t drawn = 0;
    double left = fmax(uniform, 0);
    for (int32_t i = 0; i < experts->count && left >= 0; i++) {
        drawn = experts->shares[i] > 0 ? i : drawn;
        left -= experts->shares[i];
    }
    return drawn;
}

static mwu_status check_losses(const mwu_experts *self, const double *losses)
{
    const double most = fmin(self->width, MWU_LARGEST_LOSS);
    const double least = self->rule >= MWU_RULE_HEDGE ? -most : 0;
    const bool votes = self->rule <= MWU_RULE_MAJORITY;
    for (int32_t i = 0; i < self->count; i++) {
        const double loss = losses[i];
        if (votes ? loss != 0 && loss != most : !(loss >= least && loss <= most)) {
            return MWU_FAIL(self->context, MWU_BAD_INPUT, "%s takes losses %s %g %s %g, not %g",
                            mwu_rule_get_name(self->rule), votes ? "of" : "from", least,
                            votes ? "or" : "to", most, loss);
        }
    }
    return MWU_OK;
}

mwu_status mwu_experts_update(mwu_experts *experts, const double *losses)
{
    const mwu_status status = check_losses(experts, losses);
    if (status != MWU_OK) {
        return status;
    }
    mwu_tally *tally = &experts->tally;
    double expected = 0;
    tally->best_loss = INFINITY;
    for (int32_t i = 0; i < experts->count; i++) {
        expected += experts->shares[i] * losses[i];
        experts->totals[i] += losses[i];
        if (experts->totals[i] < tally->best_loss) {
            tally->best_loss = experts->totals[i];
            tally->best = i;
        }
    }
    rule_apply(experts, losses, expected);
    if (experts->rule <= MWU_RULE_MAJORITY) {
        /* On a question of yes or no, those who erred all gave the same advice. */
        const bool outvoted = 2 * expected >= experts->width * (1 - TIE_TOLERANCE);
        tally->loss += outvoted ? experts->width : 0;
    } else {
        tally->loss += expected;
    }
    tally->rounds++;
    tally->regret = tally->loss - tally->best_loss;
    tally->rate = experts->rule >= MWU_RULE_HEDGE ? experts->rate : tally->rate;
    tally->bound = rule_find_bound(experts);
    return MWU_OK;
}
