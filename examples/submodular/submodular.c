/* Minimising a submodular function f(S) = sum_{i in S} unary[i] + sum_t f_t(S). By Edmonds's
 * theorem, min f is the optimum of
 *     maximise -sum_i s[i], where unary[i] + sum_t x_t[i] + s[i] >= 0 for each element i, s >= 0,
 * and x_t is in the base polytope of f_t. The elements are the resources. Each x_t and each s[i] is
 * a block. The oracle is the greedy algorithm, which sees a term only through its values.
 *
 * File: the numbers of elements and of edges; the unary terms; each edge's two elements, from 1,
 * and its weight; and perhaps the word "count" and g(k) - g(k - 1) for k = 1, 2, ... */
#include <mwu/greedy.h>
#include <mwu/method.h>
#include <mwu/model.h>

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const double LARGEST = 1e30; /* so that no sum overflows */
enum { MOST = 10000000 };

/* An edge's weight if the set cuts it; or, for all the elements, a concave g of their count. */
typedef struct term {
    int32_t count, ends[2];
    double weight, *g;
} term;

static double evaluate(const void *user, const int32_t *set, int32_t count)
{
    (void)set;
    const term *self = user;
    return self->g ? self->g[count - 1] : count < self->count ? self->weight : 0;
}

typedef struct model {
    int32_t elements, terms;
    double *limits, *sizes; /* [elements]: -unary[i], and at least any useful s[i] */
    term *parts;            /* [terms] */
} model;

static void read_model(mwu_text *text, void *instance)
{
    model *self = instance;
    const int32_t n = self->elements = mwu_model_read_index(text, "the element count", MOST) + 1;
    self->terms = (int32_t)mwu_text_read_integer(text, "the edge count", 0, MOST);
    self->limits = mwu_model_read_reals(text, n, "a unary term", -LARGEST, LARGEST);
    self->sizes = mwu_model_allocate(text, n, sizeof(double));
    term *at = self->parts = mwu_model_allocate(text, self->terms + 1, sizeof(term));
    for (; mwu_text_poll(text) == MWU_OK && at < self->parts + self->terms; at++) {
        const int32_t i = mwu_model_read_index(text, "an element", n);
        const int32_t j = mwu_model_read_index(text, "an element", n);
        *at = (term){i == j ? 0 : 2, {i, j}, mwu_text_read_real(text, "a weight", 0, LARGEST), 0};
        self->sizes[i] += at->weight, self->sizes[j] += at->weight;
    }
    double *g = NULL, step = 0;
    if (mwu_text_accept(text, "count") && (g = mwu_model_allocate(text, n, sizeof *g))) {
        self->parts[self->terms++] = (term){.count = n, .g = g};
    }
    for (int32_t k = 0; g && k < n; k++) {
        step = mwu_text_read_real(text, "a step of a concave g", -LARGEST, k ? step : LARGEST);
        g[k] = step + (k ? g[k - 1] : 0);
    }
    for (int32_t i = 0; i < n && mwu_text_status(text) == MWU_OK; i++) {
        self->sizes[i] += fabs(self->limits[i]) + fabs(step);
        self->sizes[i] += self->sizes[i] == 0;
        self->limits[i] *= -1;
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
    *problem = (mwu_problem){.goal = MWU_MIN_COST, .scale = -1, .relation = MWU_AT_LEAST};
    problem->flags = MWU_SIGNED_LOADS | MWU_THREAD_SAFE;
    problem->resources = self->elements, problem->blocks = self->terms + self->elements;
    problem->limits = self->limits, problem->sizes = self->sizes;
    return MWU_OK;
}

static void *create_scratch(const void *instance)
{
    return mwu_array_create(((const model *)instance)->elements, 3 * sizeof(mwu_greedy_item));
}

static mwu_atom find_vertex(const model *self, int32_t t, const double *weights, void *scratch)
{
    const term *part = &self->parts[t];
    mwu_greedy_item *items = scratch;
    double *vertex = (double *)(items + self->elements);
    int32_t *order = (int32_t *)(vertex + self->elements);
    for (int32_t k = 0; k < part->count; k++) {
        const int32_t i = part->g ? k : part->ends[k];
        items[k] = (mwu_greedy_item){weights[i], i};
    }
    mwu_greedy_find_vertex(evaluate, part, items, part->count, order, vertex);
    return (mwu_atom){.block = t, .count = part->count, .indices = order, .loads = vertex};
}

static mwu_status respond(mwu_context *context, const void *instance, void *scratch,
                          const mwu_query *query, mwu_answer *answer, double *bound)
{
    (void)context;
    const model *self = instance;
    *bound = 0;
    for (int32_t b = query->first, i = b - self->terms; b < query->last; b++, i++) {
        mwu_atom atom =
            i < 0 ? find_vertex(self, b, query->weights, scratch) : (mwu_atom){.block = b};
        if (i >= 0 && query->cost_weight + query->weights[i] < 0) {
            atom.count = 1, atom.indices = &i, atom.load = atom.cost = self->sizes[i];
        }
        mwu_answer_emit(answer, &atom);
        *bound += mwu_atom_value(&atom, query);
    }
    return MWU_OK;
}

/* The best level set of the weights. On those sets, f is the sum of the greedy vertices. */
static int32_t choose(const void *instance, void *scratch, const mwu_certificate *found,
                      int32_t *set, double *value)
{
    const model *self = instance;
    mwu_greedy_item *items = scratch;
    double *x = memset(items + 2 * (size_t)self->elements, 0, self->elements * sizeof *x), sum = 0;
    for (int32_t t = 0; t < self->terms; t++) {
        const mwu_atom atom = find_vertex(self, t, found->weights, scratch);
        mwu_atom_add_loads(&atom, 1, x);
    }
    for (int32_t i = 0; i < self->elements; i++) {
        items[i] = (mwu_greedy_item){found->weights[i], i};
    }
    mwu_greedy_sort(items, self->elements);
    int32_t count = 0;
    for (int32_t k = 0; k < self->elements; k++) {
        set[k] = items[k].id;
        sum += x[set[k]] - self->limits[set[k]];
        count = sum < *value ? k + 1 : count;
        *value = fmin(*value, sum);
    }
    return count;
}

static const void *extension(const char *name)
{
    static const mwu_ext_subset subset = {choose};
    return strcmp(name, MWU_EXT_SUBSET) == 0 ? &subset : NULL;
}

MWU_PLUGIN = {.abi_version = MWU_ABI_VERSION,
              .name = "submodular",
              .summary = "the minimum of a cut function plus a concave function of a count",
              .open = open_model,
              .close = mwu_model_close,
              .describe = describe,
              .respond = respond,
              .create_scratch = create_scratch,
              .destroy_scratch = free,
              .extension = extension};
