/* `mwu solve --mpi`: joining the ranks, and making sure that they have the same instance. */
#ifndef MWU_PROGRAM_CLI_RANKS_H
#define MWU_PROGRAM_CLI_RANKS_H

#include "program/experiment/digest.h"

#include <mwu/team.h>

/* What the module support-mpi exports, as mwu_mpi_1. */
typedef struct mpi_table {
    mwu_team *(*join)(void);
    void (*leave)(void);
} mpi_table;

typedef struct ranks {
    mwu_team *team; /* NULL without MPI */
    mwu_support *support;
    const mpi_table *table;
    digest inputs;
} ranks;

mwu_status ranks_join(mwu_context *context, ranks *self);
void ranks_leave(ranks *self);

/* Counts a file among this rank's inputs. */
void ranks_add_input(ranks *self, const char *path);

/* Every rank calls this with how its reading went, and gets the first failure of any. */
mwu_status ranks_agree(mwu_context *context, const ranks *self, mwu_status status);

#endif
