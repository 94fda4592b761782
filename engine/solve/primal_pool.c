/* Repairing, valuing and keeping a solution that is offered as a pool of atoms. */
#include "core/form.h"
#include "solve/evaluation.h"

#include <math.h>
#include <stdlib.h>

/* How the masses on offer become those of the solution. */
typedef struct scaling {
    double factor; /* comes before the blocks are capped at mass 1 */
    double shrink; /* comes after */
    bool uncapped; /* an optional block may have any mass */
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
    const bool fits = optional && (scales->uncapped || total * scales->factor <= 1);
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

static evaluation evaluate_pool(mwu_run *run, const mwu_mix *mix, const scaling *scales)
{
    const mwu_form *form = run->form;
    double cost = 0;
    evaluation_begin(run);
    for (int32_t block = 0; block < form->blocks; block++) {
        const double scale = get_block_factor(mix, block, scales);
        if (!isfinite(scale)) {
            return UNUSABLE;
        }
        POOL_EACH (entry, &mix->atoms, block) {
            if (entry->mass > 0) {
                const double mass = scale * get_cut_mass(entry, scales);
                pool_add_loads(entry, mass, run->loads);
                if (run->terms) {
                    const mwu_atom atom = pool_expand(entry, block, run->room);
                    evaluation_add_terms(run, &atom, mass);
                }
                cost += mass * entry->cost;
            }
        }
    }
    return evaluate(run, cost);
}

/* In a packing, only the atoms on an overloaded resource need shrink. For the loads just evaluated.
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

static mwu_status keep_slater(mwu_run *run, mwu_mix *mix, double share)
{
    int32_t *room = mwu_array_create(run->form->resources, sizeof *room);
    bool fits = room != NULL;
    for (int32_t block = 0; fits && block < run->form->blocks; block++) {
        POOL_EACH (entry, &run->slater.mix->atoms, block) {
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
    evaluation found = evaluate_pool(run, mix, scales);
    if (found.value == INFINITY && isfinite(found.cost) && form_is_packing(run->form)) {
        if (!find_cuts(run, scales)) {
            return MWU_OUT_OF_MEMORY(run->context);
        }
        found = evaluate_pool(run, mix, scales);
    } else if (found.rescale > 0) {
        const bool unbounded = run->form->flags & MWU_UNBOUNDED_MASS;
        scales->shrink = unbounded ? found.rescale : fmin(found.rescale, 1);
        scales->factor *= found.rescale / scales->shrink;
        found = evaluate_pool(run, mix, scales);
    }
    double share = 0;
    mwu_status status = evaluate_blend(run, &found, &share);
    *value = found.value;
    if (status != MWU_OK || !evaluation_improves(run, &found)) {
        return status;
    }
    for (int32_t block = 0; block < run->form->blocks; block++) {
        const double scale = get_block_factor(mix, block, scales) * (1 - share);
        POOL_EACH (entry, &mix->atoms, block) {
            entry->kept = scale * get_cut_mass(entry, scales);
        }
    }
    status = share > 0 ? keep_slater(run, mix, share) : MWU_OK;
    return status == MWU_OK ? evaluation_record(run, mix, &found) : status;
}

static mwu_status offer(mwu_run *run, mwu_mix *mix, scaling scales, double *value)
{
    const mwu_status status = offer_scaled(run, mix, &scales, value);
    free(scales.cuts);
    free(scales.room);
    return status;
}

static mwu_status make_empty(mwu_run *run, mwu_mix **mix)
{
    return *mix ? mwu_mix_scale(*mix, 0, run->form->blocks, 0) : mwu_mix_create(run, mix);
}

/* Shows the plugin the point just evaluated, and collects its answer in run->repairs. */
static mwu_status ask_repair(mwu_run *run, mwu_mix *mix, const scaling *scales)
{
    const int32_t blocks = run->form->blocks;
    mwu_status status = make_empty(run, &run->broken);
    for (int32_t block = 0; status == MWU_OK && block < blocks; block++) {
        status = mix_add_uncapped(run->broken, mix, block, get_block_factor(mix, block, scales),
                                  run->cap.mass, run->candidate);
    }
    if (status != MWU_OK) {
        return status;
    }
    mwu_query query = {
        .weights = run->weights, .cost_weight = 1, .last = blocks, .bound_unused = true};
    mwu_answer *answer = &run->repairs;
    oracle_prepare(run, &query);
    answer_begin(answer, run->instance, 0, blocks);
    answer->parts = true;
    answer->cap = run->cap.mass;
    run->context->message[0] = '\0';
    status = run->plugin->repair->repair(run->context, run->instance->data, run->workers[0].scratch,
                                         &query, run->broken, run->loads, answer);
    answer_finish(answer, answer->count == 0);
    return answer_judge(run->context, run->plugin, "repair", status, answer, -INFINITY);
}

static mwu_status offer_repaired(mwu_run *run, mwu_mix *mix, const scaling *scales, double *value)
{
    const evaluation found = evaluate_pool(run, mix, scales);
    if (!(found.violation > 0 && isfinite(found.cost))) {
        return MWU_OK;
    }
    mwu_status status = ask_repair(run, mix, scales);
    mwu_reply mended = {0};
    answer_show(&run->repairs, &mended);
    if (status != MWU_OK || mended.count == 0) {
        return status;
    }
    status = make_empty(run, &run->mended);
    if (status == MWU_OK) {
        status = mwu_mix_add_reply(run->mended, &mended, 1 / run->cap.mass);
    }
    const scaling whole = {
        .factor = 1, .shrink = 1, .uncapped = run->form->flags & MWU_UNBOUNDED_MASS};
    if (status != MWU_OK) {
        return status;
    }
    const evaluation left = evaluate_pool(run, run->mended, &whole);
    if (left.violation > MWU_TOLERANCE && !(run->form->flags & MWU_APPROXIMATE)) {
        mwu_report(run->context, "failed_repairs", (double)++run->failed_repairs);
    }
    return offer(run, run->mended, whole, value);
}

/* The engine's own scaling and blending are tried too, so a poor repair costs only time. */
mwu_status primal_offer_pool(mwu_run *run, mwu_mix *mix, double factor, double *value)
{
    const scaling scales = {.factor = factor, .shrink = 1};
    double repaired = INFINITY;
    mwu_status status =
        run->form->has_repair ? offer_repaired(run, mix, &scales, &repaired) : MWU_OK;
    if (status == MWU_OK) {
        status = offer(run, mix, scales, value);
    }
    *value = fmin(*value, repaired);
    return status;
}
