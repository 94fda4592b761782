/* The best path of each commodity, from one shortest-path tree a source. */
#include "corridor.h"
#include "guide.h"

#include <math.h>
#include <stdlib.h>

/* Searches back from a source's targets may reach this share of the nodes, all together. */
static const double BACKWARD_SHARE = 0.15;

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
        mwu_dijkstra_destroy_tree(own->backward);
        free(own->limits);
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
    own->backward = mwu_dijkstra_create_tree(flow->reversed);
    int32_t most = 0;
    for (int32_t group = 0; group < flow->groups; group++) {
        const int32_t count = flow->group_starts[group + 1] - flow->group_starts[group];
        most = count > most ? count : most;
    }
    own->limits = mwu_array_create(most, sizeof *own->limits);
    own->guided = flow->guide ? guide_create_scratch(flow) : NULL;
    own->ways = flow->floors && !flow->guide ? corridors_create(flow) : NULL;
    if (!own->tree || !own->backward || !own->limits ||
        (flow->floors && !own->guided && !own->ways)) {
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

/* A target just behind a bottleneck is the last node that a search from the source reaches, while a
 * search back from it soon passes its limit. Whether that rules out all of the `live` targets. */
static bool rule_out(const flow_scratch *own, const mwu_dijkstra_search *search, int32_t live,
                     int32_t nodes)
{
    mwu_dijkstra_search back = *search;
    back.targets = &search->source;
    back.count = 1;
    back.most_nodes = 1 + (int32_t)(BACKWARD_SHARE * nodes / fmax(live, 1));
    for (int32_t k = 0; k < search->count; k++) {
        back.source = search->targets[k];
        back.limits = &search->limits[k];
        if (*back.limits > 0) {
            const double *distances = mwu_dijkstra_grow_within(own->backward, &back);
            if (!distances || distances[search->source] < *back.limits) {
                return false;
            }
        }
    }
    return true;
}

/* Answers for commodities of one source, and returns at most the sum of their least values. Unless
 * that is to be a proof, no search goes beyond the cutoffs. */
static double serve_source(const flow_instance *flow, const flow_scratch *own,
                           const mwu_query *query, int32_t first, int32_t last, mwu_answer *answer)
{
    const network *net = &flow->net;
    const bool optional = flow->objective == FLOW_TOTAL;
    const double reward = optional ? query->cost_weight : 0;
    const bool priced = flow->objective == FLOW_MINCOST && query->cost_weight > 0;
    const mwu_dijkstra_search search = {
        .weights = query->weights,
        .costs = priced ? net->costs : NULL,
        .factor = query->cost_weight,
        .source = net->sources[first],
        .count = last - first,
        .targets = net->targets + first,
        .limits = query->cutoffs && query->bound_unused ? own->limits : NULL};
    int32_t live = 0;
    for (int32_t k = 0; search.limits && k < search.count; k++) {
        own->limits[k] = fmax(0, flow_get_reach(flow, query, first + k) + reward);
        live += own->limits[k] > 0;
    }
    const double *distances = search.limits && rule_out(own, &search, live, net->nodes)
                                  ? NULL
                                  : mwu_dijkstra_grow_within(own->tree, &search);
    double sum = 0;
    for (int32_t block = first; block < last; block++) {
        const double limit = search.limits ? search.limits[block - first] : INFINITY;
        const bool found = distances && distances[net->targets[block]] < limit;
        const double value =
            net->amounts[block] * ((found ? distances[net->targets[block]] : limit) - reward);
        if (optional && value >= 0) {
            continue;
        }
        sum += value;
        if (found && is_wanted(query, block, value)) {
            emit_path(flow, own->tree, block, answer);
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
        *bound += isnan(directed) ? serve_source(flow, own, query, first, last, answer) : directed;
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
