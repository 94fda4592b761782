/* The plugin's table and its oracle: each student's best choice, less that school's price. */
#include "bmatch.h"
#include "common/lookup.h"

#include <mwu/bmatch.h>
#include <mwu/table.h>

#include <math.h>
#include <stdlib.h>
#include <string.h>

const mwu_option bmatch_options[] = {
    {"format", MWU_OPTION_CHOICE, "auto", "the file's format", "auto|csv", 0, 0},
    {"capacities", MWU_OPTION_PATH, NULL,
     "a table of school and capacity; by default it is found beside the choices", NULL, 0, 0},
    {"capacity", MWU_OPTION_INTEGER, NULL, "of every school that no table gives one", NULL, 0,
     INFINITY},
    MWU_TABLE_OPTIONS,
    {0},
};

static mwu_status open_instance(mwu_context *context, const char *path, const mwu_options *options,
                                void **instance)
{
    *instance = calloc(1, sizeof(bmatch_instance));
    return *instance ? bmatch_read(context, path, options, *instance) : MWU_OUT_OF_MEMORY(context);
}

static void close_instance(void *instance)
{
    bmatch_instance *match = instance;
    names_clear(&match->students);
    names_clear(&match->schools);
    free(match->starts);
    free(match->choices);
    free(match->happiness);
    free(match->capacities);
    free(match->limits);
    free(match);
}

static mwu_status describe(mwu_context *context, void *instance, mwu_problem *problem)
{
    bmatch_instance *match = instance;
    match->limits = mwu_array_create(match->schools.count, sizeof *match->limits);
    if (!match->limits) {
        return MWU_OUT_OF_MEMORY(context);
    }
    /* The oracle passes over a closed school, and one with room for everyone needs no price. */
    for (int32_t school = 0; school < match->schools.count; school++) {
        const double capacity = match->capacities[school];
        match->limits[school] =
            capacity > 0 && capacity < match->students.count ? capacity : INFINITY;
    }
    problem->goal = MWU_MIN_COST;
    problem->flags = MWU_OPTIONAL_BLOCKS | MWU_THREAD_SAFE;
    problem->resources = match->schools.count;
    problem->blocks = match->students.count;
    problem->limits = match->limits;
    problem->scale = -1;
    return MWU_OK;
}

static mwu_status respond(mwu_context *context, const void *instance, void *scratch,
                          const mwu_query *query, mwu_answer *answer, double *bound)
{
    (void)context, (void)scratch;
    const bmatch_instance *match = instance;
    double sum = 0;
    for (int32_t student = query->first; student < query->last; student++) {
        double least = 0;
        int64_t best = -1;
        for (int64_t at = match->starts[student]; at < match->starts[student + 1]; at++) {
            const int32_t school = match->choices[at];
            const double value = query->weights[school] - query->cost_weight * match->happiness[at];
            if (value < least && match->capacities[school] > 0) {
                least = value;
                best = at;
            }
        }
        sum += least;
        if (best >= 0 && (!query->cutoffs || least < query->cutoffs[student])) {
            const mwu_atom atom = {.block = student,
                                   .count = 1,
                                   .indices = &match->choices[best],
                                   .load = 1,
                                   .cost = -match->happiness[best]};
            mwu_answer_emit(answer, &atom);
        }
    }
    *bound = sum;
    return MWU_OK;
}

static void measure_width(const void *instance, double *widths, double *cost)
{
    const bmatch_instance *match = instance;
    memset(widths, 0, (size_t)match->schools.count * sizeof *widths);
    *cost = 0;
    for (int32_t student = 0; student < match->students.count; student++) {
        double most = 0;
        for (int64_t at = match->starts[student]; at < match->starts[student + 1]; at++) {
            widths[match->choices[at]] += 1;
            most = fmax(most, match->happiness[at]);
        }
        *cost += most;
    }
}

static const void *find_extension(const char *name)
{
    static const mwu_ext_width width = {measure_width};
    static const named_table known[] = {
        {MWU_EXT_WIDTH, &width},
        {MWU_EXT_SOLUTION, &bmatch_solution},
        {MWU_EXT_VERIFY, &bmatch_verify},
        {MWU_EXT_TABLES, &bmatch_tables},
        {MWU_EXT_NAMES, &bmatch_names},
        {MWU_BMATCH_PROBLEM, &bmatch_input},
        {MWU_BMATCH_SOLUTION, &bmatch_output},
        {MWU_EXT_GENERATE, &bmatch_generate},
        {0},
    };
    return look_up_table(known, name);
}

MWU_PLUGIN = {
    .abi_version = MWU_ABI_VERSION,
    .name = "bmatch",
    .summary = "weighted b-matching: students to schools with capacities, for the most happiness",
    .options = bmatch_options,
    .open = open_instance,
    .close = close_instance,
    .describe = describe,
    .respond = respond,
    .extension = find_extension,
};
