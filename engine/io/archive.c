/* The support module that unpacks files. libarchive does xz and archives. It does not test gzip's
 * checksum, drops a damaged later stream of bzip2, and refuses zstd's long windows, so those three
 * go to their own libraries. */
#include "io/archive.h"

#include <archive.h>
#include <archive_entry.h>
#include <bzlib.h>
#include <errno.h>
#include <string.h>
#include <unistd.h>
#include <zstd.h>
#include <zstd_errors.h>

#define ZLIB_CONST
#include <zlib.h>

enum { CHUNK = ARCHIVE_CHUNK, GZIP_WRAPPER = 16 /* added to zlib's window size */ };

mwu_status archive_prepare_chunk(mwu_context *context, byte_buffer *plain)
{
    if (mwu_context_stopped(context)) {
        return MWU_FAIL(context, MWU_STOPPED, "stopped while unpacking");
    }
    if (plain->size + CHUNK <= plain->capacity) {
        return MWU_OK;
    }
    int64_t memory = (int64_t)sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE);
    if ((memory > 0 && plain->size > memory / 4) || !bytes_reserve(plain, CHUNK)) {
        return MWU_FAIL(context, MWU_NO_MEMORY, "out of memory while unpacking");
    }
    return MWU_OK;
}

/* libarchive reports some of its decoders' failed allocations as damage; errno tells them apart. */
static mwu_status refuse(mwu_context *context, const char *cause)
{
    if (errno == ENOMEM) {
        return MWU_FAIL(context, MWU_NO_MEMORY, "out of memory while unpacking");
    }
    return MWU_FAIL(context, MWU_BAD_INPUT, "the packed data is damaged or cut short (%s)",
                    cause ? cause : "it ends early");
}

static mwu_status inflate_members(mwu_context *context, z_stream *stream, const Bytef *end,
                                  byte_buffer *plain)
{
    for (;;) {
        mwu_status status = archive_prepare_chunk(context, plain);
        if (status != MWU_OK) {
            return status;
        }
        stream->avail_in = end - stream->next_in < CHUNK ? end - stream->next_in : CHUNK;
        stream->next_out = (Bytef *)plain->data + plain->size;
        stream->avail_out = CHUNK;
        int result = inflate(stream, Z_NO_FLUSH);
        plain->size += CHUNK - stream->avail_out;
        if (result == Z_STREAM_END) {
            /* Padding, or another member, may follow. */
            while (stream->next_in < end && *stream->next_in == 0) {
                stream->next_in++;
            }
            if (stream->next_in == end) {
                return MWU_OK;
            }
            inflateReset(stream);
        } else if (result != Z_OK) {
            return result == Z_MEM_ERROR ? MWU_OUT_OF_MEMORY(context)
                                         : refuse(context, stream->msg);
        }
    }
}

static mwu_status unpack_gzip(mwu_context *context, const byte_buffer *packed, byte_buffer *plain)
{
    z_stream stream = {.next_in = (const Bytef *)packed->data};
    if (inflateInit2(&stream, MAX_WBITS + GZIP_WRAPPER) != Z_OK) {
        return MWU_OUT_OF_MEMORY(context);
    }
    mwu_status status = inflate_members(context, &stream, stream.next_in + packed->size, plain);
    inflateEnd(&stream);
    return status;
}

static mwu_status unpack_bzip2(mwu_context *context, const byte_buffer *packed, byte_buffer *plain)
{
    char *end = packed->data + packed->size;
    mwu_status status = MWU_OK;
    for (char *next = packed->data; status == MWU_OK && next < end;) {
        bz_stream stream = {.next_in = next};
        int result = BZ2_bzDecompressInit(&stream, 0, 0);
        while (result == BZ_OK && (status = archive_prepare_chunk(context, plain)) == MWU_OK) {
            stream.avail_in = end - stream.next_in < CHUNK ? end - stream.next_in : CHUNK;
            stream.next_out = plain->data + plain->size;
            stream.avail_out = CHUNK;
            result = BZ2_bzDecompress(&stream);
            plain->size += CHUNK - stream.avail_out;
            result = result == BZ_OK && stream.next_in == end && stream.avail_out > 0
                         ? BZ_UNEXPECTED_EOF
                         : result;
        }
        for (next = stream.next_in; next < end && *next == 0;) {
            next++; /* padding */
        }
        BZ2_bzDecompressEnd(&stream);
        if (status == MWU_OK && result != BZ_STREAM_END) {
            status = result == BZ_MEM_ERROR
                         ? MWU_OUT_OF_MEMORY(context)
                         : refuse(context, result == BZ_UNEXPECTED_EOF ? NULL : "bad bzip2 data");
        }
    }
    return status;
}

/* In one piece the output is the window, so that may have any length. */
static mwu_status unpack_zstd(mwu_context *context, const byte_buffer *packed, byte_buffer *plain)
{
    enum { USUAL_RATIO = 8 };
    for (int64_t room = USUAL_RATIO * packed->size;; room = plain->capacity) {
        plain->size = room;
        const mwu_status status = archive_prepare_chunk(context, plain);
        plain->size = 0;
        if (status != MWU_OK) {
            return status;
        }
        const size_t size = ZSTD_decompress(plain->data, (size_t)plain->capacity, packed->data,
                                            (size_t)packed->size);
        if (ZSTD_getErrorCode(size) != ZSTD_error_dstSize_tooSmall ||
            plain->capacity / packed->size > 1 << 15) {
            plain->size = ZSTD_isError(size) ? 0 : (int64_t)size;
            return ZSTD_isError(size) ? refuse(context, ZSTD_getErrorName(size)) : MWU_OK;
        }
    }
}

static mwu_status read_entry(mwu_context *context, struct archive *reader, byte_buffer *plain)
{
    for (;;) {
        mwu_status status = archive_prepare_chunk(context, plain);
        if (status != MWU_OK) {
            return status;
        }
        la_ssize_t got = archive_read_data(reader, plain->data + plain->size, CHUNK);
        if (got <= 0) {
            return got == 0 ? MWU_OK : refuse(context, archive_error_string(reader));
        }
        plain->size += got;
    }
}

/* Not a folder or a link, nor what macOS and Windows keep beside the files. */
static bool is_content(struct archive_entry *entry)
{
    const char *path = archive_entry_pathname(entry);
    const char *slash = path ? strrchr(path, '/') : NULL;
    const char *name = slash ? slash + 1 : path;
    return archive_entry_filetype(entry) == AE_IFREG &&
           !(name && (strncmp(name, "._", 2) == 0 || strcmp(name, ".DS_Store") == 0 ||
                      strcmp(name, "Thumbs.db") == 0 || strcmp(name, "desktop.ini") == 0));
}

/* With a `wanted` path, that file; MWU_UNSUITED if there is none. */
static mwu_status read_only_file(mwu_context *context, struct archive *reader, const char *wanted,
                                 byte_buffer *plain)
{
    bool found = false;
    for (;;) {
        struct archive_entry *entry = NULL;
        int result = archive_read_next_header(reader, &entry);
        if (result == ARCHIVE_EOF && wanted) {
            return MWU_UNSUITED;
        }
        if (result == ARCHIVE_EOF) {
            return found || archive_format(reader) == ARCHIVE_FORMAT_EMPTY
                       ? MWU_OK
                       : MWU_FAIL(context, MWU_BAD_INPUT, "the archive holds no file");
        }
        /* A warning is about a name that the locale cannot show. */
        if (result != ARCHIVE_OK && result != ARCHIVE_WARN) {
            return refuse(context, archive_error_string(reader));
        }
        const char *path = archive_entry_pathname(entry);
        if (wanted && path && strcmp(path, wanted) == 0) {
            return read_entry(context, reader, plain);
        }
        if (wanted || !is_content(entry)) {
            continue;
        }
        if (found) {
            plain->size = 0;
            return MWU_FAIL(context, MWU_BAD_INPUT,
                            "the archive holds more than one file: unpack it, and name one");
        }
        found = true;
        mwu_status status = read_entry(context, reader, plain);
        if (status != MWU_OK) {
            return status;
        }
    }
}

mwu_status archive_extract(mwu_context *context, packing kind, const byte_buffer *packed,
                           const char *wanted, byte_buffer *plain)
{
    struct archive *reader = archive_read_new();
    if (!reader) {
        return MWU_OUT_OF_MEMORY(context);
    }
    if (kind == PACKING_XZ) {
        archive_read_support_filter_xz(reader);
        archive_read_support_format_raw(reader);
        archive_read_support_format_empty(reader);
    } else {
        archive_read_support_format_tar(reader);
        archive_read_support_format_zip_seekable(reader);
    }
    /* A stream whose first block is damaged is taken for plain data, and would pass unchanged. */
    bool opened = archive_read_open_memory(reader, packed->data, packed->size) == ARCHIVE_OK &&
                  (kind != PACKING_XZ || archive_filter_code(reader, 0) != ARCHIVE_FILTER_NONE);
    mwu_status status = opened ? read_only_file(context, reader, wanted, plain)
                               : refuse(context, archive_error_string(reader));
    archive_read_free(reader);
    return status;
}

static mwu_status unpack(mwu_context *context, packing kind, const byte_buffer *packed,
                         byte_buffer *plain)
{
    errno = 0;
    const mwu_status status =
        kind == PACKING_ZIP ? workbook_convert(context, packed, plain) : MWU_UNSUITED;
    return status != MWU_UNSUITED  ? status
           : kind == PACKING_GZIP  ? unpack_gzip(context, packed, plain)
           : kind == PACKING_BZIP2 ? unpack_bzip2(context, packed, plain)
           : kind == PACKING_ZSTD  ? unpack_zstd(context, packed, plain)
                                   : archive_extract(context, kind, packed, NULL, plain);
}

const archive_support mwu_archive_support_2 = {unpack};
