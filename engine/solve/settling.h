/* For stop=bound: watching for the dual bound to stop rising. */
#ifndef MWU_SOLVE_SETTLING_H
#define MWU_SOLVE_SETTLING_H

#include "core/stall.h"

#include <mwu/method.h>

/* Where the solve stood when the bound last rose by enough to count. It starts zeroed. */
typedef struct settling {
    int64_t marks; /* the first bound, and each such rise */
    double dual;
    int64_t round;
    double oracle_calls;
} settling;

/* Called between rounds. Gives whether the bound has settled. */
bool settling_update(settling *watch, const mwu_run *run);

/* Starts zeroed. */
typedef struct vigil {
    stall width, violation, dual;
} vigil;

/* Call it after each round. True once neither bound, nor the nearest point, has improved for many
 * times as long as the last improvement took. */
bool vigil_update(vigil *watch, const mwu_run *run);

#endif
