/* Under MWU_MIN_COST most methods near the limits from outside. An anchor is a point well within
 * them, whatever it costs: blending in a little of it makes such a solution feasible. */
#ifndef MWU_RUN_ANCHOR_H
#define MWU_RUN_ANCHOR_H

#include "run/mix.h"

typedef struct anchor {
    bool sought;
    bool deferred; /* the method is on its way to the limits, so offers do not start the search */
    mwu_mix *mix;  /* a pool; NULL if none was found */
    double *loads; /* [resources] */
    double cost;
} anchor;

/* Looks for the run's anchor, the first time only, by solving for the best ratio of load to limit.
 * That needs positive limits, all from one side. MWU_INFEASIBLE if the ratio proves that no point
 * meets them; the figure "load_ratio" then gives it, and for limits from above "throughput"
 * its reciprocal. */
mwu_status anchor_seek(mwu_run *run);

/* For limits from above that other weights have proved infeasible: looks for those figures too, and
 * keeps the message if it finds none. */
mwu_status anchor_explain(mwu_run *run);

/* The share of the anchor that brings these loads within the limits; INFINITY without one. */
double anchor_find_share(const mwu_run *run, const double *loads);

void anchor_clear(anchor *held);

#endif
