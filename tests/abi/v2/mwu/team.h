/* One solve on several processes. Each opens the same instance; rank 0 solves it, and the others
 * only answer blocks. The library knows no transport: `mwu solve --mpi` fills this in with MPI's.
 */
#ifndef MWU_TEAM_H
#define MWU_TEAM_H

#include <mwu/mwu.h>

MWU_BEGIN_DECLS

/* The functions block until they are done, and end all the processes if they fail. */
typedef struct mwu_team mwu_team;
struct mwu_team {
    int32_t rank, size;
    void (*broadcast)(mwu_team *self, void *bytes, int64_t size);  /* from rank 0, called by all */
    void (*send)(mwu_team *self, const void *bytes, int64_t size); /* to rank 0 */
    void (*receive)(mwu_team *self, int32_t from, void *bytes, int64_t size);
    void (*abort)(mwu_team *self, const char *why); /* does not return */
};

/* On rank 0: the team answers in later solves, with `threads` on each rank. A NULL team dismisses
 * it, which must come before the instance is closed. */
MWU_API void mwu_instance_share(mwu_instance *instance, mwu_team *team, int32_t threads);

/* On the other ranks: answers until dismissed. Any failure is rank 0's to report. */
MWU_API void mwu_instance_serve(mwu_context *context, mwu_instance *instance, mwu_team *team);

MWU_END_DECLS
#endif
