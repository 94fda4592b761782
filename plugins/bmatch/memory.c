/* An instance from a program's arrays, and the assignment as arrays. */
#include "bmatch.h"
#include "common/arrays.h"

#include <mwu/bmatch.h>

#include <math.h>
#include <stdlib.h>

static const double LARGEST_HAPPINESS = 1e290; /* so that no sum overflows */

static bool number(name_table *names, int32_t count)
{
    for (int32_t k = 0; k < count; k++) {
        char name[sizeof "-2147483648"];
        const size_t length = (size_t)snprintf(name, sizeof name, "%d", k);
        if (names_add(names, (mwu_span){name, length}) == NAME_NONE) {
            return false;
        }
    }
    return true;
}

static mwu_status check_whole(mwu_context *context, const bmatch_instance *match, int32_t *last)
{
    for (int32_t school = 0; school < match->schools.count; school++) {
        if (match->capacities[school] != floor(match->capacities[school])) {
            return MWU_FAIL(context, MWU_BAD_INPUT, "capacities[%d] is %g; it must be whole",
                            school, match->capacities[school]);
        }
    }
    for (int32_t student = 0; student < match->students.count; student++) {
        for (int64_t at = match->starts[student]; at < match->starts[student + 1]; at++) {
            if (last[match->choices[at]] == student + 1) {
                return MWU_FAIL(context, MWU_BAD_INPUT, "student %d chooses school %d twice",
                                student, match->choices[at]);
            }
            last[match->choices[at]] = student + 1;
        }
    }
    return MWU_OK;
}

static mwu_status create(mwu_context *context, const void *data, const mwu_options *options,
                         void **instance)
{
    (void)options;
    const mwu_bmatch_problem *given = data;
    bmatch_instance *match = *instance = calloc(1, sizeof *match);
    if (!match) {
        return MWU_OUT_OF_MEMORY(context);
    }
    array_check check = {context, MWU_OK};
    array_check_count(&check, "students", given->students, 1, INT32_MAX - 1);
    array_check_count(&check, "schools", given->schools, 1, INT32_MAX - 1);
    array_check_given(&check, "starts", given->starts, 1);
    int64_t count = 0;
    for (int32_t k = 0; check.status == MWU_OK && k <= given->students; k++) {
        array_check_count(&check, "an item of starts", given->starts[k], count,
                          k ? INT64_MAX / 2 : 0);
        count = given->starts[k];
    }
    array_check_indices(&check, "choices", given->choices, count, "schools", given->schools);
    array_check_given(&check, "happiness", given->happiness, count);
    array_check_reals(
        &check, "happiness", given->happiness, count,
        (array_range){-LARGEST_HAPPINESS, LARGEST_HAPPINESS, "at most 1e290 in size"});
    array_check_given(&check, "capacities", given->capacities, given->schools);
    array_check_reals(&check, "capacities", given->capacities, given->schools,
                      (array_range){0, INFINITY, "at least 0"});
    match->starts = array_copy(&check, given->starts, given->students + 1LL, sizeof(int64_t));
    match->choices = array_copy(&check, given->choices, count, sizeof(int32_t));
    match->happiness = array_copy_reals(&check, given->happiness, count, 0);
    match->capacities = array_copy_reals(&check, given->capacities, given->schools, 0);
    int32_t *last = array_copy(&check, NULL, given->schools, sizeof *last);
    if (check.status == MWU_OK) {
        check.status =
            number(&match->students, given->students) && number(&match->schools, given->schools)
                ? check_whole(context, match, last)
                : MWU_OUT_OF_MEMORY(context);
    }
    free(last);
    return check.status;
}

const mwu_ext_input bmatch_input = {create};

static mwu_status lend(mwu_context *context, const void *instance, void *solution, void *arrays)
{
    (void)context;
    const bmatch_instance *match = instance;
    const bmatch_answer *found = solution;
    *(mwu_bmatch_solution *)arrays = (mwu_bmatch_solution){
        match->students.count, match->schools.count, found->assignment, found->prices};
    return MWU_OK;
}

const mwu_ext_output bmatch_output = {lend};
