/* Between the value that methods minimise and the interval that users see. */
#include "core/gap.h"
#include "solve/run.h"

#include <math.h>

/* The default absolute tolerance is this share of eps times the objective's terms. */
static const double ABSOLUTE_SHARE = 1e-3;

void interval_set_terms(mwu_run *run, double terms)
{
    const mwu_problem *problem = &run->instance->problem;
    const double size = terms > 0 ? fabs(problem->offset) + fabs(problem->scale) * terms : 0;
    if (!run->abs_eps_given) {
        run->abs_eps = ABSOLUTE_SHARE * run->eps * fmax(problem->magnitude, size);
    }
}

bool interval_rises(const mwu_problem *problem)
{
    const bool reciprocal = problem->flags & MWU_RECIPROCAL;
    return ((problem->scale >= 0) != (problem->goal == MWU_MAX_MIN)) != reciprocal;
}

/* `unknown` is the infinity on this bound's side. */
static double to_objective(const mwu_problem *problem, double value, double unknown)
{
    const double t = problem->goal == MWU_MAX_MIN ? -value : value;
    if (!isfinite(t)) {
        return unknown;
    }
    if (problem->flags & MWU_RECIPROCAL) {
        return t > 0 ? problem->offset + problem->scale / t : unknown;
    }
    /* Adding the offset also turns -0 into 0. */
    return problem->offset + problem->scale * t;
}

static double to_value(const mwu_problem *problem, double objective)
{
    const double scaled = (objective - problem->offset) / problem->scale;
    const double t = problem->flags & MWU_RECIPROCAL ? 1 / scaled : scaled;
    return problem->goal == MWU_MAX_MIN ? -t : t;
}

void interval_convert(const mwu_problem *problem, double dual, double primal, double *lower,
                      double *upper)
{
    const bool rises = interval_rises(problem);
    *lower = to_objective(problem, rises ? dual : primal, -INFINITY);
    *upper = to_objective(problem, rises ? primal : dual, INFINITY);
}

double mwu_run_measure_gap(const mwu_run *run, double dual, double primal)
{
    double lower = 0;
    double upper = 0;
    interval_convert(&run->instance->problem, dual, primal, &lower, &upper);
    return interval_gap(lower, upper);
}

bool interval_meets(double lower, double upper, double eps, double abs_eps, bool abs_eps_given)
{
    if (!isfinite(lower) || !isfinite(upper)) {
        return false;
    }
    const bool absolute = abs_eps_given || (lower <= 0 && upper >= 0);
    return interval_gap(lower, upper) <= eps || (absolute && upper - lower <= abs_eps);
}

bool mwu_run_suffices(const mwu_run *run, double dual, double primal)
{
    double lower = 0;
    double upper = 0;
    interval_convert(&run->instance->problem, dual, primal, &lower, &upper);
    return interval_meets(lower, upper, run->eps, run->abs_eps, run->abs_eps_given);
}

double interval_measure_error(const mwu_run *run, double cost, double violation)
{
    double lower = 0;
    double upper = 0;
    interval_convert(&run->instance->problem, fmin(cost, run->standing.dual),
                     fmax(cost, run->standing.dual), &lower, &upper);
    /* A point that breaks the limits may be on either side of an optimum of 0. */
    const double width = run->abs_eps_given ? upper - lower : fmax(upper, 0) - fmin(lower, 0);
    return fmax(violation, fmin(interval_gap(lower, upper), run->eps * width / run->abs_eps));
}

bool interval_is_met(const mwu_run *run)
{
    if (run->form->flags & MWU_APPROXIMATE) {
        return run->best && run->standing.gap <= run->eps;
    }
    return mwu_run_suffices(run, run->standing.dual, run->standing.primal);
}

double interval_find_enough(const mwu_run *run)
{
    const mwu_problem *problem = &run->instance->problem;
    const double objective = to_objective(problem, run->standing.primal, NAN);
    const double direction = interval_rises(problem) ? -1 : 1;
    const bool outwards = direction * objective > 0;
    double reach = fabs(objective) * (outwards ? run->eps : run->eps / (1 + run->eps));
    if (run->abs_eps_given || objective == 0 || (!outwards && fabs(objective) <= run->abs_eps)) {
        reach = fmax(reach, run->abs_eps);
    }
    return to_value(problem, objective + direction * reach);
}

mwu_status interval_update(mwu_run *run)
{
    mwu_standing *standing = &run->standing;
    const mwu_problem *problem = &run->instance->problem;
    if (standing->primal == -INFINITY || ((problem->flags & MWU_RECIPROCAL) &&
                                          problem->goal != MWU_MAX_MIN && standing->primal <= 0)) {
        return MWU_FAIL(run->context, MWU_UNBOUNDED,
                        "a solution loads no resource that has a limit");
    }
    if (standing->dual > standing->primal) {
        /* A solution may break a limit by the tolerance, and so undercut the optimum a little. */
        const double terms = fabs(standing->primal) + run->bound_terms;
        if (standing->dual - standing->primal > MWU_TOLERANCE * terms) {
            return MWU_FAIL(run->context, MWU_FAILED,
                            "plugin %s: its bound proves that no solution has a value below %.12g, "
                            "yet one has %.12g; the oracle missed a better atom, or its bound is "
                            "too high",
                            run->plugin->table->name, standing->dual, standing->primal);
        }
        standing->dual = standing->primal;
    }
    standing->gap = run->best && (problem->flags & MWU_APPROXIMATE)
                        ? interval_measure_error(run, run->near_cost, run->near_violation)
                        : mwu_run_measure_gap(run, standing->dual, standing->primal);
    return MWU_OK;
}
