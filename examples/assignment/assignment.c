/* Generalised assignment, in the set-partitioning formulation:
 *     minimise sum_{a,S} cost[a][S] * x[a][S], where sum_{a, S with j} x[a][S] = 1 for each job j,
 * and x[a] is a distribution over the sets of jobs that fit the capacity of agent a.
 * The jobs are the resources, the agents are the blocks, and the oracle is a 0-1 knapsack.
 *
 * File: one problem in OR-Library's layout. That is the numbers of agents and of jobs; the costs,
 * an agent at a time; the whole sizes, likewise; and the capacities. */
#include <mwu/model.h>
#include <mwu/plugin.h>

#include <stdlib.h>
#include <string.h>

static const double LARGEST = 1e30;                 /* so that no sum overflows */
enum { MOST = 1000000, LARGEST_TABLE = 100000000 }; /* a knapsack's table is jobs by capacity */

typedef struct model {
    int32_t agents, jobs, largest_capacity;
    double *costs;       /* [agents * jobs] */
    int32_t *sizes;      /* [agents * jobs] */
    int32_t *capacities; /* [agents] */
} model;

static void read_model(mwu_text *text, void *instance)
{
    model *self = instance;
    self->agents = (int32_t)mwu_text_read_integer(text, "the number of agents", 1, MOST);
    self->jobs = (int32_t)mwu_text_read_integer(text, "the number of jobs", 1, MOST);
    const int64_t pairs = (int64_t)self->agents * self->jobs;
    self->costs = mwu_model_read_reals(text, pairs, "a cost", -LARGEST, LARGEST);
    self->sizes = mwu_model_read_integers(text, pairs, "a size", 0, INT32_MAX);
    self->capacities =
        mwu_model_read_integers(text, self->agents, "a capacity", 0, LARGEST_TABLE / self->jobs);
    for (int32_t a = 0; self->capacities && a < self->agents; a++) {
        if (self->capacities[a] > self->largest_capacity) {
            self->largest_capacity = self->capacities[a];
        }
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
    problem->flags = MWU_OPTIONAL_BLOCKS | MWU_THREAD_SAFE;
    problem->resources = self->jobs; /* the limits are 1 unless set */
    problem->relation = MWU_EQUAL;
    problem->blocks = self->agents;
    return MWU_OK;
}

/* One allocation holds the three arrays that respond() begins with. */
static void *create_scratch(const void *instance)
{
    const model *self = instance;
    const size_t columns = (size_t)self->largest_capacity + 1;
    return malloc(columns * sizeof(double) + self->jobs * (sizeof(int32_t) + columns));
}

static mwu_status respond(mwu_context *context, const void *instance, void *scratch,
                          const mwu_query *query, mwu_answer *answer, double *bound)
{
    (void)context;
    const model *self = instance;
    const size_t columns = (size_t)self->largest_capacity + 1;
    /* best[c] is the least value of a set of size at most c among the jobs so far, and
     * taken[j * columns + c] says whether job j lowered it. */
    double *best = scratch;
    int32_t *chosen = (int32_t *)(best + columns);
    uint8_t *taken = (uint8_t *)(chosen + self->jobs);

    *bound = 0;
    for (int32_t a = query->first; a < query->last; a++) {
        const double *costs = self->costs + (int64_t)a * self->jobs;
        const int32_t *sizes = self->sizes + (int64_t)a * self->jobs;
        memset(best, 0, columns * sizeof(double));
        memset(taken, 0, columns * self->jobs);
        for (int32_t j = 0; j < self->jobs; j++) {
            const double value = query->cost_weight * costs[j] + query->weights[j];
            for (int32_t c = self->capacities[a], size = sizes[j]; value < 0 && c >= size; c--) {
                if (best[c - size] + value < best[c]) {
                    best[c] = best[c - size] + value;
                    taken[j * columns + c] = 1;
                }
            }
        }
        mwu_atom atom = {.block = a, .indices = chosen, .load = 1};
        for (int32_t j = self->jobs - 1, c = self->capacities[a]; j >= 0; j--) {
            if (taken[j * columns + c]) {
                chosen[atom.count++] = j;
                atom.cost += costs[j];
                c -= sizes[j];
            }
        }
        if (atom.count > 0) {
            mwu_answer_emit(answer, &atom);
            *bound += mwu_atom_value(&atom, query);
        }
    }
    return MWU_OK;
}

MWU_PLUGIN = {.abi_version = MWU_ABI_VERSION,
              .name = "assignment",
              .summary = "the set-partitioning bound for generalised assignment",
              .open = open_model,
              .close = mwu_model_close,
              .describe = describe,
              .respond = respond,
              .create_scratch = create_scratch,
              .destroy_scratch = free};
