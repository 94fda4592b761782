/* The assignment and the prices of a solution file. */
#include "bmatch.h"

#include <mwu/json.h>

#include <math.h>
#include <stdlib.h>

static void destroy(void *solution)
{
    bmatch_answer *answer = solution;
    free(answer->assignment);
    free(answer->prices);
    free(answer);
}

/* A closed school gets a price that nobody would pay, which costs nothing at a capacity of 0. */
static void fill_prices(const bmatch_instance *match, const double *weights, double *prices)
{
    for (int32_t school = 0; school < match->schools.count; school++) {
        prices[school] = weights[school];
    }
    for (int64_t at = 0; at < match->starts[match->students.count]; at++) {
        if (match->capacities[match->choices[at]] == 0) {
            prices[match->choices[at]] = fmax(prices[match->choices[at]], match->happiness[at]);
        }
    }
}

/* The engine saw the file's own numbers, so its upper bound stands. */
static mwu_status build(mwu_context *context, const void *instance,
                        const mwu_certificate *certificate, void **solution, double *lower,
                        double *upper)
{
    (void)upper;
    const bmatch_instance *match = instance;
    bmatch_answer *answer = *solution = calloc(1, sizeof *answer);
    if (!answer) {
        return MWU_OUT_OF_MEMORY(context);
    }
    answer->assignment = mwu_array_create(match->students.count, sizeof *answer->assignment);
    if (certificate->weights) {
        answer->prices = mwu_array_create(match->schools.count, sizeof *answer->prices);
    }
    if (!answer->assignment || (certificate->weights && !answer->prices)) {
        return MWU_OUT_OF_MEMORY(context);
    }
    if (certificate->weights) {
        fill_prices(match, certificate->weights, answer->prices);
    }
    const mwu_status status = bmatch_round(context, match, certificate->mix, answer->assignment);
    int32_t placed = 0;
    *lower = 0;
    for (int32_t student = 0; status == MWU_OK && student < match->students.count; student++) {
        const int32_t school = answer->assignment[student];
        if (school != UNPLACED) {
            *lower += match->happiness[bmatch_find_choice(match, student, school)];
            placed++;
        }
    }
    mwu_report(context, "placed", placed);
    return status;
}

static void write_names(mwu_json_writer *json, const char *key, const name_table *names)
{
    mwu_json_begin_array(json, key);
    for (int32_t k = 0; k < names->count; k++) {
        mwu_json_write_string(json, NULL, names_get(names, k));
    }
    mwu_json_end(json);
}

static mwu_status write_members(mwu_context *context, const void *instance, const void *solution,
                                mwu_json_writer *json)
{
    (void)context;
    const bmatch_instance *match = instance;
    const bmatch_answer *answer = solution;
    write_names(json, "students", &match->students);
    write_names(json, "schools", &match->schools);
    mwu_json_write_integers(json, "assignment", answer->assignment, match->students.count);
    if (answer->prices) {
        mwu_json_write_reals(json, "prices", answer->prices, match->schools.count);
    }
    return MWU_OK;
}

const mwu_ext_solution bmatch_solution = {build, destroy, write_members};
