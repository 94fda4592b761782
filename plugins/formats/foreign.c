#include "formats/foreign.h"

#include <string.h>

enum { MOST_COUNTED = 9 };

typedef struct kind {
    int families; /* those that read it */
    const char *advice;
    /* Parted by '|', in lower case. A blank stands for any blanks, or for the line's end. */
    const char *beginnings;
    /* How many numbers each of the first lines holds: 9 is that or more, and * is any. */
    const char *shape;
} kind;

static const kind KINDS[] = {
    {0, "node-link JSON, which mwu does not read; save it as GraphML or an edge list",
     "{\"directed\"|{\"nodes\"|{\"multigraph\"|{\"links\"|{\"graph\"", NULL},
    {FAMILY_LP, "a linear program, which the cover, pack or lp plugin takes",
     "name |rows |objsense |*sense:|\\|min |max |minimize |maximize |minimise |maximise ", NULL},
    {FAMILY_LP, "a set system, which the cover plugin takes", "p hs ", "299"},
    {FAMILY_NETWORK, "a network or its demands, which the flow plugin takes",
     "<number of |?sndlib |<network |nodes |demands ", "11144"},
    {FAMILY_GRAPH | FAMILY_SDPA,
     "an SDPA file, which the sdp plugin takes, or maxcut if it has that form", NULL, "11**5"},
    {FAMILY_GRAPH | FAMILY_LP, "a graph, which the maxcut or cover plugin takes",
     "%%matrixmarket |p edge |p col |p ds |p td |p tw ", "2333"},
    {FAMILY_GRAPH | FAMILY_LP, "a list of edges, which the maxcut or cover plugin takes", NULL,
     "22222"},
    {0, "Pajek's format, which mwu does not read; save it as GraphML or an edge list",
     "*vertices |*network ", NULL},
    {0, "Gambit's format, which mwu does not read; save the payoffs as a table", "nfg 1 |efg 2 ",
     NULL},
    {0, "lp_solve's LP format, which mwu does not read; convert it with lp_solve -wfmps",
     "/* objective function|max:|min:|// ", NULL},
    {0, "a solution or a result; mwu verify checks a solution", "{\"|{ ", NULL},
    {0, "an experiment, which mwu run takes", "[experiment]|[problem|[solver", NULL},
};

static bool is_blank(char c)
{
    return c == ' ' || c == '\t';
}

static bool begins_with(mwu_span line, const char *pattern)
{
    size_t at = 0;
    for (; *pattern && *pattern != '|'; pattern++) {
        const size_t before = at;
        if (*pattern == ' ') {
            while (at < line.length && is_blank(line.start[at])) {
                at++;
            }
            if (at == before && at < line.length) {
                return false;
            }
        } else if (at == line.length ||
                   !mwu_span_is((mwu_span){line.start + at++, 1}, (char[]){*pattern, '\0'})) {
            return false;
        }
    }
    return true;
}

/* A table's header may start with any word, so a line with a comma or semicolon is not tried. */
static bool has_beginning(mwu_text *text, const char *comments, const char *beginnings)
{
    mwu_text_rewind(text);
    mwu_text_set_comments(text, comments);
    while (mwu_text_next_line(text) &&
           (mwu_text_accept(text, "c") || mwu_text_accept(text, "<?xml"))) {
    }
    if (!mwu_text_has_word(text)) {
        return false;
    }
    const mwu_span line = mwu_text_peek_line(text);
    const bool worded = (line.start[0] | ' ') >= 'a' && (line.start[0] | ' ') <= 'z';
    if (worded && (memchr(line.start, ',', line.length) || memchr(line.start, ';', line.length))) {
        return false;
    }
    for (const char *at = beginnings; at; at = strchr(at, '|')) {
        at += *at == '|';
        if (begins_with(line, at)) {
            return true;
        }
    }
    return false;
}

static bool has_shape(mwu_text *text, const char *shape)
{
    mwu_text_rewind(text);
    mwu_text_set_comments(text, "#%*\"");
    mwu_text_set_separators(text, ",{}()");
    for (; *shape; shape++) {
        int count = 0;
        double value = 0;
        mwu_text_next_line(text);
        while (count < MOST_COUNTED && mwu_span_to_real(mwu_text_take_word(text), &value)) {
            count++;
        }
        if (count == 0 || (*shape != '*' && count != *shape - '0')) {
            return false;
        }
    }
    return true;
}

static bool is_of_kind(mwu_text *text, const kind *candidate)
{
    return (candidate->beginnings && (has_beginning(text, "", candidate->beginnings) ||
                                      has_beginning(text, "#*~;", candidate->beginnings))) ||
           (candidate->shape && has_shape(text, candidate->shape));
}

/* LGL has a line "# VERTEX" above each list of neighbours, whose lines are short. */
static bool is_lgl(mwu_text *text)
{
    enum { LINES = 12 };
    int heads = 0;
    int below = 1;
    mwu_text_rewind(text);
    for (int k = 0; k < LINES && mwu_text_next_line(text); k++) {
        const bool head = mwu_text_accept(text, "#");
        double weight = 0;
        mwu_text_take_word(text);
        if ((k == 0 && !head) || (head && below == 0) ||
            (mwu_text_has_word(text) &&
             (head || !mwu_span_to_real(mwu_text_take_word(text), &weight) ||
              mwu_text_has_word(text)))) {
            return false;
        }
        heads += head;
        below = head ? 0 : below + 1;
    }
    return heads > 1;
}

/* Indented JSON has its first key on the second line. */
static bool is_node_link(mwu_text *text)
{
    mwu_text_rewind(text);
    mwu_text_set_wrapping(text, true);
    return mwu_text_accept(text, "{") &&
           (mwu_text_accept(text, "\"directed\":") || mwu_text_accept(text, "\"nodes\":"));
}

const char *foreign_guess(mwu_text *text, int family)
{
    static const kind lgl = {
        0, "the LGL format, which mwu does not read; save it as GraphML or an edge list", NULL,
        NULL};
    const kind *found = is_lgl(text) ? &lgl : is_node_link(text) ? &KINDS[0] : NULL;
    for (size_t k = 0; !found && k < sizeof KINDS / sizeof *KINDS; k++) {
        found = is_of_kind(text, &KINDS[k]) ? &KINDS[k] : NULL;
    }
    mwu_text_rewind(text);
    return found && !(found->families & family) ? found->advice : NULL;
}

void foreign_advise(mwu_context *context, mwu_text *text, int family, mwu_status status)
{
    const char *advice = text && status == MWU_BAD_INPUT ? foreign_guess(text, family) : NULL;
    if (advice) {
        mwu_context_explain(context, "%s; the file looks like %s", mwu_context_message(context),
                            advice);
    }
}
