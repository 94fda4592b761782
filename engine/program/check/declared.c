/* What a plugin declares: its table, its options and its description. */
#include "program/check/trial.h"

void test_table(trial *self)
{
    /* Loading has checked the version and the required members. */
    const char *const strangers[] = {"mwu.unheard-of/1", MWU_EXT_WIDTH "000", "mwu.width", ""};
    for (size_t k = 0; k < sizeof strangers / sizeof *strangers; k++) {
        trial_enter(self, "extension(\"%s\")", strangers[k]);
        if (mwu_plugin_get_extension(self->plugin, strangers[k])) {
            trial_fail(self, "NULL for an extension that the plugin does not know",
                       "extension() does not compare the whole name, with strcmp(...) == 0",
                       "a table for \"%s\"", strangers[k]);
        }
    }
    const char *summary = mwu_plugin_get_table(self->plugin)->summary;
    if (!summary || !*summary || strchr(summary, '\n')) {
        trial_note(self, "the summary, which `mwu list` shows, should be one line");
    }
}

static const char *find_option_flaw(const mwu_option *option)
{
    if (!*option->name || strpbrk(option->name, "= \t\n")) {
        return "has a name that --set and INI files cannot spell";
    }
    if (option->type < MWU_OPTION_REAL || option->type > MWU_OPTION_PATH) {
        return "has a type that is no mwu_option_type";
    }
    if (option->type == MWU_OPTION_CHOICE && (!option->choices || !*option->choices)) {
        return "is a choice without choices";
    }
    if (option->type < MWU_OPTION_CHOICE && option->choices) {
        return "has choices, but its type is not MWU_OPTION_CHOICE";
    }
    return option->least <= option->most ? NULL : "has a range whose least is above its most";
}

static void check_options(trial *self, const mwu_option *table)
{
    trial_enter(self, "reading a table of options, which must end with {0}");
    for (const mwu_option *option = table; option && option->name; option++) {
        const char *flaw = find_option_flaw(option);
        if (flaw) {
            trial_fail(self, "options that a user can set",
                       "a member of its mwu_option is wrong or left out; see mwu/options.h",
                       "the option \"%s\" %s", option->name, flaw);
        }
        if (!option->help || !*option->help) {
            trial_note(self, "the option %s has no help", option->name);
        }
    }
    mwu_options *options = NULL;
    trial_require(self, mwu_options_create(self->context, table, &options));
    mwu_options_destroy(options);
}

void test_options(trial *self)
{
    const mwu_ext_generate *generator = mwu_plugin_get_extension(self->plugin, MWU_EXT_GENERATE);
    check_options(self, mwu_plugin_get_table(self->plugin)->options);
    check_options(self, generator ? generator->options : NULL);
}

void test_describe(trial *self)
{
    trial_prepare(self);
    const mwu_problem *problem = mwu_probe_get_problem(self->probe);
    if (problem->groups > 0 && !problem->group_starts) {
        trial_fail(self, "group_starts for the groups", "describe() sets only one of the two",
                   "%d groups, and NULL", problem->groups);
    }
    if (problem->blocks == 0 || problem->resources == 0) {
        trial_note(self, "with %d resources and %d blocks, this instance tests little",
                   problem->resources, problem->blocks);
    }
}

void test_bad_files(trial *self)
{
    /* Nothing can exist below a device. */
    const char *const paths[] = {"/dev/null/missing", "/dev/null"};
    const char *const names[] = {"a missing", "an empty"};
    for (size_t k = 0; k < sizeof paths / sizeof *paths; k++) {
        mwu_instance *instance = NULL;
        trial_enter(self, "open() of %s file, and close()", names[k]);
        const mwu_status status =
            mwu_instance_open(self->context, self->plugin, paths[k], NULL, &instance);
        mwu_instance_close(instance);
        if (status == MWU_FAILED) {
            trial_note(self, "open() should give MWU_BAD_INPUT for %s file, not MWU_FAILED",
                       names[k]);
        }
    }
}
