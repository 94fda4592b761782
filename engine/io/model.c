/* A model is the first of a chain of allocations, each behind a link to the next. */
#include "io/scanner.h"

#include <mwu/model.h>

#include <stdlib.h>

typedef union chain {
    union chain *next;
    max_align_t alignment;
} chain;

mwu_status mwu_model_open(mwu_context *context, const char *path, size_t size,
                          void (*read)(mwu_text *text, void *model), void **model)
{
    mwu_text *text = NULL;
    chain *first = calloc(1, sizeof *first + size);
    *model = first ? first + 1 : NULL;
    mwu_status status = first ? mwu_text_open(context, path, &text) : MWU_OUT_OF_MEMORY(context);
    if (status == MWU_OK) {
        text->model = *model;
        mwu_text_set_comments(text, "#");
        mwu_text_set_wrapping(text, true);
        read(text, *model);
        mwu_text_expect_end(text, "the last number");
        status = mwu_text_status(text);
    }
    mwu_text_close(text);
    return status;
}

void mwu_model_close(void *model)
{
    for (chain *at = model ? (chain *)model - 1 : NULL, *next; at; at = next) {
        next = at->next;
        free(at);
    }
}

void *mwu_model_allocate(mwu_text *text, int64_t count, size_t size)
{
    if (text->status != MWU_OK) {
        return NULL;
    }
    const bool fits = text->model && count >= 0 && size > 0 && (size_t)count < SIZE_MAX / 2 / size;
    chain *added = fits ? calloc(1, sizeof *added + (size_t)count * size) : NULL;
    if (!added) {
        mwu_text_fail_memory(text);
        return NULL;
    }
    chain *first = (chain *)text->model - 1;
    added->next = first->next;
    first->next = added;
    return added + 1;
}

/* A file has fewer numbers than bytes, so a false count cannot exhaust the memory: reading fails
 * before it gets to the end of the array. */
static void *make_room(mwu_text *text, int64_t count, size_t size)
{
    const int64_t most = (int64_t)mwu_text_get_unread(text).length + 1;
    return mwu_model_allocate(text, count < most ? count : most, size);
}

double *mwu_model_read_reals(mwu_text *text, int64_t count, const char *what, double least,
                             double most)
{
    double *values = make_room(text, count, sizeof *values);
    for (int64_t k = 0; values && k < count && mwu_text_poll(text) == MWU_OK; k++) {
        values[k] = mwu_text_read_real(text, what, least, most);
    }
    return text->status == MWU_OK ? values : NULL;
}

int32_t *mwu_model_read_integers(mwu_text *text, int64_t count, const char *what, int32_t least,
                                 int32_t most)
{
    int32_t *values = make_room(text, count, sizeof *values);
    for (int64_t k = 0; values && k < count && mwu_text_poll(text) == MWU_OK; k++) {
        values[k] = (int32_t)mwu_text_read_integer(text, what, least, most);
    }
    return text->status == MWU_OK ? values : NULL;
}

int32_t mwu_model_read_index(mwu_text *text, const char *what, int32_t count)
{
    return (int32_t)mwu_text_read_integer(text, what, 1, count) - 1;
}
