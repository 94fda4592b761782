#include "io/output.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MOST_LINKS = 40 /* as in Linux */, MOST_DRAFTS = 1000 };

/* The length of the folder part, with its last '/'. */
static int folder_length(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? (int)(slash - path) + 1 : 0;
}

/* Such a name stands for an open file; replacing what it links to would miss that file. */
static bool names_descriptor(const char *path)
{
    return strncmp(path, "/dev/fd/", strlen("/dev/fd/")) == 0 ||
           strncmp(path, "/proc/", strlen("/proc/")) == 0;
}

bool output_is_descriptor(const char *path, int descriptor)
{
    struct stat named;
    struct stat opened;
    if (strcmp(path, "-") == 0) {
        return descriptor == STDOUT_FILENO;
    }
    return stat(path, &named) == 0 && fstat(descriptor, &opened) == 0 &&
           named.st_dev == opened.st_dev && named.st_ino == opened.st_ino;
}

/* Unlike realpath(), this follows a link to a file that does not exist yet. */
char *output_resolve(const char *path)
{
    char *target = strdup(path);
    for (int links = 0; target && links < MOST_LINKS; links++) {
        char link[PATH_MAX];
        const ssize_t length = names_descriptor(target) ? -1 : readlink(target, link, sizeof link);
        if (length <= 0) {
            return target;
        }
        char *next = NULL;
        const int folder = link[0] == '/' ? 0 : folder_length(target);
        if (asprintf(&next, "%.*s%.*s", folder, target, (int)length, link) < 0) {
            next = NULL;
        }
        free(target);
        target = next;
    }
    errno = target ? ELOOP : ENOMEM;
    free(target);
    return NULL;
}

static int standard_descriptor(const char *path)
{
    if (output_is_descriptor(path, STDOUT_FILENO)) {
        return STDOUT_FILENO;
    }
    return output_is_descriptor(path, STDERR_FILENO) ? STDERR_FILENO : -1;
}

static int create_draft(output *file)
{
    for (int attempt = 0; attempt < MOST_DRAFTS; attempt++) {
        char *name = NULL;
        if (asprintf(&name, "%.*s.mwu-%ld-%d.tmp", folder_length(file->target), file->target,
                     (long)getpid(), attempt) < 0) {
            return -1;
        }
        const int descriptor = open(name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        if (descriptor >= 0) {
            file->draft = name;
            return descriptor;
        }
        free(name);
        if (errno != EEXIST) {
            break;
        }
    }
    return -1;
}

/* A descriptor to write to, or -1 with errno set. */
static int open_descriptor(output *file)
{
    const int standard = standard_descriptor(file->path);
    if (standard >= 0) {
        fflush(standard == STDOUT_FILENO ? stdout : stderr);
        return fcntl(standard, F_DUPFD_CLOEXEC, 0);
    }
    file->target = output_resolve(file->path);
    if (!file->target) {
        return -1;
    }
    struct stat old;
    if (stat(file->target, &old) != 0) {
        return errno == ENOENT && *file->target ? create_draft(file) : -1;
    }
    if (!S_ISREG(old.st_mode) || names_descriptor(file->target)) {
        return open(file->target, O_WRONLY | O_APPEND | O_CLOEXEC);
    }
    const int descriptor = access(file->target, W_OK) == 0 ? create_draft(file) : -1;
    if (descriptor >= 0) {
        fchmod(descriptor, old.st_mode & 0777); /* some file systems have no modes */
    }
    return descriptor;
}

static mwu_status fail_with_errno(mwu_context *context, mwu_status status, const char *path)
{
    return MWU_FAIL(context, status, "%s: cannot write: %s", path, strerror(errno));
}

static void release(output *file)
{
    if (file->draft) {
        unlink(file->draft);
    }
    free(file->draft);
    free(file->target);
    *file = (output){0};
}

mwu_status output_open(mwu_context *context, const char *path, output *file)
{
    *file = (output){.path = path};
    const int descriptor = open_descriptor(file);
    file->stream = descriptor < 0 ? NULL : fdopen(descriptor, "w");
    if (file->stream) {
        return MWU_OK;
    }
    fail_with_errno(context, MWU_FAILED, path);
    if (descriptor >= 0) {
        close(descriptor);
    }
    release(file);
    return MWU_FAILED;
}

mwu_status output_probe(mwu_context *context, const char *path)
{
    struct stat status;
    if (stat(path, &status) == 0 && S_ISFIFO(status.st_mode)) {
        return standard_descriptor(path) >= 0 || access(path, W_OK) == 0
                   ? MWU_OK
                   : fail_with_errno(context, MWU_BAD_INPUT, path);
    }
    output file;
    if (output_open(context, path, &file) != MWU_OK) {
        return MWU_BAD_INPUT;
    }
    fclose(file.stream);
    release(&file);
    return MWU_OK;
}

/* Makes the new name outlast a power cut, where the file system can. */
static void sync_folder(const char *path)
{
    char *folder = strndup(path, folder_length(path));
    const int descriptor = folder ? open(*folder ? folder : ".", O_RDONLY | O_CLOEXEC) : -1;
    if (descriptor >= 0) {
        fsync(descriptor);
        close(descriptor);
    }
    free(folder);
}

mwu_status output_close(mwu_context *context, output *file, mwu_status status)
{
    if (status == MWU_OK && (fflush(file->stream) != 0 || ferror(file->stream) ||
                             (file->draft && fsync(fileno(file->stream)) != 0))) {
        status = fail_with_errno(context, MWU_FAILED, file->path);
    }
    if (fclose(file->stream) != 0 && status == MWU_OK) {
        status = fail_with_errno(context, MWU_FAILED, file->path);
    }
    if (status == MWU_OK && file->draft) {
        if (rename(file->draft, file->target) == 0) {
            sync_folder(file->target);
            free(file->draft);
            file->draft = NULL;
        } else {
            status = fail_with_errno(context, MWU_FAILED, file->path);
        }
    }
    release(file);
    return status;
}
