/* Capacitated lot sizing with set-up times, decomposed by product (Manne's formulation):
 *     minimise the cost of set-ups and of holding stock, where in each period t
 *     sum_p (amount[p][t] + setup_time[p] * setup[p][t]) <= capacity[t],
 * and each product has a mix of plans that meet its demands on time. The periods are the resources,
 * the products are the blocks, and the oracle is the Wagner-Whitin recursion.
 *
 * File: the numbers of products and of periods; the capacities; then for each product its set-up
 * cost, its set-up time, the cost of holding a unit for a period, and its demands. */
#include <mwu/plugin.h>
#include <mwu/text.h>

#include <math.h>
#include <stdlib.h>

static const double LARGEST = 1e30;
enum { MOST_PRODUCTS = 100000, MOST_PERIODS = 128 };

typedef struct product {
    double setup_cost, setup_time, holding, demands[MOST_PERIODS];
} product;

typedef struct model {
    int32_t count, periods;
    double capacities[MOST_PERIODS];
    product *products;
} model;

static mwu_status read_model(mwu_text *text, model *self)
{
    self->count = (int32_t)mwu_text_read_integer(text, "the number of products", 1, MOST_PRODUCTS);
    self->periods = (int32_t)mwu_text_read_integer(text, "the number of periods", 1, MOST_PERIODS);
    for (int32_t t = 0; t < self->periods; t++) {
        self->capacities[t] = mwu_text_read_real(text, "a capacity", 0, LARGEST);
    }
    self->products = mwu_array_create(self->count, sizeof(product));
    if (!self->products) {
        return mwu_text_fail_memory(text);
    }
    for (product *p = self->products; p < self->products + self->count; p++) {
        p->setup_cost = mwu_text_read_real(text, "a set-up cost", 0, LARGEST);
        p->setup_time = mwu_text_read_real(text, "a set-up time", 0, LARGEST);
        p->holding = mwu_text_read_real(text, "a holding cost", 0, LARGEST);
        for (int32_t t = 0; t < self->periods; t++) {
            p->demands[t] = mwu_text_read_real(text, "a demand", 0, LARGEST);
        }
    }
    mwu_text_expect_end(text, "the last product");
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
    free(((model *)instance)->products);
    free(instance);
}

static mwu_status describe(mwu_context *context, void *instance, mwu_problem *problem)
{
    (void)context;
    const model *self = instance;
    problem->goal = MWU_MIN_COST;
    problem->flags = MWU_THREAD_SAFE;
    problem->resources = self->periods;
    problem->limits = self->capacities;
    problem->blocks = self->count;
    return MWU_OK;
}

/* The best plan from some period on, with no stock. Its first lot lasts until period `next`. */
typedef struct plan {
    double value, cost, load;
    int32_t next;
} plan;

static void find_plans(const product *p, int32_t periods, const mwu_query *query, plan *plans)
{
    plans[periods] = (plan){0};
    for (int32_t t = periods - 1; t >= 0; t--) {
        double amount = 0, holding = 0;
        plans[t] = (plan){.value = INFINITY, .next = periods};
        for (int32_t last = t; last < periods; last++) {
            amount += p->demands[last];
            holding += p->holding * (last - t) * p->demands[last];
            const double cost = amount > 0 ? p->setup_cost + holding : 0;
            const double load = amount > 0 ? p->setup_time + amount : 0;
            const double value =
                query->cost_weight * cost + query->weights[t] * load + plans[last + 1].value;
            if (value < plans[t].value) {
                plans[t] = (plan){value, cost + plans[last + 1].cost, load, last + 1};
            }
        }
    }
}

static mwu_status respond(mwu_context *context, const void *instance, void *scratch,
                          const mwu_query *query, mwu_answer *answer, double *bound)
{
    (void)context, (void)scratch;
    const model *self = instance;
    plan plans[MOST_PERIODS + 1];
    int32_t indices[MOST_PERIODS];
    double loads[MOST_PERIODS];
    *bound = 0;
    for (int32_t b = query->first; b < query->last; b++) {
        find_plans(&self->products[b], self->periods, query, plans);
        mwu_atom atom = {.block = b, .indices = indices, .loads = loads, .cost = plans[0].cost};
        for (int32_t t = 0; t < self->periods; t = plans[t].next) {
            indices[atom.count] = t;
            loads[atom.count] = plans[t].load;
            atom.count += plans[t].load > 0;
        }
        mwu_answer_emit(answer, &atom);
        *bound += mwu_atom_value(&atom, query);
    }
    return MWU_OK;
}

MWU_PLUGIN = {.abi_version = MWU_ABI_VERSION,
              .name = "lot-sizing",
              .summary = "capacitated lot sizing with set-up times",
              .open = open_model,
              .close = close_model,
              .describe = describe,
              .respond = respond};
