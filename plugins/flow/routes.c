/* Which commodities have a path at all, and whether any needs a link of finite capacity. */
#include "flow.h"

#include <math.h>
#include <stdlib.h>

typedef struct route_search {
    mwu_context *context;
    int64_t trees;
    bool cut_short; /* by a request to stop, so the answers are void */
    /* Nodes that reach the hub, nodes that it reaches, and a tree for any other question. */
    mwu_dijkstra_tree *inward, *outward, *spare;
    double *lengths;
} route_search;

/* A few trees are always grown, so that a small network is described even if no time is given. */
static bool goes_on(route_search *search)
{
    enum { FEW_TREES = 32 };
    search->cut_short |= search->trees > FEW_TREES && mwu_context_stopped(search->context);
    return !search->cut_short;
}

/* The busiest node that flow may cross, as the likeliest to lie in the network's main part. */
static int32_t find_hub(const flow_instance *flow, int32_t *degrees)
{
    const network *net = &flow->net;
    int32_t hub = -1;
    for (int32_t link = 0; link < net->links; link++) {
        const int32_t node = net->tails[link];
        if (!flow->closed[link] && !net->terminal[node]) {
            degrees[node]++;
            hub = hub < 0 || degrees[node] > degrees[hub] ? node : hub;
        }
    }
    return hub;
}

/* Sets the floors of one source's commodities, and returns whether all have a path. */
static bool find_floors(const flow_instance *flow, route_search *search, int32_t first,
                        int32_t last)
{
    const network *net = &flow->net;
    const double *costs = mwu_dijkstra_grow(search->spare, net->costs, net->sources[first],
                                            net->targets + first, last - first);
    bool all = true;
    for (int32_t demand = first; demand < last; demand++) {
        const double cost = costs[net->targets[demand]];
        flow->floors[demand] = cost < INFINITY ? cost : 0;
        all &= cost < INFINITY;
    }
    search->trees++;
    return all;
}

/* Negates the amount of each commodity that has no path, and counts them. Two trees at the hub
 * settle most; only a source with a doubtful commodity needs its own. */
static int32_t mark_unreachable(flow_instance *flow, route_search *search, int32_t hub)
{
    network *net = &flow->net;
    const double *lengths = search->lengths;
    const double *to_hub =
        hub < 0 ? NULL : mwu_dijkstra_grow(search->inward, lengths, hub, NULL, 0);
    const double *from_hub =
        hub < 0 ? NULL : mwu_dijkstra_grow(search->outward, lengths, hub, NULL, 0);
    int32_t count = 0;
    for (int32_t first = 0, last; first < net->demands && goes_on(search); first = last) {
        last = network_end_of_source(net, first);
        const int32_t source = net->sources[first];
        const double *own = NULL;
        if (flow->floors && (hub < 0 || to_hub[source] > 0 || from_hub[net->targets[first]] > 0) &&
            find_floors(flow, search, first, last)) {
            continue;
        }
        for (int32_t demand = first; demand < last; demand++) {
            const int32_t target = net->targets[demand];
            if (hub >= 0 && to_hub[source] == 0 && from_hub[target] == 0) {
                continue;
            }
            if (!own) {
                search->trees++;
                own = mwu_dijkstra_grow(search->spare, lengths, source, net->targets + demand,
                                        last - demand);
            }
            if (own[target] == INFINITY) {
                net->amounts[demand] = -net->amounts[demand];
                count++;
            }
        }
    }
    return count;
}

/* Drops the marked commodities, or restores them and fails. Either way the first is named. */
static mwu_status settle_unreachable(mwu_context *context, flow_instance *flow, int32_t count)
{
    network *net = &flow->net;
    const char *source = NULL;
    const char *target = NULL;
    int32_t kept = 0;
    for (int32_t demand = 0; demand < net->demands; demand++) {
        const bool marked = net->amounts[demand] < 0;
        if (marked && !source) {
            source = network_name_node(net, net->sources[demand]);
            target = network_name_node(net, net->targets[demand]);
        }
        if (!marked || !flow->drop_unreachable) {
            net->sources[kept] = net->sources[demand];
            net->targets[kept] = net->targets[demand];
            if (flow->floors) {
                flow->floors[kept] = flow->floors[demand];
            }
            net->amounts[kept++] = fabs(net->amounts[demand]);
        }
    }
    const int32_t all = net->demands;
    net->demands = kept;
    if (!flow->drop_unreachable) {
        mwu_report(context, "throughput", 0);
        return MWU_FAIL(context, MWU_INFEASIBLE,
                        "the commodity from %s to %s has no path of positive capacity (%d of %d "
                        "have none); unreachable=drop leaves such ones out",
                        source, target, count, all);
    }
    mwu_log(context, MWU_LOG_NOTE,
            "commodities %s for having no path: %d of %d, the first from %s to %s",
            flow->objective == FLOW_TOTAL ? "that carry nothing" : "dropped", count, all, source,
            target);
    return MWU_OK;
}

/* The first commodity that has a path of infinite capacity, or that has none; -1 without one. */
static int32_t find_commodity(const network *net, route_search *search, bool unlimited)
{
    for (int32_t link = 0; link < net->links; link++) {
        search->lengths[link] = isinf(net->capacities[link]) ? 0 : INFINITY;
    }
    for (int32_t first = 0, last; first < net->demands && goes_on(search); first = last) {
        last = network_end_of_source(net, first);
        search->trees++;
        const double *distances =
            mwu_dijkstra_grow(search->spare, search->lengths, net->sources[first],
                              net->targets + first, last - first);
        for (int32_t demand = first; demand < last; demand++) {
            if ((distances[net->targets[demand]] == 0) == unlimited) {
                return demand;
            }
        }
    }
    return -1;
}

static mwu_status check(mwu_context *context, flow_instance *flow, route_search *search,
                        int32_t hub)
{
    const int32_t unreachable = mark_unreachable(flow, search, hub);
    const mwu_status status = unreachable ? settle_unreachable(context, flow, unreachable) : MWU_OK;
    if (status != MWU_OK) {
        return status;
    }
    const network *net = &flow->net;
    const int32_t unlimited = flow->uncapped ? find_commodity(net, search, true) : -1;
    if (unlimited >= 0) {
        return MWU_FAIL(context, MWU_UNBOUNDED,
                        "the commodity from %s to %s has a path of infinite capacity",
                        network_name_node(net, net->sources[unlimited]),
                        network_name_node(net, net->targets[unlimited]));
    }
    if (flow->objective != FLOW_CONCURRENT) {
        return MWU_OK;
    }
    if (net->demands == 0) {
        return MWU_FAIL(context, MWU_UNBOUNDED,
                        "there is no demand to route, so any multiple fits");
    }
    if (find_commodity(net, search, false) < 0) {
        return MWU_FAIL(context, MWU_UNBOUNDED, "every commodity has a path of infinite capacity");
    }
    return MWU_OK;
}

mwu_status flow_check_routes(mwu_context *context, flow_instance *flow)
{
    route_search search = {.context = context,
                           .inward = mwu_dijkstra_create_tree(flow->reversed),
                           .outward = mwu_dijkstra_create_tree(flow->graph),
                           .spare = mwu_dijkstra_create_tree(flow->graph),
                           .lengths = mwu_array_create(flow->net.links, sizeof *search.lengths)};
    int32_t *degrees = mwu_array_create(flow->net.nodes, sizeof *degrees);
    mwu_status status = search.inward && search.outward && search.spare && search.lengths && degrees
                            ? check(context, flow, &search, find_hub(flow, degrees))
                            : MWU_OUT_OF_MEMORY(context);
    if (search.cut_short) {
        status = MWU_FAIL(context, MWU_STOPPED, "stopped between two shortest-path trees");
    }
    free(degrees);
    free(search.lengths);
    mwu_dijkstra_destroy_tree(search.inward);
    mwu_dijkstra_destroy_tree(search.outward);
    mwu_dijkstra_destroy_tree(search.spare);
    return status;
}
