#include "program/report/study.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The resolution of stored times. */
#define LEAST_SECONDS 1e-6

int64_t name_set_add(arena *memory, name_set *set, const char *name)
{
    for (int64_t k = set->count - 1; k >= 0; k--) {
        if (strcmp(set->names[k], name) == 0) {
            return k;
        }
    }
    set->names = (const char **)arena_extend(memory, (void *)set->names, set->count, sizeof name);
    set->names[set->count] = name;
    return set->count++;
}

static int64_t place_eps(study *runs, double eps)
{
    int64_t at = 0;
    while (at < runs->eps_count && runs->eps[at] > eps) {
        at++;
    }
    if (at == runs->eps_count || runs->eps[at] != eps) {
        memmove(&runs->eps[at + 1], &runs->eps[at], (runs->eps_count++ - at) * sizeof eps);
        runs->eps[at] = eps;
    }
    return at;
}

static int64_t place_instance(study *runs, const store_run *run)
{
    const store_run *last = runs->instance_count ? runs->instances[runs->instance_count - 1] : NULL;
    const bool new_problem = !last || strcmp(last->problem, run->problem) != 0;
    if (new_problem) {
        runs->problems.names[runs->problems.count++] = run->problem;
    }
    if (new_problem || strcmp(last->instance, run->instance) != 0) {
        runs->instances[runs->instance_count++] = run;
        runs->problem_starts[runs->problems.count] = runs->instance_count;
    }
    return runs->instance_count - 1;
}

static const store_run **find_task(const study *runs, int64_t instance, int64_t eps, int64_t seed)
{
    const int64_t task = (instance * runs->eps_count + eps) * runs->seeds.count + seed;
    return &runs->cells[task * runs->solvers.count];
}

study study_arrange(arena *memory, const store_results *results)
{
    const int64_t count = results->count;
    study runs = {.memory = memory, .results = results};
    runs.problems.names = (const char **)arena_take(memory, count, sizeof(char *));
    runs.instances = (const store_run **)arena_take(memory, count, sizeof(store_run *));
    runs.problem_starts = arena_take(memory, count + 1, sizeof(int64_t));
    runs.eps = arena_take(memory, count, sizeof(double));
    struct {
        int64_t instance, solver, seed;
    } *places = arena_take(memory, count, sizeof *places);
    for (int64_t k = 0; k < count; k++) {
        const store_run *run = &results->runs[k];
        const char *seed = arena_print(memory, "%" PRId64, run->seed);
        places[k].instance = place_instance(&runs, run);
        places[k].solver = name_set_add(memory, &runs.solvers, run->solver);
        places[k].seed = name_set_add(memory, &runs.seeds, seed);
        place_eps(&runs, run->eps);
    }
    const int64_t tasks = runs.instance_count * runs.eps_count * runs.seeds.count;
    runs.cells =
        (const store_run **)arena_take(memory, tasks * runs.solvers.count, sizeof(store_run *));
    for (int64_t k = 0; k < count; k++) {
        const store_run *run = &results->runs[k];
        const int64_t eps = place_eps(&runs, run->eps);
        find_task(&runs, places[k].instance, eps, places[k].seed)[places[k].solver] = run;
    }
    return runs;
}

const store_run *study_find(const study *runs, int64_t instance, int64_t solver, int64_t eps,
                            int64_t seed)
{
    return find_task(runs, instance, eps, seed)[solver];
}

static void add_if_run(const study *runs, task_list *list, const store_run *const *task)
{
    for (int64_t s = 0; s < runs->solvers.count; s++) {
        if (task[s]) {
            list->tasks = (const store_run *const **)arena_extend(runs->memory, (void *)list->tasks,
                                                                  list->count, sizeof task);
            list->tasks[list->count++] = task;
            return;
        }
    }
}

task_list study_select(const study *runs, int64_t problem, int64_t eps)
{
    const int64_t first = problem == STUDY_ALL ? 0 : runs->problem_starts[problem];
    const int64_t end =
        problem == STUDY_ALL ? runs->instance_count : runs->problem_starts[problem + 1];
    task_list list = {0};
    for (int64_t i = first; i < end; i++) {
        for (int64_t e = 0; e < runs->eps_count; e++) {
            for (int64_t seed = 0; seed < runs->seeds.count; seed++) {
                if (eps == STUDY_ALL || eps == e) {
                    add_if_run(runs, &list, find_task(runs, i, e, seed));
                }
            }
        }
    }
    return list;
}

const char *measure_label(measure kind)
{
    static const char *const labels[] = {"time (s)", "oracle calls", "rounds", "passes"};
    return labels[kind];
}

double measure_run(const store_run *run, measure kind)
{
    if (!run) {
        return NAN;
    }
    if (kind == MEASURE_SECONDS) {
        const double seconds =
            isfinite(run->solve_seconds) ? run->solve_seconds : run->wall_seconds;
        return isfinite(seconds) ? fmax(seconds, LEAST_SECONDS) : NAN;
    }
    const int64_t count = kind == MEASURE_PASSES  ? run->passes
                          : kind == MEASURE_CALLS ? run->oracle_calls
                                                  : run->rounds;
    return count < 0 || (run->passes > 0) != (kind == MEASURE_PASSES) ? NAN
                                                                      : fmax((double)count, 1);
}

const char *run_label(arena *memory, const store_run *run, const char *solver)
{
    const bool plain = !*run->algorithm || strcmp(run->algorithm, run->method) == 0;
    return plain ? solver : arena_print(memory, "%s (%s)", solver, run->algorithm);
}

bool run_is_solved(const store_run *run)
{
    static const char *const answers[] = {"solved", "approximate", "infeasible", "unbounded"};
    for (size_t k = 0; run && k < sizeof answers / sizeof *answers; k++) {
        if (strcmp(run->status, answers[k]) == 0) {
            return true;
        }
    }
    return false;
}

static int compare_reals(const void *left, const void *right)
{
    const double a = *(const double *)left;
    const double b = *(const double *)right;
    return (a > b) - (a < b);
}

spread spread_find(double *values, int64_t count)
{
    qsort(values, count, sizeof *values, compare_reals);
    const double below = values[(count - 1) / 2];
    const double above = values[count / 2];
    return (spread){values[0], below == above ? below : sqrt(below) * sqrt(above),
                    values[count - 1]};
}

int64_t pick_evenly(int64_t k, int64_t shown, int64_t count)
{
    return shown > 1 ? k * (count - 1) / (shown - 1) : 0;
}
