/* The model's storage, and how messages name its parts. */
#include "formats/lp/readers.h"

#include <stdio.h>
#include <stdlib.h>

bool lp_model_allocate(lp_model *model)
{
    if (!model->costs) {
        model->costs = mwu_array_create(model->columns, sizeof *model->costs);
    }
    model->lower = mwu_array_create(model->columns, sizeof *model->lower);
    model->upper = mwu_array_create(model->columns, sizeof *model->upper);
    model->row_lower = mwu_array_create(model->rows, sizeof *model->row_lower);
    model->row_upper = mwu_array_create(model->rows, sizeof *model->row_upper);
    return model->costs && model->lower && model->upper && model->row_lower && model->row_upper;
}

void lp_model_clear(lp_model *model)
{
    free(model->path);
    free(model->starts);
    free(model->indices);
    free(model->values);
    free(model->costs);
    free(model->lower);
    free(model->upper);
    free(model->row_lower);
    free(model->row_upper);
    free(model->row_names);
    free(model->column_names);
    free(model->row_lines);
    free(model->column_lines);
    *model = (lp_model){0};
}

lp_name lp_model_name(const lp_model *model, char *const *names, int32_t position)
{
    lp_name label;
    if (names) {
        snprintf(label.text, sizeof label.text, "%s", names[position]);
    } else {
        snprintf(label.text, sizeof label.text, "%d", position + (model->path != NULL));
    }
    return label;
}

mwu_status lp_model_locate(mwu_context *context, const lp_model *model, const int64_t *lines,
                           int32_t position)
{
    if (model->path) {
        mwu_context_explain(context, "%s:%lld: %s", model->path,
                            lines ? (long long)lines[position] : 1, mwu_context_message(context));
    }
    return MWU_BAD_INPUT;
}
