/* Loading a plugin, and checking that its tables are whole. */
#include "core/module.h"
#include "core/module_name.h"
#include "core/script.h"

#include <stdlib.h>
#include <string.h>

static const char ENTRY[] = "mwu_plugin_entry";

static void find_extensions(mwu_plugin *plugin)
{
    const void *(*find)(const char *) = plugin->table->extension;
    if (find) {
        plugin->width = find(MWU_EXT_WIDTH);
        plugin->aggregate = find(MWU_EXT_AGGREGATE);
        plugin->repair = find(MWU_EXT_REPAIR);
        plugin->tighten = find(MWU_EXT_TIGHTEN);
        plugin->columns = find(MWU_EXT_COLUMNS);
        plugin->rows = find(MWU_EXT_ROWS);
        plugin->dense = find(MWU_EXT_DENSE);
        plugin->solution = find(MWU_EXT_SOLUTION);
        plugin->verify = find(MWU_EXT_VERIFY);
        plugin->weights = find(MWU_EXT_WEIGHTS);
        plugin->widen = find(MWU_EXT_WIDEN);
        plugin->names = find(MWU_EXT_NAMES);
        plugin->subset = find(MWU_EXT_SUBSET);
        plugin->tables = plugin->solution ? find(MWU_EXT_TABLES) : NULL;
    }
}

static const char *find_missing_member(const mwu_plugin *plugin, bool registered)
{
    const mwu_plugin_table *table = plugin->table;
    const mwu_ext_dense *dense = plugin->dense;
    const mwu_ext_solution *solution = plugin->solution;
    const mwu_ext_weights *weights = plugin->weights;
    const mwu_ext_generate *generate = mwu_plugin_get_extension(plugin, MWU_EXT_GENERATE);
    const struct {
        bool present;
        const char *name;
    } members[] = {
        {table->name && *table->name, "a name"},
        {table->open || registered, "open()"},
        {table->close || !table->open, "close()"},
        {table->describe, "describe()"},
        {table->respond, "respond()"},
        {!table->create_scratch || table->destroy_scratch, "destroy_scratch()"},
        {!plugin->width || plugin->width->measure, "measure() in " MWU_EXT_WIDTH},
        {!plugin->aggregate || plugin->aggregate->solve, "solve() in " MWU_EXT_AGGREGATE},
        {!plugin->repair || plugin->repair->repair, "repair() in " MWU_EXT_REPAIR},
        {!plugin->tighten || plugin->tighten->prove, "prove() in " MWU_EXT_TIGHTEN},
        {!plugin->columns || plugin->columns->lend, "lend() in " MWU_EXT_COLUMNS},
        {!plugin->rows || plugin->rows->lend, "lend() in " MWU_EXT_ROWS},
        {!dense ||
             (dense->create && dense->destroy && dense->copy && dense->fold && dense->evaluate),
         "a member of " MWU_EXT_DENSE},
        {!solution || (solution->build && solution->destroy && solution->write),
         "a member of " MWU_EXT_SOLUTION},
        {!weights || (weights->count && weights->lend && weights->translate),
         "a member of " MWU_EXT_WEIGHTS},
        {!weights || solution, MWU_EXT_SOLUTION ", which " MWU_EXT_WEIGHTS " needs"},
        {!plugin->verify || plugin->verify->verify, "verify() in " MWU_EXT_VERIFY},
        {!plugin->widen ||
             (plugin->widen->suggest && plugin->widen->assume && plugin->widen->binds),
         "a member of " MWU_EXT_WIDEN},
        {!plugin->names || plugin->names->name, "name() in " MWU_EXT_NAMES},
        {!plugin->subset || plugin->subset->choose, "choose() in " MWU_EXT_SUBSET},
        {!plugin->tables || plugin->tables->list, "list() in " MWU_EXT_TABLES},
        {!generate || generate->write, "write() in " MWU_EXT_GENERATE},
    };
    for (size_t k = 0; k < sizeof members / sizeof *members; k++) {
        if (!members[k].present) {
            return members[k].name;
        }
    }
    return NULL;
}

/* `path` is NULL for a registered plugin. */
static mwu_status adopt(mwu_context *context, const mwu_plugin_table *table, const char *path,
                        mwu_plugin **plugin)
{
    const char *origin = path ? path : "the registered plugin";
    *plugin = NULL;
    const mwu_status status = module_check_version(context, origin, table->abi_version);
    if (status != MWU_OK) {
        return status;
    }
    mwu_plugin found = {.table = table};
    find_extensions(&found);
    const char *missing = find_missing_member(&found, !path);
    if (missing) {
        return MWU_FAIL(context, MWU_FAILED, "%s: its table lacks %s", origin, missing);
    }
    *plugin = malloc(sizeof found);
    if (!*plugin) {
        return MWU_OUT_OF_MEMORY(context);
    }
    **plugin = found;
    return MWU_OK;
}

mwu_status mwu_plugin_register(mwu_context *context, const mwu_plugin_table *table,
                               mwu_plugin **plugin)
{
    return adopt(context, table, NULL, plugin);
}

mwu_status mwu_plugin_load(mwu_context *context, const char *name, mwu_plugin **plugin)
{
    module opened = {0};
    const void *table = NULL;
    mwu_plugin_table *made = NULL;
    *plugin = NULL;
    mwu_status status = module_name_is_script(name)
                            ? script_load(context, name, &opened, &made)
                            : module_open(context, "plugin", name, ENTRY, &opened, &table);
    table = made ? made : table;
    if (status == MWU_OK && table) {
        status = adopt(context, table, opened.path, plugin);
    }
    if (*plugin) {
        (*plugin)->module = opened;
        (*plugin)->own_table = made;
    } else {
        free(made);
        module_close(&opened);
    }
    return status;
}

void mwu_plugin_close(mwu_plugin *plugin)
{
    if (plugin) {
        module_close(&plugin->module);
        free(plugin->own_table);
        free(plugin);
    }
}

const mwu_plugin_table *mwu_plugin_get_table(const mwu_plugin *plugin)
{
    return plugin->table;
}

const void *mwu_plugin_get_extension(const mwu_plugin *plugin, const char *name)
{
    return plugin->table->extension ? plugin->table->extension(name) : NULL;
}

const void *plugin_find_layout(mwu_context *context, const mwu_plugin *plugin, const char *kind,
                               const char *layout)
{
    if (!layout || strncmp(layout, kind, strlen(kind)) != 0) {
        mwu_context_explain(context, "the layout is %s; its name must begin with \"%s\"",
                            layout ? layout : "NULL", kind);
        return NULL;
    }
    const void *table = mwu_plugin_get_extension(plugin, layout);
    if (!table) {
        mwu_context_explain(context, "plugin %s does not know the layout %s", plugin->table->name,
                            layout);
    }
    return table;
}

const char *mwu_plugin_get_path(const mwu_plugin *plugin)
{
    return plugin->module.path;
}

typedef struct listing {
    mwu_context *context;
    mwu_plugin_visitor visit;
    void *user;
} listing;

static void visit_named(void *user, const char *name)
{
    const listing *list = user;
    mwu_plugin *plugin = NULL;
    if (mwu_plugin_load(list->context, name, &plugin) == MWU_OK) {
        list->visit(list->user, plugin);
    } else {
        mwu_log(list->context, MWU_LOG_WARNING, "%s", list->context->message);
    }
    mwu_plugin_close(plugin);
}

mwu_status mwu_plugin_list(mwu_context *context, mwu_plugin_visitor visit, void *user)
{
    listing list = {context, visit, user};
    return module_list(context, ENTRY, visit_named, &list);
}
