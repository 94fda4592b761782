/* How the work grows with 1/eps and along the numeric axes of the grid, with fitted exponents. */
#include "program/report/figure.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct sighting {
    const store_run *run;
    int64_t line;
    double x;
} sighting;

/* The runs that differ along one axis, on one problem. */
typedef struct sweep {
    const char *axis, *subject;
    name_set lines;
    sighting *seen;
    int64_t count;
    bool varies;
} sweep;

typedef struct sweep_list {
    name_set keys;
    sweep *sweeps;
} sweep_list;

static void observe(arena *memory, sweep_list *list, sweep wanted, const char *line, sighting seen)
{
    const int64_t known = list->keys.count;
    const char *key = arena_print(memory, "%s\n%s", wanted.axis, wanted.subject);
    const int64_t at = name_set_add(memory, &list->keys, key);
    if (at == known) {
        list->sweeps = arena_extend(memory, list->sweeps, known, sizeof wanted);
        list->sweeps[at] = wanted;
    }
    sweep *along = &list->sweeps[at];
    seen.line = name_set_add(memory, &along->lines, line);
    along->seen = arena_extend(memory, along->seen, along->count, sizeof seen);
    along->seen[along->count++] = seen;
    along->varies |= seen.x != along->seen->x;
}

static int compare_sightings(const void *left, const void *right)
{
    const sighting *a = left;
    const sighting *b = right;
    return a->line != b->line ? (a->line > b->line) - (a->line < b->line)
                              : (a->x > b->x) - (a->x < b->x);
}

/* Least squares on the logarithms. */
static void fit_power(series *line)
{
    const double count = (double)line->count;
    double mean_x = 0;
    double mean_y = 0;
    for (int64_t k = 0; k < line->count; k++) {
        mean_x += log(line->points[k].x) / count;
        mean_y += log(line->points[k].y) / count;
    }
    double variance = 0;
    double covariance = 0;
    for (int64_t k = 0; k < line->count; k++) {
        const double x = log(line->points[k].x) - mean_x;
        variance += x * x;
        covariance += x * log(line->points[k].y / line->points[0].y);
    }
    line->exponent = covariance / variance;
    line->factor = exp(mean_y - line->exponent * mean_x);
    line->fitted = line->count > 1 && isnormal(line->factor);
}

/* An unsolved run ranks above every solved one: leaving it out would flatter the solver. */
static void add_median(arena *memory, series *line, const sighting *seen, int64_t count,
                       measure kind)
{
    double *values = arena_take(memory, count, sizeof *values);
    double most = 0;
    for (int64_t k = 0; k < count; k++) {
        const double value = run_is_solved(seen[k].run) ? measure_run(seen[k].run, kind) : NAN;
        values[k] = isnan(value) ? INFINITY : value;
        most = fmax(most, value);
    }
    const spread found = spread_find(values, count);
    if (isfinite(found.median)) {
        series_add(memory, line, (figure_point){seen->x, found.median, found.least, most});
    }
}

static void add_exponent(gallery *all, const figure *plot, const sweep *along, const series *line,
                         bool first)
{
    const sheet_row row = {{along->subject,
                            arena_print(all->memory, "%s against %s", plot->y_label, along->axis),
                            line->name, arena_print(all->memory, "%" PRId64, line->count),
                            arena_print(all->memory, "%.2f", line->exponent)},
                           .opens_group = first};
    sheet_add(all->memory, &all->exponents, row);
}

static void add_figure(gallery *all, const study *runs, const sweep *along, figure_topic topic,
                       measure kind)
{
    figure plot = {.topic = topic,
                   .shape = FIGURE_BARS,
                   .caption = arena_print(all->memory, "%s.", along->subject),
                   .x_label = along->axis,
                   .y_label = measure_label(kind)};
    const sighting *seen = along->seen;
    for (int64_t k = 0; k < along->count; k++) {
        plot.linear_x |= seen[k].x <= 0;
    }
    const int64_t rows_before = all->exponents.count;
    name_set solvers = runs->solvers;
    for (int64_t k = 0, l = 0; k < along->count; l++) {
        series line = {.name = run_label(all->memory, seen[k].run, along->lines.names[l]),
                       .style = name_set_add(all->memory, &solvers, seen[k].run->solver)};
        while (k < along->count && seen[k].line == l) {
            const int64_t first = k;
            while (k < along->count && compare_sightings(&seen[first], &seen[k]) == 0) {
                k++;
            }
            add_median(all->memory, &line, &seen[first], k - first, kind);
        }
        if (!plot.linear_x && line.count > 1) {
            fit_power(&line);
        }
        if (line.fitted) {
            add_exponent(all, &plot, along, &line, all->exponents.count == rows_before);
        }
        figure_add(all->memory, &plot, line);
    }
    gallery_add(all, plot);
}

static void add_figures(gallery *all, const study *runs, sweep_list list, figure_topic topic)
{
    int64_t count = 0;
    for (int64_t k = 0; k < list.keys.count && list.sweeps; k++) {
        if (list.sweeps[k].varies) {
            list.sweeps[count++] = list.sweeps[k];
        }
    }
    const int64_t shown = gallery_admit(all, topic, count);
    for (int64_t k = 0; k < shown && list.sweeps; k++) {
        const sweep *along = &list.sweeps[pick_evenly(k, shown, count)];
        qsort(along->seen, along->count, sizeof(sighting), compare_sightings);
        add_figure(all, runs, along, topic, MEASURE_ROUNDS);
        add_figure(all, runs, along, topic, MEASURE_PASSES);
        if (topic == TOPIC_GROWTH) {
            add_figure(all, runs, along, topic, MEASURE_SECONDS);
        }
    }
}

/* "fast step=2 search=plain" without its step is "fast search=plain". */
static const char *drop_axis(arena *memory, const char *label, const store_pair *axis)
{
    const char *part = arena_print(memory, " %s=%s", axis->name, axis->value);
    const char *last = NULL;
    for (const char *at = strstr(label, part); at; at = strstr(at + 1, part)) {
        last = at;
    }
    return last ? arena_print(memory, "%.*s%s", (int)(last - label), label, last + strlen(part))
                : label;
}

/* `problem` and `solver` are the run's labels without this axis. */
static void observe_axis(arena *memory, sweep_list *list, const store_run *run,
                         const store_pair *axis, const char *problem, const char *solver)
{
    char *end = NULL;
    const double x = strtod(axis->value, &end);
    if (end != axis->value && !*end && isfinite(x)) {
        const sweep wanted = {.axis = axis->name,
                              .subject = arena_print(memory, "%s, at eps %g", problem, run->eps)};
        observe(memory, list, wanted, solver, (sighting){.run = run, .x = x});
    }
}

/* A generated instance is named after its options: "nodes=25 thinning=10 seed=1". Gives them but
 * for the seed, which only repeats an experiment; none for a name of any other form. */
static store_pairs read_recipe(arena *memory, const char *instance)
{
    store_pairs recipe = {0};
    char *rest = arena_print(memory, "%s", instance);
    while (rest) {
        char *value = strsep(&rest, " ");
        const char *name = strsep(&value, "=");
        if (!value) {
            return (store_pairs){0};
        }
        if (strcmp(name, "seed") != 0) {
            recipe.items = arena_extend(memory, recipe.items, recipe.count, sizeof(store_pair));
            recipe.items[recipe.count++] = (store_pair){name, value};
        }
    }
    return recipe;
}

static void observe_axes(arena *memory, sweep_list *list, const store_run *run)
{
    const store_pairs recipe = read_recipe(memory, run->instance);
    const char *whole = run->problem;
    for (int64_t k = 0; k < recipe.count; k++) {
        whole = arena_print(memory, "%s %s=%s", whole, recipe.items[k].name, recipe.items[k].value);
    }
    for (int64_t k = 0; k < recipe.count; k++) {
        const store_pair *axis = &recipe.items[k];
        observe_axis(memory, list, run, axis, drop_axis(memory, whole, axis), run->solver);
    }
    for (int64_t k = 0; k < run->problem_axes.count; k++) {
        const store_pair *axis = &run->problem_axes.items[k];
        observe_axis(memory, list, run, axis, drop_axis(memory, run->problem, axis), run->solver);
    }
    for (int64_t k = 0; k < run->solver_axes.count; k++) {
        const store_pair *axis = &run->solver_axes.items[k];
        observe_axis(memory, list, run, axis, run->problem, drop_axis(memory, run->solver, axis));
    }
}

void gallery_add_growth(gallery *all, const study *runs)
{
    all->exponents = (sheet){.kinds = "lllrr",
                             .head.cells = {"problem", "growth of", "solver", "points", "exponent"},
                             .group_columns = 2};
    sweep_list by_eps = {0};
    sweep_list by_axis = {0};
    for (int64_t k = 0; k < runs->results->count; k++) {
        const store_run *run = &runs->results->runs[k];
        if (isfinite(1 / run->eps)) {
            observe(all->memory, &by_eps, (sweep){.axis = "1/eps", .subject = run->problem},
                    run->solver, (sighting){.run = run, .x = 1 / run->eps});
        }
        if (run->eps == runs->eps[runs->eps_count - 1]) {
            observe_axes(all->memory, &by_axis, run);
        }
    }
    add_figures(all, runs, by_eps, TOPIC_ROUNDS);
    add_figures(all, runs, by_axis, TOPIC_GROWTH);
}
