/* Gives each reader its seeds and the inputs that once broke it: whole, cut short, and with each
 * allocation failing in turn. */
#include "scarce.h"
#include "support/files.h"
#include "targets.h"

#include <glob.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>

enum { LARGEST_INPUT = 1 << 16, LEAST_BUFFER = 1 << 17, CUTS = 40 };

typedef struct sample {
    const char *path;
    char bytes[LARGEST_INPUT];
    size_t size;
} sample;

/* Gives the number of faults. */
typedef int sample_check(fuzz_rig *rig, const sample *input);

static bool detects(const fuzz_target *target)
{
    return target->format && strcmp(target->format, "auto") == 0;
}

static int report(const fuzz_rig *rig, const sample *input, const char *fault)
{
    if (fault) {
        print_error("%s, given %s: %s: %s\n", rig->target->name, input->path, fault,
                    mwu_context_message(rig->context));
    }
    return fault != NULL;
}

static int check_target(const fuzz_target *target, const char *kind, sample_check *check)
{
    char pattern[PATH_MAX];
    snprintf(pattern, sizeof pattern, "%s/tests/fuzz/%s/%s/*", getenv("MWU_SOURCE"), kind,
             detects(target) ? "*" : target->name);
    glob_t found = {0};
    if (glob(pattern, 0, NULL, &found) != 0 && strcmp(kind, "seeds") == 0) {
        fail_msg("there is no %s", pattern);
    }
    fuzz_rig rig;
    fuzz_open(&rig, target);
    int faults = 0;
    for (size_t k = 0; k < found.gl_pathc; k++) {
        static sample input;
        input.path = found.gl_pathv[k];
        FILE *file = fopen(input.path, "rb");
        assert_non_null(file);
        input.size = fread(input.bytes, 1, sizeof input.bytes, file);
        assert_true(feof(file));
        fclose(file);
        fuzz_store(&rig, input.bytes, input.size);
        faults += check(&rig, &input);
    }
    fuzz_close(&rig);
    globfree(&found);
    return faults;
}

static void check_all(const char *kind, sample_check *check)
{
    int faults = 0;
    for (const fuzz_target *target = fuzz_targets; target->name; target++) {
        faults += check_target(target, kind, check);
    }
    assert_int_equal(faults, 0);
}

static int check_answer(fuzz_rig *rig, const sample *input)
{
    return report(rig, input, fuzz_find_fault(rig, rig->target->read(rig)));
}

static int check_accepted(fuzz_rig *rig, const sample *input)
{
    if (detects(rig->target)) {
        return check_answer(rig, input);
    }
    return report(rig, input, rig->target->read(rig) == MWU_OK ? NULL : "a seed is refused");
}

static int check_cuts(fuzz_rig *rig, const sample *input)
{
    int faults = 0;
    for (size_t size = 0; !detects(rig->target) && !faults && size < input->size;
         size += 1 + input->size / CUTS) {
        fuzz_store(rig, input->bytes, size);
        faults += check_answer(rig, input);
    }
    return faults;
}

/* libarchive crashes without some of its small allocations, so only buffers fail under it. */
static size_t find_least_to_fail(const fuzz_rig *rig, const sample *input)
{
    static const char *const endings[] = {".tar", ".zip", ".bz2", ".xz", ".zst"};
    for (size_t k = 0; k < sizeof endings / sizeof *endings; k++) {
        if (strstr(strrchr(input->path, '/'), endings[k]) ||
            strcmp(rig->target->name, "workbook") == 0) {
            return LEAST_BUFFER;
        }
    }
    return 0;
}

/* The C library gets by without some of its memory, so the usual answer is right as well. */
static int check_scarce(fuzz_rig *rig, const sample *input)
{
    const mwu_status usual = rig->target->read(rig);
    long noticed = 0;
    for (long nth = 1; usual == MWU_OK; nth++) {
        mwu_context_explain(rig->context, "%s", "");
        scarce_begin(nth, find_least_to_fail(rig, input));
        const mwu_status status = rig->target->read(rig);
        if (!scarce_end()) {
            return report(rig, input, noticed ? NULL : "no failed allocation was noticed");
        }
        noticed += status != MWU_OK;
        if (status != MWU_OK &&
            (status == MWU_BAD_INPUT || !strstr(mwu_context_message(rig->context), "memory"))) {
            return report(rig, input, "a lack of memory is reported as something else");
        }
    }
    return 0;
}

static void seeds_are_read(void **state)
{
    (void)state;
    check_all("seeds", check_accepted);
}

static void seeds_may_be_cut_short(void **state)
{
    (void)state;
    check_all("seeds", check_cuts);
}

static void any_allocation_may_fail(void **state)
{
    (void)state;
    check_all("seeds", check_scarce);
}

static void findings_stay_fixed(void **state)
{
    (void)state;
    check_all("findings", check_answer);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(seeds_are_read),
        cmocka_unit_test(seeds_may_be_cut_short),
        cmocka_unit_test(any_allocation_may_fail),
        cmocka_unit_test(findings_stay_fixed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
