/* The bounds of each objective: one from the flows, and one from the lengths by weak duality. */
#include "verify.h"

#include <math.h>

/* Where only their ratios count, the lengths are scaled exactly to at most 1, so that no distance
 * overflows. */
static void normalise(const network *net, double *lengths)
{
    double longest = 0;
    for (int32_t link = 0; link < net->links; link++) {
        longest = fmax(longest, lengths[link]);
    }
    int exponent;
    frexp(longest, &exponent);
    for (int32_t link = 0; link < net->links; link++) {
        lengths[link] = ldexp(lengths[link], -exponent);
    }
}

static double sum_products(int32_t count, const double *amounts, const double *rates)
{
    double sum = 0;
    for (int32_t at = 0; at < count; at++) {
        sum += amounts[at] > 0 && rates[at] > 0 ? amounts[at] * rates[at] : 0;
    }
    return sum;
}

/* The throughput is the least share that a commodity gets. It is at most the volume that the
 * lengths offer over the volume that the demands need. */
static void bound_concurrent(const flow_instance *flow, const verify_evidence *found,
                             double offered, double *lower, double *upper)
{
    const network *net = &flow->net;
    double needed = 0;
    bool stranded = false;
    *lower = INFINITY;
    for (int32_t demand = 0; demand < net->demands; demand++) {
        const bool has_path = isfinite(found->distances[demand]);
        needed += has_path ? net->amounts[demand] * found->distances[demand] : 0;
        if (has_path || !flow->drop_unreachable) {
            stranded |= !has_path;
            *lower = fmin(*lower, found->carried[demand] / net->amounts[demand]);
        }
    }
    *upper = needed > 0 && isfinite(needed) ? offered / needed : INFINITY;
    *upper = stranded ? 0 : *upper;
}

/* A unit of flow uses up its distance of the volume. A cap pays for what that lacks of 1. */
static void bound_total(const flow_instance *flow, const verify_evidence *found, double offered,
                        double *lower, double *upper)
{
    const network *net = &flow->net;
    double nearest = INFINITY;
    double unpaid = 0;
    *lower = 0;
    for (int32_t demand = 0; demand < net->demands; demand++) {
        *lower += found->carried[demand];
        nearest = fmin(nearest, found->distances[demand]);
        unpaid += net->amounts[demand] * fmax(0, 1 - found->distances[demand]);
    }
    *upper = !flow->uncapped                    ? offered + unpaid
             : nearest > 0 && isfinite(offered) ? offered / nearest
                                                : INFINITY;
}

/* With the lengths as tolls, a routing pays its distances or more, and the volume or less in tolls.
 */
static void bound_cost(const flow_instance *flow, const verify_evidence *found, double offered,
                       double *lower, double *upper)
{
    const network *net = &flow->net;
    double paid = 0;
    for (int32_t demand = 0; demand < net->demands; demand++) {
        const double distance = found->distances[demand];
        paid += isfinite(distance) ? net->amounts[demand] * distance : 0;
    }
    *lower = isfinite(paid - offered) ? paid - offered : -INFINITY;
    *upper = sum_products(net->links, found->loads, net->costs);
}

static mwu_status check_demands(mwu_context *context, const flow_instance *flow,
                                const verify_evidence *found)
{
    const network *net = &flow->net;
    for (int32_t demand = 0; demand < net->demands; demand++) {
        const double share = found->carried[demand] / net->amounts[demand];
        const bool excused = flow->objective == FLOW_TOTAL ||
                             (flow->drop_unreachable && isinf(found->distances[demand]));
        if (share > 1 + MWU_TOLERANCE || (share < 1 - MWU_TOLERANCE && !excused)) {
            return MWU_FAIL(context, MWU_FAILED,
                            "the commodity from %s to %s carries %.12g, for a demand of %.12g",
                            network_name_node(net, net->sources[demand]),
                            network_name_node(net, net->targets[demand]), found->carried[demand],
                            net->amounts[demand]);
        }
    }
    return MWU_OK;
}

/* Turns lengths into cost + length. An overflow would pass for a missing path, so it is refused. */
static mwu_status add_costs(mwu_context *context, const network *net, double *lengths)
{
    double sum = 0;
    for (int32_t link = 0; link < net->links; link++) {
        lengths[link] += net->costs[link];
        sum += isinf(net->costs[link]) ? 0 : lengths[link];
    }
    return isfinite(sum) ? MWU_OK
                         : MWU_FAIL(context, MWU_FAILED, "the sum of the lengths overflows");
}

mwu_status verify_sum_bounds(mwu_context *context, const flow_instance *flow,
                             const verify_evidence *found, double *lower, double *upper)
{
    const network *net = &flow->net;
    const bool by_cost = flow->objective == FLOW_MINCOST;
    const bool by_ratio = flow->objective == FLOW_CONCURRENT || flow->uncapped;
    if (by_ratio) {
        normalise(net, found->lengths);
    }
    const double offered = sum_products(net->links, net->capacities, found->lengths);
    mwu_status status = by_cost ? add_costs(context, net, found->lengths) : MWU_OK;
    if (status == MWU_OK && (found->has_lengths || flow->drop_unreachable)) {
        status = verify_measure_distances(context, net, found->lengths, found->distances);
    }
    if (status == MWU_OK && found->has_paths && !by_ratio) {
        status = check_demands(context, flow, found);
    }
    if (status != MWU_OK) {
        return status;
    }
    if (by_cost) {
        bound_cost(flow, found, offered, lower, upper);
    } else if (flow->objective == FLOW_TOTAL) {
        bound_total(flow, found, offered, lower, upper);
    } else {
        bound_concurrent(flow, found, offered, lower, upper);
    }
    *lower = (by_cost ? found->has_lengths : found->has_paths) ? *lower : -INFINITY;
    *upper = (by_cost ? found->has_paths : found->has_lengths) ? *upper : INFINITY;
    return MWU_OK;
}
