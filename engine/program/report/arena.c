#include "program/report/arena.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void *keep(arena *memory, void *block)
{
    if (!block || !mwu_array_reserve((void *)&memory->blocks, &memory->capacity, memory->count + 1,
                                     sizeof(void *))) {
        fputs("mwu: out of memory\n", stderr);
        exit(EXIT_FAILURE);
    }
    memory->blocks[memory->count++] = block;
    return block;
}

void *arena_take(arena *memory, int64_t count, size_t size)
{
    return keep(memory, mwu_array_create(count, size));
}

char *arena_print(arena *memory, const char *format, ...)
{
    char *text = NULL;
    va_list values;
    va_start(values, format);
    const int length = vasprintf(&text, format, values);
    va_end(values);
    return keep(memory, length < 0 ? NULL : text);
}

void *arena_extend(arena *memory, void *items, int64_t count, size_t size)
{
    /* Capacities are powers of two, so the count tells when an array is full. */
    if ((count & (count - 1)) != 0) {
        return items;
    }
    void *larger = arena_take(memory, count ? 2 * count : 1, size);
    return count ? memcpy(larger, items, count * size) : larger;
}

void arena_clear(arena *memory)
{
    for (int64_t k = 0; k < memory->count; k++) {
        free(memory->blocks[k]);
    }
    free((void *)memory->blocks);
    *memory = (arena){0};
}
