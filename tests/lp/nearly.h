/* Solves that end as approximate, for the tests of lp and sdp. */
#ifndef MWU_TESTS_LP_NEARLY_H
#define MWU_TESTS_LP_NEARLY_H

#include "support/files.h"

#include <mwu/mwu.h>

typedef struct nearly {
    mwu_context *context;
    mwu_plugin *plugin;
    mwu_instance *instance;
    char log[1024]; /* the notes and warnings */
} nearly;

/* Opens a file with this text. `option` may be NULL. */
void nearly_open(nearly *self, const char *plugin, const char *text, const char *option,
                 const char *value);
void nearly_close(nearly *self);

/* Fails unless every bound holds, the point is near the optimum, and the solution file verifies. */
void nearly_solve(nearly *self, const char *method, const char *settings, double optimum);

/* Fail unless the solve ends so. */
void nearly_expect_outcome(nearly *self, const char *method, mwu_outcome outcome);

/* Verifies a solution file with this text, in which ' stands for ". */
void nearly_expect_verdict(nearly *self, const char *text, mwu_status status, const char *part);

#endif
