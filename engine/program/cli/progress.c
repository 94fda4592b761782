#include "program/cli/progress.h"

#include "program/cli/command.h"
#include "program/cli/interval.h"
#include "program/experiment/watch.h"

#include <inttypes.h>
#include <string.h>

enum { CLOCK_SIZE = 32, DESCRIPTION_SIZE = 700, MINUTE = 60, HOUR = 3600 };

/* In characters of UTF-8, which is near enough to columns. */
static int measure(const char *text)
{
    int width = 0;
    for (; *text; text++) {
        width += ((unsigned char)*text & 0xC0) != 0x80;
    }
    return width;
}

static void widen(int *width, const char *text)
{
    *width = measure(text) > *width ? measure(text) : *width;
}

static void print_cell(const char *text, int width)
{
    console_put(stdout, text);
    printf("%*s", width > measure(text) ? width - measure(text) + 2 : 2, "");
}

static void print_names(const progress *view, const char *problem, const char *instance,
                        const char *solver)
{
    print_cell(problem, view->problem_width);
    print_cell(instance, view->instance_width);
    print_cell(solver, view->solver_width);
}

static void format_elapsed(const progress *view, char text[CLOCK_SIZE])
{
    const int seconds = (int)(watch_clock() - view->start);
    snprintf(text, CLOCK_SIZE, "%d:%02d:%02d", seconds / HOUR, seconds % HOUR / MINUTE,
             seconds % MINUTE);
}

void progress_print_header(const progress *view)
{
    printf("%5s %5s %8s  ", "done", "left", "time");
    print_names(view, "problem", "instance", "solver");
    printf("%-6s %4s  %-11s %12s %12s %9s %8s\n", "eps", "seed", "status", "lower", "upper", "gap",
           "seconds");
    fflush(stdout);
}

static void print_row(const progress *view, const store_run *run)
{
    char elapsed[CLOCK_SIZE];
    format_elapsed(view, elapsed);
    printf("%5" PRId64 " %5" PRId64 " %8s  ", view->done, view->total - view->done, elapsed);
    print_names(view, run->problem, run->instance, run->solver);
    printf("%-6g %4" PRId64 "  ", run->eps, run->seed);
    console_put(stdout, run->status);
    if (*run->cause) {
        fputs(": ", stdout);
        console_put(stdout, run->cause);
    } else {
        const interval_text text = interval_format_cells(run->lower, run->upper, run->gap);
        const int pad = measure("approximate") - measure(run->status);
        printf("%*s %12s %12s %9s %8.3f", pad > 0 ? pad : 0, "", text.lower, text.upper, text.gap,
               run->solve_seconds);
    }
    putchar('\n');
    fflush(stdout);
}

static void show_end(void *user, const store_run *run)
{
    progress *view = user;
    mwu_context *context = view->out->context;
    view->done++;
    console_end_progress(view->out);
    if (!view->out->quiet) {
        print_row(view, run);
    }
    if (strcmp(run->status, "error") == 0) {
        const bool is_input = strcmp(run->cause, "input") == 0;
        if (is_input && strstr(run->reason, run->instance)) {
            mwu_context_explain(context, "%s", run->reason);
        } else {
            mwu_context_explain(context, "%s, %s: %s", run->instance, run->solver, run->reason);
        }
        console_complain(view->out);
        if (view->errors++ == 0) {
            view->code = is_input ? EXIT_BAD_INPUT : EXIT_FAULT;
        }
    } else if (strcmp(run->status, "infeasible") == 0 || strcmp(run->status, "unbounded") == 0) {
        mwu_log(context, MWU_LOG_WARNING, "%s: %s", run->instance, run->reason);
    }
}

static void show_wait(void *user)
{
    const progress *view = user;
    if (view->out->live) {
        char elapsed[CLOCK_SIZE];
        format_elapsed(view, elapsed);
        fprintf(stderr, "\r%" PRId64 " done, %" PRId64 " left, %s ", view->done,
                view->total - view->done, elapsed);
        fflush(stderr);
        view->out->line_shown = true;
    }
}

static void prepare_log(void *user, int64_t position)
{
    const progress *view = user;
    experiment_run run;
    /* A file's notes are the same in each of its runs, so only the first shows them. */
    view->out->hides_notes =
        experiment_select_run(view->grid->plan, position, &run) != MWU_OK || !run.first_of_file;
    view->out->line_shown = view->out->live;
}

void progress_begin(progress *view, console *out, const survey *grid, schedule_settings *settings)
{
    *view = (progress){.out = out,
                       .grid = grid,
                       .start = watch_clock(),
                       .problem_width = measure("problem"),
                       .instance_width = measure("instance"),
                       .solver_width = measure("solver")};
    const experiment *plan = grid->plan;
    for (int64_t p = 0; p < plan->problem_count; p++) {
        const experiment_problem *problem = &plan->problems[p];
        widen(&view->problem_width, problem->variant.label);
        for (int64_t k = 0; k < problem->instances.count; k++) {
            widen(&view->instance_width, problem->instances.files[k].name);
        }
    }
    for (int64_t k = 0; k < plan->solver_count; k++) {
        widen(&view->solver_width, plan->solvers[k].variant.label);
    }
    for (int64_t k = 0; k < grid->count; k++) {
        view->total += schedule_owns(settings, k);
        view->earlier += schedule_owns(settings, k) && grid->rows[k].state == SURVEY_STORED;
    }
    view->done = view->earlier;
    settings->user = view;
    settings->on_start = prepare_log;
    settings->on_end = show_end;
    settings->on_wait = show_wait;
}

mwu_status progress_list_grid(const progress *view, const schedule_settings *settings)
{
    static const char *const states[] = {[SURVEY_MISSING] = "missing",
                                         [SURVEY_OUTDATED] = "changed",
                                         [SURVEY_FAILED] = "failed",
                                         [SURVEY_STORED] = "stored"};
    print_names(view, "problem", "instance", "solver");
    printf("%-6s %4s  %s\n", "eps", "seed", "state");
    mwu_status status = MWU_OK;
    for (int64_t k = 0; status == MWU_OK && k < view->grid->count; k++) {
        experiment_run run;
        status = experiment_select_run(view->grid->plan, k, &run);
        if (status == MWU_OK && schedule_owns(settings, k)) {
            const mwu_options *options = run.solver->options;
            print_names(view, run.problem->variant.label, run.instance->name,
                        run.solver->variant.label);
            printf("%-6g %4" PRId64 "  %s\n", mwu_options_real(options, "eps"),
                   mwu_options_integer(options, "seed"), states[view->grid->rows[k].state]);
        }
    }
    printf("%" PRId64 " in the grid: %" PRId64 " stored, %" PRId64 " to do\n", view->total,
           view->earlier, view->total - view->earlier);
    return status;
}

static void describe(const store_run *run, char text[DESCRIPTION_SIZE])
{
    snprintf(text, DESCRIPTION_SIZE, "%.400s (eps %g, seed %" PRId64 ") says %.20s, [%.12g, %.12g]",
             run->solver, run->eps, run->seed, run->status, run->lower, run->upper);
}

void progress_print_conflict(console *out, const store_conflict *conflict)
{
    char below[DESCRIPTION_SIZE];
    char above[DESCRIPTION_SIZE];
    describe(conflict->below, below);
    describe(conflict->above, above);
    mwu_context_explain(out->context, "CONFLICT on %s, %s: %s, but %s. One of them is wrong.",
                        conflict->below->problem, conflict->below->instance, below, above);
    console_complain(out);
}
