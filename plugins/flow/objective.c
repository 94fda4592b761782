/* How each objective is put to the engine. */
#include "flow.h"

#include <math.h>

mwu_status flow_adopt_network(mwu_context *context, flow_instance *flow, const char *origin)
{
    const network *net = &flow->net;
    double total = 0;
    for (int32_t demand = 0; flow->demand_scale != 1 && demand < net->demands; demand++) {
        total += net->amounts[demand] *= flow->demand_scale;
        if (!(net->amounts[demand] > 0 && isfinite(total))) {
            return MWU_FAIL(context, MWU_BAD_INPUT,
                            "%s: demand_scale takes the demands out of a double's range", origin);
        }
    }
    for (int32_t link = 0; flow->objective == FLOW_MINCOST && link < net->links; link++) {
        if (net->costs[link] < 0) {
            return MWU_FAIL(context, MWU_BAD_INPUT,
                            "%s: link %d, from %s to %s, costs %g; objective=mincost takes no "
                            "negative cost",
                            origin, link, network_name_node(net, net->tails[link]),
                            network_name_node(net, net->heads[link]), net->costs[link]);
        }
    }
    return MWU_OK;
}

/* Every path has a link of finite capacity, so no flow comes near twice the sum of those. */
static mwu_status lift_caps(mwu_context *context, flow_instance *flow)
{
    network *net = &flow->net;
    double sum = 0;
    for (int32_t link = 0; link < net->links; link++) {
        sum += isfinite(net->capacities[link]) ? net->capacities[link] : 0;
    }
    const double ample = 2 * (flow->cut ? flow->cut_value : sum);
    for (int32_t demand = 0; demand < net->demands; demand++) {
        net->amounts[demand] = ample;
    }
    return isfinite(ample * net->demands)
               ? MWU_OK
               : MWU_FAIL(context, MWU_BAD_INPUT,
                          "the sum of the capacities is too large for a double; write inf for a "
                          "link with no limit");
}

static mwu_status pose_total(mwu_context *context, flow_instance *flow, mwu_problem *problem)
{
    problem->flags |= MWU_OPTIONAL_BLOCKS | (flow->uncapped ? MWU_SLACK_MASS : 0);
    problem->scale = -1;
    const mwu_status status = flow->net.demands == 1 ? flow_find_cut(context, flow) : MWU_OK;
    if (flow->cut) {
        mwu_report(context, "cut_value", flow->cut_value);
    }
    return status == MWU_OK && flow->uncapped ? lift_caps(context, flow) : status;
}

/* What an optimum of 0 is small against: all the demand, on the cheapest link that is not free. */
static double find_magnitude(const flow_instance *flow)
{
    const network *net = &flow->net;
    double cheapest = INFINITY;
    for (int32_t link = 0; link < net->links; link++) {
        if (!flow->closed[link] && net->costs[link] > 0 && net->costs[link] < cheapest) {
            cheapest = net->costs[link];
        }
    }
    double total = 0;
    for (int32_t demand = 0; demand < net->demands; demand++) {
        total += net->amounts[demand];
    }
    return isfinite(cheapest * total) ? cheapest * total : 0;
}

mwu_status flow_pose(mwu_context *context, flow_instance *flow, mwu_problem *problem)
{
    if (flow->objective == FLOW_CONCURRENT) {
        problem->goal = MWU_MIN_MAX;
        problem->flags |= MWU_RECIPROCAL;
        return MWU_OK;
    }
    problem->goal = MWU_MIN_COST;
    if (flow->objective == FLOW_TOTAL) {
        return pose_total(context, flow, problem);
    }
    problem->magnitude = find_magnitude(flow);
    return MWU_OK;
}
