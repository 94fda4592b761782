/* The restricted master LP of a Dantzig-Wolfe decomposition, kept in Clp from round to round.
 *
 * It has a row for each resource, scaled by the form's factor. Under MWU_MIN_COST an artificial
 * column lets each row be broken at a penalty, so the LP is always feasible; under a ratio goal the
 * column of t does that. A block gets its convexity row only with its second column. Until then the
 * bounds of its one column do, which spares most rows where blocks are many. */
#ifndef MWU_METHODS_COLUMN_GENERATION_MASTER_H
#define MWU_METHODS_COLUMN_GENERATION_MASTER_H

#include <mwu/method.h>

typedef struct master master;

/* The last optimum, in the units of the method interface. */
typedef struct master_optimum {
    double value;    /* with the penalty; INFINITY before the first */
    double penalty;  /* paid for artificial columns; 0 if none is in use */
    double *weights; /* [resources]: the dual solution, for a cost weight of 1 */
} master_optimum;

/* Columns are deleted once there are more than `spare` idle ones for each row. NULL when out of
 * memory. */
master *master_create(mwu_run *run, double spare);
void master_destroy(master *lp);

const master_optimum *master_get_optimum(const master *lp);

/* Why the LP can be of no more use, or NULL. */
const char *master_get_obstacle(const master *lp);

/* Adds atoms of negative reduced cost, or all that there are before the first optimum, and counts
 * them. `loads` are the reply's. */
mwu_status master_add(master *lp, const mwu_reply *reply, const double *loads, int64_t *added);

void master_raise_penalty(master *lp);

/* By the primal simplex, from the last basis. */
mwu_status master_solve(master *lp);

/* Offers the last optimum. If rounding makes it break a limit and `insist` is set, solves again to
 * a finer tolerance and with the limits drawn in. */
mwu_status master_offer(master *lp, bool insist);

#endif
