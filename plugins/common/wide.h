/* WIDE compiles a function for AVX2 too, and lets the loader pick. That needs GCC and glibc, and
 * runs before ThreadSanitizer is ready. */
#ifndef MWU_PLUGINS_WIDE_H
#define MWU_PLUGINS_WIDE_H

#include <stdint.h>

#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) &&                            \
    !defined(__SANITIZE_THREAD__)
#define WIDE __attribute__((target_clones("avx2", "default")))
#else
#define WIDE
#endif

#endif
