/* The outer rules of the proximal bundle method: the descent test, the centre and the step.
 *
 * D is the dual function, L(x, p) the Lagrangian and c the centre. The pooled mix x gives the trial
 * multipliers p, and promises the gain L(x, p) - D(c). The oracle finds the mix's regret
 * L(x, p) - D(p), so the real gain is the promise less the regret. */
#ifndef MWU_METHODS_MULTIPLIERS_BUNDLE_H
#define MWU_METHODS_MULTIPLIERS_BUNDLE_H

#include "methods/multipliers/potential.h"

typedef struct bundle {
    mwu_run *run;
    potential *field;
    /* The blocks are priced one after another, under weights that follow the mix. That finds better
     * atoms, but only estimates D. */
    bool incremental;
    double serious_share, balance, level_share; /* the options of those names */

    double step;         /* relative to `scale` */
    double scale;        /* of the excesses */
    double least_scale;  /* for values near 0, which have no scale of their own */
    double least_total;  /* under MWU_MIN_COST, of the multipliers, as far as the step goes */
    double centre_value; /* D(c), without the margin */
    int64_t nulls;       /* since the last serious step */
} bundle;

/* The trial point, before the oracle has seen it. */
typedef struct trial {
    double promise;
    double error;            /* the part L(x, c) - D(c) of it: the aggregate linearisation error */
    double level;            /* the least promise worth an oracle call */
    double value, at_centre; /* L(x, p) and L(x, c), without the margin */
    double worst;
} trial;

void bundle_init(bundle *self, mwu_run *run, potential *field, const mwu_options *options);

/* Sets the first step and D(c) for the first mix, which is the oracle's answer to the centre unless
 * it was placed incrementally or shrunk. `cost_scale` is the size of a solution's cost. */
void bundle_start(bundle *self, double cost_scale, bool warm);

double bundle_get_centre_value(const bundle *self);

/* What keeps the mix from being feasible and complementary to its multipliers; and what that, and
 * any other error, is relative to. */
double bundle_get_defect(const bundle *self);
double bundle_get_size(const bundle *self);

trial bundle_frame_trial(const bundle *self);

/* The descent test for the trial with these weights. Moves the centre there if the step is serious,
 * which it returns, and sets the next step either way. */
bool bundle_judge(bundle *self, const trial *tried, const double *weights, double regret);

#endif
