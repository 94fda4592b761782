/* Picks a network's format, reads its one or two files, and says what was assumed. */
#include "reader.h"

#include "formats/foreign.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static const network_format *const formats[] = {&network_tntp,       &network_sndlib,
                                                &network_repetita,   &network_planar,
                                                &network_sndlib_xml, &network_csv};

static network_content detect(const network_format *format, mwu_text *text)
{
    const network_content content = format->detect(text);
    mwu_text_rewind(text);
    return content;
}

static const network_format *choose_format(network_reader *reader)
{
    const char *name = mwu_options_text(reader->options, "format");
    const bool automatic = strcmp(name, "auto") == 0;
    for (size_t at = 0; at < sizeof formats / sizeof formats[0]; at++) {
        const network_format *format = formats[at];
        if (automatic ? detect(format, reader->text) != CONTENT_FOREIGN
                      : strcmp(name, format->name) == 0 ||
                            (format->alias && strcmp(name, format->alias) == 0)) {
            return format;
        }
    }
    if (mwu_text_next_line(reader->text)) {
        mwu_text_fail(reader->text,
                      "not a network in the TNTP, SNDlib, REPETITA, planar/grid or CSV format");
    } else {
        mwu_text_fail_at(reader->text, 1, "the file is empty");
    }
    return NULL;
}

/* The network's own format, unless the text is plainly in another that names its nodes. */
static const network_format *choose_demand_format(const network_format *own, mwu_text *text)
{
    for (size_t at = 0; at < sizeof formats / sizeof formats[0]; at++) {
        const network_content content = detect(formats[at], text);
        if (content != CONTENT_FOREIGN) {
            const bool plain =
                formats[at] != &network_csv || content != CONTENT_EITHER || own->has_names;
            return formats[at]->has_names && plain ? formats[at] : own;
        }
    }
    return own;
}

/* Makes the file of demands the text at hand, and reads it. */
static mwu_status read_demands(network_reader *reader, const network_format *format,
                               const char *path)
{
    mwu_text_close(reader->text);
    reader->text = NULL;
    const mwu_status status = mwu_text_open(reader->context, path, &reader->text);
    if (status != MWU_OK) {
        return status;
    }
    format = choose_demand_format(format, reader->text);
    if (detect(format, reader->text) == CONTENT_NETWORK) {
        return mwu_text_fail_at(reader->text, 1,
                                "this is a %s network, where its demands were expected",
                                format->title);
    }
    reader->in_demands = true;
    format->read_demands(reader);
    return mwu_text_status(reader->text);
}

static mwu_status read_files(network_reader *reader, const network_format *format, const char *path)
{
    const char *named = mwu_options_text(reader->options, "demands");
    const network_content content = detect(format, reader->text);
    if (content == CONTENT_DEMANDS ||
        (content == CONTENT_EITHER && network_is_named_demands(format, path))) {
        return mwu_text_fail_at(reader->text, 1, "%s holds %s demands, not a network; %s",
                                content == CONTENT_DEMANDS ? "this file" : "by its name, this file",
                                format->title, reader_advise_on_demands(reader));
    }
    if (named && !format->read_demands) {
        return mwu_text_fail_at(reader->text, 1,
                                "a %s file holds its own demands, so demands= does not apply",
                                format->title);
    }
    format->read_network(reader);
    if (!reader_is_sound(reader) || (!named && !format->demand_suffix)) {
        return mwu_text_status(reader->text);
    }
    if (named) {
        return read_demands(reader, format, named);
    }
    char *found = NULL;
    mwu_status status = network_find_beside(reader->context, format, path, &found);
    if (status == MWU_OK) {
        mwu_log(reader->context, MWU_LOG_NOTE, "demands are read from %s", found);
        status = read_demands(reader, format, found);
    }
    free(found);
    return status;
}

static void orient_links(network_reader *reader, const network_format *format)
{
    network *net = reader->net;
    const char *reading = mwu_options_text(reader->options, "links");
    if (strcmp(reading, "auto") == 0) {
        if (!format->undirected && !format->lacks_direction) {
            return;
        }
        reading = format->undirected ? "undirected" : "directed";
    }
    const char *meaning = "each goes from its first node to its second";
    if (strcmp(reading, "undirected") == 0) {
        net->undirected = true;
        meaning = "both directions share the capacity";
    } else if (strcmp(reading, "bidirected") == 0) {
        for (int32_t link = 0, count = net->links; link < count; link++) {
            reader_add_link(reader, net->heads[link], net->tails[link], net->capacities[link],
                            net->costs[link]);
        }
        meaning = "each direction has the whole capacity";
    }
    mwu_log(reader->context, MWU_LOG_NOTE, "links are %s: %s", reading, meaning);
}

void network_note_unused(mwu_context *context, const network *net, int64_t self_demands)
{
    int32_t closed = 0;
    for (int32_t link = 0; link < net->links; link++) {
        closed += net->capacities[link] == 0;
    }
    if (closed > 0) {
        mwu_log(context, MWU_LOG_NOTE, "links of capacity 0, which carry nothing: %d", closed);
    }
    if (self_demands > 0) {
        mwu_log(context, MWU_LOG_NOTE,
                "demands from a node to itself, which are left out: %" PRId64, self_demands);
    }
}

static void note_leftovers(const network_reader *reader, const network_format *format)
{
    network_note_unused(reader->context, reader->net, reader->self_demands);
    if (!format->has_modules &&
        strcmp(mwu_options_text(reader->options, "capacity"), "auto") != 0) {
        mwu_log(reader->context, MWU_LOG_NOTE, "capacity= has no effect on a %s file",
                format->title);
    }
}

static mwu_status read_all(network_reader *reader, const char *path)
{
    const network_format *format = choose_format(reader);
    if (!format) {
        return mwu_text_status(reader->text);
    }
    const mwu_status status = read_files(reader, format, path);
    if (status != MWU_OK) {
        return status;
    }
    orient_links(reader, format);
    reader_mark_terminals(reader);
    reader_note_twins(reader);
    reader_sort_demands(reader);
    note_leftovers(reader, format);
    return mwu_text_status(reader->text);
}

mwu_status network_read(mwu_context *context, const char *path, const mwu_options *options,
                        network *net)
{
    network_reader reader = {.context = context, .options = options, .net = net};
    mwu_status status = mwu_text_open(context, path, &reader.text);
    if (status == MWU_OK) {
        status = read_all(&reader, path);
        foreign_advise(context, reader.text, FAMILY_NETWORK, status);
    }
    mwu_text_close(reader.text);
    free(reader.name);
    return status;
}
