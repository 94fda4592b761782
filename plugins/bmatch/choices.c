/* Reading the table of student, school and happiness, and perhaps the school's capacity. */
#include "table.h"

#include <math.h>
#include <stdlib.h>

/* So that a sum over every student stays finite. */
static const double MOST_HAPPINESS = 1e290;

enum { STUDENT, SCHOOL, HAPPINESS, CAPACITY, COLUMNS };

static const mwu_role ROLES[COLUMNS] = {
    {"student|student id|student name|pupil|applicant|person|agent|left", 0},
    {SCHOOL_NAMES, 0},
    {"happiness|utility|score|weight|value|benefit", MWU_ROLE_NUMBER},
    {CAPACITY_NAMES, MWU_ROLE_NUMBER | MWU_ROLE_OPTIONAL},
};

typedef struct listed_choice {
    int32_t student, school;
    double happiness;
    int64_t line;
} listed_choice;

typedef struct listing {
    mwu_context *context;
    mwu_text *text;
    mwu_table *table;
    bmatch_instance *match;
    listed_choice *rows;
    int64_t count, capacity, school_capacity;
} listing;

static mwu_status read_row(listing *list)
{
    bmatch_instance *match = list->match;
    const mwu_span student = mwu_table_read_id(list->table, STUDENT, "a student");
    const mwu_span school = mwu_table_read_id(list->table, SCHOOL, "a school");
    listed_choice row = {.happiness = mwu_table_read_real(list->table, HAPPINESS, "a happiness",
                                                          -MOST_HAPPINESS, MOST_HAPPINESS),
                         .line = mwu_text_get_line(list->text)};
    if (mwu_text_poll(list->text) != MWU_OK) {
        return mwu_text_status(list->text);
    }
    /* A student's rows mostly come together, which saves the search. */
    const int32_t previous = list->count > 0 ? list->rows[list->count - 1].student : NAME_NONE;
    const int32_t known_schools = match->schools.count;
    row.student = names_match(&match->students, previous, student)
                      ? previous
                      : names_add(&match->students, student);
    row.school = names_add(&match->schools, school);
    if (row.student == NAME_NONE || row.school == NAME_NONE ||
        !mwu_array_reserve(&list->rows, &list->capacity, list->count + 1, sizeof row) ||
        !mwu_array_reserve(&match->capacities, &list->school_capacity, match->schools.count,
                           sizeof(double))) {
        return MWU_OUT_OF_MEMORY(list->context);
    }
    list->rows[list->count++] = row;
    if (row.school == known_schools) {
        match->capacities[row.school] = NAN;
    }
    const mwu_span capacity = mwu_table_get(list->table, CAPACITY);
    if (capacity.length > 0 && (*capacity.start == '#' || !mwu_span_is_missing(capacity))) {
        table_read_capacity(list->text, list->table, CAPACITY,
                            names_get(&match->schools, row.school), &match->capacities[row.school]);
    }
    return mwu_text_status(list->text);
}

static mwu_status read_rows(listing *list)
{
    mwu_status status = MWU_OK;
    while (status == MWU_OK && mwu_table_next(list->table)) {
        status = read_row(list);
    }
    if (status == MWU_OK && list->count == 0) {
        mwu_text_fail(list->text, "there is no row of student, school and happiness");
    }
    return status != MWU_OK ? status : mwu_text_status(list->text);
}

static mwu_status refuse_repeat(listing *list, int32_t student, int32_t school)
{
    const listed_choice *first = list->rows;
    while (first->student != student || first->school != school) {
        first++;
    }
    const listed_choice *second = first + 1;
    while (second->student != student || second->school != school) {
        second++;
    }
    return mwu_text_fail_at(list->text, second->line, "%s chose %s on line %lld already",
                            names_get(&list->match->students, student),
                            names_get(&list->match->schools, school), (long long)first->line);
}

static mwu_status check_repeats(listing *list, int32_t *last_chooser)
{
    const bmatch_instance *match = list->match;
    for (int32_t student = 0; student < match->students.count; student++) {
        for (int64_t at = match->starts[student]; at < match->starts[student + 1]; at++) {
            if (last_chooser[match->choices[at]] == student + 1) {
                return refuse_repeat(list, student, match->choices[at]);
            }
            last_chooser[match->choices[at]] = student + 1;
        }
    }
    return MWU_OK;
}

static mwu_status sort_by_student(listing *list)
{
    bmatch_instance *match = list->match;
    match->starts = mwu_array_create((int64_t)match->students.count + 1, sizeof *match->starts);
    match->choices = mwu_array_create(list->count, sizeof *match->choices);
    match->happiness = mwu_array_create(list->count, sizeof *match->happiness);
    int32_t *last_chooser = mwu_array_create(match->schools.count, sizeof *last_chooser);
    if (!match->starts || !match->choices || !match->happiness || !last_chooser) {
        free(last_chooser);
        return MWU_OUT_OF_MEMORY(list->context);
    }
    for (int64_t k = 0; k < list->count; k++) {
        match->starts[list->rows[k].student]++;
    }
    for (int32_t student = 0; student < match->students.count; student++) {
        match->starts[student + 1] += match->starts[student];
    }
    for (int64_t k = list->count - 1; k >= 0; k--) {
        const int64_t at = --match->starts[list->rows[k].student];
        match->choices[at] = list->rows[k].school;
        match->happiness[at] = list->rows[k].happiness;
    }
    const mwu_status status = check_repeats(list, last_chooser);
    free(last_chooser);
    return status;
}

static mwu_status check_capacities(listing *list)
{
    for (const listed_choice *row = list->rows; row < list->rows + list->count; row++) {
        if (isnan(list->match->capacities[row->school])) {
            return mwu_text_fail_at(
                list->text, row->line,
                "the school %s has no capacity; give a column named capacity, a table with "
                "capacities=FILE, or capacity=N for all that have none",
                names_get(&list->match->schools, row->school));
        }
    }
    return MWU_OK;
}

mwu_status bmatch_read(mwu_context *context, const char *path, const mwu_options *options,
                       bmatch_instance *match)
{
    listing list = {.context = context, .match = match};
    mwu_status status = mwu_text_open(context, path, &list.text);
    if (status == MWU_OK) {
        status = mwu_table_open(
            list.text, &(mwu_table_spec){.roles = ROLES, .count = COLUMNS, .others = "name|seats"},
            &list.table);
    }
    if (status == MWU_OK) {
        status = read_rows(&list);
    }
    mwu_table_close(list.table, true);
    if (status == MWU_OK) {
        status = sort_by_student(&list);
    }
    if (status == MWU_OK && (!names_note_twins(context, &match->students, "students") ||
                             !names_note_twins(context, &match->schools, "schools"))) {
        status = MWU_OUT_OF_MEMORY(context);
    }
    if (status == MWU_OK) {
        status = bmatch_read_capacities(context, path, options, match);
    }
    if (status == MWU_OK) {
        status = check_capacities(&list);
    }
    free(list.rows);
    mwu_text_close(list.text);
    return status;
}
