/* What a plugin keeps between calls: it may make an answer faster, but not different. */
#include "program/check/trial.h"

#include <stdlib.h>

enum { MOST_ROUNDS = 40, GENERATOR_WORDS = 32 };

static uint64_t fingerprint_description(const trial *self)
{
    const mwu_problem *problem = mwu_probe_get_problem(self->probe);
    const mwu_columns *columns = self->form->columns;
    const size_t resources = (size_t)problem->resources;
    const size_t blocks = (size_t)problem->blocks;
    uint64_t print = fingerprint_add(0, problem->limits, resources * sizeof(double));
    print = fingerprint_add(print, problem->sizes, resources * sizeof(double));
    print = fingerprint_add(print, problem->relations, resources);
    print = fingerprint_add(print, problem->group_starts,
                            ((size_t)problem->groups + 1) * sizeof(int32_t));
    if (columns && blocks > 0) {
        const size_t entries = (size_t)columns->starts[blocks];
        print = fingerprint_add(print, columns->starts, (blocks + 1) * sizeof(int64_t));
        print = fingerprint_add(print, columns->costs, blocks * sizeof(double));
        print = fingerprint_add(print, columns->indices, entries * sizeof(int32_t));
        print = fingerprint_add(print, columns->loads, entries * sizeof(double));
    }
    return print;
}

typedef struct loan {
    mwu_atom atom; /* a block's latest lent one */
    uint64_t print;
} loan;

static void check_loans(trial *self, const loan *loans, const char *event)
{
    trial_enter(self, "reading the lent arrays after %s", event);
    for (int32_t block = 0; block < self->form->blocks; block++) {
        if (loans[block].atom.lent && fingerprint_lent(&loans[block].atom) != loans[block].print) {
            trial_fail(self, "lent arrays to stay unchanged until close()",
                       "atom.lent is set for arrays in the scratch, on the stack or in a buffer "
                       "that is reused; clear it, and the engine copies them",
                       "those of an atom of block %d changed after %s", block, event);
        }
    }
}

void test_lent(trial *self)
{
    trial_prepare(self);
    const uint64_t description = fingerprint_description(self);
    question asked = question_create(self);
    loan *loans = trial_allocate(self, self->form->blocks, sizeof *loans);
    mwu_probe *probe = trial_create_probe(self, self->instance);
    for (int32_t round = 0; trial_continues(self, round, 2, MOST_ROUNDS); round++) {
        question_draw(self, &asked, round % ORDINARY_WEIGHTINGS);
        const mwu_reply *reply = question_ask(self, probe, &asked);
        check_loans(self, loans, "a later call of respond()");
        for (int64_t k = 0; reply_get_atom(reply, k); k++) {
            const mwu_atom *atom = reply_get_atom(reply, k);
            if (atom->lent) {
                loans[atom->block] = (loan){*atom, fingerprint_lent(atom)};
            }
        }
    }
    trial_destroy_probe(self, probe);
    check_loans(self, loans, "destroy_scratch()");
    if (fingerprint_description(self) != description) {
        trial_fail(self, "the limits, relations, groups and columns to stay unchanged",
                   "respond() writes to the instance, or describe() gave an array on its stack",
                   "other contents after some calls of respond()");
    }
}

/* A new scratch on the same instance stands for a second solve, and one on a new instance for a
 * second run. Each gets the same questions in the same order, so a warm start does no harm. */
void test_repeat(trial *self)
{
    /* rand() and random() keep their state here from now on, where their use shows. */
    static int32_t generator[GENERATOR_WORDS];
    initstate(1, (char *)generator, sizeof generator);
    const uint64_t untouched = fingerprint_add(0, generator, sizeof generator);
    question asked = question_create(self);
    mwu_instance *second = trial_open(self);
    mwu_probe *probes[] = {trial_create_probe(self, self->instance),
                           trial_create_probe(self, self->instance),
                           trial_create_probe(self, second)};
    enum { PROBES = sizeof probes / sizeof(mwu_probe *) };
    for (int32_t round = 0; trial_continues(self, round, 2, MOST_ROUNDS); round++) {
        question_draw(self, &asked, (WEIGHTS_EQUAL + round) % (WEIGHTS_ZERO + 1));
        const uint64_t print = fingerprint_add_reply(0, question_ask(self, probes[0], &asked));
        const double bound = asked.bound;
        for (int k = 1; k < PROBES; k++) {
            if (fingerprint_add_reply(0, question_ask(self, probes[k], &asked)) == print) {
                continue;
            }
            trial_fail(self, "the same atoms and bound, to the bit, for the same query and seed",
                       fingerprint_add(0, generator, sizeof generator) != untouched
                           ? "the plugin calls rand() or random(); use mwu/random.h, seeded with "
                             "query->seed"
                           : "state in a static variable or in the instance, memory that was "
                             "never set, or chance that is not from query->seed",
                       "under %s, two answers that differ (bounds %.17g and %.17g), from %s",
                       asked.name, bound, asked.bound,
                       k == 1 ? "two scratches" : "opening the file twice");
        }
    }
    for (int k = 0; k < PROBES; k++) {
        trial_destroy_probe(self, probes[k]);
    }
    trial_enter(self, "close()");
    mwu_instance_close(second);
}

void test_history(trial *self)
{
    question used = question_create(self);
    question fresh = question_create(self);
    for (int32_t round = 0; trial_continues(self, round, 2, MOST_ROUNDS); round++) {
        question_draw(self, &used, round % ORDINARY_WEIGHTINGS);
        question_vary(self, &fresh, &used, 0);
        fresh.query.seed = used.query.seed;
        question_ask(self, self->probe, &used);
        mwu_probe *probe = trial_create_probe(self, self->instance);
        question_ask(self, probe, &fresh);
        trial_destroy_probe(self, probe);
        const int32_t block = question_find_difference(&used, &fresh);
        const char *expected = "as good an answer from a used scratch as from a new one";
        const char *cause = "stale state: something that a call leaves in the scratch is not "
                            "reset by the next";
        if (block >= 0) {
            trial_fail(self, expected, cause,
                       "under %s block %d got the value %.12g, but %.12g from a new scratch",
                       used.name, block, used.values[block], fresh.values[block]);
        }
        if (question_overstates(&used, used.bound, fresh.value, used.size + fresh.size) &&
            !question_overstates(&used, fresh.bound, fresh.value, fresh.size)) {
            trial_fail(self, expected, cause,
                       "under %s the bound %.12g, but %.12g from a new scratch", used.name,
                       used.bound, fresh.bound);
        }
    }
}
