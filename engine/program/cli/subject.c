#include "program/cli/subject.h"

#include "certificate/format.h"
#include "io/output.h"

#include <mwu/json.h>

#include <libgen.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

mwu_status subject_load(mwu_context *context, const arguments *given, mwu_options *solver,
                        subject *problem)
{
    *problem = (subject){.path = given->operands[1]};
    mwu_status status = mwu_plugin_load(context, given->operands[0], &problem->plugin);
    if (status == MWU_OK) {
        status = mwu_options_create(context, mwu_plugin_get_table(problem->plugin)->options,
                                    &problem->options);
    }
    return status == MWU_OK ? arguments_apply(context, given, problem->options, solver) : status;
}

mwu_status subject_open(mwu_context *context, subject *problem)
{
    return mwu_instance_open(context, problem->plugin, problem->path, problem->options,
                             &problem->instance);
}

/* The options change which problem is meant, so each that differs from its default is noted. One
 * that this plugin lacks, or a path that leads nowhere from here, is left to the default. */
static mwu_status adopt_options(mwu_context *context, mwu_options *options, mwu_json_reader *reader)
{
    if (!mwu_json_find(reader, SOLUTION_OPTIONS)) {
        return mwu_json_status(reader);
    }
    mwu_json_enter_object(reader);
    for (const char *name = NULL; (name = mwu_json_next_member(reader));) {
        const mwu_option *option = mwu_options_find(options, name);
        const char *value = mwu_json_read_string(reader);
        if (!option || mwu_options_given(options, option->name) ||
            mwu_json_status(reader) != MWU_OK ||
            (option->fallback && strcmp(value, option->fallback) == 0) ||
            (option->type == MWU_OPTION_PATH && access(value, R_OK) != 0)) {
            continue;
        }
        if (mwu_options_set(context, options, option->name, value) == MWU_OK) {
            mwu_log(context, MWU_LOG_NOTE, "taking %s=%s from the solution file", option->name,
                    value);
        }
    }
    return mwu_json_status(reader);
}

mwu_status subject_open_with(mwu_context *context, subject *problem, const char *solution,
                             mwu_json_reader **reader)
{
    if (strcmp(solution, "-") == 0 && strcmp(problem->path, "-") == 0) {
        return MWU_FAIL(context, MWU_BAD_INPUT, "only one file can be standard input");
    }
    mwu_status status = mwu_json_open_reader(context, solution, reader);
    status = status == MWU_OK ? adopt_options(context, problem->options, *reader) : status;
    return status == MWU_OK ? subject_open(context, problem) : status;
}

void subject_clear(subject *problem)
{
    mwu_instance_close(problem->instance);
    mwu_options_destroy(problem->options);
    mwu_plugin_close(problem->plugin);
}

typedef struct search {
    mwu_context *silent;
    const char *path;
    char readers[BUFSIZ];
} search;

static void try_plugin(void *user, const mwu_plugin *plugin)
{
    search *self = user;
    mwu_instance *instance = NULL;
    if (mwu_instance_open(self->silent, plugin, self->path, NULL, &instance) == MWU_OK) {
        const size_t used = strlen(self->readers);
        snprintf(self->readers + used, sizeof self->readers - used, "%s%s", used ? ", " : "",
                 mwu_plugin_get_table(plugin)->name);
    }
    mwu_instance_close(instance);
}

void subject_advise(mwu_context *context, const arguments *given)
{
    struct stat file;
    if (given->operand_count != 1 || !strstr(mwu_context_message(context), "FILE is missing") ||
        stat(given->operands[0], &file) != 0 || !S_ISREG(file.st_mode) ||
        (file.st_mode & S_IXUSR && strstr(given->operands[0], ".so"))) {
        return;
    }
    search found = {.silent = mwu_context_create(), .path = given->operands[0]};
    if (found.silent && mwu_plugin_list(found.silent, try_plugin, &found) == MWU_OK) {
        mwu_context_explain(context, "name a plugin before %s; %s%s", found.path,
                            *found.readers ? "these read it: "
                                           : "none reads it with its defaults, and each says why",
                            found.readers);
    }
    mwu_context_destroy(found.silent);
}

static bool look_up(const char *path, int dash, struct stat *file)
{
    return (strcmp(path, "-") == 0 ? fstat(dash, file) : stat(path, file)) == 0;
}

static bool is_same(const struct stat *one, const struct stat *other)
{
    return one->st_dev == other->st_dev && one->st_ino == other->st_ino;
}

/* `dash` is the descriptor that "-" stands for in `other`. A device may serve twice. */
static bool shares_file(const char *path, const char *other, int dash)
{
    struct stat written;
    struct stat named;
    return other && look_up(path, STDOUT_FILENO, &written) && look_up(other, dash, &named) &&
           is_same(&written, &named) && !S_ISCHR(written.st_mode) && !S_ISSOCK(written.st_mode);
}

/* For files that do not exist yet. */
static bool shares_place(const char *path, const char *other)
{
    char *targets[] = {output_resolve(path), output_resolve(other)};
    bool same = false;
    if (targets[0] && targets[1] && access(targets[0], F_OK) != 0) {
        const char *slashes[] = {strrchr(targets[0], '/'), strrchr(targets[1], '/')};
        struct stat folders[2];
        same = strcmp(slashes[0] ? slashes[0] + 1 : targets[0],
                      slashes[1] ? slashes[1] + 1 : targets[1]) == 0 &&
               stat(dirname(targets[0]), &folders[0]) == 0 &&
               stat(dirname(targets[1]), &folders[1]) == 0 && is_same(&folders[0], &folders[1]);
    }
    free(targets[0]);
    free(targets[1]);
    return same;
}

static bool is_input(const subject *problem, const char *path)
{
    const mwu_option *option = NULL;
    for (int32_t k = 0; (option = mwu_options_at(problem->options, k)); k++) {
        if (option->type == MWU_OPTION_PATH &&
            shares_file(path, mwu_options_text(problem->options, option->name), STDIN_FILENO)) {
            return true;
        }
    }
    return shares_file(path, problem->path, STDIN_FILENO) ||
           shares_file(path, mwu_plugin_get_path(problem->plugin), STDIN_FILENO);
}

mwu_status subject_check_output(mwu_context *context, const subject *problem, const char *name,
                                const char *path, const char *other)
{
    if (is_input(problem, path)) {
        return MWU_FAIL(context, MWU_BAD_INPUT, "%s: --%s would overwrite an input", path, name);
    }
    if (other && (shares_file(path, other, STDOUT_FILENO) || shares_place(path, other))) {
        return MWU_FAIL(context, MWU_BAD_INPUT, "%s: --%s needs a file of its own", path, name);
    }
    return output_probe(context, path);
}

bool subject_would_overwrite(const char *path, const char *input)
{
    return path && shares_file(path, input, STDIN_FILENO);
}
