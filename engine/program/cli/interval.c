#include "program/cli/interval.h"

#include <fenv.h>
#include <float.h>
#include <math.h>
#include <stdio.h>

enum { FEWEST_DIGITS = 7, GAP_DIGITS = 3 };

/* printf() rounds in the current direction (C11, F.5). */
static void format_toward(char *text, double value, int digits, int direction, const char *unit)
{
    if (!isfinite(value)) {
        snprintf(text, NUMBER_TEXT_SIZE, "unknown");
        return;
    }
    const int before = fegetround();
    fesetround(direction);
    snprintf(text, NUMBER_TEXT_SIZE, "%.*g%s", digits, value == 0 ? 0 : value, unit);
    fesetround(before);
}

static interval_text format_with(double lower, double upper, double gap, int digits)
{
    interval_text text;
    format_toward(text.lower, lower, digits, FE_DOWNWARD, "");
    format_toward(text.upper, upper, digits, FE_UPWARD, "");
    format_toward(text.gap, 100 * gap, GAP_DIGITS, FE_UPWARD, "%");
    if (!isfinite(gap) && isfinite(lower) && isfinite(upper)) {
        snprintf(text.gap, sizeof text.gap, "undefined"); /* the interval holds 0 */
    }
    return text;
}

interval_text interval_format(double lower, double upper, double gap)
{
    int digits = FEWEST_DIGITS;
    if (gap > 0 && isfinite(gap)) {
        digits = (int)fmin(DBL_DECIMAL_DIG, fmax(digits, GAP_DIGITS - floor(log10(gap))));
    }
    return format_with(lower, upper, gap, digits);
}

interval_text interval_format_cells(double lower, double upper, double gap)
{
    return format_with(lower, upper, gap, FEWEST_DIGITS);
}
