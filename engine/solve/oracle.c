/* Putting questions to the plugin, and holding it to its contract. */
#include "core/form.h"
#include "solve/crew.h"
#include "solve/run.h"

#include <math.h>
#include <stdlib.h>

/* The k-th randomised bound may be wrong with a chance of TOTAL_RISK / (k (k + 1)). These sum to
 * less than TOTAL_RISK, however long the run. */
static const double TOTAL_RISK = 1e-6;

/* Room for rounding when a bound or a width is compared with the atoms themselves. */
static const double CHECK_TOLERANCE = 1e-7;

enum {
    SHARES_PER_WORKER = 8, /* several each, as groups differ in cost */
    PARALLEL_WORK =
        20000 /* in blocks, or resources of groups: below it, waking threads is a loss */
};

void oracle_prepare(mwu_run *run, mwu_query *query)
{
    query->seed = mwu_run_draw_seed(run);
    query->threads = run->standing.threads;
    query->risk = TOTAL_RISK;
    if ((run->form->flags & MWU_RANDOMISED_BOUND) && !query->bound_unused) {
        const double k = (double)++run->risky_calls;
        query->risk = TOTAL_RISK / (k * (k + 1));
    }
}

double oracle_get_risk(const mwu_run *run)
{
    return TOTAL_RISK * (double)run->risky_calls / (double)(run->risky_calls + 1);
}

void response_clear(const mwu_run *run, response *held)
{
    for (int32_t k = 0; held->shares && k < run->worker_count * SHARES_PER_WORKER; k++) {
        answer_clear(&held->shares[k].answer);
    }
    free(held->shares);
    answer_clear(&held->whole);
}

/* The first group that starts at or after `block`. */
static int32_t find_group(const mwu_form *form, int32_t block)
{
    int32_t low = 0;
    int32_t high = form->groups;
    while (low < high) {
        const int32_t middle = low + (high - low) / 2;
        if (form->group_starts[middle] < block) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

static mwu_status call(const mwu_run *run, mwu_context *context, void *scratch,
                       const mwu_query *query, bool discard, mwu_answer *answer, double *bound)
{
    answer_begin(answer, run->instance, query->first, query->last);
    answer->cap = run->cap.mass;
    answer->discard = discard;
    *bound = NAN;
    context->message[0] = '\0';
    struct crew *crew = run->instance->crew;
    const int32_t first = crew ? find_group(run->form, query->first) : 0;
    const int32_t last = crew ? find_group(run->form, query->last) : 0;
    const mwu_status status = last - first > 1
                                  ? crew_respond(crew, context, query, first, last, answer, bound)
                                  : run->plugin->table->respond(context, run->instance->data,
                                                                scratch, query, answer, bound);
    *bound *= answer->cap;
    answer_finish(answer, query->cutoffs);
    return answer_judge(context, run->plugin, "respond", status, answer, *bound);
}

static int32_t count_shares(const mwu_run *run, const mwu_query *query)
{
    const mwu_form *form = run->form;
    if (run->worker_count == 1 || run->instance->crew) {
        return 1;
    }
    const int32_t groups = find_group(form, query->last) - find_group(form, query->first);
    const int64_t each = run->instance->problem.group_starts ? form->resources : 1;
    const int32_t most = run->worker_count * SHARES_PER_WORKER;
    return groups * each < PARALLEL_WORK ? 1 : groups < most ? groups : most;
}

/* Worker `number` answers every worker_count-th share: a fixed plan keeps the results the same. */
static void answer_shares(mwu_run *run, const mwu_query *query, bool discard, portion *shares,
                          int32_t count, int32_t number)
{
    const mwu_form *form = run->form;
    worker *self = &run->workers[number];
    const int64_t first = find_group(form, query->first);
    const int64_t groups = find_group(form, query->last) - first;
    mwu_status status = MWU_OK;
    if (!self->scratch && run->plugin->table->create_scratch) {
        self->scratch = run->plugin->table->create_scratch(run->instance->data);
        status = self->scratch ? MWU_OK : MWU_OUT_OF_MEMORY(&self->context);
    }
    for (int32_t k = number; k < count; k += run->worker_count) {
        mwu_query part = *query;
        part.first = k > 0 ? form->group_starts[first + groups * k / count] : query->first;
        part.last =
            k + 1 < count ? form->group_starts[first + groups * (k + 1) / count] : query->last;
        part.seed = mwu_random_bits(&(mwu_random){query->seed + (uint64_t)k});
        part.risk = query->risk / count;
        part.threads = 1;
        if (status == MWU_OK) {
            status = call(run, &self->context, self->scratch, &part, discard, &shares[k].answer,
                          &shares[k].bound);
        }
        shares[k].status = status;
    }
}

static mwu_status ask_in_parallel(mwu_run *run, const mwu_query *query, bool discard, int32_t count,
                                  response *into)
{
    const int32_t workers = run->worker_count;
    if (!into->shares) {
        into->shares = mwu_array_create((int64_t)workers * SHARES_PER_WORKER, sizeof(portion));
        if (!into->shares) {
            return MWU_OUT_OF_MEMORY(run->context);
        }
    }
#pragma omp parallel for num_threads(workers) schedule(static, 1)
    for (int32_t number = 0; number < workers; number++) {
        answer_shares(run, query, discard, into->shares, count, number);
    }
    answer_begin(&into->whole, run->instance, query->first, query->last);
    into->reply.bound = 0;
    for (int32_t k = 0; k < count; k++) {
        const portion *part = &into->shares[k];
        if (part->status != MWU_OK) {
            return MWU_FAIL(run->context, part->status, "%s",
                            run->workers[k % workers].context.message);
        }
        into->reply.bound += part->bound;
        for (int64_t a = 0; a < part->answer.count; a++) {
            answer_append(&into->whole, &part->answer.atoms[a], 1);
        }
        for (int64_t a = 0; a < part->answer.extra_count; a++) {
            answer_append_extra(&into->whole, &part->answer.extras[a]);
        }
    }
    return into->whole.status == MWU_OK ? MWU_OK : MWU_OUT_OF_MEMORY(run->context);
}

static mwu_status check_widths(mwu_run *run, const mwu_reply *reply)
{
    const double cost = mwu_reply_sum(reply, run->form->resources, run->loads);
    const char *name = run->plugin->table->name;
    for (int32_t i = 0; i < run->form->resources; i++) {
        if (fabs(run->loads[i]) > run->widths[i] * (1 + CHECK_TOLERANCE)) {
            return MWU_FAIL(run->context, MWU_FAILED,
                            "plugin %s: an answer puts a load of %g on resource %d, beyond its "
                            "declared width of %g",
                            name, run->loads[i], i, run->widths[i]);
        }
    }
    if (run->form->goal == MWU_MIN_COST && fabs(cost) > run->cost_width * (1 + CHECK_TOLERANCE)) {
        return MWU_FAIL(run->context, MWU_FAILED,
                        "plugin %s: an answer costs %g, beyond the declared width of %g", name,
                        cost, run->cost_width);
    }
    return MWU_OK;
}

static void publish(response *given, double cost_weight)
{
    answer_show(&given->whole, &given->reply);
    given->reply.cost_weight = cost_weight;
    given->reply.dual = -INFINITY;
}

/* Estimates the mass that an optimum needs from the atoms, as the bound may be too weak to. */
static void estimate_mass(mwu_run *run, const mwu_query *query, const mwu_reply *reply)
{
    const mwu_form *form = run->form;
    if (!(form->flags & MWU_UNBOUNDED_MASS)) {
        return;
    }
    double value = 0;
    double demand = 0;
    for (int64_t k = 0; k < reply->count; k++) {
        value += fmin(0, mwu_atom_value(&reply->atoms[k], query)) / run->cap.mass;
    }
    for (int32_t i = 0; i < form->resources; i++) {
        demand -= query->weights[i] * form->limits[i];
    }
    const mwu_problem *problem = &run->instance->problem;
    const double need =
        demand / form_find_farley_weight(problem, query->cost_weight, value) / problem->least_cost;
    run->cap.needed = isnormal(need) ? fmax(run->cap.needed, need) : run->cap.needed;
}

mwu_status oracle_ask(mwu_run *run, mwu_query *query, bool discard, response *into)
{
    const mwu_form *form = run->form;
    const int32_t shares = count_shares(run, query);
    oracle_prepare(run, query);
    const mwu_status status = shares > 1 ? ask_in_parallel(run, query, discard, shares, into)
                                         : call(run, run->context, run->workers[0].scratch, query,
                                                discard, &into->whole, &into->reply.bound);
    publish(into, query->cost_weight);
    if (query->last - query->first == form->blocks) {
        run->oracle_calls += 1;
        if (status == MWU_OK && !discard) {
            estimate_mass(run, query, &into->reply);
        }
        return status == MWU_OK && run->widths ? check_widths(run, &into->reply) : status;
    }
    /* Part of a group costs as much as all of it. */
    const int32_t groups = find_group(form, query->last) - find_group(form, query->first + 1) + 1;
    run->oracle_calls += (double)groups / form->groups;
    return status;
}

mwu_status oracle_ask_aggregate(mwu_run *run, mwu_query *query, response *into)
{
    mwu_answer *answer = &into->whole;
    double cost_weight = NAN;
    oracle_prepare(run, query);
    answer_begin(answer, run->instance, query->first, query->last);
    answer->parts = true;
    into->reply.bound = NAN;
    run->context->message[0] = '\0';
    mwu_status status =
        run->plugin->aggregate->solve(run->context, run->instance->data, run->workers[0].scratch,
                                      query, answer, &cost_weight, &into->reply.bound);
    answer_finish(answer, false);
    status = answer_judge(run->context, run->plugin, "solve", status, answer, into->reply.bound);
    publish(into, cost_weight);
    run->oracle_calls += 1;
    if (status == MWU_OK && !(cost_weight >= 0)) {
        return MWU_FAIL(run->context, MWU_FAILED, "plugin %s: solve() gave the cost weight %g",
                        run->plugin->table->name, cost_weight);
    }
    const bool held = run->widths && !(run->form->flags & MWU_SLACK_MASS);
    return status == MWU_OK && held ? check_widths(run, &into->reply) : status;
}

static int compare_blocks(const void *one, const void *other)
{
    return ((const mwu_atom *)one)->block - ((const mwu_atom *)other)->block;
}

/* The most that an extra atom would save, in place of its block's own. */
static double find_extra_gain(const double *weights, const mwu_reply *reply)
{
    const mwu_query query = {.weights = weights, .cost_weight = reply->cost_weight};
    double gain = 0;
    for (int64_t k = 0; k < reply->extra_count; k++) {
        const mwu_atom *extra = &reply->extras[k];
        const mwu_atom *own = reply->count > 0 ? bsearch(extra, reply->atoms, (size_t)reply->count,
                                                         sizeof *extra, compare_blocks)
                                               : NULL;
        gain = fmax(gain, (own ? mwu_atom_value(own, &query) : 0) - mwu_atom_value(extra, &query));
    }
    return gain;
}

/* The emitted atoms are among those that the bound is for, so it cannot exceed their value. */
static mwu_status check_bound(mwu_run *run, const double *weights, const mwu_reply *reply)
{
    double value = reply->cost_weight * mwu_reply_sum(reply, run->form->resources, run->loads);
    double terms = fabs(value) + fabs(reply->bound);
    for (int32_t i = 0; i < run->form->resources; i++) {
        value += weights[i] * run->loads[i];
        terms += fabs(weights[i]) * (fabs(run->loads[i]) + fabs(run->form->limits[i]));
    }
    value -= find_extra_gain(weights, reply);
    if (reply->bound > value + CHECK_TOLERANCE * terms) {
        return MWU_FAIL(run->context, MWU_FAILED,
                        "plugin %s: its bound of %.12g exceeds %.12g, the value of its own answer",
                        run->plugin->table->name, reply->bound, value);
    }
    return MWU_OK;
}

mwu_status oracle_certify(mwu_run *run, const double *weights, response *given)
{
    mwu_reply *reply = &given->reply;
    const double before = run->standing.dual;
    const mwu_status status =
        dual_offer(run, weights, reply->cost_weight, reply->bound, &reply->dual);
    const bool counts = status == MWU_INFEASIBLE || (status == MWU_OK && reply->dual > before);
    const mwu_status checked =
        counts && !given->whole.parts ? check_bound(run, weights, reply) : MWU_OK;
    return checked != MWU_OK ? checked : status;
}

mwu_status mwu_run_ask(mwu_run *run, const mwu_query *query, const mwu_reply **reply)
{
    const mwu_form *form = run->form;
    response *given = &run->responses[0];
    mwu_query own = *query;
    *reply = &given->reply;
    if (own.first < 0 || own.last < own.first || own.last > form->blocks ||
        !(own.cost_weight >= 0 && isfinite(own.cost_weight))) {
        return MWU_FAIL(
            run->context, MWU_FAILED,
            "the method asked for blocks %d up to %d, out of %d, at a cost weight of %g", own.first,
            own.last, form->blocks, own.cost_weight);
    }
    own.cost_weight = form->goal == MWU_MIN_COST ? own.cost_weight : 0;
    const mwu_status status = oracle_ask(run, &own, false, given);
    if (status != MWU_OK || own.bound_unused || own.last - own.first < form->blocks) {
        return status;
    }
    if (own.cutoffs) { /* the atoms that were left out would be missed by the check */
        return dual_offer(run, own.weights, own.cost_weight, given->reply.bound,
                          &given->reply.dual);
    }
    return oracle_certify(run, own.weights, given);
}

mwu_status mwu_run_respond(mwu_run *run, const double *weights, double cost_weight, int32_t first,
                           int32_t last, double accuracy, bool certify, const mwu_reply **reply)
{
    const mwu_query query = {.weights = weights,
                             .cost_weight = cost_weight,
                             .first = first,
                             .last = last,
                             .accuracy = accuracy,
                             .bound_unused = !certify};
    return mwu_run_ask(run, &query, reply);
}
