#include "formats/lp/tables.h"

#include "common/tables.h"

static mwu_cell name(char *const *names, int32_t position)
{
    return tables_name(names ? names[position] : NULL, position);
}

static void list_variables(const lp_model *model, double sign, const double *x, const double *whole,
                           mwu_tables *tables)
{
    const bool rounded = model->columns > 0 && !isnan(*whole);
    if (!tables->begin(tables, "variables",
                       rounded ? "the chosen sets, or variables" : "the largest variables",
                       rounded ? "variable,value,cost,integer_value" : "variable,value,cost")) {
        return;
    }
    for (int32_t j = 0; j < model->columns; j++) {
        ADD_ROW(tables, rounded ? whole[j] * (1 + x[j]) : fabs(x[j]), name(model->column_names, j),
                NUMBER(x[j]), NUMBER(sign * model->costs[j]), NUMBER(whole[j]));
    }
    if (model->offset != 0) {
        ADD_ROW(tables, 0, TEXT("(constant)"), NUMBER(1), NUMBER(sign * model->offset), NUMBER(1));
    }
}

static void list_rows(const lp_model *model, const double *x, const double *y, double *loads,
                      mwu_tables *tables)
{
    if (!tables->begin(tables, "rows", "rows by price", "row,activity,lower,upper,slack,price")) {
        return;
    }
    for (int32_t j = 0; j < model->columns; j++) {
        for (int64_t k = model->starts[j]; x[j] != 0 && k < model->starts[j + 1]; k++) {
            loads[model->indices[k]] += x[j] * (model->values ? model->values[k] : 1);
        }
    }
    for (int32_t i = 0; i < model->rows; i++) {
        const double slack = fmin(loads[i] - model->row_lower[i], model->row_upper[i] - loads[i]);
        ADD_ROW(tables, fabs(y[i]), name(model->row_names, i), NUMBER(loads[i]),
                NUMBER(model->row_lower[i]), NUMBER(model->row_upper[i]), NUMBER(slack),
                NUMBER(y[i]));
    }
}

mwu_status lp_list_tables(mwu_context *context, const lp_model *model, lp_listed from,
                          mwu_tables *tables)
{
    double *x = tables_fetch(from.x, from.reader, "x", model->columns);
    double *y = tables_fetch(from.y, from.reader, "y", model->rows);
    double *whole = tables_fetch(from.integer_x, from.reader, "integer_x", model->columns);
    double *loads = mwu_array_create(model->rows, sizeof *loads);
    const bool fits = x && y && whole && loads;
    if (fits && !(from.reader && mwu_json_status(from.reader) != MWU_OK)) {
        list_variables(model, from.cost_sign, x, whole, tables);
        list_rows(model, x, y, loads, tables);
    }
    free(x);
    free(y);
    free(whole);
    free(loads);
    return fits ? MWU_OK : MWU_OUT_OF_MEMORY(context);
}
