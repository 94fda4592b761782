/* Numbers the runs of an experiment. */
#include "program/config/experiment.h"

static int64_t count_values(const config_entry *axis)
{
    return axis ? axis->count : 1;
}

int64_t experiment_count_runs(const experiment *plan)
{
    int64_t files = 0;
    for (int64_t k = 0; k < plan->problem_count; k++) {
        files += plan->problems[k].instances.count;
    }
    const int64_t each = plan->solver_count * count_values(plan->eps) * count_values(plan->seeds);
    return files > INT64_MAX / each ? INT64_MAX : files * each;
}

/* Takes the last digit, in base `count`, off *position. */
static int64_t take_digit(int64_t *position, int64_t count)
{
    const int64_t digit = *position % count;
    *position /= count;
    return digit;
}

mwu_status experiment_select_run(const experiment *plan, int64_t position, experiment_run *run)
{
    const int64_t seed = take_digit(&position, count_values(plan->seeds));
    const int64_t eps = take_digit(&position, count_values(plan->eps));
    run->solver = &plan->solvers[take_digit(&position, plan->solver_count)];
    run->first_of_file = seed == 0 && eps == 0 && run->solver == plan->solvers;
    for (run->problem = plan->problems; position >= run->problem->instances.count; run->problem++) {
        position -= run->problem->instances.count;
    }
    run->instance = &run->problem->instances.files[position];

    mwu_context *context = plan->document.context;
    mwu_options *options = run->solver->options;
    mwu_status status = MWU_OK;
    if (plan->eps) {
        status = mwu_options_set(context, options, "eps", plan->eps->items[eps].text);
    }
    if (status == MWU_OK && plan->seeds) {
        status = mwu_options_set(context, options, "seed", plan->seeds->items[seed].text);
    }
    return status;
}
