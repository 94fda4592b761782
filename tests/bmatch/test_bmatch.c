/* b-matching against brute force, which is exact as the LP has whole vertices; and its tables. */
#include "support/files.h"
#include "support/watch.h"

#include <mwu/random.h>

#include <math.h>
#include <stdlib.h>

enum { STUDENTS = 7, SCHOOLS = 3 };

typedef struct fixture {
    mwu_context *context;
    mwu_plugin *plugin;
} fixture;

typedef struct market {
    double happiness[STUDENTS][SCHOOLS]; /* NaN where the student does not list the school */
    int32_t capacities[SCHOOLS];
} market;

static int set_up(void **state)
{
    static fixture shared;
    shared.context = mwu_context_create();
    *state = &shared;
    return mwu_plugin_load(shared.context, "bmatch", &shared.plugin);
}

static int tear_down(void **state)
{
    fixture *shared = *state;
    mwu_plugin_close(shared->plugin);
    mwu_context_destroy(shared->context);
    return 0;
}

static double try_all(const market *drawn)
{
    double best = 0;
    for (int32_t code = 0; code < 1 << 2 * STUDENTS; code++) {
        int32_t seats[SCHOOLS] = {0};
        double total = 0;
        for (int32_t student = 0; student < STUDENTS; student++) {
            const int32_t school = code >> 2 * student & 3;
            if (school < SCHOOLS) {
                const bool fits = ++seats[school] <= drawn->capacities[school];
                total += fits ? drawn->happiness[student][school] : NAN;
            }
        }
        best = total > best ? total : best;
    }
    return best;
}

/* By school, so that a student's rows are apart. Few levels of happiness give many ties. */
static const char *draw_market(uint64_t seed, double scale, market *drawn)
{
    mwu_random random = {seed};
    const int32_t levels = seed % 2 ? 3 : 100;
    const char *path = scratch_path("market.csv");
    FILE *file = fopen(path, "w");
    for (int32_t school = 0; school < SCHOOLS; school++) {
        drawn->capacities[school] = mwu_random_below(&random, 5);
        for (int32_t student = 0; student < STUDENTS; student++) {
            const bool listed = student == 0 || mwu_random_below(&random, 4) > 0;
            const double happiness = scale * (mwu_random_below(&random, levels + 1) - 1);
            drawn->happiness[student][school] = listed ? happiness : NAN;
            if (listed) {
                fprintf(file, "s%d,c%d,%.17e,%d\n", student, school, happiness,
                        drawn->capacities[school]);
            }
        }
    }
    assert_int_equal(fclose(file), 0);
    return path;
}

/* Returns the happiness of the assignment, which verify must confirm. */
static double solve(const fixture *shared, const char *path, const char *method,
                    const char *settings, double optimum)
{
    mwu_instance *instance = NULL;
    if (mwu_instance_open(shared->context, shared->plugin, path, NULL, &instance) != MWU_OK) {
        fail_msg("%s", mwu_context_message(shared->context));
    }
    mwu_result *result = solve_watched(shared->context, instance, method, settings, optimum);
    const char *saved = scratch_path("solution.json");
    double lower = 0;
    double upper = 0;
    assert_int_equal(result->outcome, MWU_OUTCOME_SOLVED);
    assert_int_equal(mwu_result_save(shared->context, result, saved), MWU_OK);
    assert_int_equal(mwu_instance_verify(shared->context, instance, saved, &lower, &upper), MWU_OK);
    mwu_result_destroy(result);
    mwu_instance_close(instance);
    return lower;
}

static void assignments_are_optimal(void **state)
{
    const double scales[] = {1, 1e-30, 1e30};
    for (uint64_t seed = 0; seed < 150; seed++) {
        market drawn;
        const char *path = draw_market(seed, scales[seed % 3], &drawn);
        const double optimum = try_all(&drawn);
        /* Totals are whole multiples of the scale below 1,000, so no other is within this gap. */
        const double found = solve(*state, path, "auto", "max_rounds=1000", optimum);
        assert_true(fabs(found - optimum) <= 1e-12 * optimum);
    }
}

/* An average is fractional nearly everywhere, which gives the rounding long cycles. */
static void rounding_loses_nothing(void **state)
{
    for (uint64_t seed = 0; seed < 60; seed++) {
        market drawn;
        const char *path = draw_market(seed, 1, &drawn);
        solve(*state, path, "hedge", "eps=0.02 max_rounds=100000", try_all(&drawn));
    }
}

static void tables_are_read_as_people_save_them(void **state)
{
    scratch_file("saved_capacities.csv", "Seats;School\r\n1;\"Elm; upper\"\r\n1;Oak\r\n9;Ash\r\n");
    const char *path = scratch_file("saved.csv", "\xEF\xBB\xBFWishes for autumn\r\n"
                                                 "Happiness;SCHOOL;Student\r\n"
                                                 "4,5;\"Elm; upper\";Ada\r\n4;Oak;Ada\r\n"
                                                 "3,25;\"Elm; upper\";Bo\r\n1;Oak;Bo");
    assert_true(solve(*state, path, "auto", "", 7.25) == 7.25);
}

static void bad_tables_are_refused(void **state)
{
    const fixture *shared = *state;
    const char *const cases[][2] = {
        {"a,x,1,1\nb,x,2\na,x,3\n", "bad.csv:3: a chose x on line 1 already"},
        {"a,x,1,1\nb,x,2,3\n", "bad.csv:2: the capacity of x is 3 here"},
        {"a,x,1,1.5\n", "bad.csv:1: the capacity of x is 1.5, not a whole number"},
        {"a,x,1,-1\n", "bad.csv:1: "},
        {"a,x,1,1\nb,x,nan\n", "bad.csv:2: "},
        {"a,x,1,1\nb,y,2\n", ":2: the school y has no capacity"},
        {"who,where,rank\na,x,1\n", "no column gives the happiness"},
        {"student,school,happiness\n", "there is no row"},
    };
    for (size_t k = 0; k < sizeof cases / sizeof *cases; k++) {
        mwu_instance *instance = NULL;
        const char *path = scratch_file("bad.csv", cases[k][0]);
        assert_int_equal(mwu_instance_open(shared->context, shared->plugin, path, NULL, &instance),
                         MWU_BAD_INPUT);
        assert_contains(mwu_context_message(shared->context), cases[k][1]);
    }
}

static void false_solutions_are_refused(void **state)
{
    const fixture *shared = *state;
    const char *const cases[][2] = {
        {"{\"assignment\": [0, 0]}", "x gets more than its 1 students"},
        {"{\"assignment\": [0, 1]}", "b is put in school 1, which they did not choose"},
        {"{\"assignment\": [0]}", "1 entries, for 2 students"},
        {"{\"assignment\": [0, -1], \"lower\": 5}", "recomputes to 3"},
        {"{\"prices\": [-1, 0]}", "the price of x is negative"},
        {"{\"prices\": [0, 0], \"upper\": 5}", "recomputes to 7"},
    };
    mwu_instance *instance = NULL;
    const char *path = scratch_file("two.csv", "a,x,3,1\na,y,1,1\nb,x,4\n");
    assert_int_equal(mwu_instance_open(shared->context, shared->plugin, path, NULL, &instance), 0);
    for (size_t k = 0; k < sizeof cases / sizeof *cases; k++) {
        double lower = 0;
        double upper = 0;
        assert_int_equal(mwu_instance_verify(shared->context, instance,
                                             scratch_file("false.json", cases[k][0]), &lower,
                                             &upper),
                         MWU_FAILED);
        assert_contains(mwu_context_message(shared->context), cases[k][1]);
    }
    mwu_instance_close(instance);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(assignments_are_optimal),
        cmocka_unit_test(rounding_loses_nothing),
        cmocka_unit_test(tables_are_read_as_people_save_them),
        cmocka_unit_test(bad_tables_are_refused),
        cmocka_unit_test(false_solutions_are_refused),
    };
    return cmocka_run_group_tests(tests, set_up, tear_down);
}
