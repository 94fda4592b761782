/* Measuring and comparing atoms and weights, for the library's checks and the program's. */
#ifndef MWU_SOLVE_ATOMS_H
#define MWU_SOLVE_ATOMS_H

#include <mwu/method.h>

#include <math.h>
#include <string.h>

static inline int32_t atom_get_index(const mwu_atom *atom, int32_t k)
{
    return atom->indices ? atom->indices[k] : k;
}

static inline double atom_get_load(const mwu_atom *atom, int32_t k)
{
    return atom->loads ? atom->loads[k] : atom->load;
}

/* The reply's atoms, and after them its extras; NULL past the last. */
static inline const mwu_atom *reply_get_atom(const mwu_reply *reply, int64_t k)
{
    return k < reply->count                        ? &reply->atoms[k]
           : k < reply->count + reply->extra_count ? &reply->extras[k - reply->count]
                                                   : NULL;
}

/* The size of the terms of the atom's value, which its rounding error is relative to. */
static inline double atom_measure_terms(const mwu_atom *atom, const mwu_query *query)
{
    double terms = fabs(query->cost_weight * atom->cost);
    for (int32_t k = 0; k < atom->count; k++) {
        terms += fabs(query->weights[atom_get_index(atom, k)] * atom_get_load(atom, k));
    }
    return terms;
}

/* Whether the atom has the cost and the loads of its block's column, in the same order. */
static inline bool atom_is_column(const mwu_atom *atom, const mwu_columns *columns)
{
    const int64_t start = columns->starts[atom->block];
    bool same = atom->cost == columns->costs[atom->block] &&
                atom->count == columns->starts[atom->block + 1] - start;
    for (int32_t k = 0; same && k < atom->count; k++) {
        same = atom_get_index(atom, k) == columns->indices[start + k] &&
               atom_get_load(atom, k) == (columns->loads ? columns->loads[start + k] : 1);
    }
    return same;
}

/* Extends a fingerprint, a word at a time. It only has to notice accidents. */
static inline uint64_t fingerprint_add(uint64_t print, const void *bytes, size_t size)
{
    for (size_t at = 0; bytes && at < size; at += sizeof print) {
        uint64_t word = 0;
        if (size - at >= sizeof word) {
            memcpy(&word, (const char *)bytes + at, sizeof word);
        } else {
            memcpy(&word, (const char *)bytes + at, size - at);
        }
        print = (print + word + 1) * 0x9e3779b97f4a7c15U;
        print ^= print >> 32;
    }
    return print;
}

static inline uint64_t fingerprint_add_atom(uint64_t print, const mwu_atom *atom)
{
    const double numbers[] = {atom->block, atom->count, atom->cost, atom->loads ? 0 : atom->load};
    print = fingerprint_add(print, numbers, sizeof numbers);
    print = fingerprint_add(print, &atom->tag, sizeof atom->tag);
    print = fingerprint_add(print, atom->indices, (size_t)atom->count * sizeof(int32_t));
    return fingerprint_add(print, atom->loads, (size_t)atom->count * sizeof(double));
}

/* With its data too. That may hold padding, so only the same bytes in place can be compared. */
static inline uint64_t fingerprint_lent(const mwu_atom *atom)
{
    return fingerprint_add(fingerprint_add_atom(0, atom), atom->data, atom->size);
}

/* The first resource whose weight is not finite or has the wrong sign; -1 if there is none. */
static inline int32_t weights_find_wrong(const mwu_form *form, const double *weights)
{
    for (int32_t i = 0; i < form->resources; i++) {
        const double factor = form->factors[i];
        const bool agrees = weights[i] == 0 || form->relations[i] == MWU_EQUAL ||
                            (factor != 0 && (weights[i] > 0) == (factor > 0));
        if (!isfinite(weights[i]) || !agrees) {
            return i;
        }
    }
    return -1;
}

/* Gives weights . limits, and sets *terms to the size of its terms. */
static inline double weights_sum_limits(const mwu_form *form, const double *weights, double *terms)
{
    double sum = 0;
    *terms = 0;
    for (int32_t i = 0; i < form->resources; i++) {
        sum += weights[i] * form->limits[i];
        *terms += fabs(weights[i] * form->limits[i]);
    }
    return sum;
}

#endif
