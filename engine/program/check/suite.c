#include "program/check/trial.h"
#include "program/experiment/watch.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

/* A call that overruns is ended by its own timer. This many times that long ends a whole test, in
 * case the plugin has blocked the timer's signal. */
static const double CALLS_PER_TEST = 100;

/* A fault tends to fail several tests, so those that name a cause most exactly come first. */
const check_test check_tests[] = {
    {"table", "the ABI version, the required members and the extensions' names", test_table, NULL,
     true},
    {"options", "the declared options and their defaults", test_options, NULL, true},
    {"describe", "the file opens, and the description is sound", test_describe, NULL, true},
    {"answers", "finite loads, distinct indices in range, one atom a block", test_answers, NULL,
     true},
    {"lent", "lent arrays and the description stay unchanged", test_lent, NULL, false},
    {"repeat", "the same questions get the same answers", test_repeat, NULL, false},
    {"history", "an answer does not depend on earlier questions", test_history, NULL, false},
    {"optimal", "no atom seen beats an answer or a bound", test_optimal, NULL, false},
    {"extremes", "the same under zero, equal, tiny and huge weights", test_extremes, NULL, false},
    {"ranges", "ranges and groups of blocks agree with the whole", test_ranges, NULL, false},
    {"hints", "cutoffs and the other hints lose no atom and spoil no bound", test_hints, NULL,
     false},
    {"threads", "calls at the same time agree with calls in turn", test_threads, NULL, false},
    {"width", "answers stay within the widths", test_width, MWU_EXT_WIDTH, false},
    {"aggregate", "solve() is feasible and optimal by respond()", test_aggregate, MWU_EXT_AGGREGATE,
     false},
    {"tighten", "no answer beats a bound from prove()", test_tighten, MWU_EXT_TIGHTEN, false},
    {"columns", "respond() gives the lent columns, and repair() meets the limits", test_columns,
     MWU_EXT_COLUMNS, false},
    {"rows", "respond() gives the best of the lent rows", test_rows, MWU_EXT_ROWS, false},
    {"dense", "stores copy, and cost no less than the oracle's bound", test_dense, MWU_EXT_DENSE,
     false},
    {"solve", "a short solve keeps its bounds in order", test_solve, NULL, false},
    {"repair", "in a short solve, what repair() emits meets the limits", test_repair,
     MWU_EXT_REPAIR, false},
    {"solution", "build() keeps the engine's interval, and write() gives JSON", test_solution,
     MWU_EXT_SOLUTION, false},
    {"verify", "a solution file is accepted, and a bare claim is not", test_verify, NULL, false},
    {"generate", "a seed gives the same bytes, which open() reads", test_generate, MWU_EXT_GENERATE,
     false},
    {"bad-files", "open() survives a missing and an empty file", test_bad_files, NULL, false},
    {0},
};

typedef struct errand {
    trial trial;
    const check_test *test;
} errand;

static int work(void *user)
{
    errand *job = user;
    trial *self = &job->trial;
    setrlimit(RLIMIT_CORE, &(struct rlimit){0});
    signal(SIGALRM, SIG_DFL);
    dup2(STDERR_FILENO, STDOUT_FILENO); /* what the plugin prints is no part of the report */
    if (self->plan->input >= 0) {
        dup2(self->plan->input, STDIN_FILENO);
    }
    trial_load(self);
    const char *extension = job->test->extension;
    self->extension = extension ? mwu_plugin_get_extension(self->plugin, extension) : NULL;
    if (extension && !self->extension) {
        trial_skip(self, "the plugin lacks %s", extension);
    }
    job->test->run(self);
    trial_close(self);
    self->found->kind = FINDING_PASSED;
    return EXIT_SUCCESS;
}

/* For a process that ended without a finding of its own. */
static void explain_end(const check_plan *plan, const watch_report *report, finding *found)
{
    const bool signalled = report->end == WATCH_SIGNALLED;
    const char *cause = NULL;
    found->kind = FINDING_FAILED;
    found->hung = report->end == WATCH_HUNG || (signalled && report->code == SIGALRM);
    snprintf(found->expected, sizeof found->expected, "a return from %.2000s", found->activity);
    if (found->hung) {
        snprintf(found->got, sizeof found->got, "a hang: no return within %g s", plan->seconds);
        cause = "a loop that never ends, or a deadlock; if it is only slow, raise --time-limit";
    } else if (signalled) {
        snprintf(found->got, sizeof found->got, "a crash: signal %d (%s)", report->code,
                 strsignal(report->code));
        cause = report->code == SIGKILL
                    ? "the machine ran out of memory"
                    : "a bad pointer or index, or a failed assertion, in that call or an earlier "
                      "one; run `mwu solve` under valgrind or gdb";
    } else {
        snprintf(found->got, sizeof found->got, "an exit with the code %d", report->code);
        cause = "a sanitizer found a fault, or the plugin calls exit() where it should return a "
                "status";
    }
    snprintf(found->cause, sizeof found->cause, "%s", cause);
}

static void give_up(finding *found, mwu_status status, const char *what, const char *why)
{
    *found = (finding){.kind = FINDING_ERROR, .status = status};
    snprintf(found->got, sizeof found->got, "%s: %s", what, why);
}

void check_run(mwu_context *context, const check_plan *plan, const check_test *test, finding *found)
{
    finding *shared =
        mmap(NULL, sizeof *shared, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (shared == MAP_FAILED) {
        give_up(found, MWU_FAILED, "cannot start a test", strerror(errno));
        return;
    }
    /* By name, so that adding a test changes no other's questions. */
    const uint64_t seed = fingerprint_add(plan->seed, test->name, strlen(test->name));
    errand job = {
        {.context = context, .plan = plan, .found = shared, .seed = seed, .random = {seed}}, test};
    const watch_limits limits = {
        .seconds = CALLS_PER_TEST * plan->seconds, .megabytes = INFINITY, .output = -1, .log = -1};
    const watch_report report = watch_run(work, &job, &limits);
    *found = *shared;
    munmap(shared, sizeof *shared);
    if (report.end == WATCH_CANCELLED) {
        give_up(found, MWU_STOPPED, "interrupted in the test", test->name);
    } else if (report.end == WATCH_UNSTARTED) {
        give_up(found, MWU_FAILED, "cannot start a test", strerror(report.code));
    } else if (found->kind == FINDING_NONE) {
        explain_end(plan, &report, found);
    }
    found->seconds = report.seconds;
}
