#include "program/cli/command.h"
#include "program/cli/progress.h"
#include "program/cli/table.h"
#include "program/experiment/folder.h"
#include "program/experiment/slurm.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* The folder's path, for free(). */
static mwu_status name_folder(mwu_context *context, const arguments *given, char **folder)
{
    const char *chosen = arguments_find(given, "output");
    const char *name = basename(given->operands[0]);
    const char *dot = strrchr(name, '.');
    const int length = (int)(dot && dot > name ? (size_t)(dot - name) : strlen(name));
    if ((chosen ? asprintf(folder, "%s", chosen) : asprintf(folder, "results/%.*s", length, name)) <
        0) {
        *folder = NULL;
        return MWU_OUT_OF_MEMORY(context);
    }
    return MWU_OK;
}

/* Reads a whole number from 1 that `end` follows, and moves past both; 0 if there is none. */
static int64_t take_count(const char **text, char end)
{
    char *rest = NULL;
    const long long count = strtoll(*text, &rest, 10);
    if (count < 1 || count > INT32_MAX || *rest != end) {
        return 0;
    }
    *text = rest + 1;
    return count;
}

static mwu_status read_flags(const console *out, const arguments *given,
                             schedule_settings *settings)
{
    *settings = (schedule_settings){
        .jobs = 1, .shard = 1, .shards = 1, .locks = -1, .verbose = out->verbose};
    const char *jobs = arguments_find(given, "jobs");
    const char *shard = arguments_find(given, "shard");
    const char *at = jobs;
    if (jobs && !(settings->jobs = take_count(&at, '\0'))) {
        return MWU_FAIL(out->context, MWU_BAD_INPUT,
                        "--jobs must be a whole number from 1, not '%s'", jobs);
    }
    at = shard;
    if (shard && (!(settings->shard = take_count(&at, '/')) ||
                  (settings->shards = take_count(&at, '\0')) < settings->shard)) {
        return MWU_FAIL(out->context, MWU_BAD_INPUT,
                        "--shard must be I/N, with I from 1 to N, not '%s'", shard);
    }
    if (arguments_find(given, "slurm") ? shard : arguments_find(given, "wait")) {
        return MWU_FAIL(out->context, MWU_BAD_INPUT, "%s",
                        shard && arguments_find(given, "slurm")
                            ? "--slurm makes its own shards, so it takes no --shard"
                            : "--wait needs --slurm");
    }
    return MWU_OK;
}

static int64_t count_runs(const store_results *results, const char *status)
{
    int64_t count = 0;
    for (int64_t k = 0; k < results->count; k++) {
        count += strcmp(results->runs[k].status, status) == 0;
    }
    return count;
}

static void print_summary(const progress *view, const store_results *results, int64_t conflicts,
                          const char *path)
{
    printf("%" PRId64 " of %" PRId64 " solved", count_runs(results, "solved"), results->planned);
    const struct {
        int64_t count;
        const char *words;
    } parts[] = {{count_runs(results, "approximate"), "approximate"},
                 {count_runs(results, "settled"), "settled"},
                 {count_runs(results, "infeasible"), "infeasible"},
                 {count_runs(results, "unbounded"), "unbounded"},
                 {count_runs(results, "error"), "ended in error"},
                 {results->planned - results->count, "still to do"},
                 {view->earlier, "stored earlier"},
                 {conflicts, conflicts == 1 ? "instance in CONFLICT" : "instances in CONFLICT"}};
    for (size_t k = 0; k < sizeof parts / sizeof *parts; k++) {
        if (parts[k].count) {
            printf(", %" PRId64 " %s", parts[k].count, parts[k].words);
        }
    }
    fputs("; the table is in ", stdout);
    console_put(stdout, path);
    putchar('\n');
}

/* From all that is stored by now, so the last of several shards leaves the whole table.
 * `replay`, unless NULL, is told of each run. */
static mwu_status write_table(const progress *view, int locks, bool interrupted,
                              const schedule_settings *replay)
{
    const survey *grid = view->grid;
    const folder_path path = folder_join(grid->folder, "results.csv");
    store_results results = {0};
    store_conflict *conflicts = NULL;
    int64_t count = 0;
    folder_lock_table(locks, true);
    mwu_status status = survey_save(grid); /* another process may have put its own there */
    if (status == MWU_OK) {
        status = store_load(grid->context, grid->folder, &results);
    }
    if (status == MWU_OK) {
        status = store_find_conflicts(grid->context, &results, &conflicts, &count);
    }
    if (status == MWU_OK) {
        status = table_save(grid->context, path.text, &results, conflicts, count);
    }
    folder_lock_table(locks, false);
    for (int64_t k = 0; status == MWU_OK && replay && k < results.count; k++) {
        replay->on_end(replay->user, &results.runs[k]);
    }
    for (int64_t k = 0; status == MWU_OK && k < count; k++) {
        progress_print_conflict(view->out, &conflicts[k]);
    }
    if (status == MWU_OK && !view->out->quiet) {
        fputs(interrupted ? "Interrupted: " : "", stdout);
        print_summary(view, &results, count, path.text);
    }
    free(conflicts);
    store_clear(&results);
    return status;
}

static int do_runs(progress *view, schedule_settings *settings)
{
    console *out = view->out;
    mwu_status status = folder_create(out->context, view->grid->folder, &settings->locks);
    if (status == MWU_OK) { /* so that what is stored can be read, should this be killed */
        folder_lock_table(settings->locks, true);
        status = survey_save(view->grid);
        folder_lock_table(settings->locks, false);
    }
    if (status != MWU_OK) {
        return console_fail(out, status, NULL);
    }
    if (!out->quiet && view->done < view->total) {
        progress_print_header(view);
    }
    status = schedule_run(view->grid, settings);
    console_end_progress(out);
    const bool interrupted = status == MWU_STOPPED;
    int code = interrupted && !view->errors ? EXIT_STOPPED : view->code;
    if (status != MWU_OK && !interrupted) {
        code = console_fail(out, status, NULL);
    }
    status = write_table(view, settings->locks, interrupted, NULL);
    return status == MWU_OK ? code : console_fail(out, status, NULL);
}

/* Shows what the tasks stored. Their exit codes matter only if runs are missing. */
static int collect(console *out, const survey *before, schedule_settings *settings, slurm_job *job)
{
    interrupt_catch(out->context, true);
    mwu_status status = slurm_wait(job);
    interrupt_catch(NULL, false);
    if (status != MWU_OK) {
        return console_fail(out, status, NULL);
    }
    survey grid = {0};
    progress view = {0};
    folder_refresh(before->folder);
    status = survey_take(out->context, before->plan, before->folder, &grid);
    if (status == MWU_OK) {
        progress_begin(&view, out, &grid, settings);
        view.done = view.earlier = 0;
        if (!out->quiet) {
            progress_print_header(&view);
        }
        status = write_table(&view, settings->locks, false, settings);
    }
    for (int64_t k = 0; status == MWU_OK && k < grid.count; k++) {
        if (grid.rows[k].state == SURVEY_MISSING || grid.rows[k].state == SURVEY_OUTDATED) {
            status = MWU_FAIL(out->context, MWU_FAILED,
                              "job %lld left runs undone; see its logs, by default in %s", job->id,
                              job->logs);
        }
    }
    survey_clear(&grid);
    return status == MWU_OK ? view.code : console_fail(out, status, NULL);
}

static int submit(console *out, const survey *grid, schedule_settings *settings, slurm_job *job)
{
    mwu_status status = folder_create(out->context, grid->folder, &settings->locks);
    if (status == MWU_OK) {
        status = slurm_submit(job);
    }
    if (status != MWU_OK) {
        return console_fail(out, status, NULL);
    }
    if (!out->quiet) {
        printf("Submitted job %lld: %" PRId64 " runs in %" PRId64 " tasks, for ", job->id,
               grid->count, job->shards);
        console_put(stdout, grid->folder);
        putchar('\n');
        fflush(stdout);
    }
    return job->waits ? collect(out, grid, settings, job) : EXIT_DONE;
}

static int run_on_slurm(console *out, const arguments *given, const survey *grid,
                        schedule_settings *settings)
{
    const slurm_request request = {.plan = grid->plan,
                                   .folder = grid->folder,
                                   .parallel = settings->jobs,
                                   .waits = arguments_find(given, "wait") != NULL};
    slurm_job job;
    const mwu_status status = slurm_prepare(&request, &job);
    int code = EXIT_DONE;
    if (status != MWU_OK) {
        code = console_fail(out, status, NULL);
    } else if (arguments_find(given, "dry-run")) {
        slurm_print(&job, stdout);
    } else {
        code = submit(out, grid, settings, &job);
    }
    slurm_clear(&job);
    return code;
}

static int run_grid(console *out, const arguments *given, const survey *grid,
                    schedule_settings *settings)
{
    progress view;
    progress_begin(&view, out, grid, settings);
    if (arguments_find(given, "dry-run")) {
        const mwu_status status = progress_list_grid(&view, settings);
        return status == MWU_OK ? EXIT_DONE : console_fail(out, status, NULL);
    }
    return do_runs(&view, settings);
}

static int run(console *out, const arguments *given)
{
    experiment plan;
    schedule_settings settings = {.locks = -1};
    survey grid = {0};
    char *folder = NULL;
    mwu_status status = experiment_read(out->context, given->operands[0], &plan);
    if (status == MWU_OK) {
        status = slurm_check(&plan);
    }
    if (status == MWU_OK) {
        status = read_flags(out, given, &settings);
    }
    if (status == MWU_OK) {
        status = name_folder(out->context, given, &folder);
    }
    if (status == MWU_OK) {
        status = survey_take(out->context, &plan, folder, &grid);
    }
    const int code = status != MWU_OK                 ? console_fail(out, status, NULL)
                     : arguments_find(given, "slurm") ? run_on_slurm(out, given, &grid, &settings)
                                                      : run_grid(out, given, &grid, &settings);
    if (settings.locks >= 0) {
        close(settings.locks);
    }
    survey_clear(&grid);
    free(folder);
    experiment_clear(&plan);
    return code;
}

static const flag flags[] = {
    {.name = "output",
     .letter = 'o',
     .value = "DIR",
     .help = "the result folder (default results/NAME, for NAME.ini)"},
    {.name = "jobs", .letter = 'j', .value = "N", .help = "do N runs at once (default 1)"},
    {.name = "shard", .value = "I/N", .help = "do only part I, from 1, of N parts of the grid"},
    {.name = "slurm", .help = "submit the grid as a Slurm job array, as [slurm] says"},
    {.name = "wait", .help = "with --slurm: wait for the job, and give its table"},
    {.name = "dry-run", .letter = 'n', .help = "list the grid and what is stored; write nothing"},
    {.name = "quiet", .letter = 'q', .help = "print only errors and conflicts"},
    {.name = "verbose", .letter = 'v', .help = "print the log of plugins, methods and commands"},
    {0},
};

const command run_command = {
    .name = "run",
    .operands = {"FILE.ini"},
    .summary = "Run the solves that an INI file describes",
    .details = "Solves every instance with every solver, eps and seed, each in a process of its\n"
               "own, and writes one row for each to DIR/results.csv. Run again, it does only what\n"
               "is missing, has changed or failed. Paths in the INI file are relative to it:\n\n"
               "  [experiment]\n  eps = 0.1, 0.01\n  time_limit = 60\n\n"
               "  [problem sets]\n  plugin = cover\n  files = data/*.txt\n\n"
               "  [solver classic]\n  method = hedge\n\n"
               "Exit: 0 if no run ended in error, else 1 or 2 as for solve; 3 if interrupted.",
    .flags = flags,
    .run = run,
};
