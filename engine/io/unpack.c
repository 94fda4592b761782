/* Knows packed files by their first bytes, and loads the support module only for them. */
#include "io/archive.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* Enough for a compressed file in a compressed tar; an archive can be made to hold itself. */
enum { MOST_LAYERS = 4 };

#define SIGNATURE(kind, offset, bytes)                                                             \
    {                                                                                              \
        kind, offset, sizeof(bytes) - 1, bytes                                                     \
    }

static const struct {
    packing kind;
    int offset, length;
    const char *bytes;
} SIGNATURES[] = {
    SIGNATURE(PACKING_GZIP, 0, "\x1F\x8B"),
    SIGNATURE(PACKING_XZ, 0, "\xFD\x37zXZ\0"),
    SIGNATURE(PACKING_ZSTD, 0, "\x28\xB5\x2F\xFD"),
    SIGNATURE(PACKING_ZSTD, 1, "\x2A\x4D\x18"), /* a skippable frame */
    SIGNATURE(PACKING_ZIP, 0, "PK\3\4"),
    SIGNATURE(PACKING_TAR, 257, "ustar\0"),
    SIGNATURE(PACKING_TAR, 257, "ustar  \0"),
    SIGNATURE(PACKING_BZIP2, 4, "1AY&SY"),           /* its first block */
    SIGNATURE(PACKING_BZIP2, 4, "\x17\x72\x45\x38"), /* no block */
};

static packing find_packing(const byte_buffer *bytes)
{
    for (size_t k = 0; k < sizeof SIGNATURES / sizeof *SIGNATURES; k++) {
        int offset = SIGNATURES[k].offset;
        if (bytes->size >= offset + SIGNATURES[k].length &&
            memcmp(bytes->data + offset, SIGNATURES[k].bytes, SIGNATURES[k].length) == 0) {
            return SIGNATURES[k].kind;
        }
    }
    return PACKING_NONE;
}

static mwu_status unpack_layers(mwu_context *context, const archive_support *support,
                                byte_buffer *bytes)
{
    for (int layer = 0; find_packing(bytes) != PACKING_NONE; layer++) {
        byte_buffer plain = {0};
        mwu_status status =
            layer < MOST_LAYERS
                ? support->unpack(context, find_packing(bytes), bytes, &plain)
                : MWU_FAIL(context, MWU_BAD_INPUT, "packed over %d times", MOST_LAYERS);
        free(bytes->data);
        *bytes = plain;
        if (status != MWU_OK) {
            return status;
        }
    }
    return MWU_OK;
}

mwu_status bytes_unpack(mwu_context *context, const char *name, byte_buffer *bytes)
{
    if (find_packing(bytes) == PACKING_NONE) {
        return MWU_OK;
    }
    mwu_support *module = NULL;
    const void *support = NULL;
    mwu_status status =
        mwu_support_load(context, "archive", ARCHIVE_SUPPORT_SYMBOL, &module, &support);
    if (status != MWU_OK) {
        return MWU_FAIL(context, status, "%s: cannot unpack it: %s", name,
                        mwu_context_message(context));
    }
    status = unpack_layers(context, support, bytes);
    mwu_support_close(module);
    if (status != MWU_OK) {
        mwu_context_explain(context, "%s:%" PRId64 ": %s", name, bytes_line_at(bytes, bytes->size),
                            mwu_context_message(context));
    }
    return status;
}
