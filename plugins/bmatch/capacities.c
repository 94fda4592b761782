/* Finding and reading the table of school and capacity. */
#include "table.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { SCHOOL, CAPACITY, COLUMNS };

static const mwu_role ROLES[COLUMNS] = {{SCHOOL_NAMES "|name|id", 0},
                                        {CAPACITY_NAMES, MWU_ROLE_NUMBER | MWU_ROLE_SPARE}};

void table_read_capacity(mwu_text *text, mwu_table *table, int32_t role, const char *school,
                         double *capacity)
{
    const double given = mwu_table_read_real(table, role, "a capacity", 0, INFINITY);
    if (given != floor(given)) {
        mwu_text_fail(text, "the capacity of %s is %.15g, not a whole number", school, given);
    } else if (!isnan(*capacity) && given != *capacity) {
        mwu_text_fail(text, "the capacity of %s is %.15g here, but was given as %.15g before",
                      school, given, *capacity);
    }
    *capacity = given;
}

static mwu_status read_rows(mwu_context *context, mwu_text *text, mwu_table *table,
                            bmatch_instance *match)
{
    int64_t unchosen = 0;
    while (mwu_table_next(table)) {
        const int32_t school =
            names_find(&match->schools, mwu_table_read_id(table, SCHOOL, "a school"));
        double unused = NAN;
        unchosen += school == NAME_NONE;
        table_read_capacity(text, table, CAPACITY,
                            school == NAME_NONE ? "this school"
                                                : names_get(&match->schools, school),
                            school == NAME_NONE ? &unused : &match->capacities[school]);
    }
    if (mwu_text_status(text) == MWU_OK) {
        mwu_log(context, MWU_LOG_NOTE, "capacities are read from %s", mwu_text_get_path(text));
    }
    if (mwu_text_status(text) == MWU_OK && unchosen > 0) {
        mwu_log(context, MWU_LOG_NOTE, "schools that no student chose: %lld", (long long)unchosen);
    }
    return mwu_text_status(text);
}

static mwu_status read_file(mwu_context *context, const char *path, bmatch_instance *match)
{
    mwu_text *text = NULL;
    const mwu_table_spec spec = {.roles = ROLES,
                                 .count = COLUMNS,
                                 .others = "student|school|happiness|capacity",
                                 .secondary = true};
    mwu_table *table = NULL;
    mwu_status status = mwu_text_open(context, path, &text);
    if (status == MWU_OK) {
        status = mwu_table_open(text, &spec, &table);
    }
    if (status == MWU_OK) {
        status = read_rows(context, text, table, match);
    }
    mwu_table_close(table, true);
    mwu_text_close(text);
    return status;
}

/* Reads X_capacities.csv for X.csv, or else capacities.csv in its folder, if there is one. */
static mwu_status read_beside(mwu_context *context, const char *path, bmatch_instance *match)
{
    const char *slash = strrchr(path, '/');
    const size_t folder = slash ? (size_t)(slash + 1 - path) : 0;
    const size_t stem = folder + strcspn(path + folder, ".");
    for (int32_t attempt = 0; attempt < 2 && strcmp(path, "-") != 0; attempt++) {
        char *beside = NULL;
        if (asprintf(&beside, "%.*s%scapacities.csv", (int)(attempt ? folder : stem), path,
                     attempt ? "" : "_") < 0) {
            return MWU_OUT_OF_MEMORY(context);
        }
        const bool found = access(beside, F_OK) == 0;
        const mwu_status status = found ? read_file(context, beside, match) : MWU_OK;
        free(beside);
        if (found) {
            return status;
        }
    }
    return MWU_OK;
}

static bool lacks_capacity(const bmatch_instance *match)
{
    for (int32_t school = 0; school < match->schools.count; school++) {
        if (isnan(match->capacities[school])) {
            return true;
        }
    }
    return false;
}

mwu_status bmatch_read_capacities(mwu_context *context, const char *path,
                                  const mwu_options *options, bmatch_instance *match)
{
    const char *named = mwu_options_text(options, "capacities");
    const double otherwise = mwu_options_real(options, "capacity");
    mwu_status status = MWU_OK;
    if (named) {
        status = read_file(context, named, match);
    } else if (isnan(otherwise) && lacks_capacity(match)) {
        status = read_beside(context, path, match);
    }
    for (int32_t school = 0; status == MWU_OK && school < match->schools.count; school++) {
        if (isnan(match->capacities[school])) {
            match->capacities[school] = otherwise;
        }
    }
    return status;
}
