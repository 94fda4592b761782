/* Reports on made-up runs, whose statistics are known in closed form. */
#include "program/report/escape.h"
#include "program/report/report.h"
#include "support/files.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_RUNS = 1200, CASES = 6 };
enum { SOLVED = 3, TIME, VS_BEST, CALLS, PEAK };

typedef struct fixture {
    mwu_context *context;
    store_run runs[MOST_RUNS];
    store_results results;
    report made;
    arena names;
} fixture;

static int set_up(void **state)
{
    fixture *f = calloc(1, sizeof *f);
    *state = f;
    if (!f) {
        return 1;
    }
    f->context = mwu_context_create();
    f->results = (store_results){.name = "made-up.ini", .runs = f->runs};
    return f->context == NULL;
}

static int tear_down(void **state)
{
    fixture *f = *state;
    report_clear(&f->made);
    arena_clear(&f->names);
    mwu_context_destroy(f->context);
    free(f);
    return 0;
}

static store_run *add_run(fixture *f, const char *instance, const char *solver, double seconds)
{
    store_run *run = &f->runs[f->results.count++];
    f->results.planned++;
    *run = (store_run){.problem = "p",
                       .instance = instance,
                       .subject = instance,
                       .solver = solver,
                       .eps = 0.1,
                       .seed = 1,
                       .status = "solved",
                       .cause = "",
                       .reason = "",
                       .assumption = "",
                       .method = "",
                       .algorithm = "",
                       .schedule = "",
                       .lower = 10,
                       .upper = 11,
                       .gap = 0.1,
                       .rounds = 1,
                       .oracle_calls = 90,
                       .solve_seconds = seconds,
                       .peak_mb = 2,
                       .time_limit = INFINITY,
                       .version = "1",
                       .host = "",
                       .machine = "m"};
    return run;
}

static const report *compose(fixture *f)
{
    assert_int_equal(report_compose(f->context, &f->results, CASES, &f->made), MWU_OK);
    return &f->made;
}

static const figure *find_figure(const report *made, const char *stem)
{
    for (int64_t k = 0; k < made->plots.count; k++) {
        if (strcmp(made->plots.figures[k].stem, stem) == 0) {
            return &made->plots.figures[k];
        }
    }
    fail_msg("there is no %s", stem);
    abort();
}

static void assert_point(const series *line, int64_t k, double x, double y)
{
    assert_in_range(k, 0, line->count - 1);
    assert_true(fabs(line->points[k].x - x) <= 1e-12 * x);
    assert_true(fabs(line->points[k].y - y) <= 1e-12 * y);
}

static void failing_early_does_not_pay(void **state)
{
    fixture *f = *state;
    add_run(f, "a", "steady", 0.99)->time_limit = 99.99;
    add_run(f, "a", "crashes", 0.99);
    add_run(f, "a", "lags", 0.99)->oracle_calls = -1;
    add_run(f, "a", "never", 0.001)->status = "limit";
    store_run *slow = add_run(f, "b", "steady", 3.99);
    slow->oracle_calls = 390;
    slow->peak_mb = 7;
    add_run(f, "b", "crashes", 0.001)->status = "error";
    const report *made = compose(f);
    const sheet_row *rows = made->summary.rows;
    assert_int_equal(made->summary.count, 4);
    assert_string_equal(rows[0].cells[SOLVED], "2/2");
    assert_string_equal(rows[0].cells[TIME], "1.99"); /* sqrt(1 * 4) - 0.01 */
    assert_string_equal(rows[0].cells[CALLS], "190"); /* sqrt(100 * 400) - 10 */
    assert_string_equal(rows[0].cells[PEAK], "7.00");
    assert_string_equal(rows[1].cells[SOLVED], "1/2");
    assert_string_equal(rows[1].cells[TIME], "9.99"); /* sqrt(1 * 100) - 0.01 */
    assert_string_equal(rows[1].cells[VS_BEST], "5.02");
    assert_string_equal(rows[1].cells[CALLS], "190");
    assert_string_equal(rows[2].cells[TIME], "9.99");
    assert_string_equal(rows[2].cells[CALLS], "\u2013");
    assert_string_equal(rows[3].cells[TIME], "\u2013");
    assert_int_equal(made->failures.count, 2);
    assert_int_equal(made->conflicts.count, 0);
}

static void profiles_count_ratios_to_the_best(void **state)
{
    fixture *f = *state;
    const char *const instances[] = {"a", "b", "c", "d"};
    const double seconds[][2] = {{1, 3}, {8, 2}, {5, -1}, {-1, -1}};
    for (int k = 0; k < 8; k++) {
        const double time = seconds[k / 2][k % 2];
        add_run(f, instances[k / 2], k % 2 ? "y" : "x", fabs(time))->status =
            time < 0 ? "limit" : "solved";
    }
    const series *lines = find_figure(compose(f), "report-profile-1")->lines;
    assert_point(&lines[0], 0, 1, 0.5);
    assert_point(&lines[0], 1, 4, 0.75);
    assert_point(&lines[0], 2, 8, 0.75);
    assert_point(&lines[1], 0, 1, 0.25);
    assert_point(&lines[1], 1, 3, 0.5);
    assert_point(&lines[1], 2, 8, 0.5);
}

static void gaps_spread_over_seeds(void **state)
{
    fixture *f = *state;
    store_point traces[3][2];
    for (int k = 0; k < 3; k++) {
        traces[k][0] = (store_point){.seconds = 1, .oracle_calls = 1, .gap = 1 << k};
        traces[k][1] = (store_point){.seconds = 2 + k, .oracle_calls = 90, .gap = 0.01 * (k + 1)};
        store_run *run = add_run(f, "a", "traced", 2 + k);
        run->seed = k;
        run->gap = traces[k][1].gap;
        run->trace = traces[k];
        run->trace_count = 2;
    }
    add_run(f, "a", "outside", 7)->oracle_calls = -1;
    const report *made = compose(f);
    const series *lines = find_figure(made, "report-gap-1")->lines;
    assert_point(&lines[0], 0, 1, 2);
    assert_true(lines[0].points[0].low == 1 && lines[0].points[0].high == 4);
    assert_point(&lines[0], lines[0].count - 1, 4, 0.02);
    assert_int_equal(lines[1].count, 1);
    assert_point(&lines[1], 0, 7, 0.1);
    assert_int_equal(find_figure(made, "report-gap-2")->count, 1);
}

static void exponents_are_recovered(void **state)
{
    fixture *f = *state;
    store_pair steps[] = {{"step", "1"}, {"step", "4"}, {"step", "16"}};
    for (int k = 0; k < 9; k++) {
        const int inverse = 10 << k % 3;
        store_run *run =
            add_run(f, "a", arena_print(&f->names, "s step=%s", steps[k / 3].value), 1);
        run->solver_axes = (store_pairs){&steps[k / 3], 1};
        run->eps = 1.0 / inverse;
        run->rounds = 3 * inverse * inverse << k / 3;
    }
    /* Stopped short, its count would bend the line. */
    f->runs[1].status = "limit";
    f->runs[1].rounds = 5;
    const report *made = compose(f);
    const series *by_eps = find_figure(made, "report-rounds-1")->lines;
    assert_int_equal(by_eps->count, 2);
    assert_true(fabs(by_eps->exponent - 2) < 1e-9 && fabs(by_eps->factor - 3) < 1e-9);
    const figure *by_step = find_figure(made, "report-growth-1");
    assert_int_equal(by_step->count, 1);
    assert_string_equal(by_step->lines->name, "s");
    assert_true(fabs(by_step->lines->exponent - 0.5) < 1e-9);
}

static void conflicts_come_before_the_summary(void **state)
{
    fixture *f = *state;
    add_run(f, "a", "right", 1);
    store_run *wrong = add_run(f, "a", "wrong", 1);
    wrong->lower = 12;
    wrong->upper = 13;
    char *page = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&page, &size);
    report_write_page(stream, compose(f));
    fclose(stream);
    const char *alarm = strstr(page, REPORT_ALARM);
    assert_true(alarm && strstr(alarm, "<h2>Summary"));
    assert_null(strstr(page, "No two runs"));
    free(page);
}

static void a_large_grid_has_few_figures(void **state)
{
    fixture *f = *state;
    for (int k = 0; k < MOST_RUNS; k++) {
        add_run(f, arena_print(&f->names, "i%d", k / 12), arena_print(&f->names, "s%d", k % 12), 1);
    }
    const report *made = compose(f);
    assert_int_equal(made->summary.count, 12);
    assert_string_equal(made->summary.rows[11].cells[SOLVED], "100/100");
    assert_int_equal(made->plots.count, 2 * CASES + 2);
    assert_int_equal(made->plots.left_out[TOPIC_GAP], 100 - CASES);
}

static void assert_escaped(void (*escape)(FILE *, const char *), const char *text,
                           const char *expected)
{
    char written[256] = "";
    FILE *stream = fmemopen(written, sizeof written, "w");
    escape(stream, text);
    fclose(stream);
    assert_string_equal(written, expected);
}

static void names_stay_text(void **state)
{
    fixture *f = *state;
    assert_escaped(escape_html, "<a b=\"'&\">", "&lt;a b=&#34;&#39;&amp;&#34;&gt;");
    assert_escaped(escape_markdown, "=`a`|<b>_$\\", "=\\`a\\`&#124;&lt;b&gt;\\_\\$\\\\");
    assert_escaped(escape_latex, "[\\x{%_$}^^5c",
                   "{[}\\textbackslash{}x\\{\\%\\_\\$\\}\\textasciicircum{}\\textasciicircum{}5c");
    assert_escaped(escape_latex, "\u00E9\u4E2D", "\u00E9\\mwuchar{4E2D}{\u4E2D}");
    assert_escaped(escape_gnuplot, "`a`@b\"1\\", "\"\\140a\\140\\100b\\042\\061\\134\"");
    /* A stray byte, a line end, an overlong <, a surrogate and a character cut short. */
    assert_escaped(escape_plain, "\xFF|\n|\xC0\xBC|\xED\xA0\x80|\xE2\x82",
                   "\uFFFD|\uFFFD|\uFFFD|\uFFFD|\uFFFD\uFFFD");
    assert_string_equal(escape_shorten(&f->names, "\u00E9\u00E9abcd\u00E9\u00E9", 5),
                        "\u00E9\u00E9\u2026\u00E9\u00E9");
}

#define CASE(name) cmocka_unit_test_setup_teardown(name, set_up, tear_down)

int main(void)
{
    const struct CMUnitTest tests[] = {
        CASE(failing_early_does_not_pay),
        CASE(profiles_count_ratios_to_the_best),
        CASE(gaps_spread_over_seeds),
        CASE(exponents_are_recovered),
        CASE(conflicts_come_before_the_summary),
        CASE(a_large_grid_has_few_figures),
        CASE(names_stay_text),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
