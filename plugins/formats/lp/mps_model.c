/* Makes the model of a parsed MPS file, and says what was assumed. */
#include "formats/lp/mps.h"

#include <inttypes.h>
#include <math.h>

static void fill_rows(mps_draft *draft, lp_model *model)
{
    for (int32_t i = 0; i < model->rows; i++) {
        const mps_row *row = &draft->rows[i];
        double side = isnan(row->side) ? 0 : row->side;
        double lower = row->type == 'L' ? -INFINITY : side;
        double upper = row->type == 'G' ? INFINITY : side;
        if (!isnan(row->range) && isfinite(side)) {
            if (row->type == 'G' || (row->type == 'E' && row->range > 0)) {
                upper = side + fabs(row->range);
            } else {
                lower = side - fabs(row->range);
            }
        }
        model->row_lower[i] = lower;
        model->row_upper[i] = upper;
        model->row_lines[i] = row->line;
    }
}

static void fill_columns(mwu_context *context, mps_draft *draft, lp_model *model)
{
    int64_t integers = 0;
    int64_t binaries = 0;
    int64_t negatives = 0;
    for (int32_t j = 0; j < model->columns; j++) {
        const mps_column *column = &draft->columns[j];
        bool binary = column->integer && !column->has_bound;
        bool negative = column->upper < 0 && !column->has_lower;
        model->costs[j] = column->cost;
        model->lower[j] = negative ? -INFINITY : column->lower;
        model->upper[j] = binary ? 1 : column->upper;
        model->column_lines[j] = column->line;
        integers += column->integer;
        binaries += binary;
        negatives += negative;
    }
    lp_note_count(context, LP_NOTE_INTEGERS, integers);
    lp_note_count(context, "integer columns without bounds, taken to lie from 0 to 1", binaries);
    lp_note_count(context, "columns with only a negative upper bound, taken as unbounded below",
                  negatives);
}

static void note_assumptions(mwu_context *context, const mps_draft *draft)
{
    if (draft->objective == NAME_NONE) {
        mwu_log(context, MWU_LOG_NOTE, "there is no N row, so the objective is zero");
    } else if (draft->free_row_names.count - draft->cuts > 1) {
        mwu_log(context, MWU_LOG_NOTE, "the objective is \"%s\"; other N rows dropped: %" PRId64,
                names_get(&draft->free_row_names, draft->objective),
                draft->free_row_names.count - draft->cuts - 1);
    }
    if (draft->maximise && !draft->has_sense) {
        mwu_log(context, MWU_LOG_NOTE, "maximising, as the comment *SENSE:Maximize says");
    }
    lp_note_count(context, "only the first RHS vector is used; lines ignored",
                  draft->sides.ignored);
    lp_note_count(context, "only the first RANGES vector is used; lines ignored",
                  draft->ranges.ignored);
    lp_note_count(context, "only the first BOUNDS vector is used; lines ignored",
                  draft->bounds.ignored);
    lp_note_count(context, "text after ENDATA is ignored; its first line", draft->trailing_line);
}

mwu_status mps_finish(mwu_context *context, mps_draft *draft, lp_model *model)
{
    if (draft->objective_name.length > 0 && draft->objective == NAME_NONE) {
        return mwu_text_fail(draft->text, "OBJNAME gives \"%.*s\", which is not an N row",
                             MWU_SHOW(draft->objective_name));
    }
    model->rows = draft->row_names.count;
    model->columns = draft->column_names.count;
    model->maximise = draft->maximise;
    model->offset = isnan(draft->objective_side) ? 0 : 0 - draft->objective_side;
    if (model->offset != 0) {
        mwu_log(context, MWU_LOG_NOTE,
                "the objective's constant is %.15g, its right-hand side negated; in a file from "
                "GLPK, %.15g may be meant",
                model->offset, -model->offset);
    }
    lp_note_count(context, "user cuts, which are left out", draft->cuts);
    model->row_names = names_export(&draft->row_names);
    model->column_names = names_export(&draft->column_names);
    int64_t repeats = lp_complete_named(&draft->entries, model);
    if (repeats < 0) {
        return MWU_OUT_OF_MEMORY(context);
    }
    fill_rows(draft, model);
    fill_columns(context, draft, model);
    repeats += draft->repeated_costs;
    if (repeats > 0) {
        lp_check_sums(draft->text, model);
    }
    lp_note_count(context, LP_NOTE_REPEATS, repeats);
    lp_note_count(context, LP_NOTE_HUGE, draft->huge_limits);
    note_assumptions(context, draft);
    return mwu_text_status(draft->text);
}
