/* The verifier's own shortest paths and sums, which share nothing with the solver's. */
#ifndef MWU_FLOW_VERIFY_H
#define MWU_FLOW_VERIFY_H

#include "flow.h"

/* What a solution file holds. */
typedef struct verify_evidence {
    bool has_lengths, has_paths;
    double *lengths; /* by link, 0 without any; overwritten */
    const double *loads;
    const double *carried; /* by commodity */
    double *distances;     /* working memory, by commodity */
} verify_evidence;

/* Holds the commodities to their demands, and gives the bounds of the instance's objective. */
mwu_status verify_sum_bounds(mwu_context *context, const flow_instance *flow,
                             const verify_evidence *found, double *lower, double *upper);

/* Sets each commodity's distance over the links of positive capacity, or INFINITY if it has no
 * path. Gives MWU_STOPPED if asked to stop. */
mwu_status verify_measure_distances(mwu_context *context, const network *net, const double *lengths,
                                    double *distances);

#endif
