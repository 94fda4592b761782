#include "methods/pdhg/simplex.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

bool simplex_init(simplex *self, int32_t choices, int32_t rival_choices)
{
    *self = (simplex){.choices = choices, .rival_choices = rival_choices, .secured = -INFINITY};
    simplex_point *const points[] = {&self->now, &self->next, &self->mean, &self->start,
                                     &self->best};
    const int64_t count = sizeof points / sizeof(simplex_point *);
    const int64_t length = (int64_t)choices + rival_choices;
    self->rates = mwu_array_create(choices + count * length, sizeof *self->rates);
    for (int64_t k = 0; self->rates && k < count; k++) {
        points[k]->masses = self->rates + choices + k * length;
        points[k]->rival_losses = points[k]->masses + choices;
    }
    return self->rates != NULL;
}

void simplex_clear(simplex *self)
{
    free(self->rates);
}

void simplex_blend(const simplex *self, simplex_point to, simplex_point from, double share)
{
    const size_t length = (size_t)self->choices + (size_t)self->rival_choices;
    if (share == 1) {
        memmove(to.masses, from.masses, length * sizeof *to.masses);
        return;
    }
    for (size_t k = 0; k < length; k++) {
        to.masses[k] += share * (from.masses[k] - to.masses[k]);
    }
}

double simplex_judge(simplex *self, simplex_point point)
{
    double least = INFINITY;
    for (int32_t k = 0; k < self->rival_choices; k++) {
        least = point.rival_losses[k] < least ? point.rival_losses[k] : least;
    }
    if (least > self->secured) {
        self->secured = least;
        simplex_blend(self, self->best, point, 1);
    }
    return least;
}

/* Michelot's projection: lower the positive masses until they sum to 1, drop those that fall below
 * 0, and repeat. */
static void project(const simplex *self, double *masses)
{
    double total = 0;
    for (bool dropped = true; dropped;) {
        double sum = 0;
        double rate = 0;
        for (int32_t k = 0; k < self->choices; k++) {
            sum += masses[k] > -INFINITY ? masses[k] : 0;
            rate += masses[k] > -INFINITY ? self->rates[k] : 0;
        }
        const double level = (sum - 1) / rate;
        dropped = false;
        total = 0;
        for (int32_t k = 0; k < self->choices; k++) {
            const double mass = masses[k] - level * self->rates[k];
            dropped |= mass < 0 && masses[k] > -INFINITY;
            masses[k] = mass < 0 ? -INFINITY : mass;
            total += mass < 0 ? 0 : mass;
        }
    }
    for (int32_t k = 0; k < self->choices; k++) {
        masses[k] = masses[k] > 0 ? masses[k] / total : 0;
    }
}

void simplex_descend(simplex *self, const double *losses, double step)
{
    /* A constant changes nothing, but would cost precision. */
    double usual = 0;
    for (int32_t k = 0; k < self->choices; k++) {
        usual += self->now.masses[k] * losses[k];
    }
    for (int32_t k = 0; k < self->choices; k++) {
        self->next.masses[k] = self->now.masses[k] - step * self->rates[k] * (losses[k] - usual);
    }
    project(self, self->next.masses);
}

double simplex_measure(const simplex *self, simplex_point one, simplex_point other)
{
    double sum = 0;
    for (int32_t k = 0; k < self->choices; k++) {
        const double difference = one.masses[k] - other.masses[k];
        sum += difference * difference / self->rates[k];
    }
    return sum;
}
