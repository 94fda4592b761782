/* inih drives the reading and parses each key. As built by default it splits long lines, cuts
 * section names, takes an indented key for a continuation, keeps a '#' comment in the value and
 * never reports an empty section; and only Debian's build can be told otherwise. So it is fed each
 * line unindented and only up to the '=', while headers and values, of any length, go around it. */
#include "program/config/document.h"

#include "core/letters.h"

#include <mwu/text.h>

#include <ini.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#define BLANKS " \t\v\f"

typedef struct feed {
    config_document *document;
    mwu_text *text;
    mwu_status status;
    int64_t number;    /* of the line at hand */
    char *line;        /* that line */
    const char *value; /* the part of it that inih was not given; NULL once taken */
} feed;

void config_locate(const config_document *document, int64_t line)
{
    mwu_context_explain(document->context, "%s:%" PRId64 ": %s", document->path, line,
                        mwu_context_message(document->context));
}

const config_entry *config_find(const config_section *section, const char *key)
{
    for (int64_t k = 0; k < section->count; k++) {
        if (is_same_word(section->entries[k].key, key)) {
            return &section->entries[k];
        }
    }
    return NULL;
}

static bool is_blank(char letter)
{
    return letter && strchr(BLANKS, letter);
}

static const char *skip_blanks(const char *text)
{
    return text + strspn(text, BLANKS);
}

/* A comment starts after a blank, so that a#b is a name. */
static bool ends_line(const char *at)
{
    return !*at || ((*at == '#' || *at == ';') && is_blank(at[-1]));
}

static char *copy_trimmed(const char *start, const char *end)
{
    while (end > start && is_blank(end[-1])) {
        end--;
    }
    return strndup(start, end - start);
}

static mwu_status add_section(feed *input, const char *header)
{
    config_document *document = input->document;
    const char *start = skip_blanks(header + 1);
    const char *end = strchr(start, ']');
    if (!end) {
        return CONFIG_FAIL(document, input->number, "the section's header lacks its ']'");
    }
    const char *rest = skip_blanks(end + 1);
    if (*rest && *rest != '#' && *rest != ';') {
        return CONFIG_FAIL(document, input->number, "there is more text after the ']'");
    }
    char *kind = copy_trimmed(start, end);
    if (!kind || !mwu_array_reserve(&document->sections, &document->capacity, document->count + 1,
                                    sizeof *document->sections)) {
        free(kind);
        return MWU_OUT_OF_MEMORY(document->context);
    }
    const size_t length = strcspn(kind, BLANKS);
    const char *name = skip_blanks(kind + length);
    kind[length] = '\0';
    document->sections[document->count++] =
        (config_section){.kind = make_lower_case(kind), .name = name, .line = input->number};
    return MWU_OK;
}

/* Copies the quoted text at `at`, in which "" is one quote. Gives its end; NULL if it has none. */
static const char *unquote(const char *at, char *copy)
{
    for (at++; *at; at++) {
        if (*at == '"' && *++at != '"') {
            *copy = '\0';
            return at;
        }
        *copy++ = *at;
    }
    return NULL;
}

/* Adds the item at *cursor, and moves that to the comma or the end that follows. */
static mwu_status add_item(feed *input, config_entry *entry, const char **cursor)
{
    config_document *document = input->document;
    const char *start = skip_blanks(*cursor);
    const char *end = start;
    while (*end != ',' && !ends_line(end)) {
        end++;
    }
    if (end == start) {
        const bool in_list = entry->count > 0 || *end == ',';
        return CONFIG_FAIL(document, input->number, "%s has %s", entry->key,
                           in_list ? "an empty item; a list stays on one line" : "no value");
    }
    const config_item item = {*start == '"' ? strdup(start) : copy_trimmed(start, end),
                              *start == '"'};
    if (!item.text ||
        !mwu_array_reserve(&entry->items, &entry->capacity, entry->count + 1, sizeof item)) {
        free(item.text);
        return MWU_OUT_OF_MEMORY(document->context);
    }
    entry->items[entry->count++] = item;
    if (item.quoted) {
        end = unquote(start, item.text);
        if (!end) {
            return CONFIG_FAIL(document, input->number, "a quote is not closed");
        }
        end = skip_blanks(end);
        if (*end != ',' && !ends_line(end)) {
            return CONFIG_FAIL(document, input->number, "expected a comma after the quote");
        }
    }
    *cursor = end;
    return MWU_OK;
}

/* 0,01 and 10,000 are one number each: no item of a list has a 0 in front. */
static mwu_status check_comma(const feed *input, const config_entry *entry, const char *comma)
{
    static const char DIGITS[] = "0123456789";
    const config_item *left = &entry->items[entry->count - 1];
    const char *digits = left->text + (*left->text == '-');
    const int length = (int)strspn(comma + 1, DIGITS);
    if (left->quoted || digits[strspn(digits, DIGITS)] || !strchr(DIGITS, comma[-1]) ||
        (*digits == '0' && digits[1]) || length == 0) {
        return MWU_OK;
    }
    if (comma[1] == '0' && length > 1) {
        return CONFIG_FAIL(input->document, input->number,
                           "%s,%.*s looks like one number; write a decimal point and no thousands "
                           "separator, or for two values put a blank after the comma",
                           left->text, length, comma + 1);
    }
    if (*digits == '0' && entry->count == 1 && ends_line(skip_blanks(comma + 1 + length))) {
        mwu_log(input->document->context, MWU_LOG_WARNING,
                "%s:%lld: %s,%.*s is taken as two values; one number needs a decimal point",
                input->document->path, (long long)input->number, left->text, length, comma + 1);
    }
    return MWU_OK;
}

static mwu_status add_entry(feed *input, const char *key, const char *value)
{
    config_document *document = input->document;
    if (document->count == 0) {
        return CONFIG_FAIL(document, input->number, "%s comes before any [section]", key);
    }
    config_section *section = &document->sections[document->count - 1];
    const config_entry *earlier = config_find(section, key);
    if (earlier) {
        return CONFIG_FAIL(document, input->number, "%s is given twice; first on line %" PRId64,
                           key, earlier->line);
    }
    char *copy = make_lower_case(strdup(key));
    if (!copy || !mwu_array_reserve(&section->entries, &section->capacity, section->count + 1,
                                    sizeof *section->entries)) {
        free(copy);
        return MWU_OUT_OF_MEMORY(document->context);
    }
    config_entry *entry = &section->entries[section->count++];
    *entry = (config_entry){.key = copy, .line = input->number};
    mwu_status status = add_item(input, entry, &value);
    while (status == MWU_OK && *value == ',') {
        status = check_comma(input, entry, value++);
        status = status == MWU_OK ? add_item(input, entry, &value) : status;
    }
    return status;
}

static int take_key(void *user, const char *section, const char *key, const char *value)
{
    (void)section, (void)value;
    feed *input = user;
    input->status = add_entry(input, key, input->value);
    input->value = NULL;
    return input->status == MWU_OK;
}

/* Fills `buffer` with what inih is to see of the line at hand. */
static mwu_status prepare_line(feed *input, char *buffer, int size)
{
    const mwu_span span = mwu_text_peek_line(input->text);
    input->number = mwu_text_get_line(input->text);
    if (memchr(span.start, '\0', span.length)) {
        return CONFIG_FAIL(input->document, input->number, "the line holds a NUL byte");
    }
    free(input->line);
    input->line = strndup(span.start, span.length);
    if (!input->line) {
        return MWU_OUT_OF_MEMORY(input->document->context);
    }
    const char *start = skip_blanks(input->line);
    if (*start == '[') {
        snprintf(buffer, size, "\n");
        return add_section(input, start);
    }
    const size_t length = strcspn(start, "=:");
    if (length + sizeof "=\n" > (size_t)size) {
        return CONFIG_FAIL(input->document, input->number,
                           "expected KEY = VALUE, but no key is this long");
    }
    input->value = start + length + (start[length] != '\0');
    snprintf(buffer, size, "%.*s\n", (int)(input->value - start), start);
    return MWU_OK;
}

static char *give_line(char *buffer, int size, void *user)
{
    feed *input = user;
    /* A value left untaken means that inih found no key on the line before. */
    if (input->status != MWU_OK || input->value || !mwu_text_next_line(input->text)) {
        return NULL;
    }
    input->status = prepare_line(input, buffer, size);
    return input->status == MWU_OK ? buffer : NULL;
}

mwu_status config_read(mwu_context *context, const char *path, config_document *document)
{
    *document = (config_document){.context = context, .path = path};
    feed input = {.document = document};
    input.status = mwu_text_open(context, path, &input.text);
    if (input.status != MWU_OK) {
        return input.status;
    }
    mwu_text_set_comments(input.text, "#;");
    const int fault = ini_parse_stream(give_line, &input, take_key, &input);
    if (input.status == MWU_OK) {
        input.status = mwu_text_status(input.text);
    }
    if (input.status == MWU_OK && (fault != 0 || input.value)) {
        input.status =
            fault < 0 ? MWU_OUT_OF_MEMORY(context)
                      : CONFIG_FAIL(document, input.number, "expected KEY = VALUE or a [section]");
    }
    free(input.line);
    mwu_text_close(input.text);
    return input.status;
}

void config_clear(config_document *document)
{
    for (int64_t s = 0; s < document->count; s++) {
        config_section *section = &document->sections[s];
        for (int64_t e = 0; e < section->count; e++) {
            config_entry *entry = &section->entries[e];
            for (int64_t k = 0; k < entry->count; k++) {
                free(entry->items[k].text);
            }
            free(entry->items);
            free(entry->key);
        }
        free(section->entries);
        free(section->kind);
    }
    free(document->sections);
    *document = (config_document){0};
}
