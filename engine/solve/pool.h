/* Atoms stored compactly, each once, in a list for each block.
 *
 * Runs of blocks share a page: one buffer, repacked in block order when it fills. So a sweep reads
 * memory in order, dead atoms cost nothing for long, and no step needs a second copy of the pool.
 */
#ifndef MWU_SOLVE_POOL_H
#define MWU_SOLVE_POOL_H

#include <mwu/plugin.h>

enum {
    POOL_PAGE_BITS = 7,
    POOL_LIFE = 50 /* for a method that keeps idle atoms: the rounds that one is worth keeping */
};

/* Bits of pool_entry.shape. */
enum {
    ENTRY_NARROW = 1 << 0, /* 16-bit indices follow */
    ENTRY_WIDE = 1 << 1,   /* 32-bit indices follow */
    ENTRY_EXTRAS = 1 << 2  /* pool_extras comes first */
};

typedef struct pool_entry {
    double mass;
    double kept; /* its mass in the best solution so far */
    double load, cost;
    uint32_t next; /* the place in the page of the block's next entry; 0 for none */
    int32_t count;
    uint32_t hash;
    uint16_t shape;
    uint16_t life; /* while this is above 0, it is kept even without mass */
} pool_entry;

typedef struct pool_page {
    double *words; /* places count these; word 0 is unused */
    uint32_t used, capacity;
} pool_page;

typedef struct pool {
    int32_t blocks, resources;
    uint32_t *heads; /* [blocks]: the place of each block's first entry */
    pool_page *pages;
} pool;

bool pool_init(pool *atoms, int32_t blocks, int32_t resources);
void pool_clear(pool *atoms);

/* The entry equal to `atom`, added with no mass if it is new; NULL when out of memory. Adding
 * moves the page's entries, and drops those with no mass, kept mass or life. */
pool_entry *pool_intern(pool *atoms, const mwu_atom *atom);

/* The same without the search, for an atom of which no entry has mass. */
pool_entry *pool_append(pool *atoms, const mwu_atom *atom);

/* The entry as an atom. `room`, for as many indices as there are resources, may be written. */
mwu_atom pool_expand(const pool_entry *entry, int32_t block, int32_t *room);

/* The sums of weights[i] * load[i] and of weights[i] * load[i]^2; and adding mass * load[i] to
 * loads[i]. */
double pool_weigh(const pool_entry *entry, const double *weights);
double pool_weigh_squares(const pool_entry *entry, const double *weights);
void pool_add_loads(const pool_entry *entry, double mass, double *loads);

static inline pool_entry *pool_at(const pool *atoms, int32_t block, uint32_t place)
{
    return place ? (pool_entry *)(atoms->pages[block >> POOL_PAGE_BITS].words + place) : NULL;
}

#define POOL_EACH(entry, atoms, block)                                                             \
    for (pool_entry * (entry) = pool_at(atoms, block, (atoms)->heads[block]); (entry);             \
         (entry) = pool_at(atoms, block, (entry)->next))

#endif
