/* The cover plugin's table. */
#include "cover.h"

#include <mwu/table.h>

static const mwu_option cover_options[] = {
    {.name = "format",
     .type = MWU_OPTION_CHOICE,
     .fallback = "auto",
     .help = "the file's format",
     .choices = LP_FORMATS},
    {.name = "graph",
     .type = MWU_OPTION_CHOICE,
     .fallback = "auto",
     .help = "what to make of a graph; auto is a vertex cover, but for PACE ds files",
     .choices = LP_GRAPH_PROBLEMS},
    {.name = "rounding",
     .type = MWU_OPTION_CHOICE,
     .fallback = "quick",
     .help = "the effort spent on an integer cover",
     .choices = "quick|thorough|none"},
    /* in the order of cover_effort */ MWU_TABLE_OPTIONS,
    {0}};

static const cover_variant VARIANT = {.side = 1,
                                      .reduce = cover_reduce,
                                      .complete_prices = cover_complete_prices,
                                      .round = cover_round};

static mwu_status open_instance(mwu_context *context, const char *path, const mwu_options *options,
                                void **instance)
{
    return cover_open(context, path, options, mwu_options_text(options, "graph"), &VARIANT,
                      instance);
}

static mwu_status create_instance(mwu_context *context, const void *arrays,
                                  const mwu_options *options, void **instance)
{
    return cover_create(context, arrays, options, &VARIANT, instance);
}

static const void *find_extension(const char *name)
{
    static const mwu_ext_input input = {.create = create_instance};
    static const mwu_ext_columns columns = {.lend = cover_lend, .repair = cover_repair};
    static const named_table own[] = {{MWU_LP_PROBLEM, &input},
                                      {MWU_EXT_COLUMNS, &columns},
                                      {MWU_EXT_GENERATE, &cover_generate},
                                      {0}};
    return cover_find_extension(own, name);
}

MWU_PLUGIN = {.abi_version = MWU_ABI_VERSION,
              .name = "cover",
              .summary = "covering LP: min c.x with Ax >= b and 0 <= x <= u, all non-negative",
              .options = cover_options,
              .open = open_instance,
              .close = cover_close,
              .describe = cover_describe,
              .respond = cover_respond,
              .create_scratch = cover_create_scratch,
              .destroy_scratch = cover_destroy_scratch,
              .extension = find_extension};
