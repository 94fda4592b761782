#include "program/cli/csv.h"

#include <float.h>
#include <math.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

void csv_put_text(FILE *stream, const char *text, char end)
{
    const char first = text[strspn(text, " ")];
    /* Spreadsheets in many locales also split at a semicolon or a tab. */
    const bool quoted = strpbrk(text, ",;\t\"\r\n") != NULL;
    if (quoted) {
        putc('"', stream);
    }
    if (first && strchr("=+-@\t\r", first)) {
        putc('\'', stream);
    }
    for (; *text; text++) {
        if (*text == '"') {
            putc('"', stream);
        }
        putc(*text, stream);
    }
    if (quoted) {
        putc('"', stream);
    }
    putc(end, stream);
}

void csv_put_real(FILE *stream, double value, char end)
{
    char text[sizeof "-1.2345678901234567e-308"] = "";
    for (int digits = DBL_DIG; isfinite(value) && digits <= DBL_DECIMAL_DIG; digits++) {
        snprintf(text, sizeof text, "%.*g", digits, value);
        if (strtod(text, NULL) == value) {
            break;
        }
    }
    fprintf(stream, "%s%c", text, end);
}
