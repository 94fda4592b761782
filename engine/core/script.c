/* The other end is python/src/mwu/_serve.py. Its every reply is a status, a size, and that many
 * bytes: a message if it failed; else at first the problem, and then a bound with packed atoms. */
#include "core/script.h"

#include "core/packed.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

enum { CHANNEL = 3, POLL_MILLISECONDS = 20 };

/* The limits follow, and then the relations. */
typedef struct description {
    int32_t goal, flags, resources, blocks;
    double scale, offset, least_cost;
    int64_t one_group;
} description;

typedef struct server {
    pid_t process, owner;
    int socket;
    bool owes_reply; /* to a question that was given up */
    packed problem, reply;
    int32_t group_starts[2];
} server;

static bool transfer(int socket, void *bytes, size_t size, bool sending)
{
    for (char *at = bytes; size > 0;) {
        const ssize_t done =
            sending ? send(socket, at, size, MSG_NOSIGNAL) : recv(socket, at, size, 0);
        if (done == 0 || (done < 0 && errno != EINTR)) {
            return false;
        }
        at += done > 0 ? done : 0;
        size -= done > 0 ? (size_t)done : 0;
    }
    return true;
}

static mwu_status fail_ended(mwu_context *context)
{
    return MWU_FAIL(context, MWU_FAILED,
                    "Python ended without an answer; it must be able to import the package mwu");
}

static mwu_status receive(mwu_context *context, server *self, packed *into)
{
    struct pollfd waited = {.fd = self->socket, .events = POLLIN};
    self->owes_reply = true;
    while (poll(&waited, 1, POLL_MILLISECONDS) <= 0) {
        if (mwu_context_stopped(context)) {
            return MWU_FAIL(context, MWU_STOPPED, "stopped while waiting for Python");
        }
    }
    self->owes_reply = false;
    int64_t head[2];
    if (!transfer(self->socket, head, sizeof head, false) || head[1] < 0) {
        return fail_ended(context);
    }
    into->size = 0;
    packed_add(into, NULL, head[1]);
    if (into->failed) {
        return MWU_OUT_OF_MEMORY(context);
    }
    into->size = head[1];
    if (!transfer(self->socket, into->bytes, (size_t)into->size, false)) {
        return fail_ended(context);
    }
    return head[0] == MWU_OK
               ? MWU_OK
               : MWU_FAIL(context, (mwu_status)head[0], "%.*s", (int)into->size, into->bytes);
}

/* What the script prints goes to standard error, apart from the result. */
static int spawn(server *self, const char *python, const char *script, const char *path)
{
    int ends[2];
    posix_spawn_file_actions_t actions;
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0) {
        return errno;
    }
    self->socket = ends[0];
    int error = posix_spawn_file_actions_init(&actions);
    if (error == 0) {
        const char *words[] = {python, "-m", "mwu._serve", script, path, NULL};
        error = posix_spawn_file_actions_adddup2(&actions, ends[1], CHANNEL);
        error = error ? error
                      : posix_spawn_file_actions_adddup2(&actions, STDERR_FILENO, STDOUT_FILENO);
        error = error ? error
                      : posix_spawnp(&self->process, python, &actions, NULL, (char *const *)words,
                                     environ);
        posix_spawn_file_actions_destroy(&actions);
    }
    close(ends[1]);
    return error;
}

static mwu_status open_script(mwu_context *context, const char *path, const mwu_options *options,
                              void **instance)
{
    (void)options;
    const char *given = secure_getenv("MWU_PYTHON");
    const char *python = given && *given ? given : "python3";
    server *self = *instance = calloc(1, sizeof *self);
    if (!self) {
        return MWU_OUT_OF_MEMORY(context);
    }
    *self = (server){.owner = getpid(), .socket = -1};
    context_announce_open(context, path);
    const int error = spawn(self, python, context->root->script, path);
    if (error) {
        self->process = 0;
        return MWU_FAIL(context, MWU_FAILED, "cannot run %s: %s; MWU_PYTHON may name another",
                        python, strerror(error));
    }
    const mwu_status status = receive(context, self, &self->problem);
    const int64_t rest = self->problem.size - (int64_t)sizeof(description);
    return status == MWU_OK &&
                   (rest < 0 || rest != ((description *)self->problem.bytes)->resources *
                                            (int64_t)(sizeof(double) + 1))
               ? MWU_FAIL(context, MWU_FAILED, "the Python package mwu is of another release")
               : status;
}

/* A process that was forked from the owner leaves the server to it. */
static void close_script(void *instance)
{
    server *self = instance;
    if (self->socket >= 0) {
        close(self->socket);
    }
    if (self->process > 0 && self->owner == getpid()) {
        kill(self->process, SIGKILL);
        waitpid(self->process, NULL, 0);
    }
    free(self->problem.bytes);
    free(self->reply.bytes);
    free(self);
}

static mwu_status describe(mwu_context *context, void *instance, mwu_problem *problem)
{
    (void)context;
    server *self = instance;
    const description *given = (const description *)self->problem.bytes;
    const double *limits = (const double *)(given + 1);
    self->group_starts[1] = given->blocks;
    *problem = (mwu_problem){.goal = (mwu_goal)given->goal,
                             .flags = (uint32_t)given->flags,
                             .resources = given->resources,
                             .blocks = given->blocks,
                             .limits = limits,
                             .relations = given->goal == MWU_MIN_COST
                                              ? (const uint8_t *)(limits + given->resources)
                                              : NULL,
                             .groups = (int32_t)given->one_group,
                             .group_starts = given->one_group ? self->group_starts : NULL,
                             .scale = given->scale,
                             .offset = given->offset,
                             .least_cost = given->least_cost};
    return MWU_OK;
}

static mwu_status respond(mwu_context *context, const void *instance, void *scratch,
                          const mwu_query *query, mwu_answer *answer, double *bound)
{
    (void)scratch;
    server *self = (server *)instance;
    const size_t resources = (size_t)((const description *)self->problem.bytes)->resources;
    double head[] = {query->first, query->last, query->cost_weight};
    mwu_status status = self->owes_reply ? receive(context, self, &self->reply) : MWU_OK;
    if (status == MWU_OK) {
        status =
            transfer(self->socket, head, sizeof head, true) &&
                    transfer(self->socket, (void *)query->weights, resources * sizeof(double), true)
                ? receive(context, self, &self->reply)
                : fail_ended(context);
    }
    if (status != MWU_OK) {
        return status;
    }
    const int64_t rest = self->reply.size - (int64_t)sizeof *bound;
    if (rest < 0 || !packed_emit(self->reply.bytes + sizeof *bound, rest, answer)) {
        return fail_ended(context);
    }
    memcpy(bound, self->reply.bytes, sizeof *bound);
    return MWU_OK;
}

mwu_status script_load(mwu_context *context, const char *path, module *opened,
                       mwu_plugin_table **table)
{
    if (access(path, R_OK) != 0) {
        return MWU_FAIL(context, MWU_BAD_INPUT, "%s: cannot open the plugin: %s", path,
                        strerror(errno));
    }
    const char *slash = strrchr(path, '/');
    const char *file = slash ? slash + 1 : path;
    opened->path = strdup(path);
    *table = calloc(1, sizeof **table + strlen(file));
    if (!opened->path || !*table) {
        return MWU_OUT_OF_MEMORY(context);
    }
    **table = (mwu_plugin_table){.abi_version = MWU_ABI_VERSION,
                                 .name = memcpy(*table + 1, file, strlen(file) - strlen(".py")),
                                 .summary = "an oracle in Python",
                                 .open = open_script,
                                 .close = close_script,
                                 .describe = describe,
                                 .respond = respond};
    return MWU_OK;
}
