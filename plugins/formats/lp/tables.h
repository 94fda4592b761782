/* The tables of a linear program's solution. */
#ifndef MWU_FORMATS_LP_TABLES_H
#define MWU_FORMATS_LP_TABLES_H

#include "formats/lp/model.h"

#include <mwu/extensions.h>

/* A solution's arrays, each of which may be NULL. With a reader they come from its file instead. */
typedef struct lp_listed {
    const double *x, *y, *integer_x;
    mwu_json_reader *reader;
    double cost_sign; /* turns the model's costs back into the file's */
} lp_listed;

mwu_status lp_list_tables(mwu_context *context, const lp_model *model, lp_listed from,
                          mwu_tables *tables);

#endif
