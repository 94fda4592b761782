/* The MaxCut SDP in the packing form of Klein and Lu: maximise C . X with X_ii <= 1 and X
 * semidefinite. C is L / 4 with the absolute weights on its diagonal, so it is semidefinite, and
 * C . X exceeds L / 4 . X by the total negative weight. The engine's cost is -C . X. */
#ifndef MWU_PLUGINS_MAXCUT_H
#define MWU_PLUGINS_MAXCUT_H

#include "formats/graph/graph.h"

#include <mwu/extensions.h>
#include <mwu/power.h>

typedef enum maxcut_eigensolver { MAXCUT_LANCZOS = 0, MAXCUT_POWER = 1 } maxcut_eigensolver;

typedef struct maxcut_instance {
    graph_model graph; /* as read */
    int32_t rank;      /* 0 for the default */
    int32_t roundings;
    maxcut_eigensolver eigensolver;
    bool eigensolver_given;

    /* The rest is set by maxcut_build_form(). C has a row for each vertex with an edge. */
    mwu_symmetric matrix; /* C / unit, lent from the arrays below */
    int64_t *starts;      /* NULL if rows are the vertices: then the graph's two arrays serve */
    int32_t *indices;
    double *values, *diagonal;
    int32_t *rows;   /* [vertices]: each vertex's row, or -1 */
    double unit;     /* a power of two, near the greatest weight */
    double trace;    /* of the matrix; positive unless the matrix is the single entry 0 */
    double excess;   /* the total negative weight, over the unit */
    double rounding; /* at least the relative error of a sum over one row */
} maxcut_instance;

/* One with these options and no graph; NULL when out of memory. */
maxcut_instance *maxcut_create_instance(const mwu_options *options);

/* Sets the instance's rows, their count and each row's vertex; without `keep` there are none.
 * Returns whether every vertex is its own row. */
bool maxcut_number_rows(maxcut_instance *maxcut, bool keep, int32_t *vertices, int32_t *count);

/* A sum that threads share has this many parts, so that it does not depend on their number. */
enum { MAXCUT_PARTS = 64 };

/* How many of `threads` a pass over the graph is worth. */
int32_t maxcut_limit_threads(const maxcut_instance *maxcut, int32_t threads);

mwu_status maxcut_build_form(mwu_context *context, maxcut_instance *maxcut, mwu_problem *problem);

void *maxcut_create_scratch(const void *instance);
void maxcut_destroy_scratch(void *scratch);
mwu_status maxcut_respond(mwu_context *context, const void *instance, void *scratch,
                          const mwu_query *query, mwu_answer *answer, double *bound);

/* The dense extension's store: X is V V^T, once the rows of V are scaled to unit length. */
typedef struct maxcut_store {
    mwu_factor factor;
    uint64_t seed;
    double mass;                      /* folded in so far; V is kept divided by its root */
    struct maxcut_schedule *schedule; /* NULL until the first sweep */
} maxcut_store;

/* Sizes the store for at least `rank` columns. */
mwu_status maxcut_widen(mwu_context *context, const maxcut_instance *maxcut, maxcut_store *store,
                        int32_t rank);
uint64_t maxcut_draw_seed(maxcut_store *store);

mwu_status maxcut_sweep(mwu_context *context, const void *instance, void *swept, mwu_sweep *sweep);
void maxcut_destroy_schedule(struct maxcut_schedule *schedule);

/* Sets sides[order] to the best of the instance's roundings of the factor, each 1 or -1. */
mwu_status maxcut_round(mwu_context *context, const maxcut_instance *maxcut,
                        const mwu_factor *factor, const mwu_certificate *certificate,
                        int8_t *sides);

typedef struct maxcut_answer {
    const mwu_factor *factor; /* the certificate's; NULL if the cut serves as the vectors */
    double *y;                /* [vertices], or NULL without a bound */
    int32_t *cut;             /* [vertices], or NULL without a solution */
    double cut_value;
    double *vectors; /* NULL until a program asks for them */
} maxcut_answer;

/* By how much C exceeds L / 4 on a vertex's diagonal, in the graph's units. */
double maxcut_measure_shift(const graph_model *graph, int32_t vertex);

extern const mwu_ext_width maxcut_width;
extern const mwu_ext_aggregate maxcut_aggregate;
extern const mwu_ext_tighten maxcut_tighten;
extern const mwu_ext_dense maxcut_dense;
extern const mwu_ext_solution maxcut_solution;
extern const mwu_ext_input maxcut_input;
extern const mwu_ext_output maxcut_output;
extern const mwu_ext_weights maxcut_weights;
extern const mwu_ext_tables maxcut_tables;
extern const mwu_ext_names maxcut_names;
extern const mwu_ext_verify maxcut_verify;
extern const mwu_ext_generate maxcut_generate;

#endif
