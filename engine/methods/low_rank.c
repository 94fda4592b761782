/* The variant for a plugin that keeps its own mix: its sweep is the multiplicative update. */
#include "methods/variants.h"
#include "solve/run.h"

#include <stdlib.h>

typedef struct sweeper {
    mwu_mix *mix;
    double *weights;
} sweeper;

static bool suits(const mwu_form *form)
{
    return form->has_dense;
}

static void destroy(void *state)
{
    sweeper *self = state;
    free(self->weights);
    free(self);
}

static mwu_status create(mwu_run *run, const mwu_options *options, void **state)
{
    (void)options;
    if (!run->plugin->dense->sweep) {
        return MWU_FAIL(run->context, MWU_UNSUITED,
                        "the method proximal needs sweep() in %s, which plugin %s lacks; hedge "
                        "does not",
                        MWU_EXT_DENSE, run->plugin->table->name);
    }
    sweeper *self = *state = calloc(1, sizeof *self);
    if (!self || !(self->weights = mwu_array_create(run->form->resources, sizeof(double)))) {
        return MWU_OUT_OF_MEMORY(run->context);
    }
    return mwu_mix_create(run, &self->mix);
}

static mwu_status sweep_and_certify(mwu_run *run, sweeper *self, bool last)
{
    mwu_sweep sweep = {.wanted_gap = run->standing.eps,
                       .proved_gap = run->standing.gap,
                       .weights = self->weights,
                       .last = last};
    run->context->message[0] = '\0';
    mwu_status status =
        run->plugin->dense->sweep(run->context, run->instance->data, self->mix->store, &sweep);
    run->oracle_calls += !last;
    if (sweep.stalled) {
        mwu_run_end(run, "the gap has stalled, at about what the plugin's precision allows");
    }
    if (status != MWU_OK || !sweep.ready) {
        return plugin_blame(run->context, run->plugin, "sweep", status);
    }
    status = mwu_run_offer(run, self->mix, 1, NULL);
    return status == MWU_OK ? mwu_run_prove(run, self->weights, 1, run->standing.eps, NULL)
                            : status;
}

static mwu_status step(mwu_run *run, void *state)
{
    return sweep_and_certify(run, state, false);
}

static mwu_status finish(mwu_run *run, void *state)
{
    return sweep_and_certify(run, state, true);
}

const proximal_variant proximal_dense = {suits, create, step, finish, destroy};
