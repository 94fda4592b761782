/* The augmented Lagrangian of the pooled mix, and its gradient in the loads: the weights.
 *
 * A resource's excess v is its relative violation, or under a ratio goal its load over its limit.
 * Its multiplier p maximises p . v - distance(p, centre) / step, and its weight is p times its
 * factor. There are two distances:
 *     entropic    p = centre * exp(step * v), scaled to a sum of 1 under a ratio goal
 *     quadratic   p = centre + step * (|centre| + mean |centre|) * v, at least 0 on an inequality
 * The first gives the exponential method of multipliers (Tseng and Bertsekas, 1993). The second is
 * its linearisation, with a term that lets a multiplier start at 0 and change its sign. */
#ifndef MWU_METHODS_MULTIPLIERS_POTENTIAL_H
#define MWU_METHODS_MULTIPLIERS_POTENTIAL_H

#include "methods/internal.h"

typedef struct potential {
    const mwu_form *form;
    bool packs;      /* under MWU_MIN_COST, blocks are optional and only use up positive limits */
    bool entropic;   /* for a packing or a ratio goal */
    double *loads;   /* [resources], like all these arrays */
    double *factors; /* the form's, but for limits of 0 that have no size */
    double *centre;  /* multipliers */
    double *weights; /* kept up to date by every shift */
    double *slopes;  /* the growth of p, or of log p if entropic, for each unit of excess */
    double *rates;   /* and for each unit of load */
    double *raw;     /* if quadratic: p before it is raised to its least value, */
    double *least;   /* which is 0, or -INFINITY for an equation */
    double cost, cost_weight;
    double margin; /* under MWU_MIN_COST, added to each excess: aim this far inside the limits */

    /* Set by potential_set_step(). */
    double step;
    double centre_total; /* the sum of |centre| */

    /* Set by potential_refresh(). */
    double value;     /* of the augmented Lagrangian */
    double at_trial;  /* cost + p . v */
    double at_centre; /* cost + centre . v */
    double worst;     /* the largest excess, without the margin; under a ratio goal, the value */
    double total;     /* the sum of |p| */
    double slackness; /* the complementarity gap: the sum of |p v|, or worst - p . v for a ratio */
} potential;

/* Must be cleared even on failure. */
bool potential_init(potential *self, const mwu_form *form);
void potential_clear(potential *self);

/* Sets equal multipliers that sum to `total` as the centre. */
void potential_level(potential *self, double total);

/* Moves the centre to the multipliers of `weights`, but for `kept` of what each was. If entropic,
 * each then has at least `floor` of an equal share, so that a slack resource can come back. */
void potential_recentre(potential *self, const double *weights, double kept, double floor);

/* Fixes the distance from the centre, and refreshes. If it is quadratic, the multipliers count as
 * summing to at least `least_total`. */
void potential_set_step(potential *self, double step, double least_total);

/* Recomputes the weights from the loads. */
void potential_refresh(potential *self);

/* The size against which the excesses count as large. */
double potential_find_scale(const potential *self);

/* Sets curvatures[resources] to the second derivatives in the loads. One whose multiplier is held
 * at 0 has none, and gets `idle_share` of what it would have. */
void potential_find_curvatures(const potential *self, double idle_share, double *curvatures);

#endif
