/* Goal-directed search for least-cost flow. Weights are not negative, so distances under the costs
 * alone are lower bounds in every round. They confine a search to the nodes that can lie on a path
 * below the cutoff, as A* would (Hart, Nilsson and Raphael, 1968), and often rule out all. */
#ifndef MWU_FLOW_GUIDE_H
#define MWU_FLOW_GUIDE_H

#include "flow.h"

/* Sets the instance's guide, unless none would pay. False when out of memory. */
bool guide_create(mwu_context *context, flow_instance *flow);
void guide_destroy(flow_guide *guide);

/* A thread's working memory; NULL when out of memory. */
guide_scratch *guide_create_scratch(const flow_instance *flow);
void guide_destroy_scratch(guide_scratch *own);

/* For `count` commodities of one source; false if they need a plain tree. Each gets a lower bound
 * on its distance in own->distances, from 0. If own->found says so, that is the distance, and
 * `tree` has the path; if not, it reaches the cutoff. */
bool guide_search(const flow_instance *flow, guide_scratch *own, mwu_dijkstra_tree *tree,
                  const mwu_query *query, int32_t first, int32_t count);

struct guide_scratch {
    double *distances; /* [the most commodities of a source], like the next two */
    double *limits;
    bool *found;
    double *labels;  /* [nodes] */
    float *ceilings; /* [nodes] */
};

#endif
