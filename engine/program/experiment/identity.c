#include "program/experiment/identity.h"

#include <ctype.h>
#include <dlfcn.h>
#include <inttypes.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#define ENGINE_LIBRARY "libmwu"

enum { NUMBER_SIZE = 24, FIRST_BEYOND_ASCII = 0x80 };

digest identity_of_libraries(void)
{
    digest sum = {""};
    digest_add(&sum, mwu_version());
    Dl_info place;
    if (!dladdr(mwu_version(), &place) || !place.dli_fname) {
        return sum;
    }
    digest_add(&sum, digest_file(place.dli_fname).text);
    const char *name = basename(place.dli_fname);
    if (strncmp(name, ENGINE_LIBRARY, strlen(ENGINE_LIBRARY)) == 0) {
        const char *ending = name + strlen(ENGINE_LIBRARY);
        char oracles[PATH_MAX];
        snprintf(oracles, sizeof oracles, "%.*s-oracles%s", (int)(ending - place.dli_fname),
                 place.dli_fname, ending);
        digest_add(&sum, digest_file(oracles).text);
    }
    return sum;
}

static void add_named_file(digest *sum, const config_document *document, const char *word)
{
    char *path = config_resolve(document, word);
    digest_add(sum, word);
    digest_add(sum, path ? digest_file(path).text : "");
    free(path);
}

digest identity_of_solver(const config_document *document, const experiment_solver *solver,
                          const digest *libraries)
{
    if (solver->method) {
        const char *path = mwu_method_get_path(solver->method);
        digest sum = *libraries;
        digest_add(&sum, mwu_method_get_table(solver->method)->name);
        digest_add(&sum, path ? digest_file(path).text : "");
        return sum;
    }
    digest sum = digest_file(solver->program);
    for (char **word = solver->words; *word; word++) {
        add_named_file(&sum, document, *word);
    }
    for (int64_t k = 0; k < solver->variant.count; k++) {
        const experiment_choice *choice = &solver->variant.choices[k];
        if (!mwu_options_find(solver->options, choice->entry->key)) {
            digest_add(&sum, choice->entry->key);
            add_named_file(&sum, document, choice->text);
        }
    }
    return sum;
}

digest identity_of_recipe(const config_file *instance, const digest *plugin)
{
    char seed[NUMBER_SIZE];
    snprintf(seed, sizeof seed, "%" PRId64, instance->seed);
    digest sum = *plugin;
    digest_add(&sum, instance->name);
    digest_add(&sum, seed);
    digest_add_options(&sum, instance->recipe, NULL);
    return sum;
}

/* Paths count as the INI file spells them. */
static void add_options(digest *sum, const mwu_options *options, const experiment_variant *variant,
                        const json_t *known)
{
    digest_add_options(sum, options, known);
    for (int64_t k = 0; k < variant->count; k++) {
        const experiment_choice *choice = &variant->choices[k];
        const mwu_option *option = mwu_options_find(options, choice->entry->key);
        if (option && option->type == MWU_OPTION_PATH) {
            digest_add(sum, option->name);
            digest_add(sum, choice->text);
        }
    }
}

digest identity_of_subject(const experiment_run *run, const digest *source, const json_t *then)
{
    digest sum = *source;
    digest_add(&sum, run->instance->name); /* it decides which files are found beside it */
    digest_add(&sum, mwu_plugin_get_table(run->problem->plugin)->name);
    add_options(&sum, run->problem->options, &run->problem->variant,
                json_object_get(then, "plugin_options"));
    return sum;
}

digest identity_of_run(const experiment_run *run, const digest *subject, const digest *plugin,
                       const digest *method, const json_t *then)
{
    digest sum = *subject;
    digest_add(&sum, run->solver->method ? plugin->text : "");
    digest_add(&sum, method->text);
    add_options(&sum, run->solver->options, &run->solver->variant,
                json_object_get(then, "solver_options"));
    return sum;
}

char *identity_spell_input(const config_document *document, const char *path)
{
    const char *relative = config_relate(document, path);
    char *whole = relative ? NULL : realpath(path, NULL);
    const char *text = relative ? relative : whole ? whole : path;
    char *spelling = malloc(strlen(text) * strlen("%XX") + 1);
    if (spelling) {
        char *end = spelling;
        for (const unsigned char *at = (const unsigned char *)text; *at; at++) {
            end += sprintf(end, *at == '%' || *at >= FIRST_BEYOND_ASCII ? "%%%02X" : "%c", *at);
        }
        *end = '\0';
    }
    free(whole);
    return spelling;
}

char *identity_locate_input(const config_document *document, const char *spelling)
{
    char *text = strdup(spelling);
    if (!text) {
        return NULL;
    }
    char *end = text;
    for (const char *at = spelling; *at; at++) {
        if (*at == '%' && isxdigit((unsigned char)at[1]) && isxdigit((unsigned char)at[2])) {
            *end++ = (char)strtol((char[]){at[1], at[2], '\0'}, NULL, 16);
            at += 2;
        } else {
            *end++ = *at;
        }
    }
    *end = '\0';
    char *path = config_resolve(document, text);
    free(text);
    return path;
}
