/* What the readers share, which holds every format to the same limits. */
#include "reader.h"

#include <float.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

/* Isolated vertices take memory but no room in the file; allow this many more than its bytes. */
static const int64_t spare_vertices = 1 << 20;
/* Within these, products and sums of weights neither overflow nor underflow. */
static const double least_weight = 1e-100;
static const double most_weight = 1e100;

void graph_restart(graph_listing *listing, const char *format)
{
    free(listing->edges);
    free(listing->names);
    free(listing->vertex_weights);
    mwu_text_rewind(listing->text);
    *listing = (graph_listing){.context = listing->context,
                               .text = listing->text,
                               .bytes = (int64_t)mwu_text_get_unread(listing->text).length,
                               .unweighted = listing->unweighted,
                               .guessing = listing->guessing,
                               .may_be_matrix = listing->may_be_matrix,
                               .format = format};
}

mwu_status graph_set_vertices(graph_listing *listing, int64_t vertices, int64_t line)
{
    listing->header_line = line;
    if (vertices - spare_vertices > listing->bytes) {
        return mwu_text_fail_at(
            listing->text, line,
            "the header promises %" PRId64 " vertices, too many for a file of this size", vertices);
    }
    listing->vertices = (int32_t)vertices;
    return mwu_text_status(listing->text);
}

void graph_read_counts(graph_listing *listing)
{
    mwu_text *text = listing->text;
    const int64_t vertices = mwu_text_read_integer(text, "the vertex count", 1, INT32_MAX - 1);
    listing->promised = mwu_text_read_integer(text, "the edge count", 0, INT64_MAX);
    graph_set_vertices(listing, vertices, mwu_text_get_line(text));
}

mwu_status graph_check_count(const graph_listing *listing, int64_t count)
{
    if (count != listing->promised) {
        mwu_text_fail_at(listing->text, listing->header_line,
                         "the header promises %" PRId64 " edges, but the file has %" PRId64,
                         listing->promised, count);
    }
    return mwu_text_status(listing->text);
}

void graph_read_edge(graph_listing *listing)
{
    mwu_text *text = listing->text;
    if (listing->count == listing->promised) {
        mwu_text_fail(text, "more than the %" PRId64 " edges that the header promises",
                      listing->promised);
    }
    graph_edge edge = {.weight = 1};
    edge.tail = (int32_t)mwu_text_read_integer(text, "a vertex", 1, listing->vertices) - 1;
    edge.head = (int32_t)mwu_text_read_integer(text, "a vertex", 1, listing->vertices) - 1;
    if (listing->count == 0) {
        listing->weighted = mwu_text_has_word(text);
    }
    if (listing->weighted) {
        edge.weight = mwu_text_read_real(text, "a weight", -DBL_MAX, DBL_MAX);
    }
    mwu_text_expect_end(text,
                        listing->weighted ? "the weight" : "the edge: the first one has no weight");
    graph_list_edge(listing, edge);
}

bool graph_is_weight(double weight)
{
    return weight == 0 || (fabs(weight) >= least_weight && fabs(weight) <= most_weight);
}

void graph_list_edge(graph_listing *listing, graph_edge edge)
{
    if (!listing->unweighted && !graph_is_weight(edge.weight)) {
        mwu_text_fail(listing->text, GRAPH_WEIGHT_RULE);
    }
    if (mwu_text_poll(listing->text) != MWU_OK) {
        return;
    }
    if (listing->count == listing->capacity &&
        !mwu_array_reserve(&listing->edges, &listing->capacity, listing->count + 1, sizeof edge)) {
        mwu_text_fail_memory(listing->text);
        return;
    }
    listing->edges[listing->count++] = edge;
}

void graph_weigh_vertex(graph_listing *listing, int32_t vertex, double weight)
{
    if (mwu_text_poll(listing->text) != MWU_OK) {
        return;
    }
    if (!listing->vertex_weights) {
        listing->vertex_weights = mwu_array_create(listing->vertices, sizeof weight);
        if (!listing->vertex_weights) {
            mwu_text_fail_memory(listing->text);
            return;
        }
        for (int32_t i = 0; i < listing->vertices; i++) {
            listing->vertex_weights[i] = NAN;
        }
    }
    const double earlier = listing->vertex_weights[vertex];
    if (!isnan(earlier) && earlier != weight) {
        mwu_text_fail(listing->text, "vertex %d already has the weight %.15g", vertex + 1, earlier);
    }
    listing->vertex_weights[vertex] = weight;
}
