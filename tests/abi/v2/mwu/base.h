/* What every part of the library shares: statuses, and the context that carries messages. */
#ifndef MWU_BASE_H
#define MWU_BASE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
#define MWU_BEGIN_DECLS extern "C" {
#define MWU_END_DECLS }
#else
#define MWU_BEGIN_DECLS
#define MWU_END_DECLS
#endif

#define MWU_API __attribute__((visibility("default")))
#define MWU_PRINTF(text, first) __attribute__((format(printf, text, first)))

/* A solution counts as feasible within this relative violation. */
#define MWU_TOLERANCE 1e-9

MWU_BEGIN_DECLS

/* Every status but MWU_OK comes with a message in the context. */
typedef enum mwu_status {
    MWU_OK = 0,
    MWU_FAILED = 1,     /* a plugin, a method or the system failed */
    MWU_BAD_INPUT = 2,  /* bad usage or data; about a file, the message is "FILE:LINE: cause" */
    MWU_STOPPED = 3,    /* gave up because mwu_context_stopped() said so */
    MWU_INFEASIBLE = 4, /* the message gives the proof: a row, say */
    MWU_UNBOUNDED = 5,
    MWU_NO_MEMORY = 6,
    MWU_UNSUITED = 7 /* the method cannot work on a problem of this form */
} mwu_status;

typedef enum mwu_level {
    MWU_LOG_DEBUG = 0,
    MWU_LOG_INFO = 1,
    MWU_LOG_NOTE = 2, /* an assumption about the input; kept in the result as well */
    MWU_LOG_WARNING = 3
} mwu_level;

/* Holds the last error, the log handler and the request to stop. A context serves one thread at a
 * time; only mwu_context_cancel() and mwu_context_stopped() may be called from others. */
typedef struct mwu_context mwu_context;

typedef void (*mwu_log_handler)(void *user, mwu_level level, const char *message);

/* The release, as "MAJOR.MINOR.PATCH". */
MWU_API const char *mwu_version(void);

/* NULL when out of memory. Like every destructor here, mwu_context_destroy() accepts NULL. */
MWU_API mwu_context *mwu_context_create(void);
MWU_API void mwu_context_destroy(mwu_context *context);

/* Without a handler the log is dropped. A solve on several threads may call it from any of them,
 * one call at a time. */
MWU_API void mwu_context_on_log(mwu_context *context, mwu_log_handler handler, void *user);

/* Called with each path that mwu_text_open() is about to read, whether or not it exists; so a
 * program learns which files make up an instance. One call at a time, as for the log. */
typedef void (*mwu_open_handler)(void *user, const char *path);
MWU_API void mwu_context_on_open(mwu_context *context, mwu_open_handler handler, void *user);

/* The cause of the last failure; "" before the first. Valid until the next call with `context`. */
MWU_API const char *mwu_context_message(const mwu_context *context);

/* Asks the work under way, and all later work, to stop. Safe in a signal handler. */
MWU_API void mwu_context_cancel(mwu_context *context);

/* Withdraws the request, so that the context can serve another solve. */
MWU_API void mwu_context_resume(mwu_context *context);

/* True once cancelled or out of time. Long loops poll it every few milliseconds. */
MWU_API bool mwu_context_stopped(const mwu_context *context);

/* How many threads describe() may use: those of the solve under way, and 1 outside a solve. A call
 * that is given a count of its own keeps to that. */
MWU_API int32_t mwu_context_get_threads(const mwu_context *context);

/* Sets the message. The old message may be one of the arguments. */
MWU_API void mwu_context_explain(mwu_context *context, const char *format, ...) MWU_PRINTF(2, 3);

/* return MWU_FAIL(context, MWU_BAD_INPUT, "row %d is empty", row); */
#define MWU_FAIL(context, status, ...) (mwu_context_explain(context, __VA_ARGS__), (status))
#define MWU_OUT_OF_MEMORY(context) MWU_FAIL(context, MWU_NO_MEMORY, "out of memory")

MWU_API void mwu_log(mwu_context *context, mwu_level level, const char *format, ...)
    MWU_PRINTF(3, 4);

/* Adds a named number to the result of the solve under way, or replaces the one of that name. */
MWU_API void mwu_report(mwu_context *context, const char *name, double value);

/* A zeroed array for free(). NULL only when out of memory or `count` is negative: never for 0. */
MWU_API void *mwu_array_create(int64_t count, size_t size);

/* Makes the array that `pointer` points to (a T **) hold at least `needed` items, by doubling.
 * On failure it returns false and changes nothing. New items are not initialised. */
MWU_API bool mwu_array_reserve(void *pointer, int64_t *capacity, int64_t needed, size_t size);

/* A support module is a shared object, support-NAME.so, found as plugins are. It keeps a library
 * that is slow to load out of the runs that do not use it. */
typedef struct mwu_support mwu_support;
MWU_API mwu_status mwu_support_load(mwu_context *context, const char *name, const char *symbol,
                                    mwu_support **support, const void **address);
MWU_API void mwu_support_close(mwu_support *support);

MWU_END_DECLS
#endif
