/* One test, as its own process sees it. A failure ends that process, so no function here returns
 * a status and no test has a path for cleaning up. */
#ifndef MWU_PROGRAM_CHECK_TRIAL_H
#define MWU_PROGRAM_CHECK_TRIAL_H

#include "program/check/suite.h"
#include "solve/atoms.h"

#include <mwu/probe.h>
#include <mwu/random.h>

/* Two sums of the same terms agree far better than this share of their size. */
#define ROUNDING 1e-9

struct trial {
    mwu_context *context;
    const check_plan *plan;
    finding *found; /* shared with the watcher */
    uint64_t seed;  /* of the loop of rounds under way */
    mwu_random random;
    double start; /* of the rounds */

    mwu_plugin *plugin;
    mwu_options *options;
    const void *extension; /* the test's */

    /* From trial_prepare(). */
    mwu_instance *instance;
    mwu_probe *probe;
    const mwu_form *form;
    const void *data; /* the plugin's instance */

    /* From question_create(): the size of some answers' loads, [resources], and cost. */
    double *usual_loads;
    double usual_cost;
    bool answered; /* the oracle has, at least once */
};

/* ---- trial.c */

/* Names the call that follows, for a crash or a hang to be blamed on, and restarts its clock. */
void trial_enter(trial *self, const char *format, ...) MWU_PRINTF(2, 3);

/* `format` tells what came. */
_Noreturn void trial_fail(trial *self, const char *expected, const char *cause, const char *format,
                          ...) MWU_PRINTF(4, 5);
_Noreturn void trial_skip(trial *self, const char *format, ...) MWU_PRINTF(2, 3);
void trial_note(trial *self, const char *format, ...) MWU_PRINTF(2, 3);

/* Ends the whole check, for a reason that is not the plugin's fault and is in the context. */
_Noreturn void trial_abandon(trial *self, mwu_status status);

/* Fails the test unless the call last entered gave MWU_OK. */
void trial_require(trial *self, mwu_status status);

/* A zeroed array, which may be left to the end of the process. */
void *trial_allocate(trial *self, int64_t count, size_t size);

/* Whether to do this round, counted from 0: always below `least`, never from `most` on, and in
 * between while the test is young. A round's questions depend on the seed alone. */
bool trial_continues(trial *self, int32_t round, int32_t least, int32_t most);

void trial_load(trial *self);
mwu_instance *trial_open(trial *self);
mwu_probe *trial_create_probe(trial *self, mwu_instance *instance);
void trial_destroy_probe(trial *self, mwu_probe *probe);
/* Opens and describes the trial's own instance. */
void trial_prepare(trial *self);
void trial_close(trial *self);

/* ---- question.c */

typedef enum weighting {
    WEIGHTS_RANDOM,
    WEIGHTS_SKEWED,
    WEIGHTS_SPARSE,
    WEIGHTS_EQUAL,
    ORDINARY_WEIGHTINGS,
    WEIGHTS_ZERO = ORDINARY_WEIGHTINGS,
    WEIGHTS_NOTHING, /* nor any on the cost */
    WEIGHTS_COSTLESS,
    WEIGHTS_SINGLE,
    WEIGHTS_TINY,
    WEIGHTS_HUGE,
    WEIGHTS_SPREAD,
    WEIGHTINGS
} weighting;

/* A query for all blocks, and the gist of its last answer. */
typedef struct question {
    mwu_query query;
    double *weights;
    const char *name; /* of the weights, for messages */
    /* [blocks]: the value of each block's atom and the size of its terms; 0 for no atom. */
    double *values, *sizes;
    double value, size, bound;
    double noise;  /* an error in a value that cancellation could explain */
    double doubt;  /* value - bound: by its own bound, a block's atom may miss the best by this */
    double leeway; /* how far another answer may differ: that, or INFINITY under MWU_HEURISTIC */
} question;

question question_create(trial *self);
void question_draw(trial *self, question *asked, weighting kind);
/* Takes the weights of `model`, each changed by a factor of up to exp(spread) either way. */
void question_vary(trial *self, question *asked, const question *model, double spread);
/* Takes weights that the plugin or a solve gave, after checking their signs. */
void question_adopt(trial *self, question *asked, const char *name, const double *weights,
                    double cost_weight);
const mwu_reply *question_ask(trial *self, mwu_probe *probe, question *asked);

/* How far two values with terms of this size may differ, at the accuracy asked for. */
double question_allow(const question *asked, double size);
/* Whether a bound is above a value with terms of this size, which no accuracy excuses. */
bool question_overstates(const question *asked, double bound, double value, double size);
/* The first block that `other` asked for whose values in the two differ; -1 if there is none. */
int32_t question_find_difference(const question *asked, const question *other);
/* The least cost, or t, that a bound proves with these weights; NaN if it proves nothing. */
double question_convert_bound(const trial *self, const question *asked, double bound);

uint64_t fingerprint_add_reply(uint64_t print, const mwu_reply *reply);

/* ---- The tests */

void test_table(trial *self);
void test_options(trial *self);
void test_describe(trial *self);
void test_bad_files(trial *self);
void test_answers(trial *self);
void test_optimal(trial *self);
void test_extremes(trial *self);
void test_lent(trial *self);
void test_repeat(trial *self);
void test_history(trial *self);
void test_ranges(trial *self);
void test_hints(trial *self);
void test_threads(trial *self);
void test_width(trial *self);
void test_aggregate(trial *self);
void test_tighten(trial *self);
void test_columns(trial *self);
void test_rows(trial *self);
void test_dense(trial *self);
void test_solve(trial *self);
void test_repair(trial *self);
void test_solution(trial *self);
void test_verify(trial *self);
void test_generate(trial *self);

/* Whether a short solve finds a feasible point. */
bool trial_is_feasible(trial *self);

#endif
