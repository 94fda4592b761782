/* Walks JSON values. The brackets and commas are followed here; Jansson parses each scalar, but
 * for the short integers and plain strings that make up most of a large solution. */
#include "io/json_reader.h"

#include "core/context.h"

#include <mwu/text.h>

#include <errno.h>
#include <inttypes.h>
#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

enum {
    DEEPEST = 256,
    CAUSE_SIZE = 1024,
    SAFE_DIGITS = 18 /* so many always fit an int64_t */
};

mwu_status mwu_json_status(const mwu_json_reader *reader)
{
    return reader->status;
}

mwu_status mwu_json_fail(mwu_json_reader *reader, mwu_status status, const char *format, ...)
{
    if (reader->status == MWU_OK) {
        char cause[CAUSE_SIZE];
        va_list arguments;
        va_start(arguments, format);
        format_plainly(cause, sizeof cause, format, arguments);
        va_end(arguments);
        reader->status = MWU_FAIL(reader->context, status, "%s:%" PRId64 ": %s", reader->path,
                                  reader->line, cause);
    }
    return reader->status;
}

static void advance(mwu_json_reader *reader)
{
    reader->ahead = getc_unlocked(reader->stream);
    if (reader->ahead == EOF && ferror(reader->stream)) {
        mwu_json_fail(reader, MWU_FAILED, "cannot read: %s", strerror(errno));
    }
}

int reader_peek(mwu_json_reader *reader)
{
    while (reader->status == MWU_OK) {
        const int byte = reader->ahead;
        if (byte != ' ' && byte != '\n' && byte != '\r' && byte != '\t') {
            return byte;
        }
        reader->line += byte == '\n';
        advance(reader);
    }
    return EOF;
}

static void fail_expecting(mwu_json_reader *reader, const char *what)
{
    const int byte = reader_peek(reader);
    if (byte == EOF) {
        mwu_json_fail(reader, MWU_BAD_INPUT, "expected %s, but the file ends", what);
    } else if (byte > ' ' && byte <= '~') {
        mwu_json_fail(reader, MWU_BAD_INPUT, "expected %s, not '%c'", what, byte);
    } else {
        mwu_json_fail(reader, MWU_BAD_INPUT, "expected %s, not the byte 0x%02X", what, byte);
    }
}

static bool expect(mwu_json_reader *reader, int byte, const char *what)
{
    if (reader_peek(reader) != byte) {
        fail_expecting(reader, what);
        return false;
    }
    advance(reader);
    return true;
}

static bool make_room(mwu_json_reader *reader, json_buffer *buffer, int64_t length)
{
    if (length >= buffer->capacity &&
        !mwu_array_reserve(&buffer->bytes, &buffer->capacity, length + 1, 1)) {
        mwu_json_fail(reader, MWU_NO_MEMORY, "out of memory");
    }
    return reader->status == MWU_OK;
}

/* Moves the byte at hand to the token. */
static void take(mwu_json_reader *reader)
{
    json_buffer *token = &reader->token;
    if (make_room(reader, token, token->length + 1)) {
        token->bytes[token->length++] = (char)reader->ahead;
        token->bytes[token->length] = '\0';
        advance(reader);
    }
}

static mwu_span get_token(const mwu_json_reader *reader)
{
    return (mwu_span){reader->token.bytes, (size_t)reader->token.length};
}

static json_t *parse_token(mwu_json_reader *reader, size_t flags)
{
    json_error_t error;
    const locale_t before = uselocale(reader->plain);
    errno = 0;
    json_t *value =
        json_loadb(reader->token.bytes, reader->token.length, JSON_DECODE_ANY | flags, &error);
    uselocale(before);
    /* When an allocation fails, Jansson gives no cause, a wrong one, or a token that lacks a byte.
     * Its conversion of a number clears errno, so callers take numbers from our own token. */
    if (errno == ENOMEM) {
        mwu_json_fail(reader, MWU_NO_MEMORY, "out of memory");
    } else if (!value) {
        mwu_json_fail(reader, MWU_BAD_INPUT, "%s", error.text);
    }
    return value;
}

static const char *keep(mwu_json_reader *reader, json_buffer *buffer, const char *bytes,
                        int64_t length)
{
    if (!make_room(reader, buffer, length)) {
        return "";
    }
    memcpy(buffer->bytes, bytes, length);
    buffer->bytes[length] = '\0';
    return buffer->bytes;
}

/* The byte at hand is the opening quote. */
static const char *read_quoted(mwu_json_reader *reader, json_buffer *buffer)
{
    bool plain = true;
    bool escaped = false;
    reader->token.length = 0;
    take(reader);
    while (reader->status == MWU_OK && (escaped || reader->ahead != '"')) {
        const int byte = reader->ahead;
        if (byte == EOF || byte == '\n') {
            mwu_json_fail(reader, MWU_BAD_INPUT, "a string is not closed");
        }
        escaped = !escaped && byte == '\\';
        plain = plain && !escaped && byte >= ' ' && byte <= '~';
        take(reader);
    }
    take(reader);
    if (reader->status != MWU_OK) {
        return "";
    }
    if (plain) {
        return keep(reader, buffer, reader->token.bytes + 1, reader->token.length - 2);
    }
    json_t *value = parse_token(reader, 0);
    const char *text =
        value ? keep(reader, buffer, json_string_value(value), json_string_length(value)) : "";
    json_decref(value);
    return text;
}

static bool is_word_byte(int byte)
{
    return (byte >= '0' && byte <= '9') || (byte >= 'a' && byte <= 'z') ||
           (byte >= 'A' && byte <= 'Z') || byte == '.' || byte == '-' || byte == '+';
}

/* Takes a number, or true, false or null, as the token. */
static bool take_word(mwu_json_reader *reader, const char *what)
{
    if (!is_word_byte(reader_peek(reader))) {
        fail_expecting(reader, what);
    }
    reader->token.length = 0;
    while (reader->status == MWU_OK && is_word_byte(reader->ahead)) {
        take(reader);
    }
    return reader->status == MWU_OK;
}

static bool is_short_integer(const json_buffer *token, int64_t *value)
{
    const bool negative = token->bytes[0] == '-';
    const char *digits = token->bytes + negative;
    const int64_t count = token->length - negative;
    if (count < 1 || count > SAFE_DIGITS || (digits[0] == '0' && token->length > 1)) {
        return false;
    }
    int64_t sum = 0;
    for (int64_t k = 0; k < count; k++) {
        if (digits[k] < '0' || digits[k] > '9') {
            return false;
        }
        sum = 10 * sum + (digits[k] - '0');
    }
    *value = negative ? -sum : sum;
    return true;
}

static void refuse_token(mwu_json_reader *reader, const char *what)
{
    mwu_json_fail(reader, MWU_BAD_INPUT, "expected %s, not %.40s", what, reader->token.bytes);
}

double mwu_json_read_real(mwu_json_reader *reader)
{
    int64_t integer = 0;
    if (!take_word(reader, "a number") || is_short_integer(&reader->token, &integer)) {
        return (double)integer;
    }
    json_t *value = parse_token(reader, JSON_DECODE_INT_AS_REAL);
    if (!json_is_number(value)) {
        refuse_token(reader, "a number");
    }
    double real = 0;
    if (reader->status == MWU_OK) {
        mwu_span_to_real(get_token(reader), &real);
    }
    json_decref(value);
    return real;
}

static int64_t read_whole_number(mwu_json_reader *reader, const char *what)
{
    int64_t integer = 0;
    if (!take_word(reader, what) || is_short_integer(&reader->token, &integer)) {
        return integer;
    }
    json_t *value = parse_token(reader, 0);
    double real = 0;
    if (json_is_real(value) && mwu_span_to_real(get_token(reader), &real) && real == floor(real) &&
        fabs(real) <= 0x1p53) {
        integer = (int64_t)real; /* many tools write 3 as 3.0 */
    } else if (!json_is_integer(value) || !mwu_span_to_integer(get_token(reader), &integer)) {
        refuse_token(reader, what);
    }
    json_decref(value);
    return integer;
}

int64_t mwu_json_read_integer(mwu_json_reader *reader)
{
    return read_whole_number(reader, "a whole number");
}

const char *mwu_json_read_string(mwu_json_reader *reader)
{
    if (reader_peek(reader) == '"') {
        return read_quoted(reader, &reader->string);
    }
    char digits[sizeof "-9223372036854775808"];
    const int length =
        snprintf(digits, sizeof digits, "%" PRId64, read_whole_number(reader, "a string"));
    return keep(reader, &reader->string, digits, length);
}

void mwu_json_enter_array(mwu_json_reader *reader)
{
    reader->first = expect(reader, '[', "an array");
}

void mwu_json_enter_object(mwu_json_reader *reader)
{
    reader->first = expect(reader, '{', "an object");
}

static bool next_item(mwu_json_reader *reader, int closer, const char *what)
{
    const bool first = reader->first;
    reader->first = false;
    if (reader_peek(reader) == closer) {
        advance(reader);
        return false;
    }
    return (first || expect(reader, ',', what)) && reader->status == MWU_OK;
}

bool mwu_json_next_element(mwu_json_reader *reader)
{
    return next_item(reader, ']', "',' or ']'");
}

const char *mwu_json_next_member(mwu_json_reader *reader)
{
    if (!next_item(reader, '}', "',' or '}'")) {
        return NULL;
    }
    if (reader_peek(reader) != '"') {
        fail_expecting(reader, "a member's name");
        return NULL;
    }
    const char *name = read_quoted(reader, &reader->name);
    return expect(reader, ':', "':'") ? name : NULL;
}

void mwu_json_read_reals(mwu_json_reader *reader, double *values, int64_t count)
{
    int64_t found = 0;
    mwu_json_enter_array(reader);
    for (; mwu_json_next_element(reader); found++) {
        const double value = mwu_json_read_real(reader);
        if (found < count) {
            values[found] = value;
        }
    }
    if (found != count) {
        mwu_json_fail(reader, MWU_FAILED, "expected %" PRId64 " numbers, but there are %" PRId64,
                      count, found);
    }
    for (; found < count; found++) {
        values[found] = 0;
    }
}

void mwu_json_skip(mwu_json_reader *reader)
{
    bool in_object[DEEPEST];
    int depth = 0;
    do {
        const int byte = reader_peek(reader);
        int64_t unused = 0;
        if ((byte == '[' || byte == '{') && depth == DEEPEST) {
            mwu_json_fail(reader, MWU_BAD_INPUT, "values are nested over %d deep", DEEPEST);
        } else if (byte == '[' || byte == '{') {
            reader->first = expect(reader, byte, "a value");
            in_object[depth++] = byte == '{';
        } else if (byte == '"') {
            read_quoted(reader, &reader->string);
        } else if (take_word(reader, "a value") && !is_short_integer(&reader->token, &unused)) {
            json_decref(parse_token(reader, JSON_DECODE_INT_AS_REAL));
        }
        while (depth > 0 && !(in_object[depth - 1] ? mwu_json_next_member(reader) != NULL
                                                   : mwu_json_next_element(reader))) {
            depth--;
        }
    } while (depth > 0);
}
