/* When PDHG restarts, and how it then sets its primal weight (Applegate and others, 2021). */
#ifndef MWU_METHODS_PDHG_RESTART_H
#define MWU_METHODS_PDHG_RESTART_H

#include <math.h>
#include <stdbool.h>

typedef struct epoch {
    double first_error, last_error; /* at the restart, and when last looked at */
    double primal_weight;           /* the masses step by step / this, the weights by step * this */
    double first_weight;
} epoch;

/* A restart is due when the error has fallen to 0.2 of the last restart's; or to 0.8, and rises
 * again; or when the epoch is 0.36 of all steps so far. These are the paper's values. */
static inline bool epoch_is_over(epoch *self, double error, double steps, double all_steps)
{
    const bool rises = error > self->last_error;
    self->last_error = error;
    return error <= 0.2 * self->first_error || (error <= 0.8 * self->first_error && rises) ||
           steps >= 0.36 * all_steps;
}

/* Moves the primal weight half way, in logarithms, to the ratio of the two sides' moves. It stays
 * within `widest` times the first, as it runs away when one side stands still. */
static inline void epoch_reweigh(epoch *self, double ratio, double widest)
{
    if (isnormal(ratio)) {
        self->primal_weight =
            fmin(fmax(sqrt(self->primal_weight * ratio), self->first_weight / widest),
                 self->first_weight * widest);
    }
}

#endif
