/* Which algorithm runs. Each method here is a list, of which the first that suits the form runs. */
#include "methods/builtin.h"
#include "methods/handover.h"

#include <math.h>

typedef const mwu_method_table *const candidates[];

static candidates AUTO = {
    &method_low_rank,     /* a semidefinite program whose plugin keeps a factor */
    &multipliers_columns, /* a covering or packing LP whose plugin lends its matrix */
    &pdhg_rows,           /* a matrix game */
    &pdhg_signed,         /* a general LP */
    &multipliers_pooled,  /* any oracle */
    NULL};
static candidates MULTIPLIERS = {&multipliers_columns, &multipliers_pooled, NULL};
static candidates PDHG = {&pdhg_rows, &pdhg_signed, NULL};

/* These methods should converge geometrically. So auto hands over when the error has not halved in
 * this many rounds, and half as many again as came before. */
enum { PATIENCE = 500 };

/* Cutting planes on a semidefinite program do not get below this gap either. */
static const double FINEST_FOR_CUTS = 1e-6;

typedef struct choice {
    const mwu_method_table *method;
    void *state;
    bool may_hand_over;
    stall progress;
    handover *heir; /* while another method has the solve */
} choice;

/* The last stands for the list if none suits. */
static const mwu_method_table *choose(candidates list, const mwu_form *form)
{
    while (list[1] && (*list)->refuse(form, NULL)) {
        list++;
    }
    return *list;
}

static mwu_status create(candidates list, mwu_run *run, const mwu_options *options, void **state)
{
    choice *self = *state = calloc(1, sizeof *self);
    if (!self) {
        return MWU_OUT_OF_MEMORY(run->context);
    }
    self->method = choose(list, run->form);
    self->may_hand_over = list == AUTO && self->method != &multipliers_pooled;
    run->algorithm = self->method->name;
    for (const mwu_option *own = bundle_options; !self->method->options && own->name; own++) {
        if (mwu_options_given(options, own->name)) {
            mwu_log(run->context, MWU_LOG_NOTE,
                    "the option %s is ignored: this solve keeps no pool", own->name);
        }
    }
    return self->method->create(run, options, &self->state);
}

/* The gap, or the interval's width while that holds 0, scaled to rank above any gap. */
static double measure_error(const mwu_run *run)
{
    const mwu_standing *standing = &run->standing;
    return isfinite(standing->gap)
               ? standing->gap
               : 0x1p300 * fabs((run->best && isinf(standing->primal) ? run->near_cost
                                                                      : standing->primal) -
                                standing->dual);
}

static mwu_status step(mwu_run *run, void *state)
{
    choice *self = state;
    if (self->heir) {
        return handover_step(run, &self->heir);
    }
    const mwu_status status = self->method->step(run, self->state);
    const int64_t lull =
        stall_count(&self->progress, run->standing.rounds, measure_error(run), 0.5);
    if (status != MWU_OK || !self->may_hand_over || interval_is_met(run) ||
        !(run->ended || lull > PATIENCE + self->progress.round / 2)) {
        return status;
    }
    self->may_hand_over = false;
    return run->form->has_dense && run->standing.gap < FINEST_FOR_CUTS
               ? MWU_OK
               : handover_begin(run, &self->heir);
}

static mwu_status finish(mwu_run *run, void *state)
{
    const choice *self = state;
    if (self->heir) {
        return handover_finish(run, self->heir);
    }
    return self->method->finish ? self->method->finish(run, self->state) : MWU_OK;
}

static void destroy(void *state)
{
    choice *self = state;
    if (self->state) {
        self->method->destroy(self->state);
    }
    handover_destroy(self->heir);
    free(self);
}

#define CHOICE_AMONG(list, table, ...)                                                             \
    static const char *refuse_##list(const mwu_form *form, const mwu_options *options)             \
    {                                                                                              \
        return choose(list, form)->refuse(form, options);                                          \
    }                                                                                              \
    static mwu_status create_##list(mwu_run *run, const mwu_options *options, void **state)        \
    {                                                                                              \
        return create(list, run, options, state);                                                  \
    }                                                                                              \
    const mwu_method_table table = {                                                               \
        MWU_ABI_VERSION, __VA_ARGS__, refuse_##list, create_##list, step, finish, destroy}

/* Results give auto under its first name, proximal. */
CHOICE_AMONG(AUTO, method_auto, "proximal",
             "multipliers, pdhg or low-rank, whichever suits the problem", bundle_options);
CHOICE_AMONG(MULTIPLIERS, method_multipliers, "multipliers",
             "the method of multipliers, over a pool of the oracle's atoms or a lent matrix",
             bundle_options);
CHOICE_AMONG(PDHG, method_pdhg, "pdhg",
             "the restarted primal-dual hybrid gradient method, on a lent matrix", NULL);
