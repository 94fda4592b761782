/* What the rules share with the bookkeeping around them. */
#ifndef MWU_METHODS_EXPERTS_RULES_H
#define MWU_METHODS_EXPERTS_RULES_H

#include <mwu/experts.h>

struct mwu_experts {
    mwu_context *context;
    mwu_rule rule;
    int32_t count;
    double eta, width;
    mwu_tally tally;
    double *shares;
    double *totals; /* each expert's loss */
    double *scores; /* a weight is exp(-rate * score); the least score is 0 */
    double *memory; /* linear: the sum of rate * loss^2; optimistic: the last loss */
    double rate;
    double potential; /* the soft minimum of the scores */
    double shortfall; /* how far the potential's rise fell short of the learner's loss, summed */
    double curvature; /* linear: the same for its scores' excess over the losses */
    double variation; /* optimistic: the sum of the squared changes in loss, each the largest */
};

/* The rate that the rule starts with. */
double rule_find_rate(const mwu_experts *experts);

/* Updates the weights. `expected` is the loss under the present shares. */
void rule_apply(mwu_experts *experts, const double *losses, double expected);

/* The bound on the regret, once the rest of the tally is up to date. */
double rule_find_bound(const mwu_experts *experts);

#endif
