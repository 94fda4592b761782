#include "program/config/nearest.h"

#include <mwu/options.h>

#include <stdlib.h>

/* The library measures edits for options, so each name is declared as one. */
const char *nearest_name(const char *word, const char *const *names, size_t count)
{
    const char *nearest = NULL;
    mwu_context *context = mwu_context_create();
    mwu_option *tables = calloc(2 * count + 1, sizeof *tables); /* an entry and an end for each */
    mwu_options *options = NULL;
    if (context && tables && mwu_options_create(context, NULL, &options) == MWU_OK) {
        for (size_t k = 0; k < count; k++) {
            tables[2 * k].name = names[k];
            mwu_options_declare(context, options, &tables[2 * k]); /* refuses only a repeat */
        }
        nearest = mwu_options_nearest(options, word);
    }
    mwu_options_destroy(options);
    free(tables);
    mwu_context_destroy(context);
    return nearest ? nearest : "";
}
