/* Graph files and solution files. */
#include "solving.h"
#include "support/files.h"

#include <stdlib.h>

static const char triangle[] = "3 3\n1 2 1\n2 3 1\n1 3 1\n";

static void graphs_are_read_as_the_notes_say(void **state)
{
    (void)state;
    static const struct {
        const char *text;
        double optimum;
        const char *note;
    } cases[] = {
        {"# a path\r\n\r\n3 2 \r\n1\t2\t0.5\r\n% more\r\n3 2 1e1", 10.5, NULL},
        {"2 3\n1 1 9\n1 2 1\n2 2 9\n", 1, "self loops dropped: 2"},
        {"3 3\n1 2 1\n2 3 1\n1 2 2\n", 4, "added up: 1"},
        {"3 3\n1 2 1\n2 1 1\n2 3 1\n", 3, "added up: 1"},
        {"2 2\n1 2 1\n2 1 2\n", 3, "added up: 1"},
        {"3 3\n1 2 1\n2 1 -1\n2 3 5\n", 5, "added up: 1"},
        {"3 4\n1 2 1\n2 3 2\n3 2 2\n2 1 1\n", 3, "both directions"},
        {"Zo\xC3\xAB,\"a \"\"b\"\"\"\n", 1, "no header"},
        {"Zo\xEB,a\n", 1, "no header"},
        {"p edge 2 1\nn 1 5\nn 2 5\ne 1 2\n", 1, "play no part"},
        /* -10 X_11 + 2 X_12 - 4 X_23 is greatest where X_12 = 1 and X_23 = -1. */
        {"3\n1\n3\n1 1 1\n0 1 1 1 -10\n0 1 1 2 1\n0 1 2 3 -2\n1 1 1 1 1\n2 1 2 2 1\n3 1 3 3 1\n",
         -4, NULL},
        {"2\n1\n2\n1 1\n0 1 1 2 3\n1 1 1 1 1\n2 1 2 2 1\n", 6, NULL},
    };
    for (size_t k = 0; k < sizeof cases / sizeof *cases; k++) {
        session self;
        assert_int_equal(session_open(&self, scratch_file("g", cases[k].text), NULL), MWU_OK);
        const mwu_result *result = session_solve(&self, "proximal", NULL, cases[k].optimum);
        assert_int_equal(result->outcome, MWU_OUTCOME_SOLVED);
        assert_int_equal(result->note_count, cases[k].note != NULL);
        if (cases[k].note) {
            assert_contains(result->notes[0], cases[k].note);
        }
        session_close(&self);
    }
}

static void bad_graphs_name_the_line_and_cause(void **state)
{
    (void)state;
    static const struct {
        const char *text, *format, *place, *cause;
    } cases[] = {
        {"", "auto", "g:1:", "empty"},
        {"\nNAME x\nROWS\n N cost\n", "auto", "g:3:", "linear program"},
        {"3 1\n1 2\n", "auto", "g:1:", "may be an edge"},
        {"3 2\n1 2 1\n1 3\n", "gset", "g:3:", "a weight"},
        {"", "gset", "g:", "vertex count"},
        {"0 0\n", "auto", "g:1:", "vertex count"},
        {"3 -1\n", "auto", "g:1:", "edge count"},
        {"3 1\n0 2 1\n", "auto", "g:2:", "a vertex"},
        {"3 2\n1 2 1\n1 4 1\n", "auto", "g:3:", "a vertex"},
        {"3 2\n1 2 1\n1 3 nan\n", "auto", "g:3:", "a weight"},
        {"3 1\n1 2 inf\n", "auto", "g:2:", "a weight"},
        {"3 1\n1 2 1e-200\n", "auto", "g:2:", "a weight"},
        {"3 2\n1 2 1\n1 3 1 1\n", "auto", "g:3:", "the weight"},
        {"3 1\n1 2 1\n1 3 1\n", "auto", "g:3:", "more than the 1 edges"},
        {"3 9000000000\n1 2 1\n", "auto", "g:1:", "the file has 1"},
        {"2000000000 1\n1 2 1\n", "auto", "g:1:", "too many"},
    };
    for (size_t k = 0; k < sizeof cases / sizeof *cases; k++) {
        session self;
        const char *path = scratch_file("g", cases[k].text);
        assert_int_equal(session_open(&self, path, SETTINGS("format", cases[k].format)),
                         MWU_BAD_INPUT);
        assert_contains(mwu_context_message(self.context), cases[k].place);
        assert_contains(mwu_context_message(self.context), cases[k].cause);
        session_close(&self);
    }
}

static mwu_status verify(const session *self, const char *text, double *upper)
{
    double lower = 0;
    const char *path = scratch_file("given.json", text);
    return mwu_instance_verify(self->context, self->instance, path, &lower, upper);
}

/* These files claim no bounds, so it is the plugin alone that judges them. */
static void verify_judges_each_part(void **state)
{
    (void)state;
    static const struct {
        const char *text, *cause;
    } cases[] = {
        {"{\"y\": [0.75, 0.75, 0.7499999]}", "semidefinite"},
        {"{\"y\": [0.5, 0.5, 5]}", "semidefinite"},
        {"{\"y\": [0.49, 0.5, 500]}", "semidefinite"},
        {"{\"y\": [-9, -9, -9]}", "semidefinite"},
        {"{\"y\": [1, 1]}", "3"},
        {"{\"vectors\": [[1], [-1], [1.000001]]}", "vertex 3 has length"},
        {"{\"vectors\": [[1], [-1]]}", "one vector for each"},
        {"{\"vectors\": [[1], [-1], [1], [1]]}", "one vector for each"},
        {"{\"vectors\": [[1], [0, 1], [1]]}", "differ"},
        {"{\"y\": [1, 1, 1], \"cut\": [1, 0, -1], \"cut_value\": 2}", "vertex 2"},
        {"{\"y\": [1, 1, 1], \"cut\": [1, 1, -1], \"cut_value\": 3}", "the cut weighs 2"},
        {"{\"y\": [1, 1, 1], \"cut_value\": 2}", "no cut"},
        {"{\"y\": [1, 1, 1], \"vertex_names\": [1, 3, 2]}", "vertex 2 has another name"},
        {"{\"y\": [1, 1, 1], \"vertex_names\": [1, 2]}", "one name for each"},
        {"{\"y\": [1, 1, 1], \"offset\": 2}", "offset"},
    };
    session self;
    double upper = 0;
    assert_int_equal(session_open(&self, scratch_file("g", triangle), NULL), MWU_OK);
    for (size_t k = 0; k < sizeof cases / sizeof *cases; k++) {
        assert_int_equal(verify(&self, cases[k].text, &upper), MWU_FAILED);
        assert_contains(mwu_context_message(self.context), cases[k].cause);
    }
    /* The exact optimum, where the matrix is singular. */
    assert_int_equal(verify(&self, "{\"y\": [0.75, 0.75, 0.75]}", &upper), MWU_OK);
    assert_true(upper >= 2.25 && upper < 2.25 + 1e-10);
    session_close(&self);
}

/* Multiplies the first number of the member `key`; only a factor of 1 may pass. */
static void verify_changed(const session *self, const char *key, double factor)
{
    char *text = read_whole(solution_path());
    const char *member = strstr(text, key);
    assert_non_null(member);
    const char *number = member + strcspn(member, "-0123456789");
    char *rest = NULL;
    const double value = strtod(number, &rest);
    char *changed = NULL;
    assert_true(
        asprintf(&changed, "%.*s%.17g%s", (int)(number - text), text, factor * value, rest) > 0);
    double upper = 0;
    assert_int_equal(verify(self, changed, &upper), factor == 1 ? MWU_OK : MWU_FAILED);
    free(changed);
    free(text);
}

static void verify_rejects_one_changed_number(void **state)
{
    (void)state;
    mwu_random random = {1};
    const dense graph = dense_draw(&random, MOST_ORDER, 0.5);
    session self;
    assert_int_equal(session_open(&self, write_graph(&graph, 1), NULL), MWU_OK);
    (void)session_solve(&self, "proximal", NULL, NAN);
    static const char *const keys[] = {"\"vectors\"", "\"y\"", "\"cut\"", "\"lower\"", "\"upper\""};
    static const double factors[] = {1, -1, 0.999, 1.001};
    for (size_t k = 0; k < sizeof keys / sizeof *keys; k++) {
        for (size_t f = 0; f < sizeof factors / sizeof *factors; f++) {
            verify_changed(&self, keys[k], factors[f]);
        }
    }
    session_close(&self);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(graphs_are_read_as_the_notes_say),
        cmocka_unit_test(bad_graphs_name_the_line_and_cause),
        cmocka_unit_test(verify_judges_each_part),
        cmocka_unit_test(verify_rejects_one_changed_number),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
