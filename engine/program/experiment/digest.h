/* Hashes that tell whether something changed: XXH3 of 128 bits, as `xxh128sum` prints it. They
 * are no defence against a forger. */
#ifndef MWU_PROGRAM_EXPERIMENT_DIGEST_H
#define MWU_PROGRAM_EXPERIMENT_DIGEST_H

#include <jansson.h>
#include <mwu/options.h>

enum { DIGEST_LENGTH = 32 };

typedef struct digest {
    char text[DIGEST_LENGTH + 1];
} digest;

/* Empty for what is not a regular file that can be read. */
digest digest_file(const char *path);

/* Makes `sum` stand for what it stood for, followed by `text`. */
void digest_add(digest *sum, const char *text);

/* Adds each option that has a value, but for paths and kill_after, which changes no result.
 * With an object `known`, it also leaves out the defaults of options that are not among its keys.
 */
void digest_add_options(digest *sum, const mwu_options *options, const json_t *known);

#endif
