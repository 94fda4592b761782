/* Writes the project of a new plugin or method. */
#include "program/cli/command.h"
#include "program/cli/templates.h"

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* These need no quoting in C, a Makefile, a shell or an INI file. */
static const char NAME_CHARACTERS[] =
    "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-";
static const char SUPPORT_PREFIX[] = "support-";
enum { LONGEST_NAME = 64, FILE_COUNT = 4 };

typedef struct project {
    mwu_context *context;
    const char *folder;
    char name[LONGEST_NAME + 1];
    char library[PATH_MAX]; /* the libmwu in use; mwu.pc is in pkgconfig/ beside it */
    const char *library_folder;
} project;

static bool is_plain(const char *name, size_t length)
{
    return length > 0 && length <= LONGEST_NAME && *name != '-' &&
           strspn(name, NAME_CHARACTERS) == length;
}

/* The name is the last part of the folder's path. */
static mwu_status take_name(project *self)
{
    const char *end = self->folder + strlen(self->folder);
    while (end > self->folder && end[-1] == '/') {
        end--;
    }
    const char *start = end;
    while (start > self->folder && start[-1] != '/') {
        start--;
    }
    if (!is_plain(start, (size_t)(end - start))) {
        return MWU_FAIL(self->context, MWU_BAD_INPUT,
                        "'%.*s' cannot be a name: use 1 to %d ASCII letters, digits, _ and -, "
                        "with no - first",
                        (int)(end - start), start, LONGEST_NAME);
    }
    memcpy(self->name, start, (size_t)(end - start));
    if (strncmp(self->name, SUPPORT_PREFIX, strlen(SUPPORT_PREFIX)) == 0) {
        return MWU_FAIL(self->context, MWU_BAD_INPUT,
                        "'%s' cannot be a name: %s marks a support module", self->name,
                        SUPPORT_PREFIX);
    }
    return MWU_OK;
}

/* A comparison could not tell two methods of one name apart. */
static mwu_status refuse_known_method(const project *self)
{
    mwu_method *method = NULL;
    if (mwu_method_load(self->context, self->name, &method) != MWU_OK) {
        return MWU_OK;
    }
    mwu_method_close(method);
    return MWU_FAIL(self->context, MWU_BAD_INPUT, "there is a method named %s already", self->name);
}

static mwu_status find_library(project *self)
{
    Dl_info found = {0};
    if (!dladdr(mwu_version(), &found) || !realpath(found.dli_fname, self->library)) {
        return MWU_FAIL(self->context, MWU_FAILED, "cannot tell where libmwu is installed");
    }
    self->library_folder = dirname(self->library);
    return MWU_OK;
}

/* As one word of the shell, within a variable of make. */
static void put_pkgconfig_folder(FILE *stream, const char *library_folder)
{
    fputc('\'', stream);
    for (const char *at = library_folder; *at; at++) {
        fputs(*at == '\'' ? "'\\'" : *at == '$' ? "$" : *at == '#' ? "\\" : "", stream);
        fputc(*at, stream);
    }
    fputs("/pkgconfig'", stream);
}

/* A module is found by the name of its file, which its table need not share. */
static void put_solver(void *stream, const mwu_method *method)
{
    const char *path = mwu_method_get_path(method);
    const char *name = path ? strrchr(path, '/') + 1 : mwu_method_get_table(method)->name;
    const int length = (int)(strlen(name) - (path ? strlen(".so") : 0));
    /* These are auto's choices: a new plugin gets the first, and lacks what the others need. */
    const bool chosen =
        !strcmp(name, "multipliers") || !strcmp(name, "pdhg") || !strcmp(name, "low-rank");
    if (is_plain(name, (size_t)length) && !chosen) {
        fprintf(stream, "\n[solver %.*s]\nmethod = %.*s\n", length, name, length, name);
    }
}

static bool accept_mark(const char **text, const char *mark)
{
    const bool found = strncmp(*text, mark, strlen(mark)) == 0;
    *text += found ? strlen(mark) : 0;
    return found;
}

static mwu_status fill_in(const project *self, const char *text, FILE *stream)
{
    mwu_status status = MWU_OK;
    while (*text && status == MWU_OK) {
        if (accept_mark(&text, "@NAME@")) {
            fputs(self->name, stream);
        } else if (accept_mark(&text, "@PKGCONFIG@")) {
            put_pkgconfig_folder(stream, self->library_folder);
        } else if (accept_mark(&text, "@SOLVERS@\n")) {
            status = mwu_method_list(self->context, put_solver, stream);
        } else {
            fputc(*text++, stream);
        }
    }
    return status;
}

static mwu_status fail_writing(const project *self, const char *file)
{
    return MWU_FAIL(self->context, MWU_FAILED, "%s: cannot write %s: %s", self->folder, file,
                    strerror(errno));
}

static mwu_status write_file(const project *self, int folder, const char *file, const char *text)
{
    const int descriptor = openat(folder, file, O_WRONLY | O_CREAT | O_EXCL, 0666);
    FILE *stream = descriptor < 0 ? NULL : fdopen(descriptor, "w");
    if (!stream) {
        const mwu_status status = fail_writing(self, file);
        if (descriptor >= 0) {
            close(descriptor);
        }
        return status;
    }
    const mwu_status status = fill_in(self, text, stream);
    const bool failed = ferror(stream);
    return fclose(stream) != 0 || failed ? fail_writing(self, file) : status;
}

/* The folder must be new, so nothing is overwritten, and a failure can take all of it away. */
static mwu_status write_project(const project *self, const project_template *texts)
{
    if (mkdir(self->folder, 0777) != 0) {
        return MWU_FAIL(self->context, MWU_BAD_INPUT, "%s: %s%s", self->folder,
                        errno == EEXIST ? "exists already" : "cannot make the folder: ",
                        errno == EEXIST ? "; nothing was changed" : strerror(errno));
    }
    char source[sizeof self->name + sizeof ".py"];
    snprintf(source, sizeof source, "%s.%s", self->name, texts == &python_template ? "py" : "c");
    const struct {
        const char *name, *text;
    } files[FILE_COUNT] = {{source, texts->source},
                           {"Makefile", texts->makefile},
                           {"sample.txt", texts->sample},
                           {"compare.ini", texts->comparison}};
    const int folder = open(self->folder, O_RDONLY | O_DIRECTORY);
    mwu_status status = folder < 0 ? fail_writing(self, source) : MWU_OK;
    for (int k = 0; k < FILE_COUNT && status == MWU_OK; k++) {
        status = write_file(self, folder, files[k].name, files[k].text);
    }
    if (folder >= 0) {
        for (int k = 0; k < FILE_COUNT && status != MWU_OK; k++) {
            unlinkat(folder, files[k].name, 0);
        }
        close(folder);
    }
    if (status != MWU_OK) {
        rmdir(self->folder);
    }
    return status;
}

static mwu_status find_example(mwu_context *context, const char *name,
                               const project_template **found)
{
    mwu_context_explain(context, "'%s' is no example of a plugin; --from takes", name);
    for (*found = example_templates; (*found)->example; ++*found) {
        if (strcmp((*found)->example, name) == 0) {
            return MWU_OK;
        }
        mwu_context_explain(context, "%s %s", mwu_context_message(context), (*found)->example);
    }
    return MWU_BAD_INPUT;
}

static int run(console *out, const arguments *given)
{
    const bool is_method = arguments_find(given, "method") != NULL;
    project self = {.context = out->context, .folder = given->operands[0]};
    const char *example = arguments_find(given, "from");
    const bool in_python = arguments_find(given, "python") != NULL;
    const project_template *texts = is_method   ? &method_template
                                    : in_python ? &python_template
                                                : &plugin_template;
    mwu_status status = is_method + in_python + (example != NULL) > 1
                            ? MWU_FAIL(out->context, MWU_BAD_INPUT,
                                       "give only one of --from, --method and --python")
                            : take_name(&self);
    if (status == MWU_OK && example) {
        status = find_example(out->context, example, &texts);
    }
    if (status == MWU_OK && is_method) {
        status = refuse_known_method(&self);
    }
    if (status == MWU_OK) {
        status = find_library(&self);
    }
    if (status == MWU_OK) {
        status = write_project(&self, texts);
    }
    if (status != MWU_OK) {
        return console_fail(out, status, NULL);
    }
    if (!out->quiet) {
        printf("Wrote the %s %s in ", is_method ? "method" : "plugin", self.name);
        console_put(stdout, self.folder);
        printf(". There, edit %s.%s and run:\n"
               "  make check     to build and test it\n"
               "  make compare   for a report that compares methods\n"
               "Read %s.md and contract.md in %s.\n",
               self.name, in_python ? "py" : "c", in_python ? "python" : "tutorial", docs_folder);
    }
    return EXIT_DONE;
}

static const flag flags[] = {
    {.name = "from", .value = "EXAMPLE", .help = "start from the gallery: trees, held-karp, ..."},
    {.name = "method", .help = "write a method, in place of a plugin"},
    {.name = "python", .help = "write the plugin in Python"},
    {.name = "quiet", .letter = 'q', .help = "print only errors"},
    {0},
};

const command new_command = {
    .name = "new",
    .operands = {"NAME"},
    .summary = "Write a working plugin or method, to start your own from",
    .details = "Makes the folder NAME, with the code, a Makefile, a sample instance and an INI\n"
               "file that compares methods. NAME may be a path, and must not exist.\n\n"
               "  mwu new demo && make -C demo check",
    .flags = flags,
    .run = run,
};
