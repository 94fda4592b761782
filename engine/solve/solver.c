/* A method with its settings. */
#include "solve/solver.h"

#include "core/letters.h"
#include "methods/builtin.h"

#include <float.h>
#include <stdlib.h>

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

mwu_status mwu_solver_create(mwu_context *context, const mwu_method *method, mwu_solver **solver)
{
    mwu_solver *fresh = calloc(1, sizeof *fresh);
    *solver = NULL;
    if (!fresh) {
        return MWU_OUT_OF_MEMORY(context);
    }
    fresh->method = method ? method->table : builtin_methods[0];
    const mwu_option *common = COMMON_OPTIONS;
    for (const mwu_option *own = fresh->method->options; own && own->name; own++) {
        common = is_same_word(own->name, COMMON_OPTIONS->name) ? COMMON_OPTIONS + 1 : common;
    }
    mwu_status status = mwu_options_create(context, common, &fresh->options);
    if (status == MWU_OK) {
        status = mwu_options_declare(context, fresh->options, fresh->method->options);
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

bool solver_stops_on_bound(const mwu_solver *solver)
{
    return mwu_options_find(solver->options, "stop") == COMMON_OPTIONS &&
           is_same_word(mwu_options_text(solver->options, "stop"), "bound");
}

void mwu_solver_on_progress(mwu_solver *solver, mwu_progress_handler handler, void *user)
{
    solver->handler = handler;
    solver->user = user;
}
