/* The two sides of the cut, and the edges between them. */
#include "common/tables.h"
#include "maxcut.h"

static mwu_cell name(const graph_model *graph, int32_t i)
{
    return tables_name(graph->names ? graph->names[i] : NULL, i);
}

static void list_cut(const graph_model *graph, const double *cut, const double *y,
                     mwu_tables *tables)
{
    for (int side = 1; side <= 2; side++) {
        const bool wanted = tables->begin(tables, side == 1 ? "side-1" : "side-2",
                                          side == 1 ? "one side of the cut" : "the other side",
                                          "vertex,weight_across,y");
        for (int32_t i = 0; wanted && i < graph->vertices; i++) {
            if ((cut[i] < 0) != (side == 2)) {
                continue;
            }
            double across = 0;
            for (int64_t k = graph->starts[i]; k < graph->starts[i + 1]; k++) {
                across += (cut[graph->neighbours[k]] < 0) != (side == 2) ? graph->weights[k] : 0;
            }
            ADD_ROW(tables, 1 + fmax(across, 0), name(graph, i), NUMBER(across), NUMBER(y[i]));
        }
    }
    const bool wanted = tables->begin(tables, "edges", NULL, "from,to,weight,cut");
    for (int32_t i = 0; wanted && i < graph->vertices; i++) {
        for (int64_t k = graph->starts[i]; k < graph->starts[i + 1]; k++) {
            const int32_t j = graph->neighbours[k];
            if (i < j) {
                ADD_ROW(tables, 0, name(graph, i), name(graph, j), NUMBER(graph->weights[k]),
                        NUMBER((cut[i] < 0) != (cut[j] < 0)));
            }
        }
    }
}

static mwu_status list(mwu_context *context, const void *instance, const void *built,
                       mwu_json_reader *reader, mwu_tables *tables)
{
    const graph_model *graph = &((const maxcut_instance *)instance)->graph;
    const maxcut_answer found = built ? *(const maxcut_answer *)built : (maxcut_answer){0};
    double *cut = tables_fetch_integers(found.cut, reader, "cut", graph->vertices);
    double *y = tables_fetch(found.y, reader, "y", graph->vertices);
    const bool fits = cut && y;
    if (fits && graph->vertices > 0 && !isnan(*cut) &&
        !(reader && mwu_json_status(reader) != MWU_OK)) {
        list_cut(graph, cut, y, tables);
    }
    free(cut);
    free(y);
    return fits ? MWU_OK : MWU_OUT_OF_MEMORY(context);
}

const mwu_ext_tables maxcut_tables = {list};

static void name_vertex(const void *instance, int32_t i, char *text, size_t size)
{
    char *const *names = ((const maxcut_instance *)instance)->graph.names;
    if (names) {
        snprintf(text, size, "%s", names[i]);
    } else {
        snprintf(text, size, "%d", i + 1);
    }
}

const mwu_ext_names maxcut_names = {name_vertex};
