#include "methods/multipliers/bundle.h"

#include "methods/builtin.h"

#include <math.h>

const mwu_option bundle_options[] = {
    {"serious_share", MWU_OPTION_REAL, "0.05",
     "the centre moves if the oracle confirms this share of the promised gain", NULL, 1e-6, 0.99},
    {"step_balance", MWU_OPTION_REAL, "2.5",
     "the step aims at this ratio of linearisation error to proximal gain; more is bolder", NULL,
     1e-3, 1e3},
    {"level_share", MWU_OPTION_REAL, "0.45",
     "the step rises while the promised gain is below this share of the gap", NULL, 0, 1},
    {"master_steps", MWU_OPTION_INTEGER, "10",
     "gradient steps on the pool in a round; more are taken while calls are wasted", NULL, 1,
     INFINITY},
    {0},
};

/* ---- The step under exact pricing. It is multiplied by a ratio, of at most MOST_RATIO either way,
 * to one of these powers: the centre gives more to go by when it has moved. */
static const double SERIOUS_POWER = 0.5;
static const double NULL_POWER = 0.07;
static const double LEVEL_POWER = 0.4;
static const double MOST_RATIO = 10;

/* As in Kiwiel's proximity control (1990): a step that confirms half its promise is not shortened,
 * and one that loses as much as it promised is not lengthened, or, at twice that, is cut. */
static const double GOOD_SHARE = 0.5;
static const double BAD_SHARE = -0.7;
static const double AWFUL_SHARE = -2;
static const double FALL = 1.5;

/* Convergence needs the step to be bounded, and to change finitely often between two serious steps
 * (Frangioni, 2002). */
static const double SHORTEST_STEP = 1e-12;
static const double LONGEST_STEP = 1e12;
enum { MOST_ADAPTIVE_NULLS = 1000 };

/* Under MWU_MIN_COST there is no gap before a feasible point. This share of the complementarity gap
 * stands in for it. */
static const double SLACKNESS_SHARE = 0.2;

/* Under MWU_APPROXIMATE the level keeps this share of what the error leaves of the tolerance. The
 * violation then falls linearly, as the centre is not refined further than was asked. */
static const double ROOM_SHARE = 0.3;

/* The first step; under the quadratic distance it promises this share of the cost instead. */
static const double FIRST_STEP = 1;
static const double FIRST_GAIN = 0.015;

/* The multipliers count as at least this share of the cost, so that they can leave 0. */
static const double LEAST_TOTAL_SHARE = 0.08;

/* A value that can be 0 keeps this share of the first loads as its scale. */
static const double SIGNED_SCALE_SHARE = 0.1;

/* Entropic multipliers are raised to a floor, so that a slack resource can come back. That may
 * lose this share of the gain just made. */
static const double FLOOR_SHARE = 0.03;

/* ---- The step under incremental pricing. A gentle start spreads the first atoms well. It rises
 * with each serious step, up to the sharpest at which shifts between pairs still converge. */
static const double FIRST_INCREMENTAL_STEP = 8;
static const double RISE = 3;
static const double SLOW_RISE = 1.2;
static const double SHARPEST_FOR_RATIO = 200;
static const double SHARPEST_FOR_COST = 100;
static const double SHARPEST_FOR_PACKING = 10; /* it trades mass between blocks, a step at a time */

/* A violation that the pool has no atoms to mend would drive the multipliers far past their scale,
 * so under MWU_MIN_COST step * min(violation, 1) is bounded (Ben-Tal and Zibulevsky, 1997). */
static const double MOST_EXPONENT = 3.5;

/* The gain is only an estimate, so here the floor is this share of the relative error. */
static const double INCREMENTAL_FLOOR_SHARE = 0.1;

/* The mix aims inside inequalities, so as to end up within them. That may cost this share of the
 * gap asked for, and goes no deeper than the second figure. */
static const double MARGIN_SHARE = 0.4;
static const double WIDEST_MARGIN = 0.05;

void bundle_init(bundle *self, mwu_run *run, potential *field, const mwu_options *options)
{
    *self = (bundle){.run = run,
                     .field = field,
                     .serious_share = mwu_options_real(options, "serious_share"),
                     .balance = mwu_options_real(options, "step_balance"),
                     .level_share = mwu_options_real(options, "level_share"),
                     .step = FIRST_INCREMENTAL_STEP,
                     .scale = 1};
}

static bool is_by_cost(const bundle *self)
{
    return self->field->form->goal == MWU_MIN_COST;
}

static void set_step(bundle *self)
{
    self->step = fmin(fmax(self->step, SHORTEST_STEP), LONGEST_STEP);
    potential_set_step(self->field, self->step / self->scale, self->least_total);
}

void bundle_start(bundle *self, double cost_scale, bool warm)
{
    const potential *field = self->field;
    self->least_total = LEAST_TOTAL_SHARE * cost_scale;
    self->step = self->incremental ? self->step : FIRST_STEP;
    set_step(self);
    self->scale = potential_find_scale(field);
    if (!is_by_cost(self) && (field->form->flags & MWU_SIGNED_LOADS)) {
        self->least_scale = SIGNED_SCALE_SHARE * self->scale;
    }
    if (!field->entropic && !warm && field->at_trial > field->at_centre) {
        self->step *= FIRST_GAIN * cost_scale / (field->at_trial - field->at_centre);
    }
    set_step(self);
    const bool known = !field->packs && (is_by_cost(self) || !self->incremental);
    self->centre_value = known ? field->at_centre : -INFINITY;
}

/* An estimate may be too high, as may the value of a heuristic's atoms. L(x, c) never is too low.
 */
double bundle_get_centre_value(const bundle *self)
{
    const potential *field = self->field;
    return fmin(self->centre_value + field->margin * field->centre_total, field->at_centre);
}

double bundle_get_defect(const bundle *self)
{
    const potential *field = self->field;
    return is_by_cost(self) ? fmax(field->slackness, (field->worst + field->margin) * field->total)
                            : field->slackness;
}

double bundle_get_size(const bundle *self)
{
    return is_by_cost(self) ? fmax(self->field->total, self->least_total) : self->scale;
}

/* The gap in the value that the user allows. */
static double get_tolerance(const bundle *self)
{
    const mwu_run *run = self->run;
    const mwu_problem *problem = &run->instance->problem;
    const double objective = fabs(problem->offset / problem->scale + self->field->cost);
    return fmax(run->eps * objective, run->abs_eps / fabs(problem->scale));
}

trial bundle_frame_trial(const bundle *self)
{
    const potential *field = self->field;
    const double from = bundle_get_centre_value(self);
    const double error = field->at_centre - from;
    const double gap = is_by_cost(self) ? SLACKNESS_SHARE * field->slackness
                                        : fmin(field->worst, self->run->standing.primal) - from;
    const double roomy = error + ROOM_SHARE * (get_tolerance(self) - error);
    return (trial){
        .promise = field->at_trial - from,
        .error = error,
        .level = fmax(self->level_share * gap, field->form->flags & MWU_APPROXIMATE ? roomy : 0),
        .value = field->at_trial - field->margin * field->total,
        .at_centre = field->at_centre - field->margin * field->centre_total,
        .worst = field->worst};
}

static double damp(double above, double below, double power)
{
    const double ratio = above > 0 ? above / fmax(below, 0) : 0;
    return pow(fmin(fmax(ratio, 1 / MOST_RATIO), MOST_RATIO), power);
}

/* The promise is the error plus the proximal gain (p - c) . v. A long step buys a small violation
 * with a large error, and a short one the reverse, so the step keeps the two in balance. It also
 * keeps the promise above a level, as in the doubly stabilised method (de Oliveira and Solodov,
 * 2016). */
static double adapt_exactly(const bundle *self, const trial *tried, double confirmed, bool serious)
{
    if (self->nulls > MOST_ADAPTIVE_NULLS) {
        return 1;
    }
    const double factor = damp(self->balance * (tried->promise - tried->error), tried->error,
                               serious ? SERIOUS_POWER : NULL_POWER);
    if (tried->promise < tried->level) {
        return fmax(factor, 1) * damp(tried->level, tried->promise, LEVEL_POWER);
    }
    return confirmed > GOOD_SHARE    ? fmax(factor, 1)
           : confirmed < AWFUL_SHARE ? fmin(factor, 1) / FALL
           : confirmed < BAD_SHARE   ? fmin(factor, 1)
                                     : factor;
}

static double adapt_incrementally(const bundle *self, double confirmed, bool serious)
{
    const potential *field = self->field;
    const double factor = confirmed > GOOD_SHARE    ? RISE
                          : serious                 ? SLOW_RISE
                          : confirmed < AWFUL_SHARE ? 1 / SLOW_RISE
                                                    : 1;
    const double bearable = MOST_EXPONENT / fmin(fabs(field->worst), 1);
    const double sharpest =
        !is_by_cost(self) ? SHARPEST_FOR_RATIO
                          : fmin(bearable, field->packs ? SHARPEST_FOR_PACKING : SHARPEST_FOR_COST);
    return fmin(factor, sharpest / self->step);
}

static void recentre(bundle *self, const double *weights, double regret, double gain)
{
    potential *field = self->field;
    const mwu_form *form = field->form;
    const double error = (regret + bundle_get_defect(self)) / bundle_get_size(self);
    potential_recentre(field, weights, 0,
                       self->incremental ? INCREMENTAL_FLOOR_SHARE * fmin(error, 1)
                                         : FLOOR_SHARE * fmin(1, gain / bundle_get_size(self)));
    self->scale = fmax(potential_find_scale(field), self->least_scale);
    const bool aims_inside = self->incremental && is_by_cost(self) && form->equal == 0 &&
                             !(form->flags & MWU_APPROXIMATE);
    const double affordable = MARGIN_SHARE * get_tolerance(self) / bundle_get_size(self);
    field->margin = aims_inside ? fmin(WIDEST_MARGIN, affordable) : 0;
}

bool bundle_judge(bundle *self, const trial *tried, const double *weights, double regret)
{
    /* Without a value at the centre the step is serious, and says nothing about its length. */
    const bool blind = isinf(tried->promise);
    const double gain = tried->promise - regret;
    const double confirmed = blind ? GOOD_SHARE : tried->promise > 0 ? gain / tried->promise : 0;
    const bool serious = blind || confirmed >= self->serious_share;
    mwu_log(self->run->context, MWU_LOG_DEBUG,
            "round %lld: %s step of %.3g, promised gain %.3g, real gain %.3g, %s %.3g",
            (long long)self->run->standing.rounds + 1, serious ? "serious" : "null", self->step,
            tried->promise, gain, is_by_cost(self) ? "violation" : "worst ratio",
            is_by_cost(self) ? fmax(tried->worst, 0) : fabs(tried->worst));
    self->nulls = serious ? 0 : self->nulls + 1;
    self->step *= self->incremental ? adapt_incrementally(self, confirmed, serious)
                  : blind           ? 1
                                    : adapt_exactly(self, tried, confirmed, serious);
    self->centre_value = fmin(self->centre_value, tried->at_centre);
    if (serious) {
        self->centre_value = tried->value - regret;
        recentre(self, weights, regret, blind ? 0 : gain);
    }
    set_step(self);
    return serious;
}
