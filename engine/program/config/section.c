#include "program/config/section.h"

#include "core/letters.h"
#include "core/module_name.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* Each variant is loaded and checked before the first run, so their number must stay modest. */
enum { MOST_VARIANTS = 10000 };

bool section_key_is(const config_entry *entry, const char *key)
{
    return strcmp(entry->key, key) == 0;
}

mwu_status section_locate(const config_document *document, int64_t line, mwu_status status)
{
    if (status != MWU_OK) {
        config_locate(document, line);
    }
    return status;
}

mwu_status section_check_single(const config_document *document, const config_entry *entry)
{
    if (entry->count > 1) {
        return CONFIG_FAIL(document, entry->line,
                           "%s takes one value here; put one that holds a comma in double quotes",
                           entry->key);
    }
    return MWU_OK;
}

/* As text, or as numbers: 0.1 is 1e-1. A long double holds any int64_t. */
static bool is_same_value(const char *one, const char *other)
{
    char *ends[2];
    const bool equal = strtold(one, &ends[0]) == strtold(other, &ends[1]);
    return strcmp(one, other) == 0 || (equal && *one && *other && !*ends[0] && !*ends[1]);
}

static mwu_status check_distinct(const config_document *document, const config_entry *entry)
{
    for (int64_t k = 1; k < entry->count; k++) {
        for (int64_t j = 0; j < k; j++) {
            if (is_same_value(entry->items[j].text, entry->items[k].text)) {
                return CONFIG_FAIL(document, entry->line, "%s lists %s twice", entry->key,
                                   entry->items[k].text);
            }
        }
    }
    return MWU_OK;
}

mwu_status section_count_variants(const config_document *document, const config_section *section,
                                  section_filter takes, int64_t *count)
{
    mwu_status status = MWU_OK;
    *count = 1;
    for (int64_t k = 0; status == MWU_OK && k < section->count; k++) {
        const config_entry *entry = &section->entries[k];
        if (takes(entry)) {
            *count *= entry->count;
            status = *count <= MOST_VARIANTS
                         ? check_distinct(document, entry)
                         : CONFIG_FAIL(document, entry->line,
                                       "this section's lists make more than %d combinations",
                                       MOST_VARIANTS);
        }
    }
    return status;
}

mwu_status section_pick_variant(const config_document *document, const config_section *section,
                                section_filter takes, int64_t position, experiment_variant *variant)
{
    *variant =
        (experiment_variant){.choices = mwu_array_create(section->count, sizeof *variant->choices)};
    if (!variant->choices) {
        return MWU_OUT_OF_MEMORY(document->context);
    }
    for (int64_t k = 0; k < section->count; k++) {
        if (takes(&section->entries[k])) {
            variant->choices[variant->count++].entry = &section->entries[k];
        }
    }
    for (int64_t k = variant->count - 1; k >= 0; k--) {
        const config_entry *entry = variant->choices[k].entry;
        variant->choices[k].text = entry->items[position % entry->count].text;
        position /= entry->count;
    }
    return MWU_OK;
}

mwu_status section_label_variant(const config_document *document, const char *name,
                                 const config_entry *implied, experiment_variant *variant)
{
    size_t size = 0;
    FILE *label = open_memstream(&variant->label, &size);
    if (!label) {
        return MWU_OUT_OF_MEMORY(document->context);
    }
    fputs(name, label);
    for (int64_t k = 0; k < variant->count; k++) {
        const experiment_choice *choice = &variant->choices[k];
        if (choice->entry->count > 1 && choice->entry != implied) {
            fprintf(label, " %s=%s", choice->entry->key, choice->text);
        }
    }
    /* Closing reallocates, and a failure of that shows only in the pointer. */
    return fclose(label) == 0 && variant->label ? MWU_OK : MWU_OUT_OF_MEMORY(document->context);
}

void section_clear_variant(experiment_variant *variant)
{
    free(variant->choices);
    free(variant->label);
    *variant = (experiment_variant){0};
}

const experiment_choice *section_find_choice(const experiment_variant *variant, const char *key)
{
    for (int64_t k = 0; k < variant->count; k++) {
        if (section_key_is(variant->choices[k].entry, key)) {
            return &variant->choices[k];
        }
    }
    return NULL;
}

mwu_status section_set_option(const config_document *document, const experiment_choice *choice,
                              const char *name, mwu_options *options, const char *const others[2])
{
    const config_entry *entry = choice->entry;
    const mwu_option *option = mwu_options_find(options, name);
    if (!option) {
        const char *const known[] = {others[0], others[1], mwu_options_nearest(options, name)};
        return CONFIG_FAIL(document, entry->line,
                           "unknown key '%s'; the nearest known one is %.*s%s", entry->key,
                           (int)(strlen(entry->key) - strlen(name)), entry->key,
                           nearest_name(name, known, sizeof known / sizeof *known));
    }
    char *value = option->type == MWU_OPTION_PATH ? config_resolve(document, choice->text)
                                                  : strdup(choice->text);
    const mwu_status status = value ? mwu_options_set(document->context, options, name, value)
                                    : MWU_OUT_OF_MEMORY(document->context);
    free(value);
    return section_locate(document, entry->line, status);
}

char *section_name_module(const config_document *document, const char *text)
{
    return module_name_is_path(text) ? config_resolve(document, text) : strdup(text);
}

mwu_status section_refuse_repeat(const config_document *document, const config_section *section,
                                 const char *name, int64_t first_line)
{
    return CONFIG_FAIL(document, section->line, "the %s %s is given twice; first on line %" PRId64,
                       section->kind, name, first_line);
}
