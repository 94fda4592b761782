#include "program/experiment/worker.h"

#include "io/output.h"
#include "program/config/command.h"

#include <mwu/json.h>

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* The trace keeps every round at first, and then one each time their number grows by this share:
 * on a logarithmic axis, a finer step would not show. */
enum { TRACE_STEPS = 20 };

static int answer_failure(const worker *job, mwu_status status)
{
    FILE *stream = fdopen(job->output, "w");
    mwu_json_writer *writer = NULL;
    if (!stream || mwu_json_open_writer(job->context, stream, &writer) != MWU_OK) {
        return EXIT_FAILURE;
    }
    if (status == MWU_INFEASIBLE || status == MWU_UNBOUNDED) {
        mwu_json_write_string(writer, "status",
                              status == MWU_INFEASIBLE ? "infeasible" : "unbounded");
    } else {
        const bool is_input = status == MWU_BAD_INPUT || status == MWU_UNSUITED;
        const char *other = status == MWU_NO_MEMORY ? "memory" : "failure";
        mwu_json_write_string(writer, "status", "error");
        mwu_json_write_string(writer, "cause", is_input ? "input" : other);
    }
    mwu_json_write_string(writer, "reason", mwu_context_message(job->context));
    mwu_json_close_writer(writer);
    return EXIT_FAILURE;
}

int worker_generate(void *user)
{
    const worker *job = user;
    const config_file *instance = job->run.instance;
    const mwu_ext_generate *generator =
        mwu_plugin_get_extension(job->run.problem->plugin, MWU_EXT_GENERATE);
    output file;
    mwu_status status = output_open(job->context, job->path, &file);
    if (status == MWU_OK) {
        status =
            generator->write(job->context, instance->recipe, (uint64_t)instance->seed, file.stream);
        status = output_close(job->context, &file, status);
    }
    return status == MWU_OK ? EXIT_SUCCESS : answer_failure(job, status);
}

static void note_input(void *user, const char *path)
{
    const worker *job = user;
    dprintf(job->inputs, "%s%c", path, '\0');
}

/* A file that an option names counts even if it is read without the library. */
static void note_paths(worker *job, const mwu_options *options)
{
    const mwu_option *option = NULL;
    for (int32_t k = 0; (option = mwu_options_at(options, k)); k++) {
        if (option->type == MWU_OPTION_PATH && mwu_options_given(options, option->name)) {
            note_input(job, mwu_options_text(options, option->name));
        }
    }
}

static mwu_status open_instance(worker *job, mwu_instance **instance)
{
    const experiment_problem *problem = job->run.problem;
    note_input(job, job->path);
    note_paths(job, problem->options);
    note_paths(job, job->run.solver->options);
    mwu_context_on_open(job->context, note_input, job);
    return mwu_instance_open(job->context, problem->plugin, job->path, problem->options, instance);
}

int worker_list_inputs(void *user)
{
    mwu_instance *instance = NULL;
    return open_instance(user, &instance) == MWU_OK ? EXIT_SUCCESS : EXIT_FAILURE;
}

static void add_point(void *user, const mwu_result *now)
{
    worker_trace *trace = user;
    const int64_t last = trace->count ? trace->points[trace->count - 1].rounds : -1;
    if (now->rounds > last + last / TRACE_STEPS && trace->count < WORKER_MOST_POINTS) {
        trace->points[trace->count++] = (store_point){
            now->rounds, now->oracle_calls, now->solve_seconds, now->lower, now->upper, now->gap};
    }
}

/* The process ends here, so nothing is freed: that would only add to the run's time. */
int worker_solve(void *user)
{
    worker *job = user;
    mwu_solver *solver = job->run.solver->solver;
    mwu_instance *instance = NULL;
    mwu_result *result = NULL;
    mwu_status status = open_instance(job, &instance);
    if (status == MWU_OK) {
        mwu_solver_on_progress(solver, add_point, job->trace);
        status = mwu_solver_run(job->context, solver, instance, &result);
    }
    if (status != MWU_OK) {
        return answer_failure(job, status);
    }
    FILE *stream = fdopen(job->output, "w");
    return stream && mwu_result_print(job->context, result, stream) == MWU_OK ? EXIT_SUCCESS
                                                                              : EXIT_FAILURE;
}

int worker_run_command(void *user)
{
    const worker *job = user;
    char *program = job->run.solver->program;
    char *path = config_make_absolute(job->path, "");
    char **words = path ? command_fill(&job->run, path) : NULL;
    char *home = config_resolve(job->document, ".");
    signal(SIGPIPE, SIG_DFL);
    signal(SIGXFSZ, SIG_DFL);
    if (words && home && chdir(home) == 0 && dup2(job->output, STDOUT_FILENO) >= 0 &&
        (job->verbose || dup2(job->log, STDERR_FILENO) >= 0)) {
        execv(program, words);
    }
    mwu_context_explain(job->context, "cannot run %s: %s", program, strerror(errno));
    command_free_words(words);
    free(path);
    free(home);
    return answer_failure(job, MWU_FAILED);
}
