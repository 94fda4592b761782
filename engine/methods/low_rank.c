/* For a plugin that keeps its mix as a low-rank factor, and improves it by sweeps of its own: the
 * Mixing method, say, or Burer and Monteiro's. This file only asks for sweeps and certifies. */
#include "methods/builtin.h"

#include <stdlib.h>

typedef struct sweeper {
    mwu_mix *mix;
    double weights[];
} sweeper;

static const char *refuse(const mwu_form *form, const mwu_options *options)
{
    (void)options;
    return form->has_dense ? NULL : "it needs a plugin that keeps a dense store";
}

static mwu_status create(mwu_run *run, const mwu_options *options, void **state)
{
    (void)options;
    const size_t resources = (size_t)mwu_run_get_form(run)->resources;
    sweeper *self = *state = calloc(1, sizeof *self + resources * sizeof(double));
    return self ? mwu_mix_create(run, &self->mix) : MWU_OUT_OF_MEMORY(mwu_run_get_context(run));
}

static mwu_status sweep_and_certify(mwu_run *run, sweeper *self, bool last)
{
    const mwu_standing *standing = mwu_run_get_standing(run);
    mwu_sweep sweep = {.wanted_gap = standing->eps,
                       .proved_gap = standing->gap,
                       .weights = self->weights,
                       .last = last};
    mwu_status status = mwu_run_sweep(run, self->mix, &sweep);
    if (sweep.stalled) {
        mwu_run_end(run, "the plugin's sweeps have stopped narrowing the gap");
    }
    if (status != MWU_OK || !sweep.ready) {
        return status;
    }
    status = mwu_run_offer(run, self->mix, 1, NULL);
    return status == MWU_OK ? mwu_run_prove(run, self->weights, 1, standing->eps, NULL) : status;
}

static mwu_status step(mwu_run *run, void *state)
{
    return sweep_and_certify(run, state, false);
}

static mwu_status finish(mwu_run *run, void *state)
{
    return sweep_and_certify(run, state, true);
}

const mwu_method_table method_low_rank = {
    MWU_ABI_VERSION,
    "low-rank",
    "the plugin's own sweeps over a low-rank factor: Mixing, or Burer-Monteiro",
    NULL,
    refuse,
    create,
    step,
    finish,
    free};
