/* Capacitated vehicle routing: the set-partitioning relaxation over q-routes,
 *     minimise sum_r length[r] * x[r], where sum_r visits[r][i] * x[r] = 1 for each customer i,
 *     sum_r x[r] <= vehicles, and x >= 0.
 * A q-route is a walk from the depot and back whose visits, repeats included, fit one vehicle.
 * The customers are the resources. The fleet is one optional block, and an atom sends all of it
 * along one route. The oracle is a shortest path over pairs of a load and a customer.
 *
 * File: the numbers of customers and of vehicles, and a vehicle's capacity; the depot's two
 * coordinates; then each customer's, and its whole demand. */
#include <mwu/plugin.h>
#include <mwu/text.h>

#include <math.h>
#include <stdlib.h>

static const double FARTHEST = 1e15;
enum { MOST_PLACES = 512, MOST_LOAD = 10000 };

typedef struct model {
    int32_t customers, vehicles, capacity;
    int32_t demands[MOST_PLACES];
    double distances[MOST_PLACES][MOST_PLACES]; /* the depot comes after the customers */
} model;

static mwu_status read_model(mwu_text *text, model *self)
{
    double x[MOST_PLACES], y[MOST_PLACES];
    const int32_t n =
        (int32_t)mwu_text_read_integer(text, "the number of customers", 1, MOST_PLACES - 1);
    self->customers = n;
    self->vehicles = (int32_t)mwu_text_read_integer(text, "the number of vehicles", 1, INT32_MAX);
    self->capacity = (int32_t)mwu_text_read_integer(text, "the capacity", 1, MOST_LOAD);
    x[n] = mwu_text_read_real(text, "a coordinate", -FARTHEST, FARTHEST);
    y[n] = mwu_text_read_real(text, "a coordinate", -FARTHEST, FARTHEST);
    for (int32_t i = 0; i < n; i++) {
        x[i] = mwu_text_read_real(text, "a coordinate", -FARTHEST, FARTHEST);
        y[i] = mwu_text_read_real(text, "a coordinate", -FARTHEST, FARTHEST);
        self->demands[i] = (int32_t)mwu_text_read_integer(text, "a demand", 1, self->capacity);
    }
    for (int32_t i = 0; i <= n; i++) {
        for (int32_t j = 0; j <= n; j++) {
            self->distances[i][j] = hypot(x[i] - x[j], y[i] - y[j]);
        }
    }
    mwu_text_expect_end(text, "the last customer");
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

static mwu_status describe(mwu_context *context, void *instance, mwu_problem *problem)
{
    (void)context;
    const model *self = instance;
    problem->goal = MWU_MIN_COST;
    problem->flags = MWU_OPTIONAL_BLOCKS | MWU_THREAD_SAFE;
    problem->resources = self->customers;
    problem->relation = MWU_EQUAL;
    problem->blocks = 1;
    return MWU_OK;
}

/* The best way home from a place, with some room left in the vehicle. */
typedef struct label {
    double value;
    int32_t next;
} label;

static void *create_scratch(const void *instance)
{
    const model *self = instance;
    return mwu_array_create((self->capacity + 1) * (self->customers + 1), sizeof(label));
}

static mwu_status respond(mwu_context *context, const void *instance, void *scratch,
                          const mwu_query *query, mwu_answer *answer, double *bound)
{
    (void)context;
    const model *self = instance;
    const int32_t n = self->customers, depot = n;
    label *labels = scratch; /* [room * (n + 1) + place] */
    double onward[MOST_PLACES];
    for (int32_t room = 0; room <= self->capacity; room++) {
        for (int32_t j = 0; j < n; j++) {
            const int32_t left = room - self->demands[j];
            onward[j] = left < 0 ? INFINITY : query->weights[j] + labels[left * (n + 1) + j].value;
        }
        for (int32_t i = 0; i <= n; i++) {
            label best = {query->cost_weight * self->distances[i][depot], depot};
            for (int32_t j = 0; j < n; j++) {
                const double value = query->cost_weight * self->distances[i][j] + onward[j];
                if (value < best.value && j != i) {
                    best = (label){value, j};
                }
            }
            labels[room * (n + 1) + i] = best;
        }
    }

    double loads[MOST_PLACES] = {0};
    int32_t indices[MOST_PLACES];
    mwu_atom atom = {.indices = indices, .loads = loads};
    for (int32_t at = depot, room = self->capacity;; room -= self->demands[at]) {
        const int32_t next = labels[room * (n + 1) + at].next;
        atom.cost += self->vehicles * self->distances[at][next];
        if (next == depot) {
            break;
        }
        loads[next] += self->vehicles;
        at = next;
    }
    for (int32_t i = 0; i < n; i++) {
        if (loads[i] > 0) {
            indices[atom.count] = i;
            loads[atom.count++] = loads[i];
        }
    }
    if (atom.count > 0) {
        mwu_answer_emit(answer, &atom);
    }
    *bound = mwu_atom_value(&atom, query);
    return MWU_OK;
}

MWU_PLUGIN = {.abi_version = MWU_ABI_VERSION,
              .name = "routing",
              .summary = "the q-route bound for capacitated vehicle routing",
              .open = open_model,
              .close = free,
              .describe = describe,
              .respond = respond,
              .create_scratch = create_scratch,
              .destroy_scratch = free};
