/* A plugin's extensions as a list, which ends with an entry whose name is NULL. */
#ifndef MWU_PLUGINS_LOOKUP_H
#define MWU_PLUGINS_LOOKUP_H

#include <string.h>

typedef struct named_table {
    const char *name;
    const void *table;
} named_table;

static inline const void *look_up_table(const named_table *known, const char *name)
{
    while (known->name && strcmp(name, known->name) != 0) {
        known++;
    }
    return known->table;
}

#endif
