/* The best path of each commodity, from one shortest-path tree a source. */
#include "corridor.h"
#include "guide.h"

#include <math.h>
#include <stdlib.h>

mwu_dijkstra_network flow_view_network(const flow_instance *flow)
{
    const network *net = &flow->net;
    return (mwu_dijkstra_network){.nodes = net->nodes,
                                  .links = net->links,
                                  .tails = net->tails,
                                  .heads = net->heads,
                                  .undirected = net->undirected,
                                  .closed = flow->closed,
                                  .terminal = net->terminal};
}

void flow_destroy_scratch(void *scratch)
{
    flow_scratch *own = scratch;
    if (own) {
        mwu_dijkstra_destroy_tree(own->tree);
        guide_destroy_scratch(own->guided);
        corridors_destroy(own->ways);
        free(own);
    }
}

void *flow_create_scratch(const void *instance)
{
    const flow_instance *flow = instance;
    flow_scratch *own = calloc(1, sizeof *own);
    if (!own) {
        return NULL;
    }
    own->tree = mwu_dijkstra_create_tree(flow->graph);
    own->guided = flow->guide ? guide_create_scratch(flow) : NULL;
    own->ways = flow->floors && !flow->guide ? corridors_create(flow) : NULL;
    if (!own->tree || (flow->floors && !own->guided && !own->ways)) {
        flow_destroy_scratch(own);
        return NULL;
    }
    return own;
}

static double find_unit_cost(const flow_instance *flow, const mwu_atom *path)
{
    double cost = flow->objective == FLOW_TOTAL ? -1 : 0;
    for (int32_t at = 0; flow->objective == FLOW_MINCOST && at < path->count; at++) {
        cost += flow->net.costs[path->indices[at]];
    }
    return cost;
}

/* A path that is at its cutoff but for rounding is the one that the method has. */
static bool is_wanted(const mwu_query *query, int32_t block, double value)
{
    const double rounding = 1e-13;
    return !query->cutoffs || value + rounding * fabs(value) < query->cutoffs[block];
}

static void emit_path(const flow_instance *flow, mwu_dijkstra_tree *tree, int32_t block,
                      mwu_answer *answer)
{
    mwu_atom atom = {.block = block, .load = flow->net.amounts[block]};
    atom.indices = mwu_dijkstra_trace(tree, flow->net.targets[block], &atom.count);
    atom.cost = atom.load * find_unit_cost(flow, &atom);
    mwu_answer_emit(answer, &atom);
}

/* Answers for commodities of one source, and returns the sum of their least values. */
static double serve_source(const flow_instance *flow, mwu_dijkstra_tree *tree,
                           const mwu_query *query, int32_t first, int32_t last, mwu_answer *answer)
{
    const network *net = &flow->net;
    const int32_t source = net->sources[first];
    const int32_t *targets = net->targets + first;
    const double *distances =
        flow->objective == FLOW_MINCOST && query->cost_weight > 0
            ? mwu_dijkstra_grow_priced(tree, query->weights, query->cost_weight, net->costs, source,
                                       targets, last - first)
            : mwu_dijkstra_grow(tree, query->weights, source, targets, last - first);
    const bool optional = flow->objective == FLOW_TOTAL;
    const double reward = optional ? query->cost_weight : 0;
    double sum = 0;
    for (int32_t block = first; block < last; block++) {
        const double value = net->amounts[block] * (distances[net->targets[block]] - reward);
        if (optional && value >= 0) {
            continue;
        }
        sum += value;
        if (is_wanted(query, block, value)) {
            emit_path(flow, tree, block, answer);
        }
    }
    return sum;
}

/* The same under mincost, by a search that is directed at the targets; NaN if there is none. */
static double serve_directed(const flow_instance *flow, const flow_scratch *own,
                             const mwu_query *query, int32_t first, int32_t last,
                             mwu_answer *answer)
{
    const double *amounts = flow->net.amounts + first;
    if (own->guided && query->cost_weight > 0 &&
        guide_search(flow, own->guided, own->tree, query, first, last - first)) {
        double sum = 0;
        for (int32_t k = 0; k < last - first; k++) {
            sum += amounts[k] * own->guided->distances[k];
            if (own->guided->found[k] &&
                is_wanted(query, first + k, amounts[k] * own->guided->distances[k])) {
                emit_path(flow, own->tree, first + k, answer);
            }
        }
        return sum;
    }
    if (!own->ways || !query->cutoffs || last - first > 1) {
        return NAN;
    }
    const double limit = flow_get_reach(flow, query, first);
    const double least = query->cost_weight * flow->floors[first];
    const bool at_floor = !is_wanted(query, first, *amounts * least);
    const double distance =
        at_floor ? least : corridors_search(own->ways, own->tree, query, first, limit);
    const bool found = !at_floor && distance < limit;
    if (!found && !query->bound_unused) {
        return NAN;
    }
    if (found && is_wanted(query, first, *amounts * distance)) {
        emit_path(flow, own->tree, first, answer);
    }
    return *amounts * distance;
}

mwu_status flow_respond(mwu_context *context, const void *instance, void *scratch,
                        const mwu_query *query, mwu_answer *answer, double *bound)
{
    const flow_instance *flow = instance;
    const network *net = &flow->net;
    const flow_scratch *own = scratch;
    *bound = 0;
    for (int32_t first = query->first, last; first < query->last; first = last) {
        if (first > query->first && mwu_context_stopped(context)) {
            return MWU_FAIL(context, MWU_STOPPED, "stopped between two shortest-path trees");
        }
        last = network_end_of_source(net, first);
        last = last < query->last ? last : query->last;
        const double directed = serve_directed(flow, own, query, first, last, answer);
        *bound +=
            isnan(directed) ? serve_source(flow, own->tree, query, first, last, answer) : directed;
    }
    /* Every commodity has a path, so only an overflow gives no finite sum. */
    return isfinite(*bound) ? MWU_OK
                            : MWU_FAIL(context, MWU_FAILED, "the length of a path overflows");
}

/* A path takes a link once at most. */
static void measure_width(const void *instance, double *widths, double *cost)
{
    const flow_instance *flow = instance;
    const network *net = &flow->net;
    double total = 0;
    for (int32_t demand = 0; demand < net->demands; demand++) {
        total += net->amounts[demand];
    }
    double dearest = flow->objective == FLOW_TOTAL;
    for (int32_t link = 0; link < net->links; link++) {
        widths[link] = flow->closed[link] || net->tails[link] == net->heads[link] ? 0 : total;
        dearest += flow->objective == FLOW_MINCOST && widths[link] > 0 ? net->costs[link] : 0;
    }
    *cost = total * dearest;
}

const mwu_ext_width flow_width = {.measure = measure_width};
