/* What a point on offer is worth. */
#ifndef MWU_SOLVE_EVALUATION_H
#define MWU_SOLVE_EVALUATION_H

#include "solve/run.h"

typedef struct evaluation {
    double value;     /* INFINITY if it is not feasible; the rest is set only then */
    double rescale;   /* a factor for its masses that may make it feasible, or 0 */
    double cost;      /* NaN if a block is empty that may not be */
    double violation; /* the largest, relative */
} evaluation;

#define UNUSABLE ((evaluation){INFINITY, 0, NAN, INFINITY})

/* Zeroes run->loads, and run->terms if the run has them. */
void evaluation_begin(mwu_run *run);

/* Adds mass * |load| to run->terms, which the run must have. */
void evaluation_add_terms(mwu_run *run, const mwu_atom *atom, double mass);

/* Of the point with this cost whose sums are in run->loads and run->terms. */
evaluation evaluate(const mwu_run *run, double cost);

/* Blends the Slater point into a point that is not feasible. *share gets how much of it that took.
 */
mwu_status evaluate_blend(mwu_run *run, evaluation *found, double *share);

/* Whether the point is better than the best so far; and making it the best, held by `holder`. */
bool evaluation_improves(const mwu_run *run, const evaluation *found);
mwu_status evaluation_record(mwu_run *run, mwu_mix *holder, const evaluation *found);

#endif
