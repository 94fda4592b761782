/* How a run ended, from what its process printed and from how that died. */
#ifndef MWU_PROGRAM_EXPERIMENT_VERDICT_H
#define MWU_PROGRAM_EXPERIMENT_VERDICT_H

#include "program/experiment/watch.h"
#include "program/experiment/worker.h"

enum { VERDICT_REASON_SIZE = 2048 };

typedef struct verdict {
    watch_report process;
    const char *status, *cause; /* as in store_run */
    char reason[VERDICT_REASON_SIZE];
    double lower, upper, gap;
    struct json_t *answer; /* for json_decref(); NULL if it is not to be believed */
} verdict;

void verdict_reach(const worker *job, const watch_limits *limits, watch_report process,
                   verdict *end);

/* All that was written to a descriptor, with a NUL after it, for free(); NULL on failure. */
char *verdict_read_all(int descriptor, size_t *size);

#endif
