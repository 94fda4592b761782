/* What pst, garg-konemann and young share: their first answer, a sparse direction to step in, and
 * an order in which to visit the blocks. Arrays over the resources have one more entry at the
 * end, for the cost. */
#ifndef MWU_METHODS_STEPPING_STEPPING_H
#define MWU_METHODS_STEPPING_STEPPING_H

#include <mwu/method.h>
#include <mwu/random.h>

/* The option `schedule` is adaptive|theory. */
bool stepping_follows_theory(const mwu_options *options);

/* The gap that a published schedule is set up for: the user's, but neither 0 nor above 1. */
double stepping_get_target(const mwu_run *run);

/* What the oracle is allowed while a method works to a relative error of `epsilon`. */
double stepping_get_accuracy(double epsilon);

/* NULL if loads are not negative, and the limits are positive and all from one side; or why not. */
const char *stepping_refuse_unless_positive(const mwu_form *form);

/* The best answer for all blocks; under MWU_MIN_COST, the cheapest within the weighted limits. */
mwu_status stepping_ask(mwu_run *run, const double *weights, double accuracy, bool certify,
                        const mwu_reply **reply);

/* Adds `mass` of the answer to equal shares to an empty mix, and offers it, which gives the solve
 * its first bounds; a warm start gives another. Sets weights[resources], and loads[resources + 1]
 * to the answer's. */
mwu_status stepping_open(mwu_run *run, mwu_mix *mix, double mass, double *weights, double *loads);

/* A positive size for the objective: the dual bound's, or failing that `share` of the primal's. */
double stepping_size_objective(const mwu_run *run, double share);

/* ---- A change in the loads and the cost, which knows the entries that it touches */

typedef struct direction {
    int32_t resources, count;
    int32_t *touched; /* [count] */
    double *loads;    /* [resources + 1] */
    bool *listed;     /* [resources + 1] */
} direction;

bool direction_init(direction *change, int32_t resources);
void direction_release(direction *change);
void direction_reset(direction *change);
void direction_add(direction *change, int32_t index, double load);
void direction_add_atom(direction *change, const mwu_atom *atom, double mass);
void direction_add_reply(direction *change, const mwu_reply *reply);

/* log(sum of exp(alpha * factor * (load - origin))) / alpha, over the factors that are not 0. */
typedef struct soft_maximum {
    double alpha;
    const double *factors, *loads, *origins; /* [resources + 1] */
} soft_maximum;

/* The step from 0 to 1 that about minimises it. */
double soft_maximum_search(const soft_maximum *self, const direction *change);

/* ---- The order of the blocks */

/* As in the option `blocks`: cyclic|random|all. */
typedef enum block_order_kind { ORDER_CYCLIC, ORDER_RANDOM, ORDER_ALL } block_order_kind;

/* Each stop is one of the plugin's groups, or with ORDER_ALL every block. */
typedef struct block_order {
    const mwu_form *form;
    block_order_kind order;
    int32_t count;
    int32_t *groups; /* [count] */
    mwu_random random;
} block_order;

bool order_init(block_order *route, mwu_run *run, block_order_kind order);
void order_release(block_order *route);

/* Plans a round. Given an answer for all blocks, it leaves out each group that has no atom there
 * and no mass in `masses`, which is by block and may be NULL. */
void order_plan(block_order *route, const mwu_reply *answer, const double *masses);

/* The blocks of a stop are those from *first up to *last. */
void order_get_stop(const block_order *route, int32_t stop, int32_t *first, int32_t *last);

#endif
