/* Which algorithm runs. Each method here is a list, of which the first that suits the form runs. */
#include "methods/builtin.h"
#include "methods/internal.h"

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

typedef struct choice {
    const mwu_method_table *method;
    void *state;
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
    run->algorithm = self->method->name;
    for (const mwu_option *own = bundle_options; !self->method->options && own->name; own++) {
        if (mwu_options_given(options, own->name)) {
            mwu_log(run->context, MWU_LOG_NOTE,
                    "the option %s is ignored: this solve keeps no pool", own->name);
        }
    }
    return self->method->create(run, options, &self->state);
}

static mwu_status step(mwu_run *run, void *state)
{
    const choice *self = state;
    return self->method->step(run, self->state);
}

static mwu_status finish(mwu_run *run, void *state)
{
    const choice *self = state;
    return self->method->finish ? self->method->finish(run, self->state) : MWU_OK;
}

static void destroy(void *state)
{
    choice *self = state;
    if (self->state) {
        self->method->destroy(self->state);
    }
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
