/* MPS, fixed and free: lines into fields and sections. */
#include "formats/lp/mps.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { MESSAGE_ROOM = 1024, SECOND_ROW_FIELD = 4 /* where $ may begin a comment */ };

typedef enum section_kind { PREAMBLE, DATA, END, NOT_LINEAR } section_kind;

typedef struct section {
    const char *name;
    section_kind kind;
    mps_reader *read;
} section;

static const section SECTIONS[] = {
    {"NAME", PREAMBLE, NULL},
    {"OBJSENSE", PREAMBLE, mps_read_sense},
    {"OBJSENS", PREAMBLE, mps_read_sense},
    {"OBJNAME", PREAMBLE, mps_read_objective_name},
    {"ROWS", DATA, mps_read_row},
    {"LAZYCONS", DATA, mps_read_row},
    {"USERCUTS", DATA, mps_read_cut},
    {"COLUMNS", DATA, mps_read_column},
    {"RHS", DATA, mps_read_side},
    {"RANGES", DATA, mps_read_range},
    {"BOUNDS", DATA, mps_read_bound},
    {"ENDATA", END, NULL},
    {"QUADOBJ", NOT_LINEAR, NULL},
    {"QMATRIX", NOT_LINEAR, NULL},
    {"QSECTION", NOT_LINEAR, NULL},
    {"QCMATRIX", NOT_LINEAR, NULL},
    {"CSECTION", NOT_LINEAR, NULL},
    {"SOS", NOT_LINEAR, NULL},
    {"SETS", NOT_LINEAR, NULL},
    {"INDICATORS", NOT_LINEAR, NULL},
    {"GENCONS", NOT_LINEAR, NULL},
    {"PWLOBJ", NOT_LINEAR, NULL},
};

/* Where the fields of a fixed line start, from 0. A number may spill into the blanks around it;
 * what follows the last limit is a card's sequence number. */
static const size_t FIELD_STARTS[MPS_MOST_FIELDS + 1] = {0, 4, 14, 22, 39, 47, 72};

static const section *find_section(mwu_span word)
{
    for (size_t k = 0; k < sizeof SECTIONS / sizeof *SECTIONS; k++) {
        if (mwu_span_is(word, SECTIONS[k].name)) {
            return &SECTIONS[k];
        }
    }
    return NULL;
}

bool lp_is_mps(mwu_text *text)
{
    mwu_text_set_comments(text, "*#");
    const section *first = mwu_text_next_line(text) ? find_section(mwu_text_take_word(text)) : NULL;
    return first && (first->kind == PREAMBLE || first->read == mps_read_row);
}

static void split_free(mwu_text *text, mps_line *line)
{
    for (line->count = 0; line->count < MPS_MOST_FIELDS; line->count++) {
        line->fields[line->count] = mwu_text_take_word(text);
        if (line->fields[line->count].length == 0) {
            return;
        }
    }
}

static mwu_span cut_field(mwu_span whole, int field)
{
    size_t end = FIELD_STARTS[field + 1] < whole.length ? FIELD_STARTS[field + 1] : whole.length;
    size_t start = FIELD_STARTS[field] < end ? FIELD_STARTS[field] : end;
    while (start < end && whole.start[start] == ' ') {
        start++;
    }
    while (start < end && (whole.start[end - 1] == ' ' || whole.start[end - 1] == '\t')) {
        end--;
    }
    return (mwu_span){whole.start + start, end - start};
}

static void split_fixed(mwu_text *text, mwu_span whole, mps_line *line)
{
    bool commented = false;
    line->count = 0;
    for (int k = 0; k < MPS_MOST_FIELDS; k++) {
        mwu_span field = cut_field(whole, k);
        if (field.length == 0) {
            continue;
        }
        line->fields[line->count++] = field;
        size_t limit = FIELD_STARTS[k + 1];
        commented = commented || (k == SECOND_ROW_FIELD && field.start[0] == '$');
        if (!commented && limit < whole.length && whole.start[limit - 1] != ' ' &&
            whole.start[limit] != ' ') {
            mwu_text_fail(text, "\"%.*s\" runs past its field of fixed MPS", MWU_SHOW(field));
        }
    }
}

/* Rows and columns may be named like sections, and free data lines need no indent. But past the
 * preamble a data line has two words at least, and an unindented one three, unless it is a row. */
static const section *find_header(const section *current, const mps_line *line, bool indented)
{
    if (current->kind == DATA && line->count > (indented ? 1 : 2)) {
        return NULL;
    }
    if (current->read == mps_read_objective_name && indented && line->count == 1) {
        return NULL;
    }
    return find_section(line->fields[0]);
}

static void refuse_section(mwu_text *text, const section *found)
{
    mwu_text_fail(text, "a %s section is not part of a linear program", found->name);
}

static void begin_section(mps_draft *draft, const section *found, const mps_line *line)
{
    if (found->kind == NOT_LINEAR) {
        refuse_section(draft->text, found);
    } else if (found->kind == PREAMBLE && found->read && line->count > 1) {
        mps_line value = {.fields = {line->fields[1]}, .count = line->count - 1};
        found->read(draft, &value);
    }
}

/* Some files put the objective's quadratic part after the end. */
static void check_trailing_text(mps_draft *draft)
{
    while (mwu_text_next_line(draft->text)) {
        const section *found = find_section(mwu_text_take_word(draft->text));
        if (found && found->kind == NOT_LINEAR) {
            refuse_section(draft->text, found);
        }
        if (draft->trailing_line == 0) {
            draft->trailing_line = mwu_text_get_line(draft->text);
        }
    }
}

static void parse(mps_draft *draft, bool fixed)
{
    mwu_text *text = draft->text;
    /* PuLP gives the sense in a comment on the first line, and nowhere else. */
    draft->maximise = mwu_text_next_line(text) && mwu_text_accept(text, "*SENSE:Maximize");
    mwu_text_rewind(text);
    const section *current = &SECTIONS[0];
    while (current->kind != END && mwu_text_poll(text) == MWU_OK && mwu_text_next_line(text)) {
        mwu_span whole = mwu_text_peek_line(text);
        mps_line line;
        split_free(text, &line);
        bool indented = line.fields[0].start != whole.start;
        char first = line.fields[0].start[0];
        /* An indented name may start with a comment's mark. */
        if ((first == '*' || first == '#') &&
            (!indented || line.fields[0].length == 1 || current->kind == PREAMBLE)) {
            continue;
        }
        const section *found = find_header(current, &line, indented);
        if (found) {
            current = found;
            begin_section(draft, found, &line);
        } else if (!current->read || (current->kind == DATA && line.count == 1 && !indented)) {
            mwu_text_fail(text, "\"%.*s\" is not a known section of MPS", MWU_SHOW(line.fields[0]));
        } else {
            if (fixed && current->kind == DATA) {
                split_fixed(text, whole, &line);
            }
            if (line.count > 0) {
                current->read(draft, &line);
            }
        }
    }
    if (current->kind != END) {
        mwu_text_fail(text, "the file ends without ENDATA: it may be cut short");
    }
    check_trailing_text(draft);
}

static mwu_status read_as(mwu_context *context, mwu_text *text, bool fixed, lp_model *model)
{
    mps_draft draft = {.text = text,
                       .entries.valued = true,
                       .objective = NAME_NONE,
                       .column = NAME_NONE,
                       .objective_side = NAN};
    parse(&draft, fixed);
    mwu_status status = mwu_text_status(text);
    if (status == MWU_OK) {
        status = mps_finish(context, &draft, model);
    }
    names_clear(&draft.row_names);
    names_clear(&draft.free_row_names);
    names_clear(&draft.column_names);
    lp_entries_clear(&draft.entries);
    free(draft.rows);
    free(draft.columns);
    return status;
}

mwu_status lp_read_mps_free(mwu_context *context, mwu_text *text, lp_model *model)
{
    return read_as(context, text, false, model);
}

mwu_status lp_read_mps_fixed(mwu_context *context, mwu_text *text, lp_model *model)
{
    return read_as(context, text, true, model);
}

/* A fixed file is also a free one unless its names have blanks, which break a free reading. If
 * both readings fail, the one that got further has the true cause. */
mwu_status lp_read_mps(mwu_context *context, mwu_text *text, lp_model *model)
{
    mwu_status status = lp_read_mps_free(context, text, model);
    bool parsed = model->starts != NULL;
    if (status != MWU_BAD_INPUT || parsed) {
        return status;
    }
    char message[MESSAGE_ROOM];
    snprintf(message, sizeof message, "%s", mwu_context_message(context));
    int64_t line = mwu_text_get_line(text);
    mwu_text_rewind(text);
    status = lp_read_mps_fixed(context, text, model);
    if (status == MWU_BAD_INPUT && mwu_text_get_line(text) <= line) {
        mwu_context_explain(context, "%s", message);
    }
    return status;
}
