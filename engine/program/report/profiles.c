/* Performance profiles: Dolan and Moré, Mathematical Programming 91 (2002). */
#include "program/report/figure.h"

#include <inttypes.h>
#include <math.h>

/* The curves run on past their last step, so that the share solved can be read off. */
#define RUN_ON 2.0

static double find_cost(const store_run *run, measure kind)
{
    const double cost = measure_run(run, kind);
    return run_is_solved(run) && !isnan(cost) ? cost : INFINITY;
}

/* Empty for a solver that never reports the measure. One that solves nothing stays at 0. */
static series trace_profile(const study *runs, task_list list, int64_t solver, measure kind)
{
    double *ratios = arena_take(runs->memory, list.count, sizeof *ratios);
    bool measured = false;
    for (int64_t t = 0; t < list.count; t++) {
        double best = INFINITY;
        for (int64_t s = 0; s < runs->solvers.count; s++) {
            best = fmin(best, find_cost(list.tasks[t][s], kind));
        }
        ratios[t] = isinf(best) ? INFINITY : find_cost(list.tasks[t][solver], kind) / best;
        measured |= !isnan(measure_run(list.tasks[t][solver], kind));
    }
    series line = {.name = runs->solvers.names[solver], .style = solver};
    if (!measured) {
        return line;
    }
    if (spread_find(ratios, list.count).least > 1) {
        series_add(runs->memory, &line, (figure_point){.x = 1});
    }
    for (int64_t t = 0; t < list.count && isfinite(ratios[t]); t++) {
        if (t + 1 == list.count || ratios[t + 1] > ratios[t]) {
            const double share = (double)(t + 1) / (double)list.count;
            series_add(runs->memory, &line, (figure_point){ratios[t], share, share, share});
        }
    }
    return line;
}

static void add_figure(gallery *all, const study *runs, int64_t eps, measure kind)
{
    const task_list list = study_select(runs, STUDY_ALL, eps);
    const char *what = kind == MEASURE_SECONDS ? "time" : measure_label(kind);
    const char *scope =
        eps == STUDY_ALL ? "every eps" : arena_print(all->memory, "eps %g", runs->eps[eps]);
    figure plot = {.topic = TOPIC_PROFILE,
                   .shape = FIGURE_STEPS,
                   .caption = arena_print(all->memory, "By %s, at %s: %" PRId64 " task%s.", what,
                                          scope, list.count, list.count == 1 ? "" : "s"),
                   .x_label = arena_print(all->memory, "%s, as a multiple of the best", what),
                   .y_label = "share of tasks solved"};
    double widest = 1;
    double highest = 0;
    for (int64_t s = 0; s < runs->solvers.count; s++) {
        const series line = trace_profile(runs, list, s, kind);
        figure_add(all->memory, &plot, line);
        if (line.count > 0) {
            widest = fmax(widest, line.points[line.count - 1].x);
            highest = fmax(highest, line.points[line.count - 1].y);
        }
    }
    for (int64_t k = 0; k < plot.count; k++) {
        figure_point end = plot.lines[k].points[plot.lines[k].count - 1];
        end.x = widest * RUN_ON;
        series_add(all->memory, &plot.lines[k], end);
    }
    if (highest > 0) {
        gallery_add(all, plot);
    }
}

void gallery_add_profiles(gallery *all, const study *runs)
{
    if (runs->eps_count > 1) {
        add_figure(all, runs, STUDY_ALL, MEASURE_SECONDS);
        add_figure(all, runs, STUDY_ALL, MEASURE_CALLS);
    }
    add_figure(all, runs, runs->eps_count - 1, MEASURE_SECONDS);
    add_figure(all, runs, runs->eps_count - 1, MEASURE_CALLS);
}
