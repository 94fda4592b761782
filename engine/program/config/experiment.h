/* What an INI file asks for: a grid of runs, with every plugin and method loaded and every
 * option checked. */
#ifndef MWU_PROGRAM_CONFIG_EXPERIMENT_H
#define MWU_PROGRAM_CONFIG_EXPERIMENT_H

#include "program/config/paths.h"

#include <mwu/mwu.h>

/* A key of a section, with the value that one variant of the section gives it. */
typedef struct experiment_choice {
    const config_entry *entry; /* an axis if it has several items */
    const char *text;
} experiment_choice;

/* A section stands for one variant for each way to pick from its lists. */
typedef struct experiment_variant {
    experiment_choice *choices;
    int64_t count;
    char *label; /* the section's name, then KEY=VALUE for each axis */
} experiment_variant;

typedef struct experiment_problem {
    experiment_variant variant;
    int64_t line;
    mwu_plugin *plugin;
    mwu_options *options;
    config_files instances;
} experiment_problem;

typedef struct experiment_solver {
    experiment_variant variant;
    int64_t line;
    mwu_method *method; /* NULL for an outside solver, as is `solver` */
    mwu_solver *solver;
    mwu_options *options; /* with memory_limit and kill_after */
    char **words;         /* an outside solver's command with its placeholders, up to a NULL */
    char *program;        /* the file that words[0] stands for, as an absolute path */
} experiment_solver;

typedef struct experiment {
    config_document document;
    const config_section *settings;  /* [experiment], or NULL */
    const config_section *slurm;     /* [slurm] as it is written, or NULL */
    const config_entry *eps, *seeds; /* NULL for the one default value */
    experiment_problem *problems;
    experiment_solver *solvers;
    int64_t problem_count, problem_capacity, solver_count, solver_capacity;
} experiment;

typedef struct experiment_run {
    const experiment_problem *problem;
    const config_file *instance;
    const experiment_solver *solver;
    bool first_of_file;
} experiment_run;

/* `path` must outlive the plan. Call experiment_clear() whatever the status. */
mwu_status experiment_read(mwu_context *context, const char *path, experiment *plan);
void experiment_clear(experiment *plan);

int64_t experiment_count_runs(const experiment *plan);

/* The run at `position`, in the order problem, file, solver, eps, seed. Gives its solver that
 * run's eps and seed. */
mwu_status experiment_select_run(const experiment *plan, int64_t position, experiment_run *run);

#endif
