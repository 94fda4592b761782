/* The stored runs, arranged by instance, solver, eps and seed; and the statistics taken of them. */
#ifndef MWU_PROGRAM_REPORT_STUDY_H
#define MWU_PROGRAM_REPORT_STUDY_H

#include "program/experiment/store.h"
#include "program/report/arena.h"

typedef struct name_set {
    const char **names; /* in the order first seen */
    int64_t count;
} name_set;

/* The position of `name`, which is added if it is new. */
int64_t name_set_add(arena *memory, name_set *set, const char *name);

typedef struct study {
    arena *memory;
    const store_results *results;
    name_set problems, solvers, seeds;
    double *eps; /* from the coarsest to the finest */
    int64_t eps_count;
    const store_run **instances; /* the first run of each */
    int64_t instance_count;
    int64_t *problem_starts; /* problem p has the instances from [p] up to [p + 1] */
    const store_run **cells;
} study;

/* `results` has at least one run, and must outlive the study. */
study study_arrange(arena *memory, const store_results *results);

/* NULL if that run is not finished. */
const store_run *study_find(const study *runs, int64_t instance, int64_t solver, int64_t eps,
                            int64_t seed);

/* A task is an instance with an eps and a seed: an array of each solver's run, or NULL. */
typedef struct task_list {
    const store_run *const **tasks;
    int64_t count;
} task_list;

enum { STUDY_ALL = -1 };

/* The tasks of a problem and an eps, or of STUDY_ALL, that some solver has run. */
task_list study_select(const study *runs, int64_t problem, int64_t eps);

typedef enum measure { MEASURE_SECONDS, MEASURE_CALLS, MEASURE_ROUNDS, MEASURE_PASSES } measure;

/* "time (s)" and the like. */
const char *measure_label(measure kind);

/* Positive, so that it has a logarithm. NaN if unknown, as for a NULL run. A run that works in
 * passes over the data has no calls or rounds, as those would not compare with an oracle's. */
double measure_run(const store_run *run, measure kind);

/* A solver's label, with the run's algorithm if that is not simply its method. */
const char *run_label(arena *memory, const store_run *run, const char *solver);

/* Whether it met its tolerance, or proved that there is no optimum. False for NULL. */
bool run_is_solved(const store_run *run);

typedef struct spread {
    double least, median, most;
} spread;

/* Sorts the values: at least one, positive or infinite. Between two middle ones the median is
 * their geometric mean. */
spread spread_find(double *values, int64_t count);

/* Which of `count` things is the k-th of `shown` that are picked evenly, the ends included. */
int64_t pick_evenly(int64_t k, int64_t shown, int64_t count);

#endif
