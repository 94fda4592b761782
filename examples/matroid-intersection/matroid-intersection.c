/* Weighted matroid intersection:
 *     maximise sum_e profit[e] * x[e], where x[e] - y[e] <= 0 for each element e,
 * x is a mix of the first matroid's independent sets, and y of the second's. By Edmonds's theorem
 * the optimum is the profit of the best common independent set. The elements are the resources. A
 * graphic matroid is a block, as is each part of a partition. The oracle is the greedy algorithm.
 *
 * File: the number of elements; their profits; and two matroids, each as one of
 *     uniform RANK
 *     partition PARTS, each part's capacity, and each element's part, from 1
 *     graphic NODES, and each element's two nodes, from 1 */
#include <mwu/greedy.h>
#include <mwu/method.h>
#include <mwu/model.h>

#include <stdlib.h>
#include <string.h>

static const double LARGEST = 1e30; /* so that no sum overflows */
enum { MOST = 10000000 };

typedef struct model {
    int32_t elements, blocks[2];
    double *profits, *zeros, *ones; /* [elements] */
    mwu_matroid pair[2];
    int32_t *first[2], *next[2]; /* each block's list of elements, from 1 */
} model;

static void read_matroid(mwu_text *text, model *self, int side)
{
    const bool uniform = mwu_text_accept(text, "uniform");
    const bool graphic = !uniform && mwu_text_accept(text, "graphic");
    if (!uniform && !graphic && !mwu_text_accept(text, "partition")) {
        mwu_text_fail(text, "expected a matroid: uniform, partition or graphic");
    }
    const int32_t size = uniform ? 1 : mwu_model_read_index(text, "its parts or nodes", MOST) + 1;
    int32_t *room = graphic ? NULL : mwu_model_read_integers(text, size, "a capacity", 0, MOST);
    int32_t(*ends)[2] = mwu_model_allocate(text, self->elements, sizeof *ends);
    int32_t *first = self->first[side] = mwu_model_allocate(text, size, sizeof *first);
    self->next[side] = mwu_model_allocate(text, self->elements, sizeof *first);
    for (int32_t e = 0; e < self->elements && mwu_text_poll(text) == MWU_OK; e++) {
        ends[e][0] = uniform ? 0 : mwu_model_read_index(text, graphic ? "a node" : "a part", size);
        ends[e][1] = graphic ? mwu_model_read_index(text, "a node", size) : ends[e][0];
        self->ones[e] = 1;
        self->next[side][e] = first[graphic ? 0 : ends[e][0]];
        first[graphic ? 0 : ends[e][0]] = e + 1;
    }
    self->blocks[side] = graphic ? 1 : size;
    self->pair[side] = (mwu_matroid){self->elements, size, room, (const int32_t(*)[2])ends};
}

static void read_model(mwu_text *text, void *instance)
{
    model *self = instance;
    self->elements = (int32_t)mwu_text_read_integer(text, "the number of elements", 1, MOST);
    self->profits = mwu_model_read_reals(text, self->elements, "a profit", -LARGEST, LARGEST);
    self->zeros = mwu_model_allocate(text, self->elements, sizeof(double));
    self->ones = mwu_model_allocate(text, self->elements, sizeof(double));
    read_matroid(text, self, 0);
    read_matroid(text, self, 1);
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
    *problem = (mwu_problem){.goal = MWU_MIN_COST, .scale = -1, .limits = self->zeros};
    problem->sizes = self->ones;
    problem->flags = MWU_SIGNED_LOADS | MWU_THREAD_SAFE;
    problem->resources = self->elements, problem->blocks = self->blocks[0] + self->blocks[1];
    return MWU_OK;
}

/* One allocation holds the three arrays that respond() begins with. */
static void *create_scratch(const void *instance)
{
    const model *self = instance;
    const size_t numbers = self->elements + self->pair[0].size + self->pair[1].size;
    return malloc(self->elements * sizeof(mwu_greedy_item) + numbers * sizeof(int32_t));
}

static mwu_status respond(mwu_context *context, const void *instance, void *scratch,
                          const mwu_query *query, mwu_answer *answer, double *bound)
{
    (void)context;
    const model *self = instance;
    mwu_greedy_item *items = scratch;
    int32_t *set = (int32_t *)(items + self->elements), *work = set + self->elements;

    *bound = 0;
    for (int32_t b = query->first; b < query->last; b++) {
        const int32_t side = b >= self->blocks[0],
                      first = self->first[side][b - side * self->blocks[0]];
        mwu_atom atom = {.block = b, .indices = set, .load = side ? -1 : 1};
        for (int32_t e = first - 1; e >= 0; e = self->next[side][e] - 1) {
            const double profit = side ? 0 : query->cost_weight * self->profits[e];
            items[atom.count] = (mwu_greedy_item){query->weights[e] * atom.load - profit, e};
            atom.count += items[atom.count].key <= 0;
        }
        atom.count = mwu_greedy_choose(&self->pair[side], items, atom.count, work, set);
        for (int32_t k = 0; side == 0 && k < atom.count; k++) {
            atom.cost -= self->profits[set[k]];
        }
        mwu_answer_emit(answer, &atom);
        *bound += mwu_atom_value(&atom, query);
    }
    return MWU_OK;
}

static mwu_status add_to_x(void *x, const mwu_atom *atom, double mass)
{
    mwu_atom_add_loads(
        atom, atom->count > 0 && (atom->loads ? *atom->loads : atom->load) > 0 ? mass : 0, x);
    return MWU_OK;
}

/* A common independent set, rounded from x. */
static int32_t choose(const void *instance, void *scratch, const mwu_certificate *found,
                      int32_t *set, double *value)
{
    const model *self = instance;
    double *x = memset(scratch, 0, self->elements * sizeof *x);
    mwu_mix_visit(found->mix, add_to_x, x);
    const int32_t count = mwu_greedy_intersect(self->pair, self->profits, x, set);
    for (int32_t k = 0; k < count; k++) {
        *value += self->profits[set[k]];
    }
    return count;
}

static const void *extension(const char *name)
{
    static const mwu_ext_subset subset = {choose};
    return strcmp(name, MWU_EXT_SUBSET) == 0 ? &subset : NULL;
}

MWU_PLUGIN = {.abi_version = MWU_ABI_VERSION,
              .name = "matroid-intersection",
              .summary = "weighted intersection of partition, graphic and uniform matroids",
              .open = open_model,
              .close = mwu_model_close,
              .describe = describe,
              .respond = respond,
              .create_scratch = create_scratch,
              .destroy_scratch = free,
              .extension = extension};
