/* The result folder of an experiment, and reading it back. Version 1 holds:
 *
 *   format           the line "mwu-results 1"
 *   grid.json        the current grid: for each row its names, and the key of its run
 *   runs/KEY.N.json  attempt N, from 1, at the run whose inputs and options hash to KEY. It
 *                    appears whole, and is never changed or removed.
 *   instances/       what generators wrote
 *   results.csv      the rows that have a run; derived from the above
 *   lock             empty; locks on its bytes keep processes from doing the same work
 */
#ifndef MWU_PROGRAM_EXPERIMENT_STORE_H
#define MWU_PROGRAM_EXPERIMENT_STORE_H

#include <mwu/base.h>

enum { STORE_VERSION = 1 };

typedef struct store_pair {
    const char *name, *value;
} store_pair;

typedef struct store_pairs {
    store_pair *items;
    int64_t count;
} store_pairs;

/* The best bounds so far; an unknown one is infinite, and so is the gap then. */
typedef struct store_point {
    int64_t rounds, oracle_calls;
    double seconds, lower, upper, gap;
} store_point;

/* No text is NULL; what is unknown is "". All of it is UTF-8, and may hold any character. */
typedef struct store_run {
    /* Labels, with the values of their axes: "fast step=2". Each names one variant. */
    const char *problem, *solver;
    const char *instance, *plugin;
    store_pairs problem_axes, solver_axes; /* the options that were given as lists */
    double eps;
    int64_t seed;
    /* Runs share it just if they solve one instance with the same plugin and plugin options. */
    const char *subject;

    const char *status;     /* solved, approximate, limit, infeasible, unbounded or error */
    const char *cause;      /* of an error: input, failure, crash, hang or memory */
    const char *reason;     /* in words, why it is not solved */
    const char *assumption; /* what its dual bound or infeasibility rests on; "" for nothing */
    const char *method, *algorithm, *schedule, *stopped_by;
    double lower, upper, gap;             /* infinite when unknown */
    double objective, violation;          /* NaN when unknown, as are the seconds and peak_mb */
    int64_t rounds, oracle_calls, passes; /* -1 when unknown, as from an outside solver */
    double read_seconds, solve_seconds, wall_seconds, peak_mb;
    double abs_eps;    /* NaN when unknown */
    double time_limit; /* INFINITY if there was none */

    store_pairs plugin_options, solver_options; /* defaults included */
    const char *instance_hash, *plugin_hash, *method_hash;
    const char *version;        /* of mwu */
    const char *host, *machine; /* its name; its processor, cores, memory and system */
    const char *record;         /* the file in runs/ */

    store_point *trace; /* ends with the result; empty if there are no bounds at all */
    int64_t trace_count;
    struct json_t *source; /* owns the text */
} store_run;

typedef struct store_results {
    const char *name; /* of the INI file */
    store_run *runs;  /* the finished ones, in the order problem, instance, solver, eps, seed */
    int64_t count;
    int64_t planned; /* rows of the grid, finished or not */
    struct json_t *source;
} store_results;

/* Needs nothing but the folder. MWU_BAD_INPUT if that is no result folder, or of a newer version.
 * A damaged run is a warning in the log, and counts as unfinished. Call store_clear() whatever
 * the status. */
mwu_status store_load(mwu_context *context, const char *folder, store_results *results);
void store_clear(store_results *results);

/* Takes `record`; the names stay those of `row`, which may be the record itself. False when out of
 * memory. Call store_clear_run() either way. */
bool store_read_run(struct json_t *record, const struct json_t *row, store_run *run);
void store_clear_run(store_run *run);

/* Two runs on one instance that cannot both be right: above->lower > below->upper by more than
 * rounding, or `below` has both bounds where `above` reports `infeasible` or `unbounded`.
 * They are the same run if its own bounds cross. */
typedef struct store_conflict {
    const store_run *below, *above;
} store_conflict;

/* The worst conflict of each instance that has one, in an array for free(). */
mwu_status store_find_conflicts(mwu_context *context, const store_results *results,
                                store_conflict **conflicts, int64_t *count);

#endif
