/* What the readers of [experiment], [problem] and [solver] share. Failures name their line. */
#ifndef MWU_PROGRAM_CONFIG_SECTION_H
#define MWU_PROGRAM_CONFIG_SECTION_H

#include "program/config/experiment.h"

/* Whether an entry takes part in a section's variants. */
typedef bool (*section_filter)(const config_entry *entry);

bool section_key_is(const config_entry *entry, const char *key);
mwu_status section_locate(const config_document *document, int64_t line, mwu_status status);
mwu_status section_check_single(const config_document *document, const config_entry *entry);

/* Refuses a list that repeats a value, and more variants than anyone could mean. */
mwu_status section_count_variants(const config_document *document, const config_section *section,
                                  section_filter takes, int64_t *count);

/* The variant at `position`, without its label; the last list turns fastest. */
mwu_status section_pick_variant(const config_document *document, const config_section *section,
                                section_filter takes, int64_t position,
                                experiment_variant *variant);

/* The axis `implied`, which may be NULL, is left out, as `name` already tells its value. */
mwu_status section_label_variant(const config_document *document, const char *name,
                                 const config_entry *implied, experiment_variant *variant);
void section_clear_variant(experiment_variant *variant);

/* NULL if the variant lacks the key. */
const experiment_choice *section_find_choice(const experiment_variant *variant, const char *key);

/* Sets the option `name`. `others` are the section's two likeliest keys that are not options, for
 * the message about an unknown one; either may be NULL. */
mwu_status section_set_option(const config_document *document, const experiment_choice *choice,
                              const char *name, mwu_options *options, const char *const others[2]);

/* What to load a plugin or a method by, for free(); NULL when out of memory. */
char *section_name_module(const config_document *document, const char *text);

mwu_status section_refuse_repeat(const config_document *document, const config_section *section,
                                 const char *name, int64_t first_line);

/* Each adds the section's variants to the plan. */
mwu_status section_read_problem(experiment *plan, const config_section *section);
mwu_status section_read_solver(experiment *plan, const config_section *section);

/* Adds the options that only experiments have, and sets what [experiment] gives. */
mwu_status section_apply_settings(const experiment *plan, mwu_options *options);

#endif
