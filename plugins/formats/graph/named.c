#include "named.h"

#include <math.h>

int32_t graph_add_vertex(graph_listing *listing, name_table *ids, mwu_span id)
{
    const int32_t vertex = names_add(ids, id);
    if (vertex == NAME_NONE) {
        mwu_text_fail_memory(listing->text);
    }
    return vertex;
}

double graph_to_weight(graph_listing *listing, mwu_span text, int64_t line)
{
    while (text.length > 0 && (unsigned char)*text.start <= ' ') {
        text = (mwu_span){text.start + 1, text.length - 1};
    }
    while (text.length > 0 && (unsigned char)text.start[text.length - 1] <= ' ') {
        text.length--;
    }
    double weight = 1;
    if (!mwu_span_to_real(text, &weight) || !isfinite(weight)) {
        mwu_text_fail_at(listing->text, line, "expected a weight (a finite number), found \"%.*s\"",
                         MWU_SHOW(text));
    } else if (!listing->unweighted && !graph_is_weight(weight)) {
        mwu_text_fail_at(listing->text, line, GRAPH_WEIGHT_RULE);
    }
    listing->weighted = true;
    return weight;
}

mwu_status graph_adopt_names(graph_listing *listing, name_table *names, bool directed)
{
    listing->vertices = names->count;
    if (names->count == 0) {
        mwu_text_fail_at(listing->text, 1, "the file has no vertices");
    }
    if (mwu_text_status(listing->text) == MWU_OK && !(listing->names = names_export(names))) {
        mwu_text_fail_memory(listing->text);
    }
    if (mwu_text_status(listing->text) == MWU_OK) {
        mwu_log(listing->context, MWU_LOG_NOTE, "read as format=%s, %s%s", listing->format,
                listing->weighted ? "with the edges' attribute weight" : "without weights",
                directed ? "; directions are ignored" : "");
    }
    names_clear(names);
    return mwu_text_status(listing->text);
}
