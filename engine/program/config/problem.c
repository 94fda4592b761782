/* A [problem] section: a plugin, its options, and files or a generator. */
#include "core/letters.h"
#include "program/config/section.h"

#include <stdlib.h>
#include <string.h>

/* A generator's option may share its name with one of the plugin. */
#define GENERATOR_PREFIX "generate."

static bool is_generator_option(const config_entry *entry)
{
    return strncmp(entry->key, GENERATOR_PREFIX, strlen(GENERATOR_PREFIX)) == 0;
}

static bool is_plugin_option(const config_entry *entry)
{
    return !section_key_is(entry, "plugin") && !section_key_is(entry, "files") &&
           !section_key_is(entry, "generate") && !is_generator_option(entry);
}

static mwu_status load_plugin(const config_document *document, const config_section *section,
                              experiment_problem *problem)
{
    const config_entry *entry = config_find(section, "plugin");
    if (!entry) {
        return CONFIG_FAIL(document, section->line, "this problem lacks the key plugin");
    }
    mwu_status status = section_check_single(document, entry);
    if (status != MWU_OK) {
        return status;
    }
    char *name = section_name_module(document, entry->items[0].text);
    status = name ? mwu_plugin_load(document->context, name, &problem->plugin)
                  : MWU_OUT_OF_MEMORY(document->context);
    free(name);
    if (status != MWU_OK) {
        return section_locate(document, entry->line, status);
    }
    const mwu_plugin_table *table = mwu_plugin_get_table(problem->plugin);
    status = section_label_variant(document, *section->name ? section->name : table->name, NULL,
                                   &problem->variant);
    return status == MWU_OK
               ? mwu_options_create(document->context, table->options, &problem->options)
               : status;
}

/* Sets the instance's recipe and seed, and names it after the values given. */
static mwu_status read_recipe(const config_document *document, const experiment_variant *variant,
                              config_file *instance)
{
    mwu_options *common = NULL;
    mwu_status status = mwu_options_create(document->context, mwu_solver_common_options(), &common);
    size_t size = 0;
    FILE *name = open_memstream(&instance->path, &size);
    if (!name) {
        mwu_options_destroy(common);
        return MWU_OUT_OF_MEMORY(document->context);
    }
    fputs(variant->count ? "" : "generated", name);
    for (int64_t k = 0; status == MWU_OK && k < variant->count; k++) {
        const experiment_choice *choice = &variant->choices[k];
        const char *key = choice->entry->key + strlen(GENERATOR_PREFIX);
        status = section_set_option(document, choice, key,
                                    strcmp(key, "seed") == 0 ? common : instance->recipe,
                                    (const char *[]){"seed", NULL});
        fprintf(name, "%s%s=%s", k ? " " : "", key, choice->text);
    }
    if (fclose(name) != 0 || !instance->path) {
        status = MWU_OUT_OF_MEMORY(document->context);
    }
    instance->name = instance->path;
    instance->seed = status == MWU_OK ? mwu_options_integer(common, "seed") : 0;
    mwu_options_destroy(common);
    return status;
}

static mwu_status add_generated(const config_document *document, const config_section *section,
                                int64_t line, experiment_problem *problem)
{
    const mwu_ext_generate *generator = mwu_plugin_get_extension(problem->plugin, MWU_EXT_GENERATE);
    if (!generator) {
        return CONFIG_FAIL(document, line, "plugin %s makes no instances",
                           mwu_plugin_get_table(problem->plugin)->name);
    }
    config_files *list = &problem->instances;
    int64_t count = 0;
    mwu_status status = section_count_variants(document, section, is_generator_option, &count);
    if (status == MWU_OK && !mwu_array_reserve(&list->files, &list->capacity, list->count + count,
                                               sizeof *list->files)) {
        status = MWU_OUT_OF_MEMORY(document->context);
    }
    for (int64_t k = 0; status == MWU_OK && k < count; k++) {
        config_file *instance = &list->files[list->count++];
        *instance = (config_file){0};
        experiment_variant variant;
        status = section_pick_variant(document, section, is_generator_option, k, &variant);
        if (status == MWU_OK) {
            status = mwu_options_create(document->context, generator->options, &instance->recipe);
        }
        if (status == MWU_OK) {
            status = read_recipe(document, &variant, instance);
        }
        section_clear_variant(&variant);
    }
    return status;
}

static mwu_status add_instances(const config_document *document, const config_section *section,
                                experiment_problem *problem)
{
    const config_entry *files = config_find(section, "files");
    const config_entry *generate = config_find(section, "generate");
    if (generate && (generate->count > 1 || !is_same_word(generate->items[0].text, "yes"))) {
        return CONFIG_FAIL(document, generate->line,
                           "generate must be yes; give its options as generate.KEY = VALUE");
    }
    for (int64_t k = 0; !generate && k < section->count; k++) {
        generate = is_generator_option(&section->entries[k]) ? &section->entries[k] : NULL;
    }
    if (!files && !generate) {
        return CONFIG_FAIL(document, section->line, "this problem lacks the key files or generate");
    }
    const mwu_status status = files ? config_expand(document, files, &problem->instances) : MWU_OK;
    return status == MWU_OK && generate ? add_generated(document, section, generate->line, problem)
                                        : status;
}

static mwu_status read_variant(experiment *plan, const config_section *section, int64_t position)
{
    const config_document *document = &plan->document;
    if (!mwu_array_reserve(&plan->problems, &plan->problem_capacity, plan->problem_count + 1,
                           sizeof *plan->problems)) {
        return MWU_OUT_OF_MEMORY(document->context);
    }
    experiment_problem *problem = &plan->problems[plan->problem_count++];
    *problem = (experiment_problem){.line = section->line};
    experiment_variant *variant = &problem->variant;
    mwu_status status =
        section_pick_variant(document, section, is_plugin_option, position, variant);
    if (status == MWU_OK) {
        status = load_plugin(document, section, problem);
    }
    for (experiment_problem *other = plan->problems; status == MWU_OK && other < problem; other++) {
        if (strcmp(other->variant.label, variant->label) == 0) {
            status = section_refuse_repeat(document, section, variant->label, other->line);
        }
    }
    for (int64_t k = 0; status == MWU_OK && k < variant->count; k++) {
        const experiment_choice *choice = &variant->choices[k];
        status = section_set_option(document, choice, choice->entry->key, problem->options,
                                    (const char *[]){"files", "generate"});
    }
    return status == MWU_OK ? add_instances(document, section, problem) : status;
}

mwu_status section_read_problem(experiment *plan, const config_section *section)
{
    int64_t count = 0;
    mwu_status status = section_count_variants(&plan->document, section, is_plugin_option, &count);
    for (int64_t k = 0; status == MWU_OK && k < count; k++) {
        status = read_variant(plan, section, k);
    }
    return status;
}
