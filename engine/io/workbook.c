/* An Excel workbook (Office Open XML) is a zip file of XML parts. One sheet becomes CSV, with a
 * line for each of its rows, so that messages give the row's number. Cells keep their stored
 * values. */
#include "core/context.h"
#include "io/archive.h"

#include <expat.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The first two are Excel's own limits. */
enum { MOST_ROWS = 1 << 20, MOST_COLUMNS = 1 << 14, MOST_DEPTH = 64, NAME_SIZE = 256 };

typedef struct workbook {
    mwu_context *context;
    XML_Parser parser;
    mwu_status status;
    int depth;

    const char *wanted; /* the option sheet, or NULL */
    char name[NAME_SIZE], relation[NAME_SIZE], path[NAME_SIZE];
    int64_t sheets;
    bool by_name;

    byte_buffer strings; /* the shared ones, each ending with a NUL */
    int64_t *starts, count, capacity;

    byte_buffer *csv, value;
    int64_t row, column;
    char type; /* of the cell: s for a shared string, t for other text, else 0 */
    bool in_value, in_phonetics;
} workbook;

static void refuse(workbook *self, const char *cause)
{
    if (self->status == MWU_OK) {
        self->status =
            MWU_FAIL(self->context, MWU_BAD_INPUT, "the Excel workbook is damaged: %s", cause);
    }
}

static void put(workbook *self, byte_buffer *bytes, char c)
{
    if (self->status == MWU_OK && bytes->size == bytes->capacity) {
        self->status = archive_prepare_chunk(self->context, bytes);
    }
    if (self->status == MWU_OK) {
        bytes->data[bytes->size++] = c;
    }
}

static const char *drop_prefix(const char *name)
{
    return strrchr(name, ':') ? strrchr(name, ':') + 1 : name;
}

static const char *find(const char **attributes, const char *name)
{
    while (*attributes && strcmp(drop_prefix(*attributes), name) != 0) {
        attributes += 2;
    }
    return *attributes ? attributes[1] : "";
}

static void consider_sheet(workbook *self, const char **attributes)
{
    const char *name = find(attributes, "name");
    char number[NAME_SIZE];
    snprintf(number, sizeof number, "%lld", (long long)++self->sheets);
    const bool named = self->wanted && strcmp(name, self->wanted) == 0;
    if (named || (!self->by_name && strcmp(number, self->wanted ? self->wanted : "1") == 0)) {
        snprintf(self->name, sizeof self->name, "%s", name);
        snprintf(self->relation, sizeof self->relation, "%s", find(attributes, "id"));
        self->by_name = named;
    }
}

static void begin_row(workbook *self, const char *number)
{
    const int64_t row = *number ? strtoll(number, NULL, 10) : self->row + 1;
    if (row <= self->row || row > MOST_ROWS) {
        refuse(self, "its rows are out of order");
    }
    for (; self->status == MWU_OK && self->row < row; self->row++) {
        if (self->row > 0) {
            put(self, self->csv, '\n');
        }
    }
    self->column = 0;
}

/* `place` is as in "AB12". */
static void begin_cell(workbook *self, const char *place, const char *type)
{
    int64_t column = *place ? 0 : self->column + 1;
    for (; *place >= 'A' && *place <= 'Z' && column <= MOST_COLUMNS; place++) {
        column = 26 * column + (*place - 'A' + 1);
    }
    if (column <= self->column || column > MOST_COLUMNS) {
        refuse(self, "its cells are out of order");
    }
    for (; self->status == MWU_OK && self->column < column; self->column++) {
        if (self->column > 0) {
            put(self, self->csv, ',');
        }
    }
    self->type = (char)(strcmp(type, "s") == 0 ? 's' : *type && !strchr("nbe", *type) ? 't' : 0);
    self->value.size = 0;
}

static void begin_element(void *user, const char *element, const char **attributes)
{
    workbook *self = user;
    const char *name = drop_prefix(element);
    if (++self->depth > MOST_DEPTH) {
        refuse(self, "its elements are nested too deeply");
    } else if (strcmp(name, "sheet") == 0 && !*self->path) {
        consider_sheet(self, attributes);
    } else if (strcmp(name, "Relationship") == 0 &&
               strcmp(find(attributes, "Id"), self->relation) == 0) {
        const char *target = find(attributes, "Target");
        snprintf(self->path, sizeof self->path, "%s%s", *target == '/' ? "" : "xl/",
                 target + (*target == '/'));
    } else if (strcmp(name, "row") == 0) {
        begin_row(self, find(attributes, "r"));
    } else if (strcmp(name, "c") == 0) {
        begin_cell(self, find(attributes, "r"), find(attributes, "t"));
    } else if (strcmp(name, "si") == 0) {
        self->value.size = 0;
    }
    self->in_phonetics |= strcmp(name, "rPh") == 0;
    self->in_value = !self->in_phonetics && (strcmp(name, "v") == 0 || strcmp(name, "t") == 0);
    if (self->status != MWU_OK) {
        XML_StopParser(self->parser, XML_FALSE);
    }
}

static void add_text(void *user, const char *text, int length)
{
    workbook *self = user;
    for (int k = 0; self->in_value && k < length; k++) {
        put(self, &self->value, (char)((unsigned char)text[k] < ' ' ? ' ' : text[k]));
    }
}

static void end_cell(workbook *self)
{
    const char *text = self->value.data;
    const int64_t index = self->type == 's' ? strtoll(text, NULL, 10) : 0;
    if (self->type == 's' && *text) {
        if (index < 0 || index >= self->count) {
            refuse(self, "a cell refers to a string that it lacks");
            return;
        }
        text = self->strings.data + self->starts[index];
    }
    const bool quoted = *text && (self->type || strpbrk(text, ",\""));
    for (int ends = 0; ends < 2; ends++) {
        if (quoted) {
            put(self, self->csv, '"');
        }
        for (; *text; text++) {
            put(self, self->csv, *text);
            if (*text == '"') {
                put(self, self->csv, '"');
            }
        }
    }
}

static void end_element(void *user, const char *element)
{
    workbook *self = user;
    const char *name = drop_prefix(element);
    const bool cell = strcmp(name, "c") == 0;
    self->depth--;
    self->in_value = false;
    self->in_phonetics &= strcmp(name, "rPh") != 0;
    if (!cell && strcmp(name, "si") != 0) {
        return;
    }
    put(self, &self->value, '\0');
    if (self->status == MWU_OK && cell) {
        end_cell(self);
    } else if (self->status == MWU_OK &&
               !mwu_array_reserve(&self->starts, &self->capacity, self->count + 1,
                                  sizeof *self->starts)) {
        self->status = MWU_OUT_OF_MEMORY(self->context);
    } else if (self->status == MWU_OK) {
        self->starts[self->count++] = self->strings.size;
        for (int64_t k = 0; k < self->value.size; k++) {
            put(self, &self->strings, self->value.data[k]);
        }
    }
    self->value.size = 0;
}

static void refuse_doctype(void *user, const char *name, const char *system, const char *public,
                           int subset)
{
    (void)name, (void)system, (void)public, (void)subset;
    workbook *self = user;
    refuse(self, "it has a DOCTYPE");
    XML_StopParser(self->parser, XML_FALSE);
}

/* Returns whether the part is there. */
static bool parse_part(workbook *self, const byte_buffer *packed, const char *path)
{
    byte_buffer part = {0};
    const mwu_status status = self->status == MWU_OK
                                  ? archive_extract(self->context, PACKING_ZIP, packed, path, &part)
                                  : self->status;
    self->status = status == MWU_UNSUITED ? MWU_OK : status;
    if (status == MWU_OK && !(self->parser = XML_ParserCreate(NULL))) {
        self->status = MWU_OUT_OF_MEMORY(self->context);
    } else if (status == MWU_OK) {
        XML_SetUserData(self->parser, self);
        XML_SetElementHandler(self->parser, begin_element, end_element);
        XML_SetCharacterDataHandler(self->parser, add_text);
        XML_SetStartDoctypeDeclHandler(self->parser, refuse_doctype);
        for (int64_t at = 0; self->status == MWU_OK && at <= part.size; at += ARCHIVE_CHUNK) {
            const bool last = part.size - at < ARCHIVE_CHUNK;
            if (XML_Parse(self->parser, part.data + at,
                          last ? (int)(part.size - at) : ARCHIVE_CHUNK, last) != XML_STATUS_OK) {
                self->status = XML_GetErrorCode(self->parser) == XML_ERROR_NO_MEMORY
                                   ? MWU_OUT_OF_MEMORY(self->context)
                                   : self->status;
                refuse(self, XML_ErrorString(XML_GetErrorCode(self->parser)));
            }
        }
        XML_ParserFree(self->parser);
    }
    free(part.data);
    return status != MWU_UNSUITED;
}

mwu_status workbook_convert(mwu_context *context, const byte_buffer *packed, byte_buffer *plain)
{
    const mwu_options *options = context->root->options;
    workbook self = {.context = context,
                     .csv = plain,
                     .wanted = options ? mwu_options_text(options, "sheet") : NULL};
    if (!parse_part(&self, packed, "xl/workbook.xml")) {
        return MWU_UNSUITED;
    }
    if (self.status == MWU_OK && !*self.relation) {
        self.status = MWU_FAIL(context, MWU_BAD_INPUT,
                               "the Excel workbook has %lld sheets, and none is \"%s\"",
                               (long long)self.sheets, self.wanted ? self.wanted : "1");
    }
    parse_part(&self, packed, "xl/_rels/workbook.xml.rels");
    parse_part(&self, packed, "xl/sharedStrings.xml");
    char path[NAME_SIZE];
    memcpy(path, self.path, sizeof path);
    if (!parse_part(&self, packed, path)) {
        refuse(&self, "the sheet is missing");
    }
    put(&self, plain, '\n');
    if (self.status == MWU_OK) {
        mwu_log(context, MWU_LOG_NOTE, "the workbook's sheet \"%s\" is read%s", self.name,
                self.sheets > 1 ? "; sheet= picks another" : "");
    }
    free(self.strings.data);
    free(self.value.data);
    free(self.starts);
    return self.status;
}
