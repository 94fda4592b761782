/* What a person sees of an experiment: a line for each run, and how far it has come. */
#ifndef MWU_PROGRAM_CLI_PROGRESS_H
#define MWU_PROGRAM_CLI_PROGRESS_H

#include "program/cli/console.h"
#include "program/experiment/schedule.h"

typedef struct progress {
    console *out;
    const survey *grid;
    int64_t total, done; /* of this shard; those stored earlier are done */
    int64_t earlier, errors;
    int code; /* of the first error */
    double start;
    int problem_width, instance_width, solver_width;
} progress;

/* Counts the shard's rows, and takes over the callbacks of `settings`. */
void progress_begin(progress *view, console *out, const survey *grid, schedule_settings *settings);
void progress_print_header(const progress *view);

/* For --dry-run: the shard's rows, each with what would be done about it. */
mwu_status progress_list_grid(const progress *view, const schedule_settings *settings);

/* To standard error, even with --quiet. */
void progress_print_conflict(console *out, const store_conflict *conflict);

#endif
