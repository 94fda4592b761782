/* Telling that a measure of error has stopped falling. */
#ifndef MWU_CORE_STALL_H
#define MWU_CORE_STALL_H

#include <stdbool.h>
#include <stdint.h>

/* Starts zeroed. */
typedef struct stall {
    bool begun;
    double least;  /* the error when it last fell enough */
    int64_t round; /* and when that was */
} stall;

/* Notes this round's error. Returns for how many rounds it has not fallen below its target. */
static inline int64_t stall_count_to(stall *watch, int64_t round, double error, double target)
{
    if (!watch->begun || error < target) {
        *watch = (stall){true, error, round};
    }
    return round - watch->round;
}

/* The same, where the target is `share` of what it was. */
static inline int64_t stall_count(stall *watch, int64_t round, double error, double share)
{
    return stall_count_to(watch, round, error, share * watch->least);
}

#endif
