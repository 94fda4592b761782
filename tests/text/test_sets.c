/* The readers of set systems, and telling them apart. */
#include "text/models.h"

#include <stdio.h>
#include <stdlib.h>

#define ROWS "; 1<=1a+1b+1c<=inf; 1<=1b+1c+1d<=inf"
static const char WEIGHTED[] = "min 0; 5[0,1] 6[0,1] 7.5[0,1] 0[0,1]" ROWS;
static const char UNWEIGHTED[] = "min 0; 1[0,1] 1[0,1] 1[0,1] 1[0,1]" ROWS;

static void each_format_gives_its_model(void **state)
{
    (void)state;
    static const char *const cases[][3] = {
        {"scp", "2 4\n5 6 7.5 0\n3 1 2 3\n3\n4 3 2\n", WEIGHTED},
        {"scp", "2\n4 5 6\n7.5 0 3 1\n2 3 3 4 3\n2", WEIGHTED},
        {"rail", "2 4\n5 1 1\n6 2 1 2\n7.5 2 2 1\n0 1 2\n", WEIGHTED},
        {"rail", "2 4 5 1 1 6 2 1 2 7.5 2 2 1 0 1 2", WEIGHTED},
        {"steiner", "# full\n3 1\n\n1 2 3\n", "min 0; 1[0,1] 1[0,1] 1[0,1]; 1<=1a+1b+1c<=inf"},
        {"pace-hs", "c a comment\np hs 4 2\n1 2 3\nc another\n4 3 2 \n", UNWEIGHTED},
        {"pace-ds", "p ds 4 2\n1 2\n3 2\n",
         "min 0; 1[0,1] 1[0,1] 1[0,1] 1[0,1]; 1<=1a+1b<=inf; 1<=1a+1b+1c<=inf; 1<=1b+1c<=inf; "
         "1<=1d<=inf"},
        {"scp", "2 2\n8 9\n0\n1 2\n", "min 0; 8[0,1] 9[0,1]; 1<=<=inf; 1<=1b<=inf"},
    };
    for (size_t k = 0; k < sizeof cases / sizeof *cases; k++) {
        expect_model(cases[k][0], cases[k][1], cases[k][2], NULL);
        expect_model("auto", cases[k][1], cases[k][2], NULL);
    }
}

static void repeats_count_once(void **state)
{
    (void)state;
    expect_model("auto", "p hs 4 2\n1 2 3 1\n2 3 4\n", UNWEIGHTED, "taken once: 1");
    expect_model("auto", "p ds 2 3\n1 2\n2 1\n1 1\n",
                 "min 0; 1[0,1] 1[0,1]; 1<=1a+1b<=inf; 1<=1a+1b<=inf", "taken once");
}

static void line_breaks_decide_or_the_user_does(void **state)
{
    (void)state;
    const char *by_rows = "min 0; 2[0,1] 1[0,1]; 1<=1b<=inf; 1<=1b<=inf";
    const char *by_columns = "min 0; 2[0,1] 2[0,1]; 1<=1a<=inf; 1<=1b<=inf";
    const char *unbroken = "2 2 2 1 1 2 1 2";
    expect_model("auto", "2 2\n2 1\n1 2\n1 2\n", by_rows, "also fit format=rail");
    expect_model("auto", "2 2\n2 1 1\n2 1 2\n", by_columns, "also fit format=scp");
    expect_model("auto", "4 2\n1 2 3\n2 3 4\n", UNWEIGHTED, "also fit a weighted graph");
    expect_refusal("auto", unbroken, "in:1: the file fits two formats");
    expect_model("scp", unbroken, by_rows, NULL);
    expect_model("rail", unbroken, by_columns, NULL);
    expect_refusal("auto", "3 3\n2 1 3\n3 1 2\n2 1 3\n", "format=rail or format=steiner");
}

static void faults_name_their_line(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"", "in:1: the file is empty"},
        {"\nhello\n", "in:2: \"hello\" does not begin"},
        {"2 4\n5 6 7 8\n3 1 2 3\n3 4 3 9\n", "in:4: expected a column from 1 to 4, found 9"},
        {"2 4\n5 6 7 8\n3 1 2 3\n", "in:3: the header promises 2 rows, but the file ends after 1"},
        {"2 4\n5 6 7 8\n3 1 2 3\n1 4\n1 4\n", "in:5: the header promises 2 rows, but more"},
        {"2 4\n5 6\nnan 8\n3 1 2 3\n1 4\n", "in:3: expected a column's cost (a number)"},
        {"2 4\n5 1 1\n6 2 1 3\n7 2 2 1\n1 1 2\n", "in:3: expected a row from 1 to 2, found 3"},
        {"2000000000 2000000000\n1 1 1\n", "in:2: expected a column's cost, but the file ends"},
        {"4 3\n1 2 3\n2 3 4\n", "in:3: the header promises 3 triples"},
        {"p ds 2000000000 1\n1 2\n", "in:1: the number of vertices, 2000000000, is far more"},
        {"p hs 3 2000000000\n1 2\n", "in:2: the header promises 2000000000 sets"},
        {"p ds 3 1\n0 2\n", "in:2: expected a vertex from 1 to 3, found 0"},
        {"p ds 3 1\n1 2 3\n", "in:2: unexpected \"3\" after an edge"},
    };
    for (size_t k = 0; k < sizeof cases / sizeof *cases; k++) {
        expect_refusal("auto", cases[k][0], cases[k][1]);
    }
    expect_refusal("rail", "2000000000 1\n1 1 1\n", "in:1: the number of rows");
    expect_refusal("pace-hs", "p ds 1 0\n", "in:1: expected a line that begins \"p hs\"");
    expect_refusal("other", "1 1\n", "is not one of auto|");
}

enum { MOST = 5, TRIALS = 1500 };

typedef struct set_system {
    int rows, columns;
    int costs[MOST];
    bool has[MOST][MOST];
} set_system;

static int draw(unsigned short *seed, int count)
{
    return (int)(erand48(seed) * count);
}

static const char *write_system(const set_system *system, bool by_rows)
{
    const char *path = scratch_path("random");
    FILE *out = fopen(path, "w");
    fprintf(out, "%d %d\n", system->rows, system->columns);
    for (int j = 0; by_rows && j < system->columns; j++) {
        fprintf(out, " %d", system->costs[j]);
    }
    for (int a = 0; a < (by_rows ? system->rows : system->columns); a++) {
        int members[MOST];
        int count = 0;
        for (int b = 0; b < MOST; b++) {
            if (by_rows ? system->has[a][b] : system->has[b][a]) {
                members[count++] = b + 1;
            }
        }
        fputc('\n', out);
        if (!by_rows) {
            fprintf(out, "%d ", system->costs[a]);
        }
        fprintf(out, "%d", count);
        for (int k = 0; k < count; k++) {
            fprintf(out, " %d", members[k]);
        }
    }
    fclose(out);
    return path;
}

static void assert_is_system(const lp_model *model, const set_system *system)
{
    set_system read = {.rows = model->rows, .columns = model->columns};
    for (int j = 0; j < model->columns; j++) {
        read.costs[j] = (int)model->costs[j];
        for (int64_t k = model->starts[j]; k < model->starts[j + 1]; k++) {
            read.has[model->indices[k]][j] = true;
        }
    }
    assert_int_equal(read.rows, system->rows);
    assert_memory_equal(read.costs, system->costs, sizeof read.costs);
    assert_memory_equal(read.has, system->has, sizeof read.has);
}

/* Tiny files with small costs are the likeliest to fit two formats. */
static void a_guess_is_never_wrong(void **state)
{
    (void)state;
    unsigned short seed[3] = {1, 2, 3};
    mwu_context *context = mwu_context_create();
    int refused = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
        set_system system = {.rows = 1 + draw(seed, MOST)};
        system.columns = 1 + draw(seed, MOST);
        for (int j = 0; j < system.columns; j++) {
            system.costs[j] = 1 + draw(seed, 3);
            for (int i = 0; i < system.rows; i++) {
                system.has[i][j] = draw(seed, 2);
            }
        }
        lp_model model;
        if (lp_model_read(context, write_system(&system, trial % 2), "auto", "auto", &model) ==
            MWU_OK) {
            assert_is_system(&model, &system);
        } else {
            assert_contains(mwu_context_message(context), "fits two formats");
            refused++;
        }
        lp_model_clear(&model);
    }
    assert_in_range(refused, 0, TRIALS / 100);
    mwu_context_destroy(context);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_format_gives_its_model),
        cmocka_unit_test(repeats_count_once),
        cmocka_unit_test(line_breaks_decide_or_the_user_does),
        cmocka_unit_test(faults_name_their_line),
        cmocka_unit_test(a_guess_is_never_wrong),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
