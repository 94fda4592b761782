/* The inside of a JSON reader: reader.c walks the values, document.c opens and indexes a file. */
#ifndef MWU_IO_JSON_READER_H
#define MWU_IO_JSON_READER_H

#include <mwu/json.h>
#include <mwu/text.h>

#include <jansson.h>
#include <locale.h>

typedef struct json_buffer {
    char *bytes; /* ends with a NUL */
    int64_t length, capacity;
} json_buffer;

struct mwu_json_reader {
    mwu_context *context;
    char *path;
    FILE *stream;   /* can seek */
    mwu_text *text; /* holds the stream's bytes, if they are not read straight from a file */
    locale_t plain;
    json_t *members; /* of the outer object: each name's [offset, line] */
    mwu_status status;
    int64_t line;
    int ahead;  /* the byte at hand, already taken from the stream; or EOF */
    bool first; /* just inside an object or array, so no comma is due */
    json_buffer token, name, string;
};

/* Passes over white space and gives the byte at hand; EOF once the reader has failed. */
int reader_peek(mwu_json_reader *reader);

#endif
