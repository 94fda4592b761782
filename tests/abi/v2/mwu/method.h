/* For authors of methods. The driver owns the loop, the limits and the interval; a method does
 * one round at a time, and offers the solutions that it finds. The engine works out both bounds
 * itself, so a faulty method can be slow but cannot make an interval wrong.
 *
 * Here every goal is a minimisation, of the "value": the cost, t, or -t for MWU_MAX_MIN. No block
 * has a mass above 1: under MWU_UNBOUNDED_MASS the engine multiplies each atom by a cap, and starts
 * the method afresh if it has to raise that. */
#ifndef MWU_METHOD_H
#define MWU_METHOD_H

#include <mwu/extensions.h>
#include <mwu/plugin.h>

MWU_BEGIN_DECLS

/* One solve, as its method sees it. */
typedef struct mwu_run mwu_run;

/* The plugin's description with the defaults filled in. It may grow at the end. */
typedef struct mwu_form {
    mwu_goal goal;
    uint32_t flags;
    int32_t resources, blocks, groups;
    const int32_t *group_starts; /* [groups + 1] */
    const double *limits;        /* [resources]; 0 in place of an infinite one */
    const uint8_t *relations;    /* [resources] */
    /* [resources]: 1 / |limit|, or 1 / its size, negated for a limit from below; 1 for a limit of
     * 0, and 0 for an infinite one. So factors[i] * (load - limits[i]) is the relative violation,
     * and a distribution p over the resources has the weights p[i] * factors[i]. */
    const double *factors;
    int32_t at_most, at_least, equal; /* how many finite limits there are of each relation */
    const mwu_columns *columns;       /* NULL without the columns extension */
    bool has_width, has_aggregate, has_tighten, has_dense;
    const mwu_rows *rows; /* NULL without the rows extension */
    bool has_repair;      /* the plugin may mend an offer that breaks the limits */
} mwu_form;

/* Where the solve stands. It may grow at the end. */
typedef struct mwu_standing {
    double primal; /* the value of the best solution; INFINITY without one */
    double dual;   /* proved to be at most the least value; -INFINITY without a bound */
    double gap;    /* as the user sees it; under MWU_APPROXIMATE, the error that must reach eps */
    double eps;
    int64_t rounds; /* finished so far */
    int32_t threads;
} mwu_standing;

/* These live as long as the run, and the standing is kept up to date. */
MWU_API const mwu_form *mwu_run_get_form(const mwu_run *run);
MWU_API const mwu_standing *mwu_run_get_standing(const mwu_run *run);
MWU_API mwu_context *mwu_run_get_context(mwu_run *run);

/* A fresh seed, determined by the user's. */
MWU_API uint64_t mwu_run_draw_seed(mwu_run *run);

/* The gap that the user would see between these two values. */
MWU_API double mwu_run_measure_gap(const mwu_run *run, double dual, double primal);

/* Whether these two values would end the solve. */
MWU_API bool mwu_run_suffices(const mwu_run *run, double dual, double primal);

/* The declared widths, as in mwu_ext_width; MWU_UNSUITED if the plugin has none. From then on the
 * engine holds each response to them. */
MWU_API mwu_status mwu_run_get_widths(mwu_run *run, const double **widths, double *cost);

/* The user's warm start, [resources], or NULL. The weights have the right signs, are not all 0 and
 * may be far from optimal. Under MWU_MIN_COST they are for a cost weight of 1; otherwise they are a
 * distribution times the factors. The result notes it if a method never asks. */
MWU_API const double *mwu_run_get_start(mwu_run *run);

/* Offers the bound of the warm start, if there is one. `best`, if not NULL, gets whether that
 * raised the dual bound. */
MWU_API mwu_status mwu_run_prove_start(mwu_run *run, bool *best);

/* ---- Asking the oracle */

/* What the oracle gave. It may grow at the end. Valid until the next question of the run. */
typedef struct mwu_reply {
    int64_t count;
    const mwu_atom *atoms; /* [count], in order of block */
    const double *masses;  /* [count] */
    double cost_weight;    /* the question's, or the one that the aggregate oracle found */
    double bound;          /* the oracle's, on the sum of values */
    double dual;           /* the bound on the least value that follows; else -INFINITY */
    int64_t extra_count;
    const mwu_atom *extras; /* [extra_count], in any order: further atoms, which have no mass */
} mwu_reply;

/* The best atoms of the blocks from `first` up to `last`. If that is all of them and `certify`
 * is set, the dual bound that follows is offered too. `accuracy` is as in mwu_query. */
MWU_API mwu_status mwu_run_respond(mwu_run *run, const double *weights, double cost_weight,
                                   int32_t first, int32_t last, double accuracy, bool certify,
                                   const mwu_reply **reply);

/* The same with every hint of a query, such as its cutoffs. The engine sets the seed, the risk and
 * the threads, and certifies unless `bound_unused` is set. */
MWU_API mwu_status mwu_run_ask(mwu_run *run, const mwu_query *query, const mwu_reply **reply);

/* Counts a method's own work on a lent matrix: `calls` that price every block, as a response does,
 * and other `passes` over the data. */
MWU_API void mwu_run_count(mwu_run *run, double calls, double passes);

/* For MWU_MIN_COST: a solution of least cost for the limits summed by `weights`. Without the
 * aggregate extension it takes several responses. */
MWU_API mwu_status mwu_run_aggregate(mwu_run *run, const double *weights, double accuracy,
                                     bool certify, const mwu_reply **reply);

/* Offers the best dual bound that the plugin can draw from these weights, and keeps no atoms.
 * `dual`, if not NULL, gets that bound. */
MWU_API mwu_status mwu_run_prove(mwu_run *run, const double *weights, double cost_weight,
                                 double accuracy, double *dual);

/* Adds mass * the atom's loads to loads[resources]. */
MWU_API void mwu_atom_add_loads(const mwu_atom *atom, double mass, double *loads);

/* Sets loads[resources] to the reply's, and returns its cost. */
MWU_API double mwu_reply_sum(const mwu_reply *reply, int32_t resources, double *loads);

/* ---- Building a solution */

/* An empty mix, which the run owns. */
MWU_API mwu_status mwu_mix_create(mwu_run *run, mwu_mix **mix);

/* Adds mass to an atom that the oracle gave, now or earlier. Equal atoms are stored once. */
MWU_API mwu_status mwu_mix_add(mwu_mix *mix, const mwu_atom *atom, double mass);
MWU_API mwu_status mwu_mix_add_reply(mwu_mix *mix, const mwu_reply *reply, double share);

/* Multiplies the masses of the blocks from `first` up to `last`; 0 empties them. */
MWU_API mwu_status mwu_mix_scale(mwu_mix *mix, int32_t first, int32_t last, double factor);

/* mwu_mix_visit() for one block, in time that depends on its atoms alone. */
MWU_API mwu_status mwu_mix_visit_block(mwu_mix *mix, int32_t block, mwu_mix_visitor visit,
                                       void *user);

/* Offers factor * mix as a solution. A block that is not optional is scaled to mass 1, and one
 * that is, to at most 1. The engine repairs it where it can, recomputes its value and keeps it
 * if it is the best. `value`, if not NULL, gets the value, or INFINITY if it is not feasible.
 * This takes a pass over the mix, so offer no more often than mwu_run_is_due() says. */
MWU_API mwu_status mwu_run_offer(mwu_run *run, mwu_mix *mix, double factor, double *value);

/* The same for a form with columns, given the mass of each block's column. */
MWU_API mwu_status mwu_run_offer_masses(mwu_run *run, const double *masses, double *value);

/* For MWU_MIN_COST without columns or a dense store: offers the cheapest mix of these atoms that
 * meets the limits, if the simplex method finds one. Their masses stay as they are. */
MWU_API mwu_status mwu_run_offer_vertex(mwu_run *run, mwu_mix *mix);

/* Calls sweep() of the dense extension on the mix, and counts a pass; MWU_UNSUITED without it. */
MWU_API mwu_status mwu_run_sweep(mwu_run *run, mwu_mix *mix, mwu_sweep *sweep);

/* Whether to offer a solution or certify a bound in this round: true in the early rounds, then at
 * spaced ones, and whenever `estimate`, a guess at a solution's value or NaN, would end the solve
 * (less often while such guesses fail). */
MWU_API bool mwu_run_is_due(mwu_run *run, double estimate);

/* Ends the solve after this round, as MWU_OUTCOME_LIMIT unless the gap is met. */
MWU_API void mwu_run_end(mwu_run *run, const char *reason);

/* Like a plugin's table, it may be lengthened by a later MWU_ABI_VERSION. */
typedef struct mwu_method_table {
    uint32_t abi_version; /* MWU_ABI_VERSION */
    const char *name;
    const char *summary;       /* one line */
    const mwu_option *options; /* or NULL */

    /* Optional: NULL if the method suits this form, or else a constant phrase saying why not. */
    const char *(*refuse)(const mwu_form *form, const mwu_options *options);

    /* If it fails after setting *state, the engine calls destroy() on that. */
    mwu_status (*create)(mwu_run *run, const mwu_options *options, void **state);
    /* One round. It passes on any status but MWU_OK from the functions above. */
    mwu_status (*step)(mwu_run *run, void *state);
    /* Optional: the solve is ending short of its gap, so offer what there is. */
    mwu_status (*finish)(mwu_run *run, void *state);
    void (*destroy)(void *state);
} mwu_method_table;

/* The one symbol that a loadable method exports. */
MWU_API extern const mwu_method_table mwu_method_entry;
#define MWU_METHOD const mwu_method_table mwu_method_entry

MWU_END_DECLS
#endif
