/* What the process of a run does. Each function is work for watch_run(), on a `worker`, and leaves
 * its answer in `output` as a result's JSON. */
#ifndef MWU_PROGRAM_EXPERIMENT_WORKER_H
#define MWU_PROGRAM_EXPERIMENT_WORKER_H

#include "program/config/experiment.h"
#include "program/experiment/store.h"

/* Enough for more rounds than an int64_t counts, as they are thinned. */
enum { WORKER_MOST_POINTS = 1024 };

typedef struct worker_trace {
    int64_t count;
    store_point points[WORKER_MOST_POINTS];
} worker_trace;

/* The descriptors and the trace are shared with the watcher. */
typedef struct worker {
    mwu_context *context;
    const config_document *document;
    experiment_run run;
    const char *path; /* of the instance */
    int output;
    int log;    /* an outside solver's standard error */
    int inputs; /* the paths that were opened, each ending in a NUL */
    worker_trace *trace;
    bool verbose;
} worker;

/* Writes the instance. It answers only if that fails. */
int worker_generate(void *user);

/* Only opens the instance, to learn its files. */
int worker_list_inputs(void *user);

int worker_solve(void *user);
int worker_run_command(void *user);

#endif
