/* The inside of a context. */
#ifndef MWU_CORE_CONTEXT_H
#define MWU_CORE_CONTEXT_H

#include <mwu/mwu.h>

#include <stdarg.h>
#include <stdatomic.h>
#include <time.h>

enum { MESSAGE_SIZE = 2048 };

/* The notes and figures that end up in a result. Owns its strings. */
typedef struct remarks {
    char **notes;
    mwu_figure *figures;
    int64_t note_count, note_capacity, figure_count, figure_capacity;
    bool lost; /* one was dropped for lack of memory */
} remarks;

struct mwu_context {
    mwu_context *root; /* itself, or the context that this one serves a thread of */
    char message[MESSAGE_SIZE];
    /* The rest is read from the root only. */
    mwu_log_handler handler;
    void *user;
    mwu_open_handler open_handler;
    void *open_user;
    atomic_bool cancelled;
    atomic_flag busy;           /* guards the handler and the remarks */
    double deadline;            /* on clock_seconds() */
    int32_t threads;            /* of the solve under way; 0 outside one */
    const mwu_options *options; /* of the instance being opened; else NULL */
    const char *script;         /* the path of its plugin */
    remarks *remarks;           /* where notes go now; may be NULL */
};

void context_init(mwu_context *context, mwu_context *root);
void context_announce_open(mwu_context *context, const char *path);
void remarks_add_note(remarks *list, const char *note);
void remarks_clear(remarks *list);
static inline double clock_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

/* vsnprintf(), with a decimal point whatever the locale. */
void format_plainly(char *text, size_t size, const char *format, va_list arguments)
    MWU_PRINTF(3, 0);

/* Reads a whole string as a number, with a decimal point whatever the locale. */
bool real_parse(const char *text, double *value);

#endif
