#include "core/packed.h"

#include <string.h>

enum { HAS_INDICES = 1, HAS_LOADS = 2, IS_EXTRA = 4 };

typedef struct head {
    int32_t block, count;
    uint32_t shape, size;
    double load, cost;
    int64_t tag;
} head;

static int64_t pad(int64_t size)
{
    return (size + 7) / 8 * 8;
}

void packed_add(packed *self, const void *bytes, int64_t size)
{
    self->failed = self->failed ||
                   !mwu_array_reserve(&self->bytes, &self->capacity, self->size + pad(size) + 1, 1);
    if (!self->failed) {
        memset(self->bytes + self->size + size, 0, (size_t)(pad(size) - size));
        if (bytes) {
            memcpy(self->bytes + self->size, bytes, (size_t)size);
        }
        self->size += pad(size);
    }
}

void packed_add_atom(packed *self, const mwu_atom *atom, bool extra)
{
    const uint32_t shape =
        (atom->indices ? HAS_INDICES : 0) | (atom->loads ? HAS_LOADS : 0) | (extra ? IS_EXTRA : 0);
    const head own = {atom->block, atom->count, shape,    atom->size,
                      atom->load,  atom->cost,  atom->tag};
    packed_add(self, &own, sizeof own);
    packed_add(self, atom->indices, atom->indices ? atom->count * (int64_t)sizeof(int32_t) : 0);
    packed_add(self, atom->loads, atom->loads ? atom->count * (int64_t)sizeof(double) : 0);
    packed_add(self, atom->data, atom->size);
}

bool packed_emit(const char *bytes, int64_t size, mwu_answer *answer)
{
    while (size >= (int64_t)sizeof(head)) {
        const head *own = (const head *)bytes;
        const int64_t indices =
            own->shape & HAS_INDICES ? pad(own->count * (int64_t)sizeof(int32_t)) : 0;
        const int64_t loads = own->shape & HAS_LOADS ? own->count * (int64_t)sizeof(double) : 0;
        const int64_t length = (int64_t)sizeof *own + indices + loads + pad(own->size);
        if (own->count < 0 || length > size) {
            return false;
        }
        const char *arrays = bytes + sizeof *own;
        const mwu_atom atom = {.block = own->block,
                               .count = own->count,
                               .indices = own->shape & HAS_INDICES ? (const int32_t *)arrays : NULL,
                               .loads = own->shape & HAS_LOADS ? (const double *)(arrays + indices)
                                                               : NULL,
                               .load = own->load,
                               .cost = own->cost,
                               .tag = own->tag,
                               .data = own->size ? arrays + indices + loads : NULL,
                               .size = own->size};
        (own->shape & IS_EXTRA ? mwu_answer_emit_extra : mwu_answer_emit)(answer, &atom);
        bytes += length;
        size -= length;
    }
    return size == 0;
}
