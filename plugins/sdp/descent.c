/* The inner loop: lowers the augmented Lagrangian while its multipliers stay fixed. */
#include "descent.h"

#include "common/wide.h"

#include <math.h>
#include <string.h>

/* Enough to cross a double's range, and then to fix the step to a millionth. */
enum { MOST_DOUBLINGS = 1000, BISECTIONS = 20 };

/* In the preconditioner, an entry off the diagonal counts by this share. The objective has a
 * curvature of about 1, and no row is taken to have less than the second figure. */
static const double OFF_DIAGONAL = 0.1, LEAST_CURVATURE = 1e-2;

static inline void add_multiple(int64_t length, double multiple, const double *from, double *to)
{
#pragma omp simd
    for (int64_t k = 0; k < length; k++) {
        to[k] += multiple * from[k];
    }
}

/* Sets `mixed` to each function at V D^T + D V^T, and `square` to it at D D^T, with no sides. */
WIDE static void measure(sdp_descent *self, const double *direction, double *mixed, double *square)
{
    const sdpa_model *model = &self->sdp->model;
    const sdp_form *form = &self->sdp->form;
    const int64_t rank = self->rank;
    memset(mixed, 0, (size_t)self->functions * sizeof *mixed);
    memset(square, 0, (size_t)self->functions * sizeof *square);
    for (int64_t k = 0; k < model->count; k++) {
        const int64_t i = form->places[k].row;
        const int64_t j = form->places[k].column;
        const double *own = self->factor + i * rank;
        const double *other = self->factor + j * rank;
        const double *own_move = direction + i * rank;
        const double *other_move = direction + j * rank;
        double across = 0;
        double along = 0;
#pragma omp simd reduction(+ : across, along)
        for (int64_t r = 0; r < rank; r++) {
            across += own[r] * other_move[r] + other[r] * own_move[r];
            along += own_move[r] * other_move[r];
        }
        const double value =
            model->entries[k].value * form->scales[i] * form->scales[j] * (i == j ? 1 : 2);
        mixed[model->entries[k].matrix] += value * across;
        square[model->entries[k].matrix] += value * along;
    }
    const int64_t slack = self->length - rank;
    const double across = form->assumed ? 2 * descent_dot(slack, self->factor, direction) : 0;
    const double along = form->assumed ? descent_dot(slack, direction, direction) : 0;
    mixed[0] += self->reward * across;
    square[0] += self->reward * along;
    if (form->assumed) {
        const double room = form->trace / self->span;
        const double *own = direction + slack;
        mixed[self->functions - 1] =
            across + 2 * room * descent_dot(rank, self->factor + slack, own);
        square[self->functions - 1] = along + room * descent_dot(rank, own, own);
    }
    for (int32_t k = 0; k < self->functions; k++) {
        const double share = (k == 0 ? -self->span : self->span) / self->units[k];
        mixed[k] *= share;
        square[k] *= share;
    }
}

static double get_multiplier(const sdp_descent *self, int32_t k)
{
    return self->multipliers[k] + self->penalty * self->values[k];
}

WIDE static void find_gradient(sdp_descent *self)
{
    const sdpa_model *model = &self->sdp->model;
    const sdp_form *form = &self->sdp->form;
    const int64_t rank = self->rank;
    for (int32_t k = 1; k < self->functions; k++) {
        self->weights[k - 1] = get_multiplier(self, k) * self->units[0] / self->units[k];
    }
    sdp_sum_fill(&self->sum, model, form, 1, self->weights);
    const double share = 2 * self->span / self->units[0];
    const double price = form->assumed ? self->weights[model->constraints] : 0;
    for (int64_t k = 0; k < self->length; k++) {
        const double shift =
            k < self->length - rank ? price - self->reward : price * form->trace / self->span;
        self->gradient[k] = share * shift * self->factor[k];
    }
    for (int64_t i = 0; i < model->order; i++) {
        double *row = self->gradient + i * rank;
        const double scale = -share * form->scales[i];
        add_multiple(rank, scale * form->scales[i] * self->sum.diagonal[i], self->factor + i * rank,
                     row);
        for (int64_t k = form->starts[i]; k < form->starts[i + 1]; k++) {
            const int64_t j = form->indices[k];
            add_multiple(rank, scale * form->scales[j] * self->sum.values[k],
                         self->factor + j * rank, row);
        }
    }
}

/* Estimates the Hessian's diagonal: the sizes of the terms of the weighted sum, and the penalty
 * times the squares of the constraints' gradients. Also sums the objective's terms. */
static void find_eases(sdp_descent *self)
{
    const sdpa_model *model = &self->sdp->model;
    const sdp_form *form = &self->sdp->form;
    const int64_t rank = self->rank;
    const int32_t order = model->order;
    double *squares = self->direction;
    double *curvatures = memset(self->eases, 0, ((size_t)order + 1) * sizeof(double));
    for (int64_t i = 0; i <= order; i++) {
        squares[i] = descent_dot(rank, self->factor + i * rank, self->factor + i * rank);
    }
    self->terms = 0;
    for (int64_t k = 0; k < model->count; k++) {
        const int32_t matrix = model->entries[k].matrix;
        const int64_t i = form->places[k].row;
        const int64_t j = form->places[k].column;
        const double entry = fabs(model->entries[k].value) * form->scales[i] * form->scales[j] *
                             self->span / self->units[matrix];
        const double linear =
            entry * (matrix ? fabs(get_multiplier(self, matrix)) : 1) * (i == j ? 1 : OFF_DIAGONAL);
        const double stiffness = matrix ? self->penalty * entry * entry : 0;
        curvatures[i] += linear + stiffness * squares[j];
        curvatures[j] += i != j ? linear + stiffness * squares[i] : 0;
        if (matrix == 0) {
            self->terms +=
                (i == j ? 1 : 2) * entry *
                fabs(descent_dot(rank, self->factor + i * rank, self->factor + j * rank));
        }
    }
    const double share = form->assumed ? self->span / form->trace : 0;
    const double price = form->assumed ? fabs(get_multiplier(self, self->functions - 1)) : 0;
    for (int64_t i = 0; i <= order; i++) {
        const double entry = i < order ? share : 1;
        curvatures[i] += entry * (price + self->penalty * entry * squares[i]);
        self->eases[i] = 1 / (curvatures[i] + LEAST_CURVATURE);
    }
}

/* The sum of left * ease * right. */
static double weigh_by_ease(const sdp_descent *self, const double *left, const double *right)
{
    double sum = 0;
    for (int64_t k = 0; k < self->length; k += self->rank) {
        sum += self->eases[k / self->rank] * descent_dot(self->rank, left + k, right + k);
    }
    return sum;
}

void descent_refresh(sdp_descent *self)
{
    const sdpa_model *model = &self->sdp->model;
    measure(self, self->factor, self->slopes, self->values);
    for (int32_t k = 1; k < self->functions; k++) {
        const double side = k <= model->constraints ? model->sides[k - 1] : self->sdp->form.trace;
        self->values[k] -= side / self->units[k];
    }
    find_gradient(self);
    find_eases(self);
}

/* Nocedal's two loops. */
WIDE static void find_direction(sdp_descent *self)
{
    const int64_t length = self->length;
    const int64_t oldest = self->pairs > HISTORY ? self->pairs - HISTORY : 0;
    double *direction = self->direction;
    double shares[HISTORY] = {0};
    for (int64_t k = 0; k < length; k++) {
        direction[k] = -self->gradient[k];
    }
    for (int64_t pair = self->pairs - 1; pair >= oldest; pair--) {
        const int64_t at = pair % HISTORY;
        shares[at] = descent_dot(length, self->moves[at], direction) / self->curvatures[at];
        add_multiple(length, -shares[at], self->changes[at], direction);
    }
    const int64_t newest = (self->pairs + HISTORY - 1) % HISTORY;
    const double *change = self->changes[newest];
    const double scale =
        self->pairs > 0 ? self->curvatures[newest] / weigh_by_ease(self, change, change) : 1;
    for (int64_t first = 0; first < length; first += self->rank) {
        const double ease = scale * self->eases[first / self->rank];
        for (int64_t k = first; k < first + self->rank; k++) {
            direction[k] *= ease;
        }
    }
    for (int64_t pair = oldest; pair < self->pairs; pair++) {
        const int64_t at = pair % HISTORY;
        const double back =
            descent_dot(length, self->changes[at], direction) / self->curvatures[at];
        add_multiple(length, shares[at] - back, self->moves[at], direction);
    }
}

static double get_cubic(const double *cubic, double t)
{
    return cubic[0] + t * (cubic[1] + t * (cubic[2] + t * cubic[3]));
}

/* Along the direction the function is a quartic. Gives a step to a minimum of it, or 0. */
static double search_line(const sdp_descent *self)
{
    double slope[4] = {self->slopes[0], 2 * self->bends[0], 0, 0};
    for (int32_t k = 1; k < self->functions; k++) {
        const double multiplier = get_multiplier(self, k);
        slope[0] += multiplier * self->slopes[k];
        slope[1] +=
            2 * multiplier * self->bends[k] + self->penalty * self->slopes[k] * self->slopes[k];
        slope[2] += 3 * self->penalty * self->slopes[k] * self->bends[k];
        slope[3] += 2 * self->penalty * self->bends[k] * self->bends[k];
    }
    if (!(slope[0] < 0)) {
        return 0;
    }
    double high = 1;
    for (int k = 0; k < MOST_DOUBLINGS && get_cubic(slope, high / 2) >= 0; k++) {
        high /= 2;
    }
    for (int k = 0; k < MOST_DOUBLINGS && get_cubic(slope, high) < 0; k++) {
        high *= 2;
    }
    double low = high / 2;
    for (int k = 0; k < BISECTIONS; k++) {
        const double middle = (low + high) / 2;
        *(get_cubic(slope, middle) < 0 ? &low : &high) = middle;
    }
    return get_cubic(slope, high) >= 0 ? low : 0;
}

bool descent_step(sdp_descent *self)
{
    find_direction(self);
    measure(self, self->direction, self->slopes, self->bends);
    const double step = search_line(self);
    if (!(step > 0)) {
        const bool stale = self->pairs > 0;
        self->pairs = 0;
        return stale;
    }
    double *move = self->moves[self->pairs % HISTORY];
    double *change = self->changes[self->pairs % HISTORY];
    for (int64_t k = 0; k < self->length; k++) {
        move[k] = step * self->direction[k];
        change[k] = -self->gradient[k];
        self->factor[k] += move[k];
    }
    for (int32_t k = 0; k < self->functions; k++) {
        self->values[k] += step * (self->slopes[k] + step * self->bends[k]);
    }
    find_gradient(self);
    add_multiple(self->length, 1, self->gradient, change);
    const double curvature = descent_dot(self->length, move, change);
    self->curvatures[self->pairs % HISTORY] = curvature;
    self->pairs = curvature > 0 ? self->pairs + 1 : 0;
    return true;
}
