/* DIMACS: "p edge VERTICES EDGES", then lines that start with a letter: "e I J", "n I WEIGHT".
 * PACE's format is the same without the letters. */
#include "reader.h"

#include <float.h>

/* A title may stand above the problem line; the reader then names it as the fault. */
enum { LINES_SEARCHED = 4 };

static const char comment_marks[] = "cC" GRAPH_COMMENTS;

static bool take_integers(mwu_text *text, int count)
{
    int64_t value = 0;
    while (count > 0 && mwu_span_to_integer(mwu_text_take_word(text), &value)) {
        count--;
    }
    return count == 0;
}

/* Whether this is a problem line: "p", a word and two counts. */
static bool take_problem(mwu_text *text, mwu_span *kind)
{
    if (!mwu_text_accept(text, "p")) {
        return false;
    }
    *kind = mwu_text_take_word(text);
    return take_integers(text, 2);
}

/* Edges without a problem line count, lest they pass for edges from a vertex named e. */
bool graph_detect_dimacs(mwu_text *text)
{
    mwu_span kind = {0};
    mwu_text_set_comments(text, comment_marks);
    for (int k = 0; k < LINES_SEARCHED && mwu_text_next_line(text); k++) {
        const bool edge = k == 0 && mwu_text_accept(text, "e");
        if (edge ? take_integers(text, 2) : take_problem(text, &kind)) {
            return true;
        }
    }
    return false;
}

bool graph_detect_pace(mwu_text *text)
{
    mwu_span kind = {0};
    mwu_text_set_comments(text, comment_marks);
    if (!mwu_text_next_line(text) || !take_problem(text, &kind)) {
        return false;
    }
    return mwu_text_next_line(text) ? take_integers(text, 1) : kind.length == 2;
}

/* Further numbers pass: colouring files add the number of colours, and PACE a parameter. */
static void read_problem(graph_listing *listing)
{
    static const struct {
        const char *kind, *content;
    } others[] = {
        {"hs", "a hitting set problem"},
        {"cnf", "a formula"},
        {"wcnf", "a formula"},
        {"max", "a directed flow problem"},
        {"min", "a directed flow problem"},
        {"ocr", "a crossing minimisation problem"},
    };
    mwu_text *text = listing->text;
    mwu_text_set_comments(text, comment_marks);
    if (!mwu_text_next_line(text) || !mwu_text_accept(text, "p")) {
        mwu_text_fail(text, "expected the line \"p edge VERTICES EDGES\"");
    }
    const mwu_span kind = mwu_text_read_word(text, "the kind of problem");
    for (size_t k = 0; k < sizeof others / sizeof *others; k++) {
        if (mwu_span_is(kind, others[k].kind)) {
            mwu_text_fail(text, "not a graph: \"p %s\" starts %s", others[k].kind,
                          others[k].content);
        }
    }
    graph_read_counts(listing);
}

static void read_vertex_weight(graph_listing *listing)
{
    mwu_text *text = listing->text;
    const int64_t vertex = mwu_text_read_integer(text, "a vertex", 1, listing->vertices);
    const double weight = mwu_text_read_real(text, "a vertex's weight", -DBL_MAX, DBL_MAX);
    mwu_text_expect_end(text, "the vertex's weight");
    graph_weigh_vertex(listing, (int32_t)vertex - 1, weight);
}

mwu_status graph_read_dimacs(graph_listing *listing)
{
    mwu_text *text = listing->text;
    bool geometric = false; /* then "v" gives coordinates; otherwise, in some files, a weight */
    read_problem(listing);
    while (mwu_text_next_line(text)) {
        const mwu_span letter = mwu_text_take_word(text);
        if (mwu_span_is(letter, "e") || mwu_span_is(letter, "a")) {
            graph_read_edge(listing);
        } else if (mwu_span_is(letter, "n") || (mwu_span_is(letter, "v") && !geometric)) {
            read_vertex_weight(listing);
        } else if (mwu_span_is(letter, "d") || mwu_span_is(letter, "v")) {
            geometric = true;
        } else if (!mwu_span_is(letter, "x")) {
            mwu_text_fail(text, "expected a line that starts with e, n or c, found \"%.*s\"",
                          MWU_SHOW(letter));
        }
    }
    /* A list that was cut in half mostly lacks the last vertex. */
    bool doubled = false;
    for (int64_t e = 0; listing->promised == 2 * listing->count && e < listing->count; e++) {
        const graph_edge edge = listing->edges[e];
        doubled |= edge.tail == listing->vertices - 1 || edge.head == listing->vertices - 1;
    }
    if (doubled && mwu_text_status(text) == MWU_OK) {
        mwu_log(listing->context, MWU_LOG_WARNING,
                "the header's count is twice the edges listed, as in the DSJC graphs; a file that "
                "was cut in half would look the same");
    }
    return graph_check_count(listing, doubled ? listing->promised : listing->count);
}

mwu_status graph_read_pace(graph_listing *listing)
{
    read_problem(listing);
    while (mwu_text_next_line(listing->text)) {
        graph_read_edge(listing);
    }
    return graph_check_count(listing, listing->count);
}
