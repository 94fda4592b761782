#include "targets.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char SECOND_MARK[] = "\n====\n";

static void require(const fuzz_rig *rig, bool holds, const char *what)
{
    if (!holds) {
        fprintf(stderr, "%s: cannot %s. %s\n", rig->target->name, what,
                rig->context ? mwu_context_message(rig->context) : "");
        abort();
    }
}

/* A new file each time: truncating an old one makes some file systems write it to the disk. */
static void write_file(const fuzz_rig *rig, const char *path, const void *bytes, size_t size)
{
    unlink(path);
    FILE *file = fopen(path, "wb");
    require(rig, file != NULL, "create a scratch file");
    const bool whole = size == 0 || fwrite(bytes, size, 1, file) == 1;
    require(rig, fclose(file) == 0 && whole, "write a scratch file");
}

/* With a handler, notes are formatted too. */
static void drop_message(void *user, mwu_level level, const char *message)
{
    (void)user;
    (void)level;
    (void)message;
}

void fuzz_open(fuzz_rig *rig, const fuzz_target *target)
{
    const char *temporary = getenv("TMPDIR");
    *rig = (fuzz_rig){.target = target, .context = mwu_context_create()};
    require(rig,
            rig->context &&
                asprintf(&rig->folder, "%s/mwu-fuzz-XXXXXX", temporary ? temporary : "/tmp") > 0 &&
                mkdtemp(rig->folder) && asprintf(&rig->first, "%s/first", rig->folder) > 0 &&
                asprintf(&rig->second, "%s/second", rig->folder) > 0,
            "make a scratch folder");
    mwu_context_on_log(rig->context, drop_message, NULL);
    require(rig, !target->plugin || !mwu_plugin_load(rig->context, target->plugin, &rig->plugin),
            "load the plugin");
    if (target->instance) {
        write_file(rig, rig->first, target->instance, strlen(target->instance));
        require(rig,
                !mwu_instance_open(rig->context, rig->plugin, rig->first, NULL, &rig->instance),
                "open the instance");
    }
}

void fuzz_close(fuzz_rig *rig)
{
    mwu_instance_close(rig->instance);
    mwu_plugin_close(rig->plugin);
    mwu_context_destroy(rig->context);
    unlink(rig->first);
    unlink(rig->second);
    rmdir(rig->folder);
    free(rig->first);
    free(rig->second);
    free(rig->folder);
}

void fuzz_store(fuzz_rig *rig, const void *bytes, size_t size)
{
    const fuzz_target *target = rig->target;
    const bool splits = target->format && strcmp(target->plugin, "flow") == 0 && size > 0;
    const char *mark = splits ? memmem(bytes, size, SECOND_MARK, strlen(SECOND_MARK)) : NULL;
    const size_t first = mark ? (size_t)(mark - (const char *)bytes) : size;
    write_file(rig, rig->first, bytes, first);
    rig->has_second = mark != NULL;
    if (mark) {
        write_file(rig, rig->second, mark + strlen(SECOND_MARK),
                   size - first - strlen(SECOND_MARK));
    }
    mwu_context_explain(rig->context, "%s", "");
}

const char *fuzz_find_fault(const fuzz_rig *rig, mwu_status status)
{
    const char *message = mwu_context_message(rig->context);
    if (status == MWU_OK) {
        return NULL;
    }
    if (*message == '\0') {
        return "a failure has no message";
    }
    /* A solution may be well formed and wrong. */
    if (status == MWU_FAILED && rig->instance) {
        return NULL;
    }
    if (status != MWU_BAD_INPUT) {
        return "a small file is refused, but not as bad input";
    }
    return strstr(message, rig->folder) ? NULL : "the message does not name the file";
}
