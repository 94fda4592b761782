#include "solve/mix.h"

#include "solve/run.h"

#include <math.h>
#include <stdlib.h>

mwu_status mix_create(mwu_run *run, bool pooled, mwu_mix **mix)
{
    const mwu_form *form = run->form;
    mwu_mix *fresh = calloc(1, sizeof *fresh);
    *mix = fresh;
    if (!fresh) {
        return MWU_OUT_OF_MEMORY(run->context);
    }
    *fresh = (mwu_mix){.instance = run->instance, .context = run->context, .older = run->mixes};
    run->mixes = fresh;
    if (form->has_dense && !pooled) {
        return run->plugin->dense->create(run->context, run->instance->data, mwu_run_draw_seed(run),
                                          run->standing.threads, &fresh->store);
    }
    if (form->columns && !pooled) {
        fresh->masses = mwu_array_create(form->blocks, sizeof *fresh->masses);
        return fresh->masses ? MWU_OK : MWU_OUT_OF_MEMORY(run->context);
    }
    const bool fits = pool_init(&fresh->atoms, form->blocks, form->resources);
    return fits ? MWU_OK : MWU_OUT_OF_MEMORY(run->context);
}

mwu_status mwu_mix_create(mwu_run *run, mwu_mix **mix)
{
    return mix_create(run, false, mix);
}

void mix_destroy(mwu_mix *mix)
{
    if (!mix) {
        return;
    }
    if (mix->store) {
        mix->instance->plugin->dense->destroy(mix->store);
    }
    free(mix->masses);
    free(mix->room);
    pool_clear(&mix->atoms);
    free(mix);
}

mwu_status mwu_mix_add(mwu_mix *mix, const mwu_atom *atom, double mass)
{
    const mwu_instance *instance = mix->instance;
    if (!(mass >= 0 && isfinite(mass)) || atom->block < 0 || atom->block >= instance->form.blocks) {
        return MWU_FAIL(mix->context, MWU_FAILED, "the method added a mass of %g to block %d", mass,
                        atom->block);
    }
    if (mass == 0) {
        return MWU_OK;
    }
    if (mix->masses) {
        mix->masses[atom->block] += mass;
        return MWU_OK;
    }
    if (instance->form.has_dense) {
        const double before = mix->store_mass;
        mix->store_mass += mass;
        return instance->plugin->dense->fold(mix->context, instance->data, mix->store,
                                             before / mix->store_mass, atom,
                                             mass / mix->store_mass);
    }
    pool_entry *entry = pool_intern(&mix->atoms, atom);
    if (!entry) {
        return MWU_OUT_OF_MEMORY(mix->context);
    }
    entry->mass += mass;
    return MWU_OK;
}

mwu_status mwu_mix_add_reply(mwu_mix *mix, const mwu_reply *reply, double share)
{
    mwu_status status = MWU_OK;
    for (int64_t k = 0; k < reply->count && status == MWU_OK; k++) {
        status = mwu_mix_add(mix, &reply->atoms[k], share * reply->masses[k]);
    }
    return status;
}

mwu_status mwu_mix_scale(mwu_mix *mix, int32_t first, int32_t last, double factor)
{
    const mwu_form *form = &mix->instance->form;
    if (!(factor >= 0 && isfinite(factor)) || first < 0 || last > form->blocks) {
        return MWU_FAIL(mix->context, MWU_FAILED, "the method scaled blocks %d up to %d by %g",
                        first, last, factor);
    }
    for (int32_t block = first; block < last; block++) {
        if (mix->masses) {
            mix->masses[block] *= factor;
        } else if (form->has_dense) {
            mix->store_mass *= factor;
        } else {
            POOL_EACH (entry, &mix->atoms, block) {
                entry->mass *= factor;
            }
        }
    }
    return MWU_OK;
}

mwu_atom columns_get_atom(const mwu_columns *columns, int32_t block)
{
    const int64_t start = columns->starts[block];
    return (mwu_atom){.block = block,
                      .count = (int32_t)(columns->starts[block + 1] - start),
                      .indices = columns->indices ? columns->indices + start : NULL,
                      .loads = columns->loads ? columns->loads + start : NULL,
                      .load = 1,
                      .cost = columns->costs[block],
                      .tag = block,
                      .lent = true};
}

/* `room` is for a pooled atom's indices. */
static mwu_status visit_block(const mwu_mix *mix, int32_t block, int32_t *room,
                              mwu_mix_visitor visit, void *user)
{
    mwu_status status = MWU_OK;
    if (mix->masses && mix->masses[block] > 0) {
        const mwu_atom atom = columns_get_atom(mix->instance->form.columns, block);
        status = visit(user, &atom, mix->masses[block]);
    } else if (block < mix->atoms.blocks) {
        POOL_EACH (entry, &mix->atoms, block) {
            if (entry->mass > 0 && status == MWU_OK) {
                const mwu_atom atom = pool_expand(entry, block, room);
                status = visit(user, &atom, entry->mass);
            }
        }
    }
    return status;
}

mwu_status mwu_mix_visit(const mwu_mix *mix, mwu_mix_visitor visit, void *user)
{
    int32_t *room = mwu_array_create(mix->atoms.resources, sizeof *room);
    mwu_status status = room ? MWU_OK : MWU_NO_MEMORY;
    for (int32_t block = 0; block < mix->instance->form.blocks && status == MWU_OK; block++) {
        status = visit_block(mix, block, room, visit, user);
    }
    free(room);
    return status;
}

mwu_status mwu_mix_visit_block(mwu_mix *mix, int32_t block, mwu_mix_visitor visit, void *user)
{
    if (block < 0 || block >= mix->instance->form.blocks) {
        return MWU_FAIL(mix->context, MWU_FAILED, "the method visited block %d", block);
    }
    if (!mix->room) {
        mix->room = mwu_array_create(mix->atoms.resources, sizeof *mix->room);
    }
    return mix->room ? visit_block(mix, block, mix->room, visit, user)
                     : MWU_OUT_OF_MEMORY(mix->context);
}

typedef struct transfer {
    mwu_mix *to;
    double factor, cap;
    double *room;
} transfer;

static mwu_status add_uncapped(void *user, const mwu_atom *atom, double mass)
{
    const transfer *job = user;
    const mwu_atom own = job->cap == 1 ? *atom : atom_multiply(atom, 1 / job->cap, job->room);
    return mwu_mix_add(job->to, &own, job->factor * mass * job->cap);
}

mwu_status mix_add_uncapped(mwu_mix *to, mwu_mix *from, int32_t block, double factor, double cap,
                            double *room)
{
    return mwu_mix_visit_block(from, block, add_uncapped, &(transfer){to, factor, cap, room});
}

const double *mwu_mix_masses(const mwu_mix *mix)
{
    return mix->masses;
}

const void *mwu_mix_store(const mwu_mix *mix)
{
    return mix->store;
}
