#include "program/experiment/attempt.h"

#include "program/experiment/folder.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

/* After its time limit a solve still repairs its solution and proves its bounds. */
#define LEAST_GRACE_SECONDS 5.0
#define GRACE_SHARE 0.5
/* The time limit leaves out reading, which is far faster than this, even from an archive. */
#define READ_BYTES_PER_SECOND 1e6
/* It also leaves out generating, for which there is no size to go by. */
#define GENERATE_SECONDS 600.0

static double read_limit(const mwu_options *options, const char *name, double fallback)
{
    return mwu_options_given(options, name) ? mwu_options_real(options, name) : fallback;
}

static watch_limits find_limits(const worker *job)
{
    const mwu_options *options = job->run.solver->options;
    const double limit = read_limit(options, "time_limit", INFINITY);
    const double grace =
        read_limit(options, "kill_after", fmax(LEAST_GRACE_SECONDS, GRACE_SHARE * limit));
    struct stat file;
    const double reading =
        stat(job->path, &file) == 0 ? (double)file.st_size / READ_BYTES_PER_SECOND : 0;
    return (watch_limits){limit + grace + reading, read_limit(options, "memory_limit", INFINITY),
                          job->output, job->log};
}

/* Gives the report of the last step that was taken, and its limits. */
static watch_report take_steps(worker *job, watch_limits *limits)
{
    if (job->run.instance->recipe && access(job->path, F_OK) != 0) {
        *limits = find_limits(job);
        limits->seconds += GENERATE_SECONDS;
        const watch_report made = watch_run(worker_generate, job, limits);
        if (made.end != WATCH_EXITED || made.code != 0) {
            return made;
        }
    }
    *limits = find_limits(job);
    if (!job->run.solver->words) {
        return watch_run(worker_solve, job, limits);
    }
    /* The outside solver may well read what the plugin cannot. */
    const watch_report listed = watch_run(worker_list_inputs, job, limits);
    return listed.end == WATCH_CANCELLED ? listed : watch_run(worker_run_command, job, limits);
}

/* What this opens lasts as long as the process. */
static bool open_channels(worker *job)
{
    job->output = memfd_create("output", MFD_CLOEXEC);
    job->log = memfd_create("log", MFD_CLOEXEC);
    job->inputs = memfd_create("inputs", MFD_CLOEXEC);
    job->trace =
        mmap(NULL, sizeof *job->trace, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    /* Runs are outside the terminal's process group, and what they print is not the table. */
    signal(SIGTTOU, SIG_IGN);
    const int nothing = open("/dev/null", O_RDONLY | O_CLOEXEC);
    return job->output >= 0 && job->log >= 0 && job->inputs >= 0 && job->trace != MAP_FAILED &&
           nothing >= 0 && dup2(nothing, STDIN_FILENO) >= 0 &&
           dup2(STDERR_FILENO, STDOUT_FILENO) >= 0;
}

mwu_status attempt_run(const survey *grid, int64_t position, const record_machine *machine,
                       bool verbose)
{
    mwu_context *context = grid->context;
    const survey_row *row = &grid->rows[position];
    worker job = {.context = context, .document = &grid->plan->document, .verbose = verbose};
    mwu_status status = experiment_select_run(grid->plan, position, &job.run);
    if (status != MWU_OK) {
        return status;
    }
    const folder_path generated = folder_join(grid->folder, "instances/%s", row->source.text);
    job.path = job.run.instance->recipe ? generated.text : job.run.instance->path;
    watch_limits limits = {0};
    const watch_report process = open_channels(&job)
                                     ? take_steps(&job, &limits)
                                     : (watch_report){.end = WATCH_UNSTARTED, .code = errno};
    if (process.end == WATCH_UNSTARTED) {
        return MWU_FAIL(context, MWU_FAILED, "cannot start a run: %s", strerror(process.code));
    }
    if (process.end == WATCH_CANCELLED) {
        return MWU_STOPPED;
    }
    verdict end;
    verdict_reach(&job, &limits, process, &end);
    status = record_store(grid, row, machine, &job, &end);
    json_decref(end.answer);
    return status == MWU_OK ? MWU_OK
                            : MWU_FAIL(context, status, "%s: cannot store a run: %s", grid->folder,
                                       mwu_context_message(context));
}
