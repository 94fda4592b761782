/* The primal side of the interval: repairing, valuing and keeping the solutions on offer. */
#include "solve/evaluation.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* ---- Columns */

static void scale_masses(int32_t blocks, const double *masses, double factor, double *scaled)
{
    for (int32_t block = 0; block < blocks; block++) {
        const double mass = factor * masses[block];
        scaled[block] = mass > 1 ? 1 : mass > 0 ? mass : 0;
    }
}

static evaluation evaluate_columns(mwu_run *run, const double *masses)
{
    const mwu_form *form = run->form;
    double cost = 0;
    evaluation_begin(run);
    for (int32_t block = 0; block < form->blocks; block++) {
        if (masses[block] != 0) {
            if (!(masses[block] > 0 && masses[block] <= 1)) {
                return UNUSABLE;
            }
            const mwu_atom atom = columns_get_atom(form->columns, block);
            mwu_atom_add_loads(&atom, masses[block], run->loads);
            if (run->terms) {
                evaluation_add_terms(run, &atom, masses[block]);
            }
            cost += masses[block] * atom.cost;
        }
    }
    return evaluate(run, cost);
}

/* Makes the trial from these masses. Of the run, it changes only that and `loads`. */
static mwu_status repair_trial(mwu_run *run, mwu_context *context, void *scratch,
                               const double *masses, double factor, evaluation *found)
{
    const mwu_ext_columns *columns = run->plugin->columns;
    double *trial = run->trial->masses;
    scale_masses(run->form->blocks, masses, factor, trial);
    if (columns->repair) {
        context->message[0] = '\0';
        const mwu_status status = columns->repair(context, run->instance->data, scratch, trial);
        if (status != MWU_OK) {
            return plugin_blame(context, run->plugin, "repair", status);
        }
    }
    *found = evaluate_columns(run, trial);
    if (found->rescale > 0) {
        scale_masses(run->form->blocks, trial, found->rescale, trial);
        *found = evaluate_columns(run, trial);
    }
    return MWU_OK;
}

static mwu_status judge_trial(mwu_run *run, evaluation found, double *value)
{
    mwu_mix *trial = run->trial;
    double share = 0;
    const mwu_status status = evaluate_blend(run, &found, &share);
    *value = found.value;
    if (status != MWU_OK || !evaluation_improves(run, &found)) {
        return status;
    }
    for (int32_t block = 0; share > 0 && block < run->form->blocks; block++) {
        trial->masses[block] *= 1 - share;
        POOL_EACH (entry, &run->slater.mix->atoms, block) {
            trial->masses[block] = fmin(1, trial->masses[block] + share * entry->mass);
        }
    }
    run->trial = run->best;
    return evaluation_record(run, trial, &found);
}

static mwu_status offer_columns(mwu_run *run, const double *masses, double factor, double *value)
{
    evaluation found = UNUSABLE;
    mwu_status status = run->trial ? MWU_OK : mwu_mix_create(run, &run->trial);
    if (status == MWU_OK) {
        status = repair_trial(run, run->context, run->workers[0].scratch, masses, factor, &found);
    }
    return status == MWU_OK ? judge_trial(run, found, value) : status;
}

/* The second worker repairs while the first proves. Neither reads what the other writes. */
static mwu_status repair_while_proving(mwu_run *run, const double *masses, const double *weights,
                                       double *dual)
{
    worker *helper = &run->workers[1];
    if (!helper->scratch && run->plugin->table->create_scratch) {
        helper->scratch = run->plugin->table->create_scratch(run->instance->data);
        if (!helper->scratch) {
            return MWU_OUT_OF_MEMORY(run->context);
        }
    }
    evaluation found = UNUSABLE;
    mwu_status proved = MWU_OK;
    mwu_status repaired = MWU_OK;
#pragma omp parallel for num_threads(run->worker_count) schedule(static, 1)
    for (int32_t number = 0; number < 2; number++) {
        if (number == 0) {
            proved = dual_prove(run, weights, 1, 0, PROOF_TIGHTENED, dual);
        } else {
            repaired = repair_trial(run, &helper->context, helper->scratch, masses, 1, &found);
        }
    }
    if (repaired != MWU_OK) {
        return MWU_FAIL(run->context, repaired, "%s", helper->context.message);
    }
    double value = INFINITY;
    return proved == MWU_OK ? judge_trial(run, found, &value) : proved;
}

mwu_status primal_offer_and_prove(mwu_run *run, const double *masses, const double *weights,
                                  bool at_once)
{
    double dual = -INFINITY;
    at_once = at_once && run->worker_count > 1;
    mwu_status status = run->trial ? MWU_OK : mwu_mix_create(run, &run->trial);
    if (status == MWU_OK) {
        status = at_once ? repair_while_proving(run, masses, weights, &dual)
                         : mwu_run_offer_masses(run, masses, NULL);
    }
    if (status == MWU_OK && dual == -INFINITY) {
        status = dual_prove(run, weights, 1, 0, at_once ? PROOF_PLAIN : PROOF_EITHER, &dual);
    }
    return status;
}

mwu_status mwu_run_offer_masses(mwu_run *run, const double *masses, double *value)
{
    double unused = 0;
    value = value ? value : &unused;
    *value = INFINITY;
    if (!run->form->columns) {
        return MWU_FAIL(run->context, MWU_FAILED, "the method offered masses without columns");
    }
    return offer_columns(run, masses, 1, value);
}

static mwu_status offer_pooled_columns(mwu_run *run, const pool *atoms, double factor,
                                       double *value)
{
    const mwu_status status = run->trial ? MWU_OK : mwu_mix_create(run, &run->trial);
    if (status != MWU_OK) {
        return status;
    }
    double *masses = run->trial->masses;
    for (int32_t block = 0; block < atoms->blocks; block++) {
        masses[block] = 0;
        POOL_EACH (entry, atoms, block) {
            masses[block] += entry->mass;
        }
    }
    return offer_columns(run, masses, factor, value);
}

/* ---- A plugin's own store */

static mwu_status offer_store(mwu_run *run, const mwu_mix *mix, double *value)
{
    const mwu_ext_dense *dense = run->plugin->dense;
    const void *data = run->instance->data;
    double cost = NAN;
    double violation = NAN;
    run->context->message[0] = '\0';
    mwu_status status = dense->evaluate(run->context, data, mix->store, &cost, &violation);
    if (status != MWU_OK) {
        return plugin_blame(run->context, run->plugin, "evaluate", status);
    }
    if (isnan(cost) || isnan(violation)) {
        return MWU_FAIL(run->context, MWU_FAILED, "plugin %s: evaluate() gave NaN",
                        run->plugin->table->name);
    }
    const bool feasible =
        violation <= MWU_TOLERANCE && isfinite(cost) && !(run->form->flags & MWU_APPROXIMATE);
    const evaluation found = {feasible ? cost : INFINITY, 0, cost, violation};
    *value = found.value;
    if (!evaluation_improves(run, &found)) {
        return MWU_OK;
    }
    mwu_mix *holder = run->best;
    status = holder ? MWU_OK : mwu_mix_create(run, &holder);
    if (status == MWU_OK) {
        status = dense->copy(run->context, data, holder->store, mix->store);
    }
    return status == MWU_OK ? evaluation_record(run, holder, &found) : status;
}

mwu_status mwu_run_offer(mwu_run *run, mwu_mix *mix, double factor, double *value)
{
    double unused = 0;
    value = value ? value : &unused;
    *value = INFINITY;
    if (!(factor >= 0 && isfinite(factor))) {
        return MWU_FAIL(run->context, MWU_FAILED, "the method offered a mix times %g", factor);
    }
    if (run->form->columns) {
        return mix->masses ? offer_columns(run, mix->masses, factor, value)
                           : offer_pooled_columns(run, &mix->atoms, factor, value);
    }
    return run->form->has_dense ? offer_store(run, mix, value)
                                : primal_offer_pool(run, mix, factor, value);
}

mwu_mix *primal_release(mwu_run *run)
{
    mwu_mix *best = run->best;
    if (!best) {
        return NULL;
    }
    mwu_mix **link = &run->mixes;
    while (*link != best) {
        link = &(*link)->older;
    }
    *link = best->older;
    run->best = NULL;
    for (int32_t block = 0; block < best->atoms.blocks; block++) {
        POOL_EACH (entry, &best->atoms, block) {
            entry->mass = entry->kept;
        }
    }
    return best;
}
