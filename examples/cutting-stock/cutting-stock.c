/* Cutting stock, in the formulation of Gilmore and Gomory:
 *     minimise sum_p x[p], where sum_p copies[p][i] * x[p] >= demand[i] for each item i, x >= 0,
 * and a pattern p is any numbers of copies of the items that fit the width of one roll.
 * The items are the resources. There is one block, of unbounded mass, whose atoms are the patterns
 * at a cost of one roll each. The oracle is an unbounded knapsack.
 *
 * File: the number of items and the roll's width; then each item's whole width and its demand. */
#include <mwu/model.h>
#include <mwu/plugin.h>

#include <math.h>
#include <stdlib.h>

static const double SMALLEST = 1e-30, LARGEST = 1e30;  /* so that no sum or ratio overflows */
enum { MOST_ITEMS = 1000000, WIDEST_ROLL = 10000000 }; /* the knapsack takes items * width steps */

typedef struct model {
    int32_t items, roll;
    int32_t *widths; /* [items] */
    double *demands; /* [items] */
} model;

static void read_model(mwu_text *text, void *instance)
{
    model *self = instance;
    self->items = (int32_t)mwu_text_read_integer(text, "the number of items", 1, MOST_ITEMS);
    self->roll = (int32_t)mwu_text_read_integer(text, "the roll's width", 1, WIDEST_ROLL);
    self->widths = mwu_model_allocate(text, self->items, sizeof(int32_t));
    self->demands = mwu_model_allocate(text, self->items, sizeof(double));
    for (int32_t i = 0; i < self->items && mwu_text_poll(text) == MWU_OK; i++) {
        self->widths[i] = (int32_t)mwu_text_read_integer(text, "an item's width", 1, self->roll);
        self->demands[i] = mwu_text_read_real(text, "a demand", SMALLEST, LARGEST);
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
    problem->flags = MWU_OPTIONAL_BLOCKS | MWU_UNBOUNDED_MASS | MWU_THREAD_SAFE;
    problem->resources = self->items;
    problem->limits = self->demands;
    problem->relation = MWU_AT_LEAST;
    problem->blocks = 1;
    return MWU_OK;
}

/* One allocation holds the four arrays that respond() begins with. */
static void *create_scratch(const void *instance)
{
    const model *self = instance;
    return malloc((self->roll + 1 + self->items) * (sizeof(double) + sizeof(int32_t)));
}

static mwu_status respond(mwu_context *context, const void *instance, void *scratch,
                          const mwu_query *query, mwu_answer *answer, double *bound)
{
    const model *self = instance;
    /* best[w] is the least value of a pattern no wider than w, and last[w] an item in it, or -1. */
    double *best = scratch, *copies = best + self->roll + 1;
    int32_t *last = (int32_t *)(copies + self->items), *indices = last + self->roll + 1;

    for (int32_t w = 0; w <= self->roll; w++) {
        best[w] = 0;
        last[w] = -1;
    }
    for (int32_t i = 0; i < self->items; i++) {
        const double weight = query->weights[i]; /* <= 0, as a demand is a limit from below */
        const int32_t width = self->widths[i];
        for (int32_t w = width; w <= self->roll; w++) {
            if (best[w - width] + weight < best[w]) {
                best[w] = best[w - width] + weight;
                last[w] = i;
            }
        }
        copies[i] = 0;
        if (mwu_context_stopped(context)) {
            return MWU_FAIL(context, MWU_STOPPED, "stopped in the knapsack");
        }
    }
    for (int32_t w = self->roll; last[w] >= 0; w -= self->widths[last[w]]) {
        copies[last[w]]++;
    }

    mwu_atom atom = {.indices = indices, .loads = copies, .cost = 1};
    for (int32_t i = 0; i < self->items; i++) {
        if (copies[i] > 0) {
            indices[atom.count] = i;
            copies[atom.count++] = copies[i];
        }
    }
    *bound = fmin(mwu_atom_value(&atom, query), 0);
    if (*bound < 0) { /* if not, the empty atom is the best */
        mwu_answer_emit(answer, &atom);
    }
    return MWU_OK;
}

MWU_PLUGIN = {.abi_version = MWU_ABI_VERSION,
              .name = "cutting-stock",
              .summary = "the Gilmore-Gomory bound for cutting stock",
              .open = open_model,
              .close = mwu_model_close,
              .describe = describe,
              .respond = respond,
              .create_scratch = create_scratch,
              .destroy_scratch = free};
