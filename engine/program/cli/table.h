/* results.csv: one row for each stored run of the grid. */
#ifndef MWU_PROGRAM_CLI_TABLE_H
#define MWU_PROGRAM_CLI_TABLE_H

#include "program/experiment/store.h"

mwu_status table_save(mwu_context *context, const char *path, const store_results *results,
                      const store_conflict *conflicts, int64_t conflict_count);

#endif
