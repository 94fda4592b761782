/* The cover plugin on small files whose answers are worked out by hand. */
#include "cover/solving.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* min x + 2y with x + 3y >= 2 and 2x + y >= 1: 1.4 at (0.2, 0.6), with the duals (0.6, 0.2). */
#define TWO_BY_TWO                                                                                 \
    MPS(" G a\n G b\n", " x c 1 a 1\n x b 2\n y c 2 a 3\n y b 1\n", " r a 2 b 1\n", "")

static const struct {
    const char *content;
    double optimum;
} SOLVABLE[] = {
    {TWO_BY_TWO, 1.4},
    /* Set systems: a triangle; with a free column and an empty one; a forced column. */
    {"3 3\n1 1 1\n2 1 2\n2 2 3\n2 1 3\n", 1.5},
    {"3 4\n0 4 3 9\n2 1 2\n2 2 3\n2 1 3\n", 3},
    {"3 3\n5 2 1\n1 1\n2 1 2\n2 2 3\n", 6},
    /* Nothing costs; nothing is asked; a row is empty and asks nothing. */
    {MPS(" G a\n", " x a 2\n", " r a 7\n", ""), 0},
    {MPS(" G a\n G b\n", " x c 1 a 1\n x b 1\n", " r b -4\n", ""), 0},
    {MPS(" G a\n E b\n", " x c 3 a 2\n", " r a 5\n", ""), 7.5},
    /* A free column that runs out, and a cheap one that does. */
    {MPS(" G a\n", " x a 1\n y c 2 a 1\n", " r a 5\n", "BOUNDS\n UP b x 3\n"), 4},
    {MPS(" G a\n", " x c 1 a 1\n y c 2 a 1\n", " r a 5\n", "BOUNDS\n UP b x 3\n"), 7},
    /* Lower bounds that help, that do it all, and a fixed column. */
    {MPS(" G a\n", " x c 1 a 1\n y c 4 a 1\n", " r a 5\n", "BOUNDS\n LO b y 2\n"), 11},
    {MPS(" G a\n", " x c 1 a 1\n y c 4 a 1\n", " r a 5\n", "BOUNDS\n LO b y 6\n"), 24},
    {MPS(" G a\n", " x c 1 a 1\n y c 4 a 1\n", " r a 5\n", "BOUNDS\n FX b x 1\n"), 17},
    /* Met only with every column at its bound, where 0.1 + 0.7 rounds to less than 0.8. */
    {MPS(" G a\n", " x c 1 a 0.1\n y c 2 a 0.7\n", " r a 0.8\n", "BOUNDS\n UP b x 1\n UP b y 1\n"),
     3},
    /* A turned row; constants, which MPS negates; maximising. */
    {MPS(" L a\n", " x c 3 a -2\n", " r a -5\n", ""), 7.5},
    {MPS(" G a\n", " x c 3 a 2\n", " r a 5 c -10\n", ""), 17.5},
    {MPS(" G a\n", " x c 3 a 2\n", " r a 5 c 10\n", ""), -2.5},
    {MAXIMISING(" G a\n", " x c -3 a 2\n", " r a 5 c -10\n"), 2.5},
    /* One column must cover a row 1e24 times over for the sake of another. */
    {MPS(" G a\n G b\n", " x c 1 a 1e12\n x b 1e-12\n y c 3 b 1\n", " r a 1 b 1\n", ""), 3 + 1e-12},
};

static void solves_edge_cases(void **state)
{
    (void)state;
    for (size_t k = 0; k < sizeof SOLVABLE / sizeof *SOLVABLE; k++) {
        subject self;
        assert_int_equal(subject_open(&self, NULL, scratch_file("lp", SOLVABLE[k].content)),
                         MWU_OK);
        subject_solve(&self, "hedge", "0.01", "200", SOLVABLE[k].optimum);
        subject_verify(&self);
        if (subject_solve(&self, "auto", "1e-6", "200", SOLVABLE[k].optimum) !=
            MWU_OUTCOME_SOLVED) {
            fail_msg("case %zu ended with the gap %g", k, self.result->gap);
        }
        subject_verify(&self);
        subject_close(&self);
    }
}

static void solves_a_constant_that_cancels(void **state)
{
    (void)state;
    subject self;
    const char *content = MPS(" G a\n", " x c 3 a 2\n y c 2 a 1\n", " r a 5 c 7.5\n", "");
    assert_int_equal(subject_open(&self, NULL, scratch_file("lp", content)), MWU_OK);
    assert_int_equal(subject_solve(&self, "auto", "1e-3", "200", 0), MWU_OUTCOME_SOLVED);
    subject_close(&self);
}

/* Row a needs all of both its columns. Its price would be 1e17, which no double can cancel. */
static void ends_a_solve_that_stalls(void **state)
{
    (void)state;
    subject self;
    const char *content = MPS(" G a\n G b\n", " x c 1 a 1\n y c 1 a 2e-16\n z c 1 b 1\n",
                              " r a 1.0000000000000002 b 1\n", "BOUNDS\n UP b x 1\n UP b y 1\n");
    assert_int_equal(subject_open(&self, NULL, scratch_file("lp", content)), MWU_OK);
    subject_solve(&self, "auto", "1e-15", "5000", NAN);
    assert_int_equal(self.result->outcome, MWU_OUTCOME_LIMIT);
    assert_true(self.result->rounds < 5000);
    assert_contains(self.result->reason, "narrow");
    subject_close(&self);
}

static void names_what_is_infeasible(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"2 2\n1 1\n1 1\n0\n", "row 2 cannot be covered"},
        {MPS(" G a\n", " x c 1 a 2\n", " r a 5\n", "BOUNDS\n UP b x 2\n"),
         "row a cannot be covered: it needs 5, and its columns at their upper bounds give 4"},
        {MPS(" G a\n", " x a 1\n", " r a 1.000000001\n", "BOUNDS\n UP b x 1\n"), "row a"},
        {MPS(" G a\n L b\n", " x c 1 a 1\n", " r b -1\n", ""), "row b"},
        {MPS(" G a\n", " x c 1 a 1\n", "", "BOUNDS\n LO b x 3\n UP b x 2\n"), "column x"},
    };
    for (size_t k = 0; k < sizeof cases / sizeof *cases; k++) {
        subject self;
        assert_int_equal(subject_open(&self, NULL, scratch_file("lp", cases[k][0])), MWU_OK);
        assert_int_equal(subject_solve(&self, "auto", "1e-3", "9", NAN), MWU_OUTCOME_INFEASIBLE);
        assert_contains(self.result->reason, cases[k][1]);
        subject_close(&self);
    }
}

static void names_what_breaks_the_form(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {MPS(" G a\n E b\n", " x c 1 a 1\n x b 1\n y b 1\n", " r a 1\n", ""),
         "lp:5: not a covering LP: row b is limited from both sides"},
        {MPS(" G a\n", " x c 1 a 1\n", " r a 1\n", "RANGES\n r a 2\n"), "row a is limited"},
        {MPS(" G a\n", " x c 1 a 1\n y a -2\n", " r a 1\n", ""),
         "lp:7: not a covering LP: column y has the entry -2 in row a"},
        {MPS(" L a\n", " x c 1 a 1\n", " r a 1\n", ""), "entry 1 in row a, which is a <= row"},
        {MPS(" G a\n", " x c -1 a 1\n", " r a 1\n", ""), "column x has the cost -1"},
        {MAXIMISING(" G a\n", " x c 1 a 1\n", " r a 1\n"), "column x has the cost 1"},
        {MPS(" G a\n", " x c 1 a 1\n", " r a 1\n", "BOUNDS\n FR b x\n"), "lower bound -inf"},
    };
    for (size_t k = 0; k < sizeof cases / sizeof *cases; k++) {
        subject self;
        assert_int_equal(subject_open(&self, NULL, scratch_file("lp", cases[k][0])), MWU_BAD_INPUT);
        assert_contains(mwu_context_message(self.context), cases[k][1]);
        subject_close(&self);
    }
}

/* Writes the solution file of TWO_BY_TWO again, with other numbers as one of its arrays. */
static const char *tamper(const char *original, const char *key, const char *numbers)
{
    const char *member = strstr(original, key);
    assert_non_null(member);
    const char *open = strchr(member, '[');
    const char *path = scratch_path("tampered.json");
    FILE *file = fopen(path, "w");
    assert_non_null(file);
    fprintf(file, "%.*s[%s%s", (int)(open - original), original, numbers, strchr(open, ']'));
    assert_int_equal(fclose(file), 0);
    return path;
}

static void verify_rejects_one_changed_number(void **state)
{
    (void)state;
    static const struct {
        const char *key, *numbers;
        mwu_status status;
        const char *cause;
    } cases[] = {
        {"\"x\"", "0.2, 0.6", MWU_OK, ""},
        {"\"x\"", "0.2, 0.59999", MWU_FAILED, "row a"},
        {"\"x\"", "0.21, 0.6", MWU_FAILED, "upper"},
        {"\"x\"", "-0.2, 2", MWU_FAILED, "column x"},
        {"\"x\"", "0.2", MWU_FAILED, ""},
        {"\"y\"", "0.6, 0.19999999999", MWU_OK, ""},
        {"\"y\"", "0.6, 0.20001", MWU_FAILED, "column x"},
        {"\"y\"", "0.6, 0.19", MWU_FAILED, "lower"},
        {"\"y\"", "0.6, -0.2", MWU_FAILED, "row b"},
    };
    subject self;
    assert_int_equal(subject_open(&self, NULL, scratch_file("lp", TWO_BY_TWO)), MWU_OK);
    assert_int_equal(subject_solve(&self, "auto", "1e-11", "200", 1.4), MWU_OUTCOME_SOLVED);
    subject_verify(&self);
    char *original = read_whole(scratch_path("solution.json"));
    assert_contains(original, "\"column_names\"");
    for (size_t k = 0; k < sizeof cases / sizeof *cases; k++) {
        double lower = NAN;
        double upper = NAN;
        const char *path = tamper(original, cases[k].key, cases[k].numbers);
        assert_int_equal(mwu_instance_verify(self.context, self.instance, path, &lower, &upper),
                         cases[k].status);
        assert_contains(mwu_context_message(self.context), cases[k].cause);
    }
    free(original);
    subject_close(&self);
}

/* A path's edges, covered by its vertices: enough columns for several windows of the sweep. */
static void solves_a_long_path_alike_twice(void **state)
{
    (void)state;
    enum { EDGES = 10000 };
    const char *path = scratch_path("path.hgr");
    FILE *file = fopen(path, "w");
    assert_non_null(file);
    fprintf(file, "p hs %d %d\n", 2 * EDGES + 1, EDGES);
    for (int edge = 1; edge <= EDGES; edge++) {
        fprintf(file, "%d %d %d\n", edge, edge + 1, EDGES + 1 + edge);
    }
    assert_int_equal(fclose(file), 0);
    subject self;
    assert_int_equal(subject_open(&self, NULL, path), MWU_OK);
    assert_int_equal(subject_solve(&self, "auto", "1e-3", "60", EDGES / 2.0), MWU_OUTCOME_SOLVED);
    const mwu_result first = *self.result;
    subject_solve(&self, "auto", "1e-3", "60", EDGES / 2.0);
    assert_true(self.result->lower == first.lower && self.result->upper == first.upper);
    subject_verify(&self);
    subject_close(&self);
}

/* One row needs every column whole, and the sum of its tenths rounds to less than it needs. */
static void meets_a_long_row_exactly(void **state)
{
    (void)state;
    enum { COLUMNS = 3000 };
    const char *path = scratch_path("tenths.mps");
    FILE *file = fopen(path, "w");
    assert_non_null(file);
    fputs("NAME t\nROWS\n N c\n G a\nCOLUMNS\n", file);
    for (int j = 0; j < COLUMNS; j++) {
        fprintf(file, " x%d c %d a 0.1\n", j, 1 + j % 2);
    }
    fprintf(file, "RHS\n r a %d\nBOUNDS\n", COLUMNS / 10);
    for (int j = 0; j < COLUMNS; j++) {
        fprintf(file, " UP b x%d 1\n", j);
    }
    fputs("ENDATA\n", file);
    assert_int_equal(fclose(file), 0);
    subject self;
    assert_int_equal(subject_open(&self, NULL, path), MWU_OK);
    assert_int_equal(subject_solve(&self, "auto", "1e-6", "30", 1.5 * COLUMNS), MWU_OUTCOME_SOLVED);
    subject_verify(&self);
    subject_close(&self);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(solves_edge_cases),
                                       cmocka_unit_test(solves_a_constant_that_cancels),
                                       cmocka_unit_test(ends_a_solve_that_stalls),
                                       cmocka_unit_test(names_what_is_infeasible),
                                       cmocka_unit_test(names_what_breaks_the_form),
                                       cmocka_unit_test(verify_rejects_one_changed_number),
                                       cmocka_unit_test(meets_a_long_row_exactly),
                                       cmocka_unit_test(solves_a_long_path_alike_twice)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
