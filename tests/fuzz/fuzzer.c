/* libFuzzer's entry points. MWU_FUZZ_TARGET names the target; without it, the names are listed. */
#include "targets.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int LLVMFuzzerInitialize(int *count, char ***arguments);
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

static fuzz_rig rig;

static void close_rig(void)
{
    fuzz_close(&rig);
}

int LLVMFuzzerInitialize(int *count, char ***arguments)
{
    (void)count;
    (void)arguments;
    const char *name = getenv("MWU_FUZZ_TARGET");
    for (const fuzz_target *target = fuzz_targets; target->name; target++) {
        if (!name) {
            puts(target->name);
        } else if (strcmp(name, target->name) == 0) {
            fuzz_open(&rig, target);
            return atexit(close_rig);
        }
    }
    if (name) {
        fprintf(stderr, "There is no target named %s.\n", name);
    }
    exit(name ? EXIT_FAILURE : EXIT_SUCCESS);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    fuzz_store(&rig, bytes, size);
    const char *fault = fuzz_find_fault(&rig, rig.target->read(&rig));
    if (fault) {
        fprintf(stderr, "SUMMARY: %s: %s\n", fault, mwu_context_message(rig.context));
        abort();
    }
    return 0;
}
