/* The least-cost submodular flow (Edmonds and Giles):
 *     minimise sum_a cost[a] * flow[a], where lower[a] <= flow[a] <= upper[a] for each arc a,
 *     and (flow out of v) - (flow into v) - y[v] = supply[v] for each node v,
 * with y in the base polytope of f(S) = g(|S|), for a concave g with g(0) = g(nodes) = 0. So any k
 * nodes may send up to g(k) more than their supplies. The nodes are the resources. Each arc is a
 * block, and so is y, whose oracle is the greedy algorithm.
 *
 * File: the numbers of nodes and of arcs; the supplies; g(1), ..., g(nodes - 1); then each arc's
 * tail and head, from 1, its lower and upper bounds and its cost. */
#include <mwu/greedy.h>
#include <mwu/model.h>
#include <mwu/plugin.h>

#include <stdlib.h>

static const double LARGEST = 1e30; /* so that no sum overflows */
enum { MOST = 10000000 };

typedef struct arc {
    int32_t ends[2];
    double lower, upper, cost;
} arc;

typedef struct model {
    int32_t nodes, arc_count;
    double *supplies; /* [nodes] */
    double *g;        /* [nodes + 1] */
    arc *arcs;        /* [arc_count] */
} model;

static double evaluate(const void *user, const int32_t *set, int32_t count)
{
    (void)set;
    return ((const model *)user)->g[count];
}

static void read_model(mwu_text *text, void *instance)
{
    model *self = instance;
    const int32_t n = self->nodes = (int32_t)mwu_text_read_integer(text, "the node count", 2, MOST);
    self->arc_count = (int32_t)mwu_text_read_integer(text, "the arc count", 0, MOST);
    self->supplies = mwu_model_read_reals(text, n, "a supply", -LARGEST, LARGEST);
    double *g = self->g = mwu_model_allocate(text, n + 1, sizeof *g);
    for (int32_t k = 1; k <= n && mwu_text_poll(text) == MWU_OK; k++) {
        g[k] = k < n ? mwu_text_read_real(text, "a value of g", 0, LARGEST) : 0;
        if (k > 1 && g[k] + g[k - 2] > 2 * g[k - 1] * (1 + 1e-15)) {
            mwu_text_fail(text, "g is not concave at %d", k - 1);
        }
    }
    self->arcs = mwu_model_allocate(text, self->arc_count, sizeof(arc));
    for (int32_t a = 0; a < self->arc_count && mwu_text_poll(text) == MWU_OK; a++) {
        arc *at = &self->arcs[a];
        at->ends[0] = mwu_model_read_index(text, "a tail", n);
        at->ends[1] = mwu_model_read_index(text, "a head", n);
        at->lower = mwu_text_read_real(text, "a lower bound", -LARGEST, LARGEST);
        at->upper = mwu_text_read_real(text, "an upper bound", at->lower, LARGEST);
        at->cost = mwu_text_read_real(text, "a cost", -LARGEST, LARGEST);
    }
}

static mwu_status open_model(mwu_context *context, const char *path, const mwu_options *options,
                             void **instance)
{
    (void)options;
    return mwu_model_open(context, path, sizeof(model), read_model, instance);
}

static mwu_status describe(mwu_context *context, void *instance, mwu_problem *problem)
{
    (void)context;
    const model *self = instance;
    problem->goal = MWU_MIN_COST;
    problem->flags = MWU_SIGNED_LOADS | MWU_THREAD_SAFE;
    problem->resources = self->nodes;
    problem->limits = self->supplies;
    problem->relation = MWU_EQUAL;
    problem->blocks = self->arc_count + 1;
    return MWU_OK;
}

/* One allocation holds the three arrays that respond() begins with. */
static void *create_scratch(const void *instance)
{
    return mwu_array_create(((const model *)instance)->nodes, 2 * sizeof(mwu_greedy_item));
}

static mwu_status respond(mwu_context *context, const void *instance, void *scratch,
                          const mwu_query *query, mwu_answer *answer, double *bound)
{
    (void)context;
    const model *self = instance;
    const double *weights = query->weights;
    mwu_greedy_item *items = scratch;
    double *loads = (double *)(items + self->nodes);
    int32_t *order = (int32_t *)(loads + self->nodes);

    *bound = 0;
    for (int32_t b = query->first; b < query->last; b++) {
        mwu_atom atom = {.block = b, .count = self->nodes, .indices = order, .loads = loads};
        if (b < self->arc_count) {
            const arc *at = &self->arcs[b];
            const int32_t tail = at->ends[0], head = at->ends[1];
            const double price = query->cost_weight * at->cost + weights[tail] - weights[head];
            loads[0] = price < 0 ? at->upper : at->lower, loads[1] = -loads[0];
            atom.count = tail == head ? 0 : 2, atom.indices = at->ends;
            atom.cost = at->cost * loads[0], atom.tag = price < 0;
        } else {
            for (int32_t v = 0; v < self->nodes; v++) {
                items[v] = (mwu_greedy_item){-weights[v], v};
            }
            mwu_greedy_find_vertex(evaluate, self, items, self->nodes, order, loads);
            for (int32_t k = 0; k < self->nodes; k++) {
                loads[k] *= -1;
            }
        }
        mwu_answer_emit(answer, &atom);
        *bound += mwu_atom_value(&atom, query);
    }
    return MWU_OK;
}

MWU_PLUGIN = {.abi_version = MWU_ABI_VERSION,
              .name = "submodular-flow",
              .summary = "a least-cost flow whose supplies lie in a base polytope",
              .open = open_model,
              .close = mwu_model_close,
              .describe = describe,
              .respond = respond,
              .create_scratch = create_scratch,
              .destroy_scratch = free};
