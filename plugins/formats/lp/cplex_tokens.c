/* The tokens of the CPLEX LP format, and telling a section's header from a name like it. */
#include "formats/lp/cplex.h"

#include <string.h>

/* The format's limit on a name. Here it only ends the search for a closing bracket. */
enum { LONGEST_INDEX = 255 };

/* A phrase comes before any that is its first word. */
static const struct {
    const char *first, *second;
    cplex_section section;
} HEADERS[] = {
    {"minimize", NULL, SECTION_MINIMISE},
    {"minimise", NULL, SECTION_MINIMISE},
    {"minimum", NULL, SECTION_MINIMISE},
    {"min", NULL, SECTION_MINIMISE},
    {"maximize", NULL, SECTION_MAXIMISE},
    {"maximise", NULL, SECTION_MAXIMISE},
    {"maximum", NULL, SECTION_MAXIMISE},
    {"max", NULL, SECTION_MAXIMISE},
    {"subject", "to", SECTION_ROWS},
    {"such", "that", SECTION_ROWS},
    {"st", NULL, SECTION_ROWS},
    {"s.t.", NULL, SECTION_ROWS},
    {"st.", NULL, SECTION_ROWS},
    {"lazy", "constraints", SECTION_ROWS},
    {"user", "cuts", SECTION_CUTS},
    {"bounds", NULL, SECTION_BOUNDS},
    {"bound", NULL, SECTION_BOUNDS},
    {"general", "constraints", SECTION_NOT_LINEAR},
    {"generals", NULL, SECTION_INTEGERS},
    {"general", NULL, SECTION_INTEGERS},
    {"gen", NULL, SECTION_INTEGERS},
    {"integers", NULL, SECTION_INTEGERS},
    {"integer", NULL, SECTION_INTEGERS},
    {"int", NULL, SECTION_INTEGERS},
    {"binaries", NULL, SECTION_BINARIES},
    {"binary", NULL, SECTION_BINARIES},
    {"bin", NULL, SECTION_BINARIES},
    {"semi-continuous", NULL, SECTION_SEMI},
    {"semis", NULL, SECTION_SEMI},
    {"semi", NULL, SECTION_SEMI},
    {"sos", NULL, SECTION_SOS},
    {"gencons", NULL, SECTION_NOT_LINEAR},
    {"pwlobj", NULL, SECTION_NOT_LINEAR},
    {"pwl", NULL, SECTION_NOT_LINEAR},
    {"scenario", NULL, SECTION_NOT_LINEAR},
    {"end", NULL, SECTION_END},
};

static bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static bool is_relation(char c)
{
    return c == '<' || c == '>' || c == '=';
}

static bool is_sign(char c)
{
    return c == '+' || c == '-';
}

static bool is_operator(char c)
{
    return is_sign(c) || is_relation(c) || c == ':' || c == '*' || c == '^';
}

/* The bytes of the blank at `at`, or 0. A no-break space would otherwise join a name unseen. */
static int measure_blank(const char *at)
{
    return (unsigned char)*at <= ' ' ? 1 : 2 * (at[0] == '\xC2' && at[1] == '\xA0');
}

static const char *pass_blanks(const char *at, const char *end)
{
    while (at < end && measure_blank(at)) {
        at += measure_blank(at);
    }
    return at;
}

static const char *pass_digits(const char *at)
{
    while (is_digit(*at)) {
        at++;
    }
    return at;
}

/* Gurobi writes indices as they are, as in x[a-b]. Gives the closing bracket, or else `at`. */
static const char *pass_index(const char *at, const char *end)
{
    const char closing = *at == '[' ? ']' : ')';
    for (const char *next = at; next < end && next - at < LONGEST_INDEX && !measure_blank(next);
         next++) {
        if (*next == closing) {
            return next;
        }
    }
    return at;
}

/* A label may hold any operator but the colon that ends it. */
static mwu_span cut_name(const char *start, const char *end, bool label)
{
    const char *at = start;
    for (; at < end && !measure_blank(at) && !(label ? *at == ':' : is_operator(*at)); at++) {
        if (*at == '[' || *at == '(') {
            at = pass_index(at, end);
        }
    }
    return (mwu_span){start, (size_t)(at - start)};
}

static const char *end_of(mwu_span span)
{
    return span.start + span.length;
}

/* Gives the section that the words at `word` spell, and widens `word` to all of them. */
static cplex_section match_header(mwu_span *word, const char *end)
{
    for (size_t k = 0; word->length > 1 && k < sizeof HEADERS / sizeof *HEADERS; k++) {
        if ((word->start[0] | ' ') != HEADERS[k].first[0] ||
            !mwu_span_is(*word, HEADERS[k].first)) {
            continue;
        }
        const mwu_span second = cut_name(pass_blanks(end_of(*word), end), end, true);
        if (!HEADERS[k].second) {
            return HEADERS[k].section;
        }
        if (mwu_span_is(second, HEADERS[k].second)) {
            word->length = (size_t)(end_of(second) - word->start);
            return HEADERS[k].section;
        }
    }
    return SECTION_NONE;
}

/* Whether a keyword that begins a line is a header, and not a label or a variable. */
static bool is_header(const cplex_draft *draft, mwu_span word, cplex_section section, size_t indent)
{
    const char *rest = pass_blanks(end_of(word), draft->end);
    const bool alone = rest == draft->end;
    const bool in_objective = draft->section <= SECTION_MAXIMISE;
    if (draft->section == SECTION_NONE || cut_name(word.start, rest, true).length < word.length) {
        return true;
    }
    if (draft->token.kind == TOKEN_SIGN) {
        return false;
    }
    if (names_find(&draft->column_names, word) != NAME_NONE) {
        const bool listing = draft->section >= SECTION_INTEGERS;
        return alone && indent <= draft->header_indent &&
               (!listing || (word.start[0] < 'a') == draft->header_capital);
    }
    if (alone || (in_objective && section == SECTION_ROWS && is_sign(*rest) &&
                  indent <= draft->header_indent)) {
        return true;
    }
    return !is_operator(*rest) && !mwu_span_is(cut_name(rest, draft->end, false), "free");
}

static bool accept_header(cplex_draft *draft, size_t indent)
{
    mwu_span word = cut_name(draft->at, draft->end, true);
    const cplex_section section = match_header(&word, draft->end);
    if (section == SECTION_NONE || !is_header(draft, word, section, indent)) {
        return false;
    }
    if (draft->section == SECTION_NONE) {
        draft->header_indent = indent;
        draft->header_capital = word.start[0] < 'a';
    }
    draft->token.kind = TOKEN_HEADER;
    draft->token.text = word;
    draft->token.section = section;
    draft->at = end_of(word) + (*end_of(word) == ':');
    /* Gurobi gives the level of its lazy constraints. */
    const char *level = pass_blanks(draft->at, draft->end);
    if (mwu_span_is(cut_name(word.start, draft->end, true), "lazy") &&
        pass_blanks(pass_digits(level + (*level == '-')), draft->end) == draft->end) {
        draft->at = draft->end;
    }
    return true;
}

/* GLPK gives the objective's constant in a comment, and nowhere else. */
static void read_comment(cplex_draft *draft, mwu_span comment)
{
    static const char opening[] = "\\* constant term = ";
    const size_t length = strlen(opening);
    if (draft->section != SECTION_NONE && draft->section <= SECTION_MAXIMISE &&
        comment.length > length && memcmp(comment.start, opening, length) == 0) {
        mwu_span_to_real(cut_name(comment.start + length, end_of(comment), true),
                         &draft->commented_offset);
    }
}

/* The line up to its next comment of C, from the end of any that is open. */
static mwu_span cut_comments(cplex_draft *draft, mwu_span line)
{
    draft->resumed = (mwu_span){0};
    if (draft->comment_line > 0) {
        const char *closing = memmem(line.start, line.length, "*/", 2);
        const char *start = closing ? closing + 2 : end_of(line);
        line = (mwu_span){start, (size_t)(end_of(line) - start)};
        draft->comment_line = closing ? 0 : draft->comment_line;
    }
    const char *backslash = memchr(line.start, '\\', line.length);
    const char *end = backslash ? backslash : end_of(line);
    const char *opening = memmem(line.start, (size_t)(end - line.start), "/*", 2);
    if (opening) {
        draft->comment_line = mwu_text_get_line(draft->text);
        draft->resumed = (mwu_span){opening + 2, (size_t)(end_of(line) - opening - 2)};
    } else if (backslash) {
        read_comment(draft, (mwu_span){backslash, (size_t)(end_of(line) - backslash)});
    }
    return (mwu_span){line.start, (size_t)((opening ? opening : end) - line.start)};
}

/* Moves to the next line that holds a token. Gives its indent, or -1 at the end. */
static int64_t enter_line(cplex_draft *draft)
{
    while (mwu_text_poll(draft->text) == MWU_OK &&
           (draft->resumed.start || mwu_text_next_line(draft->text))) {
        const mwu_span line = cut_comments(
            draft, draft->resumed.start ? draft->resumed : mwu_text_peek_line(draft->text));
        draft->end = end_of(line);
        draft->at = pass_blanks(line.start, draft->end);
        if (draft->at < draft->end) {
            return draft->at - line.start;
        }
    }
    if (draft->comment_line > 0) {
        mwu_text_fail_at(draft->text, draft->comment_line, "a comment is not closed");
    }
    return -1;
}

/* A name may follow without a blank, so "2e" and "2e+x" have no exponent. */
static const char *read_number(const char *start, cplex_token *token)
{
    const char *at = pass_digits(start);
    at = *at == '.' ? pass_digits(at + 1) : at;
    if ((*at == 'e' || *at == 'E') && is_digit(at[1 + is_sign(at[1])])) {
        at = pass_digits(at + 1 + is_sign(at[1]));
    }
    const bool valid = mwu_span_to_real((mwu_span){start, (size_t)(at - start)}, &token->value);
    token->kind = valid ? TOKEN_NUMBER : TOKEN_OTHER;
    return at;
}

/* <, <= and =< are the same, as are = and ==. */
static const char *read_relation(const char *at, cplex_token *token)
{
    const bool reversed = at[0] == '=' && is_relation(at[1]);
    const char mark = at[reversed];
    token->kind = TOKEN_RELATION;
    token->relation = (mark != '<' ? FROM_BELOW : 0) | (mark != '>' ? FROM_ABOVE : 0);
    return at + 1 + (reversed || at[1] == '=');
}

/* Looking ahead is safe: a line ends at a '\n', a backslash or a slash, which no number or operator
 * holds. */
static const char *read_token(const char *at, const char *end, cplex_token *token)
{
    const int arrow = at[0] == '<';
    if (at[arrow] == '-' && at[arrow + 1] == '>') {
        token->kind = TOKEN_ARROW;
        return at + arrow + 2;
    }
    if (is_sign(*at)) {
        token->kind = TOKEN_SIGN;
        token->value = *at == '-' ? -1 : 1;
        return at + 1;
    }
    if (is_digit(*at) || (*at == '.' && is_digit(at[1]))) {
        return read_number(at, token);
    }
    if (is_relation(*at)) {
        return read_relation(at, token);
    }
    if (is_operator(*at) || *at == '[' || *at == ']' || *at == ',') {
        token->kind = TOKEN_OTHER;
        return at + 1;
    }
    token->kind = TOKEN_NAME;
    return end_of(cut_name(at, end, false));
}

void cplex_advance(cplex_draft *draft)
{
    cplex_token *token = &draft->token;
    draft->at = pass_blanks(draft->at, draft->end);
    token->first = draft->at == draft->end || mwu_text_status(draft->text) != MWU_OK;
    if (token->first) {
        const int64_t indent = enter_line(draft);
        token->line = mwu_text_get_line(draft->text);
        if (indent < 0) {
            token->kind = TOKEN_NONE;
            token->text = (mwu_span){"", 0};
            return;
        }
        if (accept_header(draft, (size_t)indent)) {
            return;
        }
    }
    const char *start = draft->at;
    draft->at = read_token(start, draft->end, token);
    token->text = (mwu_span){start, (size_t)(draft->at - start)};
}

mwu_span cplex_peek_label(const cplex_draft *draft)
{
    if (draft->token.kind <= TOKEN_HEADER) {
        return (mwu_span){"", 0};
    }
    const mwu_span label = cut_name(draft->token.text.start, draft->end, true);
    return (mwu_span){label.start,
                      *pass_blanks(end_of(label), draft->end) == ':' ? label.length : 0};
}

mwu_span cplex_take_label(cplex_draft *draft)
{
    const mwu_span label = cplex_peek_label(draft);
    if (label.length > 0) {
        draft->at = pass_blanks(end_of(label), draft->end) + 1;
        draft->token.kind = TOKEN_OTHER;
        cplex_advance(draft);
    }
    return label;
}
