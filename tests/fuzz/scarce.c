#include "scarce.h"

#include <errno.h>

/* These run before AddressSanitizer has started, too. */
#define EARLY __attribute__((no_sanitize("address", "undefined")))
#define EXPORTED __attribute__((visibility("default")))

/* The real allocators: AddressSanitizer's if it is there, and otherwise glibc's. */
void *plain_malloc(size_t size) __asm__("__libc_malloc");
void *plain_calloc(size_t count, size_t size) __asm__("__libc_calloc");
void *plain_realloc(void *old, size_t size) __asm__("__libc_realloc");
__attribute__((weak)) void *checked_malloc(size_t size) __asm__("__interceptor_malloc");
__attribute__((weak)) void *checked_calloc(size_t count,
                                           size_t size) __asm__("__interceptor_calloc");
__attribute__((weak)) void *checked_realloc(void *old,
                                            size_t size) __asm__("__interceptor_realloc");

EXPORTED void *scarce_malloc(size_t size) __asm__("malloc");
EXPORTED void *scarce_calloc(size_t count, size_t size) __asm__("calloc");
EXPORTED void *scarce_realloc(void *old, size_t size) __asm__("realloc");

/* LeakSanitizer knows a loaded library's thread-local storage by the stack that allocated it, and
 * its quick unwinder stops at the functions here. */
EXPORTED const char *sanitizer_options(void) __asm__("__asan_default_options");
EARLY const char *sanitizer_options(void)
{
    return "fast_unwind_on_malloc=0:malloc_context_size=12";
}

static long countdown;
static size_t least_counted;

void scarce_begin(long nth, size_t least)
{
    least_counted = least;
    countdown = nth;
}

bool scarce_end(void)
{
    const bool reached = countdown == 0;
    countdown = 0;
    return reached;
}

EARLY static bool is_due(size_t size)
{
    const bool due = countdown > 0 && size >= least_counted && --countdown == 0;
    if (due) {
        errno = ENOMEM;
    }
    return due;
}

EARLY void *scarce_malloc(size_t size)
{
    return is_due(size) ? NULL : (checked_malloc ? checked_malloc : plain_malloc)(size);
}

EARLY void *scarce_calloc(size_t count, size_t size)
{
    return is_due(count * size) ? NULL
                                : (checked_calloc ? checked_calloc : plain_calloc)(count, size);
}

EARLY void *scarce_realloc(void *old, size_t size)
{
    return is_due(size) ? NULL : (checked_realloc ? checked_realloc : plain_realloc)(old, size);
}
