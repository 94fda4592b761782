/* The passes that the pooled variant makes over the blocks. */
#ifndef MWU_METHODS_MULTIPLIERS_PASSES_H
#define MWU_METHODS_MULTIPLIERS_PASSES_H

#include "methods/multipliers/shift.h"

typedef struct passes {
    mwu_run *run;
    mwu_mix *mix;
    potential field;
    shifter mover;
    mwu_random random;

    /* The oracle is asked for one batch of groups at a time, in a fresh random order. */
    int32_t batches, batch_groups;
    int32_t *order;
    double *cutoffs; /* [blocks] */
    double *least;   /* [blocks]: the value of the best atom, when last priced */
    double *frozen;  /* [resources] */

    int32_t *split; /* the blocks with more than one atom in use */
    int32_t split_count;
    bool *listed; /* [blocks]: put among those in this pricing */
    /* Shifts between pairs of atoms no longer suit the pool: its blocks are few, or each has many
     * atoms in use. It stays so, and fresh atoms then wait for descent_solve(). */
    bool crowded;
    /* A packing whose atoms are so large that only slivers of them fit. Shifts keep the digits of
     * such masses and a projection does not, so it is never crowded. */
    bool slivers;
    double value_size; /* the sum of the sizes of the blocks' values, when last priced */
} passes;

/* Must be cleared even on failure. */
mwu_status passes_init(passes *self, mwu_run *run);
void passes_clear(passes *self);

/* Gives each block its first atom. With a positive `step`, the weights follow the loads meanwhile;
 * otherwise they stay as they are, and the bound that follows is offered. */
mwu_status passes_place(passes *self, double step);

/* Gives each limit of 0 that has no size the sum of the first atoms' |load| as one, or at least
 * the mean of such sums, so that the step does not depend on the resource's unit. */
void passes_size_zero_limits(passes *self);

/* Asks for each block's best atom and, unless the pool is crowded, shifts mass to it. *regret gets
 * how much the mix's value exceeded that of the best atoms. With `certify` the oracle sees the
 * weights as they were at the start, which stay in `frozen`: poorer atoms, but a dual bound. */
mwu_status passes_price(passes *self, bool certify, double *regret);

/* Shifts mass within each split block. Returns the regret against the pooled atoms. */
double passes_sweep(passes *self);

#endif
