/* Unit commitment, decomposed by generating unit:
 *     minimise the cost of starts, of hours on and of energy, where in each hour t
 *     sum_u output[u][t] = demand[t] and sum_u most[u] * on[u][t] >= reserve[t],
 *     and sum_{u,t} emission[u] * output[u][t] <= cap,
 * and each unit has a mix of schedules that keep to its range of output and to its least times up
 * and down. Every unit begins off and free to start. Hour t has the resources 2t and 2t + 1, and
 * the cap is the last. The units are the blocks, and the oracle is a recursion over the hours.
 *
 * File: the numbers of units and of hours, and the cap; each hour's demand and reserve; then each
 * unit's numbers, in the order of `struct unit`. */
#include <mwu/plugin.h>
#include <mwu/text.h>

#include <math.h>
#include <stdlib.h>

static const double LARGEST = 1e30;
enum { MOST_UNITS = 10000, MOST_HOURS = 336, MOST_ROWS = 2 * MOST_HOURS + 1 };

typedef struct unit {
    double least, most, start_cost, hour_cost, energy_cost, emission;
    int32_t up, down;
} unit;

typedef struct model {
    int32_t count, hours;
    double limits[MOST_ROWS];
    uint8_t relations[MOST_ROWS];
    unit units[MOST_UNITS];
} model;

static mwu_status read_model(mwu_text *text, model *self)
{
    self->count = (int32_t)mwu_text_read_integer(text, "the number of units", 1, MOST_UNITS);
    self->hours = (int32_t)mwu_text_read_integer(text, "the number of hours", 1, MOST_HOURS);
    self->limits[2 * self->hours] = mwu_text_read_real(text, "the cap", 0, LARGEST);
    self->relations[2 * self->hours] = MWU_AT_MOST;
    for (int32_t i = 0; i < 2 * self->hours; i++) {
        self->limits[i] = mwu_text_read_real(text, i % 2 ? "a reserve" : "a demand", 0, LARGEST);
        self->relations[i] = i % 2 ? MWU_AT_LEAST : MWU_EQUAL;
    }
    for (unit *u = self->units; u < self->units + self->count; u++) {
        u->least = mwu_text_read_real(text, "the least output", 0, LARGEST);
        u->most = mwu_text_read_real(text, "the greatest output", u->least, LARGEST);
        u->start_cost = mwu_text_read_real(text, "the cost of a start", 0, LARGEST);
        u->hour_cost = mwu_text_read_real(text, "the cost of an hour", 0, LARGEST);
        u->energy_cost = mwu_text_read_real(text, "the cost of energy", 0, LARGEST);
        u->emission = mwu_text_read_real(text, "an emission rate", 0, LARGEST);
        u->up = (int32_t)mwu_text_read_integer(text, "the least time up", 1, MOST_HOURS);
        u->down = (int32_t)mwu_text_read_integer(text, "the least time down", 1, MOST_HOURS);
    }
    mwu_text_expect_end(text, "the last unit");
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
    problem->flags = MWU_THREAD_SAFE;
    problem->resources = 2 * self->hours + 1;
    problem->limits = self->limits;
    problem->relations = self->relations;
    problem->blocks = self->count;
    return MWU_OK;
}

typedef struct hour {
    double output, value; /* the best, if the unit is on in this hour */
    double on, off;       /* the least value from here on, for a unit that is free to switch */
    bool stops, starts;   /* whether it does so */
} hour;

static int32_t earlier(int32_t a, int32_t b)
{
    return a < b ? a : b;
}

static void find_schedule(const unit *u, int32_t end, const mwu_query *query, hour *hours)
{
    const double *weights = query->weights;
    hours[end] = (hour){0};
    for (int32_t t = end - 1; t >= 0; t--) {
        hour *now = &hours[t];
        const double margin =
            query->cost_weight * u->energy_cost + weights[2 * t] + weights[2 * end] * u->emission;
        now->output = margin < 0 ? u->most : u->least;
        now->value =
            query->cost_weight * u->hour_cost + margin * now->output + weights[2 * t + 1] * u->most;
        const int32_t released = earlier(t + u->up, end);
        double start = query->cost_weight * u->start_cost + hours[released].on;
        for (int32_t s = t; s < released; s++) {
            start += hours[s].value;
        }
        const double stop = hours[earlier(t + u->down, end)].off, run = now->value + now[1].on;
        now->starts = start < now[1].off;
        now->off = fmin(start, now[1].off);
        now->stops = stop < run;
        now->on = fmin(stop, run);
    }
}

static mwu_status respond(mwu_context *context, const void *instance, void *scratch,
                          const mwu_query *query, mwu_answer *answer, double *bound)
{
    (void)context, (void)scratch;
    const model *self = instance;
    hour hours[MOST_HOURS + 1];
    int32_t indices[MOST_ROWS];
    double loads[MOST_ROWS];
    *bound = 0;
    for (int32_t b = query->first; b < query->last; b++) {
        const unit *u = &self->units[b];
        find_schedule(u, self->hours, query, hours);
        mwu_atom atom = {.block = b, .indices = indices, .loads = loads};
        double energy = 0;
        bool on = false;
        for (int32_t t = 0, released = 0; t < self->hours; t++) {
            if (t >= released && (on ? hours[t].stops : hours[t].starts)) {
                on = !on;
                released = t + (on ? u->up : u->down);
                atom.cost += on ? u->start_cost : 0;
            }
            if (on) {
                indices[atom.count] = 2 * t;
                loads[atom.count++] = hours[t].output;
                indices[atom.count] = 2 * t + 1;
                loads[atom.count++] = u->most;
                energy += hours[t].output;
                atom.cost += u->hour_cost + u->energy_cost * hours[t].output;
            }
        }
        indices[atom.count] = 2 * self->hours;
        loads[atom.count++] = u->emission * energy;
        mwu_answer_emit(answer, &atom);
        *bound += mwu_atom_value(&atom, query);
    }
    return MWU_OK;
}

MWU_PLUGIN = {.abi_version = MWU_ABI_VERSION,
              .name = "unit-commitment",
              .summary = "unit commitment with reserves and a cap on emissions",
              .open = open_model,
              .close = free,
              .describe = describe,
              .respond = respond};
