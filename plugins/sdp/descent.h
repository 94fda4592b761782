/* The method of multipliers on a low-rank factor (Burer and Monteiro, 2003). It minimises
 *     -f_0 + sum of multipliers[k] * excess[k] + penalty / 2 * excess[k]^2
 * over V, where Y = span * V V^T, and f_k is F_k . X divided by units[k]. An assumed trace is one
 * more equation, after the model's, with a last row of V as its slack: trace / limit + slack = 1.
 */
#ifndef MWU_SDP_DESCENT_H
#define MWU_SDP_DESCENT_H

#include "sdp.h"

#include <mwu/random.h>

enum { HISTORY = 6 }; /* the pairs of L-BFGS; more save few steps */

struct sdp_descent {
    const sdp_instance *sdp;
    int32_t rank;
    int32_t functions; /* the objective and the equations */
    int64_t length;    /* (order + 1) * rank */
    /* Each [length], by rows, in one allocation. */
    double *factor, *gradient, *direction, *moves[HISTORY], *changes[HISTORY];
    double curvatures[HISTORY];
    int64_t pairs; /* made since the function last changed */
    /* Each [functions], in one allocation. The values are -f_0 and the excesses; the other two are
     * their coefficients along the direction. */
    double *units, *multipliers, *values, *slopes, *bends;
    double *weights; /* [constraints] of [functions]: y, at the latest gradient */
    double *eases;   /* [order + 1]: 1 / the curvature along each row of V, to precondition */
    double penalty;
    double terms;  /* the sum of the sizes of f_0's */
    double span;   /* the trace, or a guess at it if only a limit is known */
    double reward; /* added to F_0's diagonal, so that y comes to need no limit on the trace */
    sdp_sum sum;

    /* The outer loop's. */
    mwu_random random;
    double last_excess, strictness;
    int64_t steps; /* since the multipliers moved */
    int32_t idle_updates;
    double marked_gap;
    int32_t idle_sweeps;
};

/* Recomputes the values, the gradient and the eases. */
void descent_refresh(sdp_descent *self);

/* One step of L-BFGS, with an exact line search. False if it could not move. */
bool descent_step(sdp_descent *self);

static inline double descent_dot(int64_t length, const double *left, const double *right)
{
    double sum = 0;
#pragma omp simd reduction(+ : sum)
    for (int64_t k = 0; k < length; k++) {
        sum += left[k] * right[k];
    }
    return sum;
}

#endif
