/* What a point on offer is worth. */
#ifndef MWU_RUN_APPRAISAL_H
#define MWU_RUN_APPRAISAL_H

#include "run/run.h"

typedef struct appraisal {
    double value;     /* INFINITY if it is not feasible; the rest is set only then */
    double rescale;   /* a factor for its masses that may make it feasible, or 0 */
    double cost;      /* NaN if a block is empty that may not be */
    double violation; /* the largest, relative */
} appraisal;

#define UNUSABLE ((appraisal){INFINITY, 0, NAN, INFINITY})

/* Zeroes run->loads, and run->terms if the run has them. */
void appraisal_begin(mwu_run *run);

/* Adds mass * |load| to run->terms, which the run must have. */
void appraisal_add_terms(mwu_run *run, const mwu_atom *atom, double mass);

/* Of the point with this cost whose sums are in run->loads and run->terms. */
appraisal appraise(const mwu_run *run, double cost);

/* Blends the anchor into a point that is not feasible. *share gets how much of it that took. */
mwu_status appraise_blend(mwu_run *run, appraisal *found, double *share);

/* Whether the point is better than the best so far; and making it the best, held by `holder`. */
bool appraisal_improves(const mwu_run *run, const appraisal *found);
mwu_status appraisal_record(mwu_run *run, mwu_mix *holder, const appraisal *found);

#endif
