#include "io/output.h"
#include "program/cli/collect.h"
#include "program/cli/interval.h"
#include "program/cli/ranks.h"
#include "program/cli/subject.h"
#include "program/cli/trace.h"

#include <mwu/text.h>

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct job {
    console *out;
    const char *solution_path, *trace_path; /* NULL if not wanted */
    const char *clash;                      /* the flag whose file the plugin has read */
    subject problem;
    mwu_method *method;
    mwu_solver *solver;
    trace record;
    mwu_result *result;
    ranks peers;
} job;

/* Whether what is written to `path` would mix with the result. /dev/null mixes nothing. */
static bool takes_stdout(const char *path)
{
    return path && output_is_descriptor(path, STDOUT_FILENO) &&
           !output_is_descriptor("/dev/null", STDOUT_FILENO);
}

/* Only a plain file can be replaced as the solve goes on. */
static mwu_status plan_saving(const job *work, const char *given)
{
    const double usual_seconds = 60;
    double seconds = usual_seconds;
    if (given && !(mwu_span_to_real((mwu_span){given, strlen(given)}, &seconds) && seconds >= 0)) {
        return MWU_FAIL(work->out->context, MWU_BAD_INPUT,
                        "--save-every takes a number of seconds, not '%s'", given);
    }
    const char *path = work->solution_path;
    struct stat file;
    if (path && strcmp(path, "-") != 0 && !takes_stdout(path) &&
        (stat(path, &file) != 0 || S_ISREG(file.st_mode))) {
        mwu_solver_set_saving(work->solver, path, seconds);
    }
    return MWU_OK;
}

/* All that can be refused before the instance is read. */
static mwu_status prepare(job *work, const arguments *given)
{
    mwu_context *context = work->out->context;
    const char *method = arguments_find(given, "method");
    /* OpenBLAS starts a thread for each core as it is loaded. A method raises this as it needs. */
    setenv("OPENBLAS_NUM_THREADS", "1", false);
    mwu_status status = mwu_method_load(context, method ? method : "auto", &work->method);
    if (status == MWU_OK) {
        status = mwu_solver_create(context, work->method, &work->solver);
    }
    if (status == MWU_OK) {
        status = subject_load(context, given, mwu_solver_get_options(work->solver), &work->problem);
    }
    if (status == MWU_OK && work->solution_path) {
        status =
            subject_check_output(context, &work->problem, "solution", work->solution_path, NULL);
    }
    if (status == MWU_OK && work->trace_path) {
        status = subject_check_output(context, &work->problem, "trace", work->trace_path,
                                      work->solution_path);
    }
    if (status == MWU_OK && work->out->json && takes_stdout(work->trace_path)) {
        status = MWU_FAIL(context, MWU_BAD_INPUT, "--trace and --json both want standard output");
    }
    if (status == MWU_OK && work->peers.team && strcmp(work->problem.path, "-") == 0) {
        status = MWU_FAIL(context, MWU_BAD_INPUT, "with --mpi, FILE cannot be standard input");
    }
    return status == MWU_OK ? plan_saving(work, arguments_find(given, "save-every")) : status;
}

static void on_open(void *user, const char *path)
{
    job *work = user;
    ranks_add_input(&work->peers, path);
    if (subject_would_overwrite(work->solution_path, path)) {
        work->clash = "solution";
    } else if (subject_would_overwrite(work->trace_path, path)) {
        work->clash = "trace";
    }
}

/* A plugin may find files of its own, which no output may overwrite either. */
static mwu_status open_instance(job *work, const arguments *given)
{
    mwu_context *context = work->out->context;
    ranks_add_input(&work->peers, work->problem.path);
    ranks_add_input(&work->peers, mwu_plugin_get_path(work->problem.plugin));
    if (work->peers.team) {
        digest_add_options(&work->peers.inputs, work->problem.options, NULL);
    }
    mwu_context_on_open(context, on_open, work);
    const mwu_status status = subject_open(context, &work->problem);
    mwu_context_on_open(context, NULL, NULL);
    if (status == MWU_OK && work->clash) {
        return MWU_FAIL(context, MWU_BAD_INPUT, "%s: --%s would overwrite an input",
                        arguments_find(given, work->clash), work->clash);
    }
    return status;
}

static void on_progress(void *user, const mwu_result *progress)
{
    job *work = user;
    console_show_progress(work->out, progress);
    if (work->trace_path) {
        trace_add(&work->record, progress);
    }
}

static mwu_status solve(job *work)
{
    mwu_context *context = work->out->context;
    output trace_file;
    if (work->trace_path) {
        const mwu_status opened = output_open(context, work->trace_path, &trace_file);
        if (opened != MWU_OK) {
            return opened;
        }
        trace_begin(&work->record, trace_file.stream);
    }
    interrupt_catch(context, false);
    mwu_solver_on_progress(work->solver, on_progress, work);
    mwu_status status =
        mwu_solver_run(context, work->solver, work->problem.instance, &work->result);
    console_end_progress(work->out);

    /* Neither file is given up because the other cannot be written. */
    if (work->trace_path) {
        if (status == MWU_OK) {
            trace_end(&work->record, work->result);
        }
        status = output_close(context, &trace_file, status);
    }
    if (work->result && work->solution_path) {
        mwu_context_resume(context); /* an interrupt asked for this solution */
        const mwu_status saved = mwu_result_save(context, work->result, work->solution_path);
        status = saved == MWU_OK ? status : saved;
    }
    return status;
}

static void print_line(FILE *stream, const char *label, const char *text, const char *remark)
{
    console_put(stream, label);
    enum { LABEL_WIDTH = 11 };
    const int width = (int)strlen(label);
    fprintf(stream, "%*s", width < LABEL_WIDTH ? LABEL_WIDTH - width : 1, "");
    console_put(stream, text);
    fprintf(stream, "%s\n", remark);
}

static void print_number(FILE *stream, const char *label, double value, int digits,
                         const char *remark)
{
    char text[NUMBER_TEXT_SIZE];
    snprintf(text, sizeof text, "%.*g", digits, value);
    print_line(stream, label, text, remark);
}

static void print_summary(FILE *stream, const mwu_result *result, bool quiet)
{
    enum { ROUGH = 3, FINE = 12 };
    const bool near = !isnan(result->violation);
    fprintf(stream, "%s%s", mwu_outcome_name(result->outcome), *result->reason ? ": " : "");
    console_put(stream, result->reason);
    putc('\n', stream);
    if (outcome_exit_code(result->outcome) != EXIT_NO_OPTIMUM) {
        const char *mark = near ? "" : "  (the solution's value)";
        const bool is_upper = result->objective == result->upper;
        const interval_text text = interval_format(result->lower, result->upper, result->gap);
        print_line(stream, "lower", text.lower,
                   !is_upper && result->objective == result->lower ? mark : "");
        print_line(stream, "upper", text.upper, is_upper ? mark : "");
        if (!near) {
            print_line(stream, "gap", text.gap, "");
        }
    }
    if (near) {
        print_number(stream, "objective", result->objective, FINE,
                     "  (of the nearest point; no bound)");
        print_number(stream, "violation", result->violation, ROUGH, "  (its worst, relative)");
    }
    if (strcmp(result->stopped_by, "abs_eps") == 0) {
        print_number(stream, "abs_eps", result->abs_eps, ROUGH,
                     "  (this absolute tolerance ended the solve, and not eps)");
    }
    if (result->risk > 0) {
        print_number(stream, "risk", result->risk, ROUGH, "  (that the randomised bound is wrong)");
    }
    if (*result->assumption) {
        print_line(stream, "assuming", result->assumption, "");
    }
    if (quiet) {
        return;
    }
    for (int32_t k = 0; k < result->figure_count; k++) {
        print_number(stream, result->figures[k].name, result->figures[k].value, FINE, "");
    }
    print_line(stream, "method", result->method, "");
    print_line(stream, "algorithm", result->algorithm, "");
    if (*result->schedule) {
        print_line(stream, "schedule", result->schedule, "");
    }
    fprintf(stream, "rounds     %" PRId64 ", with %" PRId64 " oracle call%s", result->rounds,
            result->oracle_calls, result->oracle_calls == 1 ? "" : "s");
    fprintf(stream, result->passes > 0 ? " and %" PRId64 " other passes\n" : "\n", result->passes);
    fprintf(stream, "seconds    %.3f, and %.3f to read\n", result->solve_seconds,
            result->read_seconds);
    for (int32_t k = 0; k < result->note_count; k++) {
        print_line(stream, "note", result->notes[k], "");
    }
}

static void print_digest(FILE *stream, mwu_context *context, const mwu_result *result)
{
    enum { LINES = 5 };
    char *text = NULL;
    if (collect_tables(context, (table_source){.result = result}, NULL, &text) == MWU_OK && *text) {
        const char *end = text;
        for (int k = 0; k < LINES && *end && *end != '\n'; k++) {
            end = strchr(end, '\n') + 1;
        }
        fprintf(stream, "\n%.*s", (int)(end - text), text);
    }
    free(text);
}

static int report(job *work, mwu_status status)
{
    console *out = work->out;
    if (work->result && !out->json) {
        const bool taken = takes_stdout(work->solution_path) || takes_stdout(work->trace_path);
        print_summary(taken ? stderr : stdout, work->result, out->quiet);
        if (!out->quiet && status == MWU_OK) {
            print_digest(taken ? stderr : stdout, out->context, work->result);
        }
    }
    /* A solution on standard output holds the result's fields, and stands as the one object. */
    if (status == MWU_OK && out->json && !takes_stdout(work->solution_path)) {
        status = mwu_result_print(out->context, work->result, stdout);
        out->json = false;
    }
    return status == MWU_OK ? outcome_exit_code(work->result->outcome)
                            : console_fail(out, status, work->result);
}

static int run(console *out, const arguments *given)
{
    job work = {.out = out,
                .solution_path = arguments_find(given, "solution"),
                .trace_path = arguments_find(given, "trace")};
    out->hides_notes = true;
    mwu_status status =
        arguments_find(given, "mpi") ? ranks_join(out->context, &work.peers) : MWU_OK;
    mwu_team *team = work.peers.team;
    const bool serves = team && team->rank > 0;
    if (serves) {
        work.solution_path = work.trace_path = NULL;
        mwu_context_on_log(out->context, NULL, NULL);
    }
    status = status == MWU_OK ? prepare(&work, given) : status;
    if (status == MWU_OK) {
        interrupt_catch(out->context, true);
        status = open_instance(&work, given);
        if (status != MWU_OK && mwu_context_stopped(out->context)) {
            status = MWU_FAIL(out->context, MWU_STOPPED, "interrupted while reading");
        }
    }
    status = team ? ranks_agree(out->context, &work.peers, status) : status;
    mwu_instance *instance = work.problem.instance;
    if (status == MWU_OK && serves) {
        mwu_instance_serve(out->context, instance, team);
    } else if (status == MWU_OK) {
        const int64_t threads = mwu_options_integer(mwu_solver_get_options(work.solver), "threads");
        mwu_instance_share(instance, team, (int32_t)threads);
        status = solve(&work);
        mwu_instance_share(instance, NULL, 0);
    }
    const int code = serves ? EXIT_DONE : report(&work, status);
    ranks_leave(&work.peers);
    mwu_result_destroy(work.result);
    subject_clear(&work.problem);
    mwu_solver_destroy(work.solver);
    mwu_method_close(work.method);
    return code;
}

static const flag flags[] = {
    {.name = "eps", .value = "GAP", .option = "eps"},
    {.name = "abs-eps", .value = "WIDTH", .option = "abs_eps"},
    {.name = "stop", .value = "RULE", .option = "stop"},
    {.name = "method", .value = "NAME", .help = "a name or a shared object (default auto)"},
    {.name = "time-limit", .value = "SECONDS", .option = "time_limit"},
    {.name = "max-rounds", .value = "N", .option = "max_rounds"},
    {.name = "threads", .value = "N", .option = "threads"},
    {.name = "seed", .value = "N", .option = "seed"},
    {.name = "set", .value = "KEY=VALUE", .help = "an option of the plugin or method; repeatable"},
    {.name = "start",
     .value = "SOLUTION",
     .help = "warm-start from an earlier solution file",
     .option = "start"},
    {.name = "solution", .value = "FILE", .help = "write the solution and its proof, as JSON"},
    {.name = "save-every",
     .value = "SECONDS",
     .help = "also write it this often on the way (default 60)"},
    {.name = "mpi", .help = "share the blocks among the ranks of mpirun or srun"},
    {.name = "trace", .value = "FILE", .help = "write the bounds by round, as CSV"},
    {.name = "json", .help = "print the result as one JSON object"},
    {.name = "quiet", .letter = 'q', .help = "print only the status, the interval and errors"},
    {.name = "verbose", .letter = 'v', .help = "print the plugin's and the method's log"},
    {0},
};

const command solve_command = {
    .name = "solve",
    .operands = {"PLUGIN", "FILE"},
    .summary = "Solve one instance, to an interval that holds its optimum",
    .details = "PLUGIN is a name from `mwu list`, or the path of a .so or .py file. FILE may be\n"
               "compressed, or - for standard input. Ctrl-C gives the best interval so far.\n\n"
               "Exit: 0 solved or settled, 1 a failure, 2 bad usage or input, 3 stopped at a\n"
               "limit or interrupted, 4 infeasible or unbounded.\n\n"
               "Example: mwu solve cover rail507.txt --eps 1e-4 --solution rail507.json",
    .flags = flags,
    .advise = subject_advise,
    .run = run,
};
