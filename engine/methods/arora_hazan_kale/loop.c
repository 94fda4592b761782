/* One round of the game, and the state that it needs. */
#include "methods/arora_hazan_kale/loop.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The oracle may spend this share of the gap. */
static const double ORACLE_SHARE = 0.1;

/* The tail starts afresh once it is this share of all the answers. */
static const double LONGEST_TAIL = 0.5;

const mwu_option game_options[] = {
    {.name = "schedule",
     .type = MWU_OPTION_CHOICE,
     .fallback = "adaptive",
     .choices = "adaptive|theory",
     .help =
         "fit the step to the losses and stop on the gap, or run the published step and rounds"},
    {.name = "search",
     .type = MWU_OPTION_CHOICE,
     .fallback = "aggregate",
     .choices = "aggregate|bisect",
     .help = "let the oracle optimise under the summed limits, or play a game for each guess"},
    {.name = "eta",
     .help = "a fixed step, for losses divided by the width",
     .least = DBL_EPSILON,
     .most = 1 / DBL_EPSILON},
    {.name = "width",
     .help = "the largest loss, in place of the plugin's; a wider answer counts as part of a round",
     .least = 1 / MWU_LARGEST_LOSS,
     .most = MWU_LARGEST_LOSS},
    {.name = "tail",
     .type = MWU_OPTION_FLAG,
     .fallback = "yes",
     .help = "offer the average of the later answers too (not with schedule=theory)"},
    {0}};

static bool is_chosen(const mwu_options *options, const char *name, const char *choice)
{
    return strcmp(mwu_options_text(options, name), choice) == 0;
}

const char *game_refuse(const mwu_form *form, const mwu_options *options)
{
    const bool theory = is_chosen(options, "schedule", "theory");
    if (theory && !(mwu_options_real(options, "eps") > 0)) {
        return "schedule=theory needs an eps above 0";
    }
    if ((theory || mwu_options_given(options, "eta")) && !form->has_width &&
        !mwu_options_given(options, "width")) {
        return "a fixed step needs the option width, as the plugin declares none";
    }
    return NULL;
}

static void list_experts(game *self)
{
    const mwu_form *form = self->form;
    for (int32_t i = 0; i < form->resources; i++) {
        const double factor = form->factors[i];
        const double level = form->goal == MWU_MIN_COST ? factor * form->limits[i] : 0;
        if (factor != 0) {
            self->limit_experts[self->limit_expert_count++] = (limit_expert){i, factor, level};
        }
        if (factor != 0 && form->relations[i] == MWU_EQUAL) {
            self->limit_experts[self->limit_expert_count++] = (limit_expert){i, -factor, -level};
        }
    }
    self->expert_count = self->limit_expert_count + (self->bisects && form->goal == MWU_MIN_COST);
}

mwu_status game_create(mwu_run *run, const mwu_options *options, const game_style *style,
                       void **state)
{
    const mwu_form *form = mwu_run_get_form(run);
    const int64_t most_experts = (int64_t)form->resources + form->equal + 1;
    game *self = *state = most_experts <= INT32_MAX ? malloc(sizeof *self) : NULL;
    if (!self) {
        return MWU_OUT_OF_MEMORY(mwu_run_get_context(run));
    }
    const bool theory = is_chosen(options, "schedule", "theory");
    *self = (game){.run = run,
                   .form = form,
                   .standing = mwu_run_get_standing(run),
                   .style = style,
                   .theory = theory,
                   .bisects = is_chosen(options, "search", "bisect"),
                   .keeps_tail = !theory && mwu_options_flag(options, "tail"),
                   .given_eta = mwu_options_real(options, "eta"),
                   .given_width = mwu_options_real(options, "width"),
                   .limit_experts = mwu_array_create(most_experts, sizeof(limit_expert)),
                   .losses = mwu_array_create(most_experts, sizeof(double)),
                   .weights = mwu_array_create(form->resources, sizeof(double)),
                   .loads = mwu_array_create(form->resources, sizeof(double)),
                   .weight_sums = mwu_array_create(form->resources, sizeof(double)),
                   .ceiling = INFINITY,
                   .tolerance = mwu_options_real(options, "eps")};
    /* Only a game of min-max lets each block choose alone, and dense atoms are too big to keep. */
    const bool softens =
        style->softens && !form->has_dense && (self->bisects || form->goal != MWU_MIN_COST);
    self->oracle_side = softens ? softened_create(form) : NULL;
    if (!self->limit_experts || !self->losses || !self->weights || !self->loads ||
        !self->weight_sums || (softens && !self->oracle_side)) {
        return MWU_OUT_OF_MEMORY(mwu_run_get_context(run));
    }
    list_experts(self);
    const mwu_status status = mwu_mix_create(run, &self->answers);
    return status == MWU_OK && self->keeps_tail ? mwu_mix_create(run, &self->tail) : status;
}

void game_destroy(void *state)
{
    game *self = state;
    mwu_experts_destroy(self->experts);
    softened_destroy(self->oracle_side);
    free(self->limit_experts);
    free(self->losses);
    free(self->weights);
    free(self->loads);
    free(self->weight_sums);
    free(self);
}

double game_get_accuracy(const game *self)
{
    return ORACLE_SHARE * self->standing->eps;
}

/* Turns the experts' distribution into weights for a unit of load and of cost. */
static void weigh(game *self)
{
    const double *shares = mwu_experts_get_shares(self->experts);
    memset(self->weights, 0, (size_t)self->form->resources * sizeof *self->weights);
    for (int32_t k = 0; k < self->limit_expert_count; k++) {
        const double weight = shares[k] * self->limit_experts[k].factor;
        self->weights[self->limit_experts[k].resource] += weight;
        self->weight_sums[self->limit_experts[k].resource] += weight;
    }
    self->cost_weight = self->expert_count > self->limit_expert_count
                            ? shares[self->limit_expert_count] / self->unit
                            : 0;
    self->cost_weight_sum += self->cost_weight;
}

/* A randomised bound is dear, so those are left to game_prove(). */
static mwu_status ask(game *self, const mwu_reply **reply)
{
    const mwu_form *form = self->form;
    const double accuracy = game_get_accuracy(self);
    const bool certify = !(form->flags & MWU_RANDOMISED_BOUND);
    if (form->goal == MWU_MIN_COST && !self->bisects) {
        const mwu_status status =
            mwu_run_aggregate(self->run, self->weights, accuracy, certify, reply);
        self->cost_weight_sum += status == MWU_OK ? (*reply)->cost_weight : 0;
        return status;
    }
    if (!self->oracle_side) {
        return mwu_run_respond(self->run, self->weights, self->cost_weight, 0, form->blocks,
                               accuracy, certify, reply);
    }
    const mwu_status status = mwu_run_respond(self->run, self->weight_sums, self->cost_weight_sum,
                                              0, form->blocks, accuracy, certify, reply);
    if (status != MWU_OK) {
        return status;
    }
    const bool adaptive = !self->theory && isnan(self->given_eta);
    const softened_query query = {.weights = self->weight_sums,
                                  .cost_weight = self->cost_weight_sum,
                                  .rate = mwu_experts_get_tally(self->experts)->rate,
                                  .rival_entropy = adaptive ? log(fmax(self->expert_count, 2)) : 0};
    *reply = softened_answer(self->oracle_side, &query, *reply);
    return *reply ? MWU_OK : MWU_OUT_OF_MEMORY(mwu_run_get_context(self->run));
}

/* Sets the losses, and returns the part of a round that keeps them within the width. */
static double score(game *self, const mwu_reply *reply)
{
    const double *shares = mwu_experts_get_shares(self->experts);
    const double cost = mwu_reply_sum(reply, self->form->resources, self->loads);
    double weighted = 0;
    for (int32_t k = 0; k < self->limit_expert_count; k++) {
        const limit_expert *expert = &self->limit_experts[k];
        self->losses[k] = expert->level - expert->factor * self->loads[expert->resource];
        weighted -= shares[k] * self->losses[k];
    }
    if (self->expert_count > self->limit_expert_count) {
        self->losses[self->limit_expert_count] = (self->guess - cost) / self->unit;
    }
    /* A ratio's slack is to the guess, or to the least ratio that the summed limit allows. */
    const double ratio = self->form->goal == MWU_MIN_COST ? 0
                         : self->bisects                  ? self->guess
                                                          : weighted;
    double largest = 0;
    for (int32_t k = 0; k < self->expert_count; k++) {
        self->losses[k] += ratio;
        largest = fabs(self->losses[k]) > largest ? fabs(self->losses[k]) : largest;
    }
    const double width = fmin(self->width, MWU_LARGEST_LOSS);
    if (largest <= width) {
        return 1;
    }
    for (int32_t k = 0; k < self->expert_count; k++) {
        self->losses[k] = self->losses[k] / largest * width;
    }
    return width / largest;
}

static mwu_status remember(game *self, const mwu_reply *reply, double part)
{
    mwu_status status = mwu_mix_add_reply(self->answers, reply, part);
    self->played += part;
    if (status == MWU_OK && self->keeps_tail) {
        status = mwu_mix_add_reply(self->tail, reply, part);
        self->tail_played += part;
    }
    return status;
}

mwu_status game_finish(mwu_run *run, void *state)
{
    game *self = state;
    mwu_status status =
        self->played > 0 ? mwu_run_offer(run, self->answers, 1 / self->played, NULL) : MWU_OK;
    if (status == MWU_OK && self->tail_played > 0 && self->tail_played < self->played) {
        status = mwu_run_offer(run, self->tail, 1 / self->tail_played, NULL);
    }
    if (status == MWU_OK && self->tail_played > LONGEST_TAIL * self->played) {
        self->tail_played = 0;
        status = mwu_mix_scale(self->tail, 0, self->form->blocks, 0);
    }
    return status;
}

mwu_status game_prove(game *self)
{
    if (!isfinite(self->cost_weight_sum)) {
        return MWU_OK;
    }
    const double accuracy = game_get_accuracy(self);
    const mwu_status status =
        mwu_run_prove(self->run, self->weight_sums, self->cost_weight_sum, accuracy, NULL);
    if (status != MWU_OK || !self->bisects || !self->form->has_tighten) {
        return status;
    }
    /* A "no" is owed by these very weights, and a plugin that tightens may pick others. */
    const mwu_reply *reply = NULL;
    return mwu_run_respond(self->run, self->weight_sums, self->cost_weight_sum, 0,
                           self->form->blocks, accuracy, true, &reply);
}

mwu_status game_step(mwu_run *run, void *state)
{
    game *self = state;
    const mwu_reply *reply = NULL;
    mwu_status status = self->experts ? MWU_OK : search_begin(self);
    if (status != MWU_OK) {
        return status;
    }
    weigh(self);
    status = ask(self, &reply);
    if (status == MWU_OK) {
        status = remember(self, reply, score(self, reply));
    }
    if (status == MWU_OK) {
        status = mwu_experts_update(self->experts, self->losses);
    }
    if (status == MWU_OK && mwu_run_is_due(run, NAN)) {
        /* Without a solution the solve cannot end, so a published schedule runs its course. */
        status = self->theory ? MWU_OK : game_finish(run, self);
        status = status == MWU_OK ? game_prove(self) : status;
    }
    return status == MWU_OK ? search_review(self) : status;
}
