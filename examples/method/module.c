/* An mwu method: exponential weights with a falling step, and the average of the answers.
 * The engine runs the loop and works out both bounds, so a mistake here cannot make an interval
 * wrong. For a method of your own, change the three numbered parts. */
#include <mwu/method.h>

#include <math.h>
#include <stdlib.h>

/* 1. The state of one solve, and the options that `--set` and INI files can give. */
typedef struct player {
    double eta;
    mwu_mix *sum;    /* of the answers; the run owns it */
    double *weights; /* [resources] */
    double *loads;   /* [resources], of the last answer */
    double *totals;  /* [resources], of all answers, over the limit; higher is worse */
} player;

static const mwu_option OPTIONS[] = {
    {"eta", MWU_OPTION_REAL, "1", "the step of the first round", NULL, 1e-6, 1e6},
    {0},
};

/* 2. The forms that it cannot solve. */
static const char *refuse(const mwu_form *form, const mwu_options *options)
{
    (void)options;
    return form->equal > 0 ? "it takes no equations" : NULL;
}

static mwu_status create(mwu_run *run, const mwu_options *options, void **state)
{
    const int64_t resources = mwu_run_get_form(run)->resources;
    player *self = *state = calloc(1, sizeof *self);
    if (!self || !(self->weights = mwu_array_create(3 * resources, sizeof(double)))) {
        return MWU_OUT_OF_MEMORY(mwu_run_get_context(run));
    }
    self->loads = self->weights + resources;
    self->totals = self->loads + resources;
    self->eta = mwu_options_real(options, "eta");
    return mwu_mix_create(run, &self->sum);
}

static void destroy(void *state)
{
    free(((player *)state)->weights);
    free(state);
}

/* 3. The update. form->factors gives each weight its sign and its unit. */
static void set_weights(player *self, const mwu_form *form, double rounds)
{
    double worst = -INFINITY;
    for (int32_t i = 0; i < form->resources; i++) {
        worst = form->factors[i] != 0 ? fmax(worst, self->totals[i]) : worst;
    }
    /* A ratio has no scale of its own, so the worst average so far gives one. */
    const double unit = form->goal == MWU_MIN_COST || worst == 0 ? 1 : fabs(worst) / rounds;
    const double rate = self->eta / (unit * sqrt(rounds + 1));
    for (int32_t i = 0; i < form->resources; i++) {
        self->weights[i] = form->factors[i] * exp(rate * fmin(self->totals[i] - worst, 0));
    }
}

static mwu_status offer(mwu_run *run, void *state)
{
    const double rounds = (double)mwu_run_get_standing(run)->rounds;
    return rounds > 0 ? mwu_run_offer(run, ((player *)state)->sum, 1 / rounds, NULL) : MWU_OK;
}

/* One round: ask the oracle, which also gives the dual bound, and add its answer to the sum. */
static mwu_status step(mwu_run *run, void *state)
{
    player *self = state;
    const mwu_form *form = mwu_run_get_form(run);
    const mwu_standing *standing = mwu_run_get_standing(run);
    const bool by_cost = form->goal == MWU_MIN_COST;
    const bool due = mwu_run_is_due(run, NAN);
    const double accuracy = standing->eps / 4; /* leaves most of the gap to the method */
    const mwu_reply *reply = NULL;
    set_weights(self, form, (double)standing->rounds);
    mwu_status status =
        by_cost ? mwu_run_aggregate(run, self->weights, accuracy, due, &reply)
                : mwu_run_respond(run, self->weights, 0, 0, form->blocks, accuracy, due, &reply);
    if (status != MWU_OK) {
        return status;
    }
    mwu_reply_sum(reply, form->resources, self->loads);
    for (int32_t i = 0; i < form->resources; i++) {
        self->totals[i] += form->factors[i] * (self->loads[i] - (by_cost ? form->limits[i] : 0));
    }
    status = mwu_mix_add_reply(self->sum, reply, 1);
    const double share = 1 / (double)(standing->rounds + 1);
    return status == MWU_OK && due ? mwu_run_offer(run, self->sum, share, NULL) : status;
}

MWU_METHOD = {.abi_version = MWU_ABI_VERSION,
              .name = "@NAME@",
              .summary = "exponential weights with a falling step",
              .options = OPTIONS,
              .refuse = refuse,
              .create = create,
              .step = step,
              .finish = offer,
              .destroy = destroy};
