/* The PLUGIN and FILE that a command works on: its first two operands. */
#ifndef MWU_PROGRAM_CLI_SUBJECT_H
#define MWU_PROGRAM_CLI_SUBJECT_H

#include "program/cli/command.h"

typedef struct subject {
    const char *path;
    mwu_plugin *plugin;
    mwu_options *options;
    mwu_instance *instance;
} subject;

/* Loads the plugin and applies the options; `solver` may be NULL. Call subject_clear() whatever
 * the status. */
mwu_status subject_load(mwu_context *context, const arguments *given, mwu_options *solver,
                        subject *problem);
mwu_status subject_open(mwu_context *context, subject *problem);

/* The same, with the options of a solution file where the user gave none. Close the reader even if
 * this fails. */
mwu_status subject_open_with(mwu_context *context, subject *problem, const char *solution,
                             mwu_json_reader **reader);
void subject_clear(subject *problem);

/* If the only operand is a file, adds to the message which plugins read it. */
void subject_advise(mwu_context *context, const arguments *given);

/* MWU_BAD_INPUT if `path`, the value of --`name`, cannot be written, or is one of the inputs, or
 * is the same file as the output `other` (which may be NULL). */
mwu_status subject_check_output(mwu_context *context, const subject *problem, const char *name,
                                const char *path, const char *other);

/* Whether writing to `path`, which may be NULL, would overwrite the file `input`. */
bool subject_would_overwrite(const char *path, const char *input);

#endif
