#include "program/config/command.h"

#include "core/letters.h"
#include "program/config/section.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define BLANKS " \t"
#define NAME_LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-."
#define OPTIONS_WORD "{options}"
#define DEFAULT_PATH "/usr/bin:/bin"

enum { NAME_SIZE = 128 };

/* Copies a word without its quotes, and gives the rest of the text; NULL if a quote stays open. */
static const char *take_word(const char *text, char *word)
{
    char quote = '\0';
    for (; *text && (quote || !strchr(BLANKS, *text)); text++) {
        if (*text == quote) {
            quote = '\0';
        } else if (!quote && (*text == '\'' || *text == '"')) {
            quote = *text;
        } else {
            *word++ = *text;
        }
    }
    *word = '\0';
    return quote ? NULL : text;
}

static mwu_status split(mwu_context *context, const char *text, char ***words)
{
    *words = mwu_array_create((int64_t)strlen(text) + 1, sizeof **words);
    if (!*words) {
        return MWU_OUT_OF_MEMORY(context);
    }
    for (char **word = *words; *(text += strspn(text, BLANKS)); word++) {
        *word = malloc(strlen(text) + 1);
        if (!*word) {
            return MWU_OUT_OF_MEMORY(context);
        }
        text = take_word(text, *word);
        if (!text) {
            return MWU_FAIL(context, MWU_BAD_INPUT, "the command leaves a quote open");
        }
    }
    return **words ? MWU_OK : MWU_FAIL(context, MWU_BAD_INPUT, "the command is empty");
}

/* Takes `path`. Links stay as they are: a program may go by the place that it is called from. */
static char *accept_program(char *path)
{
    struct stat kind;
    char *whole = NULL;
    if (path && stat(path, &kind) == 0 && S_ISREG(kind.st_mode) && access(path, X_OK) == 0) {
        char *here = *path == '/' ? strdup("") : getcwd(NULL, 0);
        if (!here || asprintf(&whole, "%s%s%s", here, *here ? "/" : "", path) < 0) {
            whole = NULL;
        }
        free(here);
    }
    free(path);
    return whole;
}

static char *find_program(const config_document *document, const char *name)
{
    if (strchr(name, '/')) {
        return accept_program(config_resolve(document, name));
    }
    const char *folders = getenv("PATH");
    char *found = NULL;
    for (const char *at = folders ? folders : DEFAULT_PATH; *at && !found; at += *at == ':') {
        const int length = (int)strcspn(at, ":");
        char *path = NULL;
        if (length > 0 && asprintf(&path, "%.*s/%s", length, at, name) >= 0) {
            found = accept_program(path);
        }
        at += length;
    }
    return found;
}

mwu_status command_read(const config_document *document, const char *text,
                        experiment_solver *solver)
{
    const mwu_status status = split(document->context, text, &solver->words);
    if (status != MWU_OK) {
        return status;
    }
    solver->program = find_program(document, solver->words[0]);
    return solver->program ? MWU_OK
                           : MWU_FAIL(document->context, MWU_BAD_INPUT,
                                      "%s is not a program that can be run", solver->words[0]);
}

/* Moves *at past the next placeholder and gives its name; false if there is none. The text before
 * it goes to `copy`, unless that is NULL. Other braces are text, and "{{" is one. */
static bool next_placeholder(const char **at, char name[NAME_SIZE], FILE *copy)
{
    for (const char *text = *at; *text; text++) {
        const size_t length = *text == '{' ? strspn(text + 1, NAME_LETTERS) : 0;
        if (length > 0 && length < NAME_SIZE && text[length + 1] == '}') {
            snprintf(name, NAME_SIZE, "%.*s", (int)length, text + 1);
            make_lower_case(name);
            *at = text + length + 2;
            return true;
        }
        text += text[0] == '{' && text[1] == '{';
        if (copy) {
            putc(*text, copy);
        }
    }
    return false;
}

bool command_mentions(const experiment_solver *solver, const char *name)
{
    char found[NAME_SIZE];
    for (char **word = solver->words; *word; word++) {
        for (const char *at = *word; next_placeholder(&at, found, NULL);) {
            if (strcmp(found, name) == 0) {
                return true;
            }
        }
    }
    return false;
}

/* NULL if the name is unknown. */
static const char *look_up(const experiment_solver *solver, const char *name, const char *path,
                           const char *plugin)
{
    if (strcmp(name, "instance") == 0 || strcmp(name, "plugin") == 0) {
        return strcmp(name, "plugin") == 0 ? plugin : path;
    }
    if (mwu_options_find(solver->options, name)) {
        const char *text = mwu_options_text(solver->options, name);
        if (text) {
            return text;
        }
        return strcmp(name, "abs_eps") == 0 ? "0" : "inf";
    }
    const experiment_choice *choice = section_find_choice(&solver->variant, name);
    return choice ? choice->text : NULL;
}

mwu_status command_check(mwu_context *context, const experiment_solver *solver)
{
    char name[NAME_SIZE];
    for (char **word = solver->words; *word; word++) {
        const char *at = is_same_word(*word, OPTIONS_WORD) ? "" : *word;
        while (next_placeholder(&at, name, NULL)) {
            if (!look_up(solver, name, "", "")) {
                return MWU_FAIL(context, MWU_BAD_INPUT,
                                "unknown placeholder {%s}; there are {instance}, {plugin}, {eps}, "
                                "{seed}, {time_limit}, this section's keys, and " OPTIONS_WORD
                                " as a word of its own",
                                name);
            }
        }
    }
    return MWU_OK;
}

static char *fill_word(const experiment_run *run, const char *word, const char *path)
{
    char *filled = NULL;
    size_t size = 0;
    FILE *copy = open_memstream(&filled, &size);
    if (!copy) {
        return NULL;
    }
    const char *plugin = mwu_plugin_get_table(run->problem->plugin)->name;
    char name[NAME_SIZE];
    while (next_placeholder(&word, name, copy)) {
        const char *value = look_up(run->solver, name, path, plugin);
        fputs(value ? value : "", copy);
    }
    fclose(copy);
    return filled;
}

static char *spell_choice(const experiment_choice *choice)
{
    char *word = NULL;
    return asprintf(&word, "%s=%s", choice->entry->key, choice->text) < 0 ? NULL : word;
}

char **command_fill(const experiment_run *run, const char *path)
{
    const experiment_variant *options = &run->problem->variant;
    int64_t most = 1;
    for (char **word = run->solver->words; *word; word++) {
        most += 1 + options->count;
    }
    char **filled = mwu_array_create(most, sizeof *filled);
    int64_t count = 0;
    for (char **word = run->solver->words; filled && *word; word++) {
        const bool spreads = is_same_word(*word, OPTIONS_WORD);
        for (int64_t k = 0; k < (spreads ? options->count : 1); k++) {
            filled[count] =
                spreads ? spell_choice(&options->choices[k]) : fill_word(run, *word, path);
            if (!filled[count++]) {
                command_free_words(filled);
                return NULL;
            }
        }
    }
    return filled;
}

void command_free_words(char **words)
{
    for (char **word = words; word && *word; word++) {
        free(*word);
    }
    free(words);
}
