/* Atoms as bytes, between processes on machines of one kind. Each is a head and then its arrays,
 * padded to 8 bytes: the indices, the loads and the data. python/src/mwu/_serve.py writes the same.
 */
#ifndef MWU_CORE_PACKED_H
#define MWU_CORE_PACKED_H

#include <mwu/plugin.h>

typedef struct packed {
    char *bytes;
    int64_t size, capacity;
    bool failed; /* for lack of memory */
} packed;

/* Adds room at the end, padded, and copies `bytes` there unless they are NULL. */
void packed_add(packed *self, const void *bytes, int64_t size);
void packed_add_atom(packed *self, const mwu_atom *atom, bool extra);

/* Emits the atoms in `size` bytes. False if those are not whole atoms. */
bool packed_emit(const char *bytes, int64_t size, mwu_answer *answer);

#endif
