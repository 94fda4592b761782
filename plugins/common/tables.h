/* Help for the tables extension. */
#ifndef MWU_PLUGINS_TABLES_H
#define MWU_PLUGINS_TABLES_H

#include <mwu/json.h>

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define TEXT(text)                                                                                 \
    {                                                                                              \
        (text), 0                                                                                  \
    }
#define NUMBER(number)                                                                             \
    {                                                                                              \
        NULL, (number)                                                                             \
    }
#define ADD_ROW(tables, rank, ...) (tables)->add(tables, rank, (const mwu_cell[]){__VA_ARGS__})

/* An array of the solution, for free(): a copy of `held`, or the file's member if there is a
 * reader. It is all NaN if the solution lacks it, and NULL when out of memory. */
static inline double *tables_fetch(const double *held, mwu_json_reader *reader, const char *key,
                                   int32_t count)
{
    double *values = mwu_array_create(count, sizeof *values);
    for (int32_t k = 0; values && k < count; k++) {
        values[k] = held ? held[k] : NAN;
    }
    if (values && reader && mwu_json_find(reader, key)) {
        mwu_json_read_reals(reader, values, count);
    }
    return values;
}

/* The same for whole numbers. */
static inline double *tables_fetch_integers(const int32_t *held, mwu_json_reader *reader,
                                            const char *key, int32_t count)
{
    double *values = tables_fetch(NULL, reader, key, count);
    for (int32_t k = 0; values && held && k < count; k++) {
        values[k] = held[k];
    }
    return values;
}

/* A name, or if that is NULL, the position from 1. */
static inline mwu_cell tables_name(const char *name, int32_t position)
{
    return (mwu_cell){name, position + 1.0};
}

#endif
