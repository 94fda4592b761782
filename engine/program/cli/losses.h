/* Reads a table of losses: a row for each round, and a column for each expert. */
#ifndef MWU_PROGRAM_CLI_LOSSES_H
#define MWU_PROGRAM_CLI_LOSSES_H

#include <mwu/options.h>

typedef struct loss_table {
    int32_t experts;
    int64_t rounds;
    double *losses;   /* [rounds * experts], by row */
    double largest;   /* in size */
    int32_t *columns; /* [experts]: each one's place in the file, from 0 */
    char **names;     /* [name_count]: one for each column of the file, or none */
    int32_t name_count;
} loss_table;

/* `options` are MWU_TABLE_OPTIONS. Columns that label the rounds are passed over. A loss larger
 * than `width` is an error. Call loss_table_clear() whatever the status. */
mwu_status loss_table_read(mwu_context *context, const char *path, const mwu_options *options,
                           double width, loss_table *table);
void loss_table_clear(loss_table *table);

#endif
