/* Gives each distinct name the next index, from 0. Letter case counts. Whether an accent is stored
 * apart from its letter does not, and the first spelling is kept. */
#ifndef MWU_FORMATS_NAMES_H
#define MWU_FORMATS_NAMES_H

#include <mwu/json.h>
#include <mwu/text.h>

enum { NAME_NONE = -1 };

/* All zeros is an empty table. */
typedef struct name_table {
    int32_t count;
    char *text;      /* the names, each followed by a NUL */
    int64_t *starts; /* [count + 1], into the text */
    int64_t text_capacity, start_capacity;
    struct name_slot *slots;
    uint64_t slot_count;
    uint64_t keys[2];
} name_table;

/* The name's index, which is the former `count` if it is new. NAME_NONE when out of memory. */
int32_t names_add(name_table *table, mwu_span name);

/* The name's index, or NAME_NONE. */
int32_t names_find(const name_table *table, mwu_span name);

/* Whether `index`, which may be any number, has just these bytes. Cheaper than a search. */
bool names_match(const name_table *table, int32_t index, mwu_span name);

/* Valid until the next names_add(). */
const char *names_get(const name_table *table, int32_t index);

/* A copy of all the names, as one block for free(). NULL when out of memory. */
char **names_export(const name_table *table);

/* Writes exported names as a member of a solution file, unless they are NULL. */
void names_write(mwu_json_writer *writer, const char *key, char *const *names, int32_t count);

/* Notes the first two names that differ only in letter case or the like. `things` is what they
 * name: "vertices". False when out of memory. */
bool names_note_twins(mwu_context *context, const name_table *names, const char *things);

void names_clear(name_table *table);

#endif
