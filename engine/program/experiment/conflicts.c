/* Every interval claims to hold the optimum, so those of one instance must share a point. */
#include "program/experiment/store.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Outside solvers commonly call a point feasible to 1e-7, and their bounds are off by as much. */
#define RELATIVE_SLACK 1e-7
/* Around an optimum of zero the slack is the runs' abs_eps, but a user's large one hides nothing.
 */
#define MOST_ABSOLUTE_SLACK 1e-9

static int compare_subjects(const void *left, const void *right)
{
    const store_run *one = *(const store_run *const *)left;
    const store_run *other = *(const store_run *const *)right;
    const int order = strcmp(one->subject, other->subject);
    return order ? order : (one > other) - (one < other);
}

static int compare_places(const void *left, const void *right)
{
    const store_run *one = ((const store_conflict *)left)->below;
    const store_run *other = ((const store_conflict *)right)->below;
    return (one > other) - (one < other);
}

static bool are_apart(const store_run *below, const store_run *above)
{
    const double absolute =
        fmin(fmax(0, fmax(below->abs_eps, above->abs_eps)), MOST_ABSOLUTE_SLACK);
    const double relative = RELATIVE_SLACK * fmax(fabs(above->lower), fabs(below->upper));
    return above->lower - below->upper > fmax(absolute, relative);
}

/* Among runs on one instance; its runs are NULL if there is none. */
static store_conflict find_worst(const store_run *const *runs, int64_t count)
{
    store_conflict widest = {0};
    store_conflict denied = {0};
    for (int64_t k = 0; k < count; k++) {
        const store_run *run = runs[k];
        if (strcmp(run->status, "infeasible") == 0 || strcmp(run->status, "unbounded") == 0) {
            denied.above = denied.above ? denied.above : run;
        } else if (strcmp(run->status, "error") != 0) {
            widest.below = widest.below && widest.below->upper <= run->upper ? widest.below : run;
            widest.above = widest.above && widest.above->lower >= run->lower ? widest.above : run;
            if (!denied.below && isfinite(run->lower) && isfinite(run->upper)) {
                denied.below = run;
            }
        }
    }
    if (denied.below && denied.above) {
        return denied;
    }
    return widest.below && are_apart(widest.below, widest.above) ? widest : (store_conflict){0};
}

mwu_status store_find_conflicts(mwu_context *context, const store_results *results,
                                store_conflict **conflicts, int64_t *count)
{
    *count = 0;
    *conflicts = mwu_array_create(results->count, sizeof **conflicts);
    const store_run **sorted = mwu_array_create(results->count, sizeof(const store_run *));
    if (!*conflicts || !sorted) {
        free(sorted);
        return MWU_OUT_OF_MEMORY(context);
    }
    for (int64_t k = 0; k < results->count; k++) {
        sorted[k] = &results->runs[k];
    }
    qsort(sorted, results->count, sizeof(const store_run *), compare_subjects);
    for (int64_t start = 0, end = 0; start < results->count; start = end) {
        while (end < results->count && strcmp(sorted[end]->subject, sorted[start]->subject) == 0) {
            end++;
        }
        const store_conflict worst = find_worst(sorted + start, end - start);
        if (worst.below) {
            (*conflicts)[(*count)++] = worst;
        }
    }
    qsort(*conflicts, *count, sizeof **conflicts, compare_places);
    free(sorted);
    return MWU_OK;
}
