/* The best solution in the hull of the oracle's answers: an LP with a column for each cut. */
#ifndef MWU_METHODS_CUTTING_PLANE_HULL_H
#define MWU_METHODS_CUTTING_PLANE_HULL_H

#include "cuts.h"

/* Solves the LP and offers its solution through `mix`. `size` is about that of the optimum, and
 * positive. If the LP has a solution, sets *found and gives its multipliers as point[rows].
 * Under MWU_APPROXIMATE, an LP without one gives way to the one for the nearest point. */
mwu_status hull_offer(mwu_run *run, cut_set *set, mwu_mix *mix, double size, double *point,
                      bool *found);

#endif
