/* SNDlib's XML form, through expat. A DOCTYPE is refused, so no entity can be declared or fetched.
 */
#include "sndlib.h"

#include <expat.h>
#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { CHUNK = 1 << 20 /* bytes between looks at the request to stop */, DEEPEST = 8 };

/* Those from SOURCE on hold a value. */
typedef enum element {
    DOCUMENT,
    SKIPPED,
    NETWORK,
    STRUCTURE,
    NODES,
    NODE,
    COORDINATES,
    LINKS,
    LINK,
    INSTALLED,
    MODULES,
    MODULE,
    DEMANDS,
    DEMAND,
    PATHS,
    PATH,
    SOURCE,
    TARGET,
    X,
    Y,
    CAPACITY,
    ROUTING_COST,
    ROUTING_UNIT,
    DEMAND_VALUE,
    PATH_LENGTH
} element;

static const struct {
    const char *name;
    element parent, kind;
} SCHEMA[] = {
    {"network", DOCUMENT, NETWORK},
    {"meta", NETWORK, SKIPPED},
    {"networkStructure", NETWORK, STRUCTURE},
    {"nodes", STRUCTURE, NODES},
    {"node", NODES, NODE},
    {"coordinates", NODE, COORDINATES},
    {"x", COORDINATES, X},
    {"y", COORDINATES, Y},
    {"links", STRUCTURE, LINKS},
    {"link", LINKS, LINK},
    {"source", LINK, SOURCE},
    {"target", LINK, TARGET},
    {"routingCost", LINK, ROUTING_COST},
    {"setupCost", LINK, SKIPPED},
    {"preInstalledModule", LINK, INSTALLED},
    {"capacity", INSTALLED, CAPACITY},
    {"cost", INSTALLED, SKIPPED},
    {"additionalModules", LINK, MODULES},
    {"addModule", MODULES, MODULE},
    {"capacity", MODULE, CAPACITY},
    {"cost", MODULE, SKIPPED},
    {"demands", NETWORK, DEMANDS},
    {"demand", DEMANDS, DEMAND},
    {"source", DEMAND, SOURCE},
    {"target", DEMAND, TARGET},
    {"routingUnit", DEMAND, ROUTING_UNIT},
    {"demandValue", DEMAND, DEMAND_VALUE},
    {"maxPathLength", DEMAND, PATH_LENGTH},
    {"admissiblePaths", DEMAND, PATHS},
    {"admissiblePath", PATHS, PATH},
};

typedef struct xml_reader {
    sndlib_file file;
    mwu_text *text;
    XML_Parser parser;
    int64_t lines_above; /* blank ones, which XML forbids before its declaration */
    struct {
        element kind;
        uint32_t children; /* a bit for each kind that has come */
    } open[DEEPEST];
    int depth;
    int64_t skipped_depth, unknown;
    char *value;
    int64_t value_length, value_room;
    sndlib_link link; /* its ends serve a demand too */
    bool has_module;
    double capacity, amount;
} xml_reader;

static int64_t get_line(const xml_reader *reader)
{
    return reader->lines_above + (int64_t)XML_GetCurrentLineNumber(reader->parser);
}

static const char *name_element(element kind)
{
    size_t at = 0;
    while (SCHEMA[at].kind != kind) {
        at++;
    }
    return SCHEMA[at].name;
}

/* The name without its namespace prefix. */
static mwu_span get_local(const char *name)
{
    const char *colon = strrchr(name, ':');
    name = colon ? colon + 1 : name;
    return (mwu_span){name, strlen(name)};
}

static mwu_span trim(const char *start, size_t length)
{
    for (; length > 0 && (unsigned char)*start <= ' '; length--) {
        start++;
    }
    while (length > 0 && (unsigned char)start[length - 1] <= ' ') {
        length--;
    }
    return (mwu_span){start, length};
}

static element classify(xml_reader *reader, const char *name)
{
    const element parent = reader->open[reader->depth].kind;
    const mwu_span local = get_local(name);
    for (size_t at = 0; at < sizeof SCHEMA / sizeof *SCHEMA; at++) {
        if (SCHEMA[at].parent == parent && mwu_span_is(local, SCHEMA[at].name)) {
            return SCHEMA[at].kind;
        }
    }
    if (parent == DOCUMENT) {
        mwu_text_fail_at(reader->text, get_line(reader),
                         "the XML root is <%.*s>, not the <network> of SNDlib", MWU_SHOW(local));
    } else if (parent >= SOURCE) {
        mwu_text_fail_at(reader->text, get_line(reader), "expected a value in <%s>, found <%.*s>",
                         name_element(parent), MWU_SHOW(local));
    } else if (reader->unknown++ == 0) {
        mwu_log(
            reader->file.base->context, MWU_LOG_NOTE,
            "elements that SNDlib does not have there are passed over, such as <%.*s> on line %lld",
            MWU_SHOW(local), (long long)get_line(reader));
    }
    return SKIPPED;
}

static void read_node(xml_reader *reader, const char **attributes)
{
    while (*attributes && !mwu_span_is(get_local(*attributes), "id")) {
        attributes += 2;
    }
    const mwu_span name =
        *attributes ? trim(attributes[1], strlen(attributes[1])) : (mwu_span){"", 0};
    if (name.length == 0) {
        mwu_text_fail_at(reader->text, get_line(reader), "a <node> has no id");
    }
    sndlib_add_node(&reader->file, get_line(reader), name);
}

static void on_start(void *user, const char *name, const char **attributes)
{
    xml_reader *reader = user;
    sndlib_file *file = &reader->file;
    const element kind = reader->skipped_depth > 0 ? SKIPPED : classify(reader, name);
    file->has_links |= kind == LINKS;
    file->has_demands |= kind == DEMANDS;
    file->has_paths |= kind == PATH;
    if (kind == SKIPPED || kind == PATH || (kind == STRUCTURE && file->demands_only) ||
        (kind == DEMANDS && file->skips_demands)) {
        reader->skipped_depth++;
        return;
    }
    if ((kind >= SOURCE || kind == INSTALLED) && reader->open[reader->depth].children >> kind & 1) {
        mwu_text_fail_at(reader->text, get_line(reader), "<%s> comes twice", name_element(kind));
    }
    reader->open[reader->depth++].children |= 1U << kind;
    reader->open[reader->depth].kind = kind;
    reader->open[reader->depth].children = 0;
    reader->value_length = 0;
    if (kind == NODE) {
        read_node(reader, attributes);
    } else if (kind == LINK) {
        reader->link = (sndlib_link){0};
        reader->has_module = false;
    }
}

static void on_characters(void *user, const char *characters, int length)
{
    xml_reader *reader = user;
    if (reader->skipped_depth > 0 || reader->open[reader->depth].kind < SOURCE || length == 0) {
        return;
    }
    if (!mwu_array_reserve(&reader->value, &reader->value_room, reader->value_length + length, 1)) {
        mwu_text_fail_memory(reader->text);
        return;
    }
    memcpy(reader->value + reader->value_length, characters, (size_t)length);
    reader->value_length += length;
}

static double read_number(xml_reader *reader, element kind, mwu_span word)
{
    const double least = kind == ROUTING_COST ? -INFINITY : 0;
    const double most = kind == ROUTING_COST || kind == CAPACITY ? INFINITY : DBL_MAX;
    double value = 0;
    if (!mwu_span_to_real(word, &value) || value < least || value > most) {
        mwu_text_fail_at(reader->text, get_line(reader),
                         "expected a %snumber%s in <%s>, found \"%.*s\"",
                         isinf(most) ? "" : "finite ", isinf(least) ? "" : " of at least 0",
                         name_element(kind), MWU_SHOW(word));
    }
    return value;
}

static void end_value(xml_reader *reader, element kind)
{
    const mwu_span word = trim(reader->value ? reader->value : "", (size_t)reader->value_length);
    if (kind == SOURCE) {
        reader->link.tail = sndlib_find_node(&reader->file, get_line(reader), word);
    } else if (kind == TARGET) {
        reader->link.head = sndlib_find_node(&reader->file, get_line(reader), word);
    } else if (kind == X || kind == Y) {
        reader_place_node(reader->file.base, kind == Y, word);
    } else if (kind == CAPACITY) {
        reader->capacity = read_number(reader, kind, word);
    } else if (kind == ROUTING_COST) {
        reader->link.cost = read_number(reader, kind, word);
    } else if (kind == ROUTING_UNIT) {
        reader->file.routing_units += read_number(reader, kind, word) != 1;
    } else if (kind == DEMAND_VALUE) {
        reader->amount = read_number(reader, kind, word);
    } else if (!mwu_span_is(word, "UNLIMITED")) {
        read_number(reader, kind, word);
        reader->file.hop_limits++;
    }
}

static void require(xml_reader *reader, element child)
{
    if (!(reader->open[reader->depth].children >> child & 1)) {
        mwu_text_fail_at(reader->text, get_line(reader), "the <%s> that ends here has no <%s>",
                         name_element(reader->open[reader->depth].kind), name_element(child));
    }
}

static void end_element(xml_reader *reader, element kind)
{
    sndlib_link *link = &reader->link;
    if (kind == LINK || kind == DEMAND) {
        require(reader, SOURCE);
        require(reader, TARGET);
    } else if (kind == INSTALLED || kind == MODULE) {
        require(reader, CAPACITY);
    }
    if (kind >= SOURCE) {
        end_value(reader, kind);
    } else if (kind == INSTALLED) {
        link->installed = reader->capacity;
    } else if (kind == MODULE && !reader->has_module) {
        link->first_module = reader->capacity;
        reader->has_module = true;
    } else if (kind == LINK) {
        reader_check_cost(reader->file.base, link->cost, get_line(reader));
        sndlib_add_link(&reader->file, link);
    } else if (kind == DEMAND) {
        require(reader, DEMAND_VALUE);
        reader_add_demand(reader->file.base, link->tail, link->head, reader->amount);
    }
}

static void on_end(void *user, const char *name)
{
    (void)name;
    xml_reader *reader = user;
    if (reader->skipped_depth > 0) {
        reader->skipped_depth--;
    } else {
        end_element(reader, reader->open[reader->depth].kind);
        reader->depth--;
    }
}

static void on_doctype(void *user, const char *name, const char *system, const char *public,
                       int subset)
{
    (void)name;
    (void)system;
    (void)public;
    (void)subset;
    xml_reader *reader = user;
    mwu_text_fail_at(reader->text, get_line(reader),
                     "a DOCTYPE is not read, since it can declare entities; SNDlib needs none");
    XML_StopParser(reader->parser, XML_FALSE);
}

/* Moves the scanner up to `at`, as it polls only once it has come some way. */
static void follow(mwu_text *text, const char *at)
{
    do {
        const char *cursor = mwu_text_get_unread(text).start;
        mwu_text_skip(text, cursor < at ? (size_t)(at - cursor) : 0);
    } while (mwu_text_get_unread(text).start < at && mwu_text_next_line(text));
    mwu_text_poll(text);
}

static void parse(xml_reader *reader, mwu_span rest)
{
    for (bool last = false; !last && reader_is_sound(reader->file.base);) {
        last = rest.length == 0;
        const size_t length = rest.length < CHUNK ? rest.length : CHUNK;
        if (XML_Parse(reader->parser, rest.start, (int)length, last) != XML_STATUS_OK) {
            const enum XML_Error error = XML_GetErrorCode(reader->parser);
            if (error == XML_ERROR_NO_MEMORY) {
                mwu_text_fail_memory(reader->text);
            }
            mwu_text_fail_at(reader->text, get_line(reader), "bad XML: %s",
                             last && reader->depth > 0 ? "the file ends before its </network>"
                                                       : XML_ErrorString(error));
        }
        rest = (mwu_span){rest.start + length, rest.length - length};
        follow(reader->text, rest.start);
    }
}

static void read_file(network_reader *base)
{
    xml_reader reader = {.file = sndlib_begin(base), .text = base->text};
    mwu_text_set_wrapping(base->text, true);
    if (!mwu_text_has_word(base->text)) {
        mwu_text_fail(base->text, "the file is empty");
        return;
    }
    reader.lines_above = mwu_text_get_line(base->text) - 1;
    const mwu_span all = mwu_text_get_unread(base->text);
    /* The declared encoding is stale once the scanner has decoded, or an editor has saved anew. */
    reader.parser = XML_ParserCreate(network_is_utf8(all) ? "UTF-8" : "ISO-8859-1");
    if (!reader.parser) {
        mwu_text_fail_memory(base->text);
        return;
    }
    XML_SetUserData(reader.parser, &reader);
    XML_SetElementHandler(reader.parser, on_start, on_end);
    XML_SetCharacterDataHandler(reader.parser, on_characters);
    XML_SetStartDoctypeDeclHandler(reader.parser, on_doctype);
    parse(&reader, all);
    sndlib_finish(&reader.file, mwu_text_get_line(base->text));
    XML_ParserFree(reader.parser);
    free(reader.value);
}

/* TNTP's keys are in angle brackets too, but it is asked first. */
static network_content detect(mwu_text *text)
{
    mwu_text_set_wrapping(text, true);
    const mwu_span word = mwu_text_take_word(text);
    return word.length > 1 && *word.start == '<' ? CONTENT_EITHER : CONTENT_FOREIGN;
}

const network_format network_sndlib_xml = {
    .name = "sndlib-xml",
    .title = "SNDlib XML",
    .undirected = true,
    .has_modules = true,
    .has_names = true,
    .detect = detect,
    .read_network = read_file,
    .read_demands = read_file,
};
