/* GraphML, by Expat: one graph's nodes and edges, and the edges' attribute named weight. */
#include "named.h"

#include <expat.h>
#include <stdio.h>
#include <string.h>

enum { CHUNK = 1 << 20, VALUE_SIZE = 128, DETECTED_BYTES = 4096 };

typedef struct graphml {
    graph_listing *listing;
    XML_Parser parser;
    name_table ids;
    char key[VALUE_SIZE]; /* the ids of the weight's keys, each in < > */
    char value[VALUE_SIZE];
    size_t length;
    double fallback;
    graph_edge edge;
    int depth, graphs;
    bool in_key, in_edge, in_value, directed;
} graphml;

bool graph_detect_graphml(mwu_text *text)
{
    const mwu_span all = mwu_text_get_unread(text);
    return mwu_text_next_line(text) && mwu_text_has_word(text) &&
           *mwu_text_peek_line(text).start == '<' &&
           memmem(all.start, all.length < DETECTED_BYTES ? all.length : DETECTED_BYTES, "<graphml",
                  strlen("<graphml"));
}

static int64_t get_line(const graphml *self)
{
    return (int64_t)XML_GetCurrentLineNumber(self->parser);
}

static void refuse(const graphml *self, const char *cause)
{
    mwu_text_fail_at(self->listing->text, get_line(self), "%s", cause);
}

static const char *find(const char **attributes, const char *name)
{
    while (*attributes && strcmp(*attributes, name) != 0) {
        attributes += 2;
    }
    return *attributes ? attributes[1] : "";
}

static int32_t find_vertex(graphml *self, const char **attributes, const char *name)
{
    const char *id = find(attributes, name);
    if (!*id) {
        refuse(self, "a node needs an id, and an edge a source and a target");
    }
    return graph_add_vertex(self->listing, &self->ids, (mwu_span){id, strlen(id)});
}

static void begin_element(void *user, const char *name, const char **attributes)
{
    graphml *self = user;
    if (++self->depth > GRAPH_MOST_DEPTH) {
        refuse(self, "elements are nested too deeply");
    } else if (strcmp(name, "key") == 0) {
        const char *title = find(attributes, "attr.name");
        self->in_key = mwu_span_is((mwu_span){title, strlen(title)}, "weight") &&
                       strcmp(find(attributes, "for"), "node") != 0 &&
                       strcmp(find(attributes, "for"), "graph") != 0;
        if (self->in_key) { /* NetworkX declares one key for each type of value */
            const size_t used = strlen(self->key);
            snprintf(self->key + used, sizeof self->key - used, "<%s>", find(attributes, "id"));
        }
    } else if (strcmp(name, "hyperedge") == 0 ||
               (strcmp(name, "graph") == 0 && self->graphs++ > 0)) {
        refuse(self,
               "only one plain graph can be read: no hyperedges, and no nested or further graphs");
    } else if (strcmp(name, "graph") == 0) {
        self->directed = strcmp(find(attributes, "edgedefault"), "directed") == 0;
    } else if (strcmp(name, "node") == 0) {
        find_vertex(self, attributes, "id");
    } else if (strcmp(name, "edge") == 0) {
        self->in_edge = true;
        self->edge.weight = self->fallback;
        self->edge.tail = find_vertex(self, attributes, "source");
        self->edge.head = find_vertex(self, attributes, "target");
    } else {
        char key[VALUE_SIZE];
        snprintf(key, sizeof key, "<%s>", find(attributes, "key"));
        self->in_value = self->in_key
                             ? strcmp(name, "default") == 0
                             : self->in_edge && strcmp(name, "data") == 0 && strstr(self->key, key);
        self->length = 0;
    }
    if (mwu_text_status(self->listing->text) != MWU_OK) {
        XML_StopParser(self->parser, XML_FALSE);
    }
}

static void add_text(void *user, const char *text, int length)
{
    graphml *self = user;
    for (int k = 0; self->in_value && k < length; k++) {
        if (self->length == VALUE_SIZE) {
            refuse(self, "a weight is too long");
        } else if ((unsigned char)text[k] > ' ' ||
                   (self->length > 0 && self->value[self->length - 1] != ' ')) {
            self->value[self->length++] = (char)((unsigned char)text[k] > ' ' ? text[k] : ' ');
        }
    }
}

static void end_element(void *user, const char *name)
{
    graphml *self = user;
    self->depth--;
    if (self->in_value) {
        *(self->in_key ? &self->fallback : &self->edge.weight) =
            graph_to_weight(self->listing, (mwu_span){self->value, self->length}, get_line(self));
    } else if (strcmp(name, "edge") == 0) {
        graph_list_edge(self->listing, self->edge);
        self->in_edge = false;
    }
    self->in_key &= strcmp(name, "key") != 0;
    self->in_value = false;
}

static void refuse_doctype(void *user, const char *name, const char *system, const char *public,
                           int subset)
{
    (void)name, (void)system, (void)public;
    const graphml *self = user;
    if (subset) {
        refuse(self, "a DOCTYPE with declarations is refused, so that no entity is expanded");
        XML_StopParser(self->parser, XML_FALSE);
    }
}

mwu_status graph_read_graphml(graph_listing *listing)
{
    graphml self = {.listing = listing, .parser = XML_ParserCreate("UTF-8"), .fallback = 1};
    if (!self.parser) {
        return mwu_text_fail_memory(listing->text);
    }
    XML_SetUserData(self.parser, &self);
    XML_SetElementHandler(self.parser, begin_element, end_element);
    XML_SetCharacterDataHandler(self.parser, add_text);
    XML_SetStartDoctypeDeclHandler(self.parser, refuse_doctype);
    mwu_span rest = mwu_text_get_unread(listing->text);
    do {
        const size_t length = rest.length < CHUNK ? rest.length : CHUNK;
        if (XML_Parse(self.parser, rest.start, (int)length, length == rest.length) !=
            XML_STATUS_OK) {
            if (XML_GetErrorCode(self.parser) == XML_ERROR_NO_MEMORY) {
                mwu_text_fail_memory(listing->text);
            }
            mwu_text_fail_at(listing->text, get_line(&self), "malformed GraphML: %s",
                             XML_ErrorString(XML_GetErrorCode(self.parser)));
        }
        rest = (mwu_span){rest.start + length, rest.length - length};
    } while (rest.length > 0 && mwu_text_status(listing->text) == MWU_OK);
    XML_ParserFree(self.parser);
    return graph_adopt_names(listing, &self.ids, self.directed);
}
