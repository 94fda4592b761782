/* What makes two runs the same one. Neither the sections' names nor the place of the INI file has a
 * part, so both may change. Files that a plugin finds by itself are checked apart, as `inputs`. */
#ifndef MWU_PROGRAM_EXPERIMENT_IDENTITY_H
#define MWU_PROGRAM_EXPERIMENT_IDENTITY_H

#include "program/config/experiment.h"
#include "program/experiment/digest.h"

/* Of libmwu, which holds the engine and the built-in methods, and of the oracles' library. */
digest identity_of_libraries(void);

/* Of a solver's code. That of a command is its program and each file that a word of it names. */
digest identity_of_solver(const config_document *document, const experiment_solver *solver,
                          const digest *libraries);

digest identity_of_recipe(const config_file *instance, const digest *plugin);

/* With a stored run's record as `then`, these are what they were when only its options existed,
 * provided that the later ones are left at their defaults. With NULL they are today's. */
digest identity_of_subject(const experiment_run *run, const digest *source, const json_t *then);
digest identity_of_run(const experiment_run *run, const digest *subject, const digest *plugin,
                       const digest *method, const json_t *then);

/* A record spells an input's path from the INI file's folder, with %XX for '%' and for each byte
 * beyond ASCII, which JSON could not keep. Both give text for free(), or NULL. */
char *identity_spell_input(const config_document *document, const char *path);
char *identity_locate_input(const config_document *document, const char *spelling);

#endif
