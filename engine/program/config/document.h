/* An INI file as sections of keys and lists, each with its line. It knows no key by name. */
#ifndef MWU_PROGRAM_CONFIG_DOCUMENT_H
#define MWU_PROGRAM_CONFIG_DOCUMENT_H

#include <mwu/base.h>

typedef struct config_item {
    char *text;
    bool quoted;
} config_item;

typedef struct config_entry {
    char *key;
    config_item *items; /* at least one */
    int64_t count, capacity;
    int64_t line;
} config_entry;

/* [kind name] */
typedef struct config_section {
    char *kind;
    const char *name; /* within the allocation of `kind`; "" if there is none */
    config_entry *entries;
    int64_t count, capacity;
    int64_t line;
} config_section;

typedef struct config_document {
    mwu_context *context;
    const char *path;
    config_section *sections;
    int64_t count, capacity;
} config_document;

/* `path` must outlive the document. Call config_clear() whatever the status. */
mwu_status config_read(mwu_context *context, const char *path, config_document *document);
void config_clear(config_document *document);

/* NULL if the section lacks the key. */
const config_entry *config_find(const config_section *section, const char *key);

/* Puts "FILE:LINE: " before the context's message. */
void config_locate(const config_document *document, int64_t line);

#define CONFIG_FAIL(document, line, ...)                                                           \
    (mwu_context_explain((document)->context, __VA_ARGS__), config_locate(document, line),         \
     MWU_BAD_INPUT)

#endif
