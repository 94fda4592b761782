/* The sdp plugin, against closed forms. */
#include "lp/nearly.h"
#include "support/watch.h"

#include <math.h>
#include <stdlib.h>

static const char FINE[] = "eps=1e-5 max_rounds=3000";

/* Maximise 2 X_12 with X_11 = 1 and X_22 = 4. */
static const char PAIR[] = "2\n1\n2\n1 4\n0 1 1 2 1\n1 1 1 1 1\n2 1 2 2 1\n";

/* Minimise the trace with 2 X_12 = 2. */
static const char OPEN[] = "1\n1\n2\n2\n0 1 1 1 -1\n0 1 2 2 -1\n1 1 1 2 1\n";

static bool has_cutting_plane(const nearly *sdp)
{
    mwu_method *method = NULL;
    const bool built = mwu_method_load(sdp->context, "cutting-plane", &method) == MWU_OK;
    mwu_method_close(method);
    return built;
}

static void solves(const char *text, const char *trace, double optimum)
{
    nearly sdp;
    nearly_open(&sdp, "sdp", text, trace ? "trace" : NULL, trace);
    nearly_solve(&sdp, "auto", FINE, optimum);
    if (has_cutting_plane(&sdp)) {
        nearly_solve(&sdp, "cutting-plane", FINE, optimum);
    }
    assert_int_equal(strstr(sdp.log, "rests on the limit") != NULL, trace != NULL);
    assert_null(strstr(sdp.log, "is at its assumed limit"));
    nearly_close(&sdp);
}

static char *write_theta_of_cycle(int order)
{
    char *text = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&text, &size);
    fprintf(stream, "%d\n1\n%d\n1", order + 1, order);
    for (int i = 0; i < order; i++) {
        fputs(" 0", stream);
    }
    for (int i = 1; i <= order; i++) {
        fprintf(stream, "\n1 1 %d %d 1\n%d 1 %d %d 1", i, i, i + 1, i < order ? i : 1,
                i < order ? i + 1 : order);
        for (int j = i; j <= order; j++) {
            fprintf(stream, "\n0 1 %d %d 1", i, j);
        }
    }
    fclose(stream);
    return text;
}

/* Lovász (1979). */
static void odd_cycles_have_their_theta(void **state)
{
    (void)state;
    for (int order = 5; order <= 11; order += 2) {
        char *text = write_theta_of_cycle(order);
        solves(text, NULL, order * cos(M_PI / order) / (1 + cos(M_PI / order)));
        free(text);
    }
}

static void the_trace_follows_from_the_constraints(void **state)
{
    (void)state;
    solves(PAIR, NULL, 4);
    /* The same with -X_11 = -1, and X_22 - X_11 = 3 given first. */
    solves("2\n1\n2\n3 -1\n0 1 1 2 1\n1 1 1 1 -1\n1 1 2 2 1\n2 1 1 1 -1\n", NULL, 4);
    /* Three blocks, one diagonal: 2 X_12 + s + Z / 2 with X_11 = 1, X_22 + s = 2 and Z + t = 3. */
    solves("3\n3\n2 -2 1\n1 2 3\n0 1 1 2 1\n0 2 1 1 1\n0 3 1 1 0.5\n1 1 1 1 1\n2 1 2 2 1\n"
           "2 2 1 1 1\n3 2 2 2 1\n3 3 1 1 1\n",
           NULL, 4.5);
    /* No cost, and a trace of 0. */
    solves("2\n1\n2\n1 4\n1 1 1 1 1\n2 1 2 2 1\n", NULL, 0);
    solves("1\n1\n1\n0\n0 1 1 1 1\n1 1 1 1 1\n", NULL, 0);
}

static void a_missing_trace_is_chosen(void **state)
{
    (void)state;
    nearly sdp;
    nearly_open(&sdp, "sdp", OPEN, NULL, NULL);
    nearly_solve(&sdp, "auto", FINE, -2);
    assert_contains(sdp.log, "rests on the limit");
    nearly_close(&sdp);
    solves(OPEN, "100", -2);
    nearly_open(&sdp, "sdp", "1\n1\n2\n2\n0 1 1 1 1\n0 1 2 2 1\n1 1 1 2 1\n", "trace", "9");
    nearly_solve(&sdp, "auto", FINE, 9);
    assert_contains(sdp.log, "is at its assumed limit");
    nearly_close(&sdp);
}

static void infeasibility_is_proved(void **state)
{
    (void)state;
    const char *const texts[] = {"3\n1\n2\n1 1 3\n0 1 1 1 1\n1 1 1 1 1\n2 1 2 2 1\n3 1 1 2 1\n",
                                 "1\n1\n1\n-1\n1 1 1 1 1\n", OPEN};
    for (size_t k = 0; k < sizeof texts / sizeof *texts; k++) {
        nearly sdp;
        nearly_open(&sdp, "sdp", texts[k], "trace", "1.5");
        nearly_expect_outcome(&sdp, "auto", MWU_OUTCOME_INFEASIBLE);
        assert_int_equal(strstr(sdp.log, "rests on the limit") != NULL, texts[k] == OPEN);
        nearly_close(&sdp);
    }
}

/* An average of many answers is compressed on the way. */
static void averages_are_kept_exactly(void **state)
{
    (void)state;
    nearly sdp;
    char *text = write_theta_of_cycle(5);
    nearly_open(&sdp, "sdp", text, NULL, NULL);
    nearly_solve(&sdp, "hedge", "eps=0.02 max_rounds=100000", sqrt(5));
    nearly_close(&sdp);
    free(text);
}

static void cutting_plane_offers_its_nearest_point(void **state)
{
    (void)state;
    nearly sdp;
    char *text = write_theta_of_cycle(11);
    nearly_open(&sdp, "sdp", text, NULL, NULL);
    if (has_cutting_plane(&sdp)) {
        mwu_result *result =
            solve_watched(sdp.context, sdp.instance, "cutting-plane", "max_rounds=2", 5.3863);
        assert_true(result->violation > 1e-3 && isfinite(result->objective));
        mwu_result_destroy(result);
    }
    nearly_close(&sdp);
    free(text);
}

static void verify_recomputes_every_claim(void **state)
{
    (void)state;
    nearly sdp;
    nearly_open(&sdp, "sdp", PAIR, NULL, NULL);
#define PROOF "{'y': [2, 0.5], 'eigenvalue': 0.001, "
    nearly_expect_verdict(
        &sdp,
        PROOF "'upper': 4.002, 'vectors': [[1, 1], [0, 1]], 'objective': 2, 'violation': 0.5}",
        MWU_OK, "");
    nearly_expect_verdict(&sdp, PROOF "'upper': 4}", MWU_FAILED, "recomputes to 4.002");
    nearly_expect_verdict(&sdp, PROOF "'vectors': [[1, 1]], 'violation': 0}", MWU_FAILED,
                          "recomputes to 0.75");
    nearly_expect_verdict(&sdp, PROOF "'vectors': [[1, 2]], 'violation': 0, 'objective': 4.001}",
                          MWU_FAILED, "objective is");
    nearly_expect_verdict(&sdp, "{'y': [1.99, 0.5], 'eigenvalue': 0.001}", MWU_FAILED,
                          "eigenvalues");
    nearly_expect_verdict(&sdp, "{'y': [2, 0.5], 'eigenvalue': 1}", MWU_OK, "");
    nearly_expect_verdict(&sdp, "{'y': [2, 0.5]}", MWU_BAD_INPUT, "no eigenvalue");
    nearly_close(&sdp);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(odd_cycles_have_their_theta),
        cmocka_unit_test(the_trace_follows_from_the_constraints),
        cmocka_unit_test(a_missing_trace_is_chosen),
        cmocka_unit_test(infeasibility_is_proved),
        cmocka_unit_test(averages_are_kept_exactly),
        cmocka_unit_test(cutting_plane_offers_its_nearest_point),
        cmocka_unit_test(verify_recomputes_every_claim),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
