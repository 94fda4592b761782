/* Reads a file or a pipe whole. It is not mapped, as a file that shrinks would raise SIGBUS. */
#include "io/bytes.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    LEAST_ROOM = 4096,
    LARGEST_READ = 1 << 24, /* a few milliseconds, between looks at the request to stop */
    WAIT_MILLISECONDS = 50
};

static mwu_status refuse(mwu_context *context, const char *name, int cause)
{
    return MWU_FAIL(context, MWU_BAD_INPUT, "%s: %s", name, strerror(cause));
}

/* Waits in short spells, so that a silent pipe can be given up. */
static bool is_ready(int file)
{
    struct pollfd request = {.fd = file, .events = POLLIN};
    int ready = poll(&request, 1, WAIT_MILLISECONDS);
    return ready > 0 || (ready < 0 && errno != EINTR);
}

static mwu_status read_to_end(mwu_context *context, int file, const char *name, byte_buffer *bytes)
{
    for (;;) {
        if (is_ready(file)) {
            if (!bytes_reserve(bytes, LEAST_ROOM)) {
                return MWU_OUT_OF_MEMORY(context);
            }
            int64_t room = bytes->capacity - bytes->size;
            ssize_t got =
                read(file, bytes->data + bytes->size, room < LARGEST_READ ? room : LARGEST_READ);
            if (got == 0) {
                return MWU_OK;
            }
            if (got < 0 && errno != EINTR && errno != EAGAIN) {
                return refuse(context, name, errno);
            }
            bytes->size += got > 0 ? got : 0;
            if (bytes->size < LARGEST_READ) {
                continue;
            }
        }
        if (mwu_context_stopped(context)) {
            return MWU_FAIL(context, MWU_STOPPED, "%s: stopped while reading", name);
        }
    }
}

static mwu_status read_open(mwu_context *context, int file, const char *name, byte_buffer *bytes)
{
    struct stat facts;
    if (fstat(file, &facts) != 0) {
        return refuse(context, name, errno);
    }
    if (S_ISDIR(facts.st_mode)) {
        return MWU_FAIL(context, MWU_BAD_INPUT, "%s: this is a directory, not a file", name);
    }
    if (S_ISREG(facts.st_mode) && !bytes_reserve(bytes, facts.st_size + LEAST_ROOM)) {
        return MWU_OUT_OF_MEMORY(context);
    }
    return read_to_end(context, file, name, bytes);
}

mwu_status bytes_read(mwu_context *context, const char *path, const char *name, byte_buffer *bytes)
{
    if (!path) {
        return read_open(context, STDIN_FILENO, name, bytes);
    }
    int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0) {
        return refuse(context, name, errno);
    }
    mwu_status status = read_open(context, file, name, bytes);
    close(file);
    return status;
}
