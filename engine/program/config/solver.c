/* A [solver] section: a method or an outside command, and its options. */
#include "program/config/command.h"
#include "program/config/section.h"

#include <stdlib.h>
#include <string.h>

#define DEFAULT_METHOD "auto"

static bool is_setting(const config_entry *entry)
{
    return !section_key_is(entry, "command");
}

static mwu_status load_method(const config_document *document, const config_section *section,
                              experiment_solver *solver)
{
    mwu_context *context = document->context;
    const experiment_choice *choice = section_find_choice(&solver->variant, "method");
    const char *text = choice ? choice->text : DEFAULT_METHOD;
    char *name = section_name_module(document, text);
    mwu_status status =
        name ? mwu_method_load(context, name, &solver->method) : MWU_OUT_OF_MEMORY(context);
    free(name);
    if (status == MWU_OK) {
        status = mwu_solver_create(context, solver->method, &solver->solver);
    }
    if (status != MWU_OK) {
        return section_locate(document, choice ? choice->entry->line : section->line, status);
    }
    solver->options = mwu_solver_get_options(solver->solver);
    return *section->name ? section_label_variant(document, section->name, NULL, &solver->variant)
                          : section_label_variant(document, text, choice ? choice->entry : NULL,
                                                  &solver->variant);
}

static mwu_status load_command(const config_document *document, const config_section *section,
                               const config_entry *entry, experiment_solver *solver)
{
    if (config_find(section, "method")) {
        return CONFIG_FAIL(document, entry->line, "a solver has a method or a command, not both");
    }
    mwu_status status = section_check_single(document, entry);
    if (status == MWU_OK) {
        status = section_locate(document, entry->line,
                                command_read(document, entry->items[0].text, solver));
    }
    if (status == MWU_OK) {
        status = section_label_variant(document, *section->name ? section->name : solver->words[0],
                                       NULL, &solver->variant);
    }
    /* `stop`, the first common option, gives way to a command's own key of that name. */
    const mwu_option *common = mwu_solver_common_options();
    common += config_find(section, common->name) != NULL;
    return status == MWU_OK ? mwu_options_create(document->context, common, &solver->options)
                            : status;
}

static mwu_status apply_choice(const config_document *document, const experiment_choice *choice,
                               experiment_solver *solver)
{
    const config_entry *entry = choice->entry;
    if (section_key_is(entry, "eps") || section_key_is(entry, "seed") ||
        section_key_is(entry, "seeds")) {
        return CONFIG_FAIL(document, entry->line, "%s belongs in [experiment]",
                           section_key_is(entry, "eps") ? "eps" : "seeds");
    }
    if (section_key_is(entry, "method") ||
        (solver->words && !mwu_options_find(solver->options, entry->key) &&
         command_mentions(solver, entry->key))) {
        return MWU_OK;
    }
    return section_set_option(document, choice, entry->key, solver->options,
                              (const char *[]){"method", "command"});
}

static mwu_status read_variant(experiment *plan, const config_section *section, int64_t position)
{
    const config_document *document = &plan->document;
    if (!mwu_array_reserve(&plan->solvers, &plan->solver_capacity, plan->solver_count + 1,
                           sizeof *plan->solvers)) {
        return MWU_OUT_OF_MEMORY(document->context);
    }
    experiment_solver *solver = &plan->solvers[plan->solver_count++];
    *solver = (experiment_solver){.line = section->line};
    experiment_variant *variant = &solver->variant;
    const config_entry *command = config_find(section, "command");
    mwu_status status = section_pick_variant(document, section, is_setting, position, variant);
    if (status == MWU_OK) {
        status = command ? load_command(document, section, command, solver)
                         : load_method(document, section, solver);
    }
    for (experiment_solver *other = plan->solvers; status == MWU_OK && other < solver; other++) {
        if (strcmp(other->variant.label, variant->label) == 0) {
            status = section_refuse_repeat(document, section, variant->label, other->line);
        }
    }
    if (status == MWU_OK) {
        status = section_apply_settings(plan, solver->options);
    }
    for (int64_t k = 0; status == MWU_OK && k < variant->count; k++) {
        status = apply_choice(document, &variant->choices[k], solver);
    }
    return status == MWU_OK && command
               ? section_locate(document, command->line, command_check(document->context, solver))
               : status;
}

mwu_status section_read_solver(experiment *plan, const config_section *section)
{
    int64_t count = 0;
    mwu_status status = section_count_variants(&plan->document, section, is_setting, &count);
    for (int64_t k = 0; status == MWU_OK && k < count; k++) {
        status = read_variant(plan, section, k);
    }
    return status;
}
