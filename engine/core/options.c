#include "core/context.h"
#include "core/letters.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct setting {
    const mwu_option *option;
    char *given; /* NULL while the default holds */
    double real;
    int64_t integer;
} setting;

struct mwu_options {
    setting *settings;
    int64_t count, capacity;
};

static setting *find(const mwu_options *options, const char *name)
{
    for (int64_t k = 0; k < options->count; k++) {
        if (is_same_word(options->settings[k].option->name, name)) {
            return &options->settings[k];
        }
    }
    return NULL;
}

/* The position of `word` among words separated by '|', or -1. */
static int32_t find_choice(const char *choices, const char *word)
{
    for (int32_t position = 0; choices && *choices; position++) {
        const size_t length = strcspn(choices, "|");
        if (is_word_at(choices, length, word)) {
            return position;
        }
        choices += length + (choices[length] == '|');
    }
    return -1;
}

static char *copy_choice(const char *choices, int64_t position)
{
    for (; position > 0; position--) {
        choices += strcspn(choices, "|") + 1;
    }
    return strndup(choices, strcspn(choices, "|"));
}

/* Takes 1e6 as well as 1000000. */
static bool integer_parse(const char *text, int64_t *value)
{
    char *end = NULL;
    errno = 0;
    *value = strtoll(text, &end, 10);
    if (end != text && *end == '\0') {
        return errno == 0;
    }
    double real = 0;
    if (!real_parse(text, &real) || real != floor(real) || fabs(real) >= 0x1p63) {
        return false;
    }
    *value = (int64_t)real;
    return true;
}

static mwu_status check_range(mwu_context *context, const setting *parsed, const char *text)
{
    const mwu_option *option = parsed->option;
    if (option->least == 0 && option->most == 0) {
        return MWU_OK;
    }
    if (parsed->real < option->least) {
        return MWU_FAIL(context, MWU_BAD_INPUT, "%s must be at least %g, not '%s'", option->name,
                        option->least, text);
    }
    if (parsed->real > option->most) {
        return MWU_FAIL(context, MWU_BAD_INPUT, "%s must be at most %g, not '%s'", option->name,
                        option->most, text);
    }
    return MWU_OK;
}

static mwu_status parse(mwu_context *context, setting *parsed, const char *text)
{
    const mwu_option *option = parsed->option;
    const char *expected = NULL;
    switch (option->type) {
    case MWU_OPTION_REAL:
        if (real_parse(text, &parsed->real)) {
            return check_range(context, parsed, text);
        }
        expected = "a number";
        break;
    case MWU_OPTION_INTEGER:
        if (integer_parse(text, &parsed->integer)) {
            parsed->real = (double)parsed->integer;
            return check_range(context, parsed, text);
        }
        expected = "a whole number";
        break;
    case MWU_OPTION_FLAG:
        parsed->integer = find_choice("yes|true|on|1", text) >= 0;
        if (parsed->integer || find_choice("no|false|off|0", text) >= 0) {
            return MWU_OK;
        }
        expected = "yes or no";
        break;
    case MWU_OPTION_CHOICE:
        parsed->integer = find_choice(option->choices, text);
        if (parsed->integer >= 0) {
            return MWU_OK;
        }
        return MWU_FAIL(context, MWU_BAD_INPUT, "%s must be one of %s, not '%s'", option->name,
                        option->choices ? option->choices : "", text);
    default:
        return MWU_OK;
    }
    return MWU_FAIL(context, MWU_BAD_INPUT, "%s must be %s, not '%s'", option->name, expected,
                    text);
}

mwu_status mwu_options_declare(mwu_context *context, mwu_options *options, const mwu_option *table)
{
    for (const mwu_option *option = table; option && option->name; option++) {
        if (find(options, option->name)) {
            return MWU_FAIL(context, MWU_FAILED, "the option %s is declared twice", option->name);
        }
        setting fresh = {.option = option, .real = NAN};
        if (option->fallback && parse(context, &fresh, option->fallback) != MWU_OK) {
            return MWU_FAIL(context, MWU_FAILED, "a declared default is wrong: %s",
                            context->message);
        }
        if (!mwu_array_reserve(&options->settings, &options->capacity, options->count + 1,
                               sizeof fresh)) {
            return MWU_OUT_OF_MEMORY(context);
        }
        options->settings[options->count++] = fresh;
    }
    return MWU_OK;
}

mwu_status mwu_options_create(mwu_context *context, const mwu_option *table, mwu_options **options)
{
    *options = calloc(1, sizeof **options);
    if (!*options) {
        return MWU_OUT_OF_MEMORY(context);
    }
    const mwu_status status = mwu_options_declare(context, *options, table);
    if (status != MWU_OK) {
        mwu_options_destroy(*options);
        *options = NULL;
    }
    return status;
}

void mwu_options_destroy(mwu_options *options)
{
    if (!options) {
        return;
    }
    for (int64_t k = 0; k < options->count; k++) {
        free(options->settings[k].given);
    }
    free(options->settings);
    free(options);
}

mwu_status mwu_options_set(mwu_context *context, mwu_options *options, const char *name,
                           const char *value)
{
    setting *current = find(options, name);
    if (!current) {
        const char *nearest = mwu_options_nearest(options, name);
        return MWU_FAIL(context, MWU_BAD_INPUT, "unknown option '%s'; %s%s", name,
                        nearest ? "the nearest known one is " : "there are none",
                        nearest ? nearest : "");
    }
    setting parsed = *current;
    const mwu_status status = parse(context, &parsed, value);
    if (status != MWU_OK) {
        return status;
    }
    parsed.given = parsed.option->type == MWU_OPTION_CHOICE
                       ? copy_choice(parsed.option->choices, parsed.integer)
                       : strdup(value);
    if (!parsed.given) {
        return MWU_OUT_OF_MEMORY(context);
    }
    free(current->given);
    *current = parsed;
    return MWU_OK;
}

const char *mwu_options_nearest(const mwu_options *options, const char *name)
{
    const char *nearest = NULL;
    size_t fewest = SIZE_MAX;
    for (int64_t k = 0; k < options->count; k++) {
        const size_t edits = count_edits(name, options->settings[k].option->name);
        if (edits < fewest) {
            fewest = edits;
            nearest = options->settings[k].option->name;
        }
    }
    return nearest;
}

const mwu_option *mwu_options_find(const mwu_options *options, const char *name)
{
    const setting *found = find(options, name);
    return found ? found->option : NULL;
}

const mwu_option *mwu_options_at(const mwu_options *options, int32_t position)
{
    return position >= 0 && position < options->count ? options->settings[position].option : NULL;
}

bool mwu_options_given(const mwu_options *options, const char *name)
{
    const setting *found = find(options, name);
    return found && found->given;
}

const char *mwu_options_text(const mwu_options *options, const char *name)
{
    const setting *found = find(options, name);
    if (!found) {
        return NULL;
    }
    return found->given ? found->given : found->option->fallback;
}

double mwu_options_real(const mwu_options *options, const char *name)
{
    const setting *found = find(options, name);
    return found ? found->real : NAN;
}

int64_t mwu_options_integer(const mwu_options *options, const char *name)
{
    const setting *found = find(options, name);
    return found ? found->integer : 0;
}

bool mwu_options_flag(const mwu_options *options, const char *name)
{
    return mwu_options_integer(options, name) != 0;
}
