/* All that built-in methods see of a solve beyond mwu/method.h. The method of multipliers moves
 * masses inside the engine's pool, and sums the bounds of batches itself; a loaded method may do
 * neither, as a fault in it could then make an interval wrong. */
#ifndef MWU_METHODS_INTERNAL_H
#define MWU_METHODS_INTERNAL_H

#include "core/form.h"
#include "core/stall.h"
#include "core/vector.h"
#include "solve/run.h"

#endif
