/* The state of the bundle method over a pool. */
#ifndef MWU_METHODS_MULTIPLIERS_POOLED_H
#define MWU_METHODS_MULTIPLIERS_POOLED_H

#include "methods/multipliers/bundle.h"
#include "methods/multipliers/gradient.h"
#include "methods/multipliers/passes.h"

typedef struct pooled {
    passes pass;
    descent slope;
    bundle outer;
    int64_t master_steps;
    double effort;      /* times that many steps may be taken */
    double regret;      /* at the last pricing */
    double pool_regret; /* against the pooled atoms alone */
    double cost_scale;  /* under MWU_MIN_COST */
    double next_doubt;  /* the sum of multipliers at which to try a proof of infeasibility */
    int64_t next_routine_proof, next_master;
    stall progress, gap_progress, value_progress;
    bool idle; /* the pool is solved, and the oracle has no better atom */
} pooled;

static inline bool is_by_cost(const pooled *self)
{
    return self->pass.run->form->goal == MWU_MIN_COST;
}

/* The first round: gives each block an atom, and finds the first centre and step. */
mwu_status pooled_start(pooled *self);

#endif
