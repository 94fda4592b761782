/* From weights that prove infeasibility to a few limits that conflict. A trial keeps some of the
 * weights and sets the others to 0; it stands if the oracle still proves infeasibility. */
#include "solve/run.h"

#include <math.h>
#include <string.h>

enum {
    MOST_FILTERED = 32, /* each of so few is also tried without: the deletion filter */
    MOST_NAMED = 8
};

typedef struct suspect {
    double size, weight;
    int32_t resource;
} suspect;

static int compare_suspects(const void *one, const void *other)
{
    const suspect *a = one;
    const suspect *b = other;
    return a->size != b->size ? (a->size < b->size) - (a->size > b->size)
                              : a->resource - b->resource;
}

/* The run keeps the weights of a trial that stands. */
static bool stands(mwu_run *run, const suspect *list, int32_t count)
{
    const mwu_form *form = run->form;
    mwu_query query = {.weights = run->candidate, .last = form->blocks, .accuracy = run->eps};
    response *given = &run->responses[0];
    memset(run->candidate, 0, (size_t)form->resources * sizeof(double));
    for (int32_t k = 0; k < count; k++) {
        run->candidate[list[k].resource] = list[k].weight;
    }
    double dual = 0;
    return !mwu_context_stopped(run->context) && oracle_ask(run, &query, true, given) == MWU_OK &&
           (given->reply.bound >= 0 || !(form->flags & MWU_UNBOUNDED_MASS)) &&
           dual_offer(run, query.weights, 0, given->reply.bound, &dual) == MWU_INFEASIBLE;
}

/* Returns how many suspects are left, at the front of the list. */
static int32_t reduce(mwu_run *run, suspect *list, int32_t count)
{
    for (int64_t kept = 1; kept < count; kept *= 2) {
        count = stands(run, list, (int32_t)kept) ? (int32_t)kept : count;
    }
    for (int32_t k = count <= MOST_FILTERED ? count - 1 : -1; k >= 0 && count > 1; k--) {
        const suspect left_out = list[k];
        memmove(list + k, list + k + 1, (size_t)(count - 1 - k) * sizeof *list);
        list[count - 1] = left_out;
        count -= stands(run, list, count - 1);
    }
    qsort(list, (size_t)count, sizeof *list, compare_suspects);
    return count;
}

mwu_status conflict_explain(mwu_run *run)
{
    const mwu_form *form = run->form;
    suspect *list = mwu_array_create(form->resources, sizeof *list);
    if (!list) {
        return MWU_OUT_OF_MEMORY(run->context);
    }
    char reason[MESSAGE_SIZE];
    snprintf(reason, sizeof reason, "%s", run->context->message);
    int32_t count = 0;
    for (int32_t i = 0; i < form->resources; i++) {
        if (run->weights[i] != 0) {
            list[count++] = (suspect){fabs(run->weights[i] / form->factors[i]), run->weights[i], i};
        }
    }
    qsort(list, (size_t)count, sizeof *list, compare_suspects);
    count = reduce(run, list, count);
    mwu_context_explain(run->context, "%s; the proof needs only", reason);
    for (int32_t k = 0; k < count && k < MOST_NAMED; k++) {
        char name[RESOURCE_NAME_SIZE];
        instance_name_resource(run->instance, list[k].resource, name);
        mwu_context_explain(run->context, "%s%s %s", run->context->message, k ? "," : "", name);
    }
    if (count > MOST_NAMED) {
        mwu_context_explain(run->context, "%s and %d more", run->context->message,
                            count - MOST_NAMED);
    }
    free(list);
    return MWU_INFEASIBLE;
}
