/* Nobody but the oracle knows its atoms. But each atom that it gives under some weights is a
 * candidate under all others, so its answers can be held against each other. */
#include "program/check/trial.h"

enum { ENTRANTS = 6, MOST_ROUNDS = 60 };

/* Near weights have near answers, which show an oracle that is only slightly wrong. */
static const double NEAR = 0.1, FAR = 1;
/* What a method asks for in its first rounds. */
static const double COARSE_ACCURACY = 0.05;

typedef struct entrant {
    question asked;
    /* [blocks], under its weights: the least value seen, that atom's terms, and the greatest. */
    double *best, *best_sizes, *worst;
} entrant;

void test_answers(trial *self)
{
    question asked = question_create(self);
    for (int32_t round = 0; trial_continues(self, round, 2, MOST_ROUNDS); round++) {
        question_draw(self, &asked, round % ORDINARY_WEIGHTINGS);
        question_ask(self, self->probe, &asked);
    }
}

static void show_atoms(entrant *judge, const mwu_reply *reply)
{
    for (int64_t k = 0; reply_get_atom(reply, k); k++) {
        const mwu_atom *atom = reply_get_atom(reply, k);
        const double value = mwu_atom_value(atom, &judge->asked.query);
        if (value < judge->best[atom->block]) {
            judge->best[atom->block] = value;
            judge->best_sizes[atom->block] = atom_measure_terms(atom, &judge->asked.query);
        }
        judge->worst[atom->block] = fmax(judge->worst[atom->block], value);
    }
}

/* Whether every answer was the worst atom seen. */
static bool is_flipped(const trial *self, const entrant *all)
{
    for (const entrant *one = all; one < all + ENTRANTS; one++) {
        for (int32_t block = 0; block < self->form->blocks; block++) {
            const double size = one->asked.sizes[block] + fabs(one->worst[block]);
            if (one->asked.values[block] < one->worst[block] - question_allow(&one->asked, size)) {
                return false;
            }
        }
    }
    return true;
}

/* Whether the atoms seen refute the entrant's bound. *least gets their value. */
static bool is_refuted(const trial *self, const entrant *one, double *least)
{
    double size = one->asked.size;
    *least = 0;
    for (int32_t block = 0; block < self->form->blocks; block++) {
        *least += one->best[block];
        size += one->best_sizes[block];
    }
    return question_overstates(&one->asked, one->asked.bound, *least, size);
}

/* An atom that is not the best is a false claim only if the bound does not admit it. Gives whether
 * there was one that it does admit. */
static bool judge_atoms(trial *self, const entrant *all, const entrant *one, const char *cause)
{
    const question *asked = &one->asked;
    double least = 0;
    for (int32_t block = 0; block < self->form->blocks; block++) {
        const double size = asked->sizes[block] + one->best_sizes[block];
        if (asked->values[block] > one->best[block] + question_allow(asked, size)) {
            if (!is_refuted(self, one, &least)) {
                return true;
            }
            trial_fail(self, "the atom of least value in each block",
                       is_flipped(self, all)
                           ? "a flipped sign: it gave the worst atom seen every time. Minimise "
                             "cost_weight * cost + weights . loads; weights on limits from below "
                             "are already negative"
                           : cause,
                       "under %s, at accuracy %g, block %d got the value %.12g; %s has %.12g",
                       asked->name, asked->query.accuracy, block, asked->values[block],
                       one->best_sizes[block] == 0 && (self->form->flags & MWU_OPTIONAL_BLOCKS)
                           ? "the empty atom"
                           : "an atom that it gave under other weights, or as an extra,",
                       one->best[block]);
        }
    }
    return false;
}

static void judge_bound(trial *self, const entrant *one)
{
    const question *asked = &one->asked;
    double least = 0;
    if (is_refuted(self, one, &least)) {
        const char *cause = "the bound is too high: it must be the sum over the blocks of "
                            "cost_weight * cost + weights . loads, for the best atoms";
        if (fabs(asked->bound + asked->value) <= question_allow(asked, asked->size)) {
            cause = "the sign of the bound is flipped";
        } else if (!question_overstates(asked, asked->bound, asked->value, asked->size)) {
            cause = "the bound is too high: an inexact answer's value is no bound, so subtract "
                    "the most that the answer can be off by";
        }
        trial_fail(self, "a bound of at most the value of any atoms", cause,
                   "under %s the bound %.12g, but atoms that it gave have the value %.12g",
                   asked->name, asked->bound, least);
    }
    /* A weak bound is no breach, and a randomised one has a scale of its own. */
    if (!(self->form->flags & (MWU_RANDOMISED_BOUND | MWU_HEURISTIC)) && !*self->found->note &&
        asked->doubt > question_allow(asked, 2 * asked->size)) {
        trial_note(self,
                   "under %s the bound %.9g is below the answer's value %.9g by more than the "
                   "accuracy asked for; solves may not close their gap",
                   asked->name, asked->bound, asked->value);
    }
}

/* Asks every entrant's question. Gives whether the answers differed at all. */
static bool hold_contest(trial *self, entrant *all, const char *cause)
{
    const bool optional = self->form->flags & MWU_OPTIONAL_BLOCKS;
    for (entrant *one = all; one < all + ENTRANTS; one++) {
        for (int32_t block = 0; block < self->form->blocks; block++) {
            one->best[block] = optional ? 0 : INFINITY;
            one->worst[block] = optional ? 0 : -INFINITY;
            one->best_sizes[block] = 0;
        }
    }
    for (entrant *one = all; one < all + ENTRANTS; one++) {
        const mwu_reply *reply = question_ask(self, self->probe, &one->asked);
        for (entrant *judge = all; judge < all + ENTRANTS; judge++) {
            show_atoms(judge, reply);
        }
    }
    const bool heuristic = self->form->flags & MWU_HEURISTIC;
    for (const entrant *one = all; !heuristic && one < all + ENTRANTS; one++) {
        if (judge_atoms(self, all, one, cause)) {
            trial_note(self,
                       "under %s an atom was not the best, as its bound admits; set MWU_HEURISTIC "
                       "if that is meant",
                       one->asked.name);
        }
    }
    for (const entrant *one = all; one < all + ENTRANTS; one++) {
        judge_bound(self, one);
    }
    return memcmp(all->best, all->worst, (size_t)self->form->blocks * sizeof(double)) != 0;
}

static entrant *create_entrants(trial *self)
{
    entrant *all = trial_allocate(self, ENTRANTS, sizeof *all);
    for (entrant *one = all; one < all + ENTRANTS; one++) {
        one->asked = question_create(self);
        one->best = trial_allocate(self, self->form->blocks, sizeof(double));
        one->best_sizes = trial_allocate(self, self->form->blocks, sizeof(double));
        one->worst = trial_allocate(self, self->form->blocks, sizeof(double));
    }
    return all;
}

void test_optimal(trial *self)
{
    entrant *all = create_entrants(self);
    bool varied = false;
    for (int32_t round = 0; trial_continues(self, round, 1, MOST_ROUNDS); round++) {
        question_draw(self, &all[0].asked, round % ORDINARY_WEIGHTINGS);
        question_draw(self, &all[1].asked, WEIGHTS_RANDOM);
        for (int32_t k = 2; k < ENTRANTS; k++) {
            question_vary(self, &all[k].asked, &all[0].asked, k % 2 ? NEAR : FAR);
        }
        all[ENTRANTS - 1].asked.query.accuracy = COARSE_ACCURACY;
        varied |= hold_contest(self, all,
                               "the oracle is not optimal: it skips candidates, or ranks them by "
                               "other than cost_weight * cost + weights . loads as emitted");
    }
    if (!varied) {
        trial_note(self, "all weights got the same atoms: this instance tests little, or respond() "
                         "leaves atom.count or atom.load at 0");
    }
}

void test_extremes(trial *self)
{
    enum { ODD = WEIGHTINGS - WEIGHTS_EQUAL, EACH_ROUND = ENTRANTS - 2 };
    entrant *all = create_entrants(self);
    for (int32_t round = 0; trial_continues(self, round, ODD / EACH_ROUND, MOST_ROUNDS); round++) {
        for (int32_t k = 0; k < ENTRANTS; k++) {
            question_draw(self, &all[k].asked,
                          k < EACH_ROUND ? WEIGHTS_EQUAL + (round * EACH_ROUND + k) % ODD
                                         : WEIGHTS_RANDOM);
        }
        hold_contest(self, all,
                     "the oracle depends on the weights' scale: a fixed tolerance, a finite "
                     "stand-in for infinity, single precision, or a special case for 0");
    }
}
