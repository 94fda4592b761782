/* Warm starts, and solves that run at the same time. */
#include "samples.h"
#include "support/files.h"

#include <mwu/random.h>

#include <math.h>
#include <pthread.h>

static const char *const KIND_NAMES[SAMPLE_KINDS] = {"cover",  "sparse cover", "flow",
                                                     "maxcut", "makespan",     "assignment"};

static void expect_ok(const sample *made, mwu_status status)
{
    if (status != MWU_OK) {
        fail_msg("%s", mwu_context_message(made->context));
    }
}

static void limit_rounds(sample *made, const char *rounds)
{
    mwu_options *options = mwu_solver_get_options(made->solver);
    expect_ok(made, mwu_options_set(made->context, options, "max_rounds", rounds));
}

static mwu_result *run(sample *made)
{
    mwu_result *result = NULL;
    expect_ok(made, mwu_solver_run(made->context, made->solver, made->instance, &result));
    return result;
}

static void expect_overlap(const mwu_result *one, const mwu_result *other)
{
    assert_true(one->lower <= other->upper * (1 + 1e-9) && other->lower <= one->upper * (1 + 1e-9));
}

/* The start comes from data that differs by up to 1%, and outlives its result and instance. */
static void warm_starts_save_rounds(void **state)
{
    (void)state;
    enum { SEEDS = 5 };
    const sample_kind kinds[] = {SAMPLE_COVER, SAMPLE_SPARSE_COVER, SAMPLE_MAKESPAN,
                                 SAMPLE_ASSIGNMENT};
    for (size_t k = 0; k < sizeof kinds / sizeof *kinds; k++) {
        int64_t saved = 0;
        print_message("%s, cold and warm rounds:", KIND_NAMES[kinds[k]]);
        for (uint64_t seed = 1; seed <= SEEDS; seed++) {
            sample before;
            sample after;
            expect_ok(&before, sample_open(&before, kinds[k], seed, 0));
            expect_ok(&after, sample_open(&after, kinds[k], seed, 0.01));
            mwu_result *earlier = run(&before);
            mwu_result *cold = run(&after);
            expect_ok(&after, mwu_solver_start_from(after.context, after.solver, earlier));
            mwu_result_destroy(earlier);
            sample_close(&before);
            mwu_result *warm = run(&after);
            assert_int_equal(warm->outcome, MWU_OUTCOME_SOLVED);
            expect_overlap(cold, warm);
            print_message(" %d/%d", (int)cold->rounds, (int)warm->rounds);
            saved += cold->rounds - warm->rounds;
            mwu_result_destroy(cold);
            mwu_result_destroy(warm);
            sample_close(&after);
        }
        print_message("\n");
        assert_true(saved >= SEEDS);
    }
}

static bool is_ignored(const mwu_result *result)
{
    return result->note_count > 0 &&
           strstr(result->notes[result->note_count - 1], "ignores a warm start");
}

/* After one round, a method has the earlier bound back, or says that it ignores the start. */
static void check_first_bound(sample_kind kind, const char *name, bool ignores)
{
    sample made;
    mwu_method *method = NULL;
    expect_ok(&made, sample_open(&made, kind, 1, 0));
    mwu_result *earlier = run(&made);
    mwu_solver_destroy(made.solver);
    expect_ok(&made, mwu_method_load(made.context, name, &method));
    expect_ok(&made, mwu_solver_create(made.context, method, &made.solver));
    expect_ok(&made, mwu_solver_start_from(made.context, made.solver, earlier));
    limit_rounds(&made, "1");
    mwu_result *warm = run(&made);
    const bool maximised = kind == SAMPLE_FLOW || kind == SAMPLE_MAXCUT;
    const double ratio = maximised ? earlier->upper / warm->upper : warm->lower / earlier->lower;
    if (is_ignored(warm) != ignores || (!ignores && !(ratio > 0.999))) {
        fail_msg("%s on %s has %g of the earlier bound", name, KIND_NAMES[kind], ratio);
    }
    expect_overlap(earlier, warm);
    mwu_result_destroy(earlier);
    mwu_result_destroy(warm);
    sample_close(&made);
    mwu_method_close(method);
}

static void methods_begin_with_the_earlier_bound(void **state)
{
    (void)state;
    for (sample_kind kind = 0; kind < SAMPLE_KINDS; kind++) {
        check_first_bound(kind, "proximal", kind == SAMPLE_MAXCUT);
        check_first_bound(kind, "hedge", false);
        check_first_bound(kind, "pst", false);
        check_first_bound(kind, "volume", false);
    }
    check_first_bound(SAMPLE_FLOW, "garg-konemann", false);
    check_first_bound(SAMPLE_SPARSE_COVER, "young", false);
}

enum { MOST_WEIGHTS = 320 };
static const int32_t WEIGHT_COUNTS[SAMPLE_KINDS] = {
    300, 300, 320, 80, SAMPLE_MACHINES, SAMPLE_MACHINES};

static void useless_weights_do_no_harm(void **state)
{
    (void)state;
    /* Every `stride`th weight is `size` times up to ten to the `spread`, and the others are 0. */
    const struct {
        double size, spread;
        int32_t stride;
    } starts[] = {{0, 0, 1},        {1e-320, 0, 1},       {1e-100, 0, 1}, {1e140, 0, 1},
                  {1e-140, 280, 1}, {1, 0, MOST_WEIGHTS}, {0.1, 2, 3}};
    mwu_random random = {1};
    for (sample_kind kind = 0; kind < SAMPLE_KINDS; kind++) {
        sample made;
        expect_ok(&made, sample_open(&made, kind, 2, 0));
        mwu_result *cold = run(&made);
        limit_rounds(&made, "2000");
        for (size_t k = 0; k < sizeof starts / sizeof *starts; k++) {
            double weights[MOST_WEIGHTS] = {0};
            for (int32_t i = 0; i < MOST_WEIGHTS; i += starts[k].stride) {
                weights[i] = starts[k].size * pow(10, starts[k].spread * mwu_random_real(&random));
            }
            expect_ok(&made, mwu_solver_set_start(made.context, made.solver, weights,
                                                  WEIGHT_COUNTS[kind]));
            mwu_result *warm = run(&made);
            if (warm->outcome != MWU_OUTCOME_SOLVED) {
                fail_msg("%s, start %zu: %s", KIND_NAMES[kind], k, warm->reason);
            }
            expect_overlap(cold, warm);
            mwu_result_destroy(warm);
        }
        mwu_result_destroy(cold);
        sample_close(&made);
    }
}

static void expect_refusal(sample_kind kind, double weight, int32_t count, const char *message)
{
    sample made;
    mwu_result *result = NULL;
    const double weights[MOST_WEIGHTS] = {[7] = weight};
    expect_ok(&made, sample_open(&made, kind, 1, 0));
    mwu_status status = mwu_solver_set_start(made.context, made.solver, weights, count);
    status = status ? status : mwu_solver_run(made.context, made.solver, made.instance, &result);
    assert_int_equal(status, MWU_BAD_INPUT);
    assert_contains(mwu_context_message(made.context), message);
    expect_ok(&made, mwu_solver_set_start(made.context, made.solver, NULL, 0));
    mwu_result_destroy(run(&made));
    sample_close(&made);
}

static void bad_weights_are_refused(void **state)
{
    (void)state;
    expect_refusal(SAMPLE_COVER, NAN, 300, "warm start: weights[7] is nan; it must be finite");
    expect_refusal(SAMPLE_COVER, 1, -1, "the count is -1");
    expect_refusal(SAMPLE_COVER, 1e200, 300, "it must be at most 1e+150");
    expect_refusal(SAMPLE_SPARSE_COVER, 1, 299, "299 weights, and this instance takes 300");
    expect_refusal(SAMPLE_SPARSE_COVER, -1, 300, "weights[7] is -1; it must be at least 0");
    expect_refusal(SAMPLE_FLOW, -1, 320, "weights[7] is -1; on a limit from above");
}

static void an_oracle_without_open_reads_no_file(void **state)
{
    (void)state;
    sample made;
    mwu_instance *instance = NULL;
    expect_ok(&made, sample_open(&made, SAMPLE_MAKESPAN, 1, 0));
    assert_int_equal(mwu_instance_open(made.context, made.plugin, "jobs.txt", NULL, &instance),
                     MWU_BAD_INPUT);
    assert_contains(mwu_context_message(made.context), "reads no files");
    sample_close(&made);
}

typedef struct job {
    uint64_t seed;
    pthread_barrier_t *barrier; /* keeps two threads in the same plugin at the same time */
    mwu_result results[SAMPLE_KINDS];
} job;

/* A failure leaves its result zeroed. Only the numbers of a copied result are of use. */
static void *solve_every_kind(void *argument)
{
    job *work = argument;
    for (sample_kind kind = 0; kind < SAMPLE_KINDS; kind++) {
        sample made;
        mwu_result *result = NULL;
        const mwu_status status = sample_open(&made, kind, work->seed, 0);
        if (work->barrier) {
            pthread_barrier_wait(work->barrier);
        }
        if (!status && !mwu_solver_run(made.context, made.solver, made.instance, &result)) {
            work->results[kind] = *result;
        }
        mwu_result_destroy(result);
        sample_close(&made);
    }
    return NULL;
}

static void two_threads_get_what_they_get_alone(void **state)
{
    (void)state;
    pthread_barrier_t barrier;
    pthread_t threads[2];
    job together[2] = {{.seed = 1, .barrier = &barrier}, {.seed = 2, .barrier = &barrier}};
    assert_false(pthread_barrier_init(&barrier, NULL, 2));
    assert_false(pthread_create(&threads[0], NULL, solve_every_kind, &together[0]));
    assert_false(pthread_create(&threads[1], NULL, solve_every_kind, &together[1]));
    assert_false(pthread_join(threads[0], NULL));
    assert_false(pthread_join(threads[1], NULL));
    pthread_barrier_destroy(&barrier);
    for (int k = 0; k < 2; k++) {
        job alone = {.seed = together[k].seed};
        solve_every_kind(&alone);
        for (sample_kind kind = 0; kind < SAMPLE_KINDS; kind++) {
            const mwu_result *wanted = &alone.results[kind];
            const mwu_result *got = &together[k].results[kind];
            assert_int_equal(got->outcome, MWU_OUTCOME_SOLVED);
            assert_true(got->lower == wanted->lower && got->upper == wanted->upper);
            assert_int_equal(got->rounds, wanted->rounds);
            assert_int_equal(got->oracle_calls, wanted->oracle_calls);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(two_threads_get_what_they_get_alone),
        cmocka_unit_test(warm_starts_save_rounds),
        cmocka_unit_test(methods_begin_with_the_earlier_bound),
        cmocka_unit_test(useless_weights_do_no_harm),
        cmocka_unit_test(bad_weights_are_refused),
        cmocka_unit_test(an_oracle_without_open_reads_no_file),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
