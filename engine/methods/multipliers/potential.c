#include "methods/multipliers/potential.h"

#include <math.h>
#include <stdlib.h>

/* No weight is further from its centre than e to this power, so none leaves a double's range. */
static const double MOST_EXPONENT = 60;

/* An entropic multiplier that reached 0 would stay there. */
static const double LEAST_SHARE = 1e-30;

static int32_t count_limits(const mwu_form *form)
{
    return form->at_most + form->at_least + form->equal;
}

bool potential_init(potential *self, const mwu_form *form)
{
    const int32_t resources = form->resources;
    self->form = form;
    self->cost_weight = form->goal == MWU_MIN_COST;
    self->packs = form_is_packing(form);
    for (int32_t i = 0; self->packs && i < resources; i++) {
        self->packs = form->factors[i] == 0 || form->limits[i] > 0;
    }
    self->entropic = form->goal != MWU_MIN_COST || self->packs;
    double **arrays[] = {&self->loads,  &self->factors, &self->centre, &self->weights,
                         &self->slopes, &self->rates,   &self->raw,    &self->least};
    const int64_t count = sizeof arrays / sizeof *arrays;
    double *memory = mwu_array_create(count * resources, sizeof *memory);
    for (int64_t k = 0; memory && k < count; k++) {
        *arrays[k] = memory + k * resources;
    }
    for (int32_t i = 0; memory && i < resources; i++) {
        self->factors[i] = form->factors[i];
        self->least[i] = form->relations[i] == MWU_EQUAL ? -INFINITY : 0;
    }
    return memory;
}

void potential_clear(potential *self)
{
    free(self->loads);
}

void potential_level(potential *self, double total)
{
    for (int32_t i = 0; i < self->form->resources; i++) {
        self->centre[i] = self->factors[i] != 0 ? total / count_limits(self->form) : 0;
    }
}

void potential_recentre(potential *self, const double *weights, double kept, double floor)
{
    const int32_t resources = self->form->resources;
    double total = 0;
    for (int32_t i = 0; i < resources; i++) {
        const double multiplier = self->factors[i] != 0 ? weights[i] / self->factors[i] : 0;
        total += self->centre[i] = kept * self->centre[i] + (1 - kept) * multiplier;
    }
    const double least = fmax(floor, LEAST_SHARE) * total / count_limits(self->form);
    for (int32_t i = 0; self->entropic && i < resources; i++) {
        self->centre[i] =
            self->factors[i] != 0 && self->centre[i] < least ? least : self->centre[i];
    }
}

void potential_set_step(potential *self, double step, double least_total)
{
    const mwu_form *form = self->form;
    double total = 0;
#pragma omp simd reduction(+ : total)
    for (int32_t i = 0; i < form->resources; i++) {
        total += fabs(self->centre[i]);
    }
    const double mean = fmax(total, least_total) / count_limits(form);
    const double unit = form->goal == MWU_MIN_COST ? 1 : 1 / total;
    for (int32_t i = 0; i < form->resources; i++) {
        self->centre[i] *= unit;
        const double size = self->entropic ? 1 : fabs(self->centre[i]) + mean;
        self->slopes[i] = self->factors[i] != 0 ? step * size : 0;
        self->rates[i] = self->slopes[i] * self->factors[i];
    }
    self->step = step;
    self->centre_total = unit * total;
    potential_refresh(self);
}

KERNEL double grow(double exponent)
{
    const double floored = exponent > -MOST_EXPONENT ? exponent : -MOST_EXPONENT;
    return vector_exp(floored < MOST_EXPONENT ? floored : MOST_EXPONENT);
}

VECTORISED static void refresh_ratio(potential *self)
{
    const int32_t resources = self->form->resources;
    const double *factors = self->factors;
    const double *loads = self->loads;
    const double *centre = self->centre;
    double *weights = self->weights;
    const double step = self->step;
    double worst = -INFINITY;
#pragma omp simd reduction(max : worst)
    for (int32_t i = 0; i < resources; i++) {
        const double ratio = factors[i] * loads[i];
        const double excess = factors[i] != 0 ? ratio : -INFINITY;
        worst = excess > worst ? excess : worst;
    }
    double total = 0;
    double at_trial = 0;
    double at_centre = 0;
#pragma omp simd reduction(+ : total, at_trial, at_centre)
    for (int32_t i = 0; i < resources; i++) {
        const double excess = factors[i] * loads[i];
        const double multiplier = centre[i] * grow(step * (excess - worst));
        weights[i] = multiplier * factors[i];
        total += multiplier;
        at_trial += multiplier * excess;
        at_centre += centre[i] * excess;
    }
    const double unit = 1 / total;
#pragma omp simd
    for (int32_t i = 0; i < resources; i++) {
        weights[i] *= unit;
    }
    self->value = worst + log(total) / step;
    self->at_trial = at_trial * unit;
    self->at_centre = at_centre;
    self->worst = worst;
    self->total = 1;
    self->slackness = fmax(worst - self->at_trial, 0);
}

/* `entropic` is a constant wherever this is inlined. */
KERNEL void refresh_cost(potential *self, bool entropic)
{
    const potential held = *self;
    const mwu_form form = *self->form;
    double worst = -INFINITY;
    double value = 0;
    double total = 0;
    double at_trial = 0;
    double at_centre = 0;
    double slackness = 0;
#pragma omp simd reduction(max : worst) reduction(+ : value, total, at_trial, at_centre, slackness)
    for (int32_t i = 0; i < form.resources; i++) {
        const double factor = held.factors[i];
        const double centre = held.centre[i];
        const double violation = factor * (held.loads[i] - form.limits[i]);
        const double excess = violation + held.margin;
        const double slope = held.slopes[i];
        const double raw = entropic ? centre * grow(slope * excess) : centre + slope * excess;
        const double multiplier = raw > held.least[i] ? raw : 0;
        held.raw[i] = raw;
        held.weights[i] = multiplier * factor;
        value += (multiplier - centre) * (entropic ? 1 : (multiplier + centre) / 2) /
                 (slope > 0 ? slope : 1);
        const double size = fabs(violation);
        const double broken = held.least[i] < 0 ? size : violation;
        const double counted = factor != 0 ? broken : -INFINITY;
        worst = counted > worst ? counted : worst;
        total += fabs(multiplier);
        at_trial += multiplier * excess;
        at_centre += centre * excess;
        slackness += fabs(multiplier * excess);
    }
    self->value = self->cost + value;
    self->at_trial = self->cost + at_trial;
    self->at_centre = self->cost + at_centre;
    self->worst = worst;
    self->total = total;
    self->slackness = slackness;
}

VECTORISED static void refresh_costs(potential *self)
{
    if (self->entropic) {
        refresh_cost(self, true);
    } else {
        refresh_cost(self, false);
    }
}

void potential_refresh(potential *self)
{
    if (self->form->goal == MWU_MIN_COST) {
        refresh_costs(self);
    } else {
        refresh_ratio(self);
    }
}

double potential_find_scale(const potential *self)
{
    const mwu_form *form = self->form;
    if (form->goal == MWU_MIN_COST) {
        return 1;
    }
    double typical = 0;
    for (int32_t i = 0; i < form->resources; i++) {
        typical += self->centre[i] * fabs(self->factors[i] * self->loads[i]);
    }
    const double scale = fmax(fabs(self->worst), typical);
    return scale > 0 ? scale : 1;
}

VECTORISED static void find_curvatures(const potential *self, double idle_share, double *curvatures)
{
    const double *sizes = self->entropic ? self->weights : self->factors;
    const double *rates = self->rates;
    const double *weights = self->weights;
    const int32_t resources = self->form->resources;
#pragma omp simd
    for (int32_t i = 0; i < resources; i++) {
        curvatures[i] = rates[i] * sizes[i] * (weights[i] != 0 ? 1 : idle_share);
    }
}

void potential_find_curvatures(const potential *self, double idle_share, double *curvatures)
{
    find_curvatures(self, idle_share, curvatures);
}
