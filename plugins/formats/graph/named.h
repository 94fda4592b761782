/* For formats that declare their vertices by id, and may use one before that: GraphML and GML. */
#ifndef MWU_FORMATS_GRAPH_NAMED_H
#define MWU_FORMATS_GRAPH_NAMED_H

#include "formats/names.h"
#include "reader.h"

/* Elements or lists may be nested this deep. */
enum { GRAPH_MOST_DEPTH = 64 };

/* The vertex with this id, added if it is new; -1 after a failure. */
int32_t graph_add_vertex(graph_listing *listing, name_table *ids, mwu_span id);

/* Fails at `line` unless the span, without its blanks, is a finite number. */
double graph_to_weight(graph_listing *listing, mwu_span text, int64_t line);

/* Gives the listing its vertices and their names, and clears the table. */
mwu_status graph_adopt_names(graph_listing *listing, name_table *names, bool directed);

#endif
