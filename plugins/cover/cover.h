/* What the cover plugin adds to the files that it shares with pack. */
#ifndef MWU_PLUGINS_COVER_H
#define MWU_PLUGINS_COVER_H

#include "common/covering/covering.h"

/* core.c, prices.c and round.c */
cover_reducer cover_reduce;
cover_pricer cover_complete_prices;
cover_rounder cover_round;

/* presolve.c: the last step of building a core. */
mwu_status cover_presolve(mwu_context *context, const lp_model *model, cover_core *core);

/* repair.c */
mwu_status cover_repair(mwu_context *context, const void *instance, void *scratch, double *masses);

extern const mwu_ext_generate cover_generate;

#endif
