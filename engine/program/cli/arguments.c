/* Parses a command line by its command's table. Unlike getopt_long() it takes no abbreviations,
 * which a later flag would make ambiguous in users' scripts. */
#include "core/letters.h"
#include "program/cli/command.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_FLAGS = 64 };

/* *value is what the word holds after the flag, as in --eps=1 and -oDIR; else NULL. */
static const flag *match_flag(const command *chosen, const char *word, const char **value)
{
    for (const flag *known = chosen->flags; known->name; known++) {
        const size_t length = strlen(known->name);
        if (word[1] == known->letter) {
            *value = word[2] ? word + 2 : NULL;
            return known;
        }
        if (word[1] == '-' && strncmp(word + 2, known->name, length) == 0) {
            const char *rest = word + 2 + length;
            if (*rest == '\0' || *rest == '=') {
                *value = *rest ? rest + 1 : NULL;
                return known;
            }
        }
    }
    return NULL;
}

static mwu_status refuse_flag(mwu_context *context, const command *chosen, const char *word)
{
    const char *names[MOST_FLAGS] = {"help"};
    size_t count = 1;
    for (const flag *known = chosen->flags; known->name && count < MOST_FLAGS; known++) {
        names[count++] = known->name;
    }
    return MWU_FAIL(context, MWU_BAD_INPUT, "%s has no option %s; the nearest known one is --%s",
                    chosen->name, word, nearest_name(word + strspn(word, "-"), names, count));
}

static mwu_status check_operands(mwu_context *context, const command *chosen,
                                 const arguments *given)
{
    int most = 0;
    while (chosen->operands[most]) {
        most++;
    }
    if (given->operand_count > most) {
        return MWU_FAIL(context, MWU_BAD_INPUT, "'%s' is one argument too many; see mwu %s --help",
                        given->operands[most], chosen->name);
    }
    const char *next = chosen->operands[given->operand_count];
    if (next && *next != '[') {
        return MWU_FAIL(context, MWU_BAD_INPUT, "%s is missing; see mwu %s --help", next,
                        chosen->name);
    }
    return MWU_OK;
}

mwu_status arguments_parse(mwu_context *context, const command *chosen, char **words, int count,
                           arguments *given)
{
    *given = (arguments){.operands = mwu_array_create(count, sizeof *given->operands),
                         .flags = mwu_array_create(count, sizeof *given->flags)};
    if (!given->operands || !given->flags) {
        return MWU_OUT_OF_MEMORY(context);
    }
    bool flags_ended = false;
    for (int k = 0; k < count; k++) {
        const char *word = words[k];
        if (flags_ended || word[0] != '-' || word[1] == '\0') {
            given->operands[given->operand_count++] = word;
            continue;
        }
        if (strcmp(word, "--") == 0) {
            flags_ended = true;
            continue;
        }
        const char *value = NULL;
        const flag *known = match_flag(chosen, word, &value);
        if (!known) {
            return refuse_flag(context, chosen, word);
        }
        if (!known->value && value) {
            return MWU_FAIL(context, MWU_BAD_INPUT, "--%s takes no value", known->name);
        }
        /* In "--solution --json" the file was forgotten, not named --json. */
        if (known->value && !value && k + 1 < count && strncmp(words[k + 1], "--", 2) != 0) {
            value = words[++k];
        }
        if (known->value && (!value || !*value)) {
            return MWU_FAIL(context, MWU_BAD_INPUT, "--%s needs a value: %s", known->name,
                            known->value);
        }
        given->flags[given->flag_count++] = (given_flag){known, value ? value : ""};
    }
    return check_operands(context, chosen, given);
}

void arguments_clear(arguments *given)
{
    free((void *)given->operands);
    free(given->flags);
}

const char *arguments_find(const arguments *given, const char *name)
{
    for (int k = given->flag_count - 1; k >= 0; k--) {
        if (strcmp(given->flags[k].flag->name, name) == 0) {
            return given->flags[k].value;
        }
    }
    return NULL;
}

static mwu_status set_key(mwu_context *context, const char *key, const char *value,
                          mwu_options *plugin, mwu_options *solver)
{
    const bool in_plugin = mwu_options_find(plugin, key) != NULL;
    /* A plugin may have its own `stop` or `start`; the flags still reach the solver's. */
    const bool in_solver =
        solver && mwu_options_find(solver, key) &&
        !(in_plugin && (is_same_word(key, "stop") || is_same_word(key, "start")));
    if (solver && !in_plugin && !in_solver) {
        const char *const known[] = {mwu_options_nearest(plugin, key),
                                     mwu_options_nearest(solver, key)};
        return MWU_FAIL(context, MWU_BAD_INPUT, "unknown option '%s'; the nearest known one is %s",
                        key, nearest_name(key, known, sizeof known / sizeof *known));
    }
    const mwu_status status =
        in_plugin || !solver ? mwu_options_set(context, plugin, key, value) : MWU_OK;
    return status == MWU_OK && in_solver ? mwu_options_set(context, solver, key, value) : status;
}

static mwu_status set_pair(mwu_context *context, const char *pair, mwu_options *plugin,
                           mwu_options *solver)
{
    const char *equals = strchr(pair, '=');
    if (!equals || equals == pair) {
        return MWU_FAIL(context, MWU_BAD_INPUT, "--set takes KEY=VALUE, not '%s'", pair);
    }
    char *key = strndup(pair, equals - pair);
    const mwu_status status =
        key ? set_key(context, key, equals + 1, plugin, solver) : MWU_OUT_OF_MEMORY(context);
    free(key);
    return status;
}

mwu_status arguments_apply(mwu_context *context, const arguments *given, mwu_options *plugin,
                           mwu_options *solver)
{
    mwu_status status = MWU_OK;
    for (int k = 0; status == MWU_OK && k < given->flag_count; k++) {
        const given_flag *one = &given->flags[k];
        if (strcmp(one->flag->name, "set") == 0) {
            status = set_pair(context, one->value, plugin, solver);
        } else if (one->flag->option && solver) {
            status = mwu_options_set(context, solver, one->flag->option, one->value);
        }
    }
    return status;
}
