#include "methods/multipliers/shift.h"

#include <math.h>
#include <stdlib.h>

/* Newton's step trusts a linear model, so no weight may grow by more than e to this power. */
static const double MOST_GROWTH = 3;

/* Less than this is rounding error in the mass that a block leaves to the empty atom. */
static const double LEAST_VACANCY = 1e-14;

/* A search along a shift ends once the slope is this share of what it was, or after so many steps.
 */
static const double FLAT_SLOPE = 0.1;
enum { MOST_NEWTON_STEPS = 12 };

/* The values of this many of a block's atoms are remembered between its two passes. */
enum { REMEMBERED = 32 };

/* A resource's part in the slope along a shift: change * max(raw + step * rate, least). */
struct hinge {
    double raw, rate, change, least;
};

bool shifter_init(shifter *self, pool *atoms, potential *field)
{
    const int32_t resources = field->form->resources;
    *self = (shifter){.atoms = atoms, .field = field};
    self->rooms[0] = mwu_array_create(resources, sizeof(int32_t));
    self->rooms[1] = mwu_array_create(resources, sizeof(int32_t));
    self->difference = mwu_array_create(resources, sizeof(double));
    self->touched = mwu_array_create((int64_t)resources + 1, sizeof(int32_t));
    self->changes = mwu_array_create((int64_t)resources + 1, sizeof(double));
    self->hinges = mwu_array_create((int64_t)resources + 1, sizeof(hinge));
    return self->hinges && self->rooms[0] && self->rooms[1] && self->difference && self->touched &&
           self->changes;
}

void shifter_clear(shifter *self)
{
    free(self->rooms[0]);
    free(self->rooms[1]);
    free(self->difference);
    free(self->touched);
    free(self->changes);
    free(self->hinges);
}

/* exp(x). Most steps are small, and the error of the series lasts only until the next refresh. */
static inline double grow(double x)
{
    const double series_range = 0.25;
    if (fabs(x) > series_range) {
        return exp(x);
    }
    return 1 + x * (1 + x * (1.0 / 2 + x * (1.0 / 6 + x * (1.0 / 24))));
}

/* Drops the resources at either end that both atoms load alike, as two paths often do. */
static void trim_shared_ends(mwu_atom *one, mwu_atom *other)
{
    if (one->loads || other->loads || one->load != other->load || !one->indices ||
        !other->indices) {
        return;
    }
    const int32_t shorter = one->count < other->count ? one->count : other->count;
    int32_t head = 0;
    while (head < shorter && one->indices[head] == other->indices[head]) {
        head++;
    }
    int32_t tail = 0;
    while (head + tail < shorter &&
           one->indices[one->count - 1 - tail] == other->indices[other->count - 1 - tail]) {
        tail++;
    }
    one->indices += head;
    other->indices += head;
    one->count -= head + tail;
    other->count -= head + tail;
}

static int32_t collect(shifter *self, const mwu_atom *atom, int32_t count)
{
    for (int32_t k = 0; k < atom->count; k++) {
        const int32_t i = atom->indices ? atom->indices[k] : k;
        self->touched[count] = i;
        self->changes[count] = self->difference[i];
        count += self->difference[i] != 0;
        self->difference[i] = 0;
    }
    return count;
}

/* Lists the changes of load when a unit of mass moves. NULL is the empty atom. */
static int32_t list_changes(shifter *self, const pool_entry *from, const pool_entry *to)
{
    mwu_atom lost = from ? pool_expand(from, 0, self->rooms[0]) : (mwu_atom){0};
    mwu_atom gained = to ? pool_expand(to, 0, self->rooms[1]) : (mwu_atom){0};
    trim_shared_ends(&lost, &gained);
    mwu_atom_add_loads(&gained, 1, self->difference);
    mwu_atom_add_loads(&lost, -1, self->difference);
    return collect(self, &lost, collect(self, &gained, 0));
}

/* The slope of the potential along the move is rising - falling, each a sum of exponentials. This
 * is Newton's step on the logarithm of their ratio, which is exact when each has a single rate. */
static double find_step(const shifter *self, int32_t count, double cost_change)
{
    const double *weights = self->field->weights;
    const double *rates = self->field->rates;
    double sums[2] = {cost_change < 0 ? -cost_change : 0, cost_change > 0 ? cost_change : 0};
    double slopes[2] = {0, 0};
    double steepest = 0;
    for (int32_t k = 0; k < count; k++) {
        const double term = weights[self->touched[k]] * self->changes[k];
        const double rate = rates[self->touched[k]] * self->changes[k];
        const double rising = rate > 0 ? term : 0;
        const double falling = rising - term;
        sums[0] += falling;
        sums[1] += rising;
        slopes[0] -= falling * rate;
        slopes[1] += rising * rate;
        steepest = rate > steepest ? rate : steepest;
    }
    if (!(sums[0] > sums[1])) {
        return 0;
    }
    if (sums[1] == 0) {
        return INFINITY;
    }
    const double lead = log(sums[0] / sums[1]);
    const double step = lead / (slopes[0] / sums[0] + slopes[1] / sums[1]);
    /* Within that lead, even the steepest weight leaves the rising side below the falling one. */
    const double reach = (MOST_GROWTH + lead) / steepest;
    return step < reach ? step : reach;
}

/* Under the quadratic distance the slope is piecewise linear: Newton's steps within a bracket. */
static double find_plain_step(const shifter *self, int32_t count, double cost_change,
                              double available)
{
    const potential *field = self->field;
    /* Most multipliers are 0 at both ends of the move, and so all along it. */
    hinge *end = self->hinges;
    for (int32_t k = 0; k < count; k++) {
        const int32_t i = self->touched[k];
        *end = (hinge){field->raw[i], field->rates[i] * self->changes[k],
                       field->factors[i] * self->changes[k], field->least[i]};
        end += (end->raw > end->least) | (end->raw + available * end->rate > end->least);
    }
    double low = 0;
    double high = INFINITY;
    double step = 0;
    double first_slope = 0;
    for (int32_t round = 0; round < MOST_NEWTON_STEPS; round++) {
        double slope = cost_change;
        double curvature = 0;
        for (const hinge *at = self->hinges; at < end; at++) {
            const double raw = at->raw + step * at->rate;
            const double felt = (double)(int)(raw > at->least) * at->change;
            slope += raw * felt;
            curvature += at->rate * felt;
        }
        first_slope = round == 0 ? slope : first_slope;
        if (!(first_slope < 0) || fabs(slope) < FLAT_SLOPE * -first_slope ||
            (slope < 0 && step == available)) {
            return step;
        }
        *(slope < 0 ? &low : &high) = step;
        step = fmin(step - slope / curvature, available);
        step = step > low && step < high ? step : (low + high) / 2;
    }
    return low;
}

static void apply(shifter *self, int32_t count, double step)
{
    potential *field = self->field;
    for (int32_t k = 0; k < count; k++) {
        const int32_t i = self->touched[k];
        const double change = step * self->changes[k];
        field->loads[i] += change;
        if (field->entropic) {
            field->weights[i] *= grow(field->rates[i] * change);
        } else {
            const double raw = field->raw[i] += field->rates[i] * change;
            field->weights[i] = (raw > field->least[i] ? raw : field->least[i]) * field->factors[i];
        }
    }
}

/* Moves up to `available` mass. */
static void shift(shifter *self, pool_entry *from, pool_entry *to, double available)
{
    const int32_t count = list_changes(self, from, to);
    const double cost_change = (to ? to->cost : 0) - (from ? from->cost : 0);
    const double value_change = self->field->cost_weight * cost_change;
    const double wanted = self->field->entropic
                              ? find_step(self, count, value_change)
                              : find_plain_step(self, count, value_change, available);
    const double step = wanted < available ? wanted : available;
    if (!(wanted > 0)) {
        return;
    }
    apply(self, count, step);
    self->field->cost += step * cost_change;
    if (from) {
        from->mass -= step;
    }
    if (to) {
        to->mass += step;
    }
}

/* The most mass that a solution can give this atom. */
static double find_room(const shifter *self, const pool_entry *entry)
{
    if (!self->field->packs) {
        return 1;
    }
    const mwu_atom atom = pool_expand(entry, 0, self->rooms[0]);
    double fullest = 1;
    for (int32_t k = 0; k < atom.count; k++) {
        const double factor = self->field->form->factors[atom.indices ? atom.indices[k] : k];
        const double fill = factor * (atom.loads ? atom.loads[k] : atom.load);
        fullest = fill > fullest ? fill : fullest;
    }
    return 1 / fullest;
}

void shifter_place(shifter *self, pool_entry *entry)
{
    entry->mass = find_room(self, entry);
    self->field->cost += entry->mass * entry->cost;
    pool_add_loads(entry, entry->mass, self->field->loads);
}

void shifter_scale(shifter *self, double factor)
{
    potential *field = self->field;
    for (int32_t block = 0; block < field->form->blocks; block++) {
        POOL_EACH (entry, self->atoms, block) {
            entry->mass *= factor;
        }
    }
    for (int32_t i = 0; i < field->form->resources; i++) {
        field->loads[i] *= factor;
    }
    field->cost *= factor;
}

static double get_value(const shifter *self, const pool_entry *entry, const double *weights)
{
    return self->field->cost_weight * entry->cost + pool_weigh(entry, weights);
}

/* The prices, with what balancing needs besides. */
typedef struct inspection {
    block_prices prices;
    pool_entry *best;
    double vacancy; /* the mass of the empty atom */
    double used;    /* and of the others */
    double values[REMEMBERED];
} inspection;

static void inspect(const shifter *self, int32_t block, const double *weights, inspection *found)
{
    const bool optional = self->field->form->flags & MWU_OPTIONAL_BLOCKS;
    block_prices prices = {.least = optional ? 0 : INFINITY};
    double used = 0;
    found->best = NULL;
    POOL_EACH (entry, self->atoms, block) {
        if (entry->mass > 0) {
            const double value = get_value(self, entry, weights);
            found->values[prices.atoms++ % REMEMBERED] = value;
            prices.mean += entry->mass * value;
            prices.size += entry->count;
            used += entry->mass;
            if (value < prices.least) {
                prices.least = value;
                found->best = entry;
            }
        }
    }
    found->used = used;
    found->vacancy = optional && 1 - used > LEAST_VACANCY ? 1 - used : 0;
    prices.atoms += found->vacancy > 0 || (optional && !found->best);
    found->prices = prices;
}

block_prices shifter_price(const shifter *self, int32_t block, const double *weights)
{
    inspection found;
    inspect(self, block, weights, &found);
    return found.prices;
}

double shifter_get_cutoff(const shifter *self, double least)
{
    return least - self->tolerance * fabs(least) - self->slack;
}

block_prices shifter_balance(shifter *self, int32_t block, pool_entry *fresh)
{
    inspection found;
    inspect(self, block, self->field->weights, &found);
    double least = found.prices.least;
    pool_entry *unseen = fresh && fresh->mass == 0 ? fresh : NULL;
    if (unseen) {
        const double value = get_value(self, unseen, self->field->weights);
        found.best = value < least ? unseen : found.best;
        least = value < least ? value : least;
    }
    const bool confined = self->field->packs && found.best && found.vacancy > 0;
    const double reach = confined ? fmin(1, found.used + find_room(self, found.best)) : 1;
    found.prices.regret = found.prices.mean - reach * least;
    const double threshold = least + self->tolerance * fabs(least) + self->slack;
    int32_t position = 0;
    POOL_EACH (entry, self->atoms, block) {
        if (entry == unseen || !(entry->mass > 0)) {
            continue;
        }
        const bool worse = found.prices.atoms > REMEMBERED || found.values[position++] > threshold;
        if (worse && entry != found.best) {
            shift(self, entry, found.best, entry->mass);
        }
    }
    if (found.vacancy > 0 && found.best) {
        shift(self, NULL, found.best, found.vacancy);
    }
    return found.prices;
}
