/* What the support module for compressed files offers. It is private to the library. */
#ifndef MWU_IO_ARCHIVE_H
#define MWU_IO_ARCHIVE_H

#include "io/bytes.h"

typedef enum packing {
    PACKING_NONE,
    PACKING_GZIP,
    PACKING_BZIP2,
    PACKING_XZ,
    PACKING_ZSTD,
    PACKING_TAR,
    PACKING_ZIP
} packing;

typedef struct archive_support {
    /* Takes off one layer. On failure, `plain` has what came before the damage, and the message
     * is the bare cause. */
    mwu_status (*unpack)(mwu_context *context, packing kind, const byte_buffer *packed,
                         byte_buffer *plain);
} archive_support;

/* The number changes with the structures above. */
#define ARCHIVE_SUPPORT_SYMBOL "mwu_archive_support_2"
MWU_API extern const archive_support mwu_archive_support_2;

/* ---- Within the module */

enum { ARCHIVE_CHUNK = 1 << 18 };

/* Makes room for that many more bytes. A small file can unpack to any size, so the buffer stops
 * doubling at half the memory. */
mwu_status archive_prepare_chunk(mwu_context *context, byte_buffer *plain);

/* The file with the path `wanted`, or MWU_UNSUITED; with NULL, the only file. */
mwu_status archive_extract(mwu_context *context, packing kind, const byte_buffer *packed,
                           const char *wanted, byte_buffer *plain);

/* One sheet of an Excel workbook, as CSV; MWU_UNSUITED if the zip file is no workbook. */
mwu_status workbook_convert(mwu_context *context, const byte_buffer *packed, byte_buffer *plain);

#endif
