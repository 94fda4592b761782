/* Minimising a submodular function f with f({}) = 0. By Edmonds's theorem, min f is the optimum of
 *     maximise -sum_i s[i], where x[i] + s[i] >= 0 for each element i, s >= 0,
 * and x is in the base polytope of f. The elements are the resources. Block i holds s[i], and the
 * last block holds x; its oracle is the greedy algorithm, which sees f only through gain(). Here
 *     f(S) = sum_{i in S} unary[i] + (the weight of the edges that leave S) + g(|S|), g concave.
 *
 * File: the numbers of elements and of edges; the unary terms; each edge's two elements, from 1,
 * and its weight; and, unless g = 0, the word "count" and g(k) - g(k - 1) for k = 1, 2, ... */
#include <mwu/greedy.h>
#include <mwu/plugin.h>
#include <mwu/text.h>

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const double LARGEST = 1e30; /* so that no sum overflows */
enum { MOST = 10000000 };

typedef struct arc {
    double weight;
    int32_t to, next; /* the next arc from the same element, or 0 */
} arc;

typedef struct model {
    int32_t elements;
    double *unary, *steps, *zeros, *sizes; /* [elements], in one allocation */
    int32_t *first;                        /* [elements]: an arc from each, or 0 */
    arc *arcs;                             /* two for each edge, from 1 */
} model;

/* f(S + i) - f(S), where S has `count` elements, marked in `inside`, and i is not one of them. */
static double gain(const model *self, const bool *inside, int32_t count, int32_t i)
{
    double sum = self->unary[i] + self->steps[count];
    for (int32_t a = self->first[i]; a > 0; a = self->arcs[a].next) {
        sum += inside[self->arcs[a].to] ? -self->arcs[a].weight : self->arcs[a].weight;
    }
    return sum;
}

static mwu_status read_model(mwu_text *text, model *self)
{
    const int32_t n = (int32_t)mwu_text_read_integer(text, "the number of elements", 1, MOST);
    const int32_t edges = (int32_t)mwu_text_read_integer(text, "the number of edges", 0, MOST);
    self->elements = n;
    self->unary = mwu_array_create(n, 4 * sizeof(double));
    self->first = mwu_array_create(n, sizeof(int32_t));
    self->arcs = mwu_array_create(2 * edges + 1, sizeof(arc));
    if (!self->unary || !self->first || !self->arcs) {
        return mwu_text_fail_memory(text);
    }
    self->steps = self->unary + n, self->zeros = self->steps + n, self->sizes = self->zeros + n;
    for (int32_t i = 0; i < n && mwu_text_poll(text) == MWU_OK; i++) {
        self->unary[i] = mwu_text_read_real(text, "a unary term", -LARGEST, LARGEST);
    }
    for (int32_t a = 1; a < 2 * edges && mwu_text_poll(text) == MWU_OK; a += 2) {
        const int32_t i = (int32_t)mwu_text_read_integer(text, "an element", 1, n) - 1;
        const int32_t j = (int32_t)mwu_text_read_integer(text, "an element", 1, n) - 1;
        const double weight = mwu_text_read_real(text, "an edge's weight", 0, LARGEST);
        if (i != j) { /* a loop leaves no set */
            self->arcs[a] = (arc){weight, j, self->first[i]};
            self->arcs[a + 1] = (arc){weight, i, self->first[j]};
            self->first[i] = a, self->first[j] = a + 1;
        }
    }
    const bool counts = mwu_text_accept(text, "count");
    for (int32_t k = 0; counts && k < n && mwu_text_poll(text) == MWU_OK; k++) {
        self->steps[k] = mwu_text_read_real(text, "a step of g", -LARGEST, LARGEST);
        if (k > 0 && self->steps[k] > self->steps[k - 1]) {
            return mwu_text_fail(text, "g is not concave: step %d exceeds the one before", k + 1);
        }
    }
    mwu_text_expect_end(text, counts ? "the last step" : "the last edge");
    return mwu_text_status(text);
}

static mwu_status open_model(mwu_context *context, const char *path, const mwu_options *options,
                             void **instance)
{
    (void)options;
    mwu_text *text = NULL;
    model *self = *instance = calloc(1, sizeof *self);
    mwu_status status = self ? mwu_text_open(context, path, &text) : MWU_OUT_OF_MEMORY(context);
    if (status == MWU_OK) {
        mwu_text_set_comments(text, "#");
        mwu_text_set_wrapping(text, true);
        status = read_model(text, self);
    }
    mwu_text_close(text);
    return status;
}

static void close_model(void *instance)
{
    model *self = instance;
    free(self->unary);
    free(self->first);
    free(self->arcs);
    free(self);
}

static mwu_status describe(mwu_context *context, void *instance, mwu_problem *problem)
{
    model *self = instance;
    const int32_t n = self->elements;
    bool *inside = mwu_array_create(n, sizeof(bool));
    if (!inside) {
        return MWU_OUT_OF_MEMORY(context);
    }
    /* x[i] lies between the gains of i as the last element and as the first, which bounds s[i]. */
    for (int32_t i = 0; i < n; i++) {
        self->sizes[i] = gain(self, inside, 0, i);
    }
    memset(inside, true, n);
    for (int32_t i = 0; i < n; i++) {
        inside[i] = false;
        const double size = fmax(self->sizes[i], -gain(self, inside, n - 1, i));
        inside[i] = true;
        self->sizes[i] = size > 0 ? size : 1;
        problem->magnitude = fmax(problem->magnitude, size);
    }
    free(inside);
    problem->goal = MWU_MIN_COST;
    problem->scale = -1;
    problem->flags = MWU_SIGNED_LOADS | MWU_THREAD_SAFE;
    problem->resources = n;
    problem->relation = MWU_AT_LEAST;
    problem->limits = self->zeros;
    problem->sizes = self->sizes;
    problem->blocks = n + 1;
    return MWU_OK;
}

static void *create_scratch(const void *instance)
{
    const model *self = instance;
    return malloc(self->elements * (sizeof(mwu_greedy_item) + sizeof(double) + sizeof(bool)));
}

static mwu_status respond(mwu_context *context, const void *instance, void *scratch,
                          const mwu_query *query, mwu_answer *answer, double *bound)
{
    (void)context;
    const model *self = instance;
    const int32_t n = self->elements;
    mwu_greedy_item *order = scratch;
    double *base = (double *)(order + n);
    bool *inside = (bool *)(base + n);

    *bound = 0;
    for (int32_t b = query->first; b < query->last; b++) {
        mwu_atom atom = {.block = b};
        if (b == n) {
            for (int32_t i = 0; i < n; i++) {
                order[i] = (mwu_greedy_item){.key = query->weights[i], .id = i};
                inside[i] = false;
            }
            mwu_greedy_sort(order, n);
            for (int32_t k = 0; k < n; k++) {
                base[order[k].id] = gain(self, inside, k, order[k].id);
                inside[order[k].id] = true;
            }
            atom.count = n, atom.loads = base;
        } else if (query->cost_weight + query->weights[b] < 0) {
            atom.count = 1, atom.indices = &b;
            atom.load = atom.cost = self->sizes[b];
        }
        mwu_answer_emit(answer, &atom);
        *bound += mwu_atom_value(&atom, query);
    }
    return MWU_OK;
}

MWU_PLUGIN = {.abi_version = MWU_ABI_VERSION,
              .name = "submodular",
              .summary = "the minimum of a cut function plus a concave function of a count",
              .open = open_model,
              .close = close_model,
              .describe = describe,
              .respond = respond,
              .create_scratch = create_scratch,
              .destroy_scratch = free};
