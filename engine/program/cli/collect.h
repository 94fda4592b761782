/* Takes a solution's tables: keeps their leading rows as a digest, and may write them all as CSV.
 */
#ifndef MWU_PROGRAM_CLI_COLLECT_H
#define MWU_PROGRAM_CLI_COLLECT_H

#include <mwu/mwu.h>

/* The tables come from `result`, or if that is NULL, from the solution file. */
typedef struct table_source {
    const mwu_result *result;
    mwu_instance *instance;
    mwu_json_reader *reader;
} table_source;

/* Sets *text, for free(), to the digest. With a `folder`, which must exist, it writes the tables
 * and any picture there. */
mwu_status collect_tables(mwu_context *context, table_source from, const char *folder, char **text);

#endif
