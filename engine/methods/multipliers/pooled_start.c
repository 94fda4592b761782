#include "methods/multipliers/pooled.h"

#include <math.h>
#include <string.h>

/* A packing's first multipliers, over the cost of its first mix, which was shrunk to fit. */
static const double PACKING_LEVEL = 6;

/* A warm start leaves at least this share to equal multipliers, so that no resource is free. One
 * with less than that share of an equal multiplier counts as idle. */
static const double LEAST_COLD_SHARE = 0.02;

/* The cheapest answer may cost nothing; then the one that best mends its violations gives the
 * scale. */
static mwu_status find_cost_scale(pooled *self)
{
    mwu_run *run = self->pass.run;
    potential *field = &self->pass.field;
    self->cost_scale = fabs(field->cost);
    if (self->cost_scale > 0) {
        return MWU_OK;
    }
    const mwu_reply *reply = NULL;
    potential_level(field, field->entropic);
    potential_set_step(field, 1, 1);
    const mwu_status status =
        mwu_run_respond(run, field->weights, 0, 0, run->form->blocks, 0, true, &reply);
    for (int64_t k = 0; status == MWU_OK && k < reply->count; k++) {
        self->cost_scale += fabs(reply->atoms[k].cost);
    }
    if (!(self->cost_scale > 0)) {
        self->cost_scale = 1;
    }
    return status;
}

/* Weights that lie on a few bottlenecks prove a good bound, but say nothing of how to spread the
 * rest of the load, and starting from them takes more rounds than from equal ones. So under a ratio
 * goal they are trusted as far as they reach: equal multipliers keep the idle resources' share. */
static double find_cold_share(const mwu_form *form, const double *weights)
{
    const int32_t limits = form->at_most + form->at_least;
    int32_t idle = 0;
    for (int32_t i = 0; form->goal != MWU_MIN_COST && i < form->resources; i++) {
        idle += form->factors[i] != 0 && weights[i] / form->factors[i] * limits < LEAST_COLD_SHARE;
    }
    return fmax(LEAST_COLD_SHARE, (double)idle / limits);
}

/* The first mix. A packing's is shrunk to fit. */
static mwu_status place(pooled *self)
{
    potential *field = &self->pass.field;
    const bool online = !is_by_cost(self) && self->outer.incremental;
    const mwu_status status = passes_place(&self->pass, online ? self->outer.step : 0);
    if (status == MWU_OK && field->packs) {
        potential_refresh(field);
        shifter_scale(&self->pass.mover, 1 / (1 + fmax(field->worst, 0)));
    }
    return status;
}

/* Under MWU_MIN_COST, a warm start that proves less than the cheapest answer did is dropped. */
static mwu_status warm_up(pooled *self, bool *warm)
{
    mwu_run *run = self->pass.run;
    potential *field = &self->pass.field;
    const mwu_status status = mwu_run_prove_start(run, warm);
    /* After a new cap on the masses, the start is the best bound's own weights. */
    *warm |= run->earlier_rounds > 0 && run->start;
    if (*warm) {
        const double kept = field->entropic ? find_cold_share(run->form, run->start) : 0;
        potential_recentre(field, run->start, kept, 0);
    }
    if (status != MWU_OK || !*warm || !is_by_cost(self)) {
        return status;
    }
    /* The cheapest answer's violations would undo the weights, so it gives way to theirs. */
    shifter_scale(&self->pass.mover, 0);
    memcpy(field->weights, run->start, (size_t)run->form->resources * sizeof *field->weights);
    return place(self);
}

mwu_status pooled_start(pooled *self)
{
    potential *field = &self->pass.field;
    bool warm = false;
    mwu_status status = MWU_OK;
    if (!is_by_cost(self)) {
        potential_level(field, 1);
        status = warm_up(self, &warm);
        potential_set_step(field, self->outer.step, 0);
    }
    status = status == MWU_OK ? place(self) : status;
    if (status == MWU_OK && is_by_cost(self)) {
        passes_size_zero_limits(&self->pass);
        status = find_cost_scale(self);
        potential_level(field, field->packs ? PACKING_LEVEL * self->cost_scale : 0);
        status = status == MWU_OK ? warm_up(self, &warm) : status;
    }
    self->pass.crowded |=
        (field->form->flags & MWU_SIGNED_LOADS) && is_by_cost(self) && !self->pass.slivers;
    self->outer.incremental =
        self->pass.slivers || (self->outer.incremental && !self->pass.crowded);
    bundle_start(&self->outer, self->cost_scale, warm);
    self->regret = bundle_get_size(&self->outer);
    self->pass.value_size = self->regret + fabs(field->cost_weight * field->cost);
    return status;
}
