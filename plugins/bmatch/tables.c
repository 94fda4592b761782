/* The schools with their intake and price, and each student's place. */
#include "common/tables.h"
#include "bmatch.h"

static int64_t find_place(const bmatch_instance *match, int32_t student, double school)
{
    return school >= 0 && school < match->schools.count
               ? bmatch_find_choice(match, student, (int32_t)school)
               : -1;
}

static void list_both(const bmatch_instance *match, const double *assignment, const double *prices,
                      const double *seats, mwu_tables *tables)
{
    bool wanted =
        tables->begin(tables, "schools", "schools that are full", "school,students,capacity,price");
    for (int32_t k = 0; wanted && k < match->schools.count; k++) {
        ADD_ROW(tables, seats[k] >= match->capacities[k] ? 1 + fmax(prices[k], 0) : 0,
                TEXT(names_get(&match->schools, k)), NUMBER(seats[k]), NUMBER(match->capacities[k]),
                NUMBER(prices[k]));
    }
    wanted =
        tables->begin(tables, "assignment", "students without a place", "student,school,happiness");
    for (int32_t student = 0; wanted && student < match->students.count; student++) {
        const int64_t at = find_place(match, student, assignment[student]);
        ADD_ROW(tables, at < 0, TEXT(names_get(&match->students, student)),
                TEXT(at < 0 ? "" : names_get(&match->schools, match->choices[at])),
                NUMBER(at < 0 ? 0 : match->happiness[at]));
    }
}

static mwu_status list(mwu_context *context, const void *instance, const void *built,
                       mwu_json_reader *reader, mwu_tables *tables)
{
    const bmatch_instance *match = instance;
    const bmatch_answer found = built ? *(const bmatch_answer *)built : (bmatch_answer){0};
    double *assignment =
        tables_fetch_integers(found.assignment, reader, "assignment", match->students.count);
    double *prices = tables_fetch(found.prices, reader, "prices", match->schools.count);
    double *seats = mwu_array_create(match->schools.count, sizeof *seats);
    const bool fits = assignment && prices && seats;
    for (int32_t student = 0; fits && student < match->students.count; student++) {
        const int64_t at = find_place(match, student, assignment[student]);
        if (at >= 0) {
            seats[match->choices[at]]++;
        } else if (reader && assignment[student] != UNPLACED) {
            mwu_json_fail(reader, MWU_BAD_INPUT, "%s is not put in a school that they chose",
                          names_get(&match->students, student));
        }
    }
    if (fits && !(reader && mwu_json_status(reader) != MWU_OK)) {
        list_both(match, assignment, prices, seats, tables);
    }
    free(assignment);
    free(prices);
    free(seats);
    return fits ? MWU_OK : MWU_OUT_OF_MEMORY(context);
}

const mwu_ext_tables bmatch_tables = {list};

static void name_school(const void *instance, int32_t school, char *text, size_t size)
{
    snprintf(text, size, "%s", names_get(&((const bmatch_instance *)instance)->schools, school));
}

const mwu_ext_names bmatch_names = {name_school};
