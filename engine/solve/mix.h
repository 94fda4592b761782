/* The inside of a mix. It takes one of three shapes, by the plugin's extensions. */
#ifndef MWU_SOLVE_MIX_H
#define MWU_SOLVE_MIX_H

#include "core/objects.h"
#include "solve/pool.h"

struct mwu_mix {
    const mwu_instance *instance;
    mwu_context *context; /* of the run; not used once that has ended */
    mwu_mix *older;       /* the run's list */

    double *masses; /* with columns: [blocks] */

    void *store;       /* with the dense extension: the mix, scaled to mass 1 */
    double store_mass; /* what it stands for */

    pool atoms;    /* otherwise */
    int32_t *room; /* for mwu_mix_visit_block(); NULL until then */
};

/* mwu_mix_create(), but `pooled` gives a pool even where there are columns. */
mwu_status mix_create(mwu_run *run, bool pooled, mwu_mix **mix);
void mix_destroy(mwu_mix *mix);

/* Adds `factor` times a block of the pool `from`, whose atoms were multiplied by `cap`, to `to` as
 * the plugin gave them. `room` is for as many loads as there are resources. */
mwu_status mix_add_uncapped(mwu_mix *to, mwu_mix *from, int32_t block, double factor, double cap,
                            double *room);

/* A block's column as an atom. */
mwu_atom columns_get_atom(const mwu_columns *columns, int32_t block);

#endif
