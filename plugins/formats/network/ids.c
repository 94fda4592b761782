/* The ids of nodes. A number is kept as its digits, so ids may be as sparse as they like. */
#include "reader.h"

#include "formats/names.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Numbers below this are also looked up directly, in a table of at most 16 MB. */
enum { DIRECT_NUMBERS = 1 << 22, NUMBER_TEXT = 24 };

struct network_ids {
    name_table names;
    int32_t *direct; /* by number: the node plus 1, or 0 */
    int64_t direct_room;
};

void network_free_ids(network_ids *ids)
{
    if (ids) {
        names_clear(&ids->names);
        free(ids->direct);
        free(ids);
    }
}

static mwu_span spell(int64_t number, char text[NUMBER_TEXT])
{
    return (mwu_span){text, (size_t)snprintf(text, NUMBER_TEXT, "%" PRId64, number)};
}

static int32_t find_exact(const network *net, mwu_span name)
{
    return net->ids ? names_find(&net->ids->names, name) : -1;
}

int32_t network_find_numbered(const network *net, int64_t number)
{
    if (number < DIRECT_NUMBERS) {
        return net->ids && number < net->ids->direct_room ? net->ids->direct[number] - 1 : -1;
    }
    char text[NUMBER_TEXT];
    return find_exact(net, spell(number, text));
}

int32_t network_find_node(const network *net, const char *name)
{
    /* A solution file may spell the id 10 as its table did: 10.0. */
    const mwu_span span = {name, strlen(name)};
    const int32_t node = find_exact(net, span);
    double number = 0;
    const bool whole = node < 0 && mwu_span_to_real(span, &number) && number >= 0 &&
                       number < 1e15 && number == (double)(int64_t)number;
    return whole && strpbrk(name, ".+") ? network_find_numbered(net, (int64_t)number) : node;
}

const char *network_name_node(const network *net, int32_t node)
{
    return names_get(&net->ids->names, node);
}

bool network_is_utf8(mwu_span span)
{
    int owed = 0; /* bytes that the character still needs */
    for (size_t at = 0; at < span.length; at++) {
        const unsigned char byte = (unsigned char)span.start[at];
        if (((byte & 0xC0) == 0x80) != (owed > 0) || byte == 0xC0 || byte == 0xC1 || byte > 0xF4) {
            return false;
        }
        owed = owed > 0 ? owed - 1 : (byte >= 0xC0) + (byte >= 0xE0) + (byte >= 0xF0);
    }
    return owed == 0;
}

/* The name in UTF-8, valid until the next call. */
static mwu_span recode(network_reader *reader, mwu_span name)
{
    if (network_is_utf8(name)) {
        return name;
    }
    if (!mwu_array_reserve(&reader->name, &reader->name_room, 2 * (int64_t)name.length, 1)) {
        mwu_text_fail_memory(reader->text);
        return name;
    }
    size_t length = 0;
    for (size_t at = 0; at < name.length; at++) {
        const unsigned char byte = (unsigned char)name.start[at];
        if (byte >= 0x80) {
            reader->name[length++] = (char)(0xC0 | byte >> 6);
        }
        reader->name[length++] = (char)(byte >= 0x80 ? byte & 0xBF : byte);
    }
    return (mwu_span){reader->name, length};
}

int32_t reader_find_named(network_reader *reader, mwu_span name)
{
    return find_exact(reader->net, recode(reader, name));
}

bool network_number_nodes(network *net, int32_t count)
{
    char text[NUMBER_TEXT];
    net->ids = calloc(1, sizeof *net->ids);
    while (net->ids && net->nodes < count &&
           names_add(&net->ids->names, spell(net->nodes, text)) != NAME_NONE) {
        net->nodes++;
    }
    return net->ids && net->nodes == count;
}

int32_t reader_add_named(network_reader *reader, mwu_span name)
{
    network *net = reader->net;
    if (!reader_may_add(reader, net->nodes, "nodes")) {
        return -1;
    }
    if (!net->ids) {
        net->ids = calloc(1, sizeof *net->ids);
    }
    const int32_t node = net->ids ? names_add(&net->ids->names, recode(reader, name)) : NAME_NONE;
    if (node == NAME_NONE) {
        mwu_text_fail_memory(reader->text);
        return -1;
    }
    net->nodes = net->ids->names.count;
    return node;
}

int32_t reader_add_numbered(network_reader *reader, int64_t number)
{
    int32_t node = network_find_numbered(reader->net, number);
    if (node >= 0) {
        return node;
    }
    char text[NUMBER_TEXT];
    node = reader_add_named(reader, spell(number, text));
    if (node < 0 || number >= DIRECT_NUMBERS) {
        return node;
    }
    network_ids *ids = reader->net->ids;
    const int64_t room = ids->direct_room;
    if (!mwu_array_reserve(&ids->direct, &ids->direct_room, number + 1, sizeof *ids->direct)) {
        mwu_text_fail_memory(reader->text);
        return -1;
    }
    memset(ids->direct + room, 0, (size_t)(ids->direct_room - room) * sizeof *ids->direct);
    ids->direct[number] = node + 1;
    return node;
}

int32_t reader_read_numbered(network_reader *reader, const char *what, int64_t least, int64_t most)
{
    return reader_add_numbered(reader, mwu_text_read_integer(reader->text, what, least, most));
}

void reader_note_twins(network_reader *reader)
{
    const network_ids *ids = reader->net->ids;
    if (ids && !names_note_twins(reader->context, &ids->names, "nodes")) {
        mwu_text_fail_memory(reader->text);
    }
}

void reader_mark_terminals(network_reader *reader)
{
    network *net = reader->net;
    net->terminal = mwu_array_create(net->nodes, sizeof *net->terminal);
    if (!net->terminal) {
        mwu_text_fail_memory(reader->text);
        return;
    }
    for (int32_t node = 0; reader->first_crossable > 1 && node < net->nodes; node++) {
        net->terminal[node] =
            strtoll(network_name_node(net, node), NULL, 10) < reader->first_crossable;
    }
}
