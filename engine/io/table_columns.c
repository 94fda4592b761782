/* Which column of a table has which role. */
#include "io/table.h"

#include <stdio.h>
#include <stdlib.h>

/* Columns that number or label the rows. Names are compared without blanks and _ - . # */
static const char INDEX_NAMES[] = "|index|unnamed:0|level0|id|edge id|link id|row|no|key|1";
static const char NO_AMOUNTS[] = "label|type|time|timestamp|date|year";

static mwu_span get_cell(const sample *seen, int k, int32_t column)
{
    return column < seen->rows[k].count ? seen->rows[k].fields[column] : (mwu_span){"", 0};
}

static bool is_uniform(const sample *seen, int32_t column, bool numbers)
{
    int rows = 0;
    for (int k = seen->first; k < seen->count; k++) {
        if (!seen->marked[k] && csv_is_number(get_cell(seen, k, column)) != numbers) {
            return false;
        }
        rows += !seen->marked[k];
    }
    return rows > 0;
}

bool sample_has_numbers(const sample *seen, int32_t column)
{
    return is_uniform(seen, column, true);
}

bool sample_has_text(const sample *seen, int32_t column)
{
    return is_uniform(seen, column, false);
}

bool sample_counts(const sample *seen, int32_t column, int rows)
{
    int64_t next = -1;
    for (int k = seen->first; k < seen->count; k++) {
        int64_t number = 0;
        if (seen->marked[k]) {
            continue;
        }
        if (!mwu_span_to_integer(get_cell(seen, k, column), &number) || number < 0 ||
            (next < 0 ? number > 1 : number != next)) {
            return false;
        }
        next = number + 1;
        rows--;
    }
    return rows <= 0;
}

static bool is_taken(const table *self, int32_t column)
{
    for (int32_t k = 0; k < self->shown.count; k++) {
        if (self->places[k] == column) {
            return true;
        }
    }
    return false;
}

static bool is_index(const table *self, int32_t column)
{
    return self->names && mwu_span_is_named(self->names[column], INDEX_NAMES) &&
           (column == 0 || !csv_is_number(self->names[column]));
}

static mwu_span take_item(const char **list)
{
    *list += strspn(*list, " ,");
    const mwu_span item = {*list, strcspn(*list, " ,")};
    *list += item.length;
    return item;
}

/* A column as columns= gives it: by its name, or its number from 1. */
static int32_t find_given(table *self, mwu_span item)
{
    char name[DOUBT_SIZE];
    int64_t number = 0;
    if (mwu_span_to_integer(item, &number) && number >= 1 && number <= self->shown.width) {
        return (int32_t)number - 1;
    }
    snprintf(name, sizeof name, "%.*s", (int)item.length, item.start);
    for (int32_t at = 0; self->names && at < self->shown.width; at++) {
        if (mwu_span_is_named(self->names[at], name)) {
            return at;
        }
    }
    if (!mwu_span_is(item, "none")) {
        mwu_text_fail_at(self->text, self->header_line + !self->names,
                         "columns= names \"%.*s\", which is none of the table's %d columns",
                         MWU_SHOW(item), self->shown.width);
    }
    return MWU_CSV_ABSENT;
}

/* Returns the roles that the option settles, as bits. A bare list settles all. */
static uint32_t obey(table *self, const char *option)
{
    uint32_t settled = 0;
    int32_t position = 0;
    for (mwu_span item; option && (item = take_item(&option)).length > 0;) {
        const char *colon = memchr(item.start, ':', item.length);
        const mwu_span role = {item.start, colon ? (size_t)(colon - item.start) : 0};
        int32_t k = colon ? 0 : position++;
        if (colon ? self->spec.others && mwu_span_is_named(role, self->spec.others)
                  : self->spec.secondary) {
            continue;
        }
        while (colon && k < self->spec.count &&
               !mwu_span_is_named(role, self->spec.roles[k].names)) {
            k++;
        }
        if (k >= self->spec.count) {
            mwu_text_fail_at(self->text, 1,
                             "columns= has \"%.*s\", for which this table has no role",
                             MWU_SHOW(item));
            break;
        }
        const size_t skipped = role.length + (colon != NULL);
        self->places[k] = find_given(self, (mwu_span){item.start + skipped, item.length - skipped});
        settled |= colon ? 1U << k : ~0U;
    }
    return settled;
}

/* The free column with the role's best name. */
static int32_t find_named(table *self, const char *names)
{
    int32_t found = MWU_CSV_ABSENT;
    int32_t rival = MWU_CSV_ABSENT;
    int best = INT_MAX;
    for (int32_t at = 0; at < self->shown.width; at++) {
        const int rank = is_taken(self, at) ? -1 : csv_rank_name(self->names[at], names);
        rival = rank == best ? at : rank >= 0 && rank < best ? MWU_CSV_ABSENT : rival;
        found = rank >= 0 && rank < best ? at : found;
        best = rank >= 0 && rank < best ? rank : best;
    }
    if (rival >= 0) {
        mwu_text_fail_at(self->text, self->header_line,
                         "column %d, \"%.*s\", has the name of an earlier column", rival + 1,
                         MWU_SHOW(self->names[rival]));
    }
    return found;
}

static bool is_no_amount(const table *self, int32_t column)
{
    const mwu_span name = self->names[column];
    const bool id =
        name.length > 2 && mwu_span_is((mwu_span){name.start + name.length - 2, 2}, "id") &&
        (name.start[name.length - 2] == 'I' || strchr("_ .-", name.start[name.length - 3]));
    return id || is_index(self, column) || mwu_span_is_named(name, NO_AMOUNTS);
}

/* The only column that is left, unless its name says that it holds no amount. */
static int32_t find_spare(table *self, const sample *seen)
{
    int32_t found = MWU_CSV_ABSENT;
    int32_t left = 0;
    for (int32_t at = 0; at < self->shown.width; at++) {
        if (!is_taken(self, at) && !is_no_amount(self, at)) {
            found = at;
            left++;
        }
    }
    if (left == 1 && sample_counts(seen, found, 3)) {
        table_doubt(self,
                    "column %d is taken as a number to use, but counts the rows; to leave it out, "
                    "name the others in columns=",
                    found + 1);
    }
    return left == 1 ? found : MWU_CSV_ABSENT;
}

/* The first free column; an index only if there is no other. */
static int32_t find_free(const table *self)
{
    const int32_t first = is_index(self, 0);
    for (int32_t at = first; at < self->shown.width; at++) {
        if (!is_taken(self, at)) {
            return at;
        }
    }
    return first && !is_taken(self, 0) ? 0 : MWU_CSV_ABSENT;
}

/* A header such as 0,1,2 or V1,V2,V3 says no more than the order does. */
static bool is_nameless(const table *self)
{
    bool nameless = true;
    for (int32_t at = 0; self->names && at < self->shown.width; at++) {
        const mwu_span name = self->names[at];
        const size_t letter = name.length > 1 && strchr("VX", *name.start);
        nameless &= name.length == 0 ||
                    csv_is_number((mwu_span){name.start + letter, name.length - letter});
    }
    return nameless;
}

static void place_in_order(table *self, const sample *seen)
{
    const csv_row *row = &seen->rows[seen->first < seen->count ? seen->first : 0];
    const int32_t width = self->names ? self->shown.width : row->count;
    const bool attributes = row->count > 2 && *row->fields[row->count - 1].start == '{';
    int32_t most = 0;
    int32_t fewest = 0;
    for (int32_t k = 0; k < self->spec.count; k++) {
        most += !(self->spec.roles[k].flags & MWU_ROLE_NAMED);
        fewest += !(self->spec.roles[k].flags & MWU_ROLE_OPTIONAL);
    }
    const bool indexed =
        self->names ? self->names[0].length == 0 : width == most + 1 && sample_counts(seen, 0, 2);
    if (!self->names && !indexed && width > fewest && sample_counts(seen, 0, 3) && !attributes &&
        self->shown.csv->separator != CSV_BLANKS) {
        table_doubt(self, "column 1 is taken as data (columns=1,2,...), but counts the rows as an "
                          "index does (columns=2,3,...)");
    }
    self->attributes = attributes ? row->count - 1 : MWU_CSV_ABSENT;
    for (int32_t k = 0; k < most; k++) {
        const bool number = self->spec.roles[k].flags & MWU_ROLE_NUMBER;
        const bool may_come =
            self->names || self->shown.csv->separator == CSV_BLANKS || self->spec.hidden
                ? k + indexed < width
                : k + indexed < self->shown.width;
        self->places[k] = number && attributes ? self->attributes
                          : may_come           ? k + indexed
                                               : MWU_CSV_ABSENT;
    }
    if (width - indexed > most || (width - indexed < fewest && !attributes)) {
        const char *first = self->spec.roles[0].names;
        mwu_text_fail_at(self->text, row->line,
                         "this line has %d field%s, where %d to %d are expected; add a header that "
                         "names the columns, such as %.*s, or set columns=",
                         width, width == 1 ? "" : "s", fewest, most, (int)strcspn(first, "|"),
                         first);
    }
}

static void place_by_header(table *self, const sample *seen, uint32_t settled)
{
    const mwu_role *roles = self->spec.roles;
    for (int32_t k = 0; k < self->spec.count; k++) {
        self->places[k] = settled >> k & 1 ? self->places[k] : find_named(self, roles[k].names);
    }
    self->shown.named = true;
    for (int32_t k = 0; k < self->spec.count; k++) {
        if (self->places[k] >= 0 || (settled >> k & 1)) {
            continue;
        }
        if (roles[k].flags & MWU_ROLE_SPARE) {
            self->places[k] = find_spare(self, seen);
        } else if (roles[k].flags == 0) {
            self->shown.named = false;
            self->places[k] = find_free(self);
        }
    }
}

void table_place_roles(table *self, const sample *seen, const char *option)
{
    self->shown.places = self->places = mwu_array_create(self->spec.count, sizeof *self->places);
    if (!self->places) {
        mwu_text_fail_memory(self->text);
        return;
    }
    for (; self->shown.count < self->spec.count; self->shown.count++) {
        self->places[self->shown.count] = MWU_CSV_ABSENT;
    }
    const uint32_t settled = obey(self, option);
    if (self->names && (settled || !is_nameless(self) ||
                        csv_rank_name(self->names[0], self->spec.roles[0].names) >= 0)) {
        place_by_header(self, seen, settled);
    } else if (!settled) {
        place_in_order(self, seen);
    }
    self->numbered = true;
    for (int32_t k = 0; k < self->spec.count; k++) {
        const mwu_role *role = &self->spec.roles[k];
        const int32_t place = self->places[k];
        if (place < 0 && !(role->flags & MWU_ROLE_OPTIONAL)) {
            mwu_text_fail_at(self->text, self->header_line + !self->names,
                             "no column gives the %.*s; name one %s, or set columns=",
                             (int)strcspn(role->names, "|"), role->names, role->names);
        }
        self->numbered &=
            (role->flags & MWU_ROLE_NUMBER) || place < 0 || sample_has_numbers(seen, place);
        if (place >= self->least_width &&
            (!(role->flags & MWU_ROLE_OPTIONAL) || (role->flags & MWU_ROLE_SPARE))) {
            self->least_width = place + 1;
        }
    }
}

static bool find_index(table *self, const sample *seen)
{
    const csv_row *row = &seen->rows[seen->first < seen->count ? seen->first : 0];
    const bool labelled =
        self->names && self->spec.labels && mwu_span_is_named(self->names[0], self->spec.labels);
    if (self->shown.width > 1 &&
        (labelled || (self->names && self->names[0].length == 0) ||
         (is_index(self, 0) && sample_counts(seen, 0, 1) && !csv_is_number(self->names[0])))) {
        return true;
    }
    if (seen->first < seen->count && row->count > 1 && row->fields[0].length > 0 &&
        !csv_is_value(row->fields[0])) {
        self->guessed_index = !self->names;
        return true;
    }
    const mwu_span first = get_cell(seen, seen->first < seen->count ? seen->first : 0, 0);
    if (self->shown.width > 1 && sample_counts(seen, 0, mwu_span_is(first, "0") ? 2 : 3) &&
        self->shown.csv->separator != CSV_BLANKS) {
        table_doubt(self, "column 1 is taken as data (columns=1,2,...), but counts the rows as an "
                          "index does (columns=2,3,...)");
    }
    return false;
}

/* A grid's numbers are in every column but the index, and those of remarks or of other labels. */
void table_place_grid(table *self, const sample *seen, const char *option)
{
    const int32_t width = self->shown.width;
    bool *unread = mwu_array_create(width, sizeof *unread);
    self->shown.places = self->places = mwu_array_create(width, sizeof *self->places);
    if (!unread || !self->places) {
        free(unread);
        mwu_text_fail_memory(self->text);
        return;
    }
    const bool given = option != NULL;
    for (mwu_span item;
         option && self->shown.count < width && (item = take_item(&option)).length > 0;) {
        const int32_t place = find_given(self, item);
        self->places[self->shown.count] = place;
        self->shown.count += place >= 0;
    }
    const mwu_guess wanted = self->spec.index;
    const bool indexed = given                 ? !is_taken(self, 0) && wanted != MWU_NO
                         : wanted == MWU_GUESS ? find_index(self, seen)
                                               : wanted == MWU_YES;
    self->shown.index = indexed ? 0 : MWU_CSV_ABSENT;
    memset(unread + indexed, true, (size_t)(width > indexed ? width - indexed : 0));
    csv_find_remarks(self->shown.csv, width, unread);
    for (int32_t at = indexed; !given && at < width; at++) {
        const bool label = self->names && self->spec.labels &&
                           mwu_span_is_named(self->names[at], self->spec.labels) &&
                           sample_has_text(seen, at);
        self->places[self->shown.count] = at;
        self->shown.count += !unread[at] && !label;
    }
    self->least_width = self->shown.count > 0 ? self->places[self->shown.count - 1] + 1 : 0;
    free(unread);
}
