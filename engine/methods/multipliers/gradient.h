/* Lowering the potential over a pool whose blocks hold many atoms each, by moving all their masses
 * at once. */
#ifndef MWU_METHODS_MULTIPLIERS_GRADIENT_H
#define MWU_METHODS_MULTIPLIERS_GRADIENT_H

#include "methods/multipliers/potential.h"

/* An atom whose mass may move. */
typedef struct member {
    pool_entry *entry; /* NULL for the empty atom */
    double mass;
    double next, move; /* the mass that a step proposes, and how far the last one went */
    double value;      /* under the weights, less the best of its block */
    double rise;       /* of the value, in the last step */
    double ease;       /* 1 / the potential's curvature towards it */
} member;

typedef struct descent {
    pool *atoms;
    potential *field;
    member *members; /* block by block */
    int64_t count, capacity;
    int64_t *starts; /* [choices + 1], into the members */
    int32_t choices; /* the blocks that have several */
    double length;   /* of a safe gradient step */
    double damping;  /* of Newton's step: the share of its curvature that a slack resource keeps */
    double regret;   /* within the pool, after the last step */
    double *base, *change; /* [resources], for anyone, within one call */
} descent;

/* Must be cleared even on failure. */
bool descent_init(descent *self, pool *atoms, potential *field);
void descent_clear(descent *self);

/* Takes up to `steps` steps, and stops once the regret within the pool is small beside the rise
 * that the mix promises over the dual value `from`. Atoms that have long had no mass are let go. */
mwu_status descent_solve(descent *self, mwu_context *context, int64_t steps, double from);

#endif
