/* Blocks of unbounded mass. Methods see optional blocks whose atoms are multiplied by a cap. The
 * dual bound never rests on it (see dual_offer()), so a cap that is too small costs only time.
 *
 * An optimum has a mass of at most its cost / least_cost, so a cap of that size loses nothing. With
 * a smaller one, the capped problem's bound passes cap * least_cost, and then so does Farley's. */
#ifndef MWU_SOLVE_CAP_H
#define MWU_SOLVE_CAP_H

#include <mwu/method.h>

typedef struct mass_cap {
    double mass;    /* a power of 2, so scaling is exact; 1 without MWU_UNBOUNDED_MASS */
    double of_best; /* the cap under which the run's best point was found */
    double first;   /* the one that the solve began with */
    double needed;  /* the greatest estimate of the optimum / least_cost */
} mass_cap;

/* Sets the first cap, at the price of one question. */
mwu_status cap_choose(mwu_run *run);

bool cap_is_short(const mwu_run *run);

/* Readies the run for a new start of the method, from the best weights; or ends it. */
mwu_status cap_raise(mwu_run *run);

/* Once the method is gone: gives the best point the plugin's own atoms, with their true masses. */
mwu_status cap_remove(mwu_run *run);

#endif
