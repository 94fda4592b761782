/* A plugin with a dear oracle, which is not safe for threads: jobs on machines, as in the template.
 * File: jobs and machines; the microseconds that a job's answer sleeps, and its steps of work, each
 * times 1 to 4; then the times. DEAR_FAULT in the environment makes a later call fail or crash. */
#include <mwu/model.h>
#include <mwu/plugin.h>

#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

typedef struct model {
    int32_t *head; /* the file's first four numbers */
    double *times;
    int calls;
} model;

enum { JOBS, MACHINES, SLEEP, STEPS };

static void read_model(mwu_text *text, void *instance)
{
    model *self = instance;
    self->head = mwu_model_read_integers(text, 4, "a count", 0, INT32_MAX / 4);
    const int64_t count = self->head ? (int64_t)self->head[JOBS] * self->head[MACHINES] : 0;
    self->times = mwu_model_read_reals(text, count, "a time", 0, 1e9);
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
    const int32_t *head = ((const model *)instance)->head;
    *problem =
        (mwu_problem){.goal = MWU_MIN_MAX, .resources = head[MACHINES], .blocks = head[JOBS]};
    return MWU_OK;
}

static mwu_status respond(mwu_context *context, const void *instance, void *scratch,
                          const mwu_query *query, mwu_answer *answer, double *bound)
{
    (void)scratch;
    model *self = (model *)instance;
    const char *fault = getenv("DEAR_FAULT");
    if (fault && ++self->calls == 200) {
        return strcmp(fault, "crash") == 0 && raise(SIGKILL)
                   ? MWU_OK
                   : MWU_FAIL(context, MWU_FAILED, "planned fault");
    }
    *bound = 0;
    for (int32_t job = query->first; job < query->last; job++) {
        const int32_t share = 1 + 4 * job / self->head[JOBS];
        nanosleep(&(struct timespec){.tv_nsec = 1000L * share * self->head[SLEEP]}, NULL);
        for (volatile int32_t step = 0; step < share * self->head[STEPS]; step++) {
        }
        const double *times = self->times + (int64_t)job * self->head[MACHINES];
        int32_t best = 0;
        for (int32_t i = 1; i < self->head[MACHINES]; i++) {
            best = query->weights[i] * times[i] < query->weights[best] * times[best] ? i : best;
        }
        const mwu_atom atom = {.block = job, .count = 1, .indices = &best, .load = times[best]};
        mwu_answer_emit(answer, &atom);
        *bound += mwu_atom_value(&atom, query);
    }
    return MWU_OK;
}

MWU_PLUGIN = {.abi_version = MWU_ABI_VERSION,
              .name = "dear",
              .summary = "for tests",
              .open = open_model,
              .close = mwu_model_close,
              .describe = describe,
              .respond = respond};
