/* What a plugin may add to the contract. Each extension is a constant table that the plugin's
 * extension() returns for its name. A table never changes: a new layout gets a new name.
 * Members are required unless marked optional. Calls come one at a time, after describe().
 * The engine allocates mwu_proof, mwu_sweep, mwu_certificate and mwu_verdict, so they may grow at
 * the end. */
#ifndef MWU_EXTENSIONS_H
#define MWU_EXTENSIONS_H

#include <mwu/plugin.h>

#include <stdio.h>

MWU_BEGIN_DECLS

/* A solution, or a point on the way to one: atoms with masses. */
typedef struct mwu_mix mwu_mix;

/* Calls `visit` for each atom of positive mass, in order of block, until it returns other than
 * MWU_OK. The atom is valid during the call. A mix kept by the dense extension has none. */
typedef mwu_status (*mwu_mix_visitor)(void *user, const mwu_atom *atom, double mass);
MWU_API mwu_status mwu_mix_visit(const mwu_mix *mix, mwu_mix_visitor visit, void *user);

/* With the columns extension, the mass of each block's column; otherwise NULL. */
MWU_API const double *mwu_mix_masses(const mwu_mix *mix);

/* With the dense extension, the plugin's store; otherwise NULL. */
MWU_API const void *mwu_mix_store(const mwu_mix *mix);

/* ---- Width: how large loads can get. The published schedules need it. */
#define MWU_EXT_WIDTH "mwu.width/1"
typedef struct mwu_ext_width {
    /* widths[i] >= |load on resource i|, and *cost >= |cost|, for any one atom from each block
     * taken together. */
    void (*measure)(const void *instance, double *widths, double *cost);
} mwu_ext_width;

/* ---- Aggregate: for MWU_MIN_COST, the problem with its limits summed into one. */
#define MWU_EXT_AGGREGATE "mwu.aggregate/1"
typedef struct mwu_ext_aggregate {
    /* Emits a solution of least cost with sum of weights[i] * (load[i] - limits[i]) <= 0, or, if
     * there is none, the one nearest to it. The query spans every block; its cost_weight is to be
     * ignored. Sets *cost_weight to one that proves the answer optimal (0 proves that there is
     * none), and *bound as respond() would for that cost weight. */
    mwu_status (*solve)(mwu_context *context, const void *instance, void *scratch,
                        const mwu_query *query, mwu_answer *answer, double *cost_weight,
                        double *bound);
} mwu_ext_aggregate;

/* mwu_answer_emit() for solve() above and repair() below, which may give a block several atoms.
 * Their masses sum to 1; to less with MWU_OPTIONAL_BLOCKS; to any amount with MWU_UNBOUNDED_MASS,
 * or in solve() with MWU_SLACK_MASS. */
MWU_API void mwu_answer_emit_part(mwu_answer *answer, const mwu_atom *atom, double mass);

/* ---- Repair: for MWU_MIN_COST without columns or a dense store, a way to a feasible point. */
#define MWU_EXT_REPAIR "mwu.repair/1"
typedef struct mwu_ext_repair {
    /* `mix` breaks a limit, and has the loads[resources]. Emits, in order of block, a whole
     * solution near it that meets every limit; or nothing. The engine checks the outcome. The query
     * spans every block, with the weights of the best bound (all 0 without one). */
    mwu_status (*repair)(mwu_context *context, const void *instance, void *scratch,
                         const mwu_query *query, const mwu_mix *mix, const double *loads,
                         mwu_answer *answer);
} mwu_ext_repair;

/* ---- Tighten: a better or cheaper dual bound than respond() gives. */
#define MWU_EXT_TIGHTEN "mwu.tighten/1"
typedef struct mwu_proof {
    /* In: the cost, or t, that would end the solve if proved; NaN while there is no solution. */
    double enough;
    /* Out, set to the query's beforehand: any weights of the right signs. */
    double *weights;
    double cost_weight;
    /* Out: as respond() would set it for those weights; -INFINITY, as it starts, for none. */
    double bound;
    /* Out: the work done, as a share of one response for all blocks; starts at 1. Below 1 the
     * bound is taken for a quick one, which respond() may still improve on. */
    double effort;
} mwu_proof;

typedef struct mwu_ext_tighten {
    /* The query spans every block. Once mwu_context_stopped(), it should give a quick bound. */
    mwu_status (*prove)(mwu_context *context, const void *instance, void *scratch,
                        const mwu_query *query, mwu_proof *proof);
} mwu_ext_tighten;

/* ---- Columns: every block is one column of a matrix, or nothing. Needs MWU_MIN_COST and
 * MWU_OPTIONAL_BLOCKS. Methods then work on the plugin's matrix, and keep one mass a block. */
#define MWU_EXT_COLUMNS "mwu.columns/1"
typedef struct mwu_columns {
    const int64_t *starts;  /* [blocks + 1], into `indices` */
    const int32_t *indices; /* resources */
    const double *loads;    /* beside `indices`; NULL if every one is 1 */
    const double *costs;    /* [blocks] */
} mwu_columns;

typedef struct mwu_ext_columns {
    /* Lends the matrix until close(). respond() must emit exactly these columns. */
    void (*lend)(const void *instance, mwu_columns *columns);
    /* Optional: moves `masses`, one a block, to a point in [0, 1] that meets every limit, at as
     * little cost as it can. The engine checks the outcome. Under MWU_THREAD_SAFE it may run during
     * prove(), with a scratch of its own. */
    mwu_status (*repair)(mwu_context *context, const void *instance, void *scratch, double *masses);
} mwu_ext_columns;

/* ---- Rows: for a ratio goal with one block that is not optional, whose atoms are the rows of a
 * full matrix. Methods can then move all their masses at once. */
#define MWU_EXT_ROWS "mwu.rows/1"
typedef struct mwu_rows {
    int32_t count;
    const double *loads; /* [count * resources], row after row */
} mwu_rows;

typedef struct mwu_ext_rows {
    /* Lends the matrix until close(). respond() must emit exactly these rows, each with its number
     * as the tag, and no indices or data. */
    void (*lend)(const void *instance, mwu_rows *rows);
} mwu_ext_rows;

/* ---- Dense: for MWU_MIN_COST with one block whose atoms are too large to pool. The plugin
 * keeps each mix in a store of its own. */
#define MWU_EXT_DENSE "mwu.dense/1"
typedef struct mwu_sweep {
    double wanted_gap;     /* in: the relative gap at which the solve ends */
    double proved_gap;     /* in: the gap so far; INFINITY before the first bounds */
    double *weights;       /* out, [resources], for a cost weight of 1; read only if `ready` */
    bool last;             /* in: the solve is ending, so give the weights and do not sweep */
    bool ready;            /* out: it is worth evaluating the store and proving a bound now */
    bool stalled;          /* out: more sweeps cannot narrow the gap, so the solve should end */
    const char *algorithm; /* out, optional: a constant, its name in the literature */
    double terms; /* out, optional: the sum of the sizes of the terms of the store's cost */
} mwu_sweep;

typedef struct mwu_ext_dense {
    /* An empty mix. Work on it may use `threads` threads. */
    mwu_status (*create)(mwu_context *context, const void *instance, uint64_t seed, int32_t threads,
                         void **store);
    void (*destroy)(void *store);
    /* The copy is only ever evaluated, read and overwritten. */
    mwu_status (*copy)(mwu_context *context, const void *instance, void *to, const void *from);
    /* store = keep * store + mass * atom. */
    mwu_status (*fold)(mwu_context *context, const void *instance, void *store, double keep,
                       const mwu_atom *atom, double mass);
    /* The cost of the solution that the store stands for, after any repair, and its largest
     * relative violation of a limit: 0 if it is feasible. */
    mwu_status (*evaluate)(mwu_context *context, const void *instance, const void *store,
                           double *cost, double *violation);
    /* Optional: one pass that improves the store and its weights, starting from an empty store. */
    mwu_status (*sweep)(mwu_context *context, const void *instance, void *store, mwu_sweep *sweep);
} mwu_ext_dense;

/* ---- Solution: the answer in the problem's own terms. */
#define MWU_EXT_SOLUTION "mwu.solution/1"
typedef struct mwu_json_writer mwu_json_writer;
typedef struct mwu_json_reader mwu_json_reader;

/* The best that a solve found. It stays valid until the solution is destroyed. */
typedef struct mwu_certificate {
    /* Meets every limit; for a ratio goal, attains t = `value`. NULL if none was found. */
    const mwu_mix *mix;
    double value; /* the mix's cost, or t */
    /* The weights behind the dual bound, scaled to a cost weight of 1 under MWU_MIN_COST, and the
     * oracle's bound at that scale. NULL if there is no bound. */
    const double *weights;
    double bound;
    uint64_t seed;
    int32_t threads;
    double violation; /* under MWU_APPROXIMATE, how far the mix is from its limits; else 0 */
    /* If `mix` is NULL: the point nearest to the limits, or NULL. It is no solution. */
    const mwu_mix *nearest;
} mwu_certificate;

typedef struct mwu_ext_solution {
    /* Called as a solve ends, and whenever one is saved on its way: undoes any presolve and rounds.
     * *lower and *upper hold the engine's interval, in the user's units. If the plugin described
     * other than the original data, it replaces them with the same bounds recomputed from that
     * data. */
    mwu_status (*build)(mwu_context *context, const void *instance,
                        const mwu_certificate *certificate, void **solution, double *lower,
                        double *upper);
    void (*destroy)(void *solution);
    /* Adds the plugin's members to the open object of a solution file. */
    mwu_status (*write)(mwu_context *context, const void *instance, const void *solution,
                        mwu_json_writer *writer);
} mwu_ext_solution;

/* ---- Subset: for a plugin with no solution extension, the discrete answer that goes with the
 * LP's. The result gives its value as the figure subset_value, and the solution file its members.
 */
#define MWU_EXT_SUBSET "mwu.subset/1"
typedef struct mwu_ext_subset {
    /* Called when build() would be, if there are a solution and weights. Writes some of the numbers
     * 0 .. resources - 1 to set[resources], and their value in the user's units to *value, which
     * starts at 0. Returns their count, or -1 when out of memory. */
    int32_t (*choose)(const void *instance, void *scratch, const mwu_certificate *certificate,
                      int32_t *set, double *value);
} mwu_ext_subset;

/* ---- Widen: for a plugin that must assume a size, such as a box, to have bounded atoms. The
 * engine solves again at ten times the size for as long as it holds the answer back. */
#define MWU_EXT_WIDEN "mwu.widen/1"
typedef struct mwu_ext_widen {
    /* The first size; 0 if the user has given one. Needs only open(). */
    double (*suggest)(const void *instance);
    /* Sets it for describe(), which is then called again and must give the same resources and
     * blocks, and for verify(). Never called during a solve's rounds. */
    void (*assume)(void *instance, double size);
    /* Whether the mix reaches the size. Without a mix, the weights prove infeasibility: then
     * whether that proof rests on the size. Called only if the problem has an `assumption`. */
    bool (*binds)(const void *instance, const mwu_certificate *certificate);
} mwu_ext_widen;

/* ---- Names: what to call a resource, in a message or a table, and to find it again for a warm
 * start. With the weights extension, it names those weights instead. */
#define MWU_EXT_NAMES "mwu.names/1"
typedef struct mwu_ext_names {
    /* Writes at most `size` bytes, as snprintf() does: "link Ulm - Bonn". */
    void (*name)(const void *instance, int32_t resource, char *text, size_t size);
} mwu_ext_names;

/* ---- Tables: the solution in the problem's own names. Needs the solution extension. */
#define MWU_EXT_TABLES "mwu.tables/1"

/* A text, or if that is NULL, a number; one that is not finite is left empty. */
typedef struct mwu_cell {
    const char *text;
    double number;
} mwu_cell;

typedef struct mwu_drawing {
    int32_t nodes, links;
    const char *const *names;     /* [nodes] */
    const double *places;         /* [2 * nodes], x and y; or NULL */
    const int32_t *tails, *heads; /* [links] */
    const double *fills;          /* [links]: load over capacity */
    const bool *marked;           /* [links]: the bottleneck */
    bool directed;
} mwu_drawing;

/* Whoever wants the tables fills this in. */
typedef struct mwu_tables mwu_tables;
struct mwu_tables {
    /* Starts a table. `name` is fit for a file, and `columns` are parted by commas. `title` says
     * what its rows of highest rank are, for a digest, or is NULL. False if its rows are not
     * wanted. */
    bool (*begin)(mwu_tables *self, const char *name, const char *title, const char *columns);
    /* A row, with a cell for each column. A digest leaves out those whose rank is not above 0. */
    void (*add)(mwu_tables *self, double rank, const mwu_cell *cells);
    /* NULL if no picture is wanted. */
    void (*draw)(mwu_tables *self, const mwu_drawing *network);
};

typedef struct mwu_ext_tables {
    /* From `solution`, which build() made; or if that is NULL, from a solution file, in which case
     * describe() may not have been called. */
    mwu_status (*list)(mwu_context *context, const void *instance, const void *solution,
                       mwu_json_reader *reader, mwu_tables *tables);
} mwu_ext_tables;

/* ---- Input: an instance from a program's own structure, for mwu_instance_create(). Each layout
 * is an extension of its own, named as in MWU_EXT_INPUT "graph/1". */
#define MWU_EXT_INPUT "mwu.input."
typedef struct mwu_ext_input {
    /* Like open(), and in its place. It checks `data` as it would a file, and keeps no pointer. */
    mwu_status (*create)(mwu_context *context, const void *data, const mwu_options *options,
                         void **instance);
} mwu_ext_input;

/* ---- Output: the solution as a structure, for mwu_result_get_arrays(). Layouts are named in the
 * same way. Needs the solution extension. */
#define MWU_EXT_OUTPUT "mwu.output."
typedef struct mwu_ext_output {
    /* Fills the structure at `arrays`. What that points to belongs to `solution`. */
    mwu_status (*lend)(mwu_context *context, const void *instance, void *solution, void *arrays);
} mwu_ext_output;

/* ---- Weights: a warm start in the problem's own terms, for a plugin whose resources are not the
 * user's, as after presolve. Needs the solution extension. */
#define MWU_EXT_WEIGHTS "mwu.weights/1"
typedef struct mwu_ext_weights {
    /* How many weights the user's problem has. */
    int32_t (*count)(const void *instance);
    /* Those behind a solution's bound, or NULL. */
    const double *(*lend)(const void *solution);
    /* Sets weights[resources], which start at 0, as for a query with a cost weight of 1. `given`
     * are finite, and may come from other data. MWU_BAD_INPUT for one that makes no sense. */
    mwu_status (*translate)(mwu_context *context, const void *instance, const double *given,
                            double *weights);
} mwu_ext_weights;

/* ---- Verify: checks a solution file against the instance, with no help from the solver. */
#define MWU_EXT_VERIFY "mwu.verify/1"
/* What a file comes to, in the user's units. */
typedef struct mwu_verdict {
    double lower, upper; /* proved. They start infinite, for a side that the file says nothing of */
    /* The size of any terms that cancel in the bounds, such as a constant in the objective; starts
     * at 0. The file's claims may be off by 1e-9 of it, so take it from the instance alone. */
    double terms;
    double objective, violation; /* of a point that is only nearly feasible; they start as NaN */
    const char *assumption;      /* as in mwu_problem; starts as NULL */
} mwu_verdict;

typedef struct mwu_ext_verify {
    /* Needs only open(), not describe(). Returns MWU_FAILED if the file's numbers break a
     * constraint, and MWU_BAD_INPUT if it is malformed. */
    mwu_status (*verify)(mwu_context *context, const void *instance, mwu_json_reader *reader,
                         mwu_verdict *verdict);
} mwu_ext_verify;

/* ---- Generate: random instances, for `mwu generate`. Needs no instance. */
#define MWU_EXT_GENERATE "mwu.generate/1"
typedef struct mwu_ext_generate {
    const char *summary;       /* one line */
    const mwu_option *options; /* or NULL */
    /* Writes a file that open() reads. The same options and seed must give the same bytes. The
     * caller checks the stream for errors. */
    mwu_status (*write)(mwu_context *context, const mwu_options *options, uint64_t seed,
                        FILE *stream);
} mwu_ext_generate;

MWU_END_DECLS
#endif
