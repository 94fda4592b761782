/* A graph as a table of numbers: its adjacency matrix, or its incidence matrix either way round. */
#include "formats/names.h"
#include "reader.h"

#include <mwu/table.h>

#include <float.h>
#include <stdlib.h>

typedef struct grid {
    mwu_table *table;
    double *cells;
    int64_t rows, columns, capacity;
    name_table labels; /* of the rows */
    bool labels_match; /* each is the name of the column of its number */
} grid;

static double get_cell(const grid *self, int64_t line, int64_t at, bool by_rows)
{
    return by_rows ? self->cells[line * self->columns + at]
                   : self->cells[at * self->columns + line];
}

/* Whether a row or column is an edge: two entries of size 1, and otherwise zeros. */
static bool find_ends(const grid *self, int64_t line, bool by_rows, graph_edge *edge)
{
    int32_t found = 0;
    *edge = (graph_edge){.weight = 1};
    for (int64_t at = 0; at < (by_rows ? self->columns : self->rows) && found < 3; at++) {
        const double cell = get_cell(self, line, at, by_rows);
        if (cell != 0) {
            *(found ? &edge->head : &edge->tail) = (int32_t)at;
        }
        found += cell == 0 ? 0 : cell * cell == 1 ? 1 : 3;
    }
    return found == 2;
}

static bool is_incidence(const grid *self, bool by_rows)
{
    graph_edge edge;
    bool fits = true;
    for (int64_t line = 0; fits && line < (by_rows ? self->rows : self->columns); line++) {
        fits = find_ends(self, line, by_rows, &edge);
    }
    return fits;
}

/* It gives up on a table that is longer than square and has other entries than an incidence. */
static bool read_cells(grid *self, mwu_text *text, mwu_guess header)
{
    const mwu_table_spec spec = {.header = header, .hidden = GRAPH_COMMENTS};
    bool unit = true;
    self->labels_match = mwu_table_open(text, &spec, &self->table) == MWU_OK &&
                         self->table->names && self->table->index >= 0;
    self->columns = self->table ? self->table->count : 0;
    while (self->columns > 1 && (unit || self->rows <= self->columns) &&
           mwu_table_next(self->table)) {
        const mwu_span label = mwu_csv_get_field(self->table->csv, self->table->index);
        if (!mwu_array_reserve(&self->cells, &self->capacity, (self->rows + 1) * self->columns,
                               sizeof(double)) ||
            names_add(&self->labels, label) == NAME_NONE) {
            mwu_text_fail_memory(text);
            break;
        }
        self->labels_match =
            self->labels_match && self->rows < self->columns &&
            names_find(&self->labels, self->table->names[self->table->places[self->rows]]) ==
                self->rows;
        for (int32_t k = 0; k < self->columns; k++) {
            const double cell = mwu_table_read_real(self->table, k, "an entry", -DBL_MAX, DBL_MAX);
            self->cells[self->rows * self->columns + k] = cell;
            unit &= cell == 0 || cell * cell == 1;
        }
        self->rows++;
    }
    return mwu_text_status(text) == MWU_OK && self->rows > 0 &&
           (unit || self->rows <= self->columns);
}

static bool is_adjacency(const grid *self, bool given)
{
    bool symmetric = self->rows == self->columns;
    bool hollow = symmetric;
    for (int64_t i = 0; self->rows == self->columns && i < self->rows; i++) {
        hollow &= get_cell(self, i, i, true) == 0;
        for (int64_t j = 0; j < i; j++) {
            symmetric &= get_cell(self, i, j, true) == get_cell(self, i, j, false);
        }
    }
    return self->rows == self->columns &&
           (given || symmetric || (hollow && (self->columns > 3 || self->labels_match)));
}

static void name_vertices(graph_listing *listing, const grid *self, bool by_labels)
{
    name_table header = {0};
    for (int32_t k = 0; !by_labels && self->table->names && k < self->columns; k++) {
        names_add(&header, self->table->names[self->table->places[k]]);
    }
    const name_table *names = by_labels ? &self->labels : &header;
    if (names->count == listing->vertices && !(listing->names = names_export(names))) {
        mwu_text_fail_memory(listing->text);
    }
    names_clear(&header);
}

static bool list_edges(graph_listing *listing, const grid *self, bool given)
{
    const bool adjacency = is_adjacency(self, given);
    const bool by_columns = !adjacency && is_incidence(self, false);
    if (!adjacency && !by_columns && !is_incidence(self, true)) {
        return false;
    }
    /* Up to three bare columns may as well be a list of edges. */
    if (!given && self->table->width <= 3 && !(adjacency && self->labels_match)) {
        listing->may_be_matrix = adjacency && self->rows > 1;
        return false;
    }
    listing->vertices = (int32_t)(by_columns ? self->rows : self->columns);
    listing->weighted = adjacency;
    for (int64_t line = 0; line < (by_columns ? self->columns : self->rows); line++) {
        graph_edge edge;
        if (!adjacency && find_ends(self, line, !by_columns, &edge)) {
            graph_list_edge(listing, edge);
        }
        for (int32_t at = 0; adjacency && at < self->columns; at++) {
            if (get_cell(self, line, at, true) != 0) {
                graph_list_edge(listing,
                                (graph_edge){(int32_t)line, at, get_cell(self, line, at, true)});
            }
        }
    }
    name_vertices(listing, self, self->table->index >= 0 && (adjacency || by_columns));
    mwu_log(listing->context, MWU_LOG_NOTE, "read as format=matrix: %s",
            adjacency    ? "an adjacency matrix"
            : by_columns ? "an incidence matrix, with a column for each edge"
                         : "an incidence matrix, with a row for each edge");
    return true;
}

/* A data frame of a bare matrix has one row more than columns: its header 0, 1, 2. */
static bool read_grid(graph_listing *listing, bool given)
{
    const char *format = listing->format;
    bool fits = false;
    for (mwu_guess header = MWU_GUESS; header <= MWU_YES && !fits; header++) {
        grid self = {0};
        graph_restart(listing, "matrix");
        fits = read_cells(&self, listing->text, header) && list_edges(listing, &self, given);
        const bool numbered = self.columns > 1 && self.rows == self.columns + 1 &&
                              !self.table->names && self.cells[1] == 1 &&
                              self.cells[self.columns - 1] == (double)self.columns - 1;
        mwu_table_close(self.table, fits);
        names_clear(&self.labels);
        free(self.cells);
        if (!numbered) {
            break;
        }
    }
    if (!fits && !given) {
        graph_restart(listing, format);
    }
    return fits;
}

bool graph_try_grid(graph_listing *listing)
{
    bool named = false;
    graph_detect_edges(listing->text, &named);
    return !named && read_grid(listing, false);
}

mwu_status graph_read_grid(graph_listing *listing)
{
    return read_grid(listing, true)
               ? mwu_text_status(listing->text)
               : mwu_text_fail(listing->text,
                               "the table is neither a square adjacency matrix, nor an incidence "
                               "matrix with two entries of size 1 for each edge");
}
