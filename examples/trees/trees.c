/* Packing spanning trees:
 *     maximise sum_T x[T], where sum_{T with e} x[T] <= capacity[e] for each edge e, and x >= 0.
 * The optimum is the graph's strength (Tutte; Nash-Williams). It is 1 / t for the least congestion
 * t of one unit of trees. The edges are the resources, and the one block's atoms are the spanning
 * trees. The oracle is Kruskal's algorithm.
 *
 * File: the numbers of nodes and of edges; then each edge's two nodes, from 1, and its capacity. */
#include <mwu/greedy.h>
#include <mwu/model.h>
#include <mwu/plugin.h>

#include <stdlib.h>

static const double SMALLEST = 1e-30, LARGEST = 1e30; /* so that no sum or ratio overflows */
enum { MOST_EDGES = 100000000 };

typedef struct model {
    int32_t nodes, edges;
    int32_t (*ends)[2]; /* [edges] */
    double *capacities; /* [edges] */
} model;

static void read_model(mwu_text *text, void *instance)
{
    model *self = instance;
    self->nodes = (int32_t)mwu_text_read_integer(text, "the number of nodes", 2, MOST_EDGES);
    self->edges = (int32_t)mwu_text_read_integer(text, "the number of edges", 1, MOST_EDGES);
    self->ends = mwu_model_allocate(text, self->edges, sizeof *self->ends);
    self->capacities = mwu_model_allocate(text, self->edges, sizeof(double));
    for (int32_t e = 0; e < self->edges && mwu_text_poll(text) == MWU_OK; e++) {
        self->ends[e][0] = mwu_model_read_index(text, "a node", self->nodes);
        self->ends[e][1] = mwu_model_read_index(text, "a node", self->nodes);
        self->capacities[e] = mwu_text_read_real(text, "a capacity", SMALLEST, LARGEST);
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
    problem->goal = MWU_MIN_MAX;
    problem->flags = MWU_RECIPROCAL | MWU_THREAD_SAFE;
    problem->resources = self->edges;
    problem->limits = self->capacities;
    problem->blocks = 1;
    return MWU_OK;
}

/* One allocation holds the three arrays that respond() begins with. */
static void *create_scratch(const void *instance)
{
    const model *self = instance;
    return malloc(self->edges * (sizeof(mwu_greedy_item) + sizeof(int32_t)) +
                  self->nodes * sizeof(int32_t));
}

static mwu_status respond(mwu_context *context, const void *instance, void *scratch,
                          const mwu_query *query, mwu_answer *answer, double *bound)
{
    const model *self = instance;
    mwu_greedy_item *order = scratch;
    int32_t *tree = (int32_t *)(order + self->edges), *forest = tree + self->edges;

    for (int32_t e = 0; e < self->edges; e++) {
        order[e] = (mwu_greedy_item){.key = query->weights[e], .id = e};
    }
    const mwu_matroid forests = {self->edges, self->nodes, NULL, (const int32_t(*)[2])self->ends};
    const int32_t count = mwu_greedy_choose(&forests, order, self->edges, forest, tree);
    const mwu_atom atom = {.count = count, .indices = tree, .load = 1};
    if (atom.count < self->nodes - 1) {
        return MWU_FAIL(context, MWU_INFEASIBLE, "the graph has %d components, so no spanning tree",
                        self->nodes - atom.count);
    }
    mwu_answer_emit(answer, &atom);
    *bound = mwu_atom_value(&atom, query);
    return MWU_OK;
}

MWU_PLUGIN = {.abi_version = MWU_ABI_VERSION,
              .name = "trees",
              .summary = "fractional packing of spanning trees",
              .open = open_model,
              .close = mwu_model_close,
              .describe = describe,
              .respond = respond,
              .create_scratch = create_scratch,
              .destroy_scratch = free};
