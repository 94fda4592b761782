#include "program/experiment/record.h"

#include "program/experiment/folder.h"
#include "program/experiment/identity.h"
#include "program/experiment/member.h"

#include <stdlib.h>
#include <string.h>
#include <sys/utsname.h>
#include <time.h>
#include <unistd.h>

#define BYTES_PER_GB 0x1p30

enum { LINE_SIZE = 256 };

void record_describe_machine(record_machine *machine)
{
    struct utsname system = {0};
    uname(&system);
    char line[LINE_SIZE];
    const char *processor = NULL;
    FILE *file = fopen("/proc/cpuinfo", "re");
    while (file && !processor && fgets(line, sizeof line, file)) {
        line[strcspn(line, "\n")] = '\0';
        processor = strstr(line, "model name") == line ? strstr(line, ": ") : NULL;
    }
    if (file) {
        fclose(file);
    }
    snprintf(machine->host, sizeof machine->host, "%s", system.nodename);
    snprintf(machine->description, sizeof machine->description, "%.200s, %ld cores, %.1f GB, %s %s",
             processor ? processor + strlen(": ") : system.machine, sysconf(_SC_NPROCESSORS_ONLN),
             (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE) / BYTES_PER_GB,
             system.sysname, system.release);
}

static void write_count(mwu_json_writer *writer, const char *key, int64_t count)
{
    if (count >= 0) {
        mwu_json_write_integer(writer, key, count);
    }
}

static void write_point(mwu_json_writer *writer, const store_point *point, const char *time_key)
{
    write_count(writer, "rounds", point->rounds);
    write_count(writer, "oracle_calls", point->oracle_calls);
    mwu_json_write_real(writer, time_key, point->seconds);
    mwu_json_write_real(writer, "lower", point->lower);
    mwu_json_write_real(writer, "upper", point->upper);
    mwu_json_write_real(writer, "gap", point->gap);
}

static store_point find_last_point(const verdict *end)
{
    const double seconds = member_real(end->answer, "solve_seconds", -1);
    const double fallback = end->answer ? end->process.seconds : NAN;
    return (store_point){member_count(end->answer, "rounds"),
                         member_count(end->answer, "oracle_calls"),
                         seconds >= 0 ? seconds : fallback,
                         end->lower,
                         end->upper,
                         end->gap};
}

static void write_trace(mwu_json_writer *writer, const worker_trace *trace, const verdict *end)
{
    const store_point last = find_last_point(end);
    mwu_json_begin_array(writer, "trace");
    if (isfinite(last.lower) || isfinite(last.upper)) {
        int64_t count = 0; /* the result may improve on its own round */
        while (count < trace->count && count < WORKER_MOST_POINTS &&
               trace->points[count].rounds < last.rounds) {
            count++;
        }
        for (int64_t k = 0; k <= count; k++) {
            mwu_json_begin_object(writer, NULL);
            write_point(writer, k < count ? &trace->points[k] : &last, "seconds");
            mwu_json_end(writer);
        }
    }
    mwu_json_end(writer);
}

static void write_remarks(mwu_json_writer *writer, const json_t *answer)
{
    const json_t *notes = json_object_get(answer, "notes");
    mwu_json_begin_array(writer, "notes");
    for (size_t k = 0; k < json_array_size(notes); k++) {
        if (json_is_string(json_array_get(notes, k))) {
            mwu_json_write_string(writer, NULL, json_string_value(json_array_get(notes, k)));
        }
    }
    mwu_json_end(writer);
    json_t *figures = json_object_get(answer, "figures");
    mwu_json_begin_object(writer, "figures");
    for (void *at = json_object_iter(figures); at; at = json_object_iter_next(figures, at)) {
        const char *name = json_object_iter_key(at);
        mwu_json_write_real(writer, name, member_real(figures, name, NAN));
    }
    mwu_json_end(writer);
}

static void write_result(mwu_json_writer *writer, const experiment_solver *solver,
                         const verdict *end)
{
    static const char *const copied[] = {"objective", "violation", "risk", "abs_eps",
                                         "read_seconds"};
    const char *method = member_text(end->answer, "method");
    if (!*method) {
        method = solver->method ? mwu_method_get_table(solver->method)->name : "command";
    }
    mwu_json_write_string(writer, "status", end->status);
    mwu_json_write_string(writer, "cause", end->cause);
    mwu_json_write_string(writer, "reason", end->reason);
    mwu_json_write_string(writer, "assumption", member_text(end->answer, "assumption"));
    mwu_json_write_string(writer, "method", method);
    const char *algorithm = member_text(end->answer, "algorithm");
    mwu_json_write_string(writer, "algorithm", *algorithm ? algorithm : method);
    mwu_json_write_string(writer, "stopped_by", member_text(end->answer, "stopped_by"));
    mwu_json_write_string(writer, "schedule", member_text(end->answer, "schedule"));
    const store_point last = find_last_point(end);
    write_point(writer, &last, "solve_seconds");
    write_count(writer, "passes", member_count(end->answer, "passes"));
    for (size_t k = 0; k < sizeof copied / sizeof *copied; k++) {
        mwu_json_write_real(writer, copied[k], member_real(end->answer, copied[k], NAN));
    }
    mwu_json_write_real(writer, "wall_seconds", end->process.seconds);
    mwu_json_write_real(writer, "peak_mb", end->process.peak_mb);
    mwu_json_write_real(writer, "time_limit", mwu_options_real(solver->options, "time_limit"));
    write_remarks(writer, end->answer);
}

/* `variant`, which may be NULL, adds its keys that are no options. */
static void write_options(mwu_json_writer *writer, const char *key, const mwu_options *options,
                          const experiment_variant *variant)
{
    mwu_json_begin_object(writer, key);
    const mwu_option *option = NULL;
    for (int32_t k = 0; (option = mwu_options_at(options, k)); k++) {
        if (mwu_options_text(options, option->name)) {
            mwu_json_write_string(writer, option->name, mwu_options_text(options, option->name));
        }
    }
    for (int64_t k = 0; variant && k < variant->count; k++) {
        const experiment_choice *choice = &variant->choices[k];
        if (!mwu_options_find(options, choice->entry->key)) {
            mwu_json_write_string(writer, choice->entry->key, choice->text);
        }
    }
    mwu_json_end(writer);
}

static void write_settings(mwu_json_writer *writer, const experiment_run *run)
{
    write_options(writer, "plugin_options", run->problem->options, NULL);
    write_options(writer, "solver_options", run->solver->options, &run->solver->variant);
    if (run->instance->recipe) {
        write_options(writer, "generator_options", run->instance->recipe, NULL);
        mwu_json_write_integer(writer, "generator_seed", run->instance->seed);
    }
    if (run->solver->words) {
        mwu_json_begin_array(writer, "command");
        for (char **word = run->solver->words; *word; word++) {
            mwu_json_write_string(writer, NULL, *word);
        }
        mwu_json_end(writer);
    }
}

static bool comes_earlier(const char *paths, const char *path)
{
    while (strcmp(paths, path) != 0) {
        paths += strlen(paths) + 1;
    }
    return paths != path;
}

/* A generated instance is no input: the key has its recipe. False when out of memory. */
static bool write_inputs(mwu_json_writer *writer, const worker *job)
{
    size_t size = 0;
    char *paths = verdict_read_all(job->inputs, &size);
    bool whole = paths != NULL;
    const digest instance = digest_file(job->path);
    mwu_json_write_string(writer, "instance_hash", instance.text);
    mwu_json_begin_array(writer, "inputs");
    for (const char *path = paths; whole && path < paths + size; path += strlen(path) + 1) {
        const bool is_instance = strcmp(path, job->path) == 0;
        if (comes_earlier(paths, path) || (is_instance && job->run.instance->recipe)) {
            continue;
        }
        char *spelling = identity_spell_input(job->document, path);
        const digest sum = is_instance ? instance : digest_file(path);
        whole = spelling != NULL;
        mwu_json_begin_object(writer, NULL);
        mwu_json_write_string(writer, "path", whole ? spelling : "");
        mwu_json_write_string(writer, "hash", sum.text);
        mwu_json_end(writer);
        free(spelling);
    }
    mwu_json_end(writer);
    free(paths);
    return whole;
}

static void write_origin(mwu_json_writer *writer, const survey *grid, const experiment_run *run,
                         const record_machine *machine)
{
    mwu_json_write_string(writer, "plugin_hash",
                          grid->plugins[run->problem - grid->plan->problems].text);
    mwu_json_write_string(writer, "method_hash",
                          grid->methods[run->solver - grid->plan->solvers].text);
    mwu_json_write_string(writer, "mwu_version", mwu_version());
    mwu_json_write_string(writer, "host", machine->host);
    mwu_json_write_string(writer, "machine", machine->description);
    const time_t now = time(NULL);
    struct tm parts;
    char date[sizeof "2000-01-01T00:00:00Z"] = "";
    if (gmtime_r(&now, &parts)) {
        strftime(date, sizeof date, "%Y-%m-%dT%H:%M:%SZ", &parts);
    }
    mwu_json_write_string(writer, "finished", date);
}

mwu_status record_store(const survey *grid, const survey_row *row, const record_machine *machine,
                        const worker *job, const verdict *end)
{
    mwu_context *context = grid->context;
    folder_path name;
    output draft;
    mwu_status status = folder_draft(context, grid->folder, &name, &draft);
    if (status != MWU_OK) {
        return status;
    }
    mwu_json_writer *writer = NULL;
    status = mwu_json_open_writer(context, draft.stream, &writer);
    if (status == MWU_OK) {
        mwu_json_write_string(writer, "format", "mwu-run");
        mwu_json_write_integer(writer, "version", STORE_VERSION);
        survey_write_names(writer, &job->run, row);
        write_result(writer, job->run.solver, end);
        write_settings(writer, &job->run);
        const bool whole = write_inputs(writer, job);
        write_origin(writer, grid, &job->run, machine);
        write_trace(writer, job->trace, end);
        status = mwu_json_close_writer(writer);
        status = whole ? status : MWU_OUT_OF_MEMORY(context);
    }
    return folder_publish(context, grid->folder, row->key.text, &draft, status);
}
