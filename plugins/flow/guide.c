/* The guide is a table of the cost from every node to every target, in 16 bits. */
#include "guide.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    FREE_TABLE_BYTES = 2 << 20,
    TABLE_BYTES_PER_DEMAND = 200, /* about what its pooled paths take */
    MOST_TARGETS = 64             /* a source; with more, the ceilings cost as much as a tree */
};

/* A float that is raised or lowered by this share stays on its side of the double it came from. */
static const double FLOAT_MARGIN = 1e-6;

struct flow_guide {
    int32_t widest;  /* the most commodities of a source */
    int32_t *rows;   /* [nodes]: a target's row of the table, from 1 */
    uint16_t *table; /* [rows * nodes], rounded down */
    double *units;   /* [rows], of its entries */
};

void guide_destroy(flow_guide *guide)
{
    if (guide) {
        free(guide->rows);
        free(guide->table);
        free(guide->units);
        free(guide);
    }
}

/* If it is stopped, the rest of the table stays at 0, which is a lower bound too. */
static bool fill_table(mwu_context *context, const flow_instance *flow, int32_t rows)
{
    const network *net = &flow->net;
    flow_guide *guide = flow->guide;
    mwu_dijkstra_tree *tree = mwu_dijkstra_create_tree(flow->reversed);
    guide->table = mwu_array_create((int64_t)rows * net->nodes, sizeof *guide->table);
    guide->units = mwu_array_create(rows, sizeof *guide->units);
    const bool fits = tree && guide->table && guide->units;
    for (int32_t target = 0; fits && target < net->nodes; target++) {
        const int64_t row = guide->rows[target] - 1;
        if (row < 0 || mwu_context_stopped(context)) {
            continue;
        }
        const double *costs = mwu_dijkstra_grow(tree, net->costs, target, NULL, 0);
        double largest = 0;
        for (int32_t node = 0; node < net->nodes; node++) {
            largest = costs[node] > largest && costs[node] < INFINITY ? costs[node] : largest;
        }
        const double scale = UINT16_MAX / largest;
        for (int32_t node = 0; isnormal(scale) && node < net->nodes; node++) {
            const double entry = costs[node] * scale;
            guide->table[row * net->nodes + node] =
                entry < UINT16_MAX ? (uint16_t)entry : UINT16_MAX;
        }
        guide->units[row] = largest / UINT16_MAX * (1 - FLOAT_MARGIN);
    }
    mwu_dijkstra_destroy_tree(tree);
    return fits;
}

bool guide_create(mwu_context *context, flow_instance *flow)
{
    const network *net = &flow->net;
    const int64_t groups = flow->groups;
    if (flow->objective != FLOW_MINCOST || groups == 0 || net->demands > MOST_TARGETS * groups) {
        return true;
    }
    flow_guide *guide = flow->guide = calloc(1, sizeof *guide);
    if (!guide || !(guide->rows = mwu_array_create(net->nodes, sizeof *guide->rows))) {
        return false;
    }
    int32_t rows = 0;
    for (int32_t demand = 0; demand < net->demands; demand++) {
        int32_t *row = &guide->rows[net->targets[demand]];
        *row = *row ? *row : ++rows;
    }
    for (int32_t group = 0; group < groups; group++) {
        const int32_t count = flow->group_starts[group + 1] - flow->group_starts[group];
        guide->widest = count > guide->widest ? count : guide->widest;
    }
    /* The table takes a tree for each target, which should be no more than two rounds. */
    const int64_t bytes = (int64_t)rows * net->nodes * (int64_t)sizeof *guide->table;
    if (rows <= 2 * groups &&
        bytes <= FREE_TABLE_BYTES + (int64_t)TABLE_BYTES_PER_DEMAND * net->demands) {
        return fill_table(context, flow, rows);
    }
    guide_destroy(guide);
    flow->guide = NULL;
    return true;
}

void guide_destroy_scratch(guide_scratch *own)
{
    if (own) {
        free(own->distances);
        free(own->found);
        free(own->ceilings);
        free(own);
    }
}

guide_scratch *guide_create_scratch(const flow_instance *flow)
{
    const flow_guide *guide = flow->guide;
    const int64_t nodes = flow->net.nodes;
    guide_scratch *own = calloc(1, sizeof *own);
    if (!own) {
        return NULL;
    }
    own->distances = mwu_array_create(2 * (int64_t)guide->widest + nodes, sizeof(double));
    own->found = mwu_array_create(guide->widest, sizeof *own->found);
    own->ceilings = mwu_array_create(nodes, sizeof *own->ceilings);
    if (!own->distances || !own->found || !own->ceilings) {
        guide_destroy_scratch(own);
        return NULL;
    }
    own->limits = own->distances + guide->widest;
    own->labels = own->limits + guide->widest;
    return own;
}

/* Raises the ceilings, in units of `scale`, to what a path to this target allows. */
static void admit(const flow_instance *flow, float *ceilings, int64_t row, double limit,
                  double unit)
{
    const uint16_t *entries = flow->guide->table + row * flow->net.nodes;
    const float top = (float)(limit + FLOAT_MARGIN);
    const float step = (float)fmin(unit, 2);
    const int32_t nodes = flow->net.nodes;
#pragma omp simd
    for (int32_t node = 0; node < nodes; node++) {
        const float ceiling = top - step * (float)entries[node];
        ceilings[node] = ceiling > ceilings[node] ? ceiling : ceilings[node];
    }
}

/* Without a cutoff, it tries for a path that is as cheap as under the costs alone. */
bool guide_search(const flow_instance *flow, guide_scratch *own, mwu_dijkstra_tree *tree,
                  const mwu_query *query, int32_t first, int32_t count)
{
    const network *net = &flow->net;
    const flow_guide *guide = flow->guide;
    const int32_t source = net->sources[first];
    double scale = 0;
    for (int32_t k = 0; k < count; k++) {
        const int64_t row = guide->rows[net->targets[first + k]] - 1;
        const double unit = query->cost_weight * guide->units[row];
        const double limit = flow_get_reach(flow, query, first + k);
        own->distances[k] = unit * guide->table[row * net->nodes + source];
        own->limits[k] = limit < INFINITY ? limit : own->distances[k] + 2 * unit;
        own->found[k] = own->limits[k] > own->distances[k];
        scale = own->found[k] ? fmax(scale, own->limits[k]) : scale;
    }
    if (isnormal(scale)) {
        memset(own->ceilings, 0, (size_t)net->nodes * sizeof *own->ceilings);
        for (int32_t k = 0; k < count; k++) {
            const int64_t row = guide->rows[net->targets[first + k]] - 1;
            if (own->found[k]) {
                admit(flow, own->ceilings, row, own->limits[k] / scale,
                      query->cost_weight * guide->units[row] / scale);
            }
        }
#pragma omp simd
        for (int32_t node = 0; node < net->nodes; node++) {
            own->labels[node] = scale * own->ceilings[node];
        }
        mwu_dijkstra_grow_below(tree, query->weights, query->cost_weight, net->costs, source,
                                own->labels);
    } else if (scale != 0) {
        return false;
    }
    for (int32_t k = 0; k < count; k++) {
        if (own->found[k]) {
            own->distances[k] = fmin(own->labels[net->targets[first + k]], own->limits[k]);
            own->found[k] = own->distances[k] < own->limits[k];
        }
        if (!own->found[k] &&
            (!query->bound_unused || flow_get_reach(flow, query, first + k) == INFINITY)) {
            return false;
        }
    }
    return true;
}
