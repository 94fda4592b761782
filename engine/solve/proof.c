/* Asking the plugin for a dual bound alone. */
#include "solve/run.h"

#include <math.h>
#include <string.h>

static mwu_status tighten(mwu_run *run, mwu_query *query, double *dual, bool *proved)
{
    const double enough = interval_find_enough(run);
    mwu_proof proof = {.enough = run->form->goal == MWU_MAX_MIN ? -enough : enough,
                       .weights = run->candidate,
                       .cost_weight = query->cost_weight,
                       .bound = -INFINITY,
                       .effort = 1};
    memcpy(run->candidate, query->weights, (size_t)run->form->resources * sizeof(double));
    oracle_prepare(run, query);
    run->context->message[0] = '\0';
    const mwu_status status = run->plugin->tighten->prove(run->context, run->instance->data,
                                                          run->workers[0].scratch, query, &proof);
    if (status != MWU_OK) {
        return plugin_blame(run->context, run->plugin, "prove", status);
    }
    if (!(proof.bound < INFINITY && proof.cost_weight >= 0 && proof.effort >= 0) ||
        (run->form->goal != MWU_MIN_COST && proof.cost_weight != 0)) {
        return MWU_FAIL(
            run->context, MWU_FAILED,
            "plugin %s: prove() gave the bound %g, the cost weight %g and the effort %g",
            run->plugin->table->name, proof.bound, proof.cost_weight, proof.effort);
    }
    run->oracle_calls += proof.effort;
    const mwu_status offered =
        dual_offer(run, proof.weights, proof.cost_weight, run->cap.mass * proof.bound, dual);
    /* A bound that was cheaper than a response may also be weaker. */
    *proved = (proof.bound > -INFINITY && proof.effort >= 1) || interval_is_met(run);
    return offered;
}

static mwu_status ask_bound(mwu_run *run, mwu_query *query, double *dual)
{
    const int32_t blocks = run->form->blocks;
    if (!run->no_atoms) {
        run->no_atoms = mwu_array_create(blocks, sizeof *run->no_atoms);
        if (!run->no_atoms) {
            return MWU_OUT_OF_MEMORY(run->context);
        }
        for (int32_t block = 0; block < blocks; block++) {
            run->no_atoms[block] = -INFINITY;
        }
    }
    query->cutoffs = run->no_atoms;
    response *given = &run->responses[0];
    const mwu_status status = oracle_ask(run, query, true, given);
    if (status != MWU_OK) {
        return status;
    }
    return dual_offer(run, query->weights, query->cost_weight, given->reply.bound, dual);
}

mwu_status dual_prove(mwu_run *run, const double *weights, double cost_weight, double accuracy,
                      proof_kind kind, double *dual)
{
    mwu_query query = {.weights = weights,
                       .cost_weight = run->form->goal == MWU_MIN_COST ? cost_weight : 0,
                       .last = run->form->blocks,
                       .accuracy = accuracy};
    mwu_status status = MWU_OK;
    bool proved = false;
    *dual = -INFINITY;
    if (run->plugin->tighten && kind != PROOF_PLAIN) {
        status = tighten(run, &query, dual, &proved);
    }
    if (status == MWU_OK && !proved && kind != PROOF_TIGHTENED) {
        const double tightened = *dual;
        status = ask_bound(run, &query, dual);
        *dual = fmax(*dual, tightened);
    }
    return status;
}

mwu_status mwu_run_prove(mwu_run *run, const double *weights, double cost_weight, double accuracy,
                         double *dual)
{
    double unused = 0;
    return dual_prove(run, weights, cost_weight, accuracy, PROOF_EITHER, dual ? dual : &unused);
}
