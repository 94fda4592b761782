/* For the readers of graph formats, which list the edges as the file has them. Their failures
 * stick to the text. */
#ifndef MWU_FORMATS_GRAPH_READER_H
#define MWU_FORMATS_GRAPH_READER_H

#include "graph.h"

#define GRAPH_COMMENTS "#%"
#define GRAPH_WEIGHT_RULE "a weight must be 0, or from 1e-100 to 1e100 in size"

typedef struct graph_edge {
    int32_t tail, head; /* from 0 */
    double weight;
} graph_edge;

typedef struct graph_listing {
    mwu_context *context; /* for notes, which a reader logs only once it has succeeded */
    mwu_text *text;
    int64_t bytes;      /* in the whole text */
    bool unweighted;    /* whether the caller ignores the weights */
    bool guessing;      /* whether the format was not given */
    bool may_be_matrix; /* what is read as edges could as well be that */

    /* The rest is the reader's, and is zeroed by graph_restart(). */
    const char *format;
    int32_t vertices;
    int64_t count, capacity;
    graph_edge *edges; /* loops included */
    bool weighted;     /* whether the file gives weights */
    int64_t promised, header_line;
    char **names;
    double *vertex_weights; /* NaN where the file has given none */
    double offset;

    /* What a failed reading has learned about the format. */
    int64_t confirmed; /* METIS: lines that agreed with earlier ones */
    bool finished;     /* whether no line was at fault by itself */
    bool counted;      /* an edge list: its first line is rather the counts */
} graph_listing;

/* These start before the first line. */
bool graph_detect_dimacs(mwu_text *text);
bool graph_detect_gml(mwu_text *text);
bool graph_detect_graphml(mwu_text *text);
bool graph_detect_pace(mwu_text *text);
/* *named tells if a header names both ends. */
bool graph_detect_edges(mwu_text *text, bool *named);
mwu_status graph_read_dimacs(graph_listing *listing);
mwu_status graph_read_edges(graph_listing *listing);
mwu_status graph_read_gml(graph_listing *listing);
mwu_status graph_read_graphml(graph_listing *listing);
mwu_status graph_read_grid(graph_listing *listing);
mwu_status graph_read_gset(graph_listing *listing);
mwu_status graph_read_metis(graph_listing *listing);
mwu_status graph_read_mtx(graph_listing *listing);
mwu_status graph_read_pace(graph_listing *listing);
mwu_status graph_read_sdpa(graph_listing *listing);

/* Reads a table as an adjacency or incidence matrix, if it can be nothing else. Otherwise false,
 * and the text is rewound. */
bool graph_try_grid(graph_listing *listing);

/* Decides among Gset, METIS and an edge list, none of which names itself. */
const char *graph_detect_plain(mwu_text *text);
mwu_status graph_read_plain(graph_listing *listing);

/* Frees what has been listed, and rewinds the text for a reading as `format`. */
void graph_restart(graph_listing *listing, const char *format);

/* Fails at `line` if a header's vertices are too many for the file. */
mwu_status graph_set_vertices(graph_listing *listing, int64_t vertices, int64_t line);

/* Reads "VERTICES EDGES" from the current line. Later, fails unless `count` is that many edges. */
void graph_read_counts(graph_listing *listing);
mwu_status graph_check_count(const graph_listing *listing, int64_t count);

/* Lists the rest of the line, "I J" or "I J WEIGHT"; the first edge decides which. */
void graph_read_edge(graph_listing *listing);

bool graph_is_weight(double weight);

/* These add what the current line gives, unless the text has failed. */
void graph_list_edge(graph_listing *listing, graph_edge edge);
void graph_weigh_vertex(graph_listing *listing, int32_t vertex, double weight);

/* Drops the loops, merges the repeated edges, and notes what it assumed. The graph takes over the
 * listing's names and vertex weights. */
mwu_status graph_build(graph_listing *listing, graph_model *graph);

#endif
