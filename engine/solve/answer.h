/* Collecting and checking the atoms that a plugin emits. */
#ifndef MWU_SOLVE_ANSWER_H
#define MWU_SOLVE_ANSWER_H

#include "core/objects.h"

enum { FAULT_SIZE = 256 };

typedef struct slab slab;

struct mwu_answer {
    const mwu_instance *instance;
    const mwu_form *form;
    double cap;          /* atoms are kept multiplied by this; starts at 1 */
    int32_t first, last; /* the blocks asked for */
    bool parts;          /* a block may have several atoms */
    bool discard;        /* atoms are neither checked nor kept */
    /* Optional: sees each well-formed atom as it is emitted, and may set the status. */
    void (*observe)(void *observer, const mwu_atom *atom);
    void *observer;

    mwu_atom *atoms;
    double *masses;
    int64_t count, atom_capacity, mass_capacity;
    mwu_atom *extras;
    int64_t extra_count, extra_capacity;
    slab *slabs; /* the copies of arrays that were not lent; the newest slab first */

    mwu_status status; /* the first breach of the contract, told in `fault` */
    char fault[FAULT_SIZE];
};

/* Empties the answer, keeping its memory, for a question about these blocks. */
void answer_begin(mwu_answer *answer, const mwu_instance *instance, int32_t first, int32_t last);

/* Checks that no block is missing from the answer, unless `cut_off` allows that. */
void answer_finish(mwu_answer *answer, bool cut_off);

/* Turns what a call of the plugin's `function` left behind into a status and a message. */
mwu_status answer_judge(mwu_context *context, const mwu_plugin *plugin, const char *function,
                        mwu_status status, const mwu_answer *answer, double bound);

/* Appends an atom unchecked, and without copying its arrays. */
void answer_append(mwu_answer *answer, const mwu_atom *atom, double mass);
void answer_append_extra(mwu_answer *answer, const mwu_atom *atom);

/* Points the reply at the answer's atoms. */
void answer_show(const mwu_answer *answer, mwu_reply *reply);

/* The atom with its cost and loads times `factor`. Its loads go in `room`, which may hold them. */
mwu_atom atom_multiply(const mwu_atom *atom, double factor, double *room);

void answer_clear(mwu_answer *answer);

#endif
