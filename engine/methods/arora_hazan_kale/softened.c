#include "methods/arora_hazan_kale/softened.h"
#include "methods/softmax.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* An atom whose weight is below this share of its block's best is not played. */
static const double NEGLIGIBLE_WEIGHT = 1e-13;

typedef struct block {
    double least; /* the value of its best atom */
    double total; /* of its weights */
    int32_t choices;
} block;

struct softened {
    int32_t block_count;
    bool optional;
    block *blocks;
    double entropy; /* the sum of ln(choices) */
    mwu_atom *atoms;
    double *masses; /* first the atoms' values */
    void **copies;  /* the arrays of each atom, unless they are lent */
    int64_t count, atom_capacity, mass_capacity, copy_capacity;
    mwu_reply reply;
};

softened *softened_create(const mwu_form *form)
{
    softened *self = malloc(sizeof *self);
    block *blocks = mwu_array_create(form->blocks, sizeof *blocks);
    if (!self || !blocks) {
        free(self);
        free(blocks);
        return NULL;
    }
    *self = (softened){.block_count = form->blocks,
                       .optional = form->flags & MWU_OPTIONAL_BLOCKS,
                       .blocks = blocks};
    for (int32_t b = 0; b < form->blocks; b++) {
        blocks[b].choices = self->optional;
    }
    return self;
}

void softened_destroy(softened *self)
{
    if (!self) {
        return;
    }
    for (int64_t k = 0; k < self->count; k++) {
        free(self->copies[k]);
    }
    free((void *)self->copies);
    free(self->atoms);
    free(self->masses);
    free(self->blocks);
    free(self);
}

/* Points the atom at a copy of its arrays, and returns that. */
static void *copy_arrays(mwu_atom *atom)
{
    const size_t loads = atom->loads ? (size_t)atom->count * sizeof *atom->loads : 0;
    const size_t data = ((size_t)atom->size + sizeof(double) - 1) / sizeof(double) * sizeof(double);
    const size_t indices = atom->indices ? (size_t)atom->count * sizeof *atom->indices : 0;
    char *copy = malloc(loads + data + indices + 1);
    if (copy) {
        atom->loads = loads ? memcpy(copy, atom->loads, loads) : NULL;
        atom->data = data ? memcpy(copy + loads, atom->data, atom->size) : NULL;
        atom->indices = indices ? memcpy(copy + loads + data, atom->indices, indices) : NULL;
    }
    return copy;
}

static bool admit(softened *self, mwu_atom atom, double value)
{
    const int64_t needed = self->count + 1;
    if (!mwu_array_reserve(&self->atoms, &self->atom_capacity, needed, sizeof *self->atoms) ||
        !mwu_array_reserve(&self->masses, &self->mass_capacity, needed, sizeof *self->masses) ||
        !mwu_array_reserve((void *)&self->copies, &self->copy_capacity, needed, sizeof(void *))) {
        return false;
    }
    void *copy = atom.lent ? NULL : copy_arrays(&atom);
    if (!atom.lent && !copy) {
        return false;
    }
    self->copies[self->count] = copy;
    self->masses[self->count] = value;
    self->atoms[self->count++] = atom;
    block *home = &self->blocks[atom.block];
    home->least = value;
    self->entropy += home->choices > 0 ? log1p(1.0 / home->choices) : 0;
    home->choices++;
    return true;
}

/* Turns the values into masses. */
static void share_out(softened *self, double rate)
{
    for (int32_t b = 0; b < self->block_count; b++) {
        self->blocks[b].total = self->optional ? softmax_weigh(rate, -self->blocks[b].least) : 0;
    }
    for (int64_t k = 0; k < self->count; k++) {
        block *home = &self->blocks[self->atoms[k].block];
        const double weight = softmax_weigh(rate, self->masses[k] - home->least);
        self->masses[k] = weight > NEGLIGIBLE_WEIGHT ? weight : 0;
        home->total += self->masses[k];
    }
    for (int64_t k = 0; k < self->count; k++) {
        self->masses[k] /= self->blocks[self->atoms[k].block].total;
    }
}

const mwu_reply *softened_answer(softened *self, const softened_query *query,
                                 const mwu_reply *leaders)
{
    const mwu_query prices = {.weights = query->weights, .cost_weight = query->cost_weight};
    for (int32_t b = 0; b < self->block_count; b++) {
        self->blocks[b].least = self->optional ? 0 : INFINITY;
    }
    for (int64_t k = 0; k < self->count; k++) {
        block *home = &self->blocks[self->atoms[k].block];
        self->masses[k] = mwu_atom_value(&self->atoms[k], &prices);
        home->least = self->masses[k] < home->least ? self->masses[k] : home->least;
    }
    /* A leader that is here already has exactly the same value, so only new ones get in. */
    for (int64_t k = 0; k < leaders->count; k++) {
        const mwu_atom *leader = &leaders->atoms[k];
        const double value = mwu_atom_value(leader, &prices);
        if (value < self->blocks[leader->block].least && !admit(self, *leader, value)) {
            return NULL;
        }
    }
    const bool balanced = query->rival_entropy > 0 && self->entropy > 0;
    share_out(self, query->rate * (balanced ? self->entropy / query->rival_entropy : 1));
    self->reply = *leaders;
    self->reply.count = self->count;
    self->reply.atoms = self->atoms;
    self->reply.masses = self->masses;
    return &self->reply;
}
