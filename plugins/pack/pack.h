/* The packing LP: max c.x with Ax <= b and l <= x <= u, for non-negative A and l. It mirrors the
 * covering LP, and shares its instance, oracles, bound and checks. In its core the
 * demands are limits from above, the costs are negative, and every row can be overfilled. */
#ifndef MWU_PLUGINS_PACK_H
#define MWU_PLUGINS_PACK_H

#include "common/covering/covering.h"

/* core.c */
cover_reducer pack_reduce;
cover_pricer pack_complete_prices;

/* repair.c */
mwu_status pack_repair(mwu_context *context, const void *instance, void *memory, double *masses);

extern const mwu_ext_generate pack_generate;

#endif
