/* The Held-Karp bound for the travelling salesman, which equals the optimum of the subtour LP:
 *     minimise sum_T length[T] * x[T], where sum_T degree[T][i] * x[T] = 2 for each city i,
 * and x is a distribution over 1-trees: a spanning tree of all cities but the first, and two edges
 * at the first. The cities are the resources, and the one block's atoms are the 1-trees.
 *
 * File: TSPLIB's, with EDGE_WEIGHT_TYPE EUC_2D. Distances are rounded to the nearest integer. */
#include <mwu/model.h>
#include <mwu/plugin.h>

#include <math.h>
#include <stdlib.h>

static const double FARTHEST = 1e15; /* so that a double holds each rounded distance exactly */
enum { MOST_CITIES = 1000000 };      /* a 1-tree takes cities^2 steps */

typedef struct model {
    int32_t cities;
    double (*places)[2]; /* [cities] */
    double *twos;        /* [cities], the limits */
} model;

static void read_model(mwu_text *text, void *instance)
{
    model *self = instance;
    bool euclidean = false;
    mwu_text_set_separators(text, ":");
    while (mwu_text_next_line(text) && !mwu_text_accept(text, "NODE_COORD_SECTION")) {
        if (mwu_text_accept(text, "DIMENSION")) {
            self->cities = (int32_t)mwu_text_read_integer(text, "the dimension", 3, MOST_CITIES);
        } else if (mwu_text_accept(text, "EDGE_WEIGHT_TYPE")) {
            euclidean = mwu_text_accept(text, "EUC_2D");
        } else if (mwu_text_accept(text, "TYPE") && !mwu_text_accept(text, "TSP")) {
            mwu_text_fail(text, "the TYPE must be TSP");
        }
    }
    if (!euclidean || self->cities == 0) {
        mwu_text_fail(text, "expected DIMENSION and EDGE_WEIGHT_TYPE: EUC_2D above the cities");
    }
    self->places = mwu_model_allocate(text, self->cities, sizeof *self->places);
    self->twos = mwu_model_allocate(text, self->cities, sizeof(double));
    for (int32_t k = 0; k < self->cities && mwu_text_poll(text) == MWU_OK; k++) {
        const int32_t i = mwu_model_read_index(text, "a city's number", self->cities);
        if (self->twos[i] > 0) {
            mwu_text_fail(text, "city %d is given twice", i + 1);
        }
        self->twos[i] = 2;
        self->places[i][0] = mwu_text_read_real(text, "a coordinate", -FARTHEST, FARTHEST);
        self->places[i][1] = mwu_text_read_real(text, "a coordinate", -FARTHEST, FARTHEST);
    }
    mwu_text_accept(text, "EOF");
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
    problem->flags = MWU_THREAD_SAFE;
    problem->resources = self->cities;
    problem->limits = self->twos;
    problem->relation = MWU_EQUAL;
    problem->blocks = 1;
    return MWU_OK;
}

/* An edge, with its value under the query. */
typedef struct edge {
    double value;
    int32_t from, to;
} edge;

static double distance(const model *self, int32_t i, int32_t j)
{
    const double *a = self->places[i], *b = self->places[j], x = a[0] - b[0], y = a[1] - b[1];
    return (double)(int64_t)(sqrt(x * x + y * y) + 0.5);
}

static edge price(const model *self, const mwu_query *query, int32_t i, int32_t j)
{
    return (edge){query->cost_weight * distance(self, i, j) + query->weights[i] + query->weights[j],
                  i, j};
}

static void *create_scratch(const void *instance)
{
    return mwu_array_create(((const model *)instance)->cities, sizeof(edge) + sizeof(double));
}

static mwu_status respond(mwu_context *context, const void *instance, void *scratch,
                          const mwu_query *query, mwu_answer *answer, double *bound)
{
    const model *self = instance;
    const int32_t n = self->cities;
    edge *tree = scratch; /* [n]: the first city's two edges, then the spanning tree's */
    double *degrees = (double *)(tree + n);

    tree[0].value = tree[1].value = INFINITY;
    for (int32_t i = 1; i < n; i++) {
        const edge next = price(self, query, 0, i);
        const int32_t dearer = tree[0].value < tree[1].value;
        tree[dearer] = next.value < tree[dearer].value ? next : tree[dearer];
    }
    for (int32_t i = 0; i < n; i++) {
        degrees[i] = 0;
        tree[i] = i < 2 ? tree[i] : (edge){INFINITY, 1, i};
    }
    /* Prim's algorithm. From k on, each edge is the cheapest from the tree to a city outside it. */
    for (int32_t k = 2, newest = 1; k < n; newest = tree[k++].to) {
        int32_t best = k;
        for (int32_t i = k; i < n; i++) {
            const edge next = price(self, query, newest, tree[i].to);
            if (next.value < tree[i].value) {
                tree[i] = next;
            }
            best = tree[i].value < tree[best].value ? i : best;
        }
        const edge taken = tree[best];
        tree[best] = tree[k];
        tree[k] = taken;
        if (mwu_context_stopped(context)) {
            return MWU_FAIL(context, MWU_STOPPED, "stopped in the spanning tree");
        }
    }

    mwu_atom atom = {.count = n, .loads = degrees};
    for (int32_t k = 0; k < n; k++) {
        degrees[tree[k].from]++;
        degrees[tree[k].to]++;
        atom.cost += distance(self, tree[k].from, tree[k].to);
    }
    mwu_answer_emit(answer, &atom);
    *bound = mwu_atom_value(&atom, query);
    return MWU_OK;
}

MWU_PLUGIN = {.abi_version = MWU_ABI_VERSION,
              .name = "held-karp",
              .summary = "the Held-Karp bound for the travelling salesman",
              .open = open_model,
              .close = mwu_model_close,
              .describe = describe,
              .respond = respond,
              .create_scratch = create_scratch,
              .destroy_scratch = free};
