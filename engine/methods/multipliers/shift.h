/* Moving mass among the pooled atoms of one block, to lower the potential. */
#ifndef MWU_METHODS_MULTIPLIERS_SHIFT_H
#define MWU_METHODS_MULTIPLIERS_SHIFT_H

#include "methods/multipliers/potential.h"

typedef struct hinge hinge;

typedef struct shifter {
    pool *atoms;
    potential *field;
    double tolerance; /* atoms whose values agree to this share are left as they are */
    double slack;     /* and so are those that agree to this amount */

    /* Working memory, each [resources]. */
    int32_t *rooms[2];
    double *difference; /* all 0 between shifts */
    int32_t *touched;
    double *changes;
    hinge *hinges;
} shifter;

/* How a block stands under some weights. */
typedef struct block_prices {
    double least;  /* the best value of an atom in use; INFINITY if there is none */
    double mean;   /* the value of the block's mix */
    double regret; /* from balancing: the gain of a move to the best atom, as far as it fits */
    double size;   /* how many loads those in use have in all */
    int32_t atoms; /* in use; the empty one counts too if it is in use or the best */
} block_prices;

/* Must be cleared even on failure. */
bool shifter_init(shifter *self, pool *atoms, potential *field);
void shifter_clear(shifter *self);

block_prices shifter_price(const shifter *self, int32_t block, const double *weights);

/* The value below which an atom is worth a shift, in a block whose best has the value `least`. */
double shifter_get_cutoff(const shifter *self, double least);

/* Shifts mass to the block's best atom, which may be `fresh`, an entry with no mass, or NULL.
 * Returns how the block stood before. */
block_prices shifter_balance(shifter *self, int32_t block, pool_entry *fresh);

/* Gives an empty block to one atom, as far as it has room. */
void shifter_place(shifter *self, pool_entry *entry);

/* Multiplies every mass by `factor`. */
void shifter_scale(shifter *self, double factor);

#endif
