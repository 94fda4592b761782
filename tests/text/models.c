#include "text/models.h"

#include <stdio.h>
#include <stdlib.h>

enum { NOTES_SIZE = 2048 };

static void keep_note(void *user, mwu_level level, const char *message)
{
    char *notes = user;
    if (level == MWU_LOG_NOTE) {
        snprintf(notes + strlen(notes), NOTES_SIZE - strlen(notes), "%s\n", message);
    }
}

static void write_row(FILE *out, const lp_model *model, int32_t row)
{
    const char *plus = "";
    fprintf(out, "; %g<=", model->row_lower[row]);
    for (int32_t j = 0; j < model->columns; j++) {
        for (int64_t k = model->starts[j]; k < model->starts[j + 1]; k++) {
            if (model->indices[k] == row) {
                fprintf(out, "%s%g%c", plus, model->values ? model->values[k] : 1, 'a' + j);
                plus = "+";
            }
        }
    }
    fprintf(out, "<=%g", model->row_upper[row]);
}

static void expect(const char *format, const char *problem, const char *content,
                   const char *expected, const char *note)
{
    char notes[NOTES_SIZE] = "";
    mwu_context *context = mwu_context_create();
    mwu_context_on_log(context, keep_note, notes);
    lp_model model;
    if (lp_model_read(context, scratch_file("in", content), format, problem, &model) != MWU_OK) {
        fail_msg("%s, for\n%s", mwu_context_message(context), content);
    }
    char *written = NULL;
    size_t size = 0;
    FILE *out = open_memstream(&written, &size);
    fprintf(out, "%s %g;", model.maximise ? "max" : "min", model.offset);
    for (int32_t j = 0; j < model.columns; j++) {
        fprintf(out, " %g[%g,%g]", model.costs[j], model.lower[j], model.upper[j]);
    }
    for (int32_t i = 0; i < model.rows; i++) {
        write_row(out, &model, i);
    }
    fclose(out);
    assert_string_equal(written, expected);
    if (note) {
        assert_contains(notes, note);
    } else {
        assert_string_equal(notes, "");
    }
    free(written);
    lp_model_clear(&model);
    mwu_context_destroy(context);
}

void expect_model(const char *format, const char *content, const char *expected, const char *note)
{
    expect(format, "auto", content, expected, note);
}

void expect_problem(const char *problem, const char *content, const char *expected,
                    const char *note)
{
    expect("auto", problem, content, expected, note);
}

void expect_refusal(const char *format, const char *content, const char *cause)
{
    mwu_context *context = mwu_context_create();
    lp_model model;
    if (lp_model_read(context, scratch_file("in", content), format, "auto", &model) !=
        MWU_BAD_INPUT) {
        fail_msg("not refused:\n%s", content);
    }
    assert_contains(mwu_context_message(context), cause);
    lp_model_clear(&model);
    mwu_context_destroy(context);
}
