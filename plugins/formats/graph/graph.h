/* Undirected weighted graphs, and the table of their file formats. */
#ifndef MWU_FORMATS_GRAPH_H
#define MWU_FORMATS_GRAPH_H

#include <mwu/text.h>

/* The choices of a `format` option. */
#define GRAPH_FORMATS "auto|gset|edges|mtx|dimacs|pace|metis|sdpa|matrix|graphml|gml"

/* Each edge appears once at each end. There are no loops, repeats or weights of 0. */
typedef struct graph_model {
    int32_t vertices;
    int64_t *starts;     /* [vertices + 1], into `neighbours` */
    int32_t *neighbours; /* from 0 */
    double *weights;     /* beside `neighbours` */

    /* [vertices], as the file spells them; NULL if it numbers them from 1 without a gap. */
    char **names;
    double *vertex_weights; /* [vertices], finite; NULL if the file has none */
    const char *format;     /* the one that was read: a constant from GRAPH_FORMATS */
    double offset;          /* what an SDPA file's objective adds to L / 4 . X; otherwise 0 */
} graph_model;

/* `format` is one of GRAPH_FORMATS. Release the graph even if this fails. */
mwu_status graph_read(mwu_context *context, const char *path, const char *format,
                      graph_model *graph);
/* The same for a caller that has opened the text, which may be a pipe, and rewound it. Unless
 * `weighted`, all weights are 1, and an edge is kept even if its listed weights are 0 or cancel. */
mwu_status graph_read_text(mwu_context *context, mwu_text *text, const char *format, bool weighted,
                           graph_model *graph);
/* The format that the text's shape suggests: "auto" if only reading can tell, as for a list of
 * edges, and NULL if it looks like no graph. */
const char *graph_detect(mwu_text *text);
void graph_release(graph_model *graph);

#endif
