/* The pack plugin on files whose answers are worked out by hand, and on planted LPs. */
#include "cover/planted.h"
#include "cover/solving.h"

#include <math.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))
#define LP(objective, rows, bounds)                                                                \
    "Maximize\n " objective "\nSubject To\n" rows "Bounds\n" bounds "End\n"

/* 2.8 at (1.6, 1.2), with the duals (0.4, 0.2). */
#define TWO_BY_TWO LP("x + y", " a: x + 2 y <= 4\n b: 3 x + y <= 6\n", "")

static const struct {
    const char *content;
    double optimum;
} SOLVABLE[] = {
    {TWO_BY_TWO, 2.8},
    /* A negative cost minimised, with a turned row and a constant, which MPS negates. */
    {MPS(" G a\n L b\n", " x c -1 a -1\n x b 3\n y c -1 a -2\n y b 1\n", " r a -4 b 6\n r c -1\n",
         ""),
     -1.8},
    /* A right-hand side of 0 that shuts out one column, and all of them. */
    {LP("9 x + y + 2 z", " a: 2 x <= 0\n b: x + y + z <= 3\n", ""), 6},
    {LP("x + y", " a: x + 3 y <= 0\n", ""), 0},
    /* A column in no row, one that loses, one worth nothing, and a row that cannot bind. */
    {LP("x + y + 2 z", " a: x + y <= 1\n", " z <= 4\n"), 9},
    {LP("x - y + 0 z", " a: 2 x + y + z <= 5\n", " y >= 1\n"), 1},
    {LP("x + y", " a: x + y <= 9\n b: 3 y <= 1\n", " x <= 2\n"), 2 + 1.0 / 3},
    /* Lower bounds that take some room, and all of it, where 0.1 + 0.2 rounds above 0.3. */
    {LP("x + 3 y + 2 z", " a: x + y + z <= 5\n", " x >= 2\n y <= 1\n"), 9},
    {LP("x + y + z", " a: x + y + z <= 0.3\n", " x >= 0.1\n y >= 0.2\n"), 0.3},
    {LP("1e9 x + 1e-9 y", " a: 1e12 x + 1e-12 y <= 1\n b: x + y <= 1e6\n", ""), 2e-3 - 1e-9},
    /* Matchings: a 5-cycle; a named path, with an edge that loses; a PACE star. */
    {"p edge 5 5\ne 1 2\ne 2 3\ne 3 4\ne 4 5\ne 5 1\n", 2.5},
    {"source,target,weight\nA,B,2\nB,C,5\nC,D,2\nD,E,-1\n", 5},
    {"p ds 4 3\n1 2\n1 3\n1 4\n", 1},
};

static mwu_status open_text(subject *self, const char *content)
{
    return subject_load(self, "pack", scratch_file("case", content), NULL, NULL);
}

static void solves_by_hand(void **state)
{
    (void)state;
    for (size_t k = 0; k < COUNT(SOLVABLE); k++) {
        subject self;
        assert_int_equal(open_text(&self, SOLVABLE[k].content), MWU_OK);
        if (subject_solve(&self, "auto", "1e-6", "500", SOLVABLE[k].optimum) !=
            MWU_OUTCOME_SOLVED) {
            fail_msg("not solved: %s", SOLVABLE[k].content);
        }
        subject_verify(&self);
        subject_solve(&self, "hedge", "0.05", "200", SOLVABLE[k].optimum);
        subject_verify(&self);
        subject_close(&self);
    }
}

static void gives_the_reason_for_no_optimum(void **state)
{
    (void)state;
    static const struct {
        const char *content, *reason;
        mwu_outcome outcome;
    } cases[] = {
        {LP("x + y", " a: x <= 1\n", ""), "column y", MWU_OUTCOME_UNBOUNDED},
        {LP("x + y", " a: x <= -1\n", ""), "row a", MWU_OUTCOME_INFEASIBLE},
        {LP("x", " a: 2 x <= 1\n", " x >= 1\n"), "row a", MWU_OUTCOME_INFEASIBLE},
        {LP("x", " a: x <= 9\n", " 3 <= x <= 2\n"), "column x", MWU_OUTCOME_INFEASIBLE},
    };
    for (size_t k = 0; k < COUNT(cases); k++) {
        subject self;
        assert_int_equal(open_text(&self, cases[k].content), MWU_OK);
        assert_int_equal(subject_solve(&self, "auto", "1e-3", "100", NAN), cases[k].outcome);
        assert_contains(self.result->reason, cases[k].reason);
        subject_close(&self);
    }
}

static void refuses_other_forms(void **state)
{
    (void)state;
    static const char *const cases[][3] = {
        {LP("x + y", " a: x - y <= 1\n", ""), "column y has the entry -1 in row a",
         "the lp plugin"},
        {LP("x", " a: x <= 2\n b: x + y = 1\n", ""), "case:5: not a packing LP: row b",
         "the lp plugin"},
        {LP("x", " a: x <= 1\n", " x >= -1\n"), "lower bound -1", "the lp plugin"},
        {MPS(" G a\n", " x c 1 a 1\n", " r a 1\n", ""), "which is a >= row", "the cover plugin"},
        {"3 3\n1 1 1\n2 1 2\n2 2 3\n1 3\n", "not a packing LP", "the cover plugin"},
    };
    for (size_t k = 0; k < COUNT(cases); k++) {
        subject self;
        assert_int_equal(open_text(&self, cases[k][0]), MWU_BAD_INPUT);
        assert_contains(mwu_context_message(self.context), cases[k][1]);
        assert_contains(mwu_context_message(self.context), cases[k][2]);
        subject_close(&self);
    }
}

static void verify_refuses_false_claims(void **state)
{
    (void)state;
    subject self;
    assert_int_equal(open_text(&self, TWO_BY_TWO), MWU_OK);
    subject_expect_refusal(&self, "{\"x\": [1.6, 1.2001]}", "fills row a");
    subject_expect_refusal(&self, "{\"x\": [-1, 1]}", "outside");
    subject_expect_refusal(&self, "{\"y\": [0.4, 0.19]}", "below its profit");
    subject_expect_refusal(&self, "{\"y\": [9, -0.1]}", "below 0");
    subject_expect_refusal(&self, "{\"y\": [0.5, 0.25], \"upper\": 3.4}", "3.5");
    subject_close(&self);
}

static void solves_planted_at_any_scale(void **state)
{
    (void)state;
    static const double factors[] = {1, 1e-9, 1e9};
    static planted lp;
    for (int number = 0; number < 12 * PLANTED_KINDS; number++) {
        planted_make(&lp, (planted_kind)(number % PLANTED_KINDS), true, (uint64_t)number);
        planted_scale(&lp, factors[number % 3], number % 2 ? 3 : 0, (uint64_t)number);
        subject self;
        assert_int_equal(subject_load(&self, "pack", planted_write(&lp), NULL, NULL), MWU_OK);
        subject_solve(&self, "proximal", "1e-5", "1", -lp.optimum);
        subject_verify(&self);
        if (subject_solve(&self, "proximal", "1e-5", "300", -lp.optimum) != MWU_OUTCOME_SOLVED) {
            fail_msg("case %d is not solved", number);
        }
        subject_verify(&self);
        subject_close(&self);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(solves_by_hand), cmocka_unit_test(gives_the_reason_for_no_optimum),
        cmocka_unit_test(refuses_other_forms), cmocka_unit_test(verify_refuses_false_claims),
        cmocka_unit_test(solves_planted_at_any_scale)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
