/* Makes the model of a parsed CPLEX LP file, and says what was assumed. */
#include "formats/lp/cplex.h"

#include <math.h>
#include <string.h>

static void fill_columns(mwu_context *context, cplex_draft *draft, lp_model *model)
{
    int64_t integers = 0;
    int64_t semis = 0;
    for (int32_t j = 0; j < model->columns; j++) {
        const cplex_column *column = &draft->columns[j];
        model->costs[j] = column->cost;
        model->lower[j] = column->binary ? fmax(column->lower, 0) : column->lower;
        model->upper[j] = column->binary ? fmin(column->upper, 1) : column->upper;
        model->column_lines[j] = column->line;
        integers += column->integer;
        semis += column->semi_line > 0;
        /* Being allowed to be 0 as well changes nothing if the bounds allow it already. */
        if (column->semi_line > 0 && (model->lower[j] > 0 || model->upper[j] < 0)) {
            mwu_text_fail_at(draft->text, column->semi_line,
                             "the semi-continuous variable \"%.*s\" is not part of a linear "
                             "program, as its bounds exclude 0",
                             MWU_SHOWN_LENGTH, model->column_names[j]);
        }
    }
    lp_note_count(context, LP_NOTE_INTEGERS, integers);
    lp_note_count(context, "semi-continuous columns whose bounds include 0, taken as continuous",
                  semis);
}

/* (a+b), a/2 and a,b are legal names, but more likely arithmetic or a list. Indices are neither. */
static bool looks_typed(const char *name)
{
    int depth = 0;
    bool typed = *name == '(';
    for (; *name && !typed; name++) {
        depth += (strchr("([{", *name) != NULL) - (strchr(")]}", *name) != NULL);
        typed = depth == 0 ? *name == '/' || *name == ',' : *name == '+';
    }
    return typed;
}

static void warn_of_arithmetic(mwu_context *context, const lp_model *model)
{
    for (int32_t j = 0; j < model->columns; j++) {
        if (looks_typed(model->column_names[j])) {
            mwu_log(context, MWU_LOG_WARNING,
                    "line %lld: \"%.*s\" is read as the name of one variable. The format has no "
                    "brackets, division or lists with commas: write out each term",
                    (long long)model->column_lines[j], MWU_SHOWN_LENGTH, model->column_names[j]);
            return;
        }
    }
}

mwu_status cplex_finish(mwu_context *context, cplex_draft *draft, lp_model *model)
{
    model->rows = (int32_t)draft->row_names.count;
    model->columns = draft->column_names.count;
    model->maximise = draft->maximise;
    model->offset = draft->offset;
    if (draft->offset == 0 && draft->commented_offset != 0 && isfinite(draft->commented_offset)) {
        model->offset = draft->commented_offset;
        mwu_log(context, MWU_LOG_NOTE, "the objective's constant is taken from GLPK's comment");
    }
    model->row_names = lp_labels_export(&draft->row_names);
    model->column_names = names_export(&draft->column_names);
    const int64_t repeats = lp_complete_named(&draft->entries, model);
    if (repeats < 0) {
        return MWU_OUT_OF_MEMORY(context);
    }
    for (int32_t i = 0; i < model->rows; i++) {
        model->row_lower[i] = draft->rows[i].lower;
        model->row_upper[i] = draft->rows[i].upper;
        model->row_lines[i] = draft->rows[i].line;
    }
    fill_columns(context, draft, model);
    warn_of_arithmetic(context, model);
    lp_check_sums(draft->text, model);
    lp_note_count(context, LP_NOTE_REPEATS, repeats);
    lp_note_count(context, LP_NOTE_HUGE, draft->huge_limits);
    lp_note_count(context, "rows with a constant among their terms, moved to the right",
                  draft->moved_constants);
    lp_note_count(context, "user cuts, taken as rows", draft->cuts);
    lp_note_count(context, "columns that are in neither the objective nor a row",
                  draft->unused_columns);
    lp_note_count(context, "text after End is ignored; its first line", draft->trailing_line);
    return mwu_text_status(draft->text);
}
