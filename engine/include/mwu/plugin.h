/* The oracle contract: all that a plugin needs. What it may add is in mwu/extensions.h.
 *
 * A problem has resources, each with a limit, and independent blocks. A solution picks for each
 * block a mix of atoms whose masses sum to 1. An atom has a cost and puts a load on some
 * resources; the solution's cost and loads are the sums over its atoms, by mass.
 *
 * Structures that the engine allocates (mwu_problem, mwu_query) may grow at the end, and zero
 * will mean what it means today. Those that a plugin allocates never change, but for the table,
 * which a later MWU_ABI_VERSION may lengthen. */
#ifndef MWU_PLUGIN_H
#define MWU_PLUGIN_H

#include <mwu/base.h>
#include <mwu/options.h>

MWU_BEGIN_DECLS

/* An engine loads what was built for its own version or an earlier one. */
#define MWU_ABI_VERSION 2

typedef enum mwu_goal {
    MWU_MIN_COST = 0, /* least cost with every load within its limit */
    MWU_MIN_MAX = 1,  /* least t with load <= t * limit on every resource; costs are ignored */
    MWU_MAX_MIN = 2   /* greatest t with load >= t * limit on every resource; likewise */
} mwu_goal;

typedef enum mwu_relation { MWU_AT_MOST = 0, MWU_AT_LEAST = 1, MWU_EQUAL = 2 } mwu_relation;

/* Bits of mwu_problem.flags. */
enum {
    /* Every block also has the empty atom, with no cost or load. Emitting nothing picks it. */
    MWU_OPTIONAL_BLOCKS = 1 << 0,
    /* With optional blocks: letting a block's mass exceed 1 would not improve the optimum. */
    MWU_SLACK_MASS = 1 << 1,
    /* Loads may be negative. Without this a negative load is the plugin's error. */
    MWU_SIGNED_LOADS = 1 << 2,
    /* Calls with different scratch may run at the same time. */
    MWU_THREAD_SAFE = 1 << 3,
    /* Bounds are randomised: each is wrong with a chance of at most mwu_query.risk. */
    MWU_RANDOMISED_BOUND = 1 << 4,
    /* The objective is offset + scale / value. */
    MWU_RECIPROCAL = 1 << 5,
    /* For MWU_MIN_COST: no point can be made to meet the limits exactly. The engine keeps the
     * nearest, gives the dual bound only, and ends as "approximate" once the violation, and the
     * distance from the cost to that bound, are within eps. */
    MWU_APPROXIMATE = 1 << 6,
    /* The atoms may not be the best. The bound must still hold, but may be weak or -INFINITY. */
    MWU_HEURISTIC = 1 << 7,
    /* For MWU_MIN_COST with optional blocks: a block's masses may sum to any amount. Every atom but
     * the empty one must cost at least `least_cost`. respond() answers as for a mass of 1. */
    MWU_UNBOUNDED_MASS = 1 << 8
};

/* Zeroed by the engine, filled by describe(). The arrays belong to the instance. */
typedef struct mwu_problem {
    mwu_goal goal;
    uint32_t flags;
    int32_t resources;
    int32_t blocks;
    /* [resources], or NULL for all 1. Positive for the two ratio goals. A limit from above may
     * be INFINITY; that resource's weight is always 0. */
    const double *limits;
    /* For MWU_MIN_COST: the mwu_relation of each resource, or NULL if all have `relation`. */
    const uint8_t *relations;
    mwu_relation relation;
    /* Optional: runs of blocks that share work, so are best asked for together. Group g is the
     * blocks from group_starts[g] up to group_starts[g + 1]. */
    int32_t groups;
    const int32_t *group_starts;
    /* Users see offset + scale * value, where value is the cost or t. A scale of 0 stands for 1.
     * To maximise a profit, give its negative as the cost and a scale of -1. */
    double scale, offset;
    /* For an optimum that can be 0: the size of the smallest terms that matter in the objective, in
     * the user's units. The default absolute tolerance follows the larger of this and the terms of
     * the solution, so leave out any penalty. */
    double magnitude;
    /* For MWU_MIN_COST, optional: [resources], positive. A violation is relative to this size in
     * place of the limit's own. Without it, a limit of 0 has the size sum(mass * |load|) over the
     * solution's atoms, or 1 under MWU_APPROXIMATE. */
    const double *sizes;
    /* Optional: set it if this problem is narrower than the user's, so that a dual bound or a proof
     * of infeasibility may not hold for theirs. It names the restriction: "a trace of at most 5".
     */
    const char *assumption;
    double least_cost; /* for MWU_UNBOUNDED_MASS: positive; 0 stands for 1 */
} mwu_problem;

/* Asks for the atom of least value, cost_weight * cost + sum of weights[i] * load[i], in each
 * block from `first` up to but not including `last`. */
typedef struct mwu_query {
    /* [resources], per unit of load: >= 0 on a limit from above, <= 0 on one from below. */
    const double *weights;
    double cost_weight; /* >= 0; always 0 for the two ratio goals */
    int32_t first, last;

    /* The rest are hints, which an exact oracle may ignore. */

    /* NULL, or indexed by block. A block with no atom of value below its cutoff may be left
     * out, as the method has one that good. The bound must still cover it. */
    const double *cutoffs;
    double accuracy;   /* an answer and a bound within this relative error will do */
    double risk;       /* see MWU_RANDOMISED_BOUND */
    uint64_t seed;     /* fresh for each call; the only source of chance a plugin may use */
    int32_t threads;   /* how many threads this call may use */
    bool bound_unused; /* the method will not read the bound, so -INFINITY will do */
} mwu_query;

typedef struct mwu_atom {
    int32_t block;
    int32_t count;          /* resources loaded */
    const int32_t *indices; /* [count], distinct, kept in this order; NULL for 0 .. count - 1 */
    const double *loads;    /* [count], or NULL if every one is `load` */
    double load;
    double cost;
    int64_t tag;      /* the plugin's name for the atom; comes back with the solution */
    const void *data; /* `size` bytes more that describe it, aligned for doubles; likewise */
    uint32_t size;
    bool lent; /* the arrays stay unchanged until close(), so the engine need not copy them */
} mwu_atom;

/* Collects the atoms of one call. */
typedef struct mwu_answer mwu_answer;

/* Gives a block's best atom: one a block, in ascending order of block. An atom that breaks the
 * contract fails the call once it returns, so there is no status to test. */
MWU_API void mwu_answer_emit(mwu_answer *answer, const mwu_atom *atom);

/* Gives a further good atom of any block asked for, in any order, beside its best one. Methods that
 * pool atoms then need fewer calls; the others ignore it. The bound must cover it too. */
MWU_API void mwu_answer_emit_extra(mwu_answer *answer, const mwu_atom *atom);

/* The value of an atom under a query. */
MWU_API double mwu_atom_value(const mwu_atom *atom, const mwu_query *query);

typedef struct mwu_plugin_table {
    uint32_t abi_version; /* MWU_ABI_VERSION */
    const char *name;
    const char *summary;       /* one line */
    const mwu_option *options; /* or NULL */

    /* Reads the file at `path` ("-" is standard input) and keeps what it needs of `options`.
     * If it fails after setting *instance, the engine calls close() on that. */
    mwu_status (*open)(mwu_context *context, const char *path, const mwu_options *options,
                       void **instance);
    void (*close)(void *instance);

    /* Called once, before the first solve, and timed as part of it: the place for set-up. May
     * return MWU_INFEASIBLE or MWU_UNBOUNDED. Afterwards the instance is only read. */
    mwu_status (*describe)(mwu_context *context, void *instance, mwu_problem *problem);

    /* Emits the best atoms, and sets *bound to at most the sum, over the blocks asked for, of the
     * least value of any atom. For an exact oracle that is the sum of the values it emitted.
     * The dual bound rests on this number. MWU_INFEASIBLE means that a block has no atom. */
    mwu_status (*respond)(mwu_context *context, const void *instance, void *scratch,
                          const mwu_query *query, mwu_answer *answer, double *bound);

    /* Optional: working memory, one for each thread of each solve. NULL when out of memory. */
    void *(*create_scratch)(const void *instance);
    void (*destroy_scratch)(void *scratch);

    /* Optional: the extension with this versioned name, or NULL. */
    const void *(*extension)(const char *name);
} mwu_plugin_table;

/* The one symbol that a plugin exports: MWU_PLUGIN = {.abi_version = MWU_ABI_VERSION, ...}; */
MWU_API extern const mwu_plugin_table mwu_plugin_entry;
#define MWU_PLUGIN const mwu_plugin_table mwu_plugin_entry

MWU_END_DECLS
#endif
