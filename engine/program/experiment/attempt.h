/* One attempt at a run, from making its instance to storing it. It takes a process of its own,
 * which runs no plugin code: that is left to children, whom it watches. So it is still there to
 * record a crash, and to end the children when the experiment is killed. */
#ifndef MWU_PROGRAM_EXPERIMENT_ATTEMPT_H
#define MWU_PROGRAM_EXPERIMENT_ATTEMPT_H

#include "program/experiment/record.h"

/* MWU_OK once it is stored, however it ended; MWU_STOPPED if it was asked to stop. */
mwu_status attempt_run(const survey *grid, int64_t position, const record_machine *machine,
                       bool verbose);

#endif
