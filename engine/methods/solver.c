/* A method with its settings. */
#include "solve/solver.h"

#include "core/letters.h"
#include "methods/builtin.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_THREADS = 1024 };

/* `stop` comes first, so that it can be left out for a method that has an option of that name. */
static const mwu_option COMMON_OPTIONS[] = {
    {"stop", MWU_OPTION_CHOICE, "gap", "gap, or bound to also stop once the dual bound settles",
     "gap|bound", 0, 0},
    {"eps", MWU_OPTION_REAL, "1e-3", "the relative gap at which to stop", NULL, 0, DBL_MAX},
    {"abs_eps", MWU_OPTION_REAL, NULL,
     "the absolute gap at which to stop; by default it follows the scale of the data", NULL, 0,
     DBL_MAX},
    {"time_limit", MWU_OPTION_REAL, NULL, "the most seconds to solve for", NULL, 0, INFINITY},
    {"max_rounds", MWU_OPTION_INTEGER, NULL, "the most rounds to run", NULL, 0, INFINITY},
    {"threads", MWU_OPTION_INTEGER, "1", "the most threads to use", NULL, 1, MOST_THREADS},
    {"seed", MWU_OPTION_INTEGER, "1", "decides every random choice", NULL, 0, INFINITY},
    {0},
};

const mwu_option *mwu_solver_common_options(void)
{
    return COMMON_OPTIONS;
}

typedef struct suitors {
    const mwu_form *form;
    mwu_context *context;
    char names[MESSAGE_SIZE / 2];
} suitors;

static void add_suitor(void *user, const mwu_method *method)
{
    suitors *list = user;
    const mwu_method_table *table = method->table;
    mwu_solver *defaults = NULL;
    if (mwu_solver_create(list->context, method, &defaults) == MWU_OK &&
        !(table->refuse && table->refuse(list->form, defaults->options))) {
        const size_t used = strlen(list->names);
        snprintf(list->names + used, sizeof list->names - used, "%s%s", used ? ", " : "",
                 table->name);
    }
    mwu_solver_destroy(defaults);
}

static mwu_status check_suited(const mwu_solver *solver, const mwu_run *run)
{
    const mwu_method_table *method = solver->method;
    const char *why = method->refuse ? method->refuse(run->form, solver->options) : NULL;
    if (!why) {
        return MWU_OK;
    }
    suitors list = {.form = run->form, .context = run->context};
    const mwu_status status = mwu_method_list(run->context, add_suitor, &list);
    if (status != MWU_OK) {
        return status;
    }
    return MWU_FAIL(
        run->context, MWU_UNSUITED,
        "the method %s does not suit this problem: %s. With their defaults these do: %s",
        method->name, why, list.names[0] ? list.names : "none");
}

mwu_status mwu_solver_create(mwu_context *context, const mwu_method *method, mwu_solver **solver)
{
    mwu_solver *fresh = calloc(1, sizeof *fresh);
    *solver = NULL;
    if (!fresh) {
        return MWU_OUT_OF_MEMORY(context);
    }
    fresh->method = method ? method->table : &method_auto;
    const mwu_option *common = COMMON_OPTIONS;
    for (const mwu_option *own = fresh->method->options; own && own->name; own++) {
        common = is_same_word(own->name, COMMON_OPTIONS->name) ? COMMON_OPTIONS + 1 : common;
    }
    fresh->pooled_method = &multipliers_pooled;
    fresh->check_suited = check_suited;
    fresh->has_stop = common == COMMON_OPTIONS;
    mwu_status status = mwu_options_create(context, common, &fresh->options);
    if (status == MWU_OK) {
        status = mwu_options_declare(context, fresh->options, fresh->method->options);
    }
    static const mwu_option start[] = {
        {.name = "start", .type = MWU_OPTION_PATH, .help = "a solution file to warm-start from"},
        {0}};
    fresh->has_start = status == MWU_OK && !mwu_options_find(fresh->options, start->name);
    if (fresh->has_start) {
        status = mwu_options_declare(context, fresh->options, start);
    }
    if (status != MWU_OK) {
        mwu_solver_destroy(fresh);
        return status;
    }
    *solver = fresh;
    return MWU_OK;
}

void mwu_solver_destroy(mwu_solver *solver)
{
    if (solver) {
        mwu_options_destroy(solver->options);
        free(solver->start);
        free(solver);
    }
}

mwu_options *mwu_solver_get_options(mwu_solver *solver)
{
    return solver->options;
}

void mwu_solver_on_progress(mwu_solver *solver, mwu_progress_handler handler, void *user)
{
    solver->handler = handler;
    solver->user = user;
}

void mwu_solver_set_saving(mwu_solver *solver, const char *path, double seconds)
{
    solver->save_path = path;
    solver->save_seconds = seconds;
}
