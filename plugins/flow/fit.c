/* The best scale s for the lengths of total flow. Their bound,
 *     s * volume + sum of demand * max(0, 1 - s * distance),
 * is convex in s. It is least where the nearest commodities just fill the volume. */
#include "flow.h"

#include <math.h>
#include <stdlib.h>

/* The scale errs upwards, so that a distance of 1 is no less when its path is summed again. */
static const double STRETCH = 1 + 1e-10;

typedef struct trip {
    double distance, amount;
} trip;

static int compare_trips(const void *one, const void *other)
{
    const trip *first = one;
    const trip *second = other;
    if (first->distance != second->distance) {
        return first->distance < second->distance ? -1 : 1;
    }
    return (first->amount > second->amount) - (first->amount < second->amount);
}

double flow_measure_volume(const flow_instance *flow, const double *lengths)
{
    double volume = 0;
    for (int32_t link = 0; link < flow->net.links; link++) {
        volume += lengths[link] > 0 ? lengths[link] * flow->net.capacities[link] : 0;
    }
    return volume;
}

static mwu_status measure_trips(mwu_context *context, const flow_instance *flow,
                                mwu_dijkstra_tree *tree, const double *lengths, trip *trips)
{
    const network *net = &flow->net;
    for (int32_t group = 0; group < flow->groups; group++) {
        if (group > 0 && mwu_context_stopped(context)) {
            return MWU_FAIL(context, MWU_STOPPED, "stopped between two shortest-path trees");
        }
        const int32_t first = flow->group_starts[group];
        const int32_t last = flow->group_starts[group + 1];
        const double *distances = mwu_dijkstra_grow(tree, lengths, net->sources[first],
                                                    net->targets + first, last - first);
        for (int32_t demand = first; demand < last; demand++) {
            trips[demand] = (trip){distances[net->targets[demand]],
                                   flow->uncapped ? INFINITY : net->amounts[demand]};
        }
    }
    return MWU_OK;
}

/* Returns what is unpaid at the best scale. */
static double rescale(const flow_instance *flow, trip *trips, double *lengths)
{
    const network *net = &flow->net;
    qsort(trips, (size_t)net->demands, sizeof *trips, compare_trips);
    double left = flow_measure_volume(flow, lengths);
    double scale = 0;
    for (int32_t at = 0; at < net->demands && scale == 0; at++) {
        left -= trips[at].distance > 0 ? trips[at].amount * trips[at].distance : 0;
        scale = left < 0 ? STRETCH / trips[at].distance : 0;
    }
    double unpaid = 0;
    for (int32_t at = 0; at < net->demands && scale * trips[at].distance < 1; at++) {
        unpaid += trips[at].amount * (1 - scale * trips[at].distance);
    }
    for (int32_t link = 0; link < net->links; link++) {
        lengths[link] *= scale;
        unpaid = isfinite(lengths[link]) ? unpaid : INFINITY;
    }
    return unpaid;
}

mwu_status flow_fit_lengths(mwu_context *context, const flow_instance *flow, double *lengths,
                            double *unpaid)
{
    mwu_dijkstra_tree *tree = mwu_dijkstra_create_tree(flow->graph);
    trip *trips = mwu_array_create(flow->net.demands, sizeof *trips);
    const mwu_status status = tree && trips ? measure_trips(context, flow, tree, lengths, trips)
                                            : MWU_OUT_OF_MEMORY(context);
    *unpaid = status == MWU_OK ? rescale(flow, trips, lengths) : INFINITY;
    mwu_dijkstra_destroy_tree(tree);
    free(trips);
    return status;
}
