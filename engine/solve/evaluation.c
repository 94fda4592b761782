#include "solve/evaluation.h"

#include "core/form.h"

#include <math.h>
#include <string.h>

void evaluation_begin(mwu_run *run)
{
    memset(run->loads, 0, (size_t)run->form->resources * sizeof *run->loads);
    if (run->terms) {
        memset(run->terms, 0, (size_t)run->form->resources * sizeof *run->terms);
    }
}

void evaluation_add_terms(mwu_run *run, const mwu_atom *atom, double mass)
{
    for (int32_t k = 0; k < atom->count; k++) {
        run->terms[atom->indices ? atom->indices[k] : k] +=
            mass * fabs(atom->loads ? atom->loads[k] : atom->load);
    }
}

static evaluation evaluate_ratio(const mwu_form *form, const double *loads)
{
    const bool from_zero = form->goal == MWU_MIN_MAX && !(form->flags & MWU_SIGNED_LOADS);
    double worst = from_zero ? 0 : -INFINITY;
    for (int32_t i = 0; i < form->resources; i++) {
        const double ratio = form->factors[i] * loads[i];
        if (!isfinite(ratio)) {
            return UNUSABLE;
        }
        worst = form->factors[i] != 0 && ratio > worst ? ratio : worst;
    }
    return (evaluation){.value = worst};
}

evaluation evaluate(const mwu_run *run, double cost)
{
    const mwu_form *form = run->form;
    const double *loads = run->loads;
    const bool sized = run->instance->problem.sizes;
    if (form->goal != MWU_MIN_COST) {
        return evaluate_ratio(form, loads);
    }
    bool feasible = isfinite(cost);
    double shrink = 1;
    double stretch = 1;
    double worst = 0;
    for (int32_t i = 0; i < form->resources; i++) {
        const double excess = form->factors[i] * (loads[i] - form->limits[i]);
        double violation = form->relations[i] == MWU_EQUAL ? fabs(excess) : excess;
        /* Half the tolerance is left for the rounding of whoever recomputes the loads. Loads of
         * one sign meet a limit of 0 without rounding. */
        double allowed = sized || form->limits[i] != 0 ? MWU_TOLERANCE / 2 : 0;
        if (run->terms && violation > 0 && form_is_balance(&run->instance->problem, form, i)) {
            violation = isfinite(run->terms[i]) ? violation / run->terms[i] : INFINITY;
            allowed = MWU_TOLERANCE / 2;
            if (violation <= allowed) {
                continue; /* scaling the masses keeps it so */
            }
        }
        if (!(violation <= allowed)) {
            feasible = false;
        }
        if (!(violation <= 0)) {
            worst = isnan(violation) ? INFINITY : fmax(worst, violation);
            shrink = fmin(shrink, form->limits[i] / loads[i]);
            stretch = fmax(stretch, form->limits[i] / loads[i]);
        }
    }
    if (form->flags & MWU_APPROXIMATE) {
        return (evaluation){INFINITY, 0, cost, worst};
    }
    if (feasible) {
        return (evaluation){.value = cost};
    }
    const double rescale = stretch > 1 ? stretch : shrink;
    const bool helps = (form->flags & MWU_OPTIONAL_BLOCKS) && (stretch == 1 || shrink == 1) &&
                       rescale > 0 && isfinite(rescale);
    return (evaluation){INFINITY, helps ? rescale : 0, cost, worst};
}

/* The share of the Slater point that brings these loads within the limits. */
static double slater_find_share(const mwu_run *run, const double *loads)
{
    const mwu_form *form = run->form;
    double share = 0;
    for (int32_t i = 0; i < form->resources; i++) {
        const double excess = form->factors[i] * (loads[i] - form->limits[i]);
        if (excess > 0) {
            share = fmax(share, excess / (form->factors[i] * (loads[i] - run->slater.loads[i])));
        }
    }
    return fmin(share, 1);
}

mwu_status evaluate_blend(mwu_run *run, evaluation *found, double *share)
{
    const mwu_form *form = run->form;
    *share = 0;
    if (found->value < INFINITY || !isfinite(found->cost)) {
        return MWU_OK;
    }
    const mwu_status status = run->slater.seek ? run->slater.seek(run) : MWU_OK;
    if (status == MWU_OK && run->slater.mix) {
        *share = slater_find_share(run, run->loads);
        for (int32_t i = 0; i < form->resources; i++) {
            run->loads[i] = (1 - *share) * run->loads[i] + *share * run->slater.loads[i];
            if (run->terms) { /* the Slater point's terms are at least its load */
                run->terms[i] = (1 - *share) * run->terms[i] + *share * fabs(run->slater.loads[i]);
            }
        }
        *found = evaluate(run, (1 - *share) * found->cost + *share * run->slater.cost);
    }
    return status;
}

bool evaluation_improves(const mwu_run *run, const evaluation *found)
{
    if (found->value < INFINITY || run->standing.primal < INFINITY) {
        return found->value < run->standing.primal;
    }
    if (!isfinite(found->cost) || !isfinite(found->violation)) {
        return false;
    }
    if (!(run->form->flags & MWU_APPROXIMATE)) {
        return !run->best || found->violation < run->near_violation ||
               (found->violation == run->near_violation && found->cost < run->near_cost);
    }
    const double error = interval_measure_error(run, found->cost, found->violation);
    const double held = interval_measure_error(run, run->near_cost, run->near_violation);
    return !run->best || error < held || (error == held && found->violation < run->near_violation);
}

/* Terms matter only where they cancel: between a point and a bound on either side of 0. */
static double measure_terms(const mwu_run *run, const mwu_mix *mix, double cost)
{
    const double dual = run->standing.dual;
    const mwu_problem *problem = &run->instance->problem;
    const double zero = -problem->offset / problem->scale;
    if (problem->goal != MWU_MIN_COST ||
        ((cost - zero) * (dual - zero) > 0 && !(problem->flags & MWU_APPROXIMATE))) {
        return 0;
    }
    double terms = mix->store ? run->store_terms : 0;
    for (int32_t block = 0; mix->masses && block < run->form->blocks; block++) {
        terms += mix->masses[block] * fabs(run->form->columns->costs[block]);
    }
    for (int32_t block = 0; block < mix->atoms.blocks; block++) {
        POOL_EACH (entry, &mix->atoms, block) {
            terms += entry->kept * fabs(entry->cost);
        }
    }
    return terms;
}

mwu_status evaluation_record(mwu_run *run, mwu_mix *holder, const evaluation *found)
{
    interval_set_terms(
        run, measure_terms(run, holder, found->value < INFINITY ? found->value : found->cost));
    run->best = holder;
    run->cap.of_best = run->cap.mass;
    run->standing.primal = found->value;
    run->near_cost = found->cost;
    run->near_violation = found->violation;
    return interval_update(run);
}
