/* A warm start from a solution file, which may be for a changed instance. */
#include "solve/solver.h"

#include <mwu/json.h>

#include <stdlib.h>
#include <string.h>

typedef struct named {
    char *name;
    int32_t position;
    int32_t taken; /* at the first of equal names: how many of them have been matched */
} named;

static int compare_named(const void *one, const void *other)
{
    const named *a = one;
    const named *b = other;
    const int order = strcmp(a->name, b->name);
    return order ? order : a->position - b->position;
}

/* Equal names, such as those of parallel links, are matched in their order. -1 if none is left. */
static int32_t take_position(named *list, int32_t count, const char *name)
{
    int32_t low = 0;
    for (int32_t high = count; low < high;) {
        const int32_t middle = low + (high - low) / 2;
        *(strcmp(list[middle].name, name) < 0 ? &low : &high) =
            middle + (strcmp(list[middle].name, name) < 0);
    }
    const int32_t next = low < count ? low + list[low].taken : count;
    if (next >= count || strcmp(list[next].name, name) != 0) {
        return -1;
    }
    list[low].taken++;
    return list[next].position;
}

/* Returns how many weights have found their name. */
static int64_t match(const mwu_instance *instance, mwu_json_reader *reader, const double *given,
                     int64_t given_count, double *weights)
{
    const int32_t count = instance_count_weights(instance);
    named *list = mwu_array_create(count, sizeof *list);
    bool fits = list != NULL;
    for (int32_t i = 0; fits && i < count; i++) {
        char name[RESOURCE_NAME_SIZE] = "";
        instance->plugin->names->name(instance->data, i, name, sizeof name);
        list[i] = (named){strdup(name), i, 0};
        fits = list[i].name != NULL;
    }
    int64_t matched = 0;
    if (fits) {
        qsort(list, (size_t)count, sizeof *list, compare_named);
        mwu_json_enter_array(reader);
    } else {
        mwu_json_fail(reader, MWU_NO_MEMORY, "out of memory");
    }
    for (int64_t k = 0; fits && k < given_count && mwu_json_next_element(reader); k++) {
        const int32_t position = take_position(list, count, mwu_json_read_string(reader));
        if (position >= 0) {
            weights[position] = given[k];
            matched++;
        }
    }
    for (int32_t i = 0; list && i < count; i++) {
        free(list[i].name);
    }
    free(list);
    return matched;
}

mwu_status start_read(mwu_context *context, const mwu_instance *instance, const char *path,
                      double *weights)
{
    mwu_json_reader *reader = NULL;
    const mwu_status opened = mwu_json_open_reader(context, path, &reader);
    if (opened != MWU_OK) {
        return opened;
    }
    const mwu_plugin *plugin = instance->plugin;
    const char *writer = mwu_json_find(reader, "plugin") ? mwu_json_read_string(reader) : "";
    if (strcmp(writer, plugin->table->name) != 0) {
        mwu_json_fail(reader, MWU_BAD_INPUT, "this is no solution for the plugin %s",
                      plugin->table->name);
    }
    if (!mwu_json_find(reader, START_WEIGHTS) &&
        (plugin->solution || !mwu_json_find(reader, "weights"))) {
        mwu_json_fail(reader, MWU_BAD_INPUT,
                      "the file has no weights to start from: its solve proved no bound, or was "
                      "by mwu 0.1");
    }
    double *given = NULL;
    int64_t count = 0;
    mwu_json_enter_array(reader);
    for (int64_t room = 0; mwu_json_next_element(reader);) {
        if (mwu_array_reserve(&given, &room, count + 1, sizeof *given)) {
            given[count++] = mwu_json_read_real(reader);
        } else {
            mwu_json_fail(reader, MWU_NO_MEMORY, "out of memory");
        }
    }
    const int32_t wanted = instance_count_weights(instance);
    const bool by_name = plugin->names && mwu_json_find(reader, START_NAMES);
    const int64_t matched = by_name          ? match(instance, reader, given, count, weights)
                            : count < wanted ? count
                                             : wanted;
    if (!by_name && given) {
        memcpy(weights, given, (size_t)matched * sizeof *weights);
    }
    const mwu_status status = mwu_json_status(reader);
    if (status == MWU_OK) {
        mwu_log(context, MWU_LOG_NOTE, "starting from %s: %lld of %d weights are matched by %s",
                path, (long long)matched, wanted, by_name ? "name" : "position");
    }
    free(given);
    mwu_json_close_reader(reader);
    return status;
}
