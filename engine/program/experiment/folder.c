#include "program/experiment/folder.h"

#include "program/experiment/store.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define FORMAT_NAME "mwu-results "

enum {
    LONGEST_NAME = 128, /* of a file within the folder */
    LINE_SIZE = 64,
    CLAIM_DIGITS = 7 /* of a key; their value fits the offsets of every file system's locks */
};

folder_path folder_join(const char *folder, const char *format, ...)
{
    char name[LONGEST_NAME];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(name, sizeof name, format, arguments);
    va_end(arguments);
    folder_path path;
    const bool closed = *folder && folder[strlen(folder) - 1] == '/';
    snprintf(path.text, sizeof path.text, "%s%s%s", folder, closed ? "" : "/", name);
    return path;
}

folder_path folder_name_record(const char *folder, const char *key, int64_t attempt)
{
    return folder_join(folder, "runs/%s.%" PRId64 ".json", key, attempt);
}

static mwu_status check_version(mwu_context *context, const char *path, FILE *file)
{
    char line[LINE_SIZE] = "";
    const bool named =
        fgets(line, sizeof line, file) && strncmp(line, FORMAT_NAME, strlen(FORMAT_NAME)) == 0;
    const long version = named ? strtol(line + strlen(FORMAT_NAME), NULL, 10) : 0;
    if (version < 1) {
        return MWU_FAIL(context, MWU_BAD_INPUT, "%s:1: this is not a result folder of mwu", path);
    }
    if (version > STORE_VERSION) {
        return MWU_FAIL(context, MWU_BAD_INPUT,
                        "%s:1: the folder has format %ld, and this mwu knows %d; use a newer mwu",
                        path, version, STORE_VERSION);
    }
    return MWU_OK;
}

mwu_status folder_check(mwu_context *context, const char *folder, bool *found)
{
    *found = false;
    if (!*folder || strlen(folder) + LONGEST_NAME >= PATH_MAX) {
        return MWU_FAIL(context, MWU_BAD_INPUT, "the folder's name is empty or too long");
    }
    /* In this order, since another process may be making the two, `format` first. */
    const bool has_grid = access(folder_join(folder, "grid.json").text, F_OK) == 0;
    const folder_path path = folder_join(folder, "format");
    FILE *file = fopen(path.text, "re");
    if (!file) {
        return errno == ENOENT && !has_grid
                   ? MWU_OK
                   : MWU_FAIL(context, MWU_BAD_INPUT, "%s cannot be a result folder: %s: %s",
                              folder, path.text, strerror(errno));
    }
    *found = true;
    const mwu_status status = check_version(context, path.text, file);
    fclose(file);
    return status;
}

/* Makes each folder that comes before a '/'. */
static mwu_status make_folders(mwu_context *context, folder_path path)
{
    for (char *slash = strchr(path.text + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        if (mkdir(path.text, 0777) != 0 && errno != EEXIST) {
            return MWU_FAIL(context, MWU_BAD_INPUT, "%s: cannot make the folder: %s", path.text,
                            strerror(errno));
        }
        *slash = '/';
    }
    return MWU_OK;
}

static mwu_status write_format(mwu_context *context, const char *folder)
{
    const folder_path path = folder_join(folder, "format");
    output file;
    const mwu_status status = output_open(context, path.text, &file);
    if (status != MWU_OK) {
        return status;
    }
    fprintf(file.stream, FORMAT_NAME "%d\n", STORE_VERSION);
    return output_close(context, &file, MWU_OK);
}

mwu_status folder_create(mwu_context *context, const char *folder, int *locks)
{
    bool found = false;
    mwu_status status = folder_check(context, folder, &found);
    if (status == MWU_OK) {
        status = make_folders(context, folder_join(folder, "runs/"));
    }
    if (status == MWU_OK) {
        status = make_folders(context, folder_join(folder, "instances/"));
    }
    if (status == MWU_OK) {
        status = output_probe(context, folder_join(folder, "results.csv").text);
    }
    if (status == MWU_OK && !found) {
        status = write_format(context, folder);
    }
    if (status != MWU_OK) {
        return status;
    }
    const folder_path path = folder_join(folder, "lock");
    *locks = open(path.text, O_RDWR | O_CREAT | O_CLOEXEC, 0666);
    return *locks >= 0 ? MWU_OK
                       : MWU_FAIL(context, MWU_FAILED, "%s: %s", path.text, strerror(errno));
}

int64_t folder_find_latest(const char *folder, const char *key, int64_t known)
{
    while (access(folder_name_record(folder, key, known + 1).text, F_OK) == 0) {
        known++;
    }
    return known;
}

void folder_refresh(const char *folder)
{
    const char *const parts[] = {".", "runs"};
    for (size_t k = 0; k < sizeof parts / sizeof *parts; k++) {
        const int opened =
            open(folder_join(folder, "%s", parts[k]).text, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
        if (opened >= 0) {
            close(opened);
        }
    }
}

json_t *folder_read_record(mwu_context *context, const char *path)
{
    json_error_t error;
    json_t *record = json_load_file(path, 0, &error);
    if (json_is_string(json_object_get(record, "status"))) {
        return record;
    }
    mwu_log(context, MWU_LOG_WARNING, "%s is damaged, so its run counts as missing: %s", path,
            record ? "it has no status" : error.text);
    json_decref(record);
    return NULL;
}

mwu_status folder_draft(mwu_context *context, const char *folder, folder_path *name, output *draft)
{
    *name = folder_join(folder, "runs/(new)");
    return output_open(context, name->text, draft);
}

/* Never replaces a file. Gives 0 or the error. */
static int place(const char *draft, const char *path)
{
    if (link(draft, path) == 0) {
        return 0;
    }
    if (errno != EPERM && errno != ENOTSUP && errno != ENOSYS) {
        return errno;
    }
    /* Without hard links, only the claim on the run keeps the name free. */
    if (access(path, F_OK) == 0) {
        return EEXIST;
    }
    return rename(draft, path) == 0 ? 0 : errno;
}

mwu_status folder_publish(mwu_context *context, const char *folder, const char *key, output *draft,
                          mwu_status status)
{
    if (status == MWU_OK) {
        int error = fsync(fileno(draft->stream)) == 0 ? EEXIST : errno;
        for (int64_t attempt = 1; error == EEXIST; attempt++) {
            error = place(draft->draft, folder_name_record(folder, key, attempt).text);
        }
        if (error) {
            status = MWU_FAIL(context, MWU_FAILED, "%s", strerror(error));
        }
    }
    output_close(context, draft, MWU_STOPPED); /* drops the draft's own name */
    return status;
}

static int set_lock(int locks, off_t place, short type, int command)
{
    struct flock lock = {.l_type = type, .l_whence = SEEK_SET, .l_start = place, .l_len = 1};
    return fcntl(locks, command, &lock);
}

static off_t place_claim(const char *key)
{
    char digits[CLAIM_DIGITS + 1] = "";
    memcpy(digits, key, CLAIM_DIGITS);
    return 1 + strtol(digits, NULL, 16);
}

bool folder_claim(int locks, const char *key)
{
    /* Where there are no locks, a run may be done twice, and both are kept. */
    return set_lock(locks, place_claim(key), F_WRLCK, F_SETLK) == 0 ||
           (errno != EAGAIN && errno != EACCES);
}

void folder_release(int locks, const char *key)
{
    set_lock(locks, place_claim(key), F_UNLCK, F_SETLK);
}

void folder_lock_table(int locks, bool locking)
{
    set_lock(locks, 0, locking ? F_WRLCK : F_UNLCK, F_SETLKW);
}
