/* The lp plugin's options and tables. */
#include "common/lookup.h"
#include "formats/lp/from_arrays.h"
#include "lp.h"

#include <mwu/table.h>

#include <stdlib.h>

static const mwu_option OPTIONS[] = {
    {"format", MWU_OPTION_CHOICE, "auto", "the file's format", LP_FORMATS, 0, 0},
    {"graph", MWU_OPTION_CHOICE, "auto", "what to make of a graph", LP_GRAPH_PROBLEMS, 0, 0},
    {"bound", MWU_OPTION_REAL, NULL,
     "how far a variable may go where neither the file nor the rows bound it; by default, as far "
     "as it needs",
     NULL, 1e-100, 1e100},
    MWU_TABLE_OPTIONS,
    {0},
};

static void configure(lp_instance *lp, const mwu_options *options)
{
    lp->bound_given = mwu_options_given(options, "bound");
    lp_assume(lp, mwu_options_real(options, "bound"));
}

static mwu_status open_instance(mwu_context *context, const char *path, const mwu_options *options,
                                void **instance)
{
    lp_instance *lp = *instance = calloc(1, sizeof *lp);
    if (!lp) {
        return MWU_OUT_OF_MEMORY(context);
    }
    configure(lp, options);
    return lp_model_read(context, path, mwu_options_text(options, "format"),
                         mwu_options_text(options, "graph"), &lp->model);
}

static mwu_status create_instance(mwu_context *context, const void *data,
                                  const mwu_options *options, void **instance)
{
    lp_instance *lp = *instance = calloc(1, sizeof *lp);
    if (!lp) {
        return MWU_OUT_OF_MEMORY(context);
    }
    configure(lp, options);
    return lp_model_from_arrays(context, data, &lp->model);
}

static void close_instance(void *instance)
{
    lp_instance *lp = instance;
    lp_form_clear(&lp->form);
    lp_box_clear(&lp->box);
    lp_model_clear(&lp->model);
    free(lp);
}

static mwu_status describe(mwu_context *context, void *instance, mwu_problem *problem)
{
    lp_instance *lp = instance;
    lp_form_clear(&lp->form); /* of an attempt that failed */
    lp_box_clear(&lp->box);
    const mwu_status status = lp_box_build(context, &lp->model, lp->bound, &lp->box);
    if (status != MWU_OK) {
        return status;
    }
    mwu_log(context, MWU_LOG_DEBUG, "columns with a bound derived from the rows: %d",
            lp->box.derived_count);
    problem->assumption = lp_note_box(context, lp, &lp->box);
    return lp_form_build(context, lp, problem);
}

static void name_row(const void *instance, int32_t resource, char *text, size_t size)
{
    const lp_instance *lp = instance;
    int32_t row = 0;
    for (int32_t beyond = lp->model.rows; beyond - row > 1;) {
        const int32_t middle = row + (beyond - row) / 2;
        *(lp->form.firsts[middle] <= resource ? &row : &beyond) = middle;
    }
    snprintf(text, size, "row %s", lp_model_name(&lp->model, lp->model.row_names, row).text);
}

static const void *find_extension(const char *name)
{
    static const mwu_ext_names names = {name_row};
    static const mwu_ext_input input = {.create = create_instance};
    static const named_table known[] = {
        {MWU_EXT_WIDTH, &lp_width},       {MWU_EXT_WIDEN, &lp_widen},
        {MWU_EXT_NAMES, &names},          {MWU_EXT_COLUMNS, &lp_columns},
        {MWU_EXT_SOLUTION, &lp_solution}, {MWU_EXT_VERIFY, &lp_verify},
        {MWU_EXT_TABLES, &lp_tables},     {MWU_LP_PROBLEM, &input},
        {MWU_LP_SOLUTION, &lp_output},    {0},
    };
    return look_up_table(known, name);
}

MWU_PLUGIN = {
    .abi_version = MWU_ABI_VERSION,
    .name = "lp",
    .summary = "general LP over a box: a dual bound and a nearly feasible point",
    .options = OPTIONS,
    .open = open_instance,
    .close = close_instance,
    .describe = describe,
    .respond = lp_respond,
    .extension = find_extension,
};
