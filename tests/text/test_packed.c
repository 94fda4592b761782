/* Compressed files and archives, whole and damaged. */
#include "support/files.h"

#include <mwu/table.h>

#include <archive.h>
#include <archive_entry.h>

enum { ROOM = 1 << 14 };

typedef struct packed {
    char bytes[ROOM];
    size_t size;
} packed;

static const char CONTENT[] = "3 3\n1 1 1\n2 1 2\n2 2 3\n2 1 3\n";
static const char *const ONE_FILE[] = {"in", NULL};
static const int FILTERS[] = {ARCHIVE_FILTER_GZIP, ARCHIVE_FILTER_BZIP2, ARCHIVE_FILTER_XZ,
                              ARCHIVE_FILTER_ZSTD};
enum { FILTER_COUNT = sizeof FILTERS / sizeof *FILTERS };

/* Every file holds CONTENT; a name that ends in '/' is a folder. */
static packed pack(int filter, int format, const char *const *names)
{
    packed out = {0};
    struct archive *writer = archive_write_new();
    assert_int_equal(archive_write_add_filter(writer, filter), ARCHIVE_OK);
    assert_int_equal(archive_write_set_format(writer, format), ARCHIVE_OK);
    archive_write_set_bytes_in_last_block(writer, 1);
    assert_int_equal(archive_write_open_memory(writer, out.bytes, ROOM, &out.size), ARCHIVE_OK);
    for (; *names; names++) {
        bool folder = (*names)[strlen(*names) - 1] == '/';
        size_t size = folder ? 0 : strlen(CONTENT);
        struct archive_entry *entry = archive_entry_new();
        archive_entry_set_pathname(entry, *names);
        archive_entry_set_filetype(entry, folder ? AE_IFDIR : AE_IFREG);
        archive_entry_set_size(entry, (la_int64_t)size);
        assert_int_equal(archive_write_header(writer, entry), ARCHIVE_OK);
        assert_int_equal(archive_write_data(writer, CONTENT, size), size);
        archive_entry_free(entry);
    }
    assert_int_equal(archive_write_free(writer), ARCHIVE_OK);
    return out;
}

/* Gives the number of copies of CONTENT that the file holds, or 0 if it is refused for `cause`. */
static size_t count_copies(const packed *file, const char *cause)
{
    mwu_context *context = mwu_context_create();
    mwu_text *text = NULL;
    size_t copies = 0;
    mwu_status status = mwu_text_open(context, scratch_bytes("in", file->bytes, file->size), &text);
    if (status == MWU_OK) {
        mwu_span all = mwu_text_get_unread(text);
        copies = all.length / strlen(CONTENT);
        assert_true(copies > 0 && all.length % strlen(CONTENT) == 0);
        for (size_t k = 0; k < copies; k++) {
            assert_memory_equal(all.start + k * strlen(CONTENT), CONTENT, strlen(CONTENT));
        }
    } else {
        assert_int_equal(status, MWU_BAD_INPUT);
        assert_contains(mwu_context_message(context), cause);
    }
    mwu_text_close(text);
    mwu_context_destroy(context);
    return copies;
}

static void streams_open_alone_and_joined(void **state)
{
    (void)state;
    for (int k = 0; k < FILTER_COUNT; k++) {
        packed file = pack(FILTERS[k], ARCHIVE_FORMAT_RAW, ONE_FILE);
        assert_int_equal(count_copies(&file, "no refusal"), 1);
        memcpy(file.bytes + file.size, file.bytes, file.size);
        file.size *= 2;
        assert_int_equal(count_copies(&file, "no refusal"), 2);
        for (const size_t half = file.size / 2; --file.size > half + 6;) {
            assert_int_equal(count_copies(&file, "damaged or cut short"), 0);
        }
    }
}

static void skippable_frames_are_skipped(void **state)
{
    (void)state;
    const packed frame = pack(ARCHIVE_FILTER_ZSTD, ARCHIVE_FORMAT_RAW, ONE_FILE);
    packed file = {"\x50\x2A\x4D\x18\2\0\0\0hi", 10};
    memcpy(file.bytes + file.size, frame.bytes, frame.size);
    file.size += frame.size;
    assert_int_equal(count_copies(&file, "no refusal"), 1);
}

static void a_workbook_becomes_its_first_sheet(void **state)
{
    (void)state;
    static const char *const parts[][2] = {
        {"xl/workbook.xml",
         "<workbook xmlns:r='r'><sheets><sheet name='A' r:id='k'/></sheets></workbook>"},
        {"xl/_rels/workbook.xml.rels",
         "<Relationships><Relationship Id='k' Target='s.xml'/></Relationships>"},
        {"xl/sharedStrings.xml", "<sst><si><t>to</t></si></sst>"},
        {"xl/s.xml", "<worksheet><sheetData><row r='1'><c r='A1' t='s'><v>0</v></c><c "
                     "r='C1'><v>2.5</v></c></row></sheetData></worksheet>"}};
    packed file = {0};
    struct archive *writer = archive_write_new();
    archive_write_set_format_zip(writer);
    archive_write_set_bytes_in_last_block(writer, 1);
    archive_write_open_memory(writer, file.bytes, ROOM, &file.size);
    for (size_t k = 0; k < sizeof parts / sizeof *parts; k++) {
        struct archive_entry *entry = archive_entry_new();
        archive_entry_set_pathname(entry, parts[k][0]);
        archive_entry_set_filetype(entry, AE_IFREG);
        archive_write_header(writer, entry);
        archive_write_data(writer, parts[k][1], strlen(parts[k][1]));
        archive_entry_free(entry);
    }
    archive_write_free(writer);
    mwu_context *context = mwu_context_create();
    mwu_text *text = NULL;
    mwu_table *table = NULL;
    const mwu_role roles[] = {{"a", 0}, {"b", 0}, {"c", MWU_ROLE_NUMBER}};
    assert_int_equal(mwu_text_open(context, scratch_bytes("in", file.bytes, file.size), &text),
                     MWU_OK);
    assert_int_equal(mwu_table_open(text, &(mwu_table_spec){.roles = roles, .count = 3}, &table),
                     MWU_OK);
    assert_true(mwu_table_next(table) && mwu_span_is(mwu_table_get(table, 0), "to"));
    assert_true(mwu_table_get(table, 1).length == 0 &&
                mwu_table_read_real(table, 2, "c", 0, 9) == 2.5);
    mwu_table_close(table, false);
    mwu_text_close(text);
    mwu_context_destroy(context);
}

static void an_archive_holds_one_file(void **state)
{
    (void)state;
    static const int kinds[][2] = {{ARCHIVE_FILTER_NONE, ARCHIVE_FORMAT_TAR_USTAR},
                                   {ARCHIVE_FILTER_XZ, ARCHIVE_FORMAT_TAR_GNUTAR},
                                   {ARCHIVE_FILTER_GZIP, ARCHIVE_FORMAT_TAR_PAX_INTERCHANGE},
                                   {ARCHIVE_FILTER_NONE, ARCHIVE_FORMAT_ZIP}};
    for (size_t k = 0; k < sizeof kinds / sizeof *kinds; k++) {
        packed file = pack(kinds[k][0], kinds[k][1],
                           (const char *[]){"d/", "d/._a", "d/.DS_Store", "d/a", NULL});
        assert_int_equal(count_copies(&file, "no refusal"), 1);
        file = pack(kinds[k][0], kinds[k][1], (const char *[]){"a", "b", NULL});
        assert_int_equal(count_copies(&file, "in:1: the archive holds more than one file"), 0);
        file = pack(kinds[k][0], kinds[k][1], (const char *[]){"d/", NULL});
        assert_int_equal(count_copies(&file, "in:1: the archive holds no file"), 0);
    }
}

static void damage_never_changes_the_text(void **state)
{
    (void)state;
    enum { SIGNATURE_SIZE = 10, TAR_BLOCK = 512 };
    for (int k = 0; k < FILTER_COUNT; k++) {
        const packed whole = pack(FILTERS[k], ARCHIVE_FORMAT_RAW, ONE_FILE);
        for (size_t at = SIGNATURE_SIZE; at < whole.size; at++) {
            packed file = whole;
            file.size = at;
            assert_int_equal(count_copies(&file, "damaged or cut short"), 0);
            /* Zstandard's checksum is optional, and libarchive writes none. */
            if (FILTERS[k] != ARCHIVE_FILTER_ZSTD) {
                file.size = whole.size;
                file.bytes[at] ^= 1;
                assert_in_range(count_copies(&file, "damaged or cut short"), 0, 1);
            }
        }
    }
    packed file = pack(ARCHIVE_FILTER_NONE, ARCHIVE_FORMAT_TAR_USTAR, ONE_FILE);
    file.size = TAR_BLOCK + strlen(CONTENT) - 1;
    assert_int_equal(count_copies(&file, "damaged or cut short"), 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(streams_open_alone_and_joined),
        cmocka_unit_test(skippable_frames_are_skipped),
        cmocka_unit_test(a_workbook_becomes_its_first_sheet),
        cmocka_unit_test(an_archive_holds_one_file),
        cmocka_unit_test(damage_never_changes_the_text),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
