/* For programs that solve: load a plugin, open an instance, make a solver, solve.
 * An object must outlive those made from it. The library keeps no global state, so threads that
 * share no context, instance or result need no locks. */
#ifndef MWU_MWU_H
#define MWU_MWU_H

#include <mwu/base.h>
#include <mwu/extensions.h>
#include <mwu/method.h>
#include <mwu/options.h>
#include <mwu/plugin.h>

#include <stdio.h>

MWU_BEGIN_DECLS

typedef struct mwu_plugin mwu_plugin;
typedef struct mwu_method mwu_method;
typedef struct mwu_instance mwu_instance;
typedef struct mwu_solver mwu_solver;

/* A name that holds a '/' or ends in ".so" is a path, as is a plugin's that ends in ".py". Any
 * other is NAME.so in the folders of MWU_PLUGIN_PATH, then in the install folder. */
MWU_API mwu_status mwu_plugin_load(mwu_context *context, const char *name, mwu_plugin **plugin);
/* For an oracle that is part of the program. Its table needs no open() and close() if its
 * instances come from mwu_instance_wrap(). */
MWU_API mwu_status mwu_plugin_register(mwu_context *context, const mwu_plugin_table *table,
                                       mwu_plugin **plugin);
MWU_API void mwu_plugin_close(mwu_plugin *plugin);
MWU_API const mwu_plugin_table *mwu_plugin_get_table(const mwu_plugin *plugin);
/* The plugin's table for an extension, such as MWU_EXT_GENERATE; NULL if it has none. */
MWU_API const void *mwu_plugin_get_extension(const mwu_plugin *plugin, const char *name);
/* The file that it came from; NULL if registered or built in. */
MWU_API const char *mwu_plugin_get_path(const mwu_plugin *plugin);

/* The same for methods. The built-in ones are found first; "auto" is the default one. */
MWU_API mwu_status mwu_method_load(mwu_context *context, const char *name, mwu_method **method);
MWU_API mwu_status mwu_method_register(mwu_context *context, const mwu_method_table *table,
                                       mwu_method **method);
MWU_API void mwu_method_close(mwu_method *method);
MWU_API const mwu_method_table *mwu_method_get_table(const mwu_method *method);
MWU_API const char *mwu_method_get_path(const mwu_method *method);

/* Visit all that can be loaded by name; each is open during its visit only. A file that fails to
 * load is a warning in the log. */
typedef void (*mwu_plugin_visitor)(void *user, const mwu_plugin *plugin);
typedef void (*mwu_method_visitor)(void *user, const mwu_method *method);
MWU_API mwu_status mwu_plugin_list(mwu_context *context, mwu_plugin_visitor visit, void *user);
MWU_API mwu_status mwu_method_list(mwu_context *context, mwu_method_visitor visit, void *user);

/* `options` were created from the plugin's table; NULL gives the defaults. */
MWU_API mwu_status mwu_instance_open(mwu_context *context, const mwu_plugin *plugin,
                                     const char *path, const mwu_options *options,
                                     mwu_instance **instance);
/* The same from memory. `layout` names the structure at `data`, as MWU_LP_PROBLEM in mwu/lp.h does.
 * The data is checked and copied. */
MWU_API mwu_status mwu_instance_create(mwu_context *context, const mwu_plugin *plugin,
                                       const char *layout, const void *data,
                                       const mwu_options *options, mwu_instance **instance);
/* For a registered plugin: its functions get `data` as their instance. That stays the caller's, so
 * open() and close() are not called. To solve changed data, close the instance and wrap again. */
MWU_API mwu_status mwu_instance_wrap(mwu_context *context, const mwu_plugin *plugin, void *data,
                                     mwu_instance **instance);
MWU_API void mwu_instance_close(mwu_instance *instance);

typedef enum mwu_outcome {
    MWU_OUTCOME_RUNNING = 0, /* seen by the progress handler only */
    MWU_OUTCOME_SOLVED = 1,
    MWU_OUTCOME_APPROXIMATE = 2,
    MWU_OUTCOME_LIMIT = 3,
    MWU_OUTCOME_INTERRUPTED = 4,
    MWU_OUTCOME_INFEASIBLE = 5,
    MWU_OUTCOME_UNBOUNDED = 6,
    MWU_OUTCOME_SETTLED = 7 /* under stop=bound: the dual bound is valid, and has stopped rising */
} mwu_outcome;

/* "solved", "limit" and so on. */
MWU_API const char *mwu_outcome_name(mwu_outcome outcome);

typedef struct mwu_figure {
    const char *name;
    double value;
} mwu_figure;

/* Allocated by the library, and may grow at the end. Values are in the user's units. */
typedef struct mwu_result {
    mwu_outcome outcome;
    const char *plugin, *method;
    const char *reason;  /* why it ended unsolved; "" otherwise */
    double lower, upper; /* hold the optimum; infinite when unknown */
    double objective;    /* of the solution; NaN without one */
    double gap;          /* (upper - lower) / min(|lower|, |upper|); INFINITY if undefined */
    double violation;    /* of a solution that is not feasible; otherwise NaN */
    double risk;         /* at least the chance that a randomised bound is wrong; else 0 */
    double eps, abs_eps; /* the tolerances in force */
    int64_t rounds;
    int64_t oracle_calls; /* in responses for all blocks, rounded up */
    double read_seconds, solve_seconds;
    int32_t note_count, figure_count;
    const char *const *notes;  /* from MWU_LOG_NOTE */
    const mwu_figure *figures; /* from mwu_report() */
    const char *assumption;    /* what the dual bound or infeasibility rests on; "" for nothing */
    const char *algorithm;     /* what ran: "multipliers", "pdhg", "mixing", or the method's name */
    const char *schedule;   /* of a textbook method: "published", "adaptive" or "custom"; else "" */
    int64_t passes;         /* over the data, in place of the oracle: sweeps, or steps of PDHG */
    const char *stopped_by; /* if solved or approximate, "eps" or "abs_eps"; else "" */
} mwu_result;

/* The options of every solver: eps, abs_eps, stop, time_limit, max_rounds, threads and seed. */
MWU_API const mwu_option *mwu_solver_common_options(void);

/* A method and its settings. `method` may be NULL, for the default. */
MWU_API mwu_status mwu_solver_create(mwu_context *context, const mwu_method *method,
                                     mwu_solver **solver);
MWU_API void mwu_solver_destroy(mwu_solver *solver);

/* The common options and the method's, for mwu_options_set(); and `start`, a solution file to start
 * from. Owned by the solver. */
MWU_API mwu_options *mwu_solver_get_options(mwu_solver *solver);

/* Called on the solving thread after each round. `progress` is valid during the call. */
typedef void (*mwu_progress_handler)(void *user, const mwu_result *progress);
MWU_API void mwu_solver_on_progress(mwu_solver *solver, mwu_progress_handler handler, void *user);

/* Has every later run save its best solution and bound to `path`, as mwu_result_save() would, at
 * the first end of a round after each `seconds`. `path` is not copied; NULL withdraws it. */
MWU_API void mwu_solver_set_saving(mwu_solver *solver, const char *path, double seconds);

/* A warm start for every later run; NULL and 0 withdraw it. The weights are copied. They are in the
 * problem's own terms if the plugin has MWU_EXT_WEIGHTS, and otherwise one a resource, as in
 * mwu_certificate. A run refuses a wrong count or sign. They can cost time, but never a bound. */
MWU_API mwu_status mwu_solver_set_start(mwu_context *context, mwu_solver *solver,
                                        const double *weights, int32_t count);
/* The same with the weights behind a result's bound; MWU_BAD_INPUT if it has none. */
MWU_API mwu_status mwu_solver_start_from(mwu_context *context, mwu_solver *solver,
                                         const mwu_result *result);

/* Gives MWU_OK and a result for every outcome above; mwu_context_cancel() interrupts it. */
MWU_API mwu_status mwu_solver_run(mwu_context *context, const mwu_solver *solver,
                                  mwu_instance *instance, mwu_result **result);
MWU_API void mwu_result_destroy(mwu_result *result);

/* The solution and the weights behind a result, as the engine has them. */
MWU_API const mwu_certificate *mwu_result_get_certificate(const mwu_result *result);

/* Fills the structure that `layout` names, such as MWU_LP_SOLUTION, with arrays that last as long
 * as the result. MWU_INFEASIBLE or MWU_UNBOUNDED if that was the outcome. */
MWU_API mwu_status mwu_result_get_arrays(mwu_context *context, mwu_result *result,
                                         const char *layout, void *arrays);

/* Writes the result as one JSON object and a newline. */
MWU_API mwu_status mwu_result_print(mwu_context *context, const mwu_result *result, FILE *stream);

/* Writes a solution file. On failure, a file already at `path` is left whole. */
MWU_API mwu_status mwu_result_save(mwu_context *context, const mwu_result *result,
                                   const char *path);

/* Gives the tables of a result, or of a solution file, which this does not verify. A plugin without
 * MWU_EXT_TABLES gets those of its resources and atoms. */
MWU_API mwu_status mwu_result_tabulate(mwu_context *context, const mwu_result *result,
                                       mwu_tables *tables);
MWU_API mwu_status mwu_instance_tabulate(mwu_context *context, mwu_instance *instance,
                                         mwu_json_reader *reader, mwu_tables *tables);

/* Recomputes both bounds from the instance and a solution file alone. MWU_FAILED if the solution
 * is invalid or does not prove what it claims. MWU_INFEASIBLE or MWU_UNBOUNDED if it claims that
 * outcome, and rightly. */
MWU_API mwu_status mwu_instance_verify(mwu_context *context, mwu_instance *instance,
                                       const char *path, double *lower, double *upper);
/* The same for a file that is already open. */
MWU_API mwu_status mwu_instance_verify_reader(mwu_context *context, mwu_instance *instance,
                                              const char *path, mwu_json_reader *reader);
/* All that the last such call found, if the file was valid. It lasts as long as the instance. */
MWU_API const mwu_verdict *mwu_instance_get_verdict(const mwu_instance *instance);

MWU_END_DECLS
#endif
