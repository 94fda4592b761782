/* An outside solver's command. It is split into words before its placeholders are filled, and
 * never meets a shell, so a value stays one argument whatever it holds. */
#ifndef MWU_PROGRAM_CONFIG_COMMAND_H
#define MWU_PROGRAM_CONFIG_COMMAND_H

#include "program/config/experiment.h"

/* Sets the solver's words and program. */
mwu_status command_read(const config_document *document, const char *text,
                        experiment_solver *solver);

/* Whether some word holds {name}. */
bool command_mentions(const experiment_solver *solver, const char *name);

/* Refuses a placeholder that nothing fills. */
mwu_status command_check(mwu_context *context, const experiment_solver *solver);

/* The arguments of a run on the file `path`, up to a NULL; NULL when out of memory. */
char **command_fill(const experiment_run *run, const char *path);
void command_free_words(char **words);

#endif
