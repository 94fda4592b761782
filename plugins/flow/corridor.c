#include "corridor.h"

#include <math.h>
#include <stdlib.h>

/* A corridor is this much wider than asked, as the weights grow. */
static const double WIDTH = 1.15;

/* Keeps a share that is stored as a float below its true value. */
static const double FLOAT_MARGIN = 1e-6;

enum { WAYPOINTS_PER_LINK = 6 }; /* in all corridors: about the memory of the network itself */

typedef struct waypoint {
    int32_t node;
    float remaining; /* the cost to the target, as a share of the radius */
} waypoint;

typedef struct corridor {
    double radius;
    int32_t count;
    waypoint *nodes;
} corridor;

struct corridors {
    const flow_instance *flow;
    mwu_dijkstra_tree *backward;
    double *labels, *spare; /* [nodes]; the labels are 0 between searches */
    int64_t room;           /* for further waypoints */
    corridor each[];        /* [commodities] */
};

void corridors_destroy(corridors *self)
{
    if (self) {
        for (int32_t block = 0; block < self->flow->net.demands; block++) {
            free(self->each[block].nodes);
        }
        mwu_dijkstra_destroy_tree(self->backward);
        free(self->labels);
        free(self);
    }
}

corridors *corridors_create(const flow_instance *flow)
{
    const network *net = &flow->net;
    corridors *self = calloc(1, sizeof *self + (size_t)net->demands * sizeof(corridor));
    if (self) {
        self->flow = flow;
        self->room = (int64_t)WAYPOINTS_PER_LINK * net->links;
        self->backward = mwu_dijkstra_create_tree(flow->reversed);
        self->labels = mwu_array_create(net->nodes, 2 * sizeof(double));
        if (self->backward && self->labels) {
            self->spare = self->labels + net->nodes;
            return self;
        }
    }
    corridors_destroy(self);
    return NULL;
}

/* A ball around the source, and within it a search back from the target. */
static bool widen(corridors *self, mwu_dijkstra_tree *tree, int32_t block, double radius)
{
    const network *net = &self->flow->net;
    const int32_t nodes = net->nodes;
    double *ahead = self->spare;
    double *behind = self->labels;
    corridor *way = &self->each[block];
#pragma omp simd
    for (int32_t node = 0; node < nodes; node++) {
        ahead[node] = radius;
    }
    mwu_dijkstra_grow_below(tree, net->costs, 0, net->costs, net->sources[block], ahead);
#pragma omp simd
    for (int32_t node = 0; node < nodes; node++) {
        behind[node] = radius - ahead[node];
    }
    mwu_dijkstra_grow_below(self->backward, net->costs, 0, net->costs, net->targets[block], behind);
    int64_t capacity = 0;
    bool fits = true;
    self->room += way->count;
    free(way->nodes);
    *way = (corridor){0};
    for (int32_t node = 0; node < nodes; node++) {
        if (behind[node] < radius - ahead[node]) {
            fits =
                fits && mwu_array_reserve(&way->nodes, &capacity, way->count + 1, sizeof(waypoint));
            if (fits) {
                way->nodes[way->count++] =
                    (waypoint){node, (float)(behind[node] / radius - FLOAT_MARGIN)};
            }
        }
        behind[node] = 0;
    }
    self->room -= way->count;
    way->radius = fits ? radius : 0;
    return fits;
}

double corridors_search(corridors *self, mwu_dijkstra_tree *tree, const mwu_query *query,
                        int32_t block, double limit)
{
    const network *net = &self->flow->net;
    const corridor *way = &self->each[block];
    const double radius = limit / query->cost_weight;
    if (!(radius > 0 && isnormal(WIDTH * radius)) ||
        (radius * (1 + FLOAT_MARGIN) > way->radius &&
         (self->room <= 0 || !widen(self, tree, block, WIDTH * radius)))) {
        return NAN;
    }
    const double unit = query->cost_weight * way->radius;
    for (int32_t k = 0; k < way->count; k++) {
        self->labels[way->nodes[k].node] = limit - unit * way->nodes[k].remaining;
    }
    double *target = &self->labels[net->targets[block]];
    *target = limit;
    mwu_dijkstra_grow_below(tree, query->weights, query->cost_weight, net->costs,
                            net->sources[block], self->labels);
    const double distance = *target;
    *target = 0;
    for (int32_t k = 0; k < way->count; k++) {
        self->labels[way->nodes[k].node] = 0;
    }
    return distance;
}
