/* What a misspelt name was meant to be. */
#ifndef MWU_PROGRAM_CONFIG_NEAREST_H
#define MWU_PROGRAM_CONFIG_NEAREST_H

#include <stddef.h>

/* The one of `names` that is the fewest edits from `word`. NULL names are passed over; "" if
 * there is no other. */
const char *nearest_name(const char *word, const char *const *names, size_t count);

#endif
