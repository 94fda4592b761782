/* Newton's step on the face of the pool where the present mix lies: the atoms that have mass. */
#ifndef MWU_METHODS_MULTIPLIERS_NEWTON_H
#define MWU_METHODS_MULTIPLIERS_NEWTON_H

#include "methods/multipliers/gradient.h"

/* What newton_propose() would cost, in gradient steps; INFINITY if the face is too large. */
double newton_estimate(const descent *self);

/* Sets each member's `next` to the least of the potential's quadratic model over the face, or over
 * a smaller one if the way there leaves it. Returns false when out of memory. */
bool newton_propose(descent *self);

#endif
