/* Checking and copying the arrays that a program hands to a plugin. Messages name the member. */
#ifndef MWU_PLUGINS_ARRAYS_H
#define MWU_PLUGINS_ARRAYS_H

#include <mwu/base.h>

/* The first failure sticks: after it, the functions here do nothing. */
typedef struct array_check {
    mwu_context *context;
    mwu_status status;
} array_check;

/* The values that an array may hold, ends included. None takes NaN. */
typedef struct array_range {
    double least, most;
    const char *phrase; /* completes "it must be" */
} array_range;

extern const array_range array_finite;

void array_check_count(array_check *check, const char *name, int64_t count, int64_t least,
                       int64_t most);

/* NULL will do for an array of no items only. */
void array_check_given(array_check *check, const char *name, const void *array, int64_t count);

/* The array is required, and each item must be below `limit`, the member named `limit_name`. */
void array_check_indices(array_check *check, const char *name, const int32_t *indices,
                         int64_t count, const char *limit_name, int32_t limit);

/* NULL passes. */
void array_check_reals(array_check *check, const char *name, const double *values, int64_t count,
                       array_range range);

/* A copy for free(), all zeros for NULL. */
void *array_copy(array_check *check, const void *array, int64_t count, size_t size);

/* The same, all `fallback` for NULL. */
double *array_copy_reals(array_check *check, const double *values, int64_t count, double fallback);

#endif
