/* Weighted matroid intersection:
 *     maximise sum_e profit[e] * x[e], where x[e] - y[e] <= 0 for each element e,
 * x is a mix of the first matroid's independent sets, and y of the second's. By Edmonds's theorem
 * the optimum is the profit of the best common independent set. The elements are the resources,
 * the matroids are the two blocks, and the oracle is the greedy algorithm.
 *
 * File: the number of elements; their profits; and two matroids, each as one of
 *     uniform RANK
 *     partition PARTS, each part's capacity, and each element's part, from 1
 *     graphic NODES, and each element's two nodes, from 1 */
#include <mwu/greedy.h>
#include <mwu/plugin.h>
#include <mwu/text.h>

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const double LARGEST = 1e30; /* so that no sum overflows */
enum { MOST = 10000000 };

typedef struct matroid {
    bool graphic;       /* if not, a partition matroid; a uniform one has a single part */
    int32_t size;       /* its nodes or parts */
    int32_t *empty;     /* [size]: for the empty set, the forest, or the room in each part */
    int32_t (*ends)[2]; /* [elements]: two nodes, or a part */
} matroid;

typedef struct model {
    int32_t elements;
    double *profits, *zeros, *ones; /* [elements], in one allocation */
    matroid matroids[2];
} model;

static mwu_status read_matroid(mwu_text *text, int32_t elements, matroid *self)
{
    const bool uniform = mwu_text_accept(text, "uniform");
    self->graphic = !uniform && mwu_text_accept(text, "graphic");
    if (!uniform && !self->graphic && !mwu_text_accept(text, "partition")) {
        return mwu_text_fail(text, "expected a matroid: uniform, partition or graphic");
    }
    self->size =
        uniform ? 1 : (int32_t)mwu_text_read_integer(text, "the number of nodes or parts", 1, MOST);
    self->empty = mwu_array_create(self->size, sizeof(int32_t));
    self->ends = mwu_array_create(elements, sizeof *self->ends);
    if (!self->empty || !self->ends) {
        return mwu_text_fail_memory(text);
    }
    mwu_forest_clear(self->empty, self->size);
    for (int32_t p = 0; !self->graphic && p < self->size; p++) {
        self->empty[p] =
            (int32_t)mwu_text_read_integer(text, uniform ? "the rank" : "a capacity", 0, MOST);
    }
    const char *what = self->graphic ? "a node" : "a part";
    for (int32_t e = 0; !uniform && e < elements && mwu_text_poll(text) == MWU_OK; e++) {
        for (int k = 0; k < 1 + self->graphic; k++) {
            self->ends[e][k] = (int32_t)mwu_text_read_integer(text, what, 1, self->size) - 1;
        }
    }
    return mwu_text_status(text);
}

static mwu_status read_model(mwu_text *text, model *self)
{
    self->elements = (int32_t)mwu_text_read_integer(text, "the number of elements", 1, MOST);
    self->profits = mwu_array_create(self->elements, 3 * sizeof(double));
    if (!self->profits) {
        return mwu_text_fail_memory(text);
    }
    self->zeros = self->profits + self->elements;
    self->ones = self->zeros + self->elements;
    for (int32_t e = 0; e < self->elements && mwu_text_poll(text) == MWU_OK; e++) {
        self->profits[e] = mwu_text_read_real(text, "a profit", -LARGEST, LARGEST);
        self->ones[e] = 1;
    }
    read_matroid(text, self->elements, &self->matroids[0]);
    read_matroid(text, self->elements, &self->matroids[1]);
    mwu_text_expect_end(text, "the second matroid");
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
    for (int k = 0; k < 2; k++) {
        free(self->matroids[k].empty);
        free(self->matroids[k].ends);
    }
    free(self->profits);
    free(self);
}

static mwu_status describe(mwu_context *context, void *instance, mwu_problem *problem)
{
    (void)context;
    const model *self = instance;
    problem->goal = MWU_MIN_COST;
    problem->scale = -1; /* a cost is minus a profit */
    problem->flags = MWU_SIGNED_LOADS | MWU_THREAD_SAFE;
    problem->resources = self->elements;
    problem->limits = self->zeros;
    problem->sizes = self->ones;
    problem->blocks = 2;
    return MWU_OK;
}

/* One allocation holds the three arrays that respond() begins with. */
static void *create_scratch(const void *instance)
{
    const model *self = instance;
    const size_t numbers = self->elements + self->matroids[0].size + self->matroids[1].size;
    return malloc(self->elements * sizeof(mwu_greedy_item) + numbers * sizeof(int32_t));
}

static mwu_status respond(mwu_context *context, const void *instance, void *scratch,
                          const mwu_query *query, mwu_answer *answer, double *bound)
{
    (void)context;
    const model *self = instance;
    mwu_greedy_item *order = scratch;
    int32_t *set = (int32_t *)(order + self->elements), *state = set + self->elements;

    *bound = 0;
    for (int32_t b = query->first; b < query->last; b++) {
        const matroid *m = &self->matroids[b];
        const double load = b == 0 ? 1 : -1, cost_per_profit = b == 0 ? -1 : 0;
        int32_t count = 0;
        for (int32_t e = 0; e < self->elements; e++) {
            const double cost = cost_per_profit * self->profits[e];
            order[count] =
                (mwu_greedy_item){query->cost_weight * cost + query->weights[e] * load, e};
            count += order[count].key <= 0;
            set[e] = false;
        }
        mwu_greedy_sort(order, count);
        memcpy(state, m->empty, m->size * sizeof(int32_t));
        for (int32_t k = 0; k < count; k++) {
            const int32_t e = order[k].id, *ends = m->ends[e];
            set[e] = m->graphic ? mwu_forest_join(state, ends[0], ends[1]) : state[ends[0]]-- > 0;
        }
        mwu_atom atom = {.block = b, .indices = set, .load = load};
        for (int32_t e = 0; e < self->elements; e++) { /* from marks to a list */
            if (set[e]) {
                set[atom.count++] = e;
                atom.cost += cost_per_profit * self->profits[e];
            }
        }
        mwu_answer_emit(answer, &atom);
        *bound += mwu_atom_value(&atom, query);
    }
    return MWU_OK;
}

MWU_PLUGIN = {.abi_version = MWU_ABI_VERSION,
              .name = "matroid-intersection",
              .summary = "weighted intersection of partition, graphic and uniform matroids",
              .open = open_model,
              .close = close_model,
              .describe = describe,
              .respond = respond,
              .create_scratch = create_scratch,
              .destroy_scratch = free};
