/* Gset, METIS and an edge list can all start with two numbers. A reading counts only if it fits the
 * whole file; when none does, the error is that of the reading that got furthest. */
#include "reader.h"

#include <stdio.h>
#include <string.h>

enum {
    MESSAGE_ROOM = 1024,
    METIS_HEADER = 4, /* numbers at most */
    CONVINCING = 4 /* lines that agree with earlier ones in a damaged METIS file, not by chance */
};

typedef struct first_lines {
    int64_t numbers[2]; /* the first two of the first line */
    int header;         /* the words of that line, if they could be a header; otherwise 0 */
    int second;         /* the words of the next */
} first_lines;

/* Of the next line, as far as one more than a header can have; 0 at the end. */
static int count_words(mwu_text *text)
{
    int count = 0;
    for (bool more = mwu_text_next_line(text); more && count <= METIS_HEADER; count += more) {
        const mwu_span word = mwu_text_take_word(text);
        more = word.length > 0 && !strchr(GRAPH_COMMENTS, *word.start);
    }
    return count;
}

static first_lines look(mwu_text *text)
{
    first_lines top = {0};
    int64_t value = 0;
    mwu_text_set_comments(text, GRAPH_COMMENTS);
    for (bool more = mwu_text_next_line(text); more && mwu_text_has_word(text); top.header++) {
        int64_t *number = top.header < 2 ? &top.numbers[top.header] : &value;
        if (top.header == METIS_HEADER || !mwu_span_to_integer(mwu_text_take_word(text), number)) {
            return (first_lines){0};
        }
    }
    top.second = count_words(text);
    return top;
}

/* Gset has three words on each line, but for a last one that is cut short. So has METIS if each
 * vertex has three neighbours, but on fewer lines. */
static bool has_shape_of_gset(mwu_text *text, const first_lines *top)
{
    int64_t lines = 1;
    while (count_words(text) == 3) {
        lines++;
    }
    return count_words(text) == 0 && (lines != top->numbers[0] || lines * 3 / 2 != top->numbers[1]);
}

const char *graph_detect_plain(mwu_text *text)
{
    const first_lines top = look(text);
    if (top.header == 2 && top.second == 3) {
        return has_shape_of_gset(text, &top) ? "gset" : "metis";
    }
    if (top.header >= 2) {
        int words = top.second;
        while (words == top.header) {
            words = count_words(text);
        }
        return words == 0 || (top.second == top.header && count_words(text) == 0) ? "auto"
                                                                                  : "metis";
    }
    bool named = false;
    return graph_detect_edges(text, &named) ? "auto" : NULL;
}

/* How a reading failed. */
typedef struct failure {
    const char *format;
    int64_t line;
    char message[MESSAGE_ROOM];
} failure;

static mwu_status try_format(graph_listing *listing, const char *format,
                             mwu_status (*read)(graph_listing *), failure *failed)
{
    graph_restart(listing, format);
    const mwu_status status = read(listing);
    failed->format = format;
    failed->line = mwu_text_get_line(listing->text);
    snprintf(failed->message, sizeof failed->message, "%s", mwu_context_message(listing->context));
    return status;
}

static mwu_status report(graph_listing *listing, const failure *failed, bool may_be_edges)
{
    return MWU_FAIL(listing->context, MWU_BAD_INPUT, "%s (read as format=%s%s)", failed->message,
                    failed->format,
                    may_be_edges ? "; if the first line is an edge, set format=edges" : "");
}

static mwu_status try_metis(graph_listing *listing, failure *failed)
{
    const mwu_status status = try_format(listing, "metis", graph_read_metis, failed);
    if (status == MWU_OK) {
        mwu_log(listing->context, MWU_LOG_NOTE,
                "read as format=metis: each line lists the neighbours of one vertex");
    }
    return status;
}

/* Both cannot fit: a METIS file has two numbers for each edge, and a weighted Gset file three. */
static mwu_status read_gset_or_metis(graph_listing *listing)
{
    failure gset;
    failure metis;
    mwu_status status = try_format(listing, "gset", graph_read_gset, &gset);
    if (status != MWU_BAD_INPUT) {
        return status;
    }
    status = try_metis(listing, &metis);
    const bool likelier = metis.line > gset.line && listing->confirmed > 0;
    return status == MWU_BAD_INPUT ? report(listing, likelier ? &metis : &gset, false) : status;
}

static mwu_status read_unweighted_gset(graph_listing *listing)
{
    failure gset;
    const mwu_status status = try_format(listing, "gset", graph_read_gset, &gset);
    if (status == MWU_OK && listing->count > 0) {
        mwu_log(listing->context, MWU_LOG_NOTE,
                "read as format=gset without weights: the first line counts vertices and edges");
    }
    return status == MWU_BAD_INPUT ? report(listing, &gset, true) : status;
}

static mwu_status read_metis_or_edges(graph_listing *listing, const first_lines *top)
{
    const bool even = top->second == top->header || top->second == 0; /* as an edge list is */
    failure metis;
    failure edges;
    mwu_status status = try_metis(listing, &metis);
    if (status != MWU_BAD_INPUT) {
        return status;
    }
    if (!even || listing->confirmed >= CONVINCING || (top->header > 2 && listing->finished)) {
        return report(listing, &metis, even);
    }
    const bool begun = listing->confirmed > 0;
    status = try_format(listing, "edges", graph_read_edges, &edges);
    if (status == MWU_OK) {
        mwu_log(listing->context, MWU_LOG_NOTE,
                "read as format=edges: the first line is an edge, not the counts");
    }
    if (status != MWU_BAD_INPUT) {
        return status;
    }
    if (listing->counted) {
        return read_unweighted_gset(listing);
    }
    const bool likelier = begun && !listing->finished && metis.line > edges.line;
    return report(listing, likelier ? &metis : &edges, false);
}

mwu_status graph_read_plain(graph_listing *listing)
{
    const first_lines top = look(listing->text);
    /* Counts have a vertex, and one vertex alone has no edge to count. */
    const bool uncounted =
        top.second > 0 ? top.numbers[0] == 0 : top.numbers[0] <= 1 && top.numbers[1] > 0;
    if (top.header < 2 || uncounted) {
        graph_restart(listing, "edges");
        return graph_read_edges(listing);
    }
    if (top.header == 2 && top.second == 0) {
        return read_unweighted_gset(listing);
    }
    if (top.header == 2 && top.second == 3) {
        return read_gset_or_metis(listing);
    }
    return read_metis_or_edges(listing, &top);
}
