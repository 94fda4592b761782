/* When a first-order method stalls, as on badly scaled data, one built on the simplex method takes
 * over. If that fails too, the first goes on where it stood. */
#ifndef MWU_METHODS_HANDOVER_H
#define MWU_METHODS_HANDOVER_H

#include "methods/internal.h"

typedef struct handover handover;

/* Leaves *heir NULL if no method suits, or none is installed. */
mwu_status handover_begin(mwu_run *run, handover **heir);

/* One round. If the heir gives up, it is destroyed and *heir becomes NULL. */
mwu_status handover_step(mwu_run *run, handover **heir);
mwu_status handover_finish(mwu_run *run, handover *heir);
void handover_destroy(handover *heir);

#endif
