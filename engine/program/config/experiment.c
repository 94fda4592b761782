#include "program/config/experiment.h"

#include "core/letters.h"
#include "program/config/command.h"
#include "program/config/section.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The table of a grid is built in memory, at a few kilobytes a run. */
enum { MOST_RUNS = 1000000 };

static const mwu_option LIMITS[] = {
    {"memory_limit", MWU_OPTION_REAL, NULL, "the most resident memory, in MB", NULL, 1, INFINITY},
    {"kill_after", MWU_OPTION_REAL, NULL, "seconds past time_limit at which a run counts as hung",
     NULL, 0, INFINITY},
    {0},
};
static const char *const OTHER_KEYS[] = {"seeds", NULL};

static bool is(const char *text, const char *word)
{
    return strcmp(text, word) == 0;
}

static bool is_axis(const config_entry *entry)
{
    return section_key_is(entry, "eps") || section_key_is(entry, "seeds");
}

/* Checks each value of the list, which may be NULL, as one for the option `name`. */
static mwu_status check_axis(const config_document *document, const config_entry *entry,
                             mwu_options *options, const char *name)
{
    if (!entry) {
        return MWU_OK;
    }
    config_entry copy = *entry;
    const config_section alone = {.entries = &copy, .count = 1};
    int64_t count = 0;
    mwu_status status = section_count_variants(document, &alone, is_axis, &count);
    for (int64_t k = 0; status == MWU_OK && k < entry->count; k++) {
        const experiment_choice choice = {entry, entry->items[k].text};
        status = section_set_option(document, &choice, name, options, OTHER_KEYS);
    }
    return status;
}

mwu_status section_apply_settings(const experiment *plan, mwu_options *options)
{
    const config_document *document = &plan->document;
    mwu_status status = mwu_options_declare(document->context, options, LIMITS);
    for (int64_t k = 0; status == MWU_OK && plan->settings && k < plan->settings->count; k++) {
        const config_entry *entry = &plan->settings->entries[k];
        const experiment_choice choice = {entry, entry->items[0].text};
        if (is(entry->key, "seed")) {
            status = CONFIG_FAIL(document, entry->line,
                                 "unknown key 'seed'; the nearest known one is seeds");
        } else if (is(entry->key, "stop") && !mwu_options_find(options, "stop")) {
            continue; /* an outside solver's own key overrides it */
        } else if (!is_axis(entry)) {
            status = section_set_option(document, &choice, entry->key, options, OTHER_KEYS);
            if (status == MWU_OK && entry->count > 1) {
                status = CONFIG_FAIL(document, entry->line, "a list for %s belongs in a [solver]",
                                     entry->key);
            }
        }
    }
    return status;
}

/* For the sections of which a file has at most one. */
static mwu_status take_once(const config_document *document, const config_section *section,
                            const config_section **place)
{
    if (*place) {
        return CONFIG_FAIL(document, section->line, "[%s] is given twice; first on line %" PRId64,
                           section->kind, (*place)->line);
    }
    if (*section->name) {
        return CONFIG_FAIL(document, section->line, "[%s] takes no name", section->kind);
    }
    *place = section;
    return MWU_OK;
}

/* Against the common options alone, so that a method's option is unknown here. */
static mwu_status read_settings(experiment *plan, const config_section *section)
{
    const config_document *document = &plan->document;
    mwu_options *options = NULL;
    mwu_status status = take_once(document, section, &plan->settings);
    plan->eps = config_find(section, "eps");
    plan->seeds = config_find(section, "seeds");
    if (status == MWU_OK) {
        status = mwu_options_create(document->context, mwu_solver_common_options(), &options);
    }
    if (status == MWU_OK) {
        status = section_apply_settings(plan, options);
    }
    if (status == MWU_OK) {
        status = check_axis(document, plan->eps, options, "eps");
    }
    if (status == MWU_OK) {
        status = check_axis(document, plan->seeds, options, "seed");
    }
    mwu_options_destroy(options);
    return status;
}

static mwu_status read_sections(experiment *plan)
{
    static const char *const kinds[] = {"experiment", "problem", "solver", "slurm"};
    const config_document *document = &plan->document;
    mwu_status status = MWU_OK;
    /* Solvers start from [experiment], wherever that stands. */
    for (int64_t k = 0; status == MWU_OK && k < document->count; k++) {
        if (is(document->sections[k].kind, "experiment")) {
            status = read_settings(plan, &document->sections[k]);
        }
    }
    for (int64_t k = 0; status == MWU_OK && k < document->count; k++) {
        const config_section *section = &document->sections[k];
        if (is(section->kind, "problem")) {
            status = section_read_problem(plan, section);
        } else if (is(section->kind, "solver")) {
            status = section_read_solver(plan, section);
        } else if (is(section->kind, "slurm")) {
            status = take_once(document, section, &plan->slurm);
        } else if (section != plan->settings) {
            status = CONFIG_FAIL(
                document, section->line, "unknown section [%s]; the nearest known one is [%s]",
                section->kind, nearest_name(section->kind, kinds, sizeof kinds / sizeof *kinds));
        }
    }
    return status;
}

mwu_status experiment_read(mwu_context *context, const char *path, experiment *plan)
{
    *plan = (experiment){0};
    mwu_status status = config_read(context, path, &plan->document);
    if (status == MWU_OK) {
        status = read_sections(plan);
    }
    if (status == MWU_OK && plan->problem_count == 0) {
        status = CONFIG_FAIL(&plan->document, 1, "there is no [problem] section");
    }
    if (status == MWU_OK && plan->solver_count == 0) {
        const config_section implied = {.kind = "solver", .name = "", .line = 1};
        status = section_read_solver(plan, &implied);
    }
    if (status == MWU_OK && experiment_count_runs(plan) > MOST_RUNS) {
        status = CONFIG_FAIL(&plan->document, 1, "the grid has more than %d runs", MOST_RUNS);
    }
    return status;
}

void experiment_clear(experiment *plan)
{
    for (int64_t k = 0; k < plan->problem_count; k++) {
        experiment_problem *problem = &plan->problems[k];
        section_clear_variant(&problem->variant);
        config_clear_files(&problem->instances);
        mwu_options_destroy(problem->options);
        mwu_plugin_close(problem->plugin);
    }
    for (int64_t k = 0; k < plan->solver_count; k++) {
        experiment_solver *solver = &plan->solvers[k];
        section_clear_variant(&solver->variant);
        mwu_options_destroy(solver->solver ? NULL : solver->options);
        mwu_solver_destroy(solver->solver);
        mwu_method_close(solver->method);
        command_free_words(solver->words);
        free(solver->program);
    }
    free(plan->problems);
    free(plan->solvers);
    config_clear(&plan->document);
    *plan = (experiment){0};
}
