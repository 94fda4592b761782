/* The figures of a report as numbers, and the files from which gnuplot draws them. */
#ifndef MWU_PROGRAM_REPORT_FIGURE_H
#define MWU_PROGRAM_REPORT_FIGURE_H

#include "program/report/sheet.h"
#include "program/report/study.h"

/* All are finite, and positive on a logarithmic axis. */
typedef struct figure_point {
    double x, y, low, high;
} figure_point;

typedef struct series {
    const char *name;
    int64_t style;        /* a solver's position, so that it looks the same in every figure */
    figure_point *points; /* at least one, by rising x */
    int64_t count;
    bool fitted; /* by y = factor * x^exponent */
    double factor, exponent;
} series;

typedef enum figure_shape {
    FIGURE_BANDS, /* lines, shaded from low to high */
    FIGURE_STEPS, /* shares from 0 to 1; the only shape whose y is not logarithmic */
    FIGURE_BARS   /* points, with bars from low to high */
} figure_shape;

typedef enum figure_topic {
    TOPIC_GAP,
    TOPIC_PROFILE,
    TOPIC_ROUNDS,
    TOPIC_GROWTH,
    TOPIC_COUNT
} figure_topic;

typedef struct figure {
    figure_topic topic;
    figure_shape shape;
    const char *caption, *x_label, *y_label;
    bool linear_x;
    double target; /* a y to mark with a line; 0 for none */
    series *lines;
    int64_t count;
    const char *stem; /* of its files */
    const char *svg;  /* once it is drawn */
} figure;

typedef struct gallery {
    arena *memory;
    int64_t limit; /* on the instances or problems that a topic shows */
    figure *figures;
    int64_t count;
    int64_t left_out[TOPIC_COUNT];
    sheet exponents;
} gallery;

void series_add(arena *memory, series *line, figure_point point);

/* These two pass over what is empty. */
void figure_add(arena *memory, figure *plot, series line);
void gallery_add(gallery *all, figure plot);

/* How many of a topic's `count` subjects to show. */
int64_t gallery_admit(gallery *all, figure_topic topic, int64_t count);

/* Whether a file has the name of a part of some figure. */
bool figure_owns_file(const char *name);

void gallery_add_gaps(gallery *all, const study *runs);
void gallery_add_profiles(gallery *all, const study *runs);
void gallery_add_growth(gallery *all, const study *runs);

/* STEM.dat, and STEM.gp, which makes STEM.pdf and STEM.svg of it. */
void figure_write_data(FILE *stream, const figure *plot);
void figure_write_script(arena *memory, FILE *stream, const figure *plot);

#endif
