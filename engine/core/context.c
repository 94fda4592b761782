#include "core/context.h"

#include <locale.h>
#include <math.h>
#include <sched.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

const char *mwu_version(void)
{
    return PACKAGE_VERSION;
}

bool real_parse(const char *text, double *value)
{
    locale_t plain = newlocale(LC_NUMERIC_MASK, "C", (locale_t)0);
    if (!plain) {
        return false;
    }
    char *end = NULL;
    *value = strtod_l(text, &end, plain);
    freelocale(plain);
    return end != text && *end == '\0' && !isnan(*value);
}

void format_plainly(char *text, size_t size, const char *format, va_list arguments)
{
    locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    locale_t before = uselocale(plain);
    vsnprintf(text, size, format, arguments);
    uselocale(before);
    if (plain) {
        freelocale(plain);
    }
}

void context_init(mwu_context *context, mwu_context *root)
{
    memset(context, 0, sizeof *context);
    context->root = root;
    context->deadline = INFINITY;
    atomic_init(&context->cancelled, false);
    atomic_flag_clear(&context->busy);
}

mwu_context *mwu_context_create(void)
{
    mwu_context *context = malloc(sizeof *context);
    if (context) {
        context_init(context, context);
    }
    return context;
}

void mwu_context_destroy(mwu_context *context)
{
    free(context);
}

void mwu_context_on_log(mwu_context *context, mwu_log_handler handler, void *user)
{
    context->root->handler = handler;
    context->root->user = user;
}

const char *mwu_context_message(const mwu_context *context)
{
    return context->message;
}

void mwu_context_cancel(mwu_context *context)
{
    atomic_store(&context->root->cancelled, true);
}

void mwu_context_resume(mwu_context *context)
{
    atomic_store(&context->root->cancelled, false);
}

bool mwu_context_stopped(const mwu_context *context)
{
    mwu_context *root = context->root;
    return atomic_load(&root->cancelled) ||
           (isfinite(root->deadline) && clock_seconds() >= root->deadline);
}

int32_t mwu_context_get_threads(const mwu_context *context)
{
    return context->root == context && context->threads > 1 ? context->threads : 1;
}

void mwu_context_explain(mwu_context *context, const char *format, ...)
{
    char message[MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    format_plainly(message, sizeof message, format, arguments);
    va_end(arguments);
    memcpy(context->message, message, strlen(message) + 1);
}

static void lock(mwu_context *root)
{
    while (atomic_flag_test_and_set(&root->busy)) {
        sched_yield();
    }
}

void mwu_log(mwu_context *context, mwu_level level, const char *format, ...)
{
    mwu_context *root = context->root;
    char message[MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    format_plainly(message, sizeof message, format, arguments);
    va_end(arguments);

    lock(root);
    if (level == MWU_LOG_NOTE && root->remarks) {
        remarks_add_note(root->remarks, message);
    }
    if (root->handler) {
        root->handler(root->user, level, message);
    }
    atomic_flag_clear(&root->busy);
}

void mwu_context_on_open(mwu_context *context, mwu_open_handler handler, void *user)
{
    context->root->open_handler = handler;
    context->root->open_user = user;
}

void context_announce_open(mwu_context *context, const char *path)
{
    mwu_context *root = context->root;
    if (root->open_handler) {
        lock(root);
        root->open_handler(root->open_user, path);
        atomic_flag_clear(&root->busy);
    }
}

void remarks_add_note(remarks *list, const char *note)
{
    char *copy = strdup(note);
    if (!copy || !mwu_array_reserve(&list->notes, &list->note_capacity, list->note_count + 1,
                                    sizeof *list->notes)) {
        free(copy);
        list->lost = true;
        return;
    }
    list->notes[list->note_count++] = copy;
}

static void remarks_set_figure(remarks *list, const char *name, double value)
{
    for (int64_t k = 0; k < list->figure_count; k++) {
        if (strcmp(list->figures[k].name, name) == 0) {
            list->figures[k].value = value;
            return;
        }
    }
    char *copy = strdup(name);
    if (!copy || !mwu_array_reserve(&list->figures, &list->figure_capacity, list->figure_count + 1,
                                    sizeof *list->figures)) {
        free(copy);
        list->lost = true;
        return;
    }
    list->figures[list->figure_count++] = (mwu_figure){copy, value};
}

void mwu_report(mwu_context *context, const char *name, double value)
{
    mwu_context *root = context->root;
    lock(root);
    if (root->remarks) {
        remarks_set_figure(root->remarks, name, value);
    }
    atomic_flag_clear(&root->busy);
}

void remarks_clear(remarks *list)
{
    for (int64_t k = 0; k < list->note_count; k++) {
        free(list->notes[k]);
    }
    for (int64_t k = 0; k < list->figure_count; k++) {
        free((void *)list->figures[k].name);
    }
    free(list->notes);
    free(list->figures);
    *list = (remarks){0};
}
