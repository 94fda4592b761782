#include "arrays.h"

#include <float.h>
#include <inttypes.h>
#include <string.h>

const array_range array_finite = {-DBL_MAX, DBL_MAX, "finite"};

void array_check_count(array_check *check, const char *name, int64_t count, int64_t least,
                       int64_t most)
{
    if (check->status == MWU_OK && (count < least || count > most)) {
        check->status = MWU_FAIL(check->context, MWU_BAD_INPUT,
                                 "%s is %" PRId64 "; it must be from %" PRId64 " to %" PRId64, name,
                                 count, least, most);
    }
}

void array_check_given(array_check *check, const char *name, const void *array, int64_t count)
{
    if (check->status == MWU_OK && !array && count > 0) {
        check->status = MWU_FAIL(check->context, MWU_BAD_INPUT,
                                 "%s is NULL; it must be an array of %" PRId64, name, count);
    }
}

void array_check_indices(array_check *check, const char *name, const int32_t *indices,
                         int64_t count, const char *limit_name, int32_t limit)
{
    array_check_given(check, name, indices, count);
    for (int64_t k = 0; check->status == MWU_OK && k < count; k++) {
        if (indices[k] < 0 || indices[k] >= limit) {
            check->status =
                MWU_FAIL(check->context, MWU_BAD_INPUT,
                         "%s[%" PRId64 "] is %d; it must be at least 0 and below %s, which is %d",
                         name, k, indices[k], limit_name, limit);
        }
    }
}

void array_check_reals(array_check *check, const char *name, const double *values, int64_t count,
                       array_range range)
{
    for (int64_t k = 0; check->status == MWU_OK && values && k < count; k++) {
        if (!(values[k] >= range.least && values[k] <= range.most)) {
            check->status =
                MWU_FAIL(check->context, MWU_BAD_INPUT, "%s[%" PRId64 "] is %g; it must be %s",
                         name, k, values[k], range.phrase);
        }
    }
}

void *array_copy(array_check *check, const void *array, int64_t count, size_t size)
{
    if (check->status != MWU_OK) {
        return NULL;
    }
    void *copy = mwu_array_create(count, size);
    if (!copy) {
        check->status = MWU_OUT_OF_MEMORY(check->context);
    } else if (array) {
        memcpy(copy, array, (size_t)count * size);
    }
    return copy;
}

double *array_copy_reals(array_check *check, const double *values, int64_t count, double fallback)
{
    double *copy = array_copy(check, values, count, sizeof *copy);
    for (int64_t k = 0; copy && !values && k < count; k++) {
        copy[k] = fallback;
    }
    return copy;
}
