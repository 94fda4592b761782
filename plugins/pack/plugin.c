/* The pack plugin's table. */
#include "pack.h"

#include <mwu/table.h>

static const mwu_option pack_options[] = {{.name = "format",
                                           .type = MWU_OPTION_CHOICE,
                                           .fallback = "auto",
                                           .help = "the file's format; a graph gives its matchings",
                                           .choices = LP_FORMATS},
                                          MWU_TABLE_OPTIONS,
                                          {0}};

static const cover_variant VARIANT = {
    .side = -1, .reduce = pack_reduce, .complete_prices = pack_complete_prices};

static mwu_status open_instance(mwu_context *context, const char *path, const mwu_options *options,
                                void **instance)
{
    return cover_open(context, path, options, LP_MATCHING, &VARIANT, instance);
}

static mwu_status create_instance(mwu_context *context, const void *arrays,
                                  const mwu_options *options, void **instance)
{
    return cover_create(context, arrays, options, &VARIANT, instance);
}

static const void *find_extension(const char *name)
{
    static const mwu_ext_input input = {.create = create_instance};
    static const mwu_ext_columns columns = {.lend = cover_lend, .repair = pack_repair};
    static const named_table own[] = {{MWU_LP_PROBLEM, &input},
                                      {MWU_EXT_COLUMNS, &columns},
                                      {MWU_EXT_GENERATE, &pack_generate},
                                      {0}};
    return cover_find_extension(own, name);
}

MWU_PLUGIN = {.abi_version = MWU_ABI_VERSION,
              .name = "pack",
              .summary = "packing LP: max c.x with Ax <= b and 0 <= x <= u, all non-negative",
              .options = pack_options,
              .open = open_instance,
              .close = cover_close,
              .describe = cover_describe,
              .respond = cover_respond,
              .create_scratch = cover_create_scratch,
              .destroy_scratch = cover_destroy_scratch,
              .extension = find_extension};
