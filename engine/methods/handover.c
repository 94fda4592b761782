#include "methods/handover.h"

#include <string.h>

/* Beyond these counts of resources, the heir's rounds take too long to be of help. */
enum { MOST_FOR_CUTS = 300, MOST_FOR_SIMPLEX = 10000 };

struct handover {
    mwu_method *method;
    mwu_solver *defaults;
    void *state;
    /* Where the first method stood. */
    const char *algorithm;
    int64_t rounds;
    bool ended;
    char reason[MESSAGE_SIZE];
};

void handover_destroy(handover *heir)
{
    if (heir) {
        if (heir->state) {
            heir->method->table->destroy(heir->state);
        }
        mwu_solver_destroy(heir->defaults);
        mwu_method_close(heir->method);
        free(heir);
    }
}

mwu_status handover_begin(mwu_run *run, handover **heir)
{
    const mwu_form *form = run->form;
    const char *name = form->has_dense ? "cutting-plane" : "column-generation";
    mwu_method *method = NULL;
    if (form->resources > (form->has_dense ? MOST_FOR_CUTS : MOST_FOR_SIMPLEX) ||
        mwu_method_load(run->context, name, &method) != MWU_OK) {
        return MWU_OK;
    }
    handover *self = *heir = malloc(sizeof *self);
    if (!self) {
        mwu_method_close(method);
        return MWU_OUT_OF_MEMORY(run->context);
    }
    *self = (handover){.method = method,
                       .algorithm = run->algorithm,
                       .rounds = run->standing.rounds + 1,
                       .ended = run->ended};
    memcpy(self->reason, run->reason, sizeof self->reason);
    mwu_log(run->context, MWU_LOG_NOTE, "%s stalled after %lld rounds, so auto handed over to %s",
            run->algorithm, (long long)self->rounds, name);
    run->algorithm = name;
    run_restart(run);
    const mwu_status status = mwu_solver_create(run->context, method, &self->defaults);
    return status == MWU_OK
               ? method->table->create(run, mwu_solver_get_options(self->defaults), &self->state)
               : status;
}

mwu_status handover_finish(mwu_run *run, handover *heir)
{
    const mwu_method_table *table = heir->method->table;
    return table->finish && heir->state ? table->finish(run, heir->state) : MWU_OK;
}

mwu_status handover_step(mwu_run *run, handover **heir)
{
    handover *self = *heir;
    mwu_status status = self->method->table->step(run, self->state);
    if (status == MWU_OK && run->ended && !interval_is_met(run)) {
        status = handover_finish(run, self);
    }
    if (status != MWU_OK || !run->ended || interval_is_met(run)) {
        return status;
    }
    mwu_log(run->context, MWU_LOG_NOTE, "%s gave up: %s", run->algorithm, run->reason);
    run_restart(run);
    run->earlier_rounds -= self->rounds;
    run->standing.rounds = self->rounds;
    run->algorithm = self->algorithm;
    if (self->ended) {
        mwu_run_end(run, self->reason);
    }
    handover_destroy(self);
    *heir = NULL;
    return MWU_OK;
}
