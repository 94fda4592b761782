/* Several lanes of calls run in turn, then all at once, and must give the same bits. A race shows
 * only if two calls meet, so the lanes run long enough to be pre-empted even on one core. */
#include "program/check/trial.h"
#include "program/experiment/watch.h"

#include <pthread.h>

enum { LANES = 4, MOST_CALLS = 1000000 };

/* For each lane: some time slices of the scheduler. */
static const double LANE_SECONDS = 0.03;

typedef struct lane {
    const trial *owner;
    mwu_status (*call)(struct lane *self);
    question asked;
    double *numbers; /* [resources + blocks], for the call */
    mwu_context *context;
    mwu_probe *probe;
    int32_t calls; /* 0 until the first run has counted them */
    uint64_t print;
    pthread_barrier_t *start;
} lane;

static mwu_status call_respond(lane *self)
{
    const mwu_reply *reply = NULL;
    const mwu_status status =
        mwu_probe_respond(self->context, self->probe, &self->asked.query, &reply);
    self->print = fingerprint_add_reply(self->print, reply);
    return status;
}

static mwu_status call_prove(lane *self)
{
    const trial *owner = self->owner;
    const mwu_ext_tighten *tighten = mwu_plugin_get_extension(owner->plugin, MWU_EXT_TIGHTEN);
    const size_t bytes = (size_t)owner->form->resources * sizeof(double);
    mwu_proof proof = {.enough = NAN,
                       .weights = memcpy(self->numbers, self->asked.weights, bytes),
                       .cost_weight = self->asked.query.cost_weight,
                       .bound = -INFINITY,
                       .effort = 1};
    const mwu_status status = tighten->prove(
        self->context, owner->data, mwu_probe_get_scratch(self->probe), &self->asked.query, &proof);
    self->print = fingerprint_add(self->print, &proof.bound, sizeof proof.bound);
    return status;
}

static mwu_status call_repair(lane *self)
{
    const trial *owner = self->owner;
    const mwu_ext_columns *columns = mwu_plugin_get_extension(owner->plugin, MWU_EXT_COLUMNS);
    const size_t bytes = (size_t)owner->form->blocks * sizeof(double);
    memset(self->numbers, 0, bytes);
    const mwu_status status = columns->repair(self->context, owner->data,
                                              mwu_probe_get_scratch(self->probe), self->numbers);
    self->print = fingerprint_add(self->print, self->numbers, bytes);
    return status;
}

static void *run_lane(void *user)
{
    lane *self = user;
    if (self->start) {
        pthread_barrier_wait(self->start);
    }
    const double end = watch_clock() + LANE_SECONDS;
    int32_t done = 0;
    do {
        const mwu_status status = self->call(self);
        self->print = fingerprint_add(self->print, &status, sizeof status);
        done++;
    } while (self->calls ? done < self->calls : done < MOST_CALLS && watch_clock() < end);
    self->calls = done;
    return NULL;
}

/* Runs the lanes on new scratches, and gives the fingerprint of all that they got. */
static uint64_t run_lanes(trial *self, lane *lanes, int count, bool at_once, const char *what)
{
    pthread_t threads[LANES];
    pthread_barrier_t start;
    pthread_barrier_init(&start, NULL, count);
    for (int k = 0; k < count; k++) {
        lanes[k].probe = trial_create_probe(self, self->instance);
        lanes[k].start = at_once ? &start : NULL;
        lanes[k].print = 0;
    }
    for (int k = 0; k < count; k++) {
        trial_enter(self, "%s%s", what, at_once ? " on several threads at once" : "");
        if (!at_once) {
            run_lane(&lanes[k]);
        } else if (pthread_create(&threads[k], NULL, run_lane, &lanes[k]) != 0) {
            trial_abandon(self, MWU_FAIL(self->context, MWU_FAILED, "cannot start a thread"));
        }
    }
    for (int k = 0; at_once && k < count; k++) {
        pthread_join(threads[k], NULL);
    }
    pthread_barrier_destroy(&start);
    uint64_t print = 0;
    for (int k = 0; k < count; k++) {
        print = fingerprint_add(print, &lanes[k].print, sizeof print);
        trial_destroy_probe(self, lanes[k].probe);
        lanes[k].start = NULL;
    }
    return print;
}

static void race(trial *self, lane *lanes, int count, const char *what)
{
    const uint64_t in_turn = run_lanes(self, lanes, count, false, what);
    if (run_lanes(self, lanes, count, true, what) == in_turn) {
        return;
    }
    if (run_lanes(self, lanes, count, false, what) != in_turn) {
        trial_skip(self, "even calls in turn do not repeat their results, so a race cannot show");
    }
    trial_fail(self, "under MWU_THREAD_SAFE, the same results from calls at the same time",
               "a data race: a call writes to a static variable or to the instance; move that to "
               "the scratch, or drop MWU_THREAD_SAFE",
               "other results from %s on %d threads, each with its own scratch", what, count);
}

void test_threads(trial *self)
{
    trial_prepare(self);
    const mwu_form *form = self->form;
    if (!(form->flags & MWU_THREAD_SAFE)) {
        trial_skip(self, "the plugin does not set MWU_THREAD_SAFE");
    }
    lane *lanes = trial_allocate(self, LANES, sizeof *lanes);
    for (int k = 0; k < LANES; k++) {
        lanes[k] = (lane){.owner = self,
                          .call = call_respond,
                          .asked = question_create(self),
                          .numbers = trial_allocate(self, (int64_t)form->resources + form->blocks,
                                                    sizeof(double)),
                          .context = mwu_context_create()};
        if (!lanes[k].context) {
            trial_abandon(self, MWU_OUT_OF_MEMORY(self->context));
        }
        question_draw(self, &lanes[k].asked, k % 2 ? WEIGHTS_SKEWED : WEIGHTS_RANDOM);
    }
    race(self, lanes, LANES, "respond()");

    const mwu_ext_columns *columns = mwu_plugin_get_extension(self->plugin, MWU_EXT_COLUMNS);
    if (columns && columns->repair && form->has_tighten) {
        lanes[0].call = call_prove;
        lanes[1].call = call_repair;
        lanes[0].calls = lanes[1].calls = 0;
        race(self, lanes, 2, "prove() and repair()");
    }
}
