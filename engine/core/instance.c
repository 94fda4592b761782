/* The life of an instance: opened, described once, closed. */
#include "core/form.h"

#include <stdlib.h>
#include <string.h>

mwu_status plugin_blame(mwu_context *context, const mwu_plugin *plugin, const char *function,
                        mwu_status status)
{
    if (status < MWU_OK || status > MWU_UNSUITED) {
        return MWU_FAIL(context, MWU_FAILED, "plugin %s: %s() returned %d, which is no mwu_status",
                        plugin->table->name, function, (int)status);
    }
    if (status != MWU_OK && !context->message[0]) {
        mwu_context_explain(context, "plugin %s: %s() gave status %d and no message",
                            plugin->table->name, function, (int)status);
    }
    return status;
}

/* Where an instance comes from: a file, or with `input`, a program's structure. */
typedef struct origin {
    const char *path;
    const mwu_ext_input *input;
    const void *data;
} origin;

static mwu_status copy_options(mwu_context *context, const mwu_options *given,
                               mwu_instance *instance)
{
    mwu_status status =
        mwu_options_create(context, instance->plugin->table->options, &instance->options);
    const mwu_option *option = NULL;
    for (int32_t k = 0;
         status == MWU_OK && given && (option = mwu_options_at(instance->options, k)); k++) {
        if (mwu_options_given(given, option->name)) {
            status = mwu_options_set(context, instance->options, option->name,
                                     mwu_options_text(given, option->name));
        }
    }
    return status;
}

static mwu_status open_data(mwu_context *context, origin from, const mwu_options *options,
                            mwu_instance *instance)
{
    const mwu_plugin_table *table = instance->plugin->table;
    mwu_status status = copy_options(context, options, instance);
    if (status != MWU_OK) {
        return status;
    }
    const double start = clock_seconds();
    remarks *outer = context->root->remarks;
    context->root->remarks = &instance->remarks;
    const mwu_options *outer_options = context->root->options;
    context->root->options = instance->options;
    context->root->script = instance->plugin->module.path;
    context->message[0] = '\0';
    status = from.input ? from.input->create(context, from.data, instance->options, &instance->data)
                        : table->open(context, from.path, instance->options, &instance->data);
    context->root->remarks = outer;
    context->root->options = outer_options;
    instance->read_seconds = clock_seconds() - start;
    return plugin_blame(context, instance->plugin, from.input ? "create" : "open", status);
}

static mwu_status open_instance(mwu_context *context, const mwu_plugin *plugin, origin from,
                                const mwu_options *options, mwu_instance **instance)
{
    *instance = calloc(1, sizeof **instance);
    if (!*instance) {
        return MWU_OUT_OF_MEMORY(context);
    }
    (*instance)->plugin = plugin;
    const mwu_status status = open_data(context, from, options, *instance);
    if (status != MWU_OK) {
        mwu_instance_close(*instance);
        *instance = NULL;
    }
    return status;
}

mwu_status mwu_instance_open(mwu_context *context, const mwu_plugin *plugin, const char *path,
                             const mwu_options *options, mwu_instance **instance)
{
    *instance = NULL;
    if (!plugin->table->open) {
        return MWU_FAIL(context, MWU_BAD_INPUT, "plugin %s has no open(), so it reads no files",
                        plugin->table->name);
    }
    return open_instance(context, plugin, (origin){.path = path}, options, instance);
}

mwu_status mwu_instance_create(mwu_context *context, const mwu_plugin *plugin, const char *layout,
                               const void *data, const mwu_options *options,
                               mwu_instance **instance)
{
    *instance = NULL;
    const mwu_ext_input *input = plugin_find_layout(context, plugin, MWU_EXT_INPUT, layout);
    if (!input) {
        return MWU_BAD_INPUT;
    }
    if (!input->create || !plugin->table->close) {
        return MWU_FAIL(context, MWU_FAILED, "plugin %s: %s needs create() and close()",
                        plugin->table->name, layout);
    }
    if (!data) {
        return MWU_FAIL(context, MWU_BAD_INPUT, "the data for %s is NULL", layout);
    }
    return open_instance(context, plugin, (origin){.input = input, .data = data}, options,
                         instance);
}

mwu_status mwu_instance_wrap(mwu_context *context, const mwu_plugin *plugin, void *data,
                             mwu_instance **instance)
{
    *instance = NULL;
    if (plugin->module.path) {
        return MWU_FAIL(context, MWU_BAD_INPUT,
                        "plugin %s was loaded, so its instances are its own; use "
                        "mwu_instance_create()",
                        plugin->table->name);
    }
    *instance = malloc(sizeof **instance);
    if (!*instance) {
        return MWU_OUT_OF_MEMORY(context);
    }
    **instance = (mwu_instance){.plugin = plugin, .data = data, .wrapped = true};
    return MWU_OK;
}

void mwu_instance_close(mwu_instance *instance)
{
    if (!instance) {
        return;
    }
    if (instance->data && !instance->wrapped) {
        instance->plugin->table->close(instance->data);
    }
    mwu_options_destroy(instance->options);
    form_clear(&instance->form);
    remarks_clear(&instance->remarks);
    free(instance->objection);
    free(instance);
}

void instance_assume(mwu_instance *instance, double size)
{
    const mwu_ext_widen *widen = instance->plugin->widen;
    const double first = widen ? widen->suggest(instance->data) : 0;
    size = size > 0 ? size : first;
    if (!widen || !(first > 0) || size == instance->size) {
        return;
    }
    widen->assume(instance->data, size);
    instance->size = size;
    while (instance->described && instance->remarks.note_count > instance->read_notes) {
        free(instance->remarks.notes[--instance->remarks.note_count]);
    }
    form_clear(&instance->form);
    free(instance->objection);
    instance->objection = NULL;
    instance->problem = (mwu_problem){0};
    instance->described = false;
}

mwu_status instance_describe(mwu_context *context, mwu_instance *instance)
{
    instance_assume(instance, instance->size);
    if (instance->described) {
        if (instance->verdict != MWU_OK) {
            mwu_context_explain(context, "%s",
                                instance->objection ? instance->objection : "out of memory");
        }
        return instance->verdict;
    }
    remarks *outer = context->root->remarks;
    instance->read_notes = instance->remarks.note_count;
    context->root->remarks = &instance->remarks;
    context->message[0] = '\0';
    mwu_status status =
        instance->plugin->table->describe(context, instance->data, &instance->problem);
    context->root->remarks = outer;
    status = plugin_blame(context, instance->plugin, "describe", status);
    if (status == MWU_OK) {
        status = form_build(context, instance);
    }
    instance->described = true;
    /* describe() is called once only, so an instance that was stopped in it is of no more use. */
    instance->verdict = status == MWU_STOPPED ? MWU_FAILED : status;
    if (status != MWU_OK) {
        instance->objection =
            strdup(status == MWU_STOPPED ? "the instance was stopped in its set-up; open it again"
                                         : context->message);
    }
    return status;
}

int32_t instance_count_weights(const mwu_instance *instance)
{
    const mwu_ext_weights *own = instance->plugin->weights;
    return own ? own->count(instance->data) : instance->form.resources;
}

/* The weights of an infeasible problem are a direction, and have no scale. */
const double *result_lend_weights(const full_result *full)
{
    const mwu_ext_weights *own = full->instance->plugin->weights;
    return full->result.outcome == MWU_OUTCOME_INFEASIBLE ? NULL
           : !own                                         ? full->certificate.weights
           : full->built                                  ? own->lend(full->solution)
                                                          : NULL;
}

const char *instance_name_resource(const mwu_instance *instance, int32_t resource, char *text)
{
    snprintf(text, RESOURCE_NAME_SIZE, "resource %d", resource);
    if (instance->plugin->names && !instance->plugin->weights) {
        instance->plugin->names->name(instance->data, resource, text, RESOURCE_NAME_SIZE);
    }
    return text;
}
