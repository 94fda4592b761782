/* The gap against time and against oracle calls, for single instances at the finest eps. */
#include "program/report/figure.h"

#include <math.h>

/* Fine enough to look smooth in print, however long the traces are. */
enum { SAMPLES = 120 };

/* A gap of 0 has no logarithm, and the first gaps can be vast: both would flatten the rest. */
#define FLOOR_UNDER_EPS 100.0
#define CEILING 100.0
#define FLOOR_FOR_EXACT 1e-12

typedef struct bundle {
    const store_run **seeds; /* one solver's runs on one instance */
    int64_t count;
    measure kind;
    double floor;
} bundle;

/* A run without a trace has its result as the only point. */
static int64_t count_points(const store_run *run)
{
    return run->trace_count > 0 ? run->trace_count : 1;
}

static figure_point get_point(const store_run *run, int64_t k, measure kind)
{
    store_run then = *run;
    if (k < run->trace_count - 1) {
        then.solve_seconds = run->trace[k].seconds;
        then.oracle_calls = run->trace[k].oracle_calls;
        then.gap = run->trace[k].gap;
    }
    return (figure_point){.x = measure_run(&then, kind), .y = then.gap};
}

static double find_gap(const store_run *run, measure kind, double x)
{
    int64_t passed = 0;
    for (int64_t end = count_points(run); passed < end;) {
        const int64_t middle = (passed + end) / 2;
        if (get_point(run, middle, kind).x <= x) {
            passed = middle + 1;
        } else {
            end = middle;
        }
    }
    const double gap = passed ? get_point(run, passed - 1, kind).y : INFINITY;
    return isnan(gap) ? INFINITY : gap;
}

static void trace_median(arena *memory, const bundle *runs, series *line)
{
    double first = INFINITY;
    double last = 0;
    for (int64_t r = 0; r < runs->count; r++) {
        for (int64_t k = 0; k < count_points(runs->seeds[r]); k++) {
            const figure_point point = get_point(runs->seeds[r], k, runs->kind);
            first = isfinite(point.y) ? fmin(first, point.x) : first;
            last = isfinite(point.y) ? fmax(last, point.x) : last;
        }
    }
    double *gaps = arena_take(memory, runs->count, sizeof *gaps);
    for (int k = first < last ? 0 : SAMPLES; k <= SAMPLES && first <= last; k++) {
        const double x = k == SAMPLES ? last : first * pow(last / first, (double)k / SAMPLES);
        double worst = 0;
        for (int64_t r = 0; r < runs->count; r++) {
            gaps[r] = fmax(find_gap(runs->seeds[r], runs->kind, x), runs->floor);
            worst = isfinite(gaps[r]) ? fmax(worst, gaps[r]) : worst;
        }
        const spread gap = spread_find(gaps, runs->count);
        if (isfinite(gap.median)) {
            series_add(memory, line,
                       (figure_point){x, fmin(gap.median, CEILING), fmin(gap.least, CEILING),
                                      fmin(worst, CEILING)});
        }
    }
}

/* The finest eps that has a run on the instance. */
static int64_t find_finest(const study *runs, int64_t instance)
{
    for (int64_t e = runs->eps_count - 1; e > 0; e--) {
        for (int64_t k = 0; k < runs->solvers.count * runs->seeds.count; k++) {
            if (study_find(runs, instance, k / runs->seeds.count, e, k % runs->seeds.count)) {
                return e;
            }
        }
    }
    return 0;
}

static void add_figure(gallery *all, const study *runs, int64_t instance, measure kind)
{
    const int64_t e = find_finest(runs, instance);
    const store_run *first = runs->instances[instance];
    figure plot = {.topic = TOPIC_GAP,
                   .shape = FIGURE_BANDS,
                   .caption = arena_print(all->memory, "%s: %s, at eps %g.", first->problem,
                                          first->instance, runs->eps[e]),
                   .x_label = measure_label(kind),
                   .y_label = "certified relative gap",
                   .target = runs->eps[e]};
    bundle chosen = {.kind = kind, .floor = fmax(runs->eps[e] / FLOOR_UNDER_EPS, FLOOR_FOR_EXACT)};
    chosen.seeds =
        (const store_run **)arena_take(all->memory, runs->seeds.count, sizeof(store_run *));
    for (int64_t s = 0; s < runs->solvers.count; s++) {
        chosen.count = 0;
        for (int64_t seed = 0; seed < runs->seeds.count; seed++) {
            chosen.seeds[chosen.count] = study_find(runs, instance, s, e, seed);
            chosen.count += chosen.seeds[chosen.count] != NULL;
        }
        series line = {.name = runs->solvers.names[s], .style = s};
        line.name = chosen.count ? run_label(all->memory, *chosen.seeds, line.name) : line.name;
        trace_median(all->memory, &chosen, &line);
        figure_add(all->memory, &plot, line);
    }
    gallery_add(all, plot);
}

void gallery_add_gaps(gallery *all, const study *runs)
{
    const int64_t shown = gallery_admit(all, TOPIC_GAP, runs->instance_count);
    for (int64_t k = 0; k < shown; k++) {
        const int64_t instance = pick_evenly(k, shown, runs->instance_count);
        add_figure(all, runs, instance, MEASURE_SECONDS);
        add_figure(all, runs, instance, MEASURE_CALLS);
    }
}
