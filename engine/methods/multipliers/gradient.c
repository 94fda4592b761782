/* Scaled gradient projection with Barzilai and Borwein's step lengths, alternated as by Bonettini,
 * Zanella and Zanni (2009). It finds the face, and Newton's step takes over where it is slow. */
#include "methods/multipliers/gradient.h"

#include "methods/multipliers/newton.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The regret within the pool may be these shares of the promised gain, and of its proximal part. */
static const double PROMISE_SHARE = 0.25;
static const double PROXIMAL_SHARE = 6;

/* In the scaling, a resource whose multiplier is 0 counts this much, as it may come into play; and
 * each atom gets this share of its block's mean curvature. */
static const double IDLE_SHARE = 0.1;
static const double MEAN_SHARE = 0.05;

/* Armijo's test, with room for the rounding error of the potential. */
static const double SUFFICIENT_DECREASE = 1e-4;
static const double ROUNDING = 4 * DBL_EPSILON;

/* Step lengths. The scaling makes 1 about right, and 1 / the number of members safe. */
static const double FIRST_LENGTH = 0.1;
static const double LONGEST = 1e6;
static const double FLAT_GROWTH = 4;
static const double THRESHOLD_CHANGE = 1.1;

/* A slack resource has no curvature, yet a long step would overload it. As in Levenberg and
 * Marquardt's method, the damping falls after a full Newton step, and rises after a shortened one.
 */
static const double FIRST_DAMPING = 1e-3;
static const double LEAST_DAMPING = 1e-12;
static const double DAMPING_CHANGE = 10;

enum {
    MOST_HALVINGS = 20,
    FEWEST_GRADIENT_STEPS = 2, /* before Newton's, which cannot give mass to a fresh atom */
    WIDENING_IGNORED = 8,      /* Newton's step may cost this many times its first estimate */
    SHORT_MEMORY = 3,
    DENSE_SHARE = 8 /* a pass over the resources is this much cheaper than one over as many loads */
};

bool descent_init(descent *self, pool *atoms, potential *field)
{
    const int32_t resources = field->form->resources;
    *self =
        (descent){.atoms = atoms, .field = field, .length = FIRST_LENGTH, .damping = FIRST_DAMPING};
    self->starts = mwu_array_create((int64_t)atoms->blocks + 1, sizeof *self->starts);
    self->base = mwu_array_create(resources, sizeof(double));
    self->change = mwu_array_create(resources, sizeof(double));
    return self->starts && self->base && self->change;
}

void descent_clear(descent *self)
{
    free(self->members);
    free(self->starts);
    free(self->base);
    free(self->change);
}

static double get_value(const descent *self, const pool_entry *entry)
{
    const potential *field = self->field;
    return entry ? field->cost_weight * entry->cost + pool_weigh(entry, field->weights) : 0;
}

/* Jacobi's scaling: the curvature from the block's mix towards each atom. For a block of few loads
 * the mix is taken as 0, which is cheaper. The curvatures are in `base`. */
static void find_eases(descent *self, member *first, member *last)
{
    const int32_t resources = self->field->form->resources;
    double *pull = self->change;
    int64_t size = 0;
    for (member *at = first; at < last; at++) {
        size += at->entry ? at->entry->count : 0;
    }
    const bool centred = size * DENSE_SHARE >= resources;
    double own = 0;
    if (centred) {
        memset(pull, 0, (size_t)resources * sizeof *pull);
        for (member *at = first; at < last; at++) {
            if (at->entry && at->mass > 0) {
                pool_add_loads(at->entry, at->mass, pull);
            }
        }
#pragma omp simd reduction(+ : own)
        for (int32_t i = 0; i < resources; i++) {
            own += self->base[i] * pull[i] * pull[i];
            pull[i] *= self->base[i];
        }
    }
    double sum = 0;
    for (member *at = first; at < last; at++) {
        const double square = at->entry ? pool_weigh_squares(at->entry, self->base) : 0;
        const double cross = at->entry && centred ? pool_weigh(at->entry, pull) : 0;
        sum += at->ease = fmax(square - 2 * cross + own, 0);
    }
    /* The atoms of a block overlap, so n of them are about sqrt(n) times as curved as one. */
    const double count = (double)(last - first);
    for (member *at = first; at < last; at++) {
        at->ease = 1 / ((at->ease + MEAN_SHARE * sum / count) * sqrt(count) + cbrt(DBL_MIN));
    }
}

static bool enlist(descent *self, pool_entry *entry, double mass)
{
    if (!mwu_array_reserve(&self->members, &self->capacity, self->count + 1, sizeof(member))) {
        return false;
    }
    self->members[self->count++] =
        (member){.entry = entry, .mass = mass, .value = get_value(self, entry)};
    return true;
}

/* Of a block's idle atoms, keeps the fresh ones, and those no further behind its mix than that is
 * behind the best. */
static void shortlist(descent *self, int64_t start)
{
    member *const end = self->members + self->count;
    double mean = 0;
    double least = INFINITY;
    for (const member *at = self->members + start; at < end; at++) {
        mean += at->mass * at->value;
        least = fmin(least, at->value);
    }
    self->count = start;
    for (const member *at = self->members + start; at < end; at++) {
        if (at->mass > 0 || !at->entry || at->entry->life >= POOL_LIFE - 1 ||
            at->value - mean <= mean - least) {
            self->members[self->count++] = *at;
        }
    }
}

static bool gather(descent *self)
{
    const mwu_form *form = self->field->form;
    potential_find_curvatures(self->field, IDLE_SHARE, self->base);
    self->count = self->choices = 0;
    for (int32_t block = 0; block < form->blocks; block++) {
        const int64_t start = self->count;
        double used = 0;
        POOL_EACH (entry, self->atoms, block) {
            entry->life = entry->mass > 0 ? POOL_LIFE : entry->life - (entry->life > 0);
            used += entry->mass;
            if (entry->life > 0 && !enlist(self, entry, entry->mass)) {
                return false;
            }
        }
        const bool sure = self->count == start + 1 && used == 1 && self->members[start].value < 0;
        if ((form->flags & MWU_OPTIONAL_BLOCKS) && !sure &&
            !enlist(self, NULL, fmax(1 - used, 0))) {
            return false;
        }
        shortlist(self, start);
        if (self->count - start < 2) {
            self->count = start;
        } else {
            self->starts[++self->choices] = self->count;
            find_eases(self, self->members + start, self->members + self->count);
        }
    }
    return true;
}

/* Moves the masses against their values and back onto their simplex, by Michelot's method. */
static void project(member *first, member *last, double length)
{
    for (member *at = first; at < last; at++) {
        at->next = at->mass - length * at->ease * at->value;
    }
    double level = -INFINITY;
    for (;;) {
        double excess = -1;
        double ease = 0;
        for (member *at = first; at < last; at++) {
            const bool stays = at->next > level * at->ease;
            excess += stays ? at->next : 0;
            ease += stays ? at->ease : 0;
        }
        if (!(excess / ease > level)) {
            break;
        }
        level = excess / ease;
    }
    double sum = 0;
    for (member *at = first; at < last; at++) {
        const double next = at->next - level * at->ease;
        sum += at->next = next > 0 ? next : 0;
    }
    for (member *at = first; at < last; at++) {
        at->next = sum > 0 ? at->next / sum : at->mass;
    }
}

/* Returns the regret. */
static double price(descent *self, bool afresh)
{
    double regret = 0;
    for (int32_t choice = 0; choice < self->choices; choice++) {
        member *first = self->members + self->starts[choice];
        member *last = self->members + self->starts[choice + 1];
        double least = INFINITY;
        for (member *at = first; at < last; at++) {
            at->rise = -at->value;
            at->value = afresh ? get_value(self, at->entry) : at->value;
            least = at->value < least ? at->value : least;
        }
        for (member *at = first; at < last; at++) {
            at->value -= least;
            at->rise += at->value;
            regret += at->mass * at->value;
        }
    }
    return regret;
}

/* Moves towards the proposed masses as far as Armijo's test allows. Returns that share of the way,
 * or 0 if they lie uphill. */
static double search(descent *self)
{
    potential *field = self->field;
    const int32_t resources = field->form->resources;
    member *const end = self->members + self->count;
    const double cost = field->cost;
    const double value = field->value;
    double cost_change = 0;
    double slope = 0;
    memset(self->change, 0, (size_t)resources * sizeof(double));
    memcpy(self->base, field->loads, (size_t)resources * sizeof(double));
    for (member *at = self->members; at < end; at++) {
        at->move = at->next - at->mass;
        slope += at->move * at->value;
        if (at->entry && at->move != 0) {
            pool_add_loads(at->entry, at->move, self->change);
            cost_change += at->move * at->entry->cost;
        }
    }
    if (!(slope < 0)) {
        return 0;
    }
    const double rounding = ROUNDING * (fabs(value) + field->total * field->cost_weight);
    double part = 1;
    for (int32_t halvings = 0;; halvings++) {
#pragma omp simd
        for (int32_t i = 0; i < resources; i++) {
            field->loads[i] = self->base[i] + part * self->change[i];
        }
        field->cost = cost + part * cost_change;
        potential_refresh(field);
        const double bend = field->value - value - part * slope;
        if (bend <= (SUFFICIENT_DECREASE - 1) * part * slope + rounding ||
            halvings == MOST_HALVINGS) {
            break;
        }
        /* The least point of the parabola through what is known, between a tenth and a half. */
        part *= fmax(0.1, fmin(0.5, -part * slope / (2 * bend)));
    }
    for (member *at = self->members; at < end; at++) {
        at->move *= part;
        at->mass = part == 1 ? at->next : at->mass + at->move;
    }
    return part;
}

/* The memory of the choice between the long and the short length. */
typedef struct lengths {
    double next, threshold;
    double shorts[SHORT_MEMORY];
} lengths;

static void choose_length(descent *self, lengths *seen, int64_t step)
{
    double moves = 0;
    double products = 0;
    double rises = 0;
    for (int32_t choice = 0; choice < self->choices; choice++) {
        const member *last = self->members + self->starts[choice + 1];
        double eases = 0;
        double common = 0; /* a rise that a whole block shares moves no mass */
        for (const member *at = self->members + self->starts[choice]; at < last; at++) {
            if (at->move != 0) {
                moves += at->move * at->move / at->ease;
                products += at->move * at->rise;
                rises += at->rise * at->rise * at->ease;
                common += at->rise * at->ease;
                eases += at->ease;
            }
        }
        rises -= eases > 0 ? common * common / eases : 0;
    }
    if (!(products > 0 && rises > 0)) {
        seen->next = fmin(FLAT_GROWTH * seen->next, LONGEST);
        return;
    }
    const double shortest = 1 / (double)self->count;
    seen->next = fmin(fmax(moves / products, shortest), LONGEST);
    self->length = fmin(fmax(products / rises, shortest), LONGEST);
    seen->shorts[step % SHORT_MEMORY] = self->length;
    const bool short_one = self->length < seen->threshold * seen->next;
    seen->threshold *= short_one ? 1 / THRESHOLD_CHANGE : THRESHOLD_CHANGE;
    for (int32_t k = 0; short_one && k < SHORT_MEMORY; k++) {
        seen->next = fmin(seen->next, seen->shorts[k]);
    }
}

static bool is_solved(const potential *field, double regret, double from)
{
    return regret <= PROMISE_SHARE * (field->at_trial - from) &&
           regret <= PROXIMAL_SHARE * (field->at_trial - field->at_centre);
}

mwu_status descent_solve(descent *self, mwu_context *context, int64_t steps, double from)
{
    if (!gather(self)) {
        return MWU_OUT_OF_MEMORY(context);
    }
    /* Newton's step is taken once gradient steps have cost as much as it would; or half as much, if
     * they are about to run out. It is repeated while it costs no more than they may. */
    double wait = fmax(FEWEST_GRADIENT_STEPS, newton_estimate(self));
    lengths seen = {self->length, 0.5, {INFINITY, INFINITY, INFINITY}};
    int32_t waited = 0;
    int32_t newton_steps = 0;
    bool fits = true;
    self->regret = price(self, false);
    for (int64_t step = 0; fits && step < steps && !mwu_context_stopped(context); step++) {
        bool by_newton = true;
        /* Gradient steps may have widened the face since the estimate, so that is made again. */
        for (int check = 0; check < 2 && by_newton; check++) {
            wait = check ? fmax(wait, newton_estimate(self) / WIDENING_IGNORED) : wait;
            const double due = newton_steps > 0    ? FEWEST_GRADIENT_STEPS
                               : step + 2 == steps ? wait / 2
                                                   : wait;
            by_newton = waited >= due && newton_steps * wait <= (double)steps;
        }
        newton_steps += by_newton;
        waited = by_newton ? 0 : waited + 1;
        fits = !by_newton || newton_propose(self);
        for (int32_t choice = 0; !by_newton && choice < self->choices; choice++) {
            project(self->members + self->starts[choice], self->members + self->starts[choice + 1],
                    seen.next);
        }
        const double part = search(self);
        self->regret = price(self, true);
        if (by_newton) {
            self->damping *= part == 1 ? 1 / DAMPING_CHANGE : DAMPING_CHANGE;
            self->damping = fmin(fmax(self->damping, LEAST_DAMPING), IDLE_SHARE);
        }
        if ((part == 0 && !by_newton) || is_solved(self->field, self->regret, from)) {
            break;
        }
        if (!by_newton) {
            choose_length(self, &seen, step);
        }
    }
    for (member *at = self->members; at < self->members + self->count; at++) {
        if (at->entry) {
            at->entry->mass = at->mass;
        }
    }
    return fits ? MWU_OK : MWU_OUT_OF_MEMORY(context);
}
