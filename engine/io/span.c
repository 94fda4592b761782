/* Spans as keywords and numbers, whatever the locale. */
#include <mwu/text.h>

#include "core/letters.h"

#include <float.h>
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    WORD_DIGITS = 19,      /* so many always fit in 64 bits */
    EXACT_TENS = 22,       /* 10^22 is the last power of ten that is a double */
    WORD_FIVES = 27,       /* 5^27 is the last power of five below 2^63 */
    DECIDING_DIGITS = 768, /* no midpoint between two doubles has more */
    EXPONENT_ROOM = 32
};

/* Larger exponents all mean the same, and sums with a word's length cannot overflow. */
static const int64_t EXPONENT_CAP = INT64_MAX / 100;

/* An unsigned number: the digits from `start` to `end`, point ignored, times 10^exponent. */
typedef struct decimal {
    const char *start, *end;
    uint64_t digits; /* their value, if there are at most WORD_DIGITS */
    int64_t count;   /* without leading zeros */
    int64_t exponent;
} decimal;

static bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

bool mwu_span_is(mwu_span span, const char *word)
{
    return is_word_at(span.start, span.length, word);
}

/* Passes over a sign, and says whether it was a minus. */
static bool take_sign(mwu_span *span)
{
    if (span->length == 0 || (*span->start != '-' && *span->start != '+')) {
        return false;
    }
    span->length--;
    return *span->start++ == '-';
}

bool mwu_span_to_integer(mwu_span span, int64_t *value)
{
    bool negative = take_sign(&span);
    int64_t sum = 0; /* negated, so that INT64_MIN fits */
    for (size_t k = 0; k < span.length; k++) {
        if (!is_digit(span.start[k]) || __builtin_mul_overflow(sum, 10, &sum) ||
            __builtin_sub_overflow(sum, span.start[k] - '0', &sum)) {
            return false;
        }
    }
    if (span.length == 0 || (!negative && sum == INT64_MIN)) {
        return false;
    }
    *value = negative ? sum : -sum;
    return true;
}

static const char *scan_digits(const char *at, const char *end, decimal *number)
{
    uint64_t digits = number->digits;
    int64_t count = number->count;
    for (; at < end && is_digit(*at); at++) {
        count += count > 0 || *at != '0';
        digits = 10 * digits + (uint64_t)(*at - '0');
    }
    number->digits = digits;
    number->count = count;
    return at;
}

static bool scan_exponent(mwu_span span, decimal *number)
{
    bool negative = take_sign(&span);
    int64_t power = 0;
    for (size_t k = 0; k < span.length; k++) {
        if (!is_digit(span.start[k])) {
            return false;
        }
        if (power < EXPONENT_CAP) {
            power = 10 * power + (span.start[k] - '0');
        }
    }
    number->exponent += negative ? -power : power;
    return span.length > 0;
}

static bool scan_decimal(mwu_span span, decimal *number)
{
    const char *end = span.start + span.length;
    const char *at = scan_digits(span.start, end, number);
    bool has_digit = at > span.start;
    if (at < end && *at == '.') {
        const char *fraction = at + 1;
        at = scan_digits(fraction, end, number);
        number->exponent = fraction - at;
        has_digit = has_digit || at > fraction;
    }
    number->start = span.start;
    number->end = at;
    if (!has_digit || at == end) {
        return has_digit;
    }
    /* Fortran writes D for the exponent of a double. */
    return (lower_case(*at) == 'e' || lower_case(*at) == 'd') &&
           scan_exponent((mwu_span){at + 1, end - at - 1}, number);
}

/* Both operands are exact, so the one operation rounds correctly (Clinger, 1990). */
static bool round_in_doubles(const decimal *number, double *value)
{
    static const double tens[EXACT_TENS + 1] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                                1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                                1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
    if (FLT_EVAL_METHOD != 0 || number->digits > UINT64_C(1) << DBL_MANT_DIG ||
        llabs(number->exponent) > EXACT_TENS) {
        return false;
    }
    double digits = (double)number->digits;
    *value =
        number->exponent < 0 ? digits / tens[-number->exponent] : digits * tens[number->exponent];
    return true;
}

/* For the 17 digits that programs print. The product is exact; the quotient has over 60 bits, and
 * its last one records a remainder. So only the conversion to double rounds. */
static bool round_in_integers(const decimal *number, double *value)
{
#ifdef __SIZEOF_INT128__
    if (llabs(number->exponent) > WORD_FIVES) {
        return false;
    }
    int exponent = (int)number->exponent;
    uint64_t fives = 1;
    for (int k = abs(exponent); k > 0; k--) {
        fives *= 5;
    }
    __uint128_t wide = number->digits;
    if (exponent >= 0) {
        *value = ldexp((double)(wide * fives), exponent);
        return true;
    }
    int shift = __builtin_clzll(number->digits) + 62 - __builtin_clzll(fives);
    wide <<= shift;
    uint64_t quotient = (uint64_t)(wide / fives);
    quotient |= (__uint128_t)quotient * fives != wide;
    *value = ldexp((double)quotient, exponent - shift);
    return true;
#else
    (void)number;
    (void)value;
    return false;
#endif
}

/* Written without a point, the number reads the same in every locale. */
static double round_by_library(const decimal *number)
{
    char text[DECIDING_DIGITS + EXPONENT_ROOM];
    int64_t length = 0;
    bool dropped = false;
    for (const char *at = number->start; at < number->end; at++) {
        if (*at == '.' || (length == 0 && *at == '0')) {
            continue;
        }
        if (length < DECIDING_DIGITS) {
            text[length++] = *at;
        } else {
            dropped = dropped || *at != '0';
        }
    }
    if (dropped) {
        text[length++] = '1';
    }
    snprintf(text + length, sizeof text - length, "e%" PRId64,
             number->exponent + number->count - length);
    return strtod(text, NULL);
}

bool mwu_span_to_real(mwu_span span, double *value)
{
    bool negative = take_sign(&span);
    decimal number = {0};
    double size = 0;
    if (span.length == 0 || !scan_decimal(span, &number)) {
        if (!mwu_span_is(span, "inf") && !mwu_span_is(span, "infinity")) {
            return false;
        }
        size = INFINITY;
    } else if (number.count > WORD_DIGITS ||
               (number.count > 0 && !round_in_doubles(&number, &size) &&
                !round_in_integers(&number, &size))) {
        size = round_by_library(&number);
    }
    *value = negative ? -size : size;
    return true;
}
