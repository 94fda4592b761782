/* The inside of the scanner: a cursor in decoded text. */
#ifndef MWU_IO_SCANNER_H
#define MWU_IO_SCANNER_H

#include <mwu/text.h>

#include "io/bytes.h"

#include <limits.h>
#include <string.h>

enum { BLANK = 1, SEPARATOR = 2, LINE_END = 4, COMMENT = 8 };
enum { BETWEEN_WORDS = BLANK | SEPARATOR, AFTER_WORD = BETWEEN_WORDS | LINE_END };

struct mwu_text {
    /* cursor <= line_end <= end, and the last two point at a '\n', except before the first line,
     * when the first two are at the start. */
    const char *cursor, *line_end, *end;
    const char *next; /* the start of the following line */
    const char *polled;
    int64_t line;
    bool wrapping;
    mwu_status status;
    unsigned char kinds[UCHAR_MAX + 1];
    mwu_context *context;
    void *model; /* that is being read, under mwu_model_open() */
    char *path;
    byte_buffer bytes;
};

static inline void move_to_end(mwu_text *text)
{
    text->cursor = text->line_end = text->next = text->end;
}

static inline bool is_kind(const mwu_text *text, const char *at, int kinds)
{
    return text->kinds[(unsigned char)*at] & kinds;
}

static inline const char *pass_over(const mwu_text *text, const char *at, int kinds)
{
    while (is_kind(text, at, kinds)) {
        at++;
    }
    return at;
}

static inline bool enter_line(mwu_text *text)
{
    while (text->next < text->end) {
        text->cursor = text->next;
        const char *first = pass_over(text, text->cursor, BLANK);
        text->line_end = memchr(first, '\n', text->end - first + 1);
        text->next = text->line_end + 1;
        text->line++;
        if (!is_kind(text, first, LINE_END | COMMENT)) {
            return true;
        }
    }
    move_to_end(text);
    return false;
}

/* As mwu_text_open(), but no-break spaces stay: for text that a program wrote. */
mwu_status text_open_verbatim(mwu_context *context, const char *path, mwu_text **text);

/* These convert `plain`, which is `word` as C would write it. They fail, and give `least`, if it
 * is malformed or out of range. */
int64_t text_convert_integer(mwu_text *text, mwu_span word, mwu_span plain, const char *what,
                             int64_t least, int64_t most);
double text_convert_real(mwu_text *text, mwu_span word, mwu_span plain, const char *what,
                         double least, double most);

#endif
