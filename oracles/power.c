/* The shifted power method on one vector. */
#include <mwu/power.h>

#include <math.h>

/* A step multiplies by matrix - shift, with the shift this share of the way from the floor of the
 * spectrum to the Rayleigh quotient. Up to 1/2 the quotient cannot fall, and the nearer to that,
 * the faster the eigenvalues just below the top fade. At 1/2 itself the lowest would not. */
static const double SHIFT_SHARE = 0.45;

static double scale_of(const mwu_symmetric *matrix, int32_t row)
{
    return matrix->scales ? matrix->scales[row] : 1;
}

static double diagonal_of(const mwu_symmetric *matrix, int32_t row)
{
    return matrix->diagonal ? matrix->diagonal[row] : 0;
}

/* Gershgorin's bound on the least eigenvalue. */
static double find_floor(const mwu_symmetric *matrix)
{
    double least = INFINITY;
    for (int32_t i = 0; i < matrix->order; i++) {
        double radius = 0;
        for (int64_t k = matrix->starts[i]; k < matrix->starts[i + 1]; k++) {
            radius += fabs(matrix->factor * matrix->values[k]);
        }
        const double scale = scale_of(matrix, i);
        least = fmin(least, scale * (diagonal_of(matrix, i) - radius) * scale);
    }
    return least;
}

/* Sets `unit` to the direction of `from`, or returns false if that is 0. */
static bool normalise(int32_t order, const double *from, double *unit)
{
    double largest = 0;
    for (int32_t i = 0; i < order; i++) {
        largest = fabs(from[i]) > largest ? fabs(from[i]) : largest;
    }
    if (largest == 0) {
        return false;
    }
    double squares = 0;
    for (int32_t i = 0; i < order; i++) {
        unit[i] = from[i] / largest;
        squares += unit[i] * unit[i];
    }
    const double inverse = 1 / sqrt(squares);
    for (int32_t i = 0; i < order; i++) {
        unit[i] *= inverse;
    }
    return true;
}

/* Replaces a unit vector v by (matrix - shift) v, and returns its Rayleigh quotient under the
 * matrix. Sets `scaled` to S v, which keeps S out of the inner loop. */
static double multiply(const mwu_symmetric *matrix, double shift, double *v, double *scaled)
{
    for (int32_t i = 0; i < matrix->order; i++) {
        scaled[i] = scale_of(matrix, i) * v[i];
    }
    const double *values = matrix->values;
    const int32_t *indices = matrix->indices;
    double quotient = 0;
    for (int32_t i = 0; i < matrix->order; i++) {
        double sum = 0;
        double other = 0; /* two sums halve the wait for the adder */
        int64_t k = matrix->starts[i];
        for (; k + 1 < matrix->starts[i + 1]; k += 2) {
            sum += values[k] * scaled[indices[k]];
            other += values[k + 1] * scaled[indices[k + 1]];
        }
        sum += k < matrix->starts[i + 1] ? other + values[k] * scaled[indices[k]] : other;
        sum = scale_of(matrix, i) * (matrix->factor * sum + diagonal_of(matrix, i) * scaled[i]);
        quotient += sum * v[i];
        v[i] = sum - shift * v[i];
    }
    return quotient;
}

double mwu_power_iterate(const mwu_symmetric *matrix, double tolerance, int32_t most_steps,
                         double *vector, double *work)
{
    const double floor = find_floor(matrix);
    normalise(matrix->order, vector, work);
    double quotient = multiply(matrix, floor, work, vector);
    for (int32_t step = 0; step < most_steps && normalise(matrix->order, work, work); step++) {
        const double before = quotient;
        quotient = multiply(matrix, floor + SHIFT_SHARE * (before - floor), work, vector);
        if (quotient - before <= tolerance) {
            break;
        }
    }
    for (int32_t i = 0; i < matrix->order; i++) {
        vector[i] /= scale_of(matrix, i);
    }
    return quotient;
}
