/* GML: nested lists of keys and values. A vertex is named by its label if all have distinct ones.
 */
#include "named.h"

#include <string.h>

typedef struct gml {
    graph_listing *listing;
    mwu_text *text;
    name_table ids, labels;
    bool directed;
} gml;

/* A bracket, a string without its quotes, or a word. Only a string may be empty. */
static mwu_span take_token(mwu_text *text, bool *quoted)
{
    const mwu_span rest = mwu_text_has_word(text) ? mwu_text_peek_line(text) : (mwu_span){"", 0};
    *quoted = rest.length > 0 && *rest.start == '"';
    size_t length = rest.length > 0 && strchr("[]", *rest.start);
    if (*quoted) {
        const char *end = memchr(rest.start + 1, '"', rest.length - 1);
        if (!end) {
            mwu_text_fail(text, "a string is not closed on its line");
            return (mwu_span){"", 0};
        }
        mwu_text_skip(text, (size_t)(end + 1 - rest.start));
        return (mwu_span){rest.start + 1, (size_t)(end - rest.start - 1)};
    }
    while (!strchr("[]", *rest.start) && length < rest.length &&
           !strchr("[] \t\"", rest.start[length])) {
        length++;
    }
    mwu_text_skip(text, length);
    return (mwu_span){rest.start, length};
}

static void start(mwu_text *text)
{
    mwu_text_set_comments(text, "#");
    mwu_text_set_wrapping(text, true);
}

bool graph_detect_gml(mwu_text *text)
{
    enum { MOST_PREAMBLE = 8 };
    bool quoted = false;
    start(text);
    for (int k = 0; k < MOST_PREAMBLE; k++) {
        const bool graph = mwu_span_is(take_token(text, &quoted), "graph");
        if (mwu_span_is(take_token(text, &quoted), "[") && !quoted) {
            return graph;
        }
    }
    return false;
}

/* What a list of depth 2 has said. */
typedef struct item {
    mwu_span id, label, source, target, weight, value;
} item;

static void finish_item(gml *self, mwu_span kind, const item *found)
{
    graph_listing *listing = self->listing;
    if (mwu_span_is(kind, "node") && found->id.start) {
        const int32_t vertex = graph_add_vertex(listing, &self->ids, found->id);
        if (found->label.length > 0 && vertex == self->labels.count) {
            graph_add_vertex(listing, &self->labels, found->label);
        }
    } else if (mwu_span_is(kind, "edge") && found->source.start && found->target.start) {
        const mwu_span weight = found->weight.start ? found->weight : found->value;
        graph_edge edge = {
            .weight =
                weight.start ? graph_to_weight(listing, weight, mwu_text_get_line(self->text)) : 1};
        edge.tail = graph_add_vertex(listing, &self->ids, found->source);
        edge.head = graph_add_vertex(listing, &self->ids, found->target);
        graph_list_edge(listing, edge);
    } else if (mwu_span_is(kind, "node") || mwu_span_is(kind, "edge")) {
        mwu_text_fail(self->text, "a node needs an id, and an edge a source and a target");
    }
}

static void keep(item *found, mwu_span key, mwu_span value)
{
    static const char *const keys[] = {"id", "label", "source", "target", "weight", "value"};
    mwu_span *const places[] = {&found->id,     &found->label,  &found->source,
                                &found->target, &found->weight, &found->value};
    for (size_t k = 0; k < sizeof keys / sizeof *keys; k++) {
        *places[k] = mwu_span_is(key, keys[k]) ? value : *places[k];
    }
}

mwu_status graph_read_gml(graph_listing *listing)
{
    mwu_text *text = listing->text;
    gml self = {.listing = listing, .text = text};
    mwu_span kind = {"", 0};
    item found = {0};
    int depth = 0;
    int graphs = 0;
    bool quoted = false;
    start(text);
    while (mwu_text_has_word(text) && mwu_text_poll(text) == MWU_OK) {
        const mwu_span key = take_token(text, &quoted);
        if (!quoted && mwu_span_is(key, "]") && depth > 0) {
            if (depth-- == 2) {
                finish_item(&self, kind, &found);
            }
            continue;
        }
        const bool bad_key = quoted || key.length == 0 || strchr("[]", *key.start);
        const mwu_span value = take_token(text, &quoted);
        if (bad_key || (!quoted && (value.length == 0 || *value.start == ']'))) {
            mwu_text_fail(text, "expected a key of GML and its value, found \"%.*s\"",
                          MWU_SHOW(key));
        } else if (quoted || *value.start != '[') {
            self.directed |= depth == 1 && mwu_span_is(key, "directed") && mwu_span_is(value, "1");
            if (depth == 2) {
                keep(&found, key, value);
            }
        } else if (++depth > GRAPH_MOST_DEPTH ||
                   (depth == 1 && mwu_span_is(key, "graph") && graphs++ > 0)) {
            mwu_text_fail(text, depth == 1 ? "only one graph can be read"
                                           : "lists are nested too deeply");
        } else if (depth == 2) {
            kind = key;
            found = (item){0};
        }
    }
    if (depth > 0) {
        mwu_text_fail(text, "the file ends inside a list; it is cut short");
    }
    const bool labelled = self.labels.count == self.ids.count;
    names_clear(labelled ? &self.ids : &self.labels);
    return graph_adopt_names(listing, labelled ? &self.labels : &self.ids, self.directed);
}
