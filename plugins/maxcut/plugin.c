/* The maxcut plugin's options and tables. */
#include "common/lookup.h"
#include "maxcut.h"

#include <mwu/maxcut.h>
#include <mwu/table.h>

#include <stdlib.h>

static const mwu_option options_table[] = {
    {"format", MWU_OPTION_CHOICE, "auto", "the file's format", GRAPH_FORMATS, 0, 0},
    {"rank", MWU_OPTION_INTEGER, "0", "columns of the factor at the start; 0 picks them", NULL, 0,
     MWU_POWER_MOST_RANK},
    {"roundings", MWU_OPTION_INTEGER, "4", "random hyperplanes tried, each with local search", NULL,
     1, INT32_MAX},
    {"eigensolver", MWU_OPTION_CHOICE, "lanczos", "how the textbook methods' oracle finds a vector",
     "lanczos|power", 0, 0},
    MWU_TABLE_OPTIONS,
    {0},
};

maxcut_instance *maxcut_create_instance(const mwu_options *options)
{
    maxcut_instance *maxcut = calloc(1, sizeof *maxcut);
    if (maxcut) {
        maxcut->rank = (int32_t)mwu_options_integer(options, "rank");
        maxcut->roundings = (int32_t)mwu_options_integer(options, "roundings");
        maxcut->eigensolver = (maxcut_eigensolver)mwu_options_integer(options, "eigensolver");
        maxcut->eigensolver_given = mwu_options_given(options, "eigensolver");
    }
    return maxcut;
}

static mwu_status open_instance(mwu_context *context, const char *path, const mwu_options *options,
                                void **instance)
{
    maxcut_instance *maxcut = maxcut_create_instance(options);
    if (!maxcut) {
        return MWU_OUT_OF_MEMORY(context);
    }
    *instance = maxcut;
    const mwu_status status =
        graph_read(context, path, mwu_options_text(options, "format"), &maxcut->graph);
    if (status == MWU_OK && maxcut->graph.vertex_weights) {
        mwu_log(context, MWU_LOG_NOTE, "the weights of the vertices play no part in a cut");
    }
    return status;
}

static void release_form(maxcut_instance *maxcut)
{
    free(maxcut->starts);
    free(maxcut->indices);
    free(maxcut->values);
    free(maxcut->diagonal);
    free(maxcut->rows);
    maxcut->starts = NULL;
    maxcut->indices = maxcut->rows = NULL;
    maxcut->values = maxcut->diagonal = NULL;
}

static void close_instance(void *instance)
{
    maxcut_instance *maxcut = instance;
    graph_release(&maxcut->graph);
    release_form(maxcut);
    free(maxcut);
}

static mwu_status describe(mwu_context *context, void *instance, mwu_problem *problem)
{
    release_form(instance); /* of an attempt that ran out of memory */
    return maxcut_build_form(context, instance, problem);
}

static const void *find_extension(const char *name)
{
    static const named_table known[] = {
        {MWU_EXT_WIDTH, &maxcut_width},
        {MWU_EXT_AGGREGATE, &maxcut_aggregate},
        {MWU_EXT_TIGHTEN, &maxcut_tighten},
        {MWU_EXT_DENSE, &maxcut_dense},
        {MWU_EXT_SOLUTION, &maxcut_solution},
        {MWU_EXT_VERIFY, &maxcut_verify},
        {MWU_EXT_TABLES, &maxcut_tables},
        {MWU_EXT_NAMES, &maxcut_names},
        {MWU_EXT_GENERATE, &maxcut_generate},
        {MWU_MAXCUT_PROBLEM, &maxcut_input},
        {MWU_MAXCUT_SOLUTION, &maxcut_output},
        {MWU_EXT_WEIGHTS, &maxcut_weights},
        {0},
    };
    return look_up_table(known, name);
}

MWU_PLUGIN = {
    .abi_version = MWU_ABI_VERSION,
    .name = "maxcut",
    .summary = "the semidefinite relaxation of maximum cut, and a cut rounded from it",
    .options = options_table,
    .open = open_instance,
    .close = close_instance,
    .describe = describe,
    .respond = maxcut_respond,
    .create_scratch = maxcut_create_scratch,
    .destroy_scratch = maxcut_destroy_scratch,
    .extension = find_extension,
};
