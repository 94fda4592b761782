/* Every reader of files, behind one call: for libFuzzer, and for the test that replays its seeds.
 */
#ifndef MWU_FUZZ_TARGETS_H
#define MWU_FUZZ_TARGETS_H

#include <mwu/mwu.h>

typedef struct fuzz_rig fuzz_rig;

typedef struct fuzz_target {
    const char *name; /* also of its folders in seeds/ and findings/ */
    mwu_status (*read)(fuzz_rig *rig);
    const char *plugin, *format;
    const char *instance; /* the content that solutions are checked against */
} fuzz_target;

/* Ends with a row whose name is NULL. */
extern const fuzz_target fuzz_targets[];

/* A target with its plugin, and a scratch folder for the input. */
struct fuzz_rig {
    const fuzz_target *target;
    mwu_context *context;
    mwu_plugin *plugin;
    mwu_instance *instance;
    char *folder, *first, *second;
    bool has_second;
};

/* These abort if the rig itself fails. */
void fuzz_open(fuzz_rig *rig, const fuzz_target *target);
void fuzz_close(fuzz_rig *rig);

/* Writes the input. For networks, what follows a line "====" is the file of demands. */
void fuzz_store(fuzz_rig *rig, const void *bytes, size_t size);

/* What is wrong with a reader's answer to its input, or NULL. */
const char *fuzz_find_fault(const fuzz_rig *rig, mwu_status status);

#endif
