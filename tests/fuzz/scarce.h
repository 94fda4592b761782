/* Replaces malloc() and its kin in the whole process, so that one chosen call fails. */
#ifndef MWU_FUZZ_SCARCE_H
#define MWU_FUZZ_SCARCE_H

#include <stdbool.h>
#include <stddef.h>

/* Makes the nth allocation of at least `least` bytes from now fail, counting from 1. */
void scarce_begin(long nth, size_t least);

/* Ends that, and says whether the allocation was reached. */
bool scarce_end(void);

#endif
