#include "program/cli/ranks.h"

#include <string.h>

typedef struct standing {
    mwu_status status;
    digest inputs;
    char message[BUFSIZ / 4];
} standing;

mwu_status ranks_join(mwu_context *context, ranks *self)
{
    const void *found = NULL;
    const mwu_status status = mwu_support_load(context, "mpi", "mwu_mpi_1", &self->support, &found);
    if (status != MWU_OK) {
        return MWU_FAIL(context, status, "%s; --mpi needs an mwu that was built with MPI",
                        mwu_context_message(context));
    }
    self->table = found;
    self->team = self->table->join();
    return MWU_OK;
}

void ranks_leave(ranks *self)
{
    if (self->team) {
        fflush(stdout);
        self->table->leave();
    }
    mwu_support_close(self->support);
}

void ranks_add_input(ranks *self, const char *path)
{
    if (self->team && path) {
        digest_add(&self->inputs, digest_file(path).text);
    }
}

mwu_status ranks_agree(mwu_context *context, const ranks *self, mwu_status status)
{
    mwu_team *team = self->team;
    standing own = {.status = status, .inputs = self->inputs};
    snprintf(own.message, sizeof own.message, "%s", mwu_context_message(context));
    if (team->rank > 0) {
        team->send(team, &own, sizeof own);
    }
    for (int32_t rank = 1; team->rank == 0 && rank < team->size; rank++) {
        standing other;
        team->receive(team, rank, &other, sizeof other);
        if (status == MWU_OK && other.status != MWU_OK) {
            status = MWU_FAIL(context, other.status, "rank %d: %s", rank, other.message);
        } else if (status == MWU_OK && strcmp(other.inputs.text, own.inputs.text) != 0) {
            status = MWU_FAIL(context, MWU_BAD_INPUT,
                              "rank %d has other files or options than rank 0", rank);
        }
    }
    team->broadcast(team, &status, sizeof status);
    return status;
}
