/* The files of a result folder, whose layout is in store.h. Only link() and rename() put one in
 * place, so any number of processes may share the folder, on NFS too. Locks just save work. */
#ifndef MWU_PROGRAM_EXPERIMENT_FOLDER_H
#define MWU_PROGRAM_EXPERIMENT_FOLDER_H

#include "io/output.h"

#include <jansson.h>
#include <limits.h>

typedef struct folder_path {
    char text[PATH_MAX];
} folder_path;

/* The folder must have passed folder_check(), which makes sure that the names fit. */
folder_path folder_join(const char *folder, const char *format, ...) MWU_PRINTF(2, 3);
folder_path folder_name_record(const char *folder, const char *key, int64_t attempt);

/* Refuses a folder of another format. `found` tells whether it is a result folder already. */
mwu_status folder_check(mwu_context *context, const char *folder, bool *found);

/* Checks the folder, and makes what it lacks. `locks` is a descriptor for close(). */
mwu_status folder_create(mwu_context *context, const char *folder, int *locks);

/* The last attempt at a run, given that `known` exists or is 0. */
int64_t folder_find_latest(const char *folder, const char *key, int64_t known);

/* NFS remembers that a name was missing until it sees its folder change. Opening the folder makes
 * it ask the server, so call this before looking for records that other machines wrote. */
void folder_refresh(const char *folder);

/* For json_decref(); NULL, with a warning, if it is damaged. */
json_t *folder_read_record(mwu_context *context, const char *path);

/* A record is written to a draft, which folder_publish() closes and makes the next attempt. */
mwu_status folder_draft(mwu_context *context, const char *folder, folder_path *name, output *draft);
mwu_status folder_publish(mwu_context *context, const char *folder, const char *key, output *draft,
                          mwu_status status);

/* False if another process is at this run. A claim ends with its process, however that dies. */
bool folder_claim(int locks, const char *key);
void folder_release(int locks, const char *key);

/* Waits for, or gives up, the turn to write grid.json and results.csv. */
void folder_lock_table(int locks, bool locking);

#endif
