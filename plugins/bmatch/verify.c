/* Checking a solution file, with nothing but the instance. */
#include "bmatch.h"

#include <mwu/json.h>

#include <math.h>
#include <stdlib.h>

static double check_assignment(const bmatch_instance *match, mwu_json_reader *reader, double *seats)
{
    double total = 0;
    int32_t student = 0;
    mwu_json_enter_array(reader);
    for (; mwu_json_next_element(reader) && student < match->students.count; student++) {
        const int64_t school = mwu_json_read_integer(reader);
        if (school == UNPLACED) {
            continue;
        }
        const bool known = school >= 0 && school < match->schools.count;
        const int64_t at = known ? bmatch_find_choice(match, student, (int32_t)school) : -1;
        if (at < 0) {
            mwu_json_fail(reader, MWU_FAILED, "%s is put in school %lld, which they did not choose",
                          names_get(&match->students, student), (long long)school);
        } else if (++seats[school] > match->capacities[school]) {
            mwu_json_fail(reader, MWU_FAILED, "%s gets more than its %.15g students",
                          names_get(&match->schools, (int32_t)school), match->capacities[school]);
        } else {
            total += match->happiness[at];
        }
    }
    return total;
}

static void check_length(const bmatch_instance *match, mwu_json_reader *reader)
{
    int64_t length = 0;
    mwu_json_enter_array(reader);
    for (; mwu_json_next_element(reader); length++) {
        mwu_json_skip(reader);
    }
    if (length != match->students.count) {
        mwu_json_fail(reader, MWU_FAILED, "assignment has %lld entries, for %d students",
                      (long long)length, match->students.count);
    }
}

/* Each school sells its seats at its price, and each student keeps the best surplus. */
static double check_prices(const bmatch_instance *match, mwu_json_reader *reader, double *prices)
{
    double bound = 0;
    mwu_json_read_reals(reader, prices, match->schools.count);
    for (int32_t school = 0; school < match->schools.count; school++) {
        if (prices[school] < 0) {
            mwu_json_fail(reader, MWU_FAILED, "the price of %s is negative",
                          names_get(&match->schools, school));
        }
        bound += prices[school] > 0 ? prices[school] * match->capacities[school] : 0;
    }
    for (int32_t student = 0; student < match->students.count; student++) {
        double surplus = 0;
        for (int64_t at = match->starts[student]; at < match->starts[student + 1]; at++) {
            surplus = fmax(surplus, match->happiness[at] - prices[match->choices[at]]);
        }
        bound += surplus;
    }
    return bound;
}

static mwu_status verify(mwu_context *context, const void *instance, mwu_json_reader *reader,
                         mwu_verdict *verdict)
{
    const bmatch_instance *match = instance;
    double *by_school = mwu_array_create(match->schools.count, sizeof *by_school);
    if (!by_school) {
        return MWU_OUT_OF_MEMORY(context);
    }
    if (mwu_json_find(reader, "assignment")) {
        check_length(match, reader);
    }
    if (mwu_json_find(reader, "assignment")) {
        verdict->lower = check_assignment(match, reader, by_school);
    }
    if (mwu_json_find(reader, "prices")) {
        verdict->upper = check_prices(match, reader, by_school);
    }
    free(by_school);
    return mwu_json_status(reader);
}

const mwu_ext_verify bmatch_verify = {verify};
