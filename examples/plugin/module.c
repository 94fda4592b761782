/* An mwu plugin for fractional scheduling on unrelated machines:
 *     minimise t, where sum_j time[j][i] * x[j][i] <= t for each machine i,
 *     and x[j] is a distribution over the machines for each job j.
 * The machines are the resources, the jobs are the blocks, and an atom puts a job on a machine.
 * For a problem of your own, change the four numbered parts. */
#include <mwu/model.h>
#include <mwu/plugin.h>

static const double LONGEST_TIME = 1e30; /* so that no sum overflows */

/* 1. The data of an instance. */
typedef struct model {
    int32_t jobs, machines;
    double *times; /* [jobs * machines] */
} model;

/* 2. Read it. The scanner keeps its first error, with file and line, so there is none to test. */
static void read_model(mwu_text *text, void *instance)
{
    model *self = instance;
    self->jobs = (int32_t)mwu_text_read_integer(text, "the number of jobs", 1, INT32_MAX);
    self->machines = (int32_t)mwu_text_read_integer(text, "the number of machines", 1, INT32_MAX);
    const int64_t count = (int64_t)self->jobs * self->machines;
    self->times = mwu_model_read_reals(text, count, "a time", 0, LONGEST_TIME);
}

static mwu_status open_model(mwu_context *context, const char *path, const mwu_options *options,
                             void **instance)
{
    (void)options;
    return mwu_model_open(context, path, sizeof(model), read_model, instance);
}

/* 3. Give its form. Limits are 1 unless set; MWU_MIN_COST and MWU_MAX_MIN are the other goals. */
static mwu_status describe(mwu_context *context, void *instance, mwu_problem *problem)
{
    (void)context;
    const model *self = instance;
    problem->goal = MWU_MIN_MAX;
    problem->resources = self->machines;
    problem->blocks = self->jobs;
    problem->flags = MWU_THREAD_SAFE; /* respond() changes nothing that is shared */
    return MWU_OK;
}

/* 4. The oracle: for each block asked for, emit the atom of least weighted load (plus
 * query->cost_weight * cost, if atoms have costs). The proof rests on *bound, their sum. */
static mwu_status respond(mwu_context *context, const void *instance, void *scratch,
                          const mwu_query *query, mwu_answer *answer, double *bound)
{
    (void)context, (void)scratch;
    const model *self = instance;
    *bound = 0;
    for (int32_t job = query->first; job < query->last; job++) {
        const double *times = self->times + (int64_t)job * self->machines;
        int32_t best = 0;
        for (int32_t i = 1; i < self->machines; i++) {
            best = query->weights[i] * times[i] < query->weights[best] * times[best] ? i : best;
        }
        const mwu_atom atom = {
            .block = job, .count = 1, .indices = &best, .load = times[best], .tag = best};
        mwu_answer_emit(answer, &atom);
        *bound += mwu_atom_value(&atom, query);
    }
    return MWU_OK;
}

MWU_PLUGIN = {.abi_version = MWU_ABI_VERSION,
              .name = "@NAME@",
              .summary = "fractional scheduling on unrelated machines",
              .open = open_model,
              .close = mwu_model_close,
              .describe = describe,
              .respond = respond};
