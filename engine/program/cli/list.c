#include "core/module_name.h"
#include "program/cli/command.h"

#include <string.h>

typedef struct listing {
    const char *wanted;  /* NULL for all */
    const char *heading; /* printed before the next entry; then NULL */
    int shown;
} listing;

static void print_entry(listing *list, const char *name, const char *summary, const char *path,
                        const mwu_option *options)
{
    if (list->wanted && strcmp(list->wanted, name) != 0) {
        return;
    }
    if (list->heading) {
        printf("%s%s\n", list->shown ? "\n" : "", list->heading);
        list->heading = NULL;
    }
    list->shown++;
    printf("\n  %s: %s\n    %s", name, summary ? summary : "", path ? "from " : "built in");
    console_put(stdout, path ? path : "");
    putchar('\n');
    command_print_options(options);
}

static void print_plugin(void *list, const mwu_plugin *plugin)
{
    const mwu_plugin_table *table = mwu_plugin_get_table(plugin);
    print_entry(list, table->name, table->summary, mwu_plugin_get_path(plugin), table->options);
}

static void print_method(void *list, const mwu_method *method)
{
    const mwu_method_table *table = mwu_method_get_table(method);
    print_entry(list, table->name, table->summary, mwu_method_get_path(method), table->options);
}

/* A shared object may hold either. */
static mwu_status print_file(mwu_context *context, const char *path)
{
    listing list = {.heading = "Plugins"};
    mwu_plugin *plugin = NULL;
    mwu_method *method = NULL;
    mwu_status status = MWU_OK;
    if (mwu_method_load(context, path, &method) == MWU_OK) {
        list.heading = "Methods";
        print_method(&list, method);
    } else if ((status = mwu_plugin_load(context, path, &plugin)) == MWU_OK) {
        print_plugin(&list, plugin);
    }
    mwu_method_close(method);
    mwu_plugin_close(plugin);
    return status;
}

static int run(console *out, const arguments *given)
{
    if (given->operand_count && module_name_is_path(given->operands[0])) {
        const mwu_status status = print_file(out->context, given->operands[0]);
        return status == MWU_OK ? EXIT_DONE : console_fail(out, status, NULL);
    }
    listing list = {.wanted = given->operand_count ? given->operands[0] : NULL,
                    .heading = "Plugins"};
    mwu_status status = mwu_plugin_list(out->context, print_plugin, &list);
    list.heading = "Methods";
    if (status == MWU_OK) {
        print_entry(&list, "auto", "the default; the same as proximal", NULL, NULL);
        status = mwu_method_list(out->context, print_method, &list);
    }
    if (status == MWU_OK && list.wanted && list.shown == 0) {
        status =
            MWU_FAIL(out->context, MWU_BAD_INPUT, "no plugin or method is named '%s'", list.wanted);
    }
    if (status != MWU_OK) {
        return console_fail(out, status, NULL);
    }
    if (!list.wanted) {
        puts("\nOptions of every method\n");
        command_print_options(mwu_solver_common_options());
    }
    return EXIT_DONE;
}

static const flag flags[] = {{0}};

const command list_command = {
    .name = "list",
    .operands = {"[NAME]"},
    .summary = "Show the plugins and methods, with their options",
    .details = "With NAME, or the path of a shared object, shows only that one. Plugins are\n"
               "looked for in the folders of MWU_PLUGIN_PATH, then in the install folder.\n"
               "Options go to --set KEY=VALUE, or in an INI file.",
    .flags = flags,
    .run = run,
};
