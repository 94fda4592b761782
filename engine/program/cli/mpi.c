/* MPI, in a module of its own, so that nothing else links it. Its default handler ends the job on
 * any error, as a team must. */
#include "program/cli/ranks.h"

#include <mpi.h>
#include <sched.h>
#include <time.h>

/* Most MPI libraries spin while they wait. This one yields between its first tests and then sleeps,
 * which leaves a shared core to the ranks that have work. */
enum { EAGER_TESTS = 200, PAUSE_NANOSECONDS = 50000, MOST_BYTES = 1 << 30 };

static void await(MPI_Request request)
{
    int done = 0;
    for (int64_t tests = 0;
         MPI_Request_get_status(request, &done, MPI_STATUS_IGNORE) == MPI_SUCCESS && !done;
         tests++) {
        if (tests < EAGER_TESTS) {
            sched_yield();
        } else {
            nanosleep(&(struct timespec){.tv_nsec = PAUSE_NANOSECONDS}, NULL);
        }
    }
}

static int count_part(int64_t left)
{
    return left < MOST_BYTES ? (int)left : MOST_BYTES;
}

static void broadcast(mwu_team *self, void *bytes, int64_t size)
{
    (void)self;
    for (int64_t done = 0; done < size; done += MOST_BYTES) {
        MPI_Request request;
        MPI_Ibcast((char *)bytes + done, count_part(size - done), MPI_BYTE, 0, MPI_COMM_WORLD,
                   &request);
        await(request);
        MPI_Wait(&request, MPI_STATUS_IGNORE);
    }
}

static void send_bytes(mwu_team *self, const void *bytes, int64_t size)
{
    (void)self;
    for (int64_t done = 0; done < size; done += MOST_BYTES) {
        MPI_Request request;
        MPI_Isend((const char *)bytes + done, count_part(size - done), MPI_BYTE, 0, 0,
                  MPI_COMM_WORLD, &request);
        await(request);
        MPI_Wait(&request, MPI_STATUS_IGNORE);
    }
}

static void receive(mwu_team *self, int32_t from, void *bytes, int64_t size)
{
    (void)self;
    for (int64_t done = 0; done < size; done += MOST_BYTES) {
        MPI_Request request;
        MPI_Irecv((char *)bytes + done, count_part(size - done), MPI_BYTE, from, 0, MPI_COMM_WORLD,
                  &request);
        await(request);
        MPI_Wait(&request, MPI_STATUS_IGNORE);
    }
}

static void abort_all(mwu_team *self, const char *why)
{
    fprintf(stderr, "mwu: rank %d: %s\n", self->rank, why);
    MPI_Abort(MPI_COMM_WORLD, 1);
}

static mwu_team *join(void)
{
    static mwu_team team = {0, 1, broadcast, send_bytes, receive, abort_all};
    int level = 0;
    MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &level);
    MPI_Comm_rank(MPI_COMM_WORLD, &team.rank);
    MPI_Comm_size(MPI_COMM_WORLD, &team.size);
    return &team;
}

static void leave(void)
{
    MPI_Finalize();
}

MWU_API extern const mpi_table mwu_mpi_1;
const mpi_table mwu_mpi_1 = {join, leave};
