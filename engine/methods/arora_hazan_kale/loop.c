/* The Arora-Hazan-Kale loop: ahk_play_round(), then its parts, then the two bounds it yields. */
#include "methods/arora_hazan_kale/loop.h"

#include <math.h>
#include <string.h>

/* The oracle may spend this share of the gap. */
static const double ORACLE_SHARE = 0.1;

/* The tail starts afresh once it is this share of all the answers. */
static const double LONGEST_TAIL = 0.5;

static void weigh(ahk *self);
static mwu_status ask(ahk *self, const mwu_reply **reply);
static double find_losses(ahk *self, const mwu_reply *reply);
static mwu_status add_to_average(ahk *self, const mwu_reply *reply, double part);

/* One round of the Arora-Hazan-Kale loop. The driver repeats it until the gap is closed. */
mwu_status ahk_play_round(ahk *self)
{
    /* 1. Weights: the experts' distribution sums the limits into one. */
    weigh(self);

    /* 2. Oracle: the best answer under that one limit. */
    const mwu_reply *answer = NULL;
    mwu_status status = ask(self, &answer);
    if (status != MWU_OK) {
        return status;
    }

    /* 3. Losses: each limit's slack under the answer. */
    const double part = find_losses(self, answer);

    /* 4. Update: w_i *= 1 - eta * loss_i / width, or the method's other rule. */
    status = mwu_experts_update(self->experts, self->losses);

    /* 5. Average: the mean of the answers is the solution. */
    return status == MWU_OK ? add_to_average(self, answer, part) : status;
}

double ahk_get_accuracy(const ahk *self)
{
    return ORACLE_SHARE * self->standing->eps;
}

/* Turns the experts' distribution into weights for a unit of load and of cost. */
static void weigh(ahk *self)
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

/* A randomised bound is dear, so those are left to ahk_prove(). */
static mwu_status ask(ahk *self, const mwu_reply **reply)
{
    const mwu_form *form = self->form;
    const double accuracy = ahk_get_accuracy(self);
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
static double find_losses(ahk *self, const mwu_reply *reply)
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

static mwu_status add_to_average(ahk *self, const mwu_reply *reply, double part)
{
    mwu_status status = mwu_mix_add_reply(self->answers, reply, part);
    self->played += part;
    if (status == MWU_OK && self->keeps_tail) {
        status = mwu_mix_add_reply(self->tail, reply, part);
        self->tail_played += part;
    }
    return status;
}

mwu_status ahk_finish(mwu_run *run, void *state)
{
    ahk *self = state;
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

mwu_status ahk_prove(ahk *self)
{
    if (!isfinite(self->cost_weight_sum)) {
        return MWU_OK;
    }
    /* If no summed limit has ever kept out the cheapest answer, that one gives the bound. */
    const bool unpriced = self->form->goal == MWU_MIN_COST && self->cost_weight_sum == 0;
    const double accuracy = ahk_get_accuracy(self);
    mwu_status status =
        mwu_run_prove(self->run, self->weight_sums, self->cost_weight_sum, accuracy, NULL);
    if (status == MWU_OK && unpriced) {
        memset(self->weights, 0, (size_t)self->form->resources * sizeof *self->weights);
        status = mwu_run_prove(self->run, self->weights, 1, accuracy, NULL);
    }
    if (status != MWU_OK || !self->bisects || !self->form->has_tighten) {
        return status;
    }
    /* A "no" is owed by these very weights, and a plugin that tightens may pick others. */
    const mwu_reply *reply = NULL;
    return mwu_run_respond(self->run, self->weight_sums, self->cost_weight_sum, 0,
                           self->form->blocks, accuracy, true, &reply);
}
