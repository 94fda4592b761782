/* The step along a direction that lowers an exponential potential the most. */
#include "methods/softmax.h"
#include "methods/stepping/stepping.h"

#include <math.h>

/* The line search ends once the slope is down to this share; the rest would gain its square. */
static const double FLAT_ENOUGH = 0.05;
enum { MOST_TRIALS = 50 };

static double get_level(const soft_maximum *self, int32_t i)
{
    return self->factors[i] * (self->loads[i] - self->origins[i]);
}

/* The slope and curvature, at sigma, of the soft maximum of the rows that the direction touches. */
static double measure_slope(const soft_maximum *self, const direction *change, double sigma,
                            double *curvature)
{
    double top = -INFINITY;
    for (int32_t k = 0; k < change->count; k++) {
        const int32_t i = change->touched[k];
        const double rate = self->factors[i] * change->loads[i];
        const double level = get_level(self, i) + sigma * rate;
        top = rate != 0 && level > top ? level : top;
    }
    double total = 0;
    double first = 0;
    double second = 0;
    for (int32_t k = 0; k < change->count; k++) {
        const int32_t i = change->touched[k];
        const double rate = self->factors[i] * change->loads[i];
        if (rate != 0) {
            const double share =
                softmax_weigh(self->alpha, top - (get_level(self, i) + sigma * rate));
            total += share;
            first += share * rate;
            second += share * rate * rate;
        }
    }
    const double slope = total > 0 ? first / total : 0;
    *curvature = total > 0 ? self->alpha * (second / total - slope * slope) : 0;
    return slope;
}

/* Newton's method, kept within a bracket. */
double soft_maximum_search(const soft_maximum *self, const direction *change)
{
    double curvature = 0;
    const double start = measure_slope(self, change, 0, &curvature);
    double slope = start;
    double sigma = 0;
    double low = 0;
    double high = INFINITY;
    for (int32_t trial = 0; start < 0 && low < 1 && trial < MOST_TRIALS; trial++) {
        sigma = fmin(1, sigma - slope / fmax(curvature, 0));
        sigma = sigma > low && sigma < high ? sigma : (low + fmin(high, 1)) / 2;
        slope = measure_slope(self, change, sigma, &curvature);
        if (fabs(slope) <= -FLAT_ENOUGH * start) {
            return sigma;
        }
        *(slope < 0 ? &low : &high) = sigma;
    }
    return low;
}
