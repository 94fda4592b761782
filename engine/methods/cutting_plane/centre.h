/* The analytic centre of the weights that the cuts have not ruled out: the y and heights z that
 * maximise the sum of the logarithms of the slacks in
 *     z[part] <= cost + loads . y       for each cut,
 *     0 <= y <= box                     (from -box, for an equation),
 *     sum of z - limits . y >= level    counted as often as all the others together.
 * For a ratio goal, y also sums to 1. */
#ifndef MWU_METHODS_CUTTING_PLANE_CENTRE_H
#define MWU_METHODS_CUTTING_PLANE_CENTRE_H

#include "cuts.h"

typedef struct centre {
    double level;  /* in: the best value of the dual function at a point in the box */
    double box;    /* in; after a change, clear `warm` */
    bool warm;     /* the last centre is a place to start from */
    double *point; /* out, [rows]: y */
    double gap;    /* out: about how far the top of the model is above the level */
    bool pressed;  /* out: a larger box would raise the model by more than that */
    bool lost;     /* out: rounding has defeated Newton's method, and `point` is of no use */

    double *heights;          /* [parts]: z */
    double *floors, *roofs;   /* [rows]: the multipliers of the box */
    double *sides;            /* [4 * rows]: three right-hand sides, and the model's slope */
    double *hessian;          /* [rows * rows] */
    double *panel;            /* some cuts, as the BLAS takes them */
    double *means;            /* [parts * rows] */
    double *stiff, *nearness; /* [parts]: the sums of share / slack and of 1 / slack */
    double *moves;            /* [cuts]: the step of each slack */
    int64_t move_capacity;
} centre;

/* False when out of memory. */
bool centre_init(centre *self, const cut_set *set);
void centre_clear(centre *self);

/* Moves to the centre, or near it. Every part must have a cut. */
mwu_status centre_find(mwu_context *context, centre *self, cut_set *set);

#endif
