/* Does the runs that a folder lacks, several at once, and beside other processes that do so. */
#ifndef MWU_PROGRAM_EXPERIMENT_SCHEDULE_H
#define MWU_PROGRAM_EXPERIMENT_SCHEDULE_H

#include "program/experiment/store.h"
#include "program/experiment/survey.h"

typedef struct schedule_settings {
    int64_t jobs;
    int64_t shard, shards; /* from 1 */
    int locks;             /* from folder_create() */
    bool verbose;
    void *user;
    /* Called in the run's own process, before anything else. */
    void (*on_start)(void *user, int64_t position);
    /* A run is stored, by this process or another. `run` is valid during the call. */
    void (*on_end)(void *user, const store_run *run);
    /* Called a few times a second. */
    void (*on_wait)(void *user);
} schedule_settings;

/* Whether a row falls to the shard. It depends on nothing that is stored. */
bool schedule_owns(const schedule_settings *settings, int64_t position);

/* MWU_STOPPED after SIGINT or SIGTERM, which drop the runs under way. A run that cannot be stored
 * is MWU_FAILED, and no further one is started. */
mwu_status schedule_run(const survey *grid, const schedule_settings *settings);

#endif
