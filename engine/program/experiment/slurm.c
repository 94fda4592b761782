/* From the [slurm] section to sbatch's command line. */
#include "program/experiment/slurm.h"

#include "core/letters.h"

#include "program/config/paths.h"

#include "program/config/section.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define KEY_LETTERS "abcdefghijklmnopqrstuvwxyz0123456789-_"

enum {
    /* Well within the array sizes and job counts that clusters allow. */
    DEFAULT_MOST_SHARDS = 100,
    /* The largest array that Slurm can be configured for. */
    MOST_SHARDS = 4000000,
    KEY_SIZE = 64
};

/* These would keep the array from running, or its id from being read. */
static const char *const reserved[] = {"array", "wrap", "wait",  "parsable", "test-only",
                                       "quiet", "help", "usage", "version",  NULL};

/* sbatch's options that need no value. */
static const char *const switches[] = {
    "contiguous", "exclusive",  "get-user-env",  "hold",          "ignore-pbs", "nice",
    "no-kill",    "no-requeue", "overcommit",    "oversubscribe", "propagate",  "reboot",
    "requeue",    "spread-job", "use-min-nodes", "verbose",       NULL};

MWU_PRINTF(2, 3) static void add_word(slurm_job *job, const char *format, ...)
{
    char *word = NULL;
    va_list values;
    va_start(values, format);
    if (mwu_array_reserve(&job->words, &job->capacity, job->count + 2, sizeof *job->words) &&
        vasprintf(&word, format, values) >= 0) {
        job->words[job->count++] = word;
        job->words[job->count] = NULL;
    } else {
        job->out_of_memory = true;
    }
    va_end(values);
}

/* Whether the first `length` bytes of a name on the list are those of `key`. */
static bool is_listed(const char *const *names, const char *key, size_t length)
{
    while (*names && strncmp(*names, key, length) != 0) {
        names++;
    }
    return *names != NULL;
}

/* Leaves *count alone if the key is absent. */
static mwu_status read_count(const slurm_request *request, const char *key, int64_t *count)
{
    const config_entry *entry =
        request->plan->slurm ? config_find(request->plan->slurm, key) : NULL;
    if (!entry) {
        return MWU_OK;
    }
    char *end = NULL;
    *count = strtoll(entry->items[0].text, &end, 10);
    if (entry->count > 1 || *end || *count < 1 || *count > MOST_SHARDS) {
        return CONFIG_FAIL(&request->plan->document, entry->line,
                           "%s must be a whole number from 1 to %d", key, MOST_SHARDS);
    }
    return MWU_OK;
}

/* False if the key cannot be the name of a long option. */
static bool spell_key(const char *key, char name[KEY_SIZE])
{
    const size_t length = strspn(key, KEY_LETTERS);
    if (key[length] || length < 2 || length >= KEY_SIZE || *key < 'a') {
        return false;
    }
    for (size_t k = 0; k <= length; k++) {
        name[k] = (char)(key[k] == '_' ? '-' : key[k]);
    }
    return true;
}

static void add_list(slurm_job *job, const char *name, const config_entry *entry)
{
    add_word(job, "--%s=%s", name, entry->items[0].text);
    for (int64_t k = 1; k < entry->count && !job->out_of_memory; k++) {
        char *shorter = job->words[--job->count];
        add_word(job, "%s,%s", shorter, entry->items[k].text);
        free(shorter);
    }
}

static mwu_status add_option(slurm_job *job, const config_document *document,
                             const config_entry *entry)
{
    char name[KEY_SIZE];
    if (!spell_key(entry->key, name)) {
        return CONFIG_FAIL(document, entry->line,
                           "%s is not the name of a long option of sbatch, without its dashes",
                           entry->key);
    }
    /* sbatch takes abbreviations. */
    if (is_listed(reserved, name, strlen(name))) {
        return CONFIG_FAIL(document, entry->line, "%s cannot be set here%s", entry->key,
                           *name == 'a' ? "; shards and max_running shape the array" : "");
    }
    const char *word =
        entry->count == 1 && is_listed(switches, name, KEY_SIZE) ? entry->items[0].text : "";
    if (is_same_word(word, "yes")) {
        add_word(job, "--%s", name);
    } else if (is_same_word(word, "no") && strstr(name, "requeue")) {
        add_word(job, *name == 'r' ? "--no-requeue" : "--requeue"); /* the default is the site's */
    } else if (!is_same_word(word, "no")) {
        add_list(job, name, entry);
    }
    return MWU_OK;
}

/* Slurm expands % in a log's path, unless that holds a backslash: then it expands nothing, so the
 * tasks share one log, and it drops each backslash that is not doubled. */
static void add_log_pattern(slurm_job *job)
{
    const char special = strchr(job->logs, '\\') ? '\\' : '%';
    char *escaped = mwu_array_create(2 * (int64_t)strlen(job->logs) + 1, 1);
    if (!escaped) {
        job->out_of_memory = true;
        return;
    }
    char *end = escaped;
    for (const char *at = job->logs; *at; at++) {
        *end++ = *at;
        if (*at == special) {
            *end++ = special;
        }
    }
    add_word(job, "--output=%s/%s.log", escaped, special == '%' ? "%A_%a" : "tasks");
    add_word(job, "--open-mode=append");
    free(escaped);
}

static int64_t count_threads(const experiment *plan)
{
    int64_t most = 1;
    for (int64_t k = 0; k < plan->solver_count; k++) {
        const int64_t threads = mwu_options_integer(plan->solvers[k].options, "threads");
        most = threads > most ? threads : most;
    }
    return most;
}

/* The section's options come after the defaults, and so override them. */
static mwu_status add_options(const slurm_request *request, slurm_job *job)
{
    int64_t running = 0;
    job->shards = DEFAULT_MOST_SHARDS;
    mwu_status status = read_count(request, "shards", &job->shards);
    if (status == MWU_OK) {
        status = read_count(request, "max_running", &running);
    }
    const int64_t runs = experiment_count_runs(request->plan);
    job->shards = job->shards < runs ? job->shards : runs;
    add_word(job, "sbatch");
    add_word(job, "--parsable");
    if (request->waits) {
        add_word(job, "--wait");
    }
    if (running > 0) {
        add_word(job, "--array=1-%" PRId64 "%%%" PRId64, job->shards, running);
    } else {
        add_word(job, "--array=1-%" PRId64, job->shards);
    }
    add_word(job, "--job-name=mwu");
    add_word(job, "--cpus-per-task=%" PRId64, request->parallel * count_threads(request->plan));
    add_log_pattern(job);
    for (int64_t k = 0; status == MWU_OK && request->plan->slurm && k < request->plan->slurm->count;
         k++) {
        const config_entry *entry = &request->plan->slurm->entries[k];
        if (!section_key_is(entry, "shards") && !section_key_is(entry, "max_running")) {
            status = add_option(job, &request->plan->document, entry);
        }
    }
    return status;
}

mwu_status slurm_prepare(const slurm_request *request, slurm_job *job)
{
    *job = (slurm_job){.context = request->plan->document.context, .waits = request->waits};
    char *program = realpath("/proc/self/exe", NULL);
    char *file = config_make_absolute(request->plan->document.path, "");
    char *folder = config_make_absolute(request->folder, "");
    job->logs = config_make_absolute(request->folder, "/slurm");
    const mwu_status status =
        program && file && folder && job->logs
            ? add_options(request, job)
            : MWU_FAIL(job->context, MWU_FAILED, "cannot find this program or the current folder");
    if (status == MWU_OK) {
        add_word(job, "/dev/stdin");
        add_word(job, "%" PRId64, job->shards);
        add_word(job, "%s", program);
        add_word(job, "run");
        add_word(job, "%s", file);
        add_word(job, "-o");
        add_word(job, "%s", folder);
        add_word(job, "-j");
        add_word(job, "%" PRId64, request->parallel);
    }
    free(program);
    free(file);
    free(folder);
    return status == MWU_OK && job->out_of_memory ? MWU_OUT_OF_MEMORY(job->context) : status;
}

mwu_status slurm_check(const experiment *plan)
{
    slurm_job job = {.context = plan->document.context, .logs = strdup("")};
    const mwu_status status = job.logs ? add_options(&(slurm_request){.plan = plan}, &job)
                                       : MWU_OUT_OF_MEMORY(job.context);
    slurm_clear(&job);
    return status;
}
