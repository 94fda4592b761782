#include "program/cli/command.h"

static void print_kind(void *user, const mwu_plugin *plugin)
{
    (void)user;
    const mwu_ext_generate *generator = mwu_plugin_get_extension(plugin, MWU_EXT_GENERATE);
    if (generator) {
        printf("\n  %s: %s\n", mwu_plugin_get_table(plugin)->name,
               generator->summary ? generator->summary : "");
        command_print_options(generator->options);
    }
}

static void print_kinds(mwu_context *context)
{
    puts("\nKinds:");
    if (mwu_plugin_list(context, print_kind, NULL) != MWU_OK) {
        puts(mwu_context_message(context));
    }
}

static mwu_status write_instance(mwu_context *context, const mwu_plugin *plugin,
                                 const arguments *given)
{
    const mwu_ext_generate *generator = mwu_plugin_get_extension(plugin, MWU_EXT_GENERATE);
    if (!generator) {
        return MWU_FAIL(context, MWU_BAD_INPUT,
                        "plugin %s makes no instances; `mwu generate --help` lists those that do",
                        mwu_plugin_get_table(plugin)->name);
    }
    const char *seed = arguments_find(given, "seed");
    mwu_options *options = NULL;
    mwu_options *common = NULL;
    mwu_status status = mwu_options_create(context, generator->options, &options);
    if (status == MWU_OK) {
        status = mwu_options_create(context, mwu_solver_common_options(), &common);
    }
    if (status == MWU_OK && seed) {
        status = mwu_options_set(context, common, "seed", seed);
    }
    if (status == MWU_OK) {
        status = arguments_apply(context, given, options, NULL);
    }
    if (status == MWU_OK) {
        status = generator->write(context, options, (uint64_t)mwu_options_integer(common, "seed"),
                                  stdout);
    }
    mwu_options_destroy(options);
    mwu_options_destroy(common);
    return status;
}

static int run(console *out, const arguments *given)
{
    mwu_plugin *plugin = NULL;
    mwu_status status = mwu_plugin_load(out->context, given->operands[0], &plugin);
    if (status == MWU_OK) {
        status = write_instance(out->context, plugin, given);
    }
    mwu_plugin_close(plugin);
    return status == MWU_OK ? EXIT_DONE : console_fail(out, status, NULL);
}

static const flag flags[] = {
    {.name = "seed", .value = "N", .help = "picks the instance (default 1)"},
    {.name = "set", .value = "KEY=VALUE", .help = "an option of the kind; repeatable"},
    {0},
};

const command generate_command = {
    .name = "generate",
    .operands = {"KIND"},
    .summary = "Write a random instance to standard output",
    .details = "KIND is the plugin that the instance is for. The same seed and options give the\n"
               "same file.\n\n"
               "  mwu generate cover --set rows=500 --seed 7 | mwu solve cover -",
    .flags = flags,
    .print_choices = print_kinds,
    .run = run,
};
