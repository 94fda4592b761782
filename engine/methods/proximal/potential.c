#include "methods/proximal/potential.h"

#include "core/form.h"

#include <math.h>
#include <stdlib.h>

/* No weight is further from its centre than e to this power, so none leaves a double's range. */
static const double MOST_EXPONENT = 60;

/* With equations, the multipliers count as no less than this share of their first sum. */
static const double LEAST_TOTAL_SHARE = 1e-3;

static bool is_equation(const potential *self, int32_t i)
{
    return self->stiffness && self->form->relations[i] == MWU_EQUAL;
}

static int32_t count_limits(const mwu_form *form)
{
    return form->at_most + form->at_least + form->equal;
}

bool potential_init(potential *self, const mwu_form *form)
{
    self->form = form;
    self->cost_weight = form->goal == MWU_MIN_COST;
    self->packs = form_is_packing(form);
    for (int32_t i = 0; self->packs && i < form->resources; i++) {
        self->packs = form->factors[i] == 0 || form->limits[i] > 0;
    }
    self->loads = mwu_array_create(form->resources, sizeof(double));
    self->centre = mwu_array_create(form->resources, sizeof(double));
    self->weights = mwu_array_create(form->resources, sizeof(double));
    self->rates = mwu_array_create(form->resources, sizeof(double));
    self->stiffness = form->equal > 0 ? mwu_array_create(form->resources, sizeof(double)) : NULL;
    return self->loads && self->centre && self->weights && self->rates &&
           (self->stiffness || form->equal == 0);
}

void potential_clear(potential *self)
{
    free(self->loads);
    free(self->centre);
    free(self->weights);
    free(self->rates);
    free(self->stiffness);
}

void potential_level(potential *self, double total)
{
    const mwu_form *form = self->form;
    for (int32_t i = 0; i < form->resources; i++) {
        const bool weighed = form->factors[i] != 0 && !is_equation(self, i);
        self->centre[i] = weighed ? total / count_limits(form) : 0;
    }
    self->centre_total = total;
    self->least_total = self->stiffness ? LEAST_TOTAL_SHARE * total : 0;
}

void potential_adopt(potential *self, const double *weights, double kept)
{
    const mwu_form *form = self->form;
    for (int32_t i = 0; i < form->resources; i++) {
        if (form->factors[i] != 0) {
            self->centre[i] = kept * self->centre[i] + (1 - kept) * weights[i] / form->factors[i];
        }
    }
}

static double get_excess(const potential *self, int32_t i)
{
    const mwu_form *form = self->form;
    if (is_equation(self, i)) {
        return form->factors[i] * fabs(self->loads[i] - form->limits[i]);
    }
    return form->goal == MWU_MIN_COST
               ? form->factors[i] * (self->loads[i] - form->limits[i]) + self->margin
               : form->factors[i] * self->loads[i];
}

/* Sets the worst excess, and the scale against which excesses count as large. */
static void find_scale(potential *self)
{
    const mwu_form *form = self->form;
    double worst = -INFINITY;
    double typical = 0;
    for (int32_t i = 0; i < form->resources; i++) {
        const double excess = get_excess(self, i);
        worst = form->factors[i] != 0 && excess > worst ? excess : worst;
        typical += self->centre[i] * fabs(excess);
    }
    const double size = self->packs                  ? 1
                        : form->goal == MWU_MIN_COST ? fmax(worst, 1)
                                                     : fmax(fabs(worst), typical);
    const double scale = fmax(size, self->least_scale);
    self->scale = scale > 0 ? scale : 1;
    self->worst = worst;
}

/* Returns the size of the multiplier. */
static double refresh_equation(potential *self, int32_t i, double sharpness)
{
    const mwu_form *form = self->form;
    const double factor = form->factors[i];
    const double slope =
        sharpness * (fabs(self->centre[i]) + self->centre_total / count_limits(form));
    const double multiplier = self->centre[i] + slope * factor * (self->loads[i] - form->limits[i]);
    self->weights[i] = multiplier * factor;
    self->stiffness[i] = slope * factor * factor;
    return fabs(multiplier);
}

void potential_refresh(potential *self)
{
    const mwu_form *form = self->form;
    const bool by_cost = form->goal == MWU_MIN_COST;
    find_scale(self);
    const double sharpness = self->eta / self->scale;
    const double level = by_cost ? 0 : self->worst;
    double total = 0;
    double sum = 0;
    double spread = 0;
    for (int32_t i = 0; i < form->resources; i++) {
        const double excess = form->factors[i] != 0 ? get_excess(self, i) - level : 0;
        if (is_equation(self, i)) {
            const double size = refresh_equation(self, i, sharpness);
            total += size;
            spread += size * excess;
            continue;
        }
        const double exponent = sharpness * excess;
        const double growth = exponent <= -MOST_EXPONENT  ? exp(-MOST_EXPONENT)
                              : exponent >= MOST_EXPONENT ? exp(MOST_EXPONENT)
                                                          : exp(exponent);
        const double multiplier = self->centre[i] * growth;
        self->weights[i] = multiplier * form->factors[i];
        self->rates[i] = sharpness * form->factors[i];
        total += multiplier;
        sum += multiplier * excess;
        spread += multiplier * fabs(excess);
    }
    total = fmax(total, self->least_total);
    self->total = total;
    self->mean = level + sum / total;
    self->spread = fmax(spread / total, self->worst - level);
}

void potential_recentre(potential *self, double floor)
{
    const mwu_form *form = self->form;
    const double unit = form->goal == MWU_MIN_COST ? 1 : 1 / self->total;
    const double least = floor * unit * self->total / count_limits(form);
    for (int32_t i = 0; i < form->resources; i++) {
        if (form->factors[i] != 0) {
            const double multiplier = unit * self->weights[i] / form->factors[i];
            self->centre[i] = multiplier > least || is_equation(self, i) ? multiplier : least;
        }
    }
    self->centre_total = unit * self->total;
}

void potential_restrain(potential *self, double rise, double fall)
{
    const mwu_form *form = self->form;
    const double share = self->centre_total / count_limits(form);
    const double lift = fmax(1, self->centre_total / (fall * self->total));
    double total = 0;
    for (int32_t i = 0; i < form->resources; i++) {
        if (form->factors[i] != 0) {
            const double wanted = lift * self->weights[i] / form->factors[i];
            const double most = rise * (self->centre[i] + share);
            const double multiplier = wanted < most ? wanted : most;
            self->weights[i] = multiplier * form->factors[i];
            total += multiplier;
        }
    }
    self->total = total;
}
