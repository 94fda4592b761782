#include "solve/settling.h"

#include "solve/run.h"

#include <math.h>

/* A rise counts if it exceeds this share of the tolerance. A bound whose error falls as 1/sqrt(T)
 * gains 0.29 of that error as T doubles, so one that gains less than this is within the tolerance.
 */
static const double RISE_SHARE = 0.1;

/* Methods pause early on, as they gather atoms or adjust their step, so a shorter lull than this
 * many rounds and oracle calls shows nothing. */
static const double LEAST_LULL = 50;

/* Whether the time since `then` is long enough, and at least half of the whole. */
static bool has_lasted(double then, double now)
{
    return now - then >= fmax(LEAST_LULL, then);
}

bool settling_update(settling *watch, const mwu_run *run)
{
    const double dual = run->standing.dual;
    double lower = 0;
    double upper = 0;
    interval_convert(&run->instance->problem, watch->marks > 0 ? watch->dual : dual, dual, &lower,
                     &upper);
    if (!isfinite(lower) || !isfinite(upper) || run->standing.rounds == 0) {
        return false;
    }
    if (watch->marks == 0 || !interval_meets(lower, upper, RISE_SHARE * run->eps,
                                             RISE_SHARE * run->abs_eps, run->abs_eps_given)) {
        *watch = (settling){watch->marks + 1, dual, run->standing.rounds, run->oracle_calls};
    }
    /* A first bound is often a trivial one, which a method takes long to pass. */
    return watch->marks > 1 && has_lasted((double)watch->round, (double)run->standing.rounds) &&
           has_lasted(watch->oracle_calls, run->oracle_calls);
}

/* An error that falls as 1/sqrt(T) loses a tenth while T grows by a quarter, so this is generous.
 */
enum { LONGEST_LULL = 20000, LULL_GROWTH = 10 };

static bool is_idle(stall *watch, int64_t round, double error, double share)
{
    const double target = watch->least - (isfinite(watch->least) ? share * fabs(watch->least) : 0);
    return stall_count_to(watch, round, error, target) > LONGEST_LULL + LULL_GROWTH * watch->round;
}

bool vigil_update(vigil *watch, const mwu_run *run)
{
    const mwu_standing *standing = &run->standing;
    const bool near = run->best && standing->primal == INFINITY;
    const double value = near ? run->near_cost : standing->primal;
    const int64_t round = standing->rounds;
    return is_idle(&watch->width, round, fabs(value - standing->dual), 0.1) +
               is_idle(&watch->violation, round, near ? run->near_violation : INFINITY, 0.1) +
               is_idle(&watch->dual, round, -standing->dual, fmax(run->eps, 1e-3)) ==
           3;
}
