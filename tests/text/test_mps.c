/* MPS, with the cases on which solvers differ. */
#include "text/models.h"

#include <stdio.h>

/* Minimise 2x with 3x >= 0, x >= 0, in seven lines that a case goes on from. */
#define ROWS "ROWS\n N cost\n G r\n"
#define COLUMNS "COLUMNS\n x cost 2\n x r 3\n"
#define START "NAME test\n" ROWS COLUMNS
#define END "ENDATA\n"
#define COLUMN " 2[0,inf]"
#define ROW "; 0<=3a<=inf"

static void expect(const char *content, const char *model, const char *note)
{
    expect_model("auto", content, model, note);
}

static void sense_is_found_wherever_it_stands(void **state)
{
    (void)state;
    const char *maximised = "max 0;" COLUMN ROW;
    expect("NAME\nOBJSENSE MAX\n" ROWS COLUMNS END, maximised, NULL);
    expect("NAME\nOBJSENSE\n    MAX\n" ROWS COLUMNS END, maximised, NULL);
    expect("objsense\nMaximize\nNAME a b c\n" ROWS COLUMNS END, maximised, NULL);
    expect(START "OBJSENSE MAX\n" END, maximised, NULL);
    expect("*SENSE:Maximize\n" START END, maximised, "maximising");
    expect("*SENSE:Maximize\nOBJSENSE MIN\n" START END, "min 0;" COLUMN ROW, NULL);
}

static void one_free_row_is_the_objective(void **state)
{
    (void)state;
#define SECOND ROWS " N other\n" COLUMNS " x other 7\nRHS\n b other 5\n" END
    expect(SECOND, "min 0;" COLUMN ROW, "the objective is \"cost\"");
    expect("OBJNAME\n other\n" SECOND, "min -5; 7[0,inf]" ROW, "the objective is \"other\"");
    expect("ROWS\n G r\nCOLUMNS\n x r 3\n" END, "min 0; 0[0,inf]" ROW, "no N row");
}

static void right_hand_sides(void **state)
{
    (void)state;
    expect(START "RHS\n b cost 10 r 4\n" END, "min -10;" COLUMN "; 4<=3a<=inf", "GLPK, 10");
    expect(START "RHS\n cost -1 r 4\n" END, "min 1;" COLUMN "; 4<=3a<=inf", "GLPK, -1");
    expect(START "RHS\n b r 4\n c r 5\n" END, "min 0;" COLUMN "; 4<=3a<=inf", "first RHS");
    expect(START "RHS\n b r -1e20\n" END, "min 0;" COLUMN "; -inf<=3a<=inf", NULL);
    expect(START "RHS\n b r 4e30\n" END, "min 0;" COLUMN "; 4e+30<=3a<=inf", "taken as finite");
    expect("ROWS\n N c\n L r\nCOLUMNS\n x c 2 r -1\nRHS\n b r -1\n" END,
           "min 0;" COLUMN "; -inf<=-1a<=-1", NULL);
}

static void ranges_follow_the_type_and_sign(void **state)
{
    (void)state;
    static const char *const cases[][3] = {
        {"G", "2", "5<=3a<=7"},  {"G", "-2", "5<=3a<=7"},     {"L", "2", "3<=3a<=5"},
        {"L", "-2", "3<=3a<=5"}, {"E", "2", "5<=3a<=7"},      {"E", "-2", "3<=3a<=5"},
        {"G", "0", "5<=3a<=5"},  {"E", "1e30", "5<=3a<=inf"},
    };
    for (size_t k = 0; k < sizeof cases / sizeof *cases; k++) {
        char content[256];
        char model[256];
        snprintf(content, sizeof content,
                 "ROWS\n N cost\n %s r\n" COLUMNS "RANGES\n g r %s\nRHS\n b r 5\n" END, cases[k][0],
                 cases[k][1]);
        snprintf(model, sizeof model, "min 0;" COLUMN "; %s", cases[k][2]);
        expect(content, model, NULL);
    }
}

static void bounds_of_every_type(void **state)
{
    (void)state;
    static const char *const cases[][3] = {
        {"UP b x 4", "0,4", NULL},
        {"up x 4", "0,4", NULL},
        {"UP b x 0", "0,0", NULL},
        {"LO b x 1.5", "1.5,inf", NULL},
        {"FX b x -2", "-2,-2", NULL},
        {"FR b x", "-inf,inf", NULL},
        {"MI b x", "-inf,inf", NULL},
        {"UP b x 4\n MI b x", "-inf,4", NULL},
        {"UP b x 4\n PL x", "0,inf", NULL},
        {"BV b x", "0,1", "integrality relaxed"},
        {"BV b x 1.0", "0,1", "integrality relaxed"},
        {"BV x 1", "0,1", "integrality relaxed"},
        {"LI b x 2\n UI b x 9", "2,9", "integrality relaxed"},
        {"UP b x -3", "-inf,-3", "negative upper bound"},
        {"UP b x -3\n LO b x -8", "-8,-3", NULL},
        {"LO b x 0\n UP b x -3", "0,-3", NULL},
        {"LO b x -1e20\n UP b x 1D+30", "-inf,inf", NULL},
        {"UP b x 9.9e19", "0,9.9e+19", NULL},
        {"FX b x 1e30", "1e+30,1e+30", "taken as finite"},
        {"UP b x Infinity", "0,inf", NULL},
        {"UP b x 4\n UP c x 5", "0,4", "first BOUNDS"},
    };
    for (size_t k = 0; k < sizeof cases / sizeof *cases; k++) {
        char content[256];
        char model[256];
        snprintf(content, sizeof content, START "BOUNDS\n %s\n" END, cases[k][0]);
        snprintf(model, sizeof model, "min 0; 2[%s]" ROW, cases[k][1]);
        expect(content, model, cases[k][2]);
    }
}

static void marked_columns_are_binary_until_bounded(void **state)
{
    (void)state;
    expect(START " M 'MARKER' 'INTORG'\n y r 1\n z r 1\n M 'MARKER' 'INTEND'\n w r 1\n"
                 "BOUNDS\n LO b z 2\n" END,
           "min 0; 2[0,inf] 0[0,1] 0[2,inf] 0[0,inf]; 0<=3a+1b+1c+1d<=inf",
           "integrality relaxed; integer columns: 2");
}

static void names_may_look_like_keywords(void **state)
{
    (void)state;
    expect(START " RHS r 1\nBOUNDS r 2\nENDATA r 4\n NAME r 5\n MARKER r 6\n *x r 7\n"
                 "RHS\nRHS r 8\nBOUNDS\n UP BOUNDS RHS 9\n" END,
           "min 0; 2[0,inf] 0[0,9] 0[0,inf] 0[0,inf] 0[0,inf] 0[0,inf] 0[0,inf]; "
           "8<=3a+1b+2c+4d+5e+6f+7g<=inf",
           NULL);
    expect("ROWS\n G MARKER\n G $r\nCOLUMNS\n x MARKER 1.000000 $r 2\n" END,
           "min 0; 0[0,inf]; 0<=1a<=inf; 0<=2a<=inf", "no N row");
}

static void entries_are_gathered(void **state)
{
    (void)state;
    expect(START " y r 0 $ an empty column\n* a comment\n x r 4 cost 1\n" END,
           "min 0; 3[0,inf] 0[0,inf]; 0<=7a<=inf", "added up: 2");
    expect(START " x r -3\n" END, "min 0;" COLUMN "; 0<=<=inf", "added up: 1");
    expect(START END "IMPORTANCES\n", "min 0;" COLUMN ROW, "after ENDATA");
}

#define FIXED                                                                                      \
    "NAME          A TEST\nROWS\n N  THE COST\n G  ROW 1\n L  ROW 2\nCOLUMNS\n"                    \
    "    MARK 1    'MARKER'                 'INTORG'\n"                                            \
    "    COL 1     THE COST            2.   ROW 1               3.\n"                              \
    "    MARK 2    'MARKER'                 'INTEND'\n"                                            \
    "    COL 2     ROW 2              -.5                                    00000010\n"           \
    "RHS\n              ROW 1               4.   ROW 2               5.\nBOUNDS\n"

static void fixed_names_may_have_blanks(void **state)
{
    (void)state;
    const char *content = FIXED " UP BND 1     COL 1               6.\n" END;
    expect(content, "min 0; 2[0,6] 0[0,inf]; 4<=3a<=inf; -inf<=-0.5b<=5", "integrality");
    expect_refusal("mps-free", content, "in:3: expected a row's type and its name");
    expect_refusal("auto", FIXED " UP BND 1     COL 3               6.\n" END,
                   "in:14: the column \"COL 3\" is not in COLUMNS");

    mwu_context *context = mwu_context_create();
    lp_model model;
    assert_int_equal(
        lp_model_read(context, scratch_file("in", content), "mps-fixed", "auto", &model), MWU_OK);
    assert_string_equal(model.row_names[1], "ROW 2");
    assert_string_equal(model.column_names[0], "COL 1");
    assert_int_equal(model.row_lines[1], 5);
    assert_int_equal(model.column_lines[1], 10);
    lp_model_clear(&model);
    mwu_context_destroy(context);
}

static void faults_name_their_line(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {START, "in:7: the file ends without ENDATA"},
        {START " y s 1\n" END, "in:8: the row \"s\" is not in ROWS"},
        {START " y r\n" END, "in:8: expected a name, then one or two pairs"},
        {START " y r 1 cost 2 r 3\n" END, "in:8: expected a name, then one or two pairs"},
        {START " y r nan\n" END, "in:8: expected a finite number, found \"nan\""},
        {START " y r 1e999\n" END, "in:8: expected a finite number"},
        {START " y r 1,5\n" END, "in:8: expected a finite number"},
        {START " y r 1e308 r 1e308\n" END, "in:8: this column's repeated entries"},
        {START "RHS\n b r 1\n b r 2\n" END, "in:10: the row already has another right-hand side"},
        {START "RHS\n b r inf\n" END, "in:9: no point meets"},
        {START "BOUNDS\n LO b x inf\n" END, "in:9: no value meets"},
        {START "BOUNDS\n SC b x 3\n" END, "in:9: a semi-continuous column"},
        {START "BOUNDS\n XX b x 3\n" END, "in:9: \"XX\" is not a type of bound"},
        {START "BOUNDS\n UP\n" END, "in:9: expected a bound's type"},
        {START "QUADOBJ\n x x 1\n" END, "in:8: a QUADOBJ section"},
        {START END "NAME\nQSECTION\n", "in:10: a QSECTION section"},
        {START "BOUND\n" END, "in:8: \"BOUND\" is not a known section"},
        {ROWS " L r\n" END, "in:4: the row \"r\" is declared twice"},
        {ROWS " X s\n" END, "in:4: a row's type is N, G, L or E"},
        {"OBJSENSE\n BIGGEST\n" START END, "in:2: OBJSENSE takes"},
        {"OBJNAME r\n" START END, "which is not an N row"},
    };
    for (size_t k = 0; k < sizeof cases / sizeof *cases; k++) {
        expect_refusal("auto", cases[k][0], cases[k][1]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sense_is_found_wherever_it_stands),
        cmocka_unit_test(one_free_row_is_the_objective),
        cmocka_unit_test(right_hand_sides),
        cmocka_unit_test(ranges_follow_the_type_and_sign),
        cmocka_unit_test(bounds_of_every_type),
        cmocka_unit_test(marked_columns_are_binary_until_bounded),
        cmocka_unit_test(names_may_look_like_keywords),
        cmocka_unit_test(entries_are_gathered),
        cmocka_unit_test(fixed_names_may_have_blanks),
        cmocka_unit_test(faults_name_their_line),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
