/* respond(), shared out over a team of processes. */
#ifndef MWU_SOLVE_CREW_H
#define MWU_SOLVE_CREW_H

#include "solve/answer.h"

/* For the groups from `first` up to `last`, which cover the query's blocks. */
mwu_status crew_respond(struct crew *self, mwu_context *context, const mwu_query *query,
                        int32_t first, int32_t last, mwu_answer *answer, double *bound);

#endif
