/* An output file that replaces its predecessor whole or not at all. The library and the program
 * each link a copy. */
#ifndef MWU_IO_OUTPUT_H
#define MWU_IO_OUTPUT_H

#include <mwu/base.h>

#include <stdio.h>

typedef struct output {
    FILE *stream;
    const char *path;
    char *target; /* `path` with its links followed */
    char *draft;  /* becomes the target; NULL for a pipe or a device, which is written directly */
} output;

/* Whether `path` leads to the file that `descriptor` has open. "-" is standard output. */
bool output_is_descriptor(const char *path, int descriptor);

/* The path that writing would create or replace, for free(); NULL with errno set on failure. */
char *output_resolve(const char *path);

/* MWU_BAD_INPUT if output_open() would fail. Changes nothing, and opens no pipe. */
mwu_status output_probe(mwu_context *context, const char *path);

/* `path` must outlive `file`. Call output_close() only after success. */
mwu_status output_open(mwu_context *context, const char *path, output *file);

/* Puts the file in place if `status` is MWU_OK, and otherwise drops it. Gives the first failure. */
mwu_status output_close(mwu_context *context, output *file, mwu_status status);

#endif
