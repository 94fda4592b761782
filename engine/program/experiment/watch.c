/* Memory is watched, not capped with RLIMIT_AS: BLAS, Java and the sanitizers reserve address
 * space that they never touch, and a limit on that would fail runs that fit. */
#include "program/experiment/watch.h"

#include <errno.h>
#include <glob.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

/* A process can touch some tens of megabytes in this time. */
#define MEMORY_POLL_SECONDS 0.01
#define POLL_SECONDS 0.1
#define KB_PER_MB 1024.0

enum { MOST_OUTPUT = 64 << 20, MOST_PROCESSES = 512, LINE_SIZE = 4096 };

double watch_clock(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static sigset_t awaited_signals(void)
{
    sigset_t set;
    sigemptyset(&set);
    sigaddset(&set, SIGINT);
    sigaddset(&set, SIGTERM);
    sigaddset(&set, SIGCHLD);
    return set;
}

sigset_t watch_begin(void)
{
    const sigset_t set = awaited_signals();
    sigset_t before;
    signal(SIGCHLD, SIG_DFL); /* if ignored, children would leave no status */
    sigprocmask(SIG_BLOCK, &set, &before);
    return before;
}

bool watch_wait(double seconds)
{
    const sigset_t set = awaited_signals();
    const struct timespec span = {(time_t)seconds, (long)(fmod(seconds, 1) * 1e9)};
    const int number = sigtimedwait(&set, NULL, &span);
    return number != SIGINT && number != SIGTERM;
}

pid_t watch_fork(int signal)
{
    const pid_t parent = getpid();
    fflush(NULL);
    const pid_t child = fork();
    if (child >= 0) {
        setpgid(child, child); /* on both sides, so that neither can be too early */
    }
    if (child == 0 && (prctl(PR_SET_PDEATHSIG, signal) != 0 || getppid() != parent)) {
        _exit(EXIT_FAILURE);
    }
    return child;
}

/* The number after `key` in a file of /proc/PROCESS; 0 once the process is gone. */
static double read_kilobytes(pid_t process, const char *name, const char *key)
{
    char line[LINE_SIZE];
    snprintf(line, sizeof line, "/proc/%d/%s", process, name);
    FILE *file = fopen(line, "re");
    double found = 0;
    while (file && found == 0 && fgets(line, sizeof line, file)) {
        found = strncmp(line, key, strlen(key)) == 0 ? strtod(line + strlen(key), NULL) : 0;
    }
    if (file) {
        fclose(file);
    }
    return found;
}

/* Each thread lists the children that it started. Returns the new count. */
static int add_children(pid_t process, pid_t *family, int count)
{
    char line[LINE_SIZE];
    glob_t lists = {0};
    snprintf(line, sizeof line, "/proc/%d/task/*/children", process);
    glob(line, GLOB_NOSORT, NULL, &lists);
    for (size_t k = 0; k < lists.gl_pathc; k++) {
        FILE *file = fopen(lists.gl_pathv[k], "re");
        char *at = file ? fgets(line, sizeof line, file) : NULL;
        while (at && count < MOST_PROCESSES && (family[count] = (pid_t)strtol(at, &at, 10)) > 0) {
            count++;
        }
        if (file) {
            fclose(file);
        }
    }
    globfree(&lists);
    return count;
}

/* The resident memory of a process and its descendants. A page that several of them share counts
 * once, by their proportional shares; those take a walk over the pages, so one process alone is
 * spared it. */
static double measure_megabytes(pid_t root)
{
    pid_t family[MOST_PROCESSES] = {root};
    int count = 1;
    for (int k = 0; k < count; k++) {
        count = add_children(family[k], family, count);
    }
    double kilobytes = 0;
    for (int k = 0; k < count; k++) {
        const double share = count > 1 ? read_kilobytes(family[k], "smaps_rollup", "Pss:") : 0;
        kilobytes += share > 0 ? share : read_kilobytes(family[k], "status", "VmRSS:");
    }
    return kilobytes / KB_PER_MB;
}

static bool is_flooded(int descriptor)
{
    struct stat file;
    return fstat(descriptor, &file) == 0 && file.st_size > MOST_OUTPUT;
}

/* Leaves the child unreaped, so that its group's number cannot pass to another. */
static bool has_ended(pid_t child)
{
    siginfo_t news = {0};
    return waitid(P_PID, child, &news, WEXITED | WNOHANG | WNOWAIT) != 0 || news.si_pid == child;
}

static watch_end await(pid_t child, const watch_limits *limits, double start, double *peak_mb)
{
    const double pause = isfinite(limits->megabytes) ? MEMORY_POLL_SECONDS : POLL_SECONDS;
    while (watch_wait(pause)) {
        if (has_ended(child)) {
            return WATCH_EXITED;
        }
        *peak_mb = fmax(*peak_mb, measure_megabytes(child));
        if (*peak_mb > limits->megabytes) {
            return WATCH_OVERGROWN;
        }
        if (watch_clock() - start > limits->seconds) {
            return WATCH_HUNG;
        }
        if (is_flooded(limits->output) || is_flooded(limits->log)) {
            return WATCH_FLOODED;
        }
    }
    return WATCH_CANCELLED;
}

static void prepare_child(void)
{
    sigset_t none;
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, NULL);
    /* When the machine runs out of memory, the kernel is to take a run, not the experiment. */
    FILE *score = fopen("/proc/self/oom_score_adj", "we");
    if (score) {
        fputs("1000", score);
        fclose(score);
    }
}

watch_report watch_run(int (*work)(void *), void *user, const watch_limits *limits)
{
    const double start = watch_clock();
    const pid_t child = watch_fork(SIGKILL);
    if (child < 0) {
        return (watch_report){.end = WATCH_UNSTARTED, .code = errno};
    }
    if (child == 0) {
        prepare_child();
        const int code = work(user);
        fflush(NULL);
        _exit(code);
    }
    watch_report report = {0};
    report.end = await(child, limits, start, &report.peak_mb);
    report.seconds = watch_clock() - start;
    kill(-child, SIGKILL);
    kill(child, SIGKILL); /* it may have left its group */
    int status = 0;
    struct rusage usage = {0};
    wait4(child, &status, 0, &usage);
    report.peak_mb = fmax(report.peak_mb, (double)usage.ru_maxrss / KB_PER_MB);
    if (report.end == WATCH_EXITED && report.peak_mb > limits->megabytes) {
        report.end = WATCH_OVERGROWN; /* between two looks */
    } else if (report.end == WATCH_EXITED) {
        report.end = WIFSIGNALED(status) ? WATCH_SIGNALLED : WATCH_EXITED;
        report.code = WIFSIGNALED(status) ? WTERMSIG(status) : WEXITSTATUS(status);
    }
    return report;
}
