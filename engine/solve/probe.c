/* Raw questions, and the checks of an answer that are too slow for a solve. */
#include "solve/answer.h"
#include "solve/atoms.h"

#include <mwu/probe.h>

#include <stdlib.h>

struct mwu_probe {
    const mwu_instance *instance;
    void *scratch;
    mwu_answer answer;
    mwu_reply reply;
    int64_t *seen; /* [resources]: the last atom, by `atoms_seen`, to load each */
    int64_t atoms_seen;
    uint64_t lent; /* the sum of the lent atoms' fingerprints, as they were emitted */
};

static void observe(void *user, const mwu_atom *atom)
{
    mwu_probe *probe = user;
    probe->atoms_seen++;
    for (int32_t k = 0; atom->indices && k < atom->count; k++) {
        if (probe->seen[atom->indices[k]] == probe->atoms_seen) {
            snprintf(probe->answer.fault, sizeof probe->answer.fault,
                     "an atom of block %d with the index %d twice", atom->block, atom->indices[k]);
            probe->answer.status = MWU_FAILED;
            return;
        }
        probe->seen[atom->indices[k]] = probe->atoms_seen;
    }
    probe->lent += atom->lent ? fingerprint_lent(atom) : 0;
}

mwu_status mwu_probe_create(mwu_context *context, mwu_instance *instance, mwu_probe **probe)
{
    *probe = NULL;
    const mwu_status status = instance_describe(context, instance);
    if (status != MWU_OK) {
        return status;
    }
    mwu_probe *fresh = calloc(1, sizeof *fresh);
    if (!fresh) {
        return MWU_OUT_OF_MEMORY(context);
    }
    const mwu_plugin_table *table = instance->plugin->table;
    fresh->instance = instance;
    fresh->answer = (mwu_answer){.observe = observe, .observer = fresh};
    fresh->seen = mwu_array_create(instance->form.resources, sizeof *fresh->seen);
    fresh->scratch = table->create_scratch ? table->create_scratch(instance->data) : NULL;
    if (!fresh->seen || (table->create_scratch && !fresh->scratch)) {
        mwu_probe_destroy(fresh);
        return MWU_OUT_OF_MEMORY(context);
    }
    *probe = fresh;
    return MWU_OK;
}

void mwu_probe_destroy(mwu_probe *probe)
{
    if (!probe) {
        return;
    }
    if (probe->scratch) {
        probe->instance->plugin->table->destroy_scratch(probe->scratch);
    }
    answer_clear(&probe->answer);
    free(probe->seen);
    free(probe);
}

const mwu_problem *mwu_probe_get_problem(const mwu_probe *probe)
{
    return &probe->instance->problem;
}

const mwu_form *mwu_probe_get_form(const mwu_probe *probe)
{
    return &probe->instance->form;
}

const void *mwu_probe_get_instance(const mwu_probe *probe)
{
    return probe->instance->data;
}

void *mwu_probe_get_scratch(mwu_probe *probe)
{
    return probe->scratch;
}

static mwu_status begin(mwu_context *context, mwu_probe *probe, const mwu_query *query)
{
    const mwu_form *form = &probe->instance->form;
    probe->reply = (mwu_reply){.cost_weight = query->cost_weight, .bound = NAN, .dual = -INFINITY};
    if (query->first < 0 || query->last < query->first || query->last > form->blocks) {
        return MWU_FAIL(context, MWU_BAD_INPUT, "the query is for blocks %d up to %d, out of %d",
                        query->first, query->last, form->blocks);
    }
    if (!(query->cost_weight >= 0 && isfinite(query->cost_weight)) ||
        (form->goal != MWU_MIN_COST && query->cost_weight != 0)) {
        return MWU_FAIL(context, MWU_BAD_INPUT, "the goal does not allow the cost weight %g",
                        query->cost_weight);
    }
    const int32_t wrong = weights_find_wrong(form, query->weights);
    if (wrong >= 0) {
        return MWU_FAIL(context, MWU_BAD_INPUT, "resource %d cannot have the weight %g", wrong,
                        query->weights[wrong]);
    }
    answer_begin(&probe->answer, probe->instance, query->first, query->last);
    probe->lent = 0;
    context->message[0] = '\0';
    return MWU_OK;
}

static mwu_status conclude(mwu_context *context, mwu_probe *probe, const char *function,
                           mwu_status status)
{
    const mwu_answer *answer = &probe->answer;
    const mwu_plugin *plugin = probe->instance->plugin;
    status = answer_judge(context, plugin, function, status, answer, probe->reply.bound);
    if (status != MWU_OK) {
        return status;
    }
    for (int64_t k = 0; k < answer->count; k++) {
        probe->lent -= answer->atoms[k].lent ? fingerprint_lent(&answer->atoms[k]) : 0;
    }
    for (int64_t k = 0; k < answer->extra_count; k++) {
        probe->lent -= answer->extras[k].lent ? fingerprint_lent(&answer->extras[k]) : 0;
    }
    if (probe->lent != 0) {
        return MWU_FAIL(context, MWU_FAILED,
                        "plugin %s: %s() emitted an atom whose lent arrays changed before it "
                        "returned",
                        plugin->table->name, function);
    }
    answer_show(answer, &probe->reply);
    return MWU_OK;
}

mwu_status mwu_probe_respond(mwu_context *context, mwu_probe *probe, const mwu_query *query,
                             const mwu_reply **reply)
{
    const mwu_instance *instance = probe->instance;
    *reply = &probe->reply;
    mwu_status status = begin(context, probe, query);
    if (status != MWU_OK) {
        return status;
    }
    status = instance->plugin->table->respond(context, instance->data, probe->scratch, query,
                                              &probe->answer, &probe->reply.bound);
    answer_finish(&probe->answer, query->cutoffs);
    return conclude(context, probe, "respond", status);
}

mwu_status mwu_probe_aggregate(mwu_context *context, mwu_probe *probe, const mwu_query *query,
                               const mwu_reply **reply)
{
    const mwu_instance *instance = probe->instance;
    const mwu_plugin *plugin = instance->plugin;
    *reply = &probe->reply;
    if (!plugin->aggregate || instance->form.goal != MWU_MIN_COST) {
        return MWU_FAIL(context, MWU_UNSUITED, "this needs MWU_MIN_COST and " MWU_EXT_AGGREGATE);
    }
    if (query->first != 0 || query->last != instance->form.blocks) {
        return MWU_FAIL(context, MWU_BAD_INPUT, "an aggregate query must span every block");
    }
    mwu_status status = begin(context, probe, query);
    if (status != MWU_OK) {
        return status;
    }
    probe->answer.parts = true;
    probe->reply.cost_weight = NAN;
    status =
        plugin->aggregate->solve(context, instance->data, probe->scratch, query, &probe->answer,
                                 &probe->reply.cost_weight, &probe->reply.bound);
    answer_finish(&probe->answer, false);
    status = conclude(context, probe, "solve", status);
    if (status == MWU_OK && !(probe->reply.cost_weight >= 0)) {
        return MWU_FAIL(context, MWU_FAILED, "plugin %s: solve() gave the cost weight %g",
                        plugin->table->name, probe->reply.cost_weight);
    }
    return status;
}
