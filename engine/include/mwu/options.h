/* Options are declared once, in a table that drives parsing, checking and help. Letter case does
 * not count in the name of an option or of a choice. */
#ifndef MWU_OPTIONS_H
#define MWU_OPTIONS_H

#include <mwu/base.h>

MWU_BEGIN_DECLS

typedef enum mwu_option_type {
    MWU_OPTION_REAL = 0,
    MWU_OPTION_INTEGER = 1,
    MWU_OPTION_FLAG = 2,   /* yes or no; also true, false, on, off, 1 and 0 */
    MWU_OPTION_CHOICE = 3, /* one of `choices` */
    MWU_OPTION_TEXT = 4,
    MWU_OPTION_PATH = 5 /* text that an INI file gives relative to itself */
} mwu_option_type;

/* A table of these ends with an entry whose name is NULL. */
typedef struct mwu_option {
    const char *name;
    mwu_option_type type;
    const char *fallback; /* the default, as a user would type it; NULL if there is none */
    const char *help;     /* one line */
    const char *choices;  /* "auto|rows|columns" */
    /* A number's range, ends included. Give both, with INFINITY for an open end: 0 and 0 stand for
     * any number. */
    double least, most;
} mwu_option;

/* The values given for the options of some tables, which must outlive it. */
typedef struct mwu_options mwu_options;

/* `table` may be NULL, for no options. */
MWU_API mwu_status mwu_options_create(mwu_context *context, const mwu_option *table,
                                      mwu_options **options);
MWU_API void mwu_options_destroy(mwu_options *options);

/* Adds a table. A name declared twice or a default that does not parse is MWU_FAILED. */
MWU_API mwu_status mwu_options_declare(mwu_context *context, mwu_options *options,
                                       const mwu_option *table);

/* MWU_BAD_INPUT for a bad value, or for an unknown name, with the nearest known one. */
MWU_API mwu_status mwu_options_set(mwu_context *context, mwu_options *options, const char *name,
                                   const char *value);

/* The declaration with this name, or at this position from 0; NULL if there is none. */
MWU_API const mwu_option *mwu_options_find(const mwu_options *options, const char *name);
MWU_API const mwu_option *mwu_options_at(const mwu_options *options, int32_t position);

/* The declared name that is the fewest edits from `name`; NULL if nothing is declared. */
MWU_API const char *mwu_options_nearest(const mwu_options *options, const char *name);

/* Whether the value was set, and is not just the default. */
MWU_API bool mwu_options_given(const mwu_options *options, const char *name);

/* The value set, else the default, else NULL, NaN, 0 or false. For a choice, the text is spelled
 * as in `choices`, and the integer is its position there. */
MWU_API const char *mwu_options_text(const mwu_options *options, const char *name);
MWU_API double mwu_options_real(const mwu_options *options, const char *name);
MWU_API int64_t mwu_options_integer(const mwu_options *options, const char *name);
MWU_API bool mwu_options_flag(const mwu_options *options, const char *name);

MWU_END_DECLS
#endif
