/* The inside of one solve. */
#ifndef MWU_SOLVE_RUN_H
#define MWU_SOLVE_RUN_H

#include "solve/answer.h"
#include "solve/cap.h"
#include "solve/mix.h"
#include "solve/slater.h"

#include <mwu/random.h>

/* What one thread needs to call the oracle. */
typedef struct worker {
    mwu_context context;
    void *scratch;
} worker;

/* A run of blocks that one thread answers. */
typedef struct portion {
    mwu_answer answer;
    double bound;
    mwu_status status;
} portion;

/* A reply, with the storage behind it. */
typedef struct response {
    mwu_reply reply;
    mwu_answer whole;
    portion *shares; /* if threads answered: they hold the arrays that `whole` points to */
} response;

/* The search for an aggregate answer holds two responses, asks a third and blends a fourth. */
enum { RESPONSES = 4 };

struct mwu_run {
    mwu_context *context;
    const mwu_instance *instance;
    const mwu_plugin *plugin;
    const mwu_form *form;
    mwu_standing standing;
    mwu_random random;

    /* The tolerances, a little stricter than the user's. */
    double eps, abs_eps;
    bool abs_eps_given;
    double store_terms; /* of the cost, as the last sweep gave them */

    int32_t worker_count;
    worker *workers;
    response responses[RESPONSES];
    double oracle_calls, passes;
    const char *algorithm;
    int64_t risky_calls;
    double *no_atoms; /* [blocks] cutoffs that ask for no atom; made when first needed */
    double *widths;   /* [resources] once a method has asked; then every reply is held to it */
    double cost_width;
    double *loads;     /* [resources], for anyone, within one call */
    double *terms;     /* [resources], beside the loads; NULL unless form_is_balance() of one */
    int32_t *room;     /* [resources], with the terms: for an atom's indices */
    double *candidate; /* [resources], weights being tightened */

    mwu_mix *mixes; /* all of the run's, the newest first */
    mwu_mix *best;  /* the best solution, or else the nearest point; in a pool, as kept masses */
    mwu_mix *trial; /* with columns, the offer being repaired */
    mwu_mix *broken, *mended; /* what the repair extension gets, and what it gives */
    mwu_answer repairs;
    int64_t failed_repairs;
    mwu_mix *vertex;    /* the solution of the LP over a pool, or a mended point */
    double *weights;    /* [resources], behind the dual bound if `has_weights` */
    double bound;       /* the oracle's, for those weights */
    double bound_terms; /* the size of the terms that the dual bound is a difference of */
    double near_cost, near_violation; /* of the best point, if it is not feasible */
    slater slater;
    mass_cap cap;
    bool has_weights;
    bool lacks_simplex;
    bool refuted; /* the weights prove that there is no solution */

    bool start_seen; /* by the method */
    double *start;   /* [resources], the warm start; or NULL */

    int64_t earlier_rounds; /* before the method was last started afresh */
    int64_t due_round, next_due_round, next_guess_round, failed_guesses;
    bool ended; /* by the method, for `reason` */
    char reason[MESSAGE_SIZE];
};

/* ---- setup.c */

/* The run must be zeroed but for its context, instance, standing and seed, and be cleared even on
 * failure. */
mwu_status run_init(mwu_run *run);
void run_clear(mwu_run *run);

/* ---- oracle.c */

/* Puts a question to the plugin, on several threads where that pays, and checks the answer. It
 * fills in the query's seed, threads and risk. With `discard` it gives the bound alone. */
mwu_status oracle_ask(mwu_run *run, mwu_query *query, bool discard, response *into);

/* The same for the aggregate extension. */
mwu_status oracle_ask_aggregate(mwu_run *run, mwu_query *query, response *into);

/* Offers the dual bound that follows from a response for all blocks, and sets its reply's dual. */
mwu_status oracle_certify(mwu_run *run, const double *weights, response *given);

/* Fills in the seed, threads and risk of a query. */
void oracle_prepare(mwu_run *run, mwu_query *query);

/* The chance, at most, that one of the bounds so far is wrong. */
double oracle_get_risk(const mwu_run *run);

void response_clear(const mwu_run *run, response *held);

/* ---- dual.c */

/* Keeps the dual bound that follows from the oracle's `bound`, if it is the best; *dual gets it. */
mwu_status dual_offer(mwu_run *run, const double *weights, double cost_weight, double bound,
                      double *dual);

/* ---- proof.c */

/* Where a proof comes from: the tighten extension, respond(), or the first that gives one. */
typedef enum proof_kind { PROOF_TIGHTENED, PROOF_PLAIN, PROOF_EITHER } proof_kind;

/* mwu_run_prove(), with that choice. */
mwu_status dual_prove(mwu_run *run, const double *weights, double cost_weight, double accuracy,
                      proof_kind kind, double *dual);

/* ---- conflict.c */

/* For weights that prove infeasibility: keeps as few of them as it can, and adds their resources'
 * names to the context's message. */
mwu_status conflict_explain(mwu_run *run);

/* ---- interval.c */

/* Sets the default absolute tolerance for a solution whose cost has terms of this size. */
void interval_set_terms(mwu_run *run, double terms);

/* The interval in the user's units. */
void interval_convert(const mwu_problem *problem, double dual, double primal, double *lower,
                      double *upper);

/* Whether the user's objective rises with the value, so that a solution gives the upper bound. */
bool interval_rises(const mwu_problem *problem);

/* Whether a user's interval meets these tolerances. A default absolute one counts only when the
 * interval holds 0: any other can meet the relative one. */
bool interval_meets(double lower, double upper, double eps, double abs_eps, bool abs_eps_given);

/* Whether the solve has met its tolerances. */
bool interval_is_met(const mwu_run *run);

/* Under MWU_APPROXIMATE: the larger of a point's violation and the gap from its cost to the dual
 * bound. A distance of abs_eps counts as a gap of eps. */
double interval_measure_error(const mwu_run *run, double cost, double violation);

/* The dual bound that would end the solve; NaN while there is no solution. */
double interval_find_enough(const mwu_run *run);

/* Brings the standing's gap up to date after a bound has moved. Fails if the bounds cross. */
mwu_status interval_update(mwu_run *run);

/* ---- run.c */

/* Lets a method start as if no round had been run. The bounds stay. */
void run_restart(mwu_run *run);

/* ---- primal_pool.c */

/* mwu_run_offer(), for a form with neither columns nor a store. `value` may not be NULL. */
mwu_status primal_offer_pool(mwu_run *run, mwu_mix *mix, double factor, double *value);

/* ---- mend.c */

/* Offers a point near a pooled mix that may meet the limits, which must be inequalities. It takes
 * an oracle call. */
mwu_status primal_offer_mended(mwu_run *run, const mwu_mix *mix, double *value);

/* ---- primal.c */

/* mwu_run_offer_masses() and mwu_run_prove() for a cost weight of 1, in a form with columns. With
 * `at_once` they run on a thread each, if the plugin allows it. */
mwu_status primal_offer_and_prove(mwu_run *run, const double *masses, const double *weights,
                                  bool at_once);

/* Hands over the best solution or the nearest point, or NULL. */
mwu_mix *primal_release(mwu_run *run);

#endif
