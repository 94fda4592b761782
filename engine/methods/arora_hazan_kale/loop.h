/* The loop behind linear, hedge and optimistic (Arora, Hazan and Kale, 2012, section 3.3). Each
 * limit is an expert, whose loss is its slack under the oracle's answer. That answer meets the
 * weighted sum of the limits, so if the regret is small the average answer nearly meets each. */
#ifndef MWU_METHODS_ARORA_HAZAN_KALE_LOOP_H
#define MWU_METHODS_ARORA_HAZAN_KALE_LOOP_H

#include "methods/arora_hazan_kale/softened.h"

#include <mwu/experts.h>
#include <mwu/method.h>

/* What the published schedules depend on, in the units of the losses. */
typedef struct ahk_terms {
    double error;   /* the violation that the average may be left with */
    double width;   /* no loss is larger */
    double narrow;  /* nor, on one side of 0 for each expert, larger than this */
    double entropy; /* ln of the number of experts */
    int32_t blocks; /* whose answers are softened; 0 if none are */
} ahk_terms;

typedef struct ahk_schedule {
    double eta; /* for losses divided by the width */
    double rounds;
} ahk_schedule;

/* What sets one method apart. */
typedef struct ahk_style {
    mwu_rule rule;
    ahk_schedule (*schedule)(const ahk_terms *terms);
    bool softens; /* the oracle's side plays exponential weights too, where it can */
} ahk_style;

/* A limit, as an expert: its violation is factor * load - level. An equation has two. */
typedef struct limit_expert {
    int32_t resource;
    double factor, level;
} limit_expert;

typedef struct ahk {
    mwu_run *run;
    const mwu_form *form;
    const mwu_standing *standing;
    const ahk_style *style;
    bool theory, bisects, keeps_tail;
    double given_eta, given_width; /* NaN if not given */

    limit_expert *limit_experts;
    int32_t limit_expert_count;
    int32_t expert_count;                  /* one more when the cost has a guess to keep to */
    double *losses;                        /* [expert_count] */
    double *weights, *loads, *weight_sums; /* [resources] */
    double cost_weight, cost_weight_sum;
    softened *oracle_side; /* NULL if it gives best responses */

    /* The game under way; `experts` is NULL between two. */
    mwu_experts *experts;
    double width, rounds; /* INFINITY when there is none to keep to */
    mwu_mix *answers;     /* their sum */
    double played;        /* in rounds, some of which may be partial */
    mwu_mix *tail;        /* the later answers alone */
    double tail_played;

    /* The search over values. */
    int64_t games;
    double guess;
    double unit;      /* the size of a value near the guess */
    double ceiling;   /* the least guess that got a yes */
    double enough;    /* a solution of this value is a yes */
    double tolerance; /* and so is an average with this relative violation */
    double reach;     /* how far above the bound to guess, while there is no ceiling */
} ahk;

/* loop.c */
mwu_status ahk_play_round(ahk *self);
double ahk_get_accuracy(const ahk *self);         /* the relative error allowed to the oracle */
mwu_status ahk_finish(mwu_run *run, void *state); /* offers the average answer as a solution */
mwu_status ahk_prove(ahk *self);                  /* offers the bound of the average weights */

/* search.c: plays a round, and sees where that leaves the search over values. */
mwu_status ahk_step(mwu_run *run, void *state);

/* setup.c */
extern const mwu_option ahk_options[];
const char *ahk_refuse(const mwu_form *form, const mwu_options *options);
mwu_status ahk_create(mwu_run *run, const mwu_options *options, const ahk_style *style,
                      void **state);
void ahk_destroy(void *state);

/* The table of a method whose `creator` calls ahk_create(). */
#define AHK_METHOD(title, line, creator)                                                           \
    {                                                                                              \
        .abi_version = MWU_ABI_VERSION, .name = (title), .summary = (line),                        \
        .options = ahk_options, .refuse = ahk_refuse, .create = (creator), .step = ahk_step,       \
        .finish = ahk_finish, .destroy = ahk_destroy                                               \
    }

#endif
