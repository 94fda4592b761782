#include "program/cli/collect.h"
#include "program/cli/subject.h"

#include <mwu/json.h>

#include <dirent.h>
#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

typedef struct guard {
    const char *folder;
    bool clashes;
} guard;

/* The tables have names such as links.csv, as inputs do. */
static void on_open(void *user, const char *input)
{
    guard *self = user;
    DIR *folder = self->folder ? opendir(self->folder) : NULL;
    for (const struct dirent *entry; folder && (entry = readdir(folder));) {
        char path[PATH_MAX + NAME_MAX];
        snprintf(path, sizeof path, "%s/%s", self->folder, entry->d_name);
        const char *ending = strrchr(entry->d_name, '.');
        self->clashes |=
            ending && strcmp(ending, ".csv") == 0 && subject_would_overwrite(path, input);
    }
    if (folder) {
        closedir(folder);
    }
}

static int run(console *out, const arguments *given)
{
    mwu_context *context = out->context;
    guard watch = {.folder = arguments_find(given, "output")};
    subject problem;
    mwu_json_reader *reader = NULL;
    char *digest = NULL;
    mwu_status status = subject_load(context, given, NULL, &problem);
    if (status == MWU_OK) {
        out->hides_notes = !out->verbose;
        mwu_context_on_open(context, on_open, &watch);
        status = subject_open_with(context, &problem, given->operands[2], &reader);
        mwu_context_on_open(context, NULL, NULL);
        out->hides_notes = false;
    }
    if (status == MWU_OK && watch.clashes) {
        status = MWU_FAIL(context, MWU_BAD_INPUT,
                          "%s: holds an input, which a table could overwrite", watch.folder);
    }
    if (status == MWU_OK && watch.folder && mkdir(watch.folder, 0777) != 0 && errno != EEXIST) {
        status = MWU_FAIL(context, MWU_BAD_INPUT, "%s: cannot make the folder: %s", watch.folder,
                          strerror(errno));
    }
    if (status == MWU_OK) {
        status = collect_tables(context, (table_source){NULL, problem.instance, reader},
                                watch.folder, &digest);
    }
    if (status == MWU_OK && !out->quiet) {
        fputs(digest, stdout);
    }
    const int code = status == MWU_OK ? EXIT_DONE : console_fail(out, status, NULL);
    free(digest);
    mwu_json_close_reader(reader);
    subject_clear(&problem);
    return code;
}

static const flag flags[] = {
    {.name = "output",
     .letter = 'o',
     .value = "DIR",
     .help = "write the tables as CSV, and any picture"},
    {.name = "set", .value = "KEY=VALUE", .help = "an option of the plugin; repeatable"},
    {.name = "quiet", .letter = 'q', .help = "print only errors"},
    {.name = "verbose", .letter = 'v', .help = "print the plugin's log"},
    {0},
};

const command show_command = {
    .name = "show",
    .operands = {"PLUGIN", "FILE", "SOLUTION"},
    .summary = "Print a solution in the problem's own names, or write it as tables",
    .details = "SOLUTION is what `mwu solve --solution` wrote. It is not checked, as `mwu verify` "
               "does.\n\n"
               "Example: mwu show flow germany50.txt answer.json -o tables",
    .flags = flags,
    .run = run,
};
