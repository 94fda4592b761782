/* One term of a softmax. Callers sum the terms over their own sets of rows or atoms. */
#ifndef MWU_METHODS_SOFTMAX_H
#define MWU_METHODS_SOFTMAX_H

#include <math.h>

/* exp(-rate * lag), for a lag behind the leader. The leader gets 1 even at an infinite rate. */
static inline double softmax_weigh(double rate, double lag)
{
    enum { NEGLIGIBLE_EXPONENT = 600 }; /* beyond it, subnormal numbers would slow every sum */
    const double exponent = lag != 0 ? rate * lag : 0;
    return exponent < NEGLIGIBLE_EXPONENT ? exp(-exponent) : 0;
}

#endif
