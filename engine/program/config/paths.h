/* The paths in an INI file, which are relative to that file. */
#ifndef MWU_PROGRAM_CONFIG_PATHS_H
#define MWU_PROGRAM_CONFIG_PATHS_H

#include "program/config/document.h"

#include <mwu/options.h>

typedef struct config_file {
    char *path;          /* from the current folder; for a generated one, just its name */
    const char *name;    /* the end of `path`: as the INI file would spell it */
    mwu_options *recipe; /* the generator's options; NULL for a file */
    int64_t seed;        /* the generator's */
} config_file;

typedef struct config_files {
    config_file *files;
    int64_t count, capacity;
} config_files;

/* `path` from the current folder, for free(); NULL when out of memory. */
char *config_resolve(const config_document *document, const char *path);

/* `path` from the root, with `ending` after it, for free(). Links are kept: files are found beside
 * the name that was given, and a link may lead elsewhere on another machine. */
char *config_make_absolute(const char *path, const char *ending);

/* The end of `path` that config_resolve() would turn into it; NULL if there is none. */
const char *config_relate(const config_document *document, const char *path);

/* Adds the files that the entry's names and patterns stand for, each once. An item that stands
 * for none is an error. */
mwu_status config_expand(const config_document *document, const config_entry *entry,
                         config_files *list);
void config_clear_files(config_files *list);

#endif
