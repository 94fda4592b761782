/* The restricted master problem: the LP over the atoms of a pool. Its vertices meet equations and
 * tight limits exactly, which a first-order method does only in the limit. */
#ifndef MWU_SOLVE_MASTER_H
#define MWU_SOLVE_MASTER_H

#include "solve/run.h"

/* For MWU_MIN_COST: offers the cheapest mix of the pooled atoms that meets the limits, if there is
 * one. The masses of `mix` stay as they are. */
mwu_status master_offer(mwu_run *run, mwu_mix *mix);

#endif
