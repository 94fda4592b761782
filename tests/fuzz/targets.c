#include "targets.h"

#include "program/cli/losses.h"
#include "program/config/experiment.h"

#include <mwu/text.h>

#include <math.h>
#include <stdio.h>
#include <string.h>

static mwu_status read_instance(fuzz_rig *rig)
{
    mwu_context *context = rig->context;
    mwu_options *options = NULL;
    mwu_instance *instance = NULL;
    mwu_status status =
        mwu_options_create(context, mwu_plugin_get_table(rig->plugin)->options, &options);
    if (status == MWU_OK) {
        status = mwu_options_set(context, options, "format", rig->target->format);
    }
    if (status == MWU_OK && rig->has_second) {
        status = mwu_options_set(context, options, "demands", rig->second);
    }
    if (status == MWU_OK) {
        status = mwu_instance_open(context, rig->plugin, rig->first, options, &instance);
    }
    mwu_instance_close(instance);
    mwu_options_destroy(options);
    return status;
}

static void put_number(FILE *zip, uint32_t value, int bytes)
{
    for (int k = 0; k < bytes; k++) {
        putc((int)(value >> 8 * k & 0xFF), zip);
    }
}

/* What a zip file's two kinds of header share: an entry that is stored as it is. */
static void put_entry(FILE *zip, mwu_span part, const char *name)
{
    uint32_t sum = ~0U;
    for (size_t k = 0; k < 8 * part.length; k++) {
        sum ^= k % 8 == 0 ? (unsigned char)part.start[k / 8] : 0;
        sum = sum >> 1 ^ (sum & 1 ? 0xEDB88320U : 0);
    }
    put_number(zip, 10, 4);   /* the version, and no flags */
    put_number(zip, 0, 4);    /* no compression, at midnight */
    put_number(zip, 0x21, 2); /* of 1 January 1980 */
    put_number(zip, ~sum, 4);
    put_number(zip, (uint32_t)part.length, 4);
    put_number(zip, (uint32_t)part.length, 4);
    put_number(zip, (uint32_t)strlen(name), 4);
}

/* Mutations would not get past a zip file's checksums. So the input is the workbook's four parts,
 * with ~ between them, and is zipped here. */
static mwu_status read_workbook(fuzz_rig *rig)
{
    static const char *const names[] = {"xl/workbook.xml", "xl/_rels/workbook.xml.rels",
                                        "xl/sharedStrings.xml", "xl/sheet.xml"};
    enum { PARTS = 4, MOST_BYTES = 8192 };
    static char bytes[MOST_BYTES];
    static char buffer[BUFSIZ];
    FILE *zip = fopen(rig->first, "r+");
    if (!zip) {
        return MWU_OUT_OF_MEMORY(rig->context);
    }
    setvbuf(zip, buffer, _IOFBF, sizeof buffer);
    mwu_span rest = {bytes, fread(bytes, 1, sizeof bytes, zip)};
    mwu_span parts[PARTS];
    long places[PARTS + 1] = {0};
    rewind(zip);
    for (int k = 0; k < PARTS && strncmp(bytes, "PK", 2) != 0; k++) {
        const char *end = memchr(rest.start, '~', rest.length);
        parts[k] = (mwu_span){rest.start, end ? (size_t)(end - rest.start) : rest.length};
        rest = end ? (mwu_span){end + 1, rest.length - parts[k].length - 1} : (mwu_span){"", 0};
        fputs("PK\3\4", zip);
        put_entry(zip, parts[k], names[k]);
        fputs(names[k], zip);
        fwrite(parts[k].start, 1, parts[k].length, zip);
        places[k + 1] = ftell(zip);
    }
    for (int k = 0; k < PARTS && places[PARTS] > 0; k++) {
        fputs("PK\1\2\12", zip);
        put_number(zip, 0, 1);
        put_entry(zip, parts[k], names[k]);
        put_number(zip, 0, 2);
        put_number(zip, 0, 4);
        put_number(zip, 0, 4);
        put_number(zip, (uint32_t)places[k], 4);
        fputs(names[k], zip);
    }
    if (places[PARTS] > 0) {
        const long size = ftell(zip) - places[PARTS];
        fputs("PK\5\6", zip);
        put_number(zip, 0, 4);
        put_number(zip, PARTS << 16 | PARTS, 4);
        put_number(zip, (uint32_t)size, 4);
        put_number(zip, (uint32_t)places[PARTS], 4);
        put_number(zip, 0, 2);
    }
    fclose(zip);
    return read_instance(rig);
}

static mwu_status read_solution(fuzz_rig *rig)
{
    double lower = 0;
    double upper = 0;
    return mwu_instance_verify(rig->context, rig->instance, rig->first, &lower, &upper);
}

/* Unpacks and decodes the file, and takes each word as what it looks like. */
static mwu_status read_words(fuzz_rig *rig)
{
    mwu_text *text = NULL;
    mwu_status status = mwu_text_open(rig->context, rig->first, &text);
    if (status != MWU_OK) {
        return status;
    }
    mwu_text_set_comments(text, "#");
    mwu_text_set_separators(text, ",");
    mwu_text_set_wrapping(text, true);
    while (mwu_text_has_word(text)) {
        const char first = mwu_text_peek_line(text).start[0];
        if (first >= '1' && first <= '9') {
            mwu_text_read_integer(text, "a count", 0, INT64_MAX);
        } else if (strchr("0+-.", first)) {
            mwu_text_read_real(text, "an amount", -INFINITY, INFINITY);
        } else if (!mwu_text_accept(text, "end")) {
            mwu_text_read_word(text, "a name");
        }
    }
    status = mwu_text_status(text);
    mwu_text_close(text);
    return status;
}

static bool names_other_folder(const config_document *document)
{
    bool found = false;
    for (int64_t s = 0; s < document->count; s++) {
        const config_section *section = &document->sections[s];
        for (int64_t e = 0; e < section->count; e++) {
            for (int64_t k = 0; k < section->entries[e].count; k++) {
                found = found || strpbrk(section->entries[e].items[k].text, "/~$");
            }
        }
    }
    return found;
}

/* Planning loads modules and lists files, so a file with a path that could lead out of the scratch
 * folder is only parsed. */
static mwu_status read_ini(fuzz_rig *rig)
{
    config_document document;
    mwu_status status = config_read(rig->context, rig->first, &document);
    const bool plans = status == MWU_OK && !names_other_folder(&document);
    config_clear(&document);
    if (plans) {
        experiment plan;
        status = experiment_read(rig->context, rig->first, &plan);
        experiment_clear(&plan);
    }
    return status;
}

static mwu_status read_losses(fuzz_rig *rig)
{
    loss_table table;
    const mwu_status status = loss_table_read(rig->context, rig->first, NULL, INFINITY, &table);
    loss_table_clear(&table);
    return status;
}

/* A target whose format is "auto" has no seeds of its own, and starts from all the others. */
const fuzz_target fuzz_targets[] = {
    {"scanner", read_words, NULL, NULL, NULL},
    {"ini", read_ini, NULL, NULL, NULL},
    {"losses", read_losses, NULL, NULL, NULL},

    {"cover-auto", read_instance, "cover", "auto", NULL},
    {"scp", read_instance, "cover", "scp", NULL},
    {"rail", read_instance, "cover", "rail", NULL},
    {"steiner", read_instance, "cover", "steiner", NULL},
    {"pace-hs", read_instance, "cover", "pace-hs", NULL},
    {"pace-ds", read_instance, "cover", "pace-ds", NULL},
    {"mps", read_instance, "cover", "mps", NULL},
    {"mps-fixed", read_instance, "cover", "mps-fixed", NULL},
    {"lp", read_instance, "cover", "lp", NULL},

    {"maxcut-auto", read_instance, "maxcut", "auto", NULL},
    {"gset", read_instance, "maxcut", "gset", NULL},
    {"edges", read_instance, "maxcut", "edges", NULL},
    {"mtx", read_instance, "maxcut", "mtx", NULL},
    {"dimacs", read_instance, "maxcut", "dimacs", NULL},
    {"pace", read_instance, "maxcut", "pace", NULL},
    {"metis", read_instance, "maxcut", "metis", NULL},
    {"sdpa", read_instance, "maxcut", "sdpa", NULL},
    {"graphml", read_instance, "maxcut", "graphml", NULL},
    {"gml", read_instance, "maxcut", "gml", NULL},

    {"flow-auto", read_instance, "flow", "auto", NULL},
    {"tntp", read_instance, "flow", "tntp", NULL},
    {"sndlib", read_instance, "flow", "sndlib", NULL},
    {"repetita", read_instance, "flow", "repetita", NULL},
    {"planar", read_instance, "flow", "planar", NULL},
    {"sndlib-xml", read_instance, "flow", "sndlib-xml", NULL},
    {"csv", read_instance, "flow", "csv", NULL},

    {"game", read_instance, "game", "auto", NULL},
    {"bmatch", read_instance, "bmatch", "csv", NULL},
    {"workbook", read_workbook, "bmatch", "csv", NULL},
    {"sdp", read_instance, "sdp", "sdpa", NULL},

    {"cover-solution", read_solution, "cover", NULL, "p hs 3 3\n1 2\n2 3\n1 3\n"},
    {"maxcut-solution", read_solution, "maxcut", NULL, "3 3\n1 2 1\n2 3 1\n1 3 1\n"},
    {"flow-solution", read_solution, "flow", NULL, "3\n3\n1\n1 2 1 4\n2 3 1 4\n1 3 1 2\n1 3 3\n"},
    {0}};
