/* What an SNDlib file means, in either form. */
#include "sndlib.h"

#include <string.h>

sndlib_file sndlib_begin(network_reader *base)
{
    return (sndlib_file){
        .base = base,
        .demands_only = base->in_demands,
        .skips_demands = !base->in_demands && mwu_options_text(base->options, "demands"),
        .capacity = mwu_options_text(base->options, "capacity"),
    };
}

void sndlib_add_node(sndlib_file *file, int64_t line, mwu_span name)
{
    if (reader_find_named(file->base, name) >= 0) {
        mwu_text_fail_at(file->base->text, line, "node '%.*s' is listed twice", MWU_SHOW(name));
    }
    reader_add_named(file->base, name);
}

int32_t sndlib_find_node(const sndlib_file *file, int64_t line, mwu_span name)
{
    const int32_t node = reader_find_named(file->base, name);
    if (node < 0) {
        mwu_text_fail_at(file->base->text, line, "'%.*s' is not among the network's nodes",
                         MWU_SHOW(name));
    }
    return node;
}

void sndlib_add_link(sndlib_file *file, const sndlib_link *link)
{
    const bool modular = strcmp(file->capacity, "module") == 0 ||
                         (strcmp(file->capacity, "auto") == 0 && link->installed == 0);
    file->from_modules += modular;
    reader_add_link(file->base, link->tail, link->head,
                    modular ? link->first_module : link->installed, link->cost);
}

static void note_readings(const sndlib_file *file)
{
    mwu_context *context = file->base->context;
    if (!file->demands_only) {
        mwu_log(context, MWU_LOG_NOTE,
                "capacity is the pre-installed amount on %d links and the first module's on %d",
                file->base->net->links - file->from_modules, file->from_modules);
    }
    if (file->hop_limits > 0) {
        mwu_log(context, MWU_LOG_NOTE, "hop limits are not applied; demands that have one: %lld",
                (long long)file->hop_limits);
    }
    if (file->routing_units > 0) {
        mwu_log(context, MWU_LOG_NOTE,
                "routing units are not applied; demands whose unit is not 1: %lld",
                (long long)file->routing_units);
    }
    if (file->has_paths) {
        mwu_log(context, MWU_LOG_NOTE, "admissible paths are not applied: flow may take any path");
    }
}

void sndlib_finish(const sndlib_file *file, int64_t line)
{
    mwu_text *text = file->base->text;
    if (!file->demands_only && file->base->net->links == 0 && file->has_demands) {
        mwu_text_fail_at(text, line, "this file holds SNDlib demands and no links; %s",
                         reader_advise_on_demands(file->base));
    }
    if (!file->demands_only && !file->has_links) {
        mwu_text_fail_at(text, line, "the file ends without a LINKS section");
    }
    if (!file->has_demands && !file->skips_demands) {
        mwu_text_fail_at(text, line, "the file ends without a DEMANDS section");
    }
    if (reader_is_sound(file->base)) {
        note_readings(file);
    }
}
