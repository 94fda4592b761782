/* SNDlib's native format: sections in brackets, with one record a line. */
#include "sndlib.h"

#include <float.h>
#include <math.h>
#include <string.h>

typedef struct sndlib_reader {
    sndlib_file file;
    mwu_text *text;
} sndlib_reader;

/* Brackets need no blanks around them, so they part words, and are looked for in the raw line. */
static void set_syntax(mwu_text *text)
{
    mwu_text_set_comments(text, "#?");
    mwu_text_set_separators(text, "()");
}

/* The rest of the line, up to any comment, without the blanks at its ends. */
static mwu_span peek_content(const mwu_text *text)
{
    mwu_span line = mwu_text_peek_line(text);
    for (size_t at = 1; at < line.length; at++) {
        if (line.start[at] == '#' && strchr(" \t)", line.start[at - 1])) {
            line.length = at;
        }
    }
    while (line.length > 0 && (unsigned char)line.start[line.length - 1] <= ' ') {
        line.length--;
    }
    while (line.length > 0 && (unsigned char)*line.start <= ' ') {
        line = (mwu_span){line.start + 1, line.length - 1};
    }
    return line;
}

static bool ends_with(mwu_span span, char last)
{
    return span.length > 0 && span.start[span.length - 1] == last;
}

static network_content detect(mwu_text *text)
{
    static const char banner[] = "?SNDlib";
    mwu_text_set_comments(text, "#");
    mwu_text_next_line(text);
    const mwu_span line = peek_content(text);
    if (line.length >= strlen(banner) &&
        mwu_span_is((mwu_span){line.start, strlen(banner)}, banner)) {
        return CONTENT_EITHER;
    }
    set_syntax(text);
    return ends_with(line, '(') && (mwu_text_accept(text, "NODES") || mwu_text_accept(text, "META"))
               ? CONTENT_EITHER
               : CONTENT_FOREIGN;
}

static void read_node(sndlib_reader *reader)
{
    const mwu_span name = mwu_text_read_word(reader->text, "a node's id");
    sndlib_add_node(&reader->file, mwu_text_get_line(reader->text), name);
    reader_place_node(reader->file.base, 0, mwu_text_take_word(reader->text));
    reader_place_node(reader->file.base, 1, mwu_text_take_word(reader->text));
}

static int32_t read_end(sndlib_reader *reader, const char *what)
{
    const mwu_span name = mwu_text_read_word(reader->text, what);
    return sndlib_find_node(&reader->file, mwu_text_get_line(reader->text), name);
}

/* Whether a word comes before the end of the line or a comment. */
static bool has_field(mwu_text *text)
{
    if (!mwu_text_has_word(text)) {
        return false;
    }
    const mwu_span rest = peek_content(text);
    return rest.length > 0 && *rest.start != '#';
}

/* The capacity of the first module, or 0 if there is none. */
static double read_modules(mwu_text *text)
{
    double first = 0;
    for (bool is_first = true; has_field(text); is_first = false) {
        const double capacity = mwu_text_read_real(text, "a module's capacity", 0, INFINITY);
        mwu_text_read_real(text, "a module's cost", -INFINITY, INFINITY);
        first = is_first ? capacity : first;
    }
    return first;
}

static void read_link(sndlib_reader *reader)
{
    mwu_text *text = reader->text;
    if (!ends_with(peek_content(text), ')')) {
        mwu_text_fail(text, "a link must end with its modules in brackets");
    }
    mwu_text_read_word(text, "a link's id");
    const int32_t tail = read_end(reader, "a link's source");
    const int32_t head = read_end(reader, "a link's target");
    const double installed = mwu_text_read_real(text, "a pre-installed capacity", 0, INFINITY);
    mwu_text_read_real(text, "the capacity's cost", -INFINITY, INFINITY);
    const double cost = mwu_text_read_real(text, "a routing cost", -INFINITY, INFINITY);
    mwu_text_read_real(text, "a setup cost", -INFINITY, INFINITY);
    const sndlib_link link = {tail, head, installed, read_modules(text), cost};
    sndlib_add_link(&reader->file, &link);
}

static void read_demand(sndlib_reader *reader)
{
    mwu_text *text = reader->text;
    mwu_text_read_word(text, "a demand's id");
    const int32_t source = read_end(reader, "a demand's source");
    const int32_t target = read_end(reader, "a demand's target");
    reader->file.routing_units += mwu_text_read_real(text, "a routing unit", 0, DBL_MAX) != 1;
    const double amount = mwu_text_read_real(text, "a demand", 0, DBL_MAX);
    if (!mwu_text_accept(text, "UNLIMITED")) {
        mwu_text_read_integer(text, "a path length or UNLIMITED", 0, INT64_MAX);
        reader->file.hop_limits++;
    }
    if (has_field(text)) {
        mwu_text_expect_end(text, "the path length");
    }
    reader_add_demand(reader->file.base, source, target, amount);
}

static int64_t count_open_brackets(mwu_span line)
{
    int64_t open = 0;
    for (size_t at = 0; at < line.length; at++) {
        open += (line.start[at] == '(') - (line.start[at] == ')');
    }
    return open;
}

/* Reads the records up to the closing bracket, or passes over them if `read_record` is NULL.
 * Only in a `nested` section do records span lines. Returns whether there were any. */
static bool read_section(sndlib_reader *reader, void (*read_record)(sndlib_reader *), bool nested)
{
    mwu_text *text = reader->text;
    const int64_t opened = mwu_text_get_line(text);
    int64_t depth = 1;
    for (bool any = false; mwu_text_next_line(text); any = true) {
        const mwu_span line = peek_content(text);
        depth += nested ? count_open_brackets(line) : -mwu_span_is(line, ")");
        if (depth <= 0) {
            return any;
        }
        if (!nested && ends_with(line, '(')) {
            break;
        }
        if (read_record) {
            read_record(reader);
        }
    }
    mwu_text_fail(text, "the section opened on line %lld is not closed", (long long)opened);
    return false;
}

static void read_any_section(sndlib_reader *reader)
{
    mwu_text *text = reader->text;
    const mwu_span line = peek_content(text);
    const bool empty = ends_with(line, ')') && count_open_brackets(line) == 0;
    const mwu_span name = mwu_text_read_word(text, "a section's name");
    if ((!empty && !ends_with(line, '(')) || has_field(text)) {
        mwu_text_fail(text, "expected the start of a section, such as 'LINKS ('");
    }
    void (*read_record)(sndlib_reader *) = NULL;
    const bool paths = mwu_span_is(name, "ADMISSIBLE_PATHS");
    if (mwu_span_is(name, "NODES")) {
        read_record = reader->file.demands_only ? NULL : read_node;
    } else if (mwu_span_is(name, "LINKS")) {
        reader->file.has_links = true;
        read_record = reader->file.demands_only ? NULL : read_link;
    } else if (mwu_span_is(name, "DEMANDS")) {
        reader->file.has_demands = true;
        read_record = reader->file.skips_demands ? NULL : read_demand;
    } else if (!paths && !mwu_span_is(name, "META")) {
        mwu_text_fail(text, "'%.*s' is not a section of an SNDlib network", (int)name.length,
                      name.start);
    }
    if (!empty && read_section(reader, read_record, paths) && paths) {
        reader->file.has_paths = true;
    }
}

static void read_file(network_reader *base)
{
    sndlib_reader reader = {.file = sndlib_begin(base), .text = base->text};
    set_syntax(reader.text);
    while (mwu_text_next_line(reader.text)) {
        read_any_section(&reader);
    }
    sndlib_finish(&reader.file, mwu_text_get_line(reader.text));
}

const network_format network_sndlib = {
    .name = "sndlib",
    .title = "SNDlib",
    .undirected = true,
    .has_modules = true,
    .has_names = true,
    .detect = detect,
    .read_network = read_file,
    .read_demands = read_file,
};
