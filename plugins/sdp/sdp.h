/* General semidefinite programs: maximise F_0 . X with F_k . X = c_k. Each equation is a resource.
 * The blocks of X lie along one diagonal, and X = S Y S for a positive diagonal S, chosen so that
 * the trace of Y is known. An atom is Y = trace * v v^T for a unit vector v. */
#ifndef MWU_PLUGINS_SDP_H
#define MWU_PLUGINS_SDP_H

#include "formats/sdpa/sdpa.h"

#include <mwu/extensions.h>
#include <mwu/power.h>

/* A sum below this share of its terms counts as that share, as an optimum of 0 has no size. */
#define SDP_CANCELLED 1e-4

/* An entry of the model, placed in the whole matrix. */
typedef struct sdp_place {
    int32_t row, column;
    int64_t slots[2]; /* off the diagonal: where it and its mirror image are in `indices` */
} sdp_place;

typedef struct sdp_form {
    sdp_place *places; /* beside the model's entries */
    int64_t *starts;   /* [order + 1]: every position off the diagonal that some F_k has, by rows */
    int32_t *indices;
    double *scales; /* [order]: S */
    double trace;
    double trace_error; /* the relative error with which the constraints give the trace */
    bool assumed;       /* the trace is the option's, an upper limit, and S is I */
    double *sizes;      /* [constraints]: what a violation is relative to */
    /* [constraints + 1]: of each S F_k S, its greatest sum of sizes in a row, and in an entry. */
    double *norms, *peaks;
} sdp_form;

typedef struct sdp_instance {
    sdpa_model model;
    char *path;
    double trace; /* the option, or what the engine has assumed */
    bool trace_given;
    char assumption[64]; /* what to say if the form needs it */
    sdp_form form;
} sdp_instance;

/* Clear the form even if this fails. */
mwu_status sdp_form_build(mwu_context *context, const sdp_instance *sdp, sdp_form *form);
void sdp_form_clear(sdp_form *form);

/* Of a form with its places, sets the scales and the trace. */
mwu_status sdp_find_trace(mwu_context *context, const sdp_instance *sdp, sdp_form *form);

/* S (cost_weight * F_0 - sum of y_k F_k) S, and the memory for it. */
typedef struct sdp_sum {
    mwu_symmetric matrix;
    double *values, *diagonal;
    double *penalties, *rests; /* [order], working memory */
    /* A bound on its eigenvalues leaves this much room for the rounding of the sum, of the trace
     * and of the factorisation that proves it. The first two take at most `error`. */
    double padding, error;
} sdp_sum;

bool sdp_sum_init(sdp_sum *sum, const sdpa_model *model, const sdp_form *form);
void sdp_sum_clear(sdp_sum *sum);
void sdp_sum_fill(sdp_sum *sum, const sdpa_model *model, const sdp_form *form, double cost_weight,
                  const double *y);

/* After that: raises any diagonal entry that a penalty in F_0 puts far below the others. This can
 * only raise the eigenvalues, and the padding then need not grow with the penalty. Returns whether
 * there was one. */
bool sdp_sum_clip(sdp_sum *sum, const sdpa_model *model, const sdp_form *form, double cost_weight,
                  const double *y);

/* Adds F_k . u u^T to products[k], for k from 0, and the sizes of its terms to terms[k] unless that
 * is NULL. */
void sdp_add_products(const sdpa_model *model, const sdp_form *form, const double *u,
                      double *products, double *terms);

/* The upper bound, if no eigenvalue of the sum for y is above `eigenvalue`. */
double sdp_get_bound(const sdpa_model *model, const sdp_form *form, const double *y,
                     double eigenvalue);

/* The largest relative violation, given F_k . X for k from 0. */
double sdp_get_violation(const sdpa_model *model, const sdp_form *form, const double *products);

typedef struct sdp_descent sdp_descent;

/* X is the sum of mass * u u^T over the terms, divided by `mass`. */
typedef struct sdp_store {
    int32_t order;
    double *terms; /* each is u and then its mass */
    int64_t count, capacity;
    double mass;
    uint64_t seed;
    sdp_descent *descent; /* NULL before the first sweep */
} sdp_store;

/* The place for a new term's u; NULL when out of memory. Leaves the store's mass as it is. */
double *sdp_store_append(sdp_store *store, double mass);
/* Sets u[order] so that the term's part of X is u u^T. */
void sdp_store_get_vector(const sdp_store *store, int64_t term, double *u);

mwu_status sdp_sweep(mwu_context *context, const void *instance, void *memory, mwu_sweep *sweep);
void sdp_descent_destroy(sdp_descent *self);

void *sdp_create_scratch(const void *instance);
void sdp_destroy_scratch(void *memory);
mwu_status sdp_respond(mwu_context *context, const void *instance, void *scratch,
                       const mwu_query *query, mwu_answer *answer, double *bound);

/* Sets the limit on the trace, and the words for it. */
void sdp_assume(void *instance, double trace);
/* Less than the trace of any feasible X, and of its order of size. */
double sdp_estimate_trace(const sdpa_model *model);
double sdp_store_get_trace(const sdp_store *store);

extern const mwu_ext_widen sdp_widen;
extern const mwu_ext_width sdp_width;
extern const mwu_ext_tighten sdp_tighten;
extern const mwu_ext_dense sdp_dense;
extern const mwu_ext_solution sdp_solution;
typedef struct sdp_answer {
    const sdp_store *store; /* NULL if the solve found no point */
    const double *y;        /* likewise */
    double eigenvalue;
} sdp_answer;

extern const mwu_ext_tables sdp_tables;
extern const mwu_ext_verify sdp_verify;

#endif
