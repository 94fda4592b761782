/* An experiment as a Slurm job array, whose task I runs `mwu run --shard I/N`. The job's script is
 * the same for every experiment: names and paths reach it as arguments, which no shell parses. */
#ifndef MWU_PROGRAM_EXPERIMENT_SLURM_H
#define MWU_PROGRAM_EXPERIMENT_SLURM_H

#include "program/config/experiment.h"

#include <stdio.h>
#include <sys/types.h>

typedef struct slurm_request {
    const experiment *plan;
    const char *folder; /* of the results; it need not exist yet */
    int64_t parallel;   /* runs at once within a task */
    bool waits;
} slurm_request;

typedef struct slurm_job {
    mwu_context *context;
    char **words; /* sbatch's command line, up to a NULL */
    int64_t count, capacity;
    bool out_of_memory;
    char *logs; /* the folder of the tasks' output */
    int64_t shards;
    bool waits;
    long long id; /* once submitted */
    pid_t sbatch; /* 0 unless it runs */
    FILE *answer; /* its standard output */
} slurm_job;

/* Refuses a fault in [slurm], with its line. */
mwu_status slurm_check(const experiment *plan);

/* Touches nothing. Call slurm_clear() whatever the status. */
mwu_status slurm_prepare(const slurm_request *request, slurm_job *job);
void slurm_clear(slurm_job *job);

/* The submission, as a command for a POSIX shell. */
void slurm_print(const slurm_job *job, FILE *stream);

/* Returns once the job has its id. The result folder must exist. */
mwu_status slurm_submit(slurm_job *job);

/* For a job that `waits`. MWU_OK however its tasks ended, and MWU_STOPPED if a signal
 * cancelled the context, which leaves the job running. */
mwu_status slurm_wait(slurm_job *job);

#endif
