#include "methods/stepping/stepping.h"

#include <math.h>
#include <stdlib.h>

/* The oracle may spend this share of the error. */
static const double ORACLE_SHARE = 0.1;

/* Stands for a gap of 0. No published schedule would end even at this one. */
static const double FINEST_TARGET = 1e-9;

/* The first answer is only a place to start from. */
static const double OPENING_ERROR = 0.1;

bool stepping_follows_theory(const mwu_options *options)
{
    return mwu_options_integer(options, "schedule") == 1;
}

double stepping_get_target(const mwu_run *run)
{
    return fmin(1, fmax(mwu_run_get_standing(run)->eps, FINEST_TARGET));
}

double stepping_get_accuracy(double epsilon)
{
    return ORACLE_SHARE * epsilon;
}

const char *stepping_refuse_unless_positive(const mwu_form *form)
{
    if (form->equal > 0) {
        return "it takes no equations";
    }
    if (form->flags & MWU_SIGNED_LOADS) {
        return "it takes no negative loads";
    }
    if (form->at_most > 0 && form->at_least > 0) {
        return "it needs all limits to be from above, or all from below";
    }
    for (int32_t i = 0; i < form->resources; i++) {
        if (form->factors[i] != 0 && form->limits[i] <= 0) {
            return "it needs every limit to be positive";
        }
    }
    return NULL;
}

mwu_status stepping_ask(mwu_run *run, const double *weights, double accuracy, bool certify,
                        const mwu_reply **reply)
{
    const mwu_form *form = mwu_run_get_form(run);
    return form->goal == MWU_MIN_COST
               ? mwu_run_aggregate(run, weights, accuracy, certify, reply)
               : mwu_run_respond(run, weights, 0, 0, form->blocks, accuracy, certify, reply);
}

mwu_status stepping_open(mwu_run *run, mwu_mix *mix, double mass, double *weights, double *loads)
{
    const mwu_form *form = mwu_run_get_form(run);
    for (int32_t i = 0; i < form->resources; i++) {
        weights[i] = form->factors[i];
    }
    const mwu_reply *reply = NULL;
    mwu_status status =
        stepping_ask(run, weights, stepping_get_accuracy(OPENING_ERROR), true, &reply);
    if (status == MWU_OK) {
        loads[form->resources] = mwu_reply_sum(reply, form->resources, loads);
        status = mwu_mix_add_reply(mix, reply, mass);
    }
    status = status == MWU_OK ? mwu_run_prove_start(run, NULL) : status;
    return status == MWU_OK ? mwu_run_offer(run, mix, 1 / mass, NULL) : status;
}

double stepping_size_objective(const mwu_run *run, double share)
{
    const mwu_standing *standing = mwu_run_get_standing(run);
    if (isnormal(standing->dual)) {
        return fabs(standing->dual);
    }
    return isnormal(share * standing->primal) ? fabs(share * standing->primal) : 1;
}

bool direction_init(direction *change, int32_t resources)
{
    const int64_t size = (int64_t)resources + 1;
    *change = (direction){.resources = resources,
                          .touched = mwu_array_create(size, sizeof(int32_t)),
                          .loads = mwu_array_create(size, sizeof(double)),
                          .listed = mwu_array_create(size, sizeof(bool))};
    return change->touched && change->loads && change->listed;
}

void direction_release(direction *change)
{
    free(change->touched);
    free(change->loads);
    free(change->listed);
}

void direction_reset(direction *change)
{
    for (int32_t k = 0; k < change->count; k++) {
        change->loads[change->touched[k]] = 0;
        change->listed[change->touched[k]] = false;
    }
    change->count = 0;
}

void direction_add(direction *change, int32_t index, double load)
{
    if (!change->listed[index]) {
        change->listed[index] = true;
        change->touched[change->count++] = index;
    }
    change->loads[index] += load;
}

void direction_add_atom(direction *change, const mwu_atom *atom, double mass)
{
    for (int32_t k = 0; k < atom->count; k++) {
        direction_add(change, atom->indices ? atom->indices[k] : k,
                      mass * (atom->loads ? atom->loads[k] : atom->load));
    }
    direction_add(change, change->resources, mass * atom->cost);
}

void direction_add_reply(direction *change, const mwu_reply *reply)
{
    for (int64_t k = 0; k < reply->count; k++) {
        direction_add_atom(change, &reply->atoms[k], reply->masses[k]);
    }
}

bool order_init(block_order *route, mwu_run *run, block_order_kind order)
{
    const mwu_form *form = mwu_run_get_form(run);
    *route = (block_order){.form = form,
                           .order = form->blocks > 1 ? order : ORDER_ALL,
                           .groups = mwu_array_create(form->groups, sizeof(int32_t)),
                           .random = {mwu_run_draw_seed(run)}};
    return route->groups != NULL;
}

void order_release(block_order *route)
{
    free(route->groups);
}

void order_plan(block_order *route, const mwu_reply *answer, const double *masses)
{
    if (route->order == ORDER_ALL) {
        route->count = 1;
        return;
    }
    const int32_t *starts = route->form->group_starts;
    int64_t next = 0;
    route->count = 0;
    for (int32_t group = 0; group < route->form->groups; group++) {
        bool wanted = !answer;
        for (; answer && next < answer->count && answer->atoms[next].block < starts[group + 1];
             next++) {
            wanted = true;
        }
        for (int32_t block = starts[group]; masses && block < starts[group + 1]; block++) {
            wanted |= masses[block] > 0;
        }
        if (wanted) {
            route->groups[route->count++] = group;
        }
    }
    if (route->order == ORDER_RANDOM) {
        mwu_random_shuffle(&route->random, route->groups, route->count);
    }
}

void order_get_stop(const block_order *route, int32_t stop, int32_t *first, int32_t *last)
{
    const mwu_form *form = route->form;
    *first = route->order == ORDER_ALL ? 0 : form->group_starts[route->groups[stop]];
    *last = route->order == ORDER_ALL ? form->blocks : form->group_starts[route->groups[stop] + 1];
}
