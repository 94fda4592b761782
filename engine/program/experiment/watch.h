/* Work in a process of its own, under limits, of which nothing outlives the watcher. */
#ifndef MWU_PROGRAM_EXPERIMENT_WATCH_H
#define MWU_PROGRAM_EXPERIMENT_WATCH_H

#include <signal.h>
#include <stdbool.h>
#include <sys/types.h>

typedef struct watch_limits {
    double seconds, megabytes; /* infinite for none */
    int output, log;           /* files that the work writes to, which must not grow without end */
} watch_limits;

typedef enum watch_end {
    WATCH_EXITED,    /* `code` is the exit code */
    WATCH_SIGNALLED, /* `code` is the signal */
    WATCH_HUNG,
    WATCH_OVERGROWN,
    WATCH_FLOODED,
    WATCH_CANCELLED, /* the watcher was asked to stop */
    WATCH_UNSTARTED  /* `code` is the errno */
} watch_end;

typedef struct watch_report {
    watch_end end;
    int code;
    double seconds, peak_mb;
} watch_report;

/* From now on SIGINT, SIGTERM and SIGCHLD only end watch_wait(). Gives the mask to restore. */
sigset_t watch_begin(void);

/* Waits until a child ends, for at most `seconds`. False if asked to stop. */
bool watch_wait(double seconds);

/* Like fork(). The child leads a process group, and is sent `signal` when its parent dies. */
pid_t watch_fork(int signal);

/* `work` gives the exit code. Needs watch_begin(). No OpenMP region may have run in the caller,
 * as the child would wait for threads that it does not have. */
watch_report watch_run(int (*work)(void *), void *user, const watch_limits *limits);

double watch_clock(void);

#endif
