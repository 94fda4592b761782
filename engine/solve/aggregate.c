/* The least cost under one constraint, weights . (load - limit) <= 0. For a plugin that cannot
 * solve that itself, each response is a line, cost_weight * cost + excess, and the best cost weight
 * is at the top of their lower envelope, found by intersecting them (Eisner and Severance, 1976).
 */
#include "solve/run.h"

#include <math.h>
#include <string.h>

/* Each step finds a new line, and few are needed; this only guards against an inexact oracle. */
enum { MOST_STEPS = 60 };
static const double FINEST_ACCURACY = 1e-12;

typedef struct line {
    response *held;
    double cost, excess;
} line;

typedef struct search {
    mwu_run *run;
    const double *weights;
    double accuracy;
    bool certify;
    double allowed;            /* weights . limit */
    double cost_weight, bound; /* behind the best dual bound of the search */
    double dual;
} search;

static mwu_status find_line(search *state, const double *weights, double cost_weight, line *found)
{
    mwu_run *run = state->run;
    mwu_query query = {.weights = weights,
                       .cost_weight = cost_weight,
                       .last = run->form->blocks,
                       .accuracy = state->accuracy,
                       .bound_unused = !state->certify};
    mwu_status status = oracle_ask(run, &query, false, found->held);
    if (status == MWU_OK && state->certify) {
        status = oracle_certify(run, weights, found->held);
    }
    const mwu_reply *reply = &found->held->reply;
    found->cost = 0;
    found->excess = -state->allowed;
    for (int64_t k = 0; status == MWU_OK && k < reply->count; k++) {
        found->cost += reply->atoms[k].cost;
        found->excess += mwu_atom_value(&reply->atoms[k], &(mwu_query){.weights = state->weights});
    }
    if (fabs(found->excess) <= FINEST_ACCURACY * fabs(state->allowed)) {
        found->excess = 0; /* as for an equation that every atom meets */
    }
    state->dual = fmax(state->dual, reply->dual);
    if (weights == state->weights) {
        state->cost_weight = cost_weight;
        state->bound = reply->bound;
    }
    return status;
}

/* Merges the two answers by block, `part` of the second to 1 - `part` of the first. */
static mwu_status blend(search *state, const mwu_reply *one, const mwu_reply *other, double part,
                        response *into)
{
    mwu_answer *answer = &into->whole;
    answer_begin(answer, state->run->instance, 0, state->run->form->blocks);
    for (int64_t a = 0, b = 0; a < one->count || b < other->count;) {
        if (b == other->count || (a < one->count && one->atoms[a].block <= other->atoms[b].block)) {
            answer_append(answer, &one->atoms[a++], 1 - part);
        } else {
            answer_append(answer, &other->atoms[b++], part);
        }
    }
    into->reply = (mwu_reply){.count = answer->count,
                              .atoms = answer->atoms,
                              .masses = answer->masses,
                              .cost_weight = state->cost_weight,
                              .bound = state->bound,
                              .dual = state->dual};
    return answer->status == MWU_OK ? MWU_OK : MWU_OUT_OF_MEMORY(state->run->context);
}

static mwu_status search_envelope(search *state, response *into)
{
    mwu_run *run = state->run;
    const mwu_reply nothing = {0};
    line within = {.held = &run->responses[1]};
    line beyond = {.held = &run->responses[2]};
    line fresh = {.held = &run->responses[3]};
    mwu_status status = find_line(state, state->weights, 0, &within);
    if (status != MWU_OK || within.excess > 0) {
        return status == MWU_OK ? blend(state, &within.held->reply, &nothing, 0, into) : status;
    }
    memset(run->candidate, 0, (size_t)run->form->resources * sizeof *run->candidate);
    status = find_line(state, run->candidate, 1, &beyond);
    if (status != MWU_OK || beyond.excess <= 0) {
        return status == MWU_OK ? blend(state, &beyond.held->reply, &nothing, 0, into) : status;
    }
    for (int32_t step = 0; step < MOST_STEPS && within.cost > beyond.cost; step++) {
        const double cost_weight = (beyond.excess - within.excess) / (within.cost - beyond.cost);
        status = find_line(state, state->weights, cost_weight, &fresh);
        if (status != MWU_OK) {
            return status;
        }
        const double top = cost_weight * within.cost + within.excess;
        const double gain = top - (cost_weight * fresh.cost + fresh.excess);
        if (gain <= FINEST_ACCURACY * (fabs(top) + fabs(state->allowed))) {
            break;
        }
        line *side = fresh.excess <= 0 ? &within : &beyond;
        const line replaced = *side;
        *side = fresh;
        fresh = replaced;
        if (gain <= state->accuracy * fabs(top)) {
            break;
        }
    }
    return blend(state, &within.held->reply, &beyond.held->reply,
                 within.excess / (within.excess - beyond.excess), into);
}

mwu_status mwu_run_aggregate(mwu_run *run, const double *weights, double accuracy, bool certify,
                             const mwu_reply **reply)
{
    const mwu_form *form = run->form;
    response *given = &run->responses[0];
    *reply = &given->reply;
    if (form->goal != MWU_MIN_COST) {
        return MWU_FAIL(run->context, MWU_FAILED,
                        "the method asked for an aggregate answer, but the goal is not a cost");
    }
    if (form->has_aggregate) {
        mwu_query query = {.weights = weights,
                           .last = form->blocks,
                           .accuracy = accuracy,
                           .bound_unused = !certify};
        const mwu_status status = oracle_ask_aggregate(run, &query, given);
        return status == MWU_OK && certify ? oracle_certify(run, weights, given) : status;
    }
    search state = {.run = run,
                    .weights = weights,
                    .accuracy = accuracy,
                    .certify = certify,
                    .dual = -INFINITY};
    for (int32_t i = 0; i < form->resources; i++) {
        state.allowed += weights[i] * form->limits[i];
    }
    return search_envelope(&state, given);
}
