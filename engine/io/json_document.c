/* Opens a JSON file, and checks and indexes its outer object in one pass. */
#include "io/json_reader.h"
#include "io/scanner.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

/* A plain file is read in place. Anything else (a pipe, a compressed file, UTF-16) goes through
 * the text scanner, which holds it in memory and words the errors of opening. */
static mwu_status open_stream(mwu_json_reader *reader)
{
    struct stat status;
    if (strcmp(reader->path, "-") != 0 && stat(reader->path, &status) == 0 &&
        S_ISREG(status.st_mode)) {
        reader->stream = fopen(reader->path, "rbe");
    }
    if (reader->stream) {
        char start[2];
        if (fread(start, sizeof start, 1, reader->stream) == 1 && start[0] == '{' && start[1] &&
            fseeko(reader->stream, 0, SEEK_SET) == 0) {
            return MWU_OK;
        }
        fclose(reader->stream);
        reader->stream = NULL;
    }
    const mwu_status opened = text_open_verbatim(reader->context, reader->path, &reader->text);
    if (opened != MWU_OK) {
        return opened;
    }
    const mwu_span all = mwu_text_get_unread(reader->text);
    if (all.length == 0) {
        return mwu_json_fail(reader, MWU_BAD_INPUT, "the file is empty");
    }
    reader->stream = fmemopen((void *)all.start, all.length, "r");
    return reader->stream ? MWU_OK : MWU_OUT_OF_MEMORY(reader->context);
}

static void index_members(mwu_json_reader *reader)
{
    mwu_json_enter_object(reader);
    for (const char *name; (name = mwu_json_next_member(reader));) {
        if (json_object_get(reader->members, name)) {
            mwu_json_fail(reader, MWU_BAD_INPUT, "the member \"%s\" is given twice", name);
        }
        reader_peek(reader);
        json_t *place =
            json_pack("[II]", (json_int_t)ftello(reader->stream) - 1, (json_int_t)reader->line);
        if (json_object_set_new(reader->members, name, place) != 0) {
            mwu_json_fail(reader, MWU_NO_MEMORY, "out of memory");
        }
        mwu_json_skip(reader);
    }
    if (reader_peek(reader) != EOF) {
        mwu_json_fail(reader, MWU_BAD_INPUT, "there is more text after the closing '}'");
    }
}

bool mwu_json_find(mwu_json_reader *reader, const char *key)
{
    const json_t *place = json_object_get(reader->members, key);
    if (!place || reader->status != MWU_OK) {
        return false;
    }
    if (fseeko(reader->stream, json_integer_value(json_array_get(place, 0)), SEEK_SET) != 0) {
        mwu_json_fail(reader, MWU_FAILED, "cannot read: %s", strerror(errno));
        return false;
    }
    reader->line = json_integer_value(json_array_get(place, 1));
    reader->ahead = getc(reader->stream);
    reader->first = false;
    return reader->ahead != 'n'; /* the only value that starts so is null */
}

mwu_status mwu_json_open_reader(mwu_context *context, const char *path, mwu_json_reader **reader)
{
    *reader = NULL;
    mwu_json_reader *fresh = malloc(sizeof *fresh);
    if (!fresh) {
        return MWU_OUT_OF_MEMORY(context);
    }
    *fresh = (mwu_json_reader){.context = context,
                               .path = strdup(path),
                               .plain = newlocale(LC_NUMERIC_MASK, "C", (locale_t)0),
                               .members = json_object(),
                               .line = 1,
                               .ahead = ' '};
    mwu_status status = fresh->path && fresh->plain && fresh->members ? open_stream(fresh)
                                                                      : MWU_OUT_OF_MEMORY(context);
    if (status == MWU_OK) {
        index_members(fresh);
        status = fresh->status;
    }
    if (status != MWU_OK) {
        mwu_json_close_reader(fresh);
        return status;
    }
    *reader = fresh;
    return MWU_OK;
}

void mwu_json_close_reader(mwu_json_reader *reader)
{
    if (!reader) {
        return;
    }
    if (reader->stream) {
        fclose(reader->stream);
    }
    if (reader->plain) {
        freelocale(reader->plain);
    }
    mwu_text_close(reader->text);
    json_decref(reader->members);
    free(reader->token.bytes);
    free(reader->name.bytes);
    free(reader->string.bytes);
    free(reader->path);
    free(reader);
}
