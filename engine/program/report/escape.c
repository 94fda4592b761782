#include "program/report/escape.h"

#include <string.h>

enum { REPLACEMENT = 0xFFFD, ASCII_END = 0x80 };

typedef struct character {
    uint32_t code;
    char bytes[5];
} character;

static bool is_printable(uint32_t code)
{
    const bool control = code < 0x20 || (code >= 0x7F && code < 0xA0);
    const bool surrogate = code >= 0xD800 && code < 0xE000;
    /* Line separators and overrides of direction would disturb the text around a name. */
    const bool layout = (code >= 0x2028 && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069);
    return !control && !surrogate && !layout && (code | 1) != 0xFFFF && code <= 0x10FFFF;
}

/* Takes one character off a text that is not empty. */
static character take(const char **text)
{
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    static const character replacement = {REPLACEMENT, "\uFFFD"};
    const unsigned char *at = (const unsigned char *)(*text)++;
    if (at[0] >= 0xF8 || (at[0] & 0xC0) == 0x80) {
        return replacement;
    }
    const int length = 1 + (at[0] >= 0xC0) + (at[0] >= 0xE0) + (at[0] >= 0xF0);
    character next = {.code = length == 1 ? at[0] : at[0] & (0x7F >> length)};
    for (int k = 1; k < length; k++) {
        if ((at[k] & 0xC0) != 0x80) {
            return replacement;
        }
        next.code = next.code << 6 | (at[k] & 0x3F);
    }
    *text += length - 1;
    memcpy(next.bytes, at, length);
    return next.code >= least[length] && is_printable(next.code) ? next : replacement;
}

static bool is_among(character next, const char *set)
{
    return next.code < ASCII_END && strchr(set, (int)next.code);
}

void escape_plain(FILE *stream, const char *text)
{
    while (*text) {
        const character next = take(&text);
        fputs(next.bytes, stream);
    }
}

/* HTML and Markdown share their entities. */
static void put_markup(FILE *stream, const char *text, const char *backslashed, const char *coded)
{
    while (*text) {
        const character next = take(&text);
        if (is_among(next, "<>&")) {
            fputs(next.code == '<' ? "&lt;" : next.code == '>' ? "&gt;" : "&amp;", stream);
        } else if (is_among(next, coded)) {
            fprintf(stream, "&#%u;", next.code);
        } else {
            fprintf(stream, "%s%s", is_among(next, backslashed) ? "\\" : "", next.bytes);
        }
    }
}

void escape_html(FILE *stream, const char *text)
{
    put_markup(stream, text, "", "\"'");
}

void escape_markdown(FILE *stream, const char *text)
{
    put_markup(stream, text, "\\`*_[]~$^@#!{}", "|");
}

static const char *name_in_latex(uint32_t code)
{
    static const struct {
        uint32_t code;
        const char *name;
    } names[] = {
        {'\\', "\\textbackslash{}"},
        {'~', "\\textasciitilde{}"},
        {'^', "\\textasciicircum{}"},
        {'<', "\\textless{}"},
        {'>', "\\textgreater{}"},
        {'|', "\\textbar{}"},
        {'`', "\\textasciigrave{}"},
        {'\'', "\\textquotesingle{}"},
        {'"', "\\texttt{\\char34}"},
        {0x3B5, "$\\varepsilon$"},
        {0x2013, "--"},
        {0x2026, "\\dots{}"},
    };
    for (size_t k = 0; k < sizeof names / sizeof *names; k++) {
        if (names[k].code == code) {
            return names[k].name;
        }
    }
    return NULL;
}

/* The letters of Latin-1 but eth and thorn, which LaTeX's default fonts lack. */
static bool is_accented(uint32_t code)
{
    const uint32_t lower = code | 0x20;
    return code >= 0xC0 && code <= 0xFF && lower != 0xF0 && lower != 0xFE;
}

void escape_latex(FILE *stream, const char *text)
{
    while (*text) {
        const character next = take(&text);
        const char *name = name_in_latex(next.code);
        if (name) {
            fputs(name, stream);
        } else if (is_among(next, "#$%&_{}")) {
            fprintf(stream, "\\%s", next.bytes);
        } else if (is_among(next, "[]*") || (next.code == '-' && *text == '-')) {
            /* Bare, these would be an argument of the \\ before them, or join into a dash. */
            fprintf(stream, "{%s}", next.bytes);
        } else if (next.code < ASCII_END || is_accented(next.code)) {
            fputs(next.bytes, stream);
        } else {
            fprintf(stream, "\\mwuchar{%04X}{%s}", next.code, next.bytes);
        }
    }
}

/* gnuplot runs backticks and expands @macros before it reads octal escapes, so those are safe. */
void escape_gnuplot(FILE *stream, const char *text)
{
    putc('"', stream);
    while (*text) {
        const character next = take(&text);
        if (is_among(next, "\"'`@\\#$;{}")) {
            fprintf(stream, "\\%03o", next.code);
            /* An escape that starts with 0 would swallow a fourth digit. */
            while (*text >= '0' && *text <= '9') {
                fprintf(stream, "\\%03o", (unsigned)*text++);
            }
        } else {
            fputs(next.bytes, stream);
        }
        /* Its terminals take &#x and \U+ for character codes; an invisible joiner parts them. */
        if ((next.code == '&' && *text == '#') || (next.code == '\\' && *text == 'U')) {
            fputs("\u2060", stream);
        }
    }
    putc('"', stream);
}

int escape_measure(const char *text)
{
    int count = 0;
    for (; *text; count++) {
        take(&text);
    }
    return count;
}

static const char *skip(const char *text, int count)
{
    for (int k = 0; k < count; k++) {
        take(&text);
    }
    return text;
}

const char *escape_shorten(arena *memory, const char *text, int width)
{
    const int length = escape_measure(text);
    if (length <= width) {
        return text;
    }
    const char *cut = skip(text, width / 2);
    return arena_print(memory, "%.*s\u2026%s", (int)(cut - text), text,
                       skip(cut, length - width + 1));
}
