/* Loops that pay for wide registers. */
#ifndef MWU_CORE_VECTOR_H
#define MWU_CORE_VECTOR_H

#include <stdint.h>
#include <string.h>

/* Compiles a static function twice, and lets the loader pick by the processor. That needs glibc,
 * and runs before ThreadSanitizer is ready. */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) &&                            \
    !defined(__SANITIZE_THREAD__)
#define VECTORISED __attribute__((target_clones("avx2", "default"), optimize("no-trapping-math")))
#else
#define VECTORISED
#endif

/* A body that takes on the instruction set of its caller. */
#define KERNEL static inline __attribute__((always_inline))

/* exp(x) for |x| < 700 to a few units in the last place, in a form that a compiler vectorises:
 * 2^k times Taylor's series at the remainder x - k ln 2. */
KERNEL double vector_exp(double x)
{
    const double rounder = 0x1.8p52; /* adding it leaves the nearest integer in the low bits */
    const double shifted = x * 0x1.71547652b82fep0 + rounder;
    const double k = shifted - rounder;
    const double r = x - k * 0x1.62e42fee00000p-1 - k * 0x1.a39ef35793c76p-33;
    const double square = r * r;
    double even = 1;
    double odd = 1;
#pragma GCC unroll 6
    for (int n = 12; n > 0; n -= 2) {
        even = 1 + even * (square * (1.0 / (n * (n - 1))));
        odd = 1 + odd * (square * (1.0 / (n * (n + 1))));
    }
    union {
        double real;
        uint64_t bits;
    } power = {shifted};
    power.bits = (power.bits + 1023) << 52;
    return (even + r * odd) * power.real;
}

#endif
