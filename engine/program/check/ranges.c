/* Asking for less, by a range or a hint, must give the same as the plain question. */
#include "program/check/trial.h"

enum { MOST_ROUNDS = 60 };

/* What the whole answer comes to in the range that `part` asked for. */
static double sum_range(const question *whole, const question *part, double *size)
{
    double value = 0;
    *size = part->size;
    for (int32_t block = part->query.first; block < part->query.last; block++) {
        value += whole->values[block];
        *size += whole->sizes[block];
    }
    return value;
}

/* An exact oracle stays exact, so then a bound that is too low is a fault too. */
static void judge_bound(trial *self, const question *whole, const question *part, const char *cause)
{
    double size = 0;
    const double value = sum_range(whole, part, &size);
    const bool exact = whole->query.accuracy == 0 && whole->leeway <= ROUNDING * whole->size;
    const bool low = exact && !part->query.cutoffs &&
                     value - part->bound > question_allow(whole, size + whole->size);
    if (low || question_overstates(whole, part->bound, value, size)) {
        trial_fail(self, "a bound for just the blocks asked for, and for all of them", cause,
                   "the bound %.12g from %s; in the plain answer those blocks have the value %.12g",
                   part->bound, self->found->activity, value);
    }
}

static void judge_values(trial *self, const question *whole, const question *part,
                         const char *cause)
{
    const int32_t block = question_find_difference(whole, part);
    if (block >= 0) {
        trial_fail(self, "atoms as good as in the plain answer for all blocks", cause,
                   "block %d got the value %.12g from %s, but %.12g there", block,
                   part->values[block], self->found->activity, whole->values[block]);
    }
}

/* In turn: any range, one block, a run of groups, and a tail. */
static void draw_range(trial *self, int32_t turn, mwu_query *query)
{
    const mwu_form *form = self->form;
    const bool by_group = turn == 2;
    const int32_t count = by_group ? form->groups : form->blocks;
    const int32_t first = mwu_random_below(&self->random, count);
    const int32_t drawn = first + 1 + mwu_random_below(&self->random, count - first);
    const int32_t last = turn == 1 ? first + 1 : turn == 3 ? count : drawn;
    query->first = by_group ? form->group_starts[first] : first;
    query->last = by_group ? form->group_starts[last] : last;
}

void test_ranges(trial *self)
{
    enum { TURNS = 4 };
    question whole = question_create(self);
    question part = question_create(self);
    if (self->form->blocks < 2) {
        trial_skip(self, "there are fewer than two blocks");
    }
    for (int32_t round = 0; trial_continues(self, round, 1, MOST_ROUNDS); round++) {
        question_draw(self, &whole, round % ORDINARY_WEIGHTINGS);
        question_ask(self, self->probe, &whole);
        for (int32_t turn = 0; turn < TURNS; turn++) {
            question_vary(self, &part, &whole, 0);
            draw_range(self, turn, &part.query);
            question_ask(self, self->probe, &part);
            judge_values(self, &whole, &part,
                         "respond() assumes that a range starts at 0 or at a group's start, or "
                         "one block's answer depends on another's");
            judge_bound(self, &whole, &part,
                        "the bound ignores query->first and query->last, or holds a constant "
                        "that belongs in problem->offset");
        }
    }
}

static void draw_cutoffs(trial *self, const question *whole, bool bound_only, double *cutoffs)
{
    const double offsets[] = {-INFINITY, -0.5, -1e-3, 1e-3, 0.5, INFINITY};
    for (int32_t block = 0; block < self->form->blocks; block++) {
        const int32_t pick = mwu_random_below(&self->random, sizeof offsets / sizeof *offsets);
        const double offset = offsets[bound_only ? 0 : pick];
        cutoffs[block] =
            isinf(offset) ? offset : whole->values[block] + offset * whole->sizes[block];
    }
}

static void check_cutoffs(trial *self, const question *whole, question *hinted)
{
    const double *cutoffs = hinted->query.cutoffs;
    const mwu_reply *reply = question_ask(self, self->probe, hinted);
    int64_t next = 0;
    for (int32_t block = 0; block < self->form->blocks; block++) {
        if (next < reply->count && reply->atoms[next].block == block) {
            next++;
            continue;
        }
        const double best = whole->values[block];
        const double allowed = question_allow(whole, 2 * whole->sizes[block]);
        const bool empty_will_do = (self->form->flags & MWU_OPTIONAL_BLOCKS) && best >= -allowed;
        if (best < cutoffs[block] - allowed - whole->leeway && !empty_will_do) {
            trial_fail(self, "an atom for each block that has one below its cutoff",
                       "the test against query->cutoffs is reversed, or is not indexed by block",
                       "none for block %d, whose cutoff is %.12g and whose best value is %.12g",
                       block, cutoffs[block], best);
        }
        hinted->values[block] = best;
    }
    judge_values(self, whole, hinted, "the search stops at the first atom below the cutoff");
    judge_bound(self, whole, hinted, "the bound leaves out the blocks that were cut off");
}

void test_hints(trial *self)
{
    question whole = question_create(self);
    question hinted = question_create(self);
    double *cutoffs = trial_allocate(self, self->form->blocks, sizeof *cutoffs);
    for (int32_t round = 0; trial_continues(self, round, 1, MOST_ROUNDS); round++) {
        question_draw(self, &whole, round % ORDINARY_WEIGHTINGS);
        question_ask(self, self->probe, &whole);
        question_vary(self, &hinted, &whole, 0);
        hinted.query.cutoffs = cutoffs;
        for (int bound_only = 0; bound_only < 2; bound_only++) {
            draw_cutoffs(self, &whole, bound_only, cutoffs);
            check_cutoffs(self, &whole, &hinted);
        }
        /* Without a bound to close in on, an iterative oracle can only guess its accuracy. */
        question_vary(self, &hinted, &whole, 0);
        hinted.query.bound_unused = true;
        question_ask(self, self->probe, &hinted);
        hinted.query.accuracy = sqrt(hinted.query.accuracy);
        judge_values(self, &whole, &hinted, "query->bound_unused changes more than the bound");
        if (round < ORDINARY_WEIGHTINGS) {
            question_vary(self, &hinted, &whole, 0);
            hinted.query.threads = 2;
            question_ask(self, self->probe, &hinted);
            judge_values(self, &whole, &hinted, "a data race when query->threads is above 1");
            judge_bound(self, &whole, &hinted, "a data race when query->threads is above 1");
        }
    }
}
