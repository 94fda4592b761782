/* A figure as gnuplot's data and script. */
#include "program/report/escape.h"
#include "program/report/figure.h"

#include <inttypes.h>
#include <math.h>

/* The palette of Okabe and Ito, with grey for its yellow, which is faint on white. The three
 * lengths share no factor, so the combinations do not repeat. */
static const char *const COLOURS[] = {"#0072B2", "#D55E00", "#009E73", "#CC79A7",
                                      "#E69F00", "#56B4E9", "#000000", "#808080"};
static const char *const DASHES[] = {"solid", "(8,4)", "(2.5,2.5)", "(8,3,2,3)", "(4,4)"};
static const int MARKS[] = {7, 5, 9, 11, 13, 6, 4, 8, 10, 12, 1, 2, 3};
#define CYCLE(array, k) (array)[(k) % (int64_t)(sizeof(array) / sizeof *(array))]

/* Lengths are in pixels of the SVG, and the PDF has PIXELS_PER_INCH of them to the inch. */
enum {
    WIDTH = 520,
    PLOT_HEIGHT = 270,
    LEFT = 70,
    RIGHT = 22,
    TOP = 12,
    AXIS_LABEL_DROP = 46,
    AXIS_HEIGHT = 60,
    KEY_ROW = 18,
    KEY_LEFT = 24,
    KEY_SAMPLE = 40,
    KEY_SPACE = 7,
    PIXELS_PER_INCH = 96,
    /* What fits in the key, in characters of an average width. */
    WHOLE_ROW = 60,
    HALF_ROW = 28,
    FIT_LABEL = 13,
    MARKS_PER_LINE = 5,
    MOST_TICS = 8
};

/* An axis spans at least this factor, so that it has two tics; and it has this share to spare. */
#define LEAST_SPAN 5.0
#define PADDING 0.04

typedef struct range {
    double least, most;
} range;

static range find_range(const figure *plot, bool of_x)
{
    range found = {INFINITY, -INFINITY};
    for (int64_t l = 0; l < plot->count; l++) {
        for (int64_t k = 0; k < plot->lines[l].count; k++) {
            const figure_point *point = &plot->lines[l].points[k];
            found.least = fmin(found.least, of_x ? point->x : point->low);
            found.most = fmax(found.most, of_x ? point->x : point->high);
        }
    }
    if (!of_x && plot->target > 0) {
        found = (range){fmin(found.least, plot->target), fmax(found.most, plot->target)};
    }
    return found;
}

/* Marks are staggered, so that lines that coincide can still be told apart. */
static void write_marks(FILE *stream, const figure *plot, int64_t l)
{
    const series *line = &plot->lines[l];
    const range span = find_range(plot, true);
    const figure_point *at = line->points;
    const figure_point *last = &line->points[line->count - 1];
    for (int k = 0; k < MARKS_PER_LINE; k++) {
        const double share = (k + ((double)l + 0.5) / (double)plot->count) / MARKS_PER_LINE;
        const double x = span.least * pow(span.most / span.least, share);
        while (at < last && at[1].x <= x) {
            at++;
        }
        if (at->x <= x && at < last) {
            fprintf(stream, "%.9g %.9g\n", plot->shape == FIGURE_STEPS ? x : at->x, at->y);
        }
    }
    if (plot->shape == FIGURE_BANDS) {
        fprintf(stream, "%.9g %.9g\n", last->x, last->y);
    }
}

void figure_write_data(FILE *stream, const figure *plot)
{
    fputs("# mwu-figure 1\n# x: ", stream);
    escape_plain(stream, plot->x_label);
    fprintf(stream, "\n# y: %s\n# Columns: x, y, least y, most y.\n", plot->y_label);
    for (int64_t l = 0; l < plot->count; l++) {
        const series *line = &plot->lines[l];
        fprintf(stream, "%s# index %" PRId64 ": ", l ? "\n\n" : "", l);
        escape_plain(stream, line->name);
        putc('\n', stream);
        for (int64_t k = 0; k < line->count; k++) {
            const figure_point *point = &line->points[k];
            fprintf(stream, "%.9g %.9g %.9g %.9g\n", point->x, point->y, point->low, point->high);
        }
    }
    for (int64_t l = 0; l < plot->count && plot->shape != FIGURE_BARS; l++) {
        fprintf(stream, "\n\n# index %" PRId64 ": the marks on %" PRId64 "\n", plot->count + l, l);
        write_marks(stream, plot, l);
    }
}

static void write_tic(FILE *stream, int digit, int power, bool labelled)
{
    const double value = digit * pow(10, power);
    if (!labelled) {
        fprintf(stream, "\"\" %g 1", value);
    } else if (power >= -3 && power <= 3) {
        fprintf(stream, "\"%g\" %g", value, value);
    } else if (digit == 1) {
        fprintf(stream, "\"10^{%d}\" %g", power, value);
    } else {
        fprintf(stream, "\"%d\u00D710^{%d}\" %g", digit, power, value);
    }
}

/* gnuplot's own tics leave a range without a power of ten unlabelled. */
static void write_log_axis(FILE *stream, char axis, range span, bool padded)
{
    double low = log10(span.least);
    double high = log10(span.most);
    const double lacking = fmax(0, log10(LEAST_SPAN) - (high - low));
    const double spare = lacking / 2 + PADDING * (high - low);
    low -= padded ? spare : 0;
    high += padded ? spare : lacking;
    fprintf(stream, "set logscale %c\nset %crange [%.6e:%.6e]\nset %ctics (", axis, axis,
            pow(10, low), pow(10, high), axis);
    const int stride = (int)ceil((high - low) / MOST_TICS);
    const bool narrow = 3 * (high - low) < MOST_TICS - 1;
    const char *comma = "";
    for (int power = (int)floor(low); power <= (int)floor(high); power++) {
        for (int digit = 1; digit <= (stride > 1 ? 1 : 9); digit++) {
            fputs(comma, stream);
            write_tic(stream, digit, power,
                      digit == 1 ? power % stride == 0 : narrow && (digit == 2 || digit == 5));
            comma = digit == 1 ? ", \\\n    " : ", ";
        }
    }
    fputs(")\n", stream);
}

static void write_axes(arena *memory, FILE *stream, const figure *plot)
{
    fputs("set border 3 linecolor rgb \"#404040\"\nset tics nomirror out scale 0.7,0.35\n"
          "set grid linetype 1 linecolor rgb \"#E4E4E4\" linewidth 0.6\nset label ",
          stream);
    escape_gnuplot(stream, escape_shorten(memory, plot->x_label, WHOLE_ROW));
    /* An xlabel would lie lower in one terminal than in the other. */
    fprintf(stream, " at graph 0.5, graph %.3f center noenhanced\n",
            -(double)AXIS_LABEL_DROP / PLOT_HEIGHT);
    fprintf(stream, "set label \"%s\" at screen 0.025, graph 0.5 center rotate\n", plot->y_label);
    const range x = find_range(plot, true);
    if (plot->linear_x) {
        const double spare = x.most > x.least ? PADDING * (x.most - x.least) : 1 + fabs(x.most);
        fprintf(stream, "set xrange [%.9e:%.9e]\n", x.least - spare, x.most + spare);
    } else {
        write_log_axis(stream, 'x', x, plot->shape != FIGURE_STEPS);
    }
    if (plot->shape == FIGURE_STEPS) {
        fputs("set yrange [-0.03:1.03]\nset ytics 0.2\n", stream);
    } else {
        write_log_axis(stream, 'y', find_range(plot, false), true);
    }
    if (plot->target > 0) {
        fprintf(stream,
                "set arrow from graph 0, first %.9e to graph 1, first %.9e nohead \\\n"
                "    linecolor rgb \"#404040\" dashtype (2,2) linewidth 1.2\n",
                plot->target, plot->target);
    }
}

static const char *label_line(arena *memory, const series *line)
{
    const int room = WHOLE_ROW - (line->fitted ? FIT_LABEL : 0);
    const char *name = escape_shorten(memory, line->name, room);
    if (name != line->name) {
        /* Names may differ only in what was cut, so it gets its place in the table. */
        name = arena_print(memory, "%s (%" PRId64 ")", name, line->style + 1);
    }
    return line->fitted ? arena_print(memory, "%s, slope %.2f", name, line->exponent) : name;
}

/* The key is made of labels, since gnuplot's own guesses the width of text and copies titles into
 * the SVG's markup. Gives the height of the figure. */
static int64_t write_key(arena *memory, FILE *stream, const figure *plot)
{
    int64_t columns = 2;
    for (int64_t l = 0; l < plot->count; l++) {
        columns = escape_measure(label_line(memory, &plot->lines[l])) > HALF_ROW ? 1 : columns;
    }
    const int64_t rows = (plot->count + columns - 1) / columns;
    const int64_t bottom = rows * KEY_ROW + KEY_SPACE + AXIS_HEIGHT;
    const int64_t height = bottom + PLOT_HEIGHT + TOP;
    fprintf(stream,
            "X(pixels) = pixels / %d.0\nY(pixels) = pixels / %" PRId64 ".0\n"
            "set lmargin at screen X(%d)\nset rmargin at screen 1 - X(%d)\n"
            "set bmargin at screen Y(%" PRId64 ")\nset tmargin at screen 1 - Y(%d)\nunset key\n",
            WIDTH, height, LEFT, RIGHT, bottom, TOP);
    for (int64_t l = 0; l < plot->count; l++) {
        const int64_t style = plot->lines[l].style;
        const int64_t x = KEY_LEFT + l / rows * (WIDTH - KEY_LEFT) / 2;
        const int64_t y = (rows - l % rows) * KEY_ROW - KEY_SPACE / 2;
        fprintf(stream,
                "\nset style line %" PRId64 " linecolor rgb \"%s\" dashtype %s pointtype %d "
                "linewidth 1.6 pointsize 0.7\nx0 = %" PRId64 "; y0 = Y(%" PRId64 ")\n"
                "set arrow from screen X(x0), y0 to screen X(x0 + %d), y0 nohead linestyle %" PRId64
                "\nset label \"\" at screen X(x0 + %d), y0 point linestyle %" PRId64 "\nset label ",
                l + 1, CYCLE(COLOURS, style), CYCLE(DASHES, style), CYCLE(MARKS, style), x, y,
                KEY_SAMPLE, l + 1, KEY_SAMPLE / 2, l + 1);
        escape_gnuplot(stream, label_line(memory, &plot->lines[l]));
        fprintf(stream, " at screen X(x0 + %d), y0 noenhanced\n", KEY_SAMPLE + KEY_SPACE);
    }
    return height;
}

static void write_element(FILE *stream, int64_t index, const char *how, int64_t l)
{
    fprintf(stream, "    data index %" PRId64 " using %s linestyle %" PRId64, index, how, l + 1);
}

static void write_line(arena *memory, FILE *stream, const figure *plot, int64_t l)
{
    const series *line = &plot->lines[l];
    if (plot->shape != FIGURE_BARS) {
        write_element(stream, l, plot->shape == FIGURE_STEPS ? "1:2 with steps" : "1:2 with lines",
                      l);
        fputs(", \\\n", stream);
        write_element(stream, plot->count + l, "1:2 with points", l);
        return;
    }
    const char *curve = line->fitted ? arena_print(memory, "1:(%.9e * $1**(%.9e)) with lines",
                                                   line->factor, line->exponent)
                                     : "1:2 with lines";
    write_element(stream, l, curve, l);
    fputs(", \\\n", stream);
    write_element(stream, l, "1:2:3:4 with yerrorbars", l);
    fputs(" dashtype solid linewidth 1", stream);
}

void figure_write_script(arena *memory, FILE *stream, const figure *plot)
{
    const char *stem = plot->stem;
    fprintf(stream, "# Redraw in this folder with: gnuplot %s.gp\nset encoding utf8\n", stem);
    fprintf(stream, "data = \"%s.dat\"\nset pointintervalbox 0\n", stem);
    write_axes(memory, stream, plot);
    const int64_t height = write_key(memory, stream, plot);
    fprintf(stream,
            "\nset terminal svg size %d,%" PRId64 " dynamic enhanced font \"Helvetica,13\" "
            "background \"white\"\nset output \"%s.svg\"\nplot \\\n",
            WIDTH, height, stem);
    for (int64_t l = 0; l < plot->count && plot->shape == FIGURE_BANDS; l++) {
        write_element(stream, l, "1:3:4 with filledcurves", l);
        fputs(" fillstyle transparent solid 0.18 noborder, \\\n", stream);
    }
    for (int64_t l = 0; l < plot->count; l++) {
        write_line(memory, stream, plot, l);
        fputs(l + 1 < plot->count ? ", \\\n" : "\n", stream);
    }
    fprintf(
        stream,
        "\nset terminal pdfcairo size %.3fin,%.3fin dashlength 2 enhanced font \"Helvetica,13\"\n"
        "set output \"%s.pdf\"\nreplot\nunset output\n",
        (double)WIDTH / PIXELS_PER_INCH, (double)height / PIXELS_PER_INCH, stem);
}
