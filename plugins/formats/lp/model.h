/* A linear program as its file gives it, and the readers that make one. */
#ifndef MWU_FORMATS_LP_MODEL_H
#define MWU_FORMATS_LP_MODEL_H

#include "formats/graph/graph.h"

/* Optimise offset + costs . x, with row_lower <= Ax <= row_upper and lower <= x <= upper.
 * A missing side is infinite. A set system has rows from 1 up and columns from 0 to 1. */
typedef struct lp_model {
    char *path; /* for messages; NULL for arrays */
    int32_t rows, columns;
    /* A by columns, with no zeros and no row twice in a column. */
    int64_t *starts; /* [columns + 1] */
    int32_t *indices;
    double *values; /* NULL if every one is 1 */
    double *costs, *lower, *upper;
    double *row_lower, *row_upper;
    double offset;
    bool maximise;
    char **row_names, **column_names;  /* each one block; NULL if the format has none */
    int64_t *row_lines, *column_lines; /* where each is first given; NULL if not known */
} lp_model;

/* The choices of a plugin's format option. */
#define LP_FORMATS GRAPH_FORMATS "|scp|rail|steiner|pace-hs|pace-ds|mps|mps-free|mps-fixed|lp"
/* What to make of a graph. "auto" is a vertex cover, unless the file is PACE's "p ds". */
#define LP_GRAPH_PROBLEMS "auto|vertex-cover|dominating-set"
/* One more, which is no covering: the heaviest fractional matching. */
#define LP_MATCHING "matching"

/* `format` is one of LP_FORMATS, and `problem` one of LP_GRAPH_PROBLEMS or LP_MATCHING. After a
 * failure the model must still be cleared. */
mwu_status lp_model_read(mwu_context *context, const char *path, const char *format,
                         const char *problem, lp_model *model);
void lp_model_clear(lp_model *model);

/* A row or column for a message: its name, or its position: from 1 in a file, from 0 in arrays. */
typedef struct lp_name {
    char text[80];
} lp_name;
lp_name lp_model_name(const lp_model *model, char *const *names, int32_t position);

/* Puts the place of a row or column in the file, if there is one, before the context's message.
 * Returns MWU_BAD_INPUT. */
mwu_status lp_model_locate(mwu_context *context, const lp_model *model, const int64_t *lines,
                           int32_t position);

#endif
