#include "program/report/tables.h"

#include <inttypes.h>
#include <math.h>

/* Differences far below the shift hardly count. The usual 10 s would hide those of fast runs. */
#define SHIFT_SECONDS 0.01
#define SHIFT_CALLS 10.0
#define NOTHING "\u2013"

typedef struct group {
    task_list list;
    const char *problem, *eps;
} group;

/* The same for every solver, so that neither failing early nor a short limit pays. */
static double find_penalty(const study *runs, task_list list, measure kind)
{
    double penalty = 0;
    for (int64_t t = 0; t < list.count; t++) {
        for (int64_t s = 0; s < runs->solvers.count; s++) {
            const store_run *run = list.tasks[t][s];
            penalty = fmax(penalty, measure_run(run, kind));
            if (run && kind == MEASURE_SECONDS && isfinite(run->time_limit)) {
                penalty = fmax(penalty, run->time_limit);
            }
        }
    }
    return penalty;
}

/* NaN if the solver solved nothing, or does not report this measure. */
static double find_mean(task_list list, int64_t solver, measure kind, double penalty)
{
    const double shift = kind == MEASURE_SECONDS ? SHIFT_SECONDS : SHIFT_CALLS;
    double sum = 0;
    bool measured = false;
    for (int64_t t = 0; t < list.count; t++) {
        const store_run *run = list.tasks[t][solver];
        const double value = run_is_solved(run) ? measure_run(run, kind) : NAN;
        measured |= !isnan(value);
        sum += log1p((isnan(value) ? penalty : value) / shift);
    }
    return measured ? shift * expm1(sum / (double)list.count) : NAN;
}

/* Three digits at least, and no exponent. */
static const char *show(arena *memory, double value)
{
    if (!(value > 0) || isinf(value)) {
        return NOTHING;
    }
    return arena_print(memory, "%.*f", (int)fmax(0, 2 - floor(log10(value))), value);
}

static void add_group(const study *runs, sheet *table, group chosen)
{
    arena *memory = runs->memory;
    const task_list list = chosen.list;
    const double most_seconds = find_penalty(runs, list, MEASURE_SECONDS);
    const double most_calls = find_penalty(runs, list, MEASURE_CALLS);
    double best = NAN;
    for (int64_t s = 0; s < runs->solvers.count; s++) {
        best = fmin(best, find_mean(list, s, MEASURE_SECONDS, most_seconds));
    }
    for (int64_t s = 0; s < runs->solvers.count && list.count > 0; s++) {
        int64_t solved = 0;
        double peak = NAN;
        name_set seen = {0};
        const char *algorithms = "";
        for (int64_t t = 0; t < list.count; t++) {
            const store_run *run = list.tasks[t][s];
            solved += run_is_solved(run);
            peak = fmax(peak, run ? run->peak_mb : NAN);
            const int64_t known = seen.count;
            if (run && *run->algorithm && name_set_add(memory, &seen, run->algorithm) == known) {
                algorithms =
                    arena_print(memory, "%s%s%s", algorithms, known ? ", " : "", run->algorithm);
            }
        }
        const double seconds = find_mean(list, s, MEASURE_SECONDS, most_seconds);
        const double calls = find_mean(list, s, MEASURE_CALLS, most_calls);
        const sheet_row row = {{chosen.problem, chosen.eps, runs->solvers.names[s],
                                arena_print(memory, "%" PRId64 "/%" PRId64, solved, list.count),
                                show(memory, seconds), show(memory, seconds / best),
                                isnan(calls) ? NOTHING : arena_print(memory, "%.0f", calls),
                                show(memory, peak), algorithms},
                               .opens_group = s == 0};
        sheet_add(memory, table, row);
    }
}

sheet tabulate_summary(const study *runs)
{
    sheet table = {.kinds = "lrlrrrrrl",
                   .head.cells = {"problem", "eps", "solver", "solved", "time (s)", "vs best",
                                  "oracle calls", "peak MB", "algorithm"},
                   .group_columns = 2};
    for (int64_t p = runs->problems.count > 1 ? STUDY_ALL : 0; p < runs->problems.count; p++) {
        const char *problem = p == STUDY_ALL ? "(all problems)" : runs->problems.names[p];
        for (int64_t e = 0; e < runs->eps_count; e++) {
            const char *eps = arena_print(runs->memory, "%g", runs->eps[e]);
            add_group(runs, &table, (group){study_select(runs, p, e), problem, eps});
        }
    }
    table.note = arena_print(
        runs->memory,
        "Time and oracle calls are geometric means over instances and seeds, shifted by %g s and "
        "%g calls. A run that is unsolved or missing counts as the largest time limit or time, and "
        "the most calls, of any run in its block. A solver that solved nothing has no mean, and "
        "one that works in passes over the data has none of calls. Memory "
        "is the largest peak.",
        SHIFT_SECONDS, SHIFT_CALLS);
    return table;
}
