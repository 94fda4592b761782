/* A list of edges, one a row, with no counts above it: SNAP, NetworkX, or a table. */
#include "ids.h"
#include "reader.h"

#include "formats/names.h"

#include <mwu/table.h>

#include <float.h>
#include <inttypes.h>
#include <math.h>
#include <string.h>

#define TAILS                                                                                      \
    "source|src|from|origin|source id|source node|from id|from node|from node id|start "           \
    "node|start id|:start id"
#define HEADS                                                                                      \
    "target|dst|dest|destination|to|target id|target node|to id|to node|to node id|end node|end "  \
    "id|:end id"

enum { TAIL, HEAD, WEIGHT, ROLES };
enum { MOST_ID = INT32_MAX - 2, ID_DIGITS = 10, NOT_AN_ID = -1 };

/* The later names of the ends are names of vertices too. */
static const mwu_role COLUMNS[ROLES] = {
    {TAILS "|u|i|tail|start|v1|id1|node1|node a|node id1|vertex1", 0},
    {HEADS "|v|j|head|end|v2|id2|node2|node b|node id2|vertex2", 0},
    {"weight|weights|edge weight|w|wt|value|cost|length|distance|capacity",
     MWU_ROLE_NUMBER | MWU_ROLE_OPTIONAL | MWU_ROLE_SPARE}};

typedef struct edge_reader {
    graph_listing *listing;
    mwu_text *text;
    mwu_table *table;
    mwu_guess header;
    int64_t first_line; /* of the first edge */
    int64_t first[2];   /* its ends, if they are whole numbers; otherwise -1 */

    /* Ids are read as numbers until one is not; then the file is read again, with names. */
    bool named;
    name_table names;
    int32_t greatest;  /* id after the first edge */
    int64_t name_line; /* of the first id that was not a number */
    int32_t numbers;   /* names that are ids */
    struct {
        int32_t count, first;
        int64_t line;
    } missing; /* names like NaN */
} edge_reader;

/* A whole number, which may be above MOST_ID; or NOT_AN_ID. 007 is a name. */
static int64_t to_id(mwu_span field)
{
    bool plain = field.length > 0 && field.length <= 2 * ID_DIGITS - 2 &&
                 (*field.start != '0' || field.length == 1);
    int64_t id = 0;
    for (size_t k = 0; plain && k < field.length; k++) {
        plain = field.start[k] >= '0' && field.start[k] <= '9';
        id = 10 * id + (plain ? field.start[k] - '0' : 0);
    }
    return plain ? id : NOT_AN_ID;
}

/* A negative or fractional number, or several numbers. */
static bool is_odd_number(mwu_span field)
{
    const char *blank = memchr(field.start, ' ', field.length);
    double value = 0;
    if (blank) {
        const size_t length = (size_t)(blank - field.start);
        const mwu_span rest = {blank + 1, field.length - length - 1};
        return mwu_span_to_real((mwu_span){field.start, length}, &value) && rest.length > 0 &&
               strchr("0123456789-", *rest.start) &&
               strchr("0123456789", rest.start[rest.length - 1]);
    }
    return mwu_span_to_real(field, &value) && isfinite(value) &&
           (value < 0 || value != floor(value));
}

static void refuse_name(const edge_reader *self, int64_t line, const char *name)
{
    mwu_text_fail_at(self->text, line,
                     "expected a vertex, found \"%.*s\"; if that is a name, set format=edges",
                     MWU_SHOW(((mwu_span){name, strlen(name)})));
}

/* Refuses a new name that more likely shows a damaged file or a wrong guess. */
static void check_name(edge_reader *self, int32_t vertex, mwu_span name)
{
    const int64_t line = mwu_text_get_line(self->text);
    const bool missing = mwu_span_is_missing(name) || mwu_span_is(name, "inf");
    const bool after_numbers = self->name_line > self->first_line;
    self->numbers += to_id(name) >= 0;
    if (missing && self->missing.count++ == 0) {
        self->missing.first = vertex;
        self->missing.line = line;
    }
    if (self->listing->guessing && ((missing && after_numbers) || is_odd_number(name))) {
        refuse_name(self, line, names_get(&self->names, vertex));
    }
}

/* NOT_AN_ID asks for a reading with names, unless the text has failed. */
static int32_t read_vertex(edge_reader *self, int32_t role)
{
    const mwu_span field = mwu_table_read_id(self->table, role, "a vertex");
    if (self->listing->count == 0) {
        self->first[role] = to_id(field);
    }
    if (field.length == 0) {
        return NOT_AN_ID;
    }
    if (!self->named) {
        const int64_t id = to_id(field);
        return id <= MOST_ID ? (int32_t)id : NOT_AN_ID;
    }
    /* Most lists keep a vertex's edges together. */
    const graph_listing *listing = self->listing;
    const int32_t last = listing->count > 0 ? listing->edges[listing->count - 1].tail : NAME_NONE;
    if (role == TAIL && names_match(&self->names, last, field)) {
        return last;
    }
    const int32_t known = self->names.count;
    const int32_t vertex = names_add(&self->names, field);
    if (vertex == NAME_NONE) {
        mwu_text_fail_memory(self->text);
    } else if (vertex == known) {
        check_name(self, vertex, field);
    }
    return vertex;
}

static bool open_table(mwu_text *text, mwu_guess header, mwu_table **table)
{
    const mwu_table_spec spec = {
        .roles = COLUMNS, .count = ROLES, .header = header, .hidden = GRAPH_COMMENTS};
    return mwu_table_open(text, &spec, table) == MWU_OK;
}

bool graph_detect_edges(mwu_text *text, bool *named)
{
    mwu_table *table = NULL;
    const bool fits = open_table(text, MWU_GUESS, &table) && table->count > 0;
    *named = fits && table->named;
    mwu_table_close(table, false);
    mwu_text_rewind(text);
    return fits;
}

/* Reads the list from its top. False if the ids have turned out to be names. */
static bool read_rows(edge_reader *self)
{
    graph_listing *listing = self->listing;
    mwu_table_close(self->table, false);
    graph_restart(listing, listing->format);
    names_clear(&self->names);
    self->numbers = self->missing.count = 0;
    for (bool open = open_table(self->text, self->header, &self->table);
         open && mwu_table_next(self->table);) {
        mwu_table *table = self->table;
        if (listing->count == 0) {
            self->first_line = mwu_text_get_line(self->text);
            listing->weighted = table->places[WEIGHT] != MWU_CSV_ABSENT;
        }
        graph_edge edge = {.weight = 1};
        edge.tail = read_vertex(self, TAIL);
        edge.head = read_vertex(self, HEAD);
        if ((edge.tail < 0 || edge.head < 0) && mwu_text_status(self->text) == MWU_OK) {
            self->name_line = mwu_text_get_line(self->text);
            return false;
        }
        /* A dictionary of attributes need not have a weight. */
        if (listing->weighted &&
            (mwu_table_get(table, WEIGHT).length > 0 ||
             mwu_csv_get_field(table->csv, table->places[WEIGHT]).length == 0)) {
            edge.weight = mwu_table_read_real(table, WEIGHT, "a weight", -DBL_MAX, DBL_MAX);
        }
        const int32_t greater = edge.tail > edge.head ? edge.tail : edge.head;
        self->greatest = listing->count > 0 && greater > self->greatest ? greater : self->greatest;
        graph_list_edge(listing, edge);
    }
    return true;
}

/* Two names that are not plainly those of the ends may be an edge. */
static bool has_doubtful_header(const edge_reader *self)
{
    const mwu_table *table = self->table;
    return table->names && table->width == 2 &&
           !(mwu_span_is_named(table->names[table->places[TAIL]], TAILS) &&
             mwu_span_is_named(table->names[table->places[HEAD]], HEADS));
}

static bool is_header_an_edge(const edge_reader *self)
{
    return has_doubtful_header(self) &&
           (names_find(&self->names, self->table->names[0]) != NAME_NONE ||
            names_find(&self->names, self->table->names[1]) != NAME_NONE);
}

/* SNAP's comment "# Nodes: 5 Edges: 7" is all that shows a list to be cut short. */
static void check_comment(const edge_reader *self)
{
    mwu_text *text = self->text;
    int64_t count = 0;
    mwu_text_rewind(text);
    while (mwu_text_next_line(text) && mwu_text_get_line(text) < self->first_line) {
        if (mwu_text_accept(text, "#") && mwu_text_accept(text, "Nodes:") &&
            mwu_span_to_integer(mwu_text_take_word(text), &count) &&
            mwu_text_accept(text, "Edges:") &&
            mwu_span_to_integer(mwu_text_take_word(text), &count) && count > self->listing->count) {
            mwu_text_fail(text,
                          "this comment promises %" PRId64 " edges, but the file has %" PRId64,
                          count, self->listing->count);
        }
    }
}

/* Fails if the first row is, or may as well be, a header of counts. */
static void check_first_row(const edge_reader *self)
{
    graph_listing *listing = self->listing;
    const int64_t vertices = self->first[0];
    const int64_t edges = self->first[1];
    const int64_t rest = listing->count - 1;
    /* As an edge, the row could bring in two new vertices. */
    const int64_t reach = (int64_t)self->greatest + 2;
    const bool covers = !self->named && vertices >= self->greatest;
    const char *fault = NULL;
    if (vertices < 1 || edges < 0 || rest == 0) {
        return;
    }
    if (listing->weighted) {
        fault = covers && vertices == edges && listing->edges[0].weight >= (double)rest
                    ? "looks like the sizes of a Matrix Market file that lacks its banner"
                    : NULL;
    } else if (edges == rest && (self->named || (covers && vertices <= reach && edges <= reach))) {
        fault = "may be an edge, or the counts of vertices and edges (format=gset)";
    } else if (edges == rest ? covers || edges > reach
                             : covers && (edges > rest || edges > reach)) {
        fault = "looks like the counts of vertices and edges, which an edge list does not have";
        listing->counted = true;
    }
    if (fault) {
        mwu_text_fail_at(listing->text, self->first_line,
                         "this line %s; if it is an edge, set format=edges", fault);
    }
}

static bool is_first_edge_apart(const graph_listing *listing)
{
    bool apart = listing->count > 2;
    for (int64_t e = 1; apart && e < listing->count; e++) {
        apart = listing->edges[e].tail > listing->edges[0].head &&
                listing->edges[e].head > listing->edges[0].head;
    }
    return apart;
}

static bool is_number(const edge_reader *self, int32_t vertex)
{
    const char *name = names_get(&self->names, vertex);
    return to_id((mwu_span){name, strlen(name)}) >= 0;
}

/* Numbers on one side and names on the other are no surprise. */
static bool joins_numbers(const edge_reader *self)
{
    const graph_listing *listing = self->listing;
    bool found = false;
    for (int64_t e = 0; self->numbers > 0 && !found && e < listing->count; e++) {
        found = is_number(self, listing->edges[e].tail) && is_number(self, listing->edges[e].head);
    }
    return found;
}

static void note_names(const edge_reader *self)
{
    mwu_context *context = self->listing->context;
    if (joins_numbers(self)) {
        mwu_log(context, MWU_LOG_NOTE,
                "vertices are read as names, since one on line %" PRId64 " is not a plain number",
                self->name_line > self->first_line ? self->name_line : self->first_line);
    }
    if (!self->table->names && !self->listing->weighted && is_first_edge_apart(self->listing)) {
        mwu_log(context, MWU_LOG_NOTE,
                "line %" PRId64 " is taken as an edge, though its names do not recur; if it is a "
                "header, set header=yes",
                self->first_line);
    }
}

static void name_vertices(const edge_reader *self)
{
    graph_listing *listing = self->listing;
    bool fine = false;
    if (self->named) {
        listing->vertices = self->names.count;
        listing->names = names_export(&self->names);
        fine = listing->names && names_note_twins(listing->context, &self->names, "vertices");
    } else {
        const int64_t first = self->first[0] > self->first[1] ? self->first[0] : self->first[1];
        fine = graph_rank_ids(listing, first > self->greatest ? (int32_t)first : self->greatest);
    }
    if (!fine) {
        mwu_text_fail_memory(listing->text);
    }
}

static void read_list(edge_reader *self)
{
    graph_listing *listing = self->listing;
    mwu_text *text = listing->text;
    if (!read_rows(self)) {
        self->named = true;
        (void)read_rows(self);
    }
    if (mwu_text_status(text) == MWU_OK && self->table->count > 0 && is_header_an_edge(self)) {
        self->header = MWU_NO;
        self->name_line = 0;
        (void)read_rows(self);
    }
    if (listing->count == 0) {
        mwu_text_fail(text, listing->bytes > 0 ? "the file has no edges" : "the file is empty");
    }
    if (mwu_text_status(text) == MWU_OK) {
        listing->finished = true;
        check_comment(self);
    }
    if (listing->guessing && self->numbers > 0 && self->missing.count > 0 &&
        self->numbers + self->missing.count == self->names.count) {
        refuse_name(self, self->missing.line, names_get(&self->names, self->missing.first));
    }
    if (mwu_text_status(text) == MWU_OK && listing->guessing &&
        (!self->table->names || has_doubtful_header(self))) {
        check_first_row(self);
    }
}

mwu_status graph_read_edges(graph_listing *listing)
{
    edge_reader self = {.listing = listing, .text = listing->text};
    if (listing->guessing && graph_try_grid(listing)) {
        return mwu_text_status(listing->text);
    }
    read_list(&self);
    if (mwu_text_status(listing->text) == MWU_OK) {
        name_vertices(&self);
    }
    if (mwu_text_status(listing->text) == MWU_OK && self.named) {
        note_names(&self);
    }
    if (mwu_text_status(listing->text) == MWU_OK && listing->may_be_matrix) {
        mwu_log(listing->context, MWU_LOG_WARNING,
                "the rows are taken as edges (format=edges), but may be an adjacency matrix "
                "(format=matrix)");
    }
    mwu_table_close(self.table, true);
    names_clear(&self.names);
    return mwu_text_status(listing->text);
}
