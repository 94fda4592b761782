#include "program/config/paths.h"

#include <errno.h>
#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* What goes before `path`. It is never empty for a relative one, so "-" is a file like any. */
static int find_prefix(const config_document *document, const char *path, const char **prefix)
{
    const char *slash = strrchr(document->path, '/');
    *prefix = slash ? document->path : "./";
    if (*path == '/') {
        return 0;
    }
    return slash ? (int)(slash - document->path) + 1 : (int)strlen(*prefix);
}

char *config_resolve(const config_document *document, const char *path)
{
    const char *prefix = NULL;
    const int length = find_prefix(document, path, &prefix);
    char *whole = NULL;
    return asprintf(&whole, "%.*s%s", length, prefix, path) < 0 ? NULL : whole;
}

const char *config_relate(const config_document *document, const char *path)
{
    const char *prefix = NULL;
    const int length = find_prefix(document, "", &prefix);
    if (strncmp(path, prefix, length) == 0 && path[length] != '/') {
        return path + length;
    }
    return *path == '/' ? path : NULL;
}

static mwu_status add_file(mwu_context *context, config_files *list, const char *path, int prefix)
{
    for (int64_t k = 0; k < list->count; k++) {
        if (strcmp(list->files[k].path, path) == 0) {
            return MWU_OK;
        }
    }
    char *copy = strdup(path);
    if (!copy ||
        !mwu_array_reserve(&list->files, &list->capacity, list->count + 1, sizeof *list->files)) {
        free(copy);
        return MWU_OUT_OF_MEMORY(context);
    }
    list->files[list->count++] = (config_file){.path = copy, .name = copy + prefix};
    return MWU_OK;
}

/* The INI file's own folder is no pattern, whatever its name holds. */
static char *escape_prefix(const char *path, int prefix)
{
    char *pattern = malloc(strlen(path) + prefix + 1);
    if (pattern) {
        char *end = pattern;
        for (int k = 0; path[k]; k++) {
            if (k < prefix && strchr("*?[]\\", path[k])) {
                *end++ = '\\';
            }
            *end++ = path[k];
        }
        *end = '\0';
    }
    return pattern;
}

static mwu_status add_matches(mwu_context *context, config_files *list, const char *path,
                              int prefix)
{
    char *pattern = escape_prefix(path, prefix);
    if (!pattern) {
        return MWU_OUT_OF_MEMORY(context);
    }
    glob_t found = {0};
    mwu_status status = MWU_OK;
    if (glob(pattern, GLOB_MARK, NULL, &found) == GLOB_NOSPACE) {
        status = MWU_OUT_OF_MEMORY(context);
    }
    bool matched = false;
    for (size_t k = 0; status == MWU_OK && k < found.gl_pathc; k++) {
        const char *match = found.gl_pathv[k];
        if (match[strlen(match) - 1] != '/') {
            matched = true;
            status = add_file(context, list, match, prefix);
        }
    }
    if (status == MWU_OK && !matched) {
        status = MWU_FAIL(context, MWU_BAD_INPUT, "no file matches %s", path);
    }
    globfree(&found);
    free(pattern);
    return status;
}

static mwu_status expand_item(const config_document *document, const config_item *item,
                              config_files *list)
{
    mwu_context *context = document->context;
    char *path = config_resolve(document, item->text);
    if (!path) {
        return MWU_OUT_OF_MEMORY(context);
    }
    const int prefix = (int)(strlen(path) - strlen(item->text));
    mwu_status status = MWU_OK;
    struct stat kind;
    if (stat(path, &kind) == 0) {
        status = S_ISDIR(kind.st_mode) ? MWU_FAIL(context, MWU_BAD_INPUT,
                                                  "%s is a folder; try %s/*", path, item->text)
                                       : add_file(context, list, path, prefix);
    } else if (!item->quoted && strpbrk(item->text, "*?[")) {
        status = add_matches(context, list, path, prefix);
    } else {
        status = MWU_FAIL(context, MWU_BAD_INPUT, "%s: %s", path, strerror(errno));
    }
    free(path);
    return status;
}

mwu_status config_expand(const config_document *document, const config_entry *entry,
                         config_files *list)
{
    for (int64_t k = 0; k < entry->count; k++) {
        const mwu_status status = expand_item(document, &entry->items[k], list);
        if (status != MWU_OK) {
            config_locate(document, entry->line);
            return status;
        }
    }
    return MWU_OK;
}

void config_clear_files(config_files *list)
{
    for (int64_t k = 0; k < list->count; k++) {
        free(list->files[k].path);
        mwu_options_destroy(list->files[k].recipe);
    }
    free(list->files);
    *list = (config_files){0};
}

char *config_make_absolute(const char *path, const char *ending)
{
    char *here = *path == '/' ? strdup("") : get_current_dir_name();
    char *whole = NULL;
    path += strncmp(path, "./", strlen("./")) == 0 ? strlen("./") : 0;
    if (here && asprintf(&whole, "%s%s%s%s", here, *here ? "/" : "", path, ending) < 0) {
        whole = NULL;
    }
    free(here);
    return whole;
}
