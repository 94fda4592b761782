/* Under MWU_MIN_COST most methods near the limits from outside. A Slater point is a point well
 * within them, whatever it costs: blending in a little of it makes such a solution feasible. */
#ifndef MWU_SOLVE_SLATER_H
#define MWU_SOLVE_SLATER_H

#include "solve/mix.h"

#include <stdlib.h>

typedef struct slater {
    /* The search is a solve within the solve, so the driver lends it to the offers that need it. */
    mwu_status (*seek)(mwu_run *run);
    const mwu_method_table *method;
    bool sought;
    bool deferred; /* the method is on its way to the limits, so offers do not start the search */
    mwu_mix *mix;  /* a pool; NULL if none was found */
    double *loads; /* [resources] */
    double cost;
} slater;

/* Looks for the run's Slater point, the first time only, by solving for the best ratio of load to
 * limit. That needs positive limits, all from one side. MWU_INFEASIBLE if the ratio proves that no
 * point meets them; the figure "load_ratio" then gives it, and for limits from above "throughput"
 * its reciprocal. */
mwu_status slater_seek(mwu_run *run);

/* For limits from above that other weights have proved infeasible: looks for those figures too, and
 * keeps the message if it finds none. */
mwu_status slater_explain(mwu_run *run);

/* Forgets the point, so that it can be sought again. */
static inline void slater_clear(slater *held)
{
    mix_destroy(held->mix);
    free(held->loads);
    *held = (slater){.seek = held->seek, .method = held->method};
}

#endif
