/* Streams JSON out. Jansson escapes the strings; the frame around them is written here. */
#include <mwu/json.h>

#include <errno.h>
#include <float.h>
#include <jansson.h>
#include <locale.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { DEEPEST = 64, NUMBER_SIZE = 32 };

struct mwu_json_writer {
    mwu_context *context;
    FILE *stream;
    locale_t plain;
    json_t *members; /* the names used in the outer object */
    mwu_status status;
    int depth;
    bool first; /* nothing is in the innermost object or array yet */
    char closers[DEEPEST];
};

static void fail(mwu_json_writer *writer, mwu_status status, const char *cause, const char *detail)
{
    if (writer->status == MWU_OK) {
        writer->status = MWU_FAIL(writer->context, status, "%s%s", cause, detail);
    }
}

static void put(mwu_json_writer *writer, const char *bytes, size_t size)
{
    if (writer->status == MWU_OK && fwrite_unlocked(bytes, 1, size, writer->stream) != size) {
        fail(writer, MWU_FAILED, "cannot write: ", strerror(errno));
    }
}

static json_t *string_from_latin1(const char *text)
{
    char *wide = malloc(2 * strlen(text) + 1);
    if (!wide) {
        return NULL;
    }
    size_t size = 0;
    for (const unsigned char *at = (const unsigned char *)text; *at; at++) {
        if (*at < 0x80) {
            wide[size++] = (char)*at;
        } else {
            wide[size++] = (char)(0xC0 | *at >> 6);
            wide[size++] = (char)(0x80 | (*at & 0x3F));
        }
    }
    wide[size] = '\0';
    json_t *string = json_string(wide);
    free(wide);
    return string;
}

static int put_piece(const char *bytes, size_t size, void *writer)
{
    put(writer, bytes, size);
    return 0;
}

static void put_string(mwu_json_writer *writer, const char *text)
{
    const unsigned char *end = (const unsigned char *)text;
    while (*end >= ' ' && *end <= '~' && *end != '"' && *end != '\\') {
        end++;
    }
    if (!*end) { /* nearly every string needs no escape, and so no allocation */
        put(writer, "\"", 1);
        put(writer, text, (const char *)end - text);
        put(writer, "\"", 1);
        return;
    }
    json_t *string = json_string(text);
    if (!string) {
        string = string_from_latin1(text);
    }
    if (!string || json_dump_callback(string, put_piece, writer, JSON_ENCODE_ANY) != 0) {
        fail(writer, MWU_NO_MEMORY, "out of memory", "");
    }
    json_decref(string);
}

static void claim_member(mwu_json_writer *writer, const char *key)
{
    if (json_object_get(writer->members, key)) {
        fail(writer, MWU_FAILED, "a JSON member is written twice: ", key);
    } else if (json_object_set_new_nocheck(writer->members, key, json_null()) != 0) {
        fail(writer, MWU_NO_MEMORY, "out of memory", "");
    }
}

/* Writes what goes before a value. An array's objects and arrays each start a line. */
static void begin_value(mwu_json_writer *writer, const char *key, bool nests)
{
    if ((writer->closers[writer->depth - 1] == '}') != (key != NULL)) {
        fail(writer, MWU_FAILED, "a JSON value needs a key in an object, and none in an array", "");
        return;
    }
    if (!writer->first) {
        put(writer, nests && !key ? ",\n" : ", ", 2);
    }
    writer->first = false;
    if (key) {
        if (writer->depth == 1) {
            claim_member(writer, key);
        }
        put_string(writer, key);
        put(writer, ": ", 2);
    }
}

static void begin_nest(mwu_json_writer *writer, const char *key, const char *brackets)
{
    if (writer->depth == DEEPEST) {
        fail(writer, MWU_FAILED, "JSON values are nested too deeply", "");
        return;
    }
    begin_value(writer, key, true);
    put(writer, brackets, 1);
    writer->closers[writer->depth++] = brackets[1];
    writer->first = true;
}

void mwu_json_begin_object(mwu_json_writer *writer, const char *key)
{
    begin_nest(writer, key, "{}");
}

void mwu_json_begin_array(mwu_json_writer *writer, const char *key)
{
    begin_nest(writer, key, "[]");
}

void mwu_json_end(mwu_json_writer *writer)
{
    if (writer->depth == 1) {
        fail(writer, MWU_FAILED, "mwu_json_end() was called with nothing begun", "");
        return;
    }
    put(writer, &writer->closers[--writer->depth], 1);
    writer->first = false;
}

void mwu_json_write_integer(mwu_json_writer *writer, const char *key, int64_t value)
{
    char digits[NUMBER_SIZE];
    char *const end = digits + sizeof digits;
    char *start = end;
    uint64_t rest = value < 0 ? 0 - (uint64_t)value : (uint64_t)value;
    do {
        *--start = (char)('0' + rest % 10);
        rest /= 10;
    } while (rest);
    if (value < 0) {
        *--start = '-';
    }
    begin_value(writer, key, false);
    put(writer, start, end - start);
}

void mwu_json_write_real(mwu_json_writer *writer, const char *key, double value)
{
    const bool negative_zero = value == 0 && signbit(value);
    if (fabs(value) < 0x1p53 && value == floor(value) && !negative_zero) {
        mwu_json_write_integer(writer, key, (int64_t)value);
        return;
    }
    char digits[NUMBER_SIZE];
    const char *text = negative_zero ? "-0.0" : "null";
    if (isfinite(value) && !negative_zero) {
        /* People read the outer members, so there a short spelling is worth more tries. */
        const locale_t before = uselocale(writer->plain);
        int precision = writer->depth == 1 ? DBL_DIG : DBL_DECIMAL_DIG;
        do {
            snprintf(digits, sizeof digits, "%.*g", precision, value);
        } while (precision++ < DBL_DECIMAL_DIG && strtod(digits, NULL) != value);
        uselocale(before);
        text = digits;
    }
    begin_value(writer, key, false);
    put(writer, text, strlen(text));
}

void mwu_json_write_string(mwu_json_writer *writer, const char *key, const char *value)
{
    begin_value(writer, key, false);
    if (value) {
        put_string(writer, value);
    } else {
        put(writer, "null", strlen("null"));
    }
}

void mwu_json_write_reals(mwu_json_writer *writer, const char *key, const double *values,
                          int64_t count)
{
    mwu_json_begin_array(writer, key);
    for (int64_t k = 0; k < count && writer->status == MWU_OK; k++) {
        mwu_json_write_real(writer, NULL, values[k]);
    }
    mwu_json_end(writer);
}

void mwu_json_write_integers(mwu_json_writer *writer, const char *key, const int32_t *values,
                             int64_t count)
{
    mwu_json_begin_array(writer, key);
    for (int64_t k = 0; k < count && writer->status == MWU_OK; k++) {
        mwu_json_write_integer(writer, NULL, values[k]);
    }
    mwu_json_end(writer);
}

static void destroy(mwu_json_writer *writer)
{
    if (writer->plain) {
        freelocale(writer->plain);
    }
    json_decref(writer->members);
    free(writer);
}

mwu_status mwu_json_open_writer(mwu_context *context, FILE *stream, mwu_json_writer **writer)
{
    *writer = NULL;
    mwu_json_writer *fresh = malloc(sizeof *fresh);
    if (!fresh) {
        return MWU_OUT_OF_MEMORY(context);
    }
    *fresh = (mwu_json_writer){.context = context,
                               .stream = stream,
                               .plain = newlocale(LC_NUMERIC_MASK, "C", (locale_t)0),
                               .members = json_object(),
                               .depth = 1,
                               .first = true,
                               .closers = {'}'}};
    if (!fresh->plain || !fresh->members) {
        destroy(fresh);
        return MWU_OUT_OF_MEMORY(context);
    }
    flockfile(stream); /* once, as a lock for each number would cost more than its digits */
    put(fresh, "{", 1);
    *writer = fresh;
    return MWU_OK;
}

mwu_status mwu_json_close_writer(mwu_json_writer *writer)
{
    if (!writer) {
        return MWU_OK;
    }
    if (writer->depth != 1) {
        fail(writer, MWU_FAILED, "a JSON object or array was begun and never ended", "");
    }
    put(writer, "}\n", 2);
    if (fflush(writer->stream) != 0) {
        fail(writer, MWU_FAILED, "cannot write: ", strerror(errno));
    }
    funlockfile(writer->stream);
    const mwu_status status = writer->status;
    destroy(writer);
    return status;
}
