/* The report as one HTML page, which loads nothing and runs nothing. */
#include "program/report/escape.h"
#include "program/report/report.h"

#include <inttypes.h>

static const char HEAD[] =
    "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
    "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
    "<meta http-equiv=\"Content-Security-Policy\" "
    "content=\"default-src 'none'; style-src 'unsafe-inline'\">\n"
    "<style>\n"
    "body { font: 15px/1.45 Helvetica, Arial, sans-serif; color: #1a1a1a; background: white;\n"
    "  max-width: 1080px; margin: 2em auto; padding: 0 1em; overflow-wrap: break-word }\n"
    "h1 { margin-bottom: 0 }\n"
    "h2 { margin: 1.8em 0 .4em; break-after: avoid }\n"
    ".sheet { overflow-x: auto; margin: .8em 0 }\n"
    "table { border-collapse: collapse; border-block: 2px solid }\n"
    "thead { border-bottom: 1px solid }\n"
    "th, td { padding: .15em .7em; text-align: left; vertical-align: top; max-width: 24em }\n"
    ".number { text-align: right; white-space: nowrap; font-variant-numeric: tabular-nums }\n"
    ".group { border-top: 1px solid #bbb }\n"
    ".note, figcaption { font-size: 14px; color: #444; max-width: 56em }\n"
    ".alarm { border: 4px solid #b00020; background: #fdecee; padding: 0 1em; margin: 1em 0 }\n"
    ".alarm h2 { color: #b00020; margin-top: .6em }\n"
    ".notice { border-left: 5px solid #e69f00; background: #fff6e0; padding: .5em .8em }\n"
    ".figures { display: flex; flex-wrap: wrap; gap: 1.5em 40px }\n"
    "figure { margin: 0; width: 520px; max-width: 100%; break-inside: avoid }\n"
    "svg { width: 100%; height: auto }\n"
    "</style>\n<title>";

static const struct {
    const char *title, *guide;
    const char *if_none; /* NULL to leave the section out then */
} TOPICS[TOPIC_COUNT] = {
    {"Gap against time and oracle calls",
     "A line is the median over seeds, and its band runs from the best seed to the worst that has "
     "a gap by then. The dotted level is eps. Gaps are clipped to between eps/100 and 100. A "
     "solver without a trace shows only its results, and one that works in passes over the data is "
     "drawn against time only.",
     "No solver has a finite gap to draw."},
    {"Performance profiles",
     "Dolan\u2013Mor\u00E9 profiles: the share of tasks that a solver solves within a multiple of "
     "the best solver's cost. A task is an instance with an eps and a seed. Higher is better: the "
     "left end is the share won, and the right end the share solved.",
     "No run is solved, so there is no profile."},
    {"Rounds against 1/eps",
     "A point is the median over instances and seeds, in which an unsolved run ranks last; so it "
     "needs more than half of them solved. Bars span the solved runs. The slope is the exponent of "
     "the fitted power law. Solvers that work in passes over the data, and not through the oracle, "
     "have a figure of their own.",
     "This needs solved runs, and two or more values of eps."},
    {"Growth along the grid's axes",
     "Medians, bars and slopes are as for 1/eps, here along each option that has a list of "
     "numbers.",
     NULL},
};

static void write_element(FILE *stream, const char *opening, const char *text, const char *closing)
{
    fputs(opening, stream);
    escape_html(stream, text);
    fputs(closing, stream);
}

static void write_count(FILE *stream, int64_t count, const char *noun, const char *after)
{
    fprintf(stream, "%" PRId64 " %s%s%s", count, noun, count == 1 ? "" : "s", after);
}

static void write_opening(FILE *stream, const report *made)
{
    const study *runs = &made->runs;
    write_element(stream, HEAD, runs->results->name, ": mwu report</title>\n</head>\n<body>\n");
    write_element(stream, "<h1>", runs->results->name, "</h1>\n<p>");
    write_count(stream, runs->results->count, "run", ": ");
    write_count(stream, runs->instance_count, "instance", ", ");
    write_count(stream, runs->solvers.count, "solver", ", ");
    write_count(stream, runs->eps_count, "value", " of eps and ");
    write_count(stream, runs->seeds.count, "seed", ". ");
    if (made->conflicts.count == 0) {
        fputs("No two runs contradict each other.</p>\n", stream);
    } else {
        fputs("</p>\n<div class=\"alarm\" role=\"alert\">\n<h2>" REPORT_ALARM "</h2>\n", stream);
        sheet_write_html(stream, &made->conflicts);
        fputs("</div>\n", stream);
    }
    for (int64_t k = 0; k < made->notices.count; k++) {
        write_element(stream, "<p class=\"notice\">", made->notices.names[k], "</p>\n");
    }
}

static void write_figure(FILE *stream, const figure *plot, int64_t number)
{
    fprintf(stream, "<figure>\n%s<figcaption><b>Figure %" PRId64 ".</b> ",
            plot->svg ? plot->svg : "", number);
    escape_html(stream, plot->caption);
    fprintf(stream, plot->svg ? " (%s.pdf)" : " Not drawn; its script is %s.gp.", plot->stem);
    fputs("</figcaption>\n</figure>\n", stream);
}

static void write_topic(FILE *stream, const gallery *plots, figure_topic topic)
{
    int64_t count = 0;
    for (int64_t k = 0; k < plots->count; k++) {
        count += plots->figures[k].topic == topic;
    }
    const char *guide = count > 0 ? TOPICS[topic].guide : TOPICS[topic].if_none;
    if (!guide) {
        return;
    }
    fprintf(stream, "<h2>%s</h2>\n<p class=\"note\">%s", TOPICS[topic].title, guide);
    if (plots->left_out[topic] > 0) {
        const int64_t total = plots->limit + plots->left_out[topic];
        fprintf(stream,
                " <b>This covers %" PRId64 " of %" PRId64 " cases, picked evenly; "
                "<code>mwu report --cases %" PRId64 "</code> draws all.</b>",
                plots->limit, total, total);
    }
    fputs("</p>\n<div class=\"figures\">\n", stream);
    for (int64_t k = 0; k < plots->count; k++) {
        if (plots->figures[k].topic == topic) {
            write_figure(stream, &plots->figures[k], k + 1);
        }
    }
    fputs("</div>\n", stream);
}

static void write_section(FILE *stream, const char *title, const sheet *table)
{
    if (table->count > 0) {
        fprintf(stream, "<h2>%s</h2>\n", title);
        sheet_write_html(stream, table);
    }
}

void report_write_page(FILE *stream, const report *made)
{
    write_opening(stream, made);
    write_section(stream, "Summary", &made->summary);
    write_section(stream, "Failed and unsolved runs", &made->failures);
    for (int topic = 0; topic < TOPIC_COUNT; topic++) {
        write_topic(stream, &made->plots, (figure_topic)topic);
    }
    write_section(stream, "Fitted exponents", &made->plots.exponents);
    write_section(stream, "Solvers", &made->solvers);
    write_section(stream, "Machine and version", &made->machines);
    fputs("<p class=\"note\">Beside this page are the summary as summary.tex and summary.md, and "
          "each figure's data (.dat) and gnuplot script (.gp).</p>\n</body>\n</html>\n",
          stream);
}
