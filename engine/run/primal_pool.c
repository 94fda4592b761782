/* Repairing, valuing and keeping a solution that is offered as a pool of atoms. */
#include "core/form.h"
#include "run/appraisal.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* How the masses on offer become those of the solution. */
typedef struct scaling {
    double factor; /* comes before the blocks are capped at mass 1 */
    double shrink; /* comes after */
    double *cuts;  /* [resources] or NULL: an atom also takes the least cut of those it loads */
    int32_t *room; /* [resources], with the cuts */
} scaling;

/* What a block's masses are multiplied by; infinite if it is empty and may not be. */
static double get_block_factor(const mwu_mix *mix, int32_t block, const scaling *scales)
{
    double total = 0;
    POOL_EACH (entry, &mix->atoms, block) {
        total += entry->mass;
    }
    const bool optional = mix->instance->form.flags & MWU_OPTIONAL_BLOCKS;
    const bool fits = optional && total * scales->factor <= 1;
    return (fits ? scales->factor : 1 / total) * scales->shrink;
}

static double get_cut_mass(const pool_entry *entry, const scaling *scales)
{
    if (!scales->cuts || !(entry->mass > 0)) {
        return entry->mass;
    }
    const mwu_atom atom = pool_expand(entry, 0, scales->room);
    double least = 1;
    for (int32_t k = 0; k < atom.count; k++) {
        const double cut = scales->cuts[atom.indices ? atom.indices[k] : k];
        least = cut < least && (atom.loads ? atom.loads[k] : atom.load) > 0 ? cut : least;
    }
    return least * entry->mass;
}

static appraisal appraise_pool(mwu_run *run, const mwu_mix *mix, const scaling *scales)
{
    const mwu_form *form = run->form;
    double cost = 0;
    memset(run->loads, 0, (size_t)form->resources * sizeof *run->loads);
    for (int32_t block = 0; block < form->blocks; block++) {
        const double scale = get_block_factor(mix, block, scales);
        if (!isfinite(scale)) {
            return UNUSABLE;
        }
        POOL_EACH (entry, &mix->atoms, block) {
            if (entry->mass > 0) {
                const double mass = scale * get_cut_mass(entry, scales);
                pool_add_loads(entry, mass, run->loads);
                cost += mass * entry->cost;
            }
        }
    }
    return appraise(run, cost);
}

/* In a packing, only the atoms on an overloaded resource need shrink. For the loads just appraised.
 * Returns false when out of memory. */
static bool find_cuts(const mwu_run *run, scaling *scales)
{
    const mwu_form *form = run->form;
    scales->cuts = mwu_array_create(form->resources, sizeof *scales->cuts);
    scales->room = mwu_array_create(form->resources, sizeof *scales->room);
    for (int32_t i = 0; scales->cuts && i < form->resources; i++) {
        const bool over = form->factors[i] != 0 && run->loads[i] > form->limits[i];
        scales->cuts[i] = over ? fmax(0, form->limits[i] / run->loads[i]) : 1;
    }
    return scales->cuts && scales->room;
}

static mwu_status keep_anchor(mwu_run *run, mwu_mix *mix, double share)
{
    int32_t *room = mwu_array_create(run->form->resources, sizeof *room);
    bool fits = room != NULL;
    for (int32_t block = 0; fits && block < run->form->blocks; block++) {
        POOL_EACH (entry, &run->anchor.mix->atoms, block) {
            const mwu_atom atom = pool_expand(entry, block, room);
            pool_entry *same = pool_intern(&mix->atoms, &atom);
            if (same) {
                same->kept += share * entry->mass;
            }
            fits &= same != NULL;
        }
    }
    free(room);
    return fits ? MWU_OK : MWU_OUT_OF_MEMORY(run->context);
}

static mwu_status offer_scaled(mwu_run *run, mwu_mix *mix, scaling *scales, double *value)
{
    appraisal found = appraise_pool(run, mix, scales);
    if (found.value == INFINITY && isfinite(found.cost) && form_is_packing(run->form)) {
        if (!find_cuts(run, scales)) {
            return MWU_OUT_OF_MEMORY(run->context);
        }
        found = appraise_pool(run, mix, scales);
    } else if (found.rescale > 0) {
        scales->factor *= fmax(found.rescale, 1);
        scales->shrink = fmin(found.rescale, 1);
        found = appraise_pool(run, mix, scales);
    }
    double share = 0;
    mwu_status status = appraise_blend(run, &found, &share);
    *value = found.value;
    if (status != MWU_OK || !appraisal_improves(run, &found)) {
        return status;
    }
    for (int32_t block = 0; block < run->form->blocks; block++) {
        const double scale = get_block_factor(mix, block, scales) * (1 - share);
        POOL_EACH (entry, &mix->atoms, block) {
            entry->kept = scale * get_cut_mass(entry, scales);
        }
    }
    status = share > 0 ? keep_anchor(run, mix, share) : MWU_OK;
    return status == MWU_OK ? appraisal_record(run, mix, &found) : status;
}

mwu_status primal_offer_pool(mwu_run *run, mwu_mix *mix, double factor, double *value)
{
    scaling scales = {.factor = factor, .shrink = 1};
    const mwu_status status = offer_scaled(run, mix, &scales, value);
    free(scales.cuts);
    free(scales.room);
    return status;
}
