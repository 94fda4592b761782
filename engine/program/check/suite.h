/* The conformance tests, each of which runs in a process of its own. */
#ifndef MWU_PROGRAM_CHECK_SUITE_H
#define MWU_PROGRAM_CHECK_SUITE_H

#include <mwu/mwu.h>

enum { FINDING_TEXT_SIZE = 2400 /* holds a context's message and some words around it */ };

typedef struct check_plan {
    const char *plugin, *path;
    int input; /* if `path` is "-": a copy of the instance that can be read again; else -1 */
    /* Sets the user's options. Like all that touches the plugin, it runs in the test's process. */
    mwu_status (*configure)(mwu_context *context, const void *user, mwu_options *options);
    const void *user;
    uint64_t seed;
    double seconds; /* that one call may take */
    bool thorough;  /* do every round of a test, however long that takes */
} check_plan;

typedef enum finding_kind {
    FINDING_NONE, /* the test has not ended */
    FINDING_PASSED,
    FINDING_SKIPPED,
    FINDING_FAILED,
    FINDING_ERROR /* nothing can be tested, for `status`, as told in `got` */
} finding_kind;

typedef struct finding {
    finding_kind kind;
    mwu_status status;
    bool hung;
    double seconds;
    char expected[FINDING_TEXT_SIZE], got[FINDING_TEXT_SIZE], cause[FINDING_TEXT_SIZE];
    char note[FINDING_TEXT_SIZE];     /* why it was skipped, or a remark that is no failure */
    char activity[FINDING_TEXT_SIZE]; /* the call last begun */
} finding;

typedef struct trial trial;

typedef struct check_test {
    const char *name;
    const char *summary;
    void (*run)(trial *self);
    const char *extension; /* that it needs, or NULL */
    bool basic;            /* the later tests mean nothing unless it passes */
} check_test;

/* Ends with an entry whose name is NULL. */
extern const check_test check_tests[];

/* Needs watch_begin(). The caller must not have loaded the plugin, which could start threads that
 * a forked process would wait for in vain. `context` carries the log. */
void check_run(mwu_context *context, const check_plan *plan, const check_test *test,
               finding *found);

#endif
