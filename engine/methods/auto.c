/* The fast method: the exponential method of multipliers. This file picks its variant. */
#include "methods/builtin.h"
#include "methods/multipliers/bundle.h"
#include "methods/variants.h"

#include <stdlib.h>

/* The first that suits a form is taken. The pooled one takes what these leave. */
static const proximal_variant *const VARIANTS[] = {
    &proximal_dense,
    &proximal_columns,
    &proximal_rows,
    &proximal_signed,
};

typedef struct proximal {
    const proximal_variant *variant;
    void *state;
} proximal;

static const proximal_variant *choose(const mwu_form *form)
{
    for (size_t k = 0; k < sizeof VARIANTS / sizeof(const proximal_variant *); k++) {
        if (VARIANTS[k]->suits(form)) {
            return VARIANTS[k];
        }
    }
    return &proximal_pooled;
}

static mwu_status create(mwu_run *run, const mwu_options *options, void **state)
{
    proximal *self = *state = calloc(1, sizeof *self);
    if (!self) {
        return MWU_OUT_OF_MEMORY(mwu_run_get_context(run));
    }
    self->variant = choose(mwu_run_get_form(run));
    return self->variant->create(run, options, &self->state);
}

static mwu_status step(mwu_run *run, void *state)
{
    const proximal *self = state;
    return self->variant->step(run, self->state);
}

static mwu_status finish(mwu_run *run, void *state)
{
    const proximal *self = state;
    return self->variant->finish(run, self->state);
}

static void destroy(void *state)
{
    proximal *self = state;
    if (self->state) {
        self->variant->destroy(self->state);
    }
    free(self);
}

const mwu_method_table method_proximal = {
    .abi_version = MWU_ABI_VERSION,
    .name = "proximal",
    .summary = "keeps the oracle's answers and re-centres the weights; the fast one, and auto",
    .options = bundle_options,
    .create = create,
    .step = step,
    .finish = finish,
    .destroy = destroy,
};
