/* The memory of one report, freed all at once. Only the program uses it, and a report can be made
 * again, so running out ends the program with a message. */
#ifndef MWU_PROGRAM_REPORT_ARENA_H
#define MWU_PROGRAM_REPORT_ARENA_H

#include <mwu/base.h>

typedef struct arena {
    void **blocks;
    int64_t count, capacity;
} arena;

/* Zeroed. */
void *arena_take(arena *memory, int64_t count, size_t size);
char *arena_print(arena *memory, const char *format, ...) MWU_PRINTF(2, 3);

/* For an array that starts as NULL and grows only by this: gives it with room for one item more. */
void *arena_extend(arena *memory, void *items, int64_t count, size_t size);
void arena_clear(arena *memory);

#endif
