/* Saving a solve on its way: a copy of the run is brought to its end. */
#include "solve/solver.h"

#include <stdlib.h>
#include <string.h>

/* The best point as a mix of its own. A pool holds it as its kept masses. */
static mwu_status copy_best(const mwu_run *run, mwu_run *copy)
{
    const mwu_mix *best = run->best;
    int32_t *room = mwu_array_create(run->form->resources, sizeof *room);
    mwu_status status = room ? mwu_mix_create(copy, &copy->best) : MWU_OUT_OF_MEMORY(run->context);
    if (status == MWU_OK && best->store) {
        status = run->plugin->dense->copy(run->context, run->instance->data, copy->best->store,
                                          best->store);
    }
    for (int32_t block = 0; status == MWU_OK && best->masses && block < run->form->blocks;
         block++) {
        copy->best->masses[block] = best->masses[block];
    }
    for (int32_t block = 0; block < best->atoms.blocks; block++) {
        POOL_EACH (entry, &best->atoms, block) {
            if (status == MWU_OK && entry->kept > 0) {
                const mwu_atom atom = pool_expand(entry, block, room);
                pool_entry *same = pool_intern(&copy->best->atoms, &atom);
                if (same) {
                    same->kept = entry->kept;
                }
                status = same ? MWU_OK : MWU_OUT_OF_MEMORY(run->context);
            }
        }
    }
    free(room);
    return status;
}

mwu_status result_save_interim(const full_result *full, const mwu_run *run, const char *path)
{
    const size_t bytes = (size_t)run->form->resources * sizeof(double);
    mwu_run copy = *run;
    full_result *interim = malloc(sizeof *interim);
    copy.mixes = copy.best = NULL;
    copy.weights = malloc(bytes + 1);
    mwu_status status = interim && copy.weights ? MWU_OK : MWU_OUT_OF_MEMORY(run->context);
    if (status == MWU_OK) {
        memcpy(copy.weights, run->weights, bytes);
        *interim = *full;
        interim->remarks = (remarks){0};
        interim->result.reason = interim->reason;
        interim->result.assumption = interim->assumption;
        interim->result.outcome = MWU_OUTCOME_LIMIT;
        snprintf(interim->reason, sizeof interim->reason, "saved while the solve was going on");
        remarks *outer = run->context->root->remarks;
        run->context->root->remarks = &interim->remarks;
        status = run->best ? copy_best(run, &copy) : MWU_OK;
        status = status == MWU_OK ? cap_remove(&copy) : status;
        status = status == MWU_OK ? result_conclude(interim, &copy) : status;
        status = status == MWU_OK ? mwu_result_save(run->context, &interim->result, path) : status;
        run->context->root->remarks = outer;
        mwu_result_destroy(&interim->result);
    } else {
        free(interim);
    }
    mix_destroy(copy.mixes);
    free(copy.weights);
    return status;
}
