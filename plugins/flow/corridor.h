/* Goal-directed search for least-cost flow on a network too large for the guide's table. A source
 * with one commodity keeps a corridor: the nodes on its paths that cost less than a radius, with
 * their cost to the target. Below that radius, a search visits only what A* would. */
#ifndef MWU_FLOW_CORRIDOR_H
#define MWU_FLOW_CORRIDOR_H

#include "flow.h"

/* One thread's corridors, which are made as they are needed. NULL when out of memory. */
corridors *corridors_create(const flow_instance *flow);
void corridors_destroy(corridors *self);

/* The lesser of the commodity's distance and `limit`; if it is the distance, `tree` has the path.
 * NaN if there is no room for its corridor. */
double corridors_search(corridors *self, mwu_dijkstra_tree *tree, const mwu_query *query,
                        int32_t block, double limit);

#endif
