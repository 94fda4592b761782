/* The game behind linear, hedge and optimistic (Arora, Hazan and Kale, 2012, section 3.3). Each
 * limit is an expert, whose loss is its slack under the oracle's answer. That answer meets the
 * weighted sum of the limits, so if the regret is small the average answer nearly meets each. */
#ifndef MWU_METHODS_GAME_H
#define MWU_METHODS_GAME_H

#include "methods/arora_hazan_kale/softened.h"

#include <mwu/experts.h>
#include <mwu/method.h>

/* What the published schedules depend on, in the units of the losses. */
typedef struct game_terms {
    double error;   /* the violation that the average may be left with */
    double width;   /* no loss is larger */
    double narrow;  /* nor, on one side of 0 for each expert, larger than this */
    double entropy; /* ln of the number of experts */
    int32_t blocks; /* whose answers are softened; 0 if none are */
} game_terms;

typedef struct game_schedule {
    double eta; /* for losses divided by the width */
    double rounds;
} game_schedule;

/* What sets one method apart. */
typedef struct game_style {
    mwu_rule rule;
    game_schedule (*schedule)(const game_terms *terms);
    bool softens; /* the oracle's side plays exponential weights too, where it can */
} game_style;

/* A limit, as an expert: its violation is factor * load - level. An equation has two. */
typedef struct limit_expert {
    int32_t resource;
    double factor, level;
} limit_expert;

typedef struct game {
    mwu_run *run;
    const mwu_form *form;
    const mwu_standing *standing;
    const game_style *style;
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
} game;

extern const mwu_option game_options[];

const char *game_refuse(const mwu_form *form, const mwu_options *options);
mwu_status game_create(mwu_run *run, const mwu_options *options, const game_style *style,
                       void **state);
mwu_status game_finish(mwu_run *run, void *state);
void game_destroy(void *state);

/* One round: weigh the limits, ask the oracle, update the experts, and see where that leaves the
 * search. */
mwu_status game_step(mwu_run *run, void *state);

/* The table of a method whose `creator` calls game_create(). */
#define GAME_METHOD(title, line, creator)                                                          \
    {                                                                                              \
        .abi_version = MWU_ABI_VERSION, .name = (title), .summary = (line),                        \
        .options = game_options, .refuse = game_refuse, .create = (creator), .step = game_step,    \
        .finish = game_finish, .destroy = game_destroy                                             \
    }

/* ---- search.c */

/* Picks the next guess, if there is to be one, and sets up a fresh game. */
mwu_status search_begin(game *self);

/* Ends the game if it has been decided. */
mwu_status search_review(game *self);

/* ---- For search.c */

/* The relative error that the oracle is allowed. */
double game_get_accuracy(const game *self);

/* Offers the bound of the average weights. */
mwu_status game_prove(game *self);

#endif
