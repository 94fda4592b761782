/* The inside of a solver, and the parts of a solve that fill in its result. */
#ifndef MWU_SOLVE_SOLVER_H
#define MWU_SOLVE_SOLVER_H

#include "solve/run.h"

/* The loop aims this share below the absolute tolerance, for the rounding of the final bounds. */
#define ABSOLUTE_MARGIN 1e-3

struct mwu_solver {
    const mwu_method_table *method;
    /* What the driver needs of the methods, which it does not know. */
    const mwu_method_table *pooled_method; /* suits any oracle, and finds the Slater point */
    mwu_status (*check_suited)(const mwu_solver *solver, const mwu_run *run);
    mwu_options *options;
    bool has_stop;  /* the common option of that name, and not one of the method's */
    bool has_start; /* likewise */
    mwu_progress_handler handler;
    void *user;
    const char *save_path; /* or NULL */
    double save_seconds;
    double *start; /* [start_count], as the user gave them; NULL without a warm start */
    int32_t start_count;
};

/* Checks the solver's warm start against the instance, and gives it to the run. */
mwu_status start_prepare(mwu_run *run, const mwu_solver *solver);

/* The members of a solution file that a warm start reads. */
#define START_WEIGHTS "mwu.start_weights"
#define START_NAMES "mwu.start_names"

/* Fills in the instance's weights, which start at 0, from those of the same names in a solution
 * file. */
mwu_status start_read(mwu_context *context, const mwu_instance *instance, const char *path,
                      double *weights);

/* Copies where the run stands into the result. */
void result_update(full_result *full, const mwu_run *run);

/* Moves the run's best solution and weights into the result, has the plugin build its own
 * solution, and settles the outcome, which is MWU_OUTCOME_SOLVED only if the final bounds say so.
 */
mwu_status result_conclude(full_result *full, mwu_run *run);

/* Saves the result as it would be if the solve ended now, and leaves the run as it is. */
mwu_status result_save_interim(const full_result *full, const mwu_run *run, const char *path);

#endif
