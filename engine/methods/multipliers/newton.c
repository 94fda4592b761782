/* An active-set method in the manner of Wolfe (1976), on a Cholesky factor of the Hessian. */
#include "methods/multipliers/newton.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Beyond this many directions the factor takes more than 32 MB, and seconds to compute. */
enum { MOST_DIRECTIONS = 2000 };

/* Each pivot is at least this share of its diagonal entry, so that dependent atoms give a long
 * step, which ends where one of them loses its mass. */
static const double LEAST_PIVOT = 1e-12;

/* A mass below this is what rounding leaves of 0. */
static const double DUST = 1e-15;

/* Work, by measurement, in loads read: for a resource and a member in a gradient step, for a pair
 * of directions in the Hessian, and for the cube of their number in its factor. */
static const double RESOURCE_WORK = 5;
static const double MEMBER_WORK = 30;
static const double PAIR_WORK = 10;
static const double CUBE_WORK = 1.0 / 18;

/* A move of mass to an atom from its block's key atom (Dantzig and Van Slyke). */
typedef struct direction {
    member *to, *key; /* `to` is NULL once the direction has left the face */
    int32_t choice;
    int64_t size; /* of its block: small ones go first, which keeps the factor sparse */
    double slope, move;
} direction;

typedef struct face {
    direction *ways;
    int32_t count;
    double *factor; /* [count * count] by rows: upper triangular, with factor' factor the Hessian */
    double *work;   /* [count] */
    int32_t *list;  /* [count] */
} face;

static int compare_directions(const void *one, const void *other)
{
    const direction *a = one;
    const direction *b = other;
    return a->size != b->size ? (a->size > b->size) - (a->size < b->size)
                              : (a->to > b->to) - (a->to < b->to);
}

static void list_directions(const descent *self, face *into)
{
    for (int32_t choice = 0; choice < self->choices; choice++) {
        member *first = self->members + self->starts[choice];
        member *last = self->members + self->starts[choice + 1];
        member *key = first;
        int64_t size = 0;
        for (member *at = first; at < last; at++) {
            key = at->mass > key->mass ? at : key;
            size += at->entry && at->mass > 0 ? at->entry->count : 0;
        }
        for (member *at = first; at < last; at++) {
            if (at != key && at->mass > 0) {
                into->ways[into->count++] =
                    (direction){at, key, choice, size, at->value - key->value, 0};
            }
        }
    }
    qsort(into->ways, (size_t)into->count, sizeof(direction), compare_directions);
}

/* Small atoms come first in the factor, and cost little there. So beside the count of directions
 * this takes one in which each atom counts by its size. */
double newton_estimate(const descent *self)
{
    double count = -self->choices;
    double sizes = 0;
    double squares = 0;
    for (const member *at = self->members; at < self->members + self->count; at++) {
        const double size = at->entry && at->mass > 0 ? at->entry->count : 0;
        count += at->mass > 0;
        sizes += size;
        squares += size * size;
    }
    const double large = fmin(count, sizes * sizes / (squares + 1));
    const double resources = self->field->form->resources;
    const double step = 2 * sizes + RESOURCE_WORK * resources + MEMBER_WORK * (double)self->count;
    const double work =
        large * sizes / 2 + count * (resources / 2 + count * PAIR_WORK + large * large * CUBE_WORK);
    return count <= MOST_DIRECTIONS ? work / step : INFINITY;
}

static double weigh(const member *one, const double *weights)
{
    return one->entry ? pool_weigh(one->entry, weights) : 0;
}

VECTORISED static void fill_hessian(face *self, descent *slope)
{
    const potential *field = slope->field;
    const int32_t resources = field->form->resources;
    /* Under a ratio goal the multipliers are scaled to a sum of 1, which takes a term off. */
    const double coupling = field->form->goal == MWU_MIN_COST ? 0 : field->step;
    double *pushed = slope->change;
    double *curvatures = slope->base;
    potential_find_curvatures(field, slope->damping, curvatures);
    for (int32_t j = 0; j < self->count; j++) {
        const direction *way = &self->ways[j];
        memset(pushed, 0, (size_t)resources * sizeof *pushed);
        if (way->to->entry) {
            pool_add_loads(way->to->entry, 1, pushed);
        }
        if (way->key->entry) {
            pool_add_loads(way->key->entry, -1, pushed);
        }
#pragma omp simd
        for (int32_t i = 0; i < resources; i++) {
            pushed[i] *= curvatures[i];
        }
        double from = 0;
        for (int32_t k = 0; k <= j; k++) {
            const direction *other = &self->ways[k];
            from = k > 0 && other->key == other[-1].key ? from : weigh(other->key, pushed);
            self->factor[(size_t)k * self->count + j] =
                weigh(other->to, pushed) - from - coupling * way->slope * other->slope;
        }
    }
}

static double *get_row(const face *self, int32_t k)
{
    return self->factor + (size_t)k * self->count;
}

/* Cholesky's method, a row at a time, taking off four earlier rows in one pass. */
VECTORISED static void factorise(face *self)
{
    const int32_t count = self->count;
    double largest = 0;
    for (int32_t j = 0; j < count; j++) {
        largest = fmax(largest, get_row(self, j)[j]);
    }
    for (int32_t j = 0; j < count; j++) {
        double *row = get_row(self, j);
        const double least =
            LEAST_PIVOT * fmax(row[j], LEAST_PIVOT * largest) + DBL_MIN / DBL_EPSILON;
        int32_t listed = 0;
        for (int32_t k = 0; k < j; k++) {
            self->list[listed] = k;
            listed += get_row(self, k)[j] != 0;
        }
        for (int32_t at = 0; at < listed; at += 4) {
            const double *rows[4];
            double shares[4];
            for (int32_t k = 0; k < 4; k++) {
                rows[k] = get_row(self, self->list[at + k < listed ? at + k : at]);
                shares[k] = at + k < listed ? rows[k][j] : 0;
            }
#pragma omp simd
            for (int32_t i = j; i < count; i++) {
                row[i] -= (shares[0] * rows[0][i] + shares[1] * rows[1][i]) +
                          (shares[2] * rows[2][i] + shares[3] * rows[3][i]);
            }
        }
        const double pivot = sqrt(fmax(row[j], least));
        const double scale = row[j] > least ? 1 / pivot : 0;
        for (int32_t i = j; i < count; i++) {
            row[i] *= scale;
        }
        row[j] = pivot;
    }
}

VECTORISED static void solve(face *self)
{
    double *work = self->work;
    for (int32_t j = 0; j < self->count; j++) {
        work[j] = -self->ways[j].slope;
    }
    for (int32_t j = 0; j < self->count; j++) {
        const double *row = get_row(self, j);
        const double share = work[j] = self->ways[j].to ? work[j] / row[j] : 0;
#pragma omp simd
        for (int32_t i = j + 1; i < self->count; i++) {
            work[i] -= share * row[i];
        }
    }
    for (int32_t j = self->count; j-- > 0;) {
        const double *row = get_row(self, j);
        double sum = 0;
#pragma omp simd reduction(+ : sum)
        for (int32_t i = j + 1; i < self->count; i++) {
            sum += row[i] * work[i];
        }
        self->ways[j].move = work[j] = self->ways[j].to ? (work[j] - sum) / row[j] : 0;
    }
}

/* Takes a direction out of the factor, by Givens rotations of its row into the later ones. */
VECTORISED static void drop(face *self, int32_t gone)
{
    double *spare = get_row(self, gone);
    self->ways[gone].to = NULL;
    for (int32_t j = gone + 1; j < self->count; j++) {
        double *row = get_row(self, j);
        if (self->ways[j].to && spare[j] != 0) {
            const double length = sqrt(row[j] * row[j] + spare[j] * spare[j]);
            const double cosine = row[j] / length;
            const double sine = spare[j] / length;
#pragma omp simd
            for (int32_t i = j; i < self->count; i++) {
                const double own = row[i];
                row[i] = cosine * own + sine * spare[i];
                spare[i] = cosine * spare[i] - sine * own;
            }
        }
    }
}

/* The block's first direction leads to its new key. Taking that one off the others keeps the
 * factor triangular. */
static void change_key(face *self, int32_t first)
{
    const direction old = self->ways[first];
    for (int32_t j = first + 1; j < self->count && self->ways[j].choice == old.choice; j++) {
        self->ways[j].key = old.to;
        self->ways[j].slope -= old.slope;
        for (int32_t k = 0; k <= first; k++) {
            get_row(self, k)[j] -= get_row(self, k)[first];
        }
    }
    drop(self, first);
}

/* Goes towards the model's least point until an atom runs out. Returns whether it got there. */
static bool advance(face *self)
{
    double share = 1;
    int32_t blocking = -1;
    bool by_key = false;
    for (int32_t j = 0; j < self->count;) {
        const int32_t choice = self->ways[j].choice;
        int32_t first = -1;
        double taken = 0;
        for (; j < self->count && self->ways[j].choice == choice; j++) {
            const direction *way = &self->ways[j];
            first = first < 0 && way->to ? j : first;
            taken += way->move;
            if (way->to && way->to->next + share * way->move < 0) {
                share = way->to->next / -way->move;
                blocking = j;
                by_key = false;
            }
        }
        if (first >= 0 && self->ways[first].key->next < share * taken) {
            share = self->ways[first].key->next / taken;
            blocking = first;
            by_key = true;
        }
    }
    share = fmax(share, 0);
    for (direction *way = self->ways; way < self->ways + self->count; way++) {
        if (way->to) {
            way->to->next += share * way->move;
            way->key->next -= share * way->move;
            way->slope *= 1 - share;
        }
    }
    if (blocking >= 0) {
        (by_key ? self->ways[blocking].key : self->ways[blocking].to)->next = 0;
        (by_key ? change_key : drop)(self, blocking);
    }
    return blocking < 0;
}

bool newton_propose(descent *self)
{
    int64_t count = -self->choices;
    for (member *at = self->members; at < self->members + self->count; at++) {
        at->next = at->mass;
        count += at->mass > 0;
    }
    face own = {.ways = mwu_array_create(count, sizeof(direction)),
                .factor = mwu_array_create(count * count, sizeof(double)),
                .work = mwu_array_create(count, sizeof(double)),
                .list = mwu_array_create(count, sizeof(int32_t))};
    const bool fits = own.ways && own.factor && own.work && own.list;
    if (fits) {
        list_directions(self, &own);
        fill_hessian(&own, self);
        factorise(&own);
        do {
            solve(&own);
        } while (!advance(&own));
    }
    double sum = 0;
    for (member *at = self->members; at < self->members + self->count; at++) {
        sum += at->next;
    }
    for (member *at = self->members; at < self->members + self->count; at++) {
        at->next = !isfinite(sum) ? at->mass : at->next > DUST ? at->next : 0;
    }
    free(own.ways);
    free(own.factor);
    free(own.work);
    free(own.list);
    return fits;
}
