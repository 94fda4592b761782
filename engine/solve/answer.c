#include "solve/answer.h"

#include "core/form.h"

#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

enum { FIRST_SLAB_BYTES = 1 << 14 };

/* Storage that never moves, so that atoms can point into it. */
struct slab {
    slab *older;
    size_t used, size;
    double bytes[];
};

static void free_slabs(slab *newest)
{
    while (newest) {
        slab *older = newest->older;
        free(newest);
        newest = older;
    }
}

void answer_begin(mwu_answer *answer, const mwu_instance *instance, int32_t first, int32_t last)
{
    answer->instance = instance;
    answer->form = &instance->form;
    answer->cap = 1;
    answer->first = first;
    answer->last = last;
    answer->parts = false;
    answer->discard = false;
    answer->count = 0;
    answer->extra_count = 0;
    answer->status = MWU_OK;
    if (answer->slabs) {
        free_slabs(answer->slabs->older);
        answer->slabs->older = NULL;
        answer->slabs->used = 0;
    }
}

void answer_clear(mwu_answer *answer)
{
    free(answer->atoms);
    free(answer->masses);
    free(answer->extras);
    free_slabs(answer->slabs);
    *answer = (mwu_answer){0};
}

MWU_PRINTF(3, 4) static void fail(mwu_answer *answer, mwu_status status, const char *format, ...)
{
    if (answer->status == MWU_OK) {
        va_list arguments;
        va_start(arguments, format);
        format_plainly(answer->fault, sizeof answer->fault, format, arguments);
        va_end(arguments);
        answer->status = status;
    }
}

static void *keep_copy(mwu_answer *answer, const void *source, size_t size)
{
    if (!source) {
        return NULL;
    }
    const size_t padded = (size + sizeof(double) - 1) / sizeof(double) * sizeof(double);
    slab *newest = answer->slabs;
    if (!newest || newest->used + padded > newest->size) {
        const size_t capacity = padded + (newest ? 2 * newest->size : FIRST_SLAB_BYTES);
        newest = malloc(sizeof *newest + capacity);
        if (!newest) {
            fail(answer, MWU_NO_MEMORY, "out of memory");
            return NULL;
        }
        newest->older = answer->slabs;
        newest->used = 0;
        newest->size = capacity;
        answer->slabs = newest;
    }
    void *copy = (char *)newest->bytes + newest->used;
    newest->used += padded;
    return memcpy(copy, source, size);
}

static void keep_arrays(mwu_answer *answer, mwu_atom *kept)
{
    if (kept->lent && answer->cap == 1) {
        return;
    }
    double *loads = keep_copy(answer, kept->loads, (size_t)kept->count * sizeof(double));
    kept->indices = keep_copy(answer, kept->indices, (size_t)kept->count * sizeof(int32_t));
    kept->loads = loads;
    kept->data = keep_copy(answer, kept->data, kept->size);
    if (answer->cap != 1) {
        *kept = atom_multiply(kept, answer->cap, loads);
    }
}

/* `previous` is the block that the atom must follow, or -1. */
static void check_block(mwu_answer *answer, const mwu_atom *atom, int32_t previous)
{
    if (atom->block < answer->first || atom->block >= answer->last) {
        fail(answer, MWU_FAILED, "an atom for block %d, when asked for blocks %d up to %d",
             atom->block, answer->first, answer->last);
    } else if (atom->block < previous || (atom->block == previous && !answer->parts)) {
        fail(answer, MWU_FAILED, "block %d after block %d; give one atom a block, in order",
             atom->block, previous);
    }
}

static void check_content(mwu_answer *answer, const mwu_atom *atom)
{
    const mwu_form *form = answer->form;
    if (atom->count < 0 || atom->count > form->resources) {
        fail(answer, MWU_FAILED, "an atom of block %d that loads %d resources, out of %d",
             atom->block, atom->count, form->resources);
        return;
    }
    if (!isfinite(atom->cost) || (atom->size > 0 && !atom->data)) {
        fail(answer, MWU_FAILED, "an atom of block %d with %s", atom->block,
             isfinite(atom->cost) ? "a size but no data" : "a cost that is NaN or infinite");
    }
    const double least_cost = answer->instance->problem.least_cost;
    if ((form->flags & MWU_UNBOUNDED_MASS) && atom->cost < least_cost &&
        (atom->count > 0 || atom->cost < 0)) {
        fail(answer, MWU_FAILED, "an atom of block %d with the cost %.17g; least_cost is %.17g",
             atom->block, atom->cost, least_cost);
    }
    if (atom->indices && !indices_fit(atom->indices, atom->count, form->resources)) {
        int32_t k = 0;
        while (indices_fit(atom->indices + k, 1, form->resources)) {
            k++;
        }
        fail(answer, MWU_FAILED, "an atom of block %d with the index %d; resources are 0 to %d",
             atom->block, atom->indices[k], form->resources - 1);
    }
    const double *loads = atom->loads ? atom->loads : &atom->load;
    if (!loads_fit(loads, atom->loads ? atom->count : 1, form->flags)) {
        while (loads_fit(loads, 1, form->flags)) {
            loads++;
        }
        fail(answer, MWU_FAILED, "an atom of block %d with the load %g%s", atom->block, *loads,
             isfinite(*loads) ? ", but MWU_SIGNED_LOADS is not set" : ", which is not finite");
    }
}

void answer_append(mwu_answer *answer, const mwu_atom *atom, double mass)
{
    const int64_t needed = answer->count + 1;
    if (needed > answer->mass_capacity &&
        !(mwu_array_reserve(&answer->atoms, &answer->atom_capacity, needed, sizeof *atom) &&
          mwu_array_reserve(&answer->masses, &answer->mass_capacity, needed, sizeof mass))) {
        fail(answer, MWU_NO_MEMORY, "out of memory");
        return;
    }
    answer->atoms[answer->count] = *atom;
    answer->masses[answer->count++] = mass;
}

void mwu_answer_emit_part(mwu_answer *answer, const mwu_atom *atom, double mass)
{
    if (answer->discard || answer->status != MWU_OK) {
        return;
    }
    check_block(answer, atom, answer->count > 0 ? answer->atoms[answer->count - 1].block : -1);
    check_content(answer, atom);
    if (!(mass >= 0 && isfinite(mass)) || (!answer->parts && mass != 1)) {
        fail(answer, MWU_FAILED, "an atom of block %d with the mass %g", atom->block, mass);
    }
    if (answer->status == MWU_OK && answer->observe) {
        answer->observe(answer->observer, atom);
    }
    if (answer->status == MWU_OK) {
        answer_append(answer, atom, mass);
    }
    if (answer->status == MWU_OK) {
        keep_arrays(answer, &answer->atoms[answer->count - 1]);
    }
}

void mwu_answer_emit(mwu_answer *answer, const mwu_atom *atom)
{
    mwu_answer_emit_part(answer, atom, 1);
}

void answer_append_extra(mwu_answer *answer, const mwu_atom *atom)
{
    if (mwu_array_reserve(&answer->extras, &answer->extra_capacity, answer->extra_count + 1,
                          sizeof *atom)) {
        answer->extras[answer->extra_count++] = *atom;
    } else {
        fail(answer, MWU_NO_MEMORY, "out of memory");
    }
}

void mwu_answer_emit_extra(mwu_answer *answer, const mwu_atom *atom)
{
    if (answer->discard || answer->status != MWU_OK) {
        return;
    }
    check_block(answer, atom, -1);
    check_content(answer, atom);
    if (answer->status == MWU_OK && answer->observe) {
        answer->observe(answer->observer, atom);
    }
    if (answer->status == MWU_OK) {
        answer_append_extra(answer, atom);
    }
    if (answer->status == MWU_OK) {
        keep_arrays(answer, &answer->extras[answer->extra_count - 1]);
    }
}

void answer_show(const mwu_answer *answer, mwu_reply *reply)
{
    reply->count = answer->count;
    reply->atoms = answer->atoms;
    reply->masses = answer->masses;
    reply->extra_count = answer->extra_count;
    reply->extras = answer->extras;
}

void answer_finish(mwu_answer *answer, bool cut_off)
{
    if (answer->discard || cut_off || (answer->form->flags & MWU_OPTIONAL_BLOCKS)) {
        return;
    }
    int32_t expected = answer->first;
    for (int64_t k = 0; k < answer->count && answer->atoms[k].block <= expected; k++) {
        expected = answer->atoms[k].block + 1;
    }
    if (expected < answer->last) {
        fail(answer, MWU_FAILED, "no atom for block %d, and MWU_OPTIONAL_BLOCKS is not set",
             expected);
    }
}

mwu_status answer_judge(mwu_context *context, const mwu_plugin *plugin, const char *function,
                        mwu_status status, const mwu_answer *answer, double bound)
{
    const char *name = plugin->table->name;
    if (status != MWU_OK) {
        return plugin_blame(context, plugin, function, status);
    }
    if (answer->status == MWU_NO_MEMORY) {
        return MWU_OUT_OF_MEMORY(context);
    }
    if (answer->status != MWU_OK) {
        return MWU_FAIL(context, MWU_FAILED, "plugin %s: %s() emitted %s", name, function,
                        answer->fault);
    }
    if (!(bound < INFINITY)) {
        return MWU_FAIL(context, MWU_FAILED,
                        "plugin %s: %s() left the bound unset, NaN or infinite", name, function);
    }
    return MWU_OK;
}
