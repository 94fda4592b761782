/* Students' choices and their assignment as arrays, for the plugin bmatch. Positions count from 0.
 */
#ifndef MWU_BMATCH_ARRAYS_H
#define MWU_BMATCH_ARRAYS_H

#include <mwu/mwu.h>

#define MWU_BMATCH_PROBLEM MWU_EXT_INPUT "bmatch/1"
typedef struct mwu_bmatch_problem {
    int32_t students, schools;
    const int64_t *starts;    /* [students + 1], into the next two, from 0 */
    const int32_t *choices;   /* schools, distinct for each student */
    const double *happiness;  /* beside `choices` */
    const double *capacities; /* [schools]: whole numbers, or INFINITY */
} mwu_bmatch_problem;

#define MWU_BMATCH_SOLUTION MWU_EXT_OUTPUT "bmatch/1"
typedef struct mwu_bmatch_solution {
    int32_t students, schools;
    const int32_t *assignment; /* [students]: a school, or -1 */
    const double *prices;      /* [schools], which prove the bound; NULL without one */
} mwu_bmatch_solution;

#endif
