/* Mending a point that slightly breaks some inequalities, with the oracle alone. The oracle is
 * asked for atoms that relieve them, at any cost. Each atom in use then hands its block's new atom
 * as much mass as removes the excess, as far as the other resources have room. That always succeeds
 * where a limit has a slack or penalty variable, or a load can be given up. */
#include "solve/atoms.h"
#include "solve/run.h"

#include <math.h>
#include <stdlib.h>

/* The weight of a limit that holds, beside 1 for a broken one: new atoms should not load it idly.
 */
static const double IDLE_WEIGHT = 1e-3;

typedef struct mender {
    mwu_run *run;
    double *excess; /* [resources], relative */
    double *change; /* [resources], of the excess for each unit of mass moved; 0 between moves */
    int32_t *room;  /* [resources] */
} mender;

static void add_excess(const mender *self, const mwu_atom *atom, double mass, double *into)
{
    for (int32_t k = 0; k < atom->count; k++) {
        const int32_t i = atom_get_index(atom, k);
        into[i] += mass * self->run->form->factors[i] * atom_get_load(atom, k);
    }
}

/* Moves up to `mass` from one atom to the other, and returns how much. */
static double move(const mender *self, const mwu_atom pair[2], double mass)
{
    double needed = 0;
    add_excess(self, &pair[0], -1, self->change);
    add_excess(self, &pair[1], 1, self->change);
    for (const mwu_atom *atom = pair; atom < pair + 2; atom++) {
        for (int32_t k = 0; k < atom->count; k++) {
            const int32_t i = atom_get_index(atom, k);
            if (self->change[i] != 0) {
                const double reach = -self->excess[i] / self->change[i];
                needed = self->change[i] < 0 ? fmax(needed, reach) : needed;
                mass = self->change[i] > 0 ? fmin(mass, reach) : mass;
                self->change[i] = 0;
            }
        }
    }
    mass = fmax(fmin(mass, needed), 0);
    add_excess(self, &pair[0], -mass, self->excess);
    add_excess(self, &pair[1], mass, self->excess);
    return mass;
}

static mwu_status mend_block(const mender *self, const pool *atoms, const mwu_atom *relief)
{
    mwu_mix *mended = self->run->vertex;
    mwu_status status = MWU_OK;
    double moved = 0;
    double unused = 1;
    POOL_EACH (entry, atoms, relief->block) {
        if (entry->mass > 0 && status == MWU_OK) {
            const mwu_atom pair[] = {pool_expand(entry, relief->block, self->room), *relief};
            const double mass = move(self, pair, entry->mass);
            status = mwu_mix_add(mended, pair, entry->mass - mass);
            moved += mass;
            unused -= entry->mass;
        }
    }
    if (self->run->form->flags & MWU_OPTIONAL_BLOCKS) {
        moved += move(self, (const mwu_atom[]){{0}, *relief}, unused);
    }
    const bool empty =
        relief->count == 0 && relief->cost == 0 && (self->run->form->flags & MWU_OPTIONAL_BLOCKS);
    return status == MWU_OK && moved > 0 && !empty ? mwu_mix_add(mended, relief, moved) : status;
}

static mwu_status mend(const mender *self, const pool *atoms)
{
    mwu_run *run = self->run;
    const mwu_form *form = run->form;
    for (int32_t block = 0; block < form->blocks; block++) {
        POOL_EACH (entry, atoms, block) {
            pool_add_loads(entry, entry->mass, self->excess);
        }
    }
    for (int32_t i = 0; i < form->resources; i++) {
        const double factor = form->factors[i];
        self->excess[i] = factor != 0 ? factor * (self->excess[i] - form->limits[i]) : 0;
        run->candidate[i] = factor * (self->excess[i] > 0 ? 1 : IDLE_WEIGHT);
    }
    const mwu_reply *reply = NULL;
    mwu_status status = mwu_run_respond(run, run->candidate, 0, 0, form->blocks, 0, false, &reply);
    if (status == MWU_OK) {
        status = run->vertex ? mwu_mix_scale(run->vertex, 0, form->blocks, 0)
                             : mix_create(run, true, &run->vertex);
    }
    for (int32_t block = 0, next = 0; status == MWU_OK && block < form->blocks; block++) {
        const bool given = next < reply->count && reply->atoms[next].block == block;
        status = mend_block(self, atoms, given ? &reply->atoms[next] : &(mwu_atom){.block = block});
        next += given;
    }
    return status;
}

mwu_status primal_offer_mended(mwu_run *run, const mwu_mix *mix, double *value)
{
    const int32_t resources = run->form->resources;
    const mender self = {run, mwu_array_create(resources, sizeof(double)),
                         mwu_array_create(resources, sizeof(double)),
                         mwu_array_create(resources, sizeof(int32_t))};
    const mwu_status status = self.excess && self.change && self.room
                                  ? mend(&self, &mix->atoms)
                                  : MWU_OUT_OF_MEMORY(run->context);
    free(self.excess);
    free(self.change);
    free(self.room);
    return status == MWU_OK ? mwu_run_offer(run, run->vertex, 1, value) : status;
}
