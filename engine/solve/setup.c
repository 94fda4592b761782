/* The memory of a run. */
#include "core/form.h"
#include "solve/run.h"

#include <stdlib.h>

mwu_status run_init(mwu_run *run)
{
    run->plugin = run->instance->plugin;
    run->form = &run->instance->form;
    run->due_round = -1;
    run->cap.mass = run->cap.mass > 0 ? run->cap.mass : 1;
    const int32_t resources = run->form->resources;
    const int32_t workers = run->form->flags & MWU_THREAD_SAFE ? run->standing.threads : 1;
    run->workers = mwu_array_create(workers, sizeof *run->workers);
    run->loads = mwu_array_create(resources, sizeof *run->loads);
    run->candidate = mwu_array_create(resources, sizeof *run->candidate);
    run->weights = mwu_array_create(resources, sizeof *run->weights);
    if (!run->workers || !run->loads || !run->candidate || !run->weights) {
        return MWU_OUT_OF_MEMORY(run->context);
    }
    for (int32_t i = 0; i < resources && !run->terms; i++) {
        if (form_is_balance(&run->instance->problem, run->form, i)) {
            run->terms = mwu_array_create(resources, sizeof *run->terms);
            run->room = mwu_array_create(resources, sizeof *run->room);
            if (!run->terms || !run->room) {
                return MWU_OUT_OF_MEMORY(run->context);
            }
        }
    }
    run->worker_count = workers;
    for (int32_t k = 0; k < workers; k++) {
        context_init(&run->workers[k].context, run->context->root);
    }
    if (run->plugin->table->create_scratch) {
        run->workers[0].scratch = run->plugin->table->create_scratch(run->instance->data);
        if (!run->workers[0].scratch) {
            return MWU_OUT_OF_MEMORY(run->context);
        }
    }
    return MWU_OK;
}

void run_clear(mwu_run *run)
{
    for (int32_t k = 0; k < RESPONSES; k++) {
        response_clear(run, &run->responses[k]);
    }
    for (int32_t k = 0; k < run->worker_count; k++) {
        if (run->workers[k].scratch) {
            run->plugin->table->destroy_scratch(run->workers[k].scratch);
        }
    }
    while (run->mixes) {
        mwu_mix *older = run->mixes->older;
        mix_destroy(run->mixes);
        run->mixes = older;
    }
    slater_clear(&run->slater);
    answer_clear(&run->repairs);
    free(run->workers);
    free(run->no_atoms);
    free(run->widths);
    free(run->loads);
    free(run->terms);
    free(run->room);
    free(run->candidate);
    free(run->weights);
    free(run->start);
}
