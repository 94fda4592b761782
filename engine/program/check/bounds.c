/* The extensions that promise a bound: width, aggregate and tighten. */
#include "program/check/trial.h"

enum { MOST_ROUNDS = 100 };

/* The engine's own room for rounding in a width. */
static const double WIDTH_TOLERANCE = 1e-7;
/* A cost weight beyond this, or its inverse, stands for a limit and would overflow a value. */
static const double LARGEST_COST_WEIGHT = 1e100;

/* Draws load to one resource: it alone is free if limited from above, and else alone is paid. */
static void lure(trial *self, question *asked, int32_t resource)
{
    const bool from_above = self->form->relations[resource] == MWU_AT_MOST;
    for (int32_t i = 0; i < self->form->resources; i++) {
        asked->weights[i] = (i == resource) == from_above ? 0 : asked->weights[i];
    }
    asked->name = "weights that favour one resource";
}

void test_width(trial *self)
{
    const mwu_ext_width *width = self->extension;
    question asked = question_create(self);
    const mwu_form *form = self->form;
    double *widths = trial_allocate(self, form->resources, sizeof *widths);
    double *loads = trial_allocate(self, form->resources, sizeof *loads);
    double cost_width = 0;
    const char *cause = "the width is understated: it must bound the sum over all blocks, not one "
                        "atom, in units of load, not of the limit";
    trial_enter(self, "measure()");
    width->measure(self->data, widths, &cost_width);
    for (int32_t round = 0; trial_continues(self, round, 4, 2 * MOST_ROUNDS); round++) {
        question_draw(self, &asked, round % 2 ? WEIGHTS_RANDOM : round / 2 % WEIGHTS_TINY);
        if (round % 2 && form->resources > 0) {
            lure(self, &asked, mwu_random_below(&self->random, form->resources));
        }
        const double cost =
            mwu_reply_sum(question_ask(self, self->probe, &asked), form->resources, loads);
        for (int32_t i = 0; i < form->resources; i++) {
            if (!(fabs(loads[i]) <= widths[i] * (1 + WIDTH_TOLERANCE))) {
                trial_fail(self, "no load beyond its width", cause,
                           "under %s a load of %.9g on resource %d, whose width is %.9g",
                           asked.name, loads[i], i, widths[i]);
            }
        }
        if (form->goal == MWU_MIN_COST && !(fabs(cost) <= cost_width * (1 + WIDTH_TOLERANCE))) {
            trial_fail(self, "no cost beyond its width", cause,
                       "under %s a cost of %.9g, whose width is %.9g", asked.name, cost,
                       cost_width);
        }
    }
}

static bool is_moderate(double cost_weight)
{
    return cost_weight == 0 ||
           (cost_weight < LARGEST_COST_WEIGHT && cost_weight > 1 / LARGEST_COST_WEIGHT);
}

/* Asks `plain`, and holds against its answer the bound that `function` gave for its weights. */
static void judge_bound(trial *self, question *plain, const char *function, double bound)
{
    question_ask(self, self->probe, plain);
    if (question_overstates(plain, bound, plain->value, plain->size)) {
        trial_fail(self, "a bound of at most the value of respond()'s atoms, at the weights given",
                   "the bound is too high, or is for other weights or another cost weight than "
                   "those returned; it is a sum of atoms' values, without the limits",
                   "the bound %.12g from %s, but atoms of value %.12g, under %s", bound, function,
                   plain->value, plain->name);
    }
}

/* An aggregate answer, summed up. */
typedef struct blend {
    double cost, cost_size;
    double load, allowed, load_size; /* by the weights */
} blend;

static blend sum_blend(trial *self, const question *asked, const mwu_reply *reply)
{
    const uint32_t flags = self->form->flags;
    const mwu_query by_load = {.weights = asked->weights};
    blend sum = {0};
    sum.allowed = weights_sum_limits(self->form, asked->weights, &sum.load_size);
    double total = 0;
    for (int64_t k = 0; k < reply->count; k++) {
        const mwu_atom *atom = &reply->atoms[k];
        const double mass = reply->masses[k];
        sum.cost += mass * atom->cost;
        sum.cost_size += mass * fabs(atom->cost);
        sum.load += mass * mwu_atom_value(atom, &by_load);
        sum.load_size += mass * atom_measure_terms(atom, &by_load);
        total += mass;
        if (k + 1 < reply->count && reply->atoms[k + 1].block == atom->block) {
            continue;
        }
        if ((total > 1 + ROUNDING && !(flags & MWU_SLACK_MASS)) ||
            (total < 1 - ROUNDING && !(flags & MWU_OPTIONAL_BLOCKS))) {
            trial_fail(self, "masses that sum to 1 in each block, or to what the flags allow",
                       "solve() does not share a block's mass among its parts",
                       "a mass of %.12g in block %d", total, atom->block);
        }
        total = 0;
    }
    return sum;
}

/* The summed limit may be broken only if the least load that respond() finds breaks it too. */
static void judge_excess(trial *self, const question *asked, question *plain, const blend *sum)
{
    question_adopt(self, plain, asked->name, asked->weights, 0);
    question_ask(self, self->probe, plain);
    if (sum->load > plain->value + question_allow(plain, sum->load_size + plain->size)) {
        trial_fail(self, "a solution within the summed limit, or else the nearest to it",
                   "solve() stops before the limit is met, or has a weight's sign wrong",
                   "under %s a weighted load of %.12g, for a limit of %.12g; respond() gets %.12g",
                   asked->name, sum->load, sum->allowed, plain->value);
    }
}

/* Either the cost weight proves the cost least, or nothing is cheaper even without the limit. */
static void judge_cost(trial *self, question *plain, const blend *sum, double cost_weight)
{
    const char *name = plain->name;
    if (is_moderate(cost_weight) && cost_weight > 0) {
        const double size = cost_weight * sum->cost_size + sum->load_size + plain->size;
        if (cost_weight * sum->cost + sum->allowed <= plain->value + question_allow(plain, size)) {
            return;
        }
    } else if (cost_weight < 1) {
        return; /* the limit leaves no room, and no cost weight above 0 can prove anything */
    }
    question_draw(self, plain, WEIGHTS_ZERO);
    question_ask(self, self->probe, plain);
    if (sum->cost > plain->value + question_allow(plain, sum->cost_size + plain->size)) {
        trial_fail(self, "a solution of least cost, and a cost weight that proves it",
                   "solve() is not optimal, or returns another cost weight than that of the atom "
                   "at the margin",
                   "under %s the cost %.12g, which respond() does not confirm at the cost weight "
                   "%.12g",
                   name, sum->cost, cost_weight);
    }
}

void test_aggregate(trial *self)
{
    question asked = question_create(self);
    question plain = question_create(self);
    if (self->form->goal != MWU_MIN_COST) {
        trial_skip(self, "the goal is not MWU_MIN_COST");
    }
    mwu_probe *probe = trial_create_probe(self, self->instance);
    for (int32_t round = 0; trial_continues(self, round, 2, MOST_ROUNDS); round++) {
        const mwu_reply *reply = NULL;
        question_draw(self, &asked, round % (WEIGHTS_SINGLE + 1));
        trial_enter(self, "solve() under %s", asked.name);
        trial_require(self, mwu_probe_aggregate(self->context, probe, &asked.query, &reply));
        const blend sum = sum_blend(self, &asked, reply);
        plain.name = asked.name;
        if (is_moderate(reply->cost_weight)) {
            question_adopt(self, &plain, asked.name, asked.weights, reply->cost_weight);
            judge_bound(self, &plain, "solve()", reply->bound);
        }
        if (sum.load > sum.allowed + question_allow(&asked, sum.load_size)) {
            judge_excess(self, &asked, &plain, &sum);
        } else {
            judge_cost(self, &plain, &sum, reply->cost_weight);
        }
    }
    trial_destroy_probe(self, probe);
}

void test_tighten(trial *self)
{
    const mwu_ext_tighten *tighten = self->extension;
    question asked = question_create(self);
    question plain = question_create(self);
    double enough = NAN;
    bool proved = false;
    for (int32_t round = 0; trial_continues(self, round, 2, MOST_ROUNDS); round++) {
        question_draw(self, &asked, round % (WEIGHTS_SINGLE + 1));
        question_vary(self, &plain, &asked, 0);
        mwu_proof proof = {.enough = round % 2 ? enough : NAN,
                           .weights = plain.weights,
                           .cost_weight = asked.query.cost_weight,
                           .bound = -INFINITY,
                           .effort = 1};
        trial_enter(self, "prove() under %s", asked.name);
        trial_require(self,
                      tighten->prove(self->context, self->data, mwu_probe_get_scratch(self->probe),
                                     &asked.query, &proof));
        if (!(proof.bound < INFINITY && proof.cost_weight >= 0 && proof.effort >= 0) ||
            (self->form->goal != MWU_MIN_COST && proof.cost_weight != 0)) {
            trial_fail(self,
                       "a bound below infinity, an effort >= 0, and a cost weight >= 0 that "
                       "is 0 under a ratio goal",
                       "a division by a weight, or a sum of weights, that is 0",
                       "under %s the bound %g, the effort %g and the cost weight %g", asked.name,
                       proof.bound, proof.effort, proof.cost_weight);
        }
        if (proof.bound > -INFINITY && is_moderate(proof.cost_weight)) {
            question_adopt(self, &plain, "the weights from prove()", proof.weights,
                           proof.cost_weight);
            judge_bound(self, &plain, "prove()", proof.bound);
            enough = question_convert_bound(self, &plain, proof.bound);
            proved = true;
        }
    }
    if (!proved) {
        trial_skip(self, "prove() gave no bound on this instance");
    }
}
