/* Multicommodity flow: a resource is a link, a block is a commodity, and an atom is a path that
 * carries all of it. Concurrent flow is the least congestion t, with a throughput of 1 / t. Total
 * flow makes the blocks optional, at a cost of -1 for each unit carried. */
#ifndef MWU_PLUGINS_FLOW_H
#define MWU_PLUGINS_FLOW_H

#include "formats/network/network.h"

#include <mwu/dijkstra.h>
#include <mwu/extensions.h>

#include <math.h>

typedef enum flow_objective { FLOW_CONCURRENT, FLOW_TOTAL, FLOW_MINCOST } flow_objective;

typedef struct flow_guide flow_guide;
typedef struct guide_scratch guide_scratch;
typedef struct corridors corridors;

typedef struct flow_instance {
    network net;
    flow_objective objective;
    bool uncapped; /* total flow, with no caps: describe() replaces the amounts by ample ones */
    bool drop_unreachable;
    double demand_scale; /* still to be applied */

    /* The rest is set by describe(). */
    bool *closed;   /* [links]: the capacity is 0, or a cost that counts is infinite */
    double *limits; /* [links]: the capacity, but INFINITY if closed, which keeps its weight 0 */
    mwu_dijkstra_graph *graph, *reversed;
    double *floors;    /* [demands], under mincost: at most the cost of the cheapest path */
    flow_guide *guide; /* or NULL */
    int32_t groups;
    int32_t *group_starts; /* [groups + 1]: the commodities of each source */
    double *cut; /* [links]: 1 on a minimum cut and 0 elsewhere; NULL unless there is one */
    double cut_value;
} flow_instance;

/* A routing, as in mwu_flow_solution. */
typedef struct flow_paths {
    int64_t count;
    int32_t *sources, *targets;
    double *flows;
    int64_t *starts;
    int32_t *links;
} flow_paths;

void flow_clear_paths(flow_paths *list);

typedef struct flow_answer {
    const mwu_mix *mix; /* or NULL */
    double throughput;
    double *lengths;  /* or NULL */
    flow_paths paths; /* empty until a program asks for them */
} flow_answer;

/* One with these options and no network; NULL when out of memory. */
flow_instance *flow_create_instance(const mwu_options *given);

typedef struct flow_scratch {
    mwu_dijkstra_tree *tree, *backward;
    double *limits;        /* [the most commodities of a source] */
    guide_scratch *guided; /* under mincost, one of these two */
    corridors *ways;
} flow_scratch;

/* Return NULL when out of memory, and accept it. */
void *flow_create_scratch(const void *instance);
void flow_destroy_scratch(void *scratch);

/* The instance's links as Dijkstra's algorithm takes them. */
mwu_dijkstra_network flow_view_network(const flow_instance *flow);

/* MWU_INFEASIBLE if a commodity has no path, unless such ones are to be dropped; MWU_UNBOUNDED if
 * paths of infinite capacity leave the objective no limit. */
mwu_status flow_check_routes(mwu_context *context, flow_instance *flow);

/* Scales the demands. MWU_BAD_INPUT if that overflows, or under mincost for a negative cost. The
 * message starts with `origin`. */
mwu_status flow_adopt_network(mwu_context *context, flow_instance *flow, const char *origin);

/* Fills in what the objective decides of the problem. */
mwu_status flow_pose(mwu_context *context, flow_instance *flow, mwu_problem *problem);

/* For one commodity: sets `cut` and `cut_value`, unless it has a path of infinite capacity. */
mwu_status flow_find_cut(mwu_context *context, flow_instance *flow);

/* For total flow: scales the lengths to where they prove the least upper bound. *unpaid gets the
 * bound's part beyond the sum of capacity * length; INFINITY if they prove none. */
mwu_status flow_fit_lengths(mwu_context *context, const flow_instance *flow, double *lengths,
                            double *unpaid);

/* The sum of capacity * length. */
double flow_measure_volume(const flow_instance *flow, const double *lengths);

/* How far the search for a commodity must go. For a bound it goes on to the distance itself, as the
 * solution file must recompute to it, and that is mostly just at the cutoff. */
static inline double flow_get_reach(const flow_instance *flow, const mwu_query *query,
                                    int32_t block)
{
    const double cutoff = query->cutoffs ? query->cutoffs[block] : INFINITY;
    return cutoff / flow->net.amounts[block] * (query->bound_unused ? 1 : 1 + MWU_TOLERANCE);
}

mwu_status flow_respond(mwu_context *context, const void *instance, void *scratch,
                        const mwu_query *query, mwu_answer *answer, double *bound);

extern const mwu_ext_width flow_width;
extern const mwu_ext_tighten flow_tighten;
extern const mwu_ext_solution flow_solution;
extern const mwu_ext_input flow_input;
extern const mwu_ext_output flow_output;
extern const mwu_ext_tables flow_tables;
extern const mwu_ext_verify flow_verify;
extern const mwu_ext_generate flow_generate;

#endif
