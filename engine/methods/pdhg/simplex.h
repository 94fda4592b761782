/* One player of a matrix game: distributions over its choices, and proximal steps among them. */
#ifndef MWU_METHODS_PDHG_SIMPLEX_H
#define MWU_METHODS_PDHG_SIMPLEX_H

#include <mwu/base.h>

/* A distribution, with what each of the rival's choices loses against it. Both arrays are one
 * allocation, as they are copied and averaged together. */
typedef struct simplex_point {
    double *masses;       /* [choices] */
    double *rival_losses; /* [rival_choices] */
} simplex_point;

typedef struct simplex {
    int32_t choices, rival_choices;
    double *rates; /* [choices], positive: how fast each mass moves. Their inverses are the norm */
    simplex_point now, next, mean, start, best;
    double secured; /* by `best` */
} simplex;

/* Clear it even if this fails. */
bool simplex_init(simplex *self, int32_t choices, int32_t rival_choices);
void simplex_clear(simplex *self);

/* to += share * (from - to). A share of 1 copies exactly. */
void simplex_blend(const simplex *self, simplex_point to, simplex_point from, double share);

/* What the point secures: the least loss of the rival. Keeps the point if it is the best. */
double simplex_judge(simplex *self, simplex_point point);

/* Sets the masses of `next` to the distribution nearest to now - step * rates * losses. `losses`
 * may be those same masses. */
void simplex_descend(simplex *self, const double *losses, double step);

/* The square of the distance between two points. */
double simplex_measure(const simplex *self, simplex_point one, simplex_point other);

#endif
