/* Prints the model of a file exactly, as lines of tab-separated fields, for same_as_highs.py. */
#include "formats/lp/model.h"

#include <stdio.h>

static void print_model(const lp_model *model)
{
    printf("objective\t%d\t%a\n", model->maximise, model->offset);
    for (int32_t i = 0; i < model->rows; i++) {
        printf("%s\t%a\t%a\n", model->row_names[i], model->row_lower[i], model->row_upper[i]);
    }
    for (int32_t j = 0; j < model->columns; j++) {
        printf("%s\t%a\t%a\t%a", model->column_names[j], model->costs[j], model->lower[j],
               model->upper[j]);
        for (int64_t k = model->starts[j]; k < model->starts[j + 1]; k++) {
            printf("\t%a\t%a", (double)model->indices[k], model->values ? model->values[k] : 1);
        }
        putchar('\n');
    }
}

int main(int count, char **arguments)
{
    mwu_context *context = mwu_context_create();
    if (count != 3 || !context) {
        fputs("Usage: print_model mps|lp FILE\n", stderr);
        mwu_context_destroy(context);
        return MWU_BAD_INPUT;
    }
    lp_model model;
    const mwu_status status = lp_model_read(context, arguments[2], arguments[1], "auto", &model);
    if (status == MWU_OK) {
        print_model(&model);
    } else {
        fprintf(stderr, "%s\n", mwu_context_message(context));
    }
    lp_model_clear(&model);
    mwu_context_destroy(context);
    return (int)status;
}
