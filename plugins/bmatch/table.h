/* What the two tables have in common. */
#ifndef MWU_BMATCH_TABLE_H
#define MWU_BMATCH_TABLE_H

#include "bmatch.h"

#include <mwu/table.h>

#define SCHOOL_NAMES "school|school id|school name|college|project|course|item|right"
#define CAPACITY_NAMES "capacity|capacities|seats|places|quota|cap"

/* Reads a capacity into *capacity, which is NaN or what an earlier row gave for this school. */
void table_read_capacity(mwu_text *text, mwu_table *table, int32_t role, const char *school,
                         double *capacity);

#endif
