/* The lp plugin, on programs whose optimum is known by construction. */
#include "lp/nearly.h"

#include <mwu/random.h>

#include <stdlib.h>

enum { ROWS = 7, COLUMNS = 10, SEEDS = 60 };

static const char FINE[] = "eps=1e-6 max_rounds=20000";

static void solves(const char *text, const char *bound, double optimum)
{
    nearly lp;
    nearly_open(&lp, "lp", text, bound ? "bound" : NULL, bound);
    nearly_solve(&lp, "auto", FINE, optimum);
    assert_int_equal(strstr(lp.log, "rests on the box") != NULL, bound != NULL);
    assert_null(strstr(lp.log, "edge"));
    nearly_close(&lp);
}

static int draw(mwu_random *random, int least, int most)
{
    return least + mwu_random_below(random, most - least + 1);
}

/* A row that holds at x, and is tight on the side that y leans on. */
static void write_row(FILE *stream, mwu_random *random, const int *row, const int *x, int y)
{
    int value = 0;
    for (int j = 0; j < COLUMNS; j++) {
        value += row[j] * x[j];
    }
    const int kind = draw(random, 0, 2);
    if (kind == 1) {
        fprintf(stream, " %d <=", value - (y > 0 ? 0 : 2));
    }
    for (int j = 0; j < COLUMNS; j++) {
        fprintf(stream, " %+d x%d", row[j], j);
    }
    const char *relation = kind == 0 ? "=" : kind == 2 && y > 0 ? ">=" : "<=";
    fprintf(stream, " %s %d\n", relation, value + (kind == 1 && y >= 0 ? 3 : 0));
}

/* Draws x, y and the reduced costs, and builds an LP for which they are complementary. */
static char *plant(uint64_t seed, double *optimum)
{
    mwu_random random = {seed};
    const int sense = seed % 2 ? -1 : 1;
    int matrix[ROWS][COLUMNS];
    int x[COLUMNS];
    int reduced[COLUMNS];
    int y[ROWS];
    char *text = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&text, &size);
    for (int i = 0; i < ROWS; i++) {
        y[i] = draw(&random, -3, 3);
    }
    *optimum = 0;
    fputs(sense > 0 ? "Minimize\n" : "Maximize\n", stream);
    for (int j = 0; j < COLUMNS; j++) {
        x[j] = draw(&random, -5, 5);
        int cost = reduced[j] = draw(&random, -1, 1);
        for (int i = 0; i < ROWS; i++) {
            matrix[i][j] = draw(&random, 0, 1) || i == j ? draw(&random, -4, 4) : 0;
            cost += matrix[i][j] * y[i];
        }
        fprintf(stream, " %+d x%d", sense * cost, j);
        *optimum += sense * cost * x[j];
    }
    fputs("\nSubject To\n", stream);
    for (int i = 0; i < ROWS; i++) {
        write_row(stream, &random, matrix[i], x, y[i]);
    }
    fputs("Bounds\n", stream);
    for (int j = 0; j < COLUMNS; j++) {
        const int open = draw(&random, 0, 3) == 0;
        const double lower = reduced[j] > 0 ? x[j] : open ? -1e30 : x[j] - 2;
        const double upper = reduced[j] < 0 ? x[j] : open ? 1e30 : x[j] + 4;
        fprintf(stream, " %g <= x%d <= %g\n", lower, j, upper);
    }
    fputs("End\n", stream);
    fclose(stream);
    return text;
}

static void planted_programs_meet_their_optima(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        nearly lp;
        double optimum = 0;
        char *text = plant(seed, &optimum);
        nearly_open(&lp, "lp", text, "bound", "100");
        nearly_solve(&lp, "auto", FINE, optimum);
        nearly_close(&lp);
        free(text);
    }
}

static void bounds_follow_from_the_rows(void **state)
{
    (void)state;
    /* A chain of rows that resist. */
    solves("Maximize\n z\nSubject To\n z - y <= 1\n y - 2 x <= 0\n x <= 3\nEnd\n", NULL, 7);
    /* A cover: nothing resists, but more is of no use. */
    solves("Minimize\n x + 2 y\nSubject To\n x + 3 y >= 2\n 2 x + y >= 1\nEnd\n", NULL, 1.4);
    /* A free variable that stands for an absolute value, and one in no row. */
    solves("Minimize\n t + 0 u\nSubject To\n t - x >= -1\n t + x >= 1\n"
           "Bounds\n t free\n u free\n -5 <= x <= -2\nEnd\n",
           NULL, 3);
}

static void edge_cases_solve(void **state)
{
    (void)state;
    solves("Minimize\n x - y\nSubject To\n x - y >= 0\n x + y = 3\nEnd\n", NULL, 0);
    solves("Minimize\n 0 x\nSubject To\n x + y = 3\n x - y = 1\nEnd\n", NULL, 0);
    solves("Maximize\n x + 4\nSubject To\nBounds\n x <= 2\nEnd\n", NULL, 6);
    solves("Maximize\n 1e-9 x\nSubject To\n 1e-12 x + 1e-12 y = 3e-12\nEnd\n", NULL, 3e-9);
    /* 0.1 + 0.2 is not 0.3 in doubles, which must not prove anything. */
    solves("Minimize\n x\nSubject To\n x + y = 0.3\nBounds\n x = 0.1\n y = 0.2\nEnd\n", NULL, 0.1);
}

static void a_missing_bound_is_chosen(void **state)
{
    (void)state;
    const char *text = "Maximize\n x + y\nSubject To\n 2 x - y <= 1\n 2 y - x <= 1\nEnd\n";
    nearly lp;
    nearly_open(&lp, "lp", text, NULL, NULL);
    nearly_solve(&lp, "auto", FINE, 2);
    assert_contains(lp.log, "rests on the box");
    nearly_close(&lp);
    solves(text, "1000", 2);
    nearly_open(&lp, "lp", text, "bound", "0.5");
    nearly_solve(&lp, "auto", FINE, 1);
    assert_contains(lp.log, "the edge of the assumed box");
    nearly_close(&lp);
}

static void infeasibility_is_proved(void **state)
{
    (void)state;
    const char *const texts[] = {
        "Minimize\n x\nSubject To\n x + y >= 3\n x + 2 y <= 2\nEnd\n",
        "Maximize\n x\nSubject To\n x - y = 1\n y - z = 1\n z - x = -1.99\nEnd\n",
        "Minimize\n x\nSubject To\n x >= 0\nBounds\n 2 <= x <= 1\nEnd\n",
    };
    for (size_t k = 0; k < sizeof texts / sizeof *texts; k++) {
        nearly lp;
        nearly_open(&lp, "lp", texts[k], "bound", "10");
        nearly_expect_outcome(&lp, "auto", MWU_OUTCOME_INFEASIBLE);
        assert_int_equal(strstr(lp.log, "rests on the box") != NULL, k == 1);
        nearly_close(&lp);
    }
}

static const char SMALL[] = "Minimize\n x + 2 y\nSubject To\n x + y = 2\n x - y <= 1\nEnd\n";

static void bisection_finds_the_value(void **state)
{
    (void)state;
    nearly lp;
    nearly_open(&lp, "lp", SMALL, NULL, NULL);
    nearly_solve(&lp, "hedge", "search=bisect eps=0.01 max_rounds=1000000", 2.5);
    nearly_close(&lp);
}

static void verify_recomputes_every_claim(void **state)
{
    (void)state;
    nearly lp;
    nearly_open(&lp, "lp", SMALL, NULL, NULL);
#define PROOF "{'y': [1.5, -0.5], 'lower': 2.5, "
    nearly_expect_verdict(&lp, PROOF "'x': [1, 0.5], 'objective': 2, 'violation': 0.25}", MWU_OK,
                          "");
    nearly_expect_verdict(&lp, PROOF "'x': [1, 0.5], 'violation': 0.2}", MWU_FAILED,
                          "violation is");
    nearly_expect_verdict(&lp, PROOF "'x': [1, 0.5], 'objective': 2.5, 'violation': 0.25}",
                          MWU_FAILED, "objective is");
    nearly_expect_verdict(&lp, PROOF "'x': [2.5, -0.5]}", MWU_FAILED, "outside");
    nearly_expect_verdict(&lp, PROOF "'objective': 2.5, 'violation': 0}", MWU_FAILED, "no x");
    nearly_expect_verdict(&lp, "{'y': [1, 0], 'lower': 2.5}", MWU_FAILED, "recomputes to 2");
    nearly_expect_verdict(&lp, "{'y': [1, 1], 'lower': 2.5}", MWU_FAILED, "nothing in the file");
#define ENDED PROOF "'status': 'approximate', 'eps': 0.01, "
    nearly_expect_verdict(&lp, ENDED "'x': [2.5, 0], 'objective': 2.5, 'violation': 1.5}",
                          MWU_FAILED, "over eps");
    nearly_expect_verdict(&lp, ENDED "'x': [1, 1], 'objective': 3, 'violation': 0}", MWU_FAILED,
                          "not within eps");
    nearly_close(&lp);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(planted_programs_meet_their_optima),
        cmocka_unit_test(bounds_follow_from_the_rows),
        cmocka_unit_test(edge_cases_solve),
        cmocka_unit_test(a_missing_bound_is_chosen),
        cmocka_unit_test(infeasibility_is_proved),
        cmocka_unit_test(bisection_finds_the_value),
        cmocka_unit_test(verify_recomputes_every_claim),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
