/* Weighted b-matching: each student gets one school at most, each school its capacity at most, for
 * the most happiness. A block is a student and an atom a choice; only schools are resources. */
#ifndef MWU_BMATCH_H
#define MWU_BMATCH_H

#include "formats/names.h"

#include <mwu/extensions.h>

enum { UNPLACED = -1 };

/* Students and schools are numbered as they first appear. */
typedef struct bmatch_instance {
    name_table students, schools;
    int64_t *starts;    /* [students + 1], into the next two; a student's choices in file order */
    int32_t *choices;   /* schools, distinct for each student */
    double *happiness;  /* beside `choices` */
    double *capacities; /* [schools]: whole numbers, or INFINITY */
    double *limits;     /* [schools], set by describe(); INFINITY for one that is closed */
} bmatch_instance;

typedef struct bmatch_answer {
    int32_t *assignment; /* [students] */
    double *prices;      /* [schools], or NULL */
} bmatch_answer;

extern const mwu_option bmatch_options[];

/* `match` starts zeroed, and keeps whatever was allocated even on failure. */
mwu_status bmatch_read(mwu_context *context, const char *path, const mwu_options *options,
                       bmatch_instance *match);

/* Fills in the capacities that the table of choices, read from `path`, left NaN. */
mwu_status bmatch_read_capacities(mwu_context *context, const char *path,
                                  const mwu_options *options, bmatch_instance *match);

/* Where a student's choice of a school is; -1 if it is not among theirs. */
static inline int64_t bmatch_find_choice(const bmatch_instance *match, int32_t student,
                                         int32_t school)
{
    for (int64_t at = match->starts[student]; at < match->starts[student + 1]; at++) {
        if (match->choices[at] == school) {
            return at;
        }
    }
    return -1;
}

/* Sets each student's school, or UNPLACED, for no less happiness than the mix has. */
mwu_status bmatch_round(mwu_context *context, const bmatch_instance *match, const mwu_mix *mix,
                        int32_t *assignment);

extern const mwu_ext_solution bmatch_solution;
extern const mwu_ext_input bmatch_input;
extern const mwu_ext_output bmatch_output;
extern const mwu_ext_tables bmatch_tables;
extern const mwu_ext_names bmatch_names;
extern const mwu_ext_verify bmatch_verify;
extern const mwu_ext_generate bmatch_generate;

#endif
