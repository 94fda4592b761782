/* The oracle's answers so far, as a model of the dual function.
 *
 * The rows are the resources with a finite limit, scaled so that each reads load <= limit, or is
 * an equation. The blocks are split into parts, and an answer gives one cut for each part. At the
 * scaled weights y, the dual function is at most
 *     sum over the parts of the least (cost + loads . y) of their cuts  -  limits . y. */
#ifndef MWU_METHODS_CUTTING_PLANE_CUTS_H
#define MWU_METHODS_CUTTING_PLANE_CUTS_H

#include <mwu/method.h>

typedef struct cut {
    int32_t part;
    int32_t atom_count;
    double cost;
    double *loads;   /* [rows]; the start of the one allocation that holds the atoms too */
    mwu_atom *atoms; /* [atom_count] */
    double slack;    /* at the centre */
    double share;    /* its multiplier there; 0 until the centre has seen the cut */
    double mass;     /* in the latest solution of the LP */
} cut;

typedef struct cut_set {
    const mwu_form *form;
    bool by_cost;
    int32_t rows, parts;
    int32_t *resources; /* [rows] */
    /* [rows]. A limit of 0 gives no scale, so the first load does; until then it is 0. */
    double *scales;
    double *limits; /* [rows]: 1, -1 or 0; all 0 for a ratio goal */
    cut *cuts;
    int64_t count, capacity;
    cut *fresh;    /* [parts]: the latest answer, pointing into the reply */
    double *table; /* [parts * rows]: its loads */
    double *sums;  /* [resources] */
} cut_set;

/* Those that return a bool give false when out of memory. */
bool cuts_init(cut_set *set, const mwu_form *form, int32_t parts);
void cuts_clear(cut_set *set);

/* Copies those cuts of an answer for all blocks that are new. */
bool cuts_add(cut_set *set, const mwu_reply *reply);

/* Once there are too many cuts, drops those that are farthest from the centre. */
bool cuts_prune(cut_set *set);

bool cuts_is_equation(const cut_set *set, int32_t row);

/* Sets weights[resources] from point[rows]. */
void cuts_weigh(const cut_set *set, const double *point, double *weights);

static inline double dot(int32_t count, const double *left, const double *right)
{
    double sum = 0;
    for (int32_t i = 0; i < count; i++) {
        sum += left[i] * right[i];
    }
    return sum;
}

#endif
