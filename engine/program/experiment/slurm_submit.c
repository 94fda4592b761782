/* Handing a prepared job to sbatch. */
#include "program/experiment/slurm.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#define PLAIN_LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=.,:/%"

enum { LINE_SIZE = 1024 };

/* Short enough to fit in a pipe before anything reads it. */
static const char script[] = "#!/bin/sh\n"
                             "shards=$1\n"
                             "shift\n"
                             "exec \"$@\" --shard \"$SLURM_ARRAY_TASK_ID/$shards\"\n";

static void print_word(const char *word, FILE *stream)
{
    if (word[strspn(word, PLAIN_LETTERS)] == '\0') {
        fputs(word, stream);
        return;
    }
    putc('\'', stream);
    for (; *word; word++) {
        if (*word == '\'') {
            fputs("'\\'", stream);
        }
        putc(*word, stream);
    }
    putc('\'', stream);
}

void slurm_print(const slurm_job *job, FILE *stream)
{
    for (int64_t k = 0; k < job->count; k++) {
        const bool breaks = k > 0 && strncmp(job->words[k - 1], "--", 2) == 0;
        fputs(breaks ? " \\\n    " : k > 0 ? " " : "", stream);
        print_word(job->words[k], stream);
    }
    fprintf(stream, " <<'END'\n%sEND\n", script);
}

/* Gives an errno, as does start(). */
static int spawn(slurm_job *job, int input, int output)
{
    posix_spawn_file_actions_t actions;
    int fault = posix_spawn_file_actions_init(&actions);
    if (fault) {
        return fault;
    }
    fault = posix_spawn_file_actions_adddup2(&actions, input, STDIN_FILENO);
    if (!fault) {
        fault = posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
    }
    if (!fault) {
        fault = posix_spawnp(&job->sbatch, job->words[0], &actions, NULL, job->words, environ);
    }
    posix_spawn_file_actions_destroy(&actions);
    return fault;
}

static int start(slurm_job *job)
{
    int input[2];
    int output[2];
    if (pipe2(input, O_CLOEXEC) != 0) {
        return errno;
    }
    int fault = write(input[1], script, sizeof script - 1) < 0 ? errno : 0;
    close(input[1]);
    if (!fault && pipe2(output, O_CLOEXEC) == 0) {
        job->answer = fdopen(output[0], "r");
        fault = job->answer ? spawn(job, input[0], output[1]) : errno;
        close(output[1]);
    } else if (!fault) {
        fault = errno;
    }
    close(input[0]);
    return fault;
}

/* Reads "ID" or "ID;CLUSTER", past whatever a site's wrapper says first. */
static bool read_id(slurm_job *job)
{
    char line[LINE_SIZE];
    while (fgets(line, sizeof line, job->answer)) {
        char *end = NULL;
        job->id = strtoll(line, &end, 10);
        if (job->id > 0 && strchr(";\n", *end)) {
            return true;
        }
    }
    return false;
}

/* sbatch's exit code, as a shell would give it. A cancelled context ends it. */
static int await_sbatch(slurm_job *job)
{
    while (!mwu_context_stopped(job->context) && getc(job->answer) != EOF) {
    }
    int ending = 0;
    pid_t ended = 0;
    do {
        if (mwu_context_stopped(job->context)) {
            kill(job->sbatch, SIGKILL);
        }
        ended = waitpid(job->sbatch, &ending, 0);
    } while (ended < 0 && errno == EINTR);
    job->sbatch = 0;
    return WIFEXITED(ending) ? WEXITSTATUS(ending) : 128 + WTERMSIG(ending);
}

mwu_status slurm_submit(slurm_job *job)
{
    mwu_context *context = job->context;
    if (mkdir(job->logs, 0777) != 0 && errno != EEXIST) {
        return MWU_FAIL(context, MWU_FAILED, "%s: %s", job->logs, strerror(errno));
    }
    /* Were it ignored, as a parent may leave it, the exit code would be lost. */
    signal(SIGCHLD, SIG_DFL);
    const int fault = start(job);
    if (fault) {
        job->sbatch = 0;
        return fault == ENOENT
                   ? MWU_FAIL(context, MWU_BAD_INPUT,
                              "--slurm needs sbatch, which is not on the PATH; without Slurm, use "
                              "-j N or --shard I/N")
                   : MWU_FAIL(context, MWU_FAILED, "cannot start sbatch: %s", strerror(fault));
    }
    if (read_id(job)) {
        if (!job->waits) {
            await_sbatch(job);
        }
        return MWU_OK;
    }
    const int code = await_sbatch(job);
    return code == 0 ? MWU_FAIL(context, MWU_FAILED, "sbatch gave no job id")
                     : MWU_FAIL(context, MWU_FAILED,
                                "sbatch refused the job, with exit code %d; --dry-run shows what "
                                "it was given",
                                code);
}

mwu_status slurm_wait(slurm_job *job)
{
    await_sbatch(job);
    return mwu_context_stopped(job->context)
               ? MWU_FAIL(job->context, MWU_STOPPED, "job %lld goes on; `scancel %lld` ends it",
                          job->id, job->id)
               : MWU_OK;
}

void slurm_clear(slurm_job *job)
{
    for (int64_t k = 0; k < job->count; k++) {
        free(job->words[k]);
    }
    free(job->words);
    free(job->logs);
    if (job->answer) {
        fclose(job->answer);
    }
    *job = (slurm_job){0};
}
