/* Finding a method: built in, loaded or registered. */
#include "core/letters.h"
#include "core/module.h"
#include "methods/builtin.h"

#include <stdlib.h>

static const char ENTRY[] = "mwu_method_entry";

static const mwu_method_table *const builtin_methods[] = {
    &method_auto,          &method_multipliers, &method_pdhg,       &method_low_rank,
    &method_linear,        &method_hedge,       &method_optimistic, &method_pst,
    &method_garg_konemann, &method_young,       &method_volume,     NULL};

static const mwu_method_table *find_builtin(const char *name)
{
    if (is_same_word(name, "auto")) {
        return &method_auto;
    }
    for (const mwu_method_table *const *table = builtin_methods; *table; table++) {
        if (is_same_word(name, (*table)->name)) {
            return *table;
        }
    }
    return NULL;
}

static mwu_status adopt(mwu_context *context, const mwu_method_table *table, const char *origin,
                        mwu_method **method)
{
    *method = NULL;
    const mwu_status status = module_check_version(context, origin, table->abi_version);
    if (status != MWU_OK) {
        return status;
    }
    if (!table->name || !table->create || !table->step || !table->destroy) {
        return MWU_FAIL(context, MWU_FAILED,
                        "%s: its table needs a name, create(), step() and destroy()", origin);
    }
    *method = calloc(1, sizeof **method);
    if (!*method) {
        return MWU_OUT_OF_MEMORY(context);
    }
    (*method)->table = table;
    return MWU_OK;
}

mwu_status mwu_method_register(mwu_context *context, const mwu_method_table *table,
                               mwu_method **method)
{
    return adopt(context, table, "the registered method", method);
}

mwu_status mwu_method_load(mwu_context *context, const char *name, mwu_method **method)
{
    const void *table = find_builtin(name);
    if (table) {
        return adopt(context, table, name, method);
    }
    module opened;
    *method = NULL;
    mwu_status status = module_open(context, "method", name, ENTRY, &opened, &table);
    if (status == MWU_OK) {
        status = adopt(context, table, opened.path, method);
    }
    if (*method) {
        (*method)->module = opened;
    } else {
        module_close(&opened);
    }
    return status;
}

void mwu_method_close(mwu_method *method)
{
    if (method) {
        module_close(&method->module);
        free(method);
    }
}

const mwu_method_table *mwu_method_get_table(const mwu_method *method)
{
    return method->table;
}

const char *mwu_method_get_path(const mwu_method *method)
{
    return method->module.path;
}

typedef struct listing {
    mwu_context *context;
    mwu_method_visitor visit;
    void *user;
} listing;

static void visit_named(void *user, const char *name)
{
    const listing *list = user;
    mwu_method *method = NULL;
    if (find_builtin(name)) {
        return;
    }
    if (mwu_method_load(list->context, name, &method) == MWU_OK) {
        list->visit(list->user, method);
    } else {
        mwu_log(list->context, MWU_LOG_WARNING, "%s", list->context->message);
    }
    mwu_method_close(method);
}

mwu_status mwu_method_list(mwu_context *context, mwu_method_visitor visit, void *user)
{
    for (const mwu_method_table *const *table = builtin_methods; *table; table++) {
        visit(user, &(mwu_method){.table = *table});
    }
    listing list = {context, visit, user};
    return module_list(context, ENTRY, visit_named, &list);
}
