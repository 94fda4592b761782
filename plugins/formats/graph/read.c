/* Picks a graph file's reader. */
#include "reader.h"

#include "formats/foreign.h"
#include "formats/matrix/matrix.h"
#include "formats/sdpa/sdpa.h"

#include <string.h>

typedef struct graph_format {
    const char *name;
    bool (*detect)(mwu_text *text); /* NULL if the first lines cannot tell */
    mwu_status (*read)(graph_listing *listing);
} graph_format;

/* Detection tries these in order. */
static const graph_format formats[] = {
    {"mtx", matrix_detect, graph_read_mtx},
    {"graphml", graph_detect_graphml, graph_read_graphml},
    {"gml", graph_detect_gml, graph_read_gml},
    {"pace", graph_detect_pace, graph_read_pace},
    {"dimacs", graph_detect_dimacs, graph_read_dimacs},
    {"sdpa", sdpa_detect, graph_read_sdpa},
    {"gset", NULL, graph_read_gset},
    {"metis", NULL, graph_read_metis},
    {"matrix", NULL, graph_read_grid},
    {"edges", NULL, graph_read_edges},
};

static const graph_format *find_format(mwu_text *text, const char *name)
{
    const bool detect = strcmp(name, "auto") == 0;
    for (size_t k = 0; k < sizeof formats / sizeof *formats; k++) {
        const bool fits = detect ? formats[k].detect && formats[k].detect(text)
                                 : strcmp(name, formats[k].name) == 0;
        mwu_text_rewind(text);
        if (fits) {
            return &formats[k];
        }
    }
    return NULL;
}

static mwu_status list_edges(graph_listing *listing, const char *name)
{
    const graph_format *format = find_format(listing->text, name);
    listing->guessing = strcmp(name, "auto") == 0;
    graph_restart(listing, format ? format->name : NULL);
    /* Below a few lines of titles, the links of a network would pass for edges. */
    if (!format && listing->guessing && foreign_guess(listing->text, FAMILY_GRAPH | FAMILY_LP)) {
        return mwu_text_fail(listing->text, "not a graph in a known format");
    }
    if (format || listing->guessing) {
        return format ? format->read(listing) : graph_read_plain(listing);
    }
    return MWU_FAIL(listing->context, MWU_BAD_INPUT,
                    "the format \"%s\" is not one of " GRAPH_FORMATS, name);
}

mwu_status graph_read_text(mwu_context *context, mwu_text *text, const char *format, bool weighted,
                           graph_model *graph)
{
    graph_listing listing = {.context = context, .text = text, .unweighted = !weighted};
    mwu_status status = list_edges(&listing, format);
    if (status == MWU_OK) {
        status = graph_build(&listing, graph);
    }
    graph_restart(&listing, NULL);
    return status;
}

mwu_status graph_read(mwu_context *context, const char *path, const char *format,
                      graph_model *graph)
{
    mwu_text *text = NULL;
    mwu_status status = mwu_text_open(context, path, &text);
    if (status == MWU_OK) {
        status = graph_read_text(context, text, format, true, graph);
        foreign_advise(context, text, FAMILY_GRAPH, status);
    }
    mwu_text_close(text);
    return status;
}

const char *graph_detect(mwu_text *text)
{
    mwu_text_rewind(text);
    const graph_format *format = find_format(text, "auto");
    const char *name = format ? format->name : graph_detect_plain(text);
    mwu_text_rewind(text);
    return name;
}
