#include "solve/pool.h"

#include "core/vector.h"

#include <mwu/method.h>

#include <stdlib.h>
#include <string.h>

enum { PAGE_BLOCKS = 1 << POOL_PAGE_BITS, WORD = sizeof(double) };

/* What most atoms lack. Copied arrays follow in the order indices, loads, data. */
typedef struct pool_extras {
    int64_t tag;
    const int32_t *indices; /* these three are set only if lent */
    const double *loads;
    const void *data;
    uint32_t size;
    bool lent, has_loads;
} pool_extras;

static size_t count_words(size_t bytes)
{
    return (bytes + WORD - 1) / WORD;
}

static size_t count_index_words(uint32_t shape, int32_t count)
{
    return count_words((size_t)count * (shape & ENTRY_NARROW ? 2 : shape & ENTRY_WIDE ? 4 : 0));
}

static const pool_extras *get_extras(const pool_entry *entry)
{
    return entry->shape & ENTRY_EXTRAS ? (const pool_extras *)(entry + 1) : NULL;
}

static const double *get_arrays(const pool_entry *entry)
{
    const pool_extras *extras = get_extras(entry);
    return extras ? (const double *)(extras + 1) : (const double *)(entry + 1);
}

static size_t measure(const pool_entry *header, const pool_extras *extras)
{
    size_t words = sizeof *header / WORD + count_index_words(header->shape, header->count);
    if (extras) {
        words += sizeof *extras / WORD;
        if (!extras->lent) {
            words += (extras->has_loads ? (size_t)header->count : 0) + count_words(extras->size);
        }
    }
    return words;
}

/* The entry as an atom, but with no indices if they are narrow. */
KERNEL mwu_atom view(const pool_entry *entry)
{
    const pool_extras *extras = get_extras(entry);
    const double *arrays = get_arrays(entry);
    mwu_atom atom = {.count = entry->count, .load = entry->load, .cost = entry->cost};
    if (entry->shape & ENTRY_WIDE) {
        atom.indices = (const int32_t *)arrays;
    }
    if (!extras) {
        return atom;
    }
    atom.tag = extras->tag;
    atom.size = extras->size;
    atom.lent = extras->lent;
    if (extras->lent) {
        atom.indices = extras->indices;
        atom.loads = extras->loads;
        atom.data = extras->data;
    } else {
        arrays += count_index_words(entry->shape, entry->count);
        atom.loads = extras->has_loads ? arrays : NULL;
        atom.data = extras->size ? arrays + (extras->has_loads ? entry->count : 0) : NULL;
    }
    return atom;
}

mwu_atom pool_expand(const pool_entry *entry, int32_t block, int32_t *room)
{
    mwu_atom atom = view(entry);
    atom.block = block;
    if (entry->shape & ENTRY_NARROW) {
        const uint16_t *narrow = (const uint16_t *)get_arrays(entry);
#pragma omp simd
        for (int32_t k = 0; k < atom.count; k++) {
            room[k] = narrow[k];
        }
        atom.indices = room;
    }
    return atom;
}

/* Sums a term in k. There are four sums, so that each addition need not wait for the last. */
#define SUM_OVER(count, term)                                                                      \
    double sums[4] = {0};                                                                          \
    int32_t done = 0;                                                                              \
    for (; done + 4 <= (count); done += 4) {                                                       \
        _Pragma("GCC unroll 4") for (int32_t lane = 0; lane < 4; lane++)                           \
        {                                                                                          \
            const int32_t k = done + lane;                                                         \
            sums[lane] += (term);                                                                  \
        }                                                                                          \
    }                                                                                              \
    for (int32_t k = done; k < (count); k++) {                                                     \
        sums[0] += (term);                                                                         \
    }                                                                                              \
    return (sums[0] + sums[1]) + (sums[2] + sums[3])

static double sum_at(const uint16_t *indices, int32_t count, const double *weights)
{
    SUM_OVER(count, weights[indices[k]]);
}

static double weigh_at(const uint16_t *indices, const double *loads, int32_t count,
                       const double *weights)
{
    SUM_OVER(count, weights[indices[k]] * loads[k]);
}

VECTORISED static double weigh_all(const double *loads, int32_t count, const double *weights)
{
    const int32_t half = count / 2;
    double first = count % 2 ? weights[count - 1] * loads[count - 1] : 0;
    double second = 0;
#pragma omp simd reduction(+ : first, second)
    for (int32_t k = 0; k < half; k++) {
        first += weights[k] * loads[k];
        second += weights[half + k] * loads[half + k];
    }
    return first + second;
}

VECTORISED static void add_all(const double *loads, int32_t count, double mass, double *sums)
{
#pragma omp simd
    for (int32_t k = 0; k < count; k++) {
        sums[k] += mass * loads[k];
    }
}

double pool_weigh(const pool_entry *entry, const double *weights)
{
    const int32_t count = entry->count;
    if (entry->shape == ENTRY_NARROW) {
        return entry->load * sum_at((const uint16_t *)(entry + 1), count, weights);
    }
    const mwu_atom atom = view(entry);
    const uint16_t *narrow = (const uint16_t *)get_arrays(entry);
    if (entry->shape & ENTRY_NARROW) {
        return atom.loads ? weigh_at(narrow, atom.loads, count, weights)
                          : atom.load * sum_at(narrow, count, weights);
    }
    return atom.loads && !atom.indices ? weigh_all(atom.loads, count, weights)
                                       : mwu_atom_value(&atom, &(mwu_query){.weights = weights});
}

VECTORISED static double weigh_all_squares(const double *loads, int32_t count,
                                           const double *weights)
{
    double sum = 0;
#pragma omp simd reduction(+ : sum)
    for (int32_t k = 0; k < count; k++) {
        sum += weights[k] * loads[k] * loads[k];
    }
    return sum;
}

double pool_weigh_squares(const pool_entry *entry, const double *weights)
{
    const mwu_atom atom = view(entry);
    const uint16_t *narrow =
        entry->shape & ENTRY_NARROW ? (const uint16_t *)get_arrays(entry) : NULL;
    if (!atom.loads) {
        return atom.load * pool_weigh(entry, weights);
    }
    if (!narrow && !atom.indices) {
        return weigh_all_squares(atom.loads, atom.count, weights);
    }
    double sum = 0;
    for (int32_t k = 0; k < atom.count; k++) {
        sum += weights[narrow ? narrow[k] : atom.indices[k]] * atom.loads[k] * atom.loads[k];
    }
    return sum;
}

void pool_add_loads(const pool_entry *entry, double mass, double *loads)
{
    const mwu_atom atom = view(entry);
    const uint16_t *narrow = (const uint16_t *)get_arrays(entry);
    if (atom.loads && !atom.indices && !(entry->shape & ENTRY_NARROW)) {
        add_all(atom.loads, atom.count, mass, loads);
    } else if (!(entry->shape & ENTRY_NARROW)) {
        mwu_atom_add_loads(&atom, mass, loads);
    } else if (atom.loads) {
        for (int32_t k = 0; k < atom.count; k++) {
            loads[narrow[k]] += mass * atom.loads[k];
        }
    } else {
        const double load = mass * atom.load;
#pragma GCC unroll 4
        for (int32_t k = 0; k < atom.count; k++) {
            loads[narrow[k]] += load;
        }
    }
}

static uint32_t hash_atom(const mwu_atom *atom)
{
    uint32_t hash = (uint32_t)atom->tag;
    if (atom->indices) {
#pragma omp simd reduction(+ : hash)
        for (int32_t k = 0; k < atom->count; k++) {
            const uint32_t index = (uint32_t)atom->indices[k];
            hash += index ^ (index << 13);
        }
    }
    return hash;
}

static bool bytes_differ(const void *one, const void *other, size_t size)
{
    return size > 0 && one != other && (!one || !other || memcmp(one, other, size) != 0);
}

static bool matches(const pool_entry *entry, const mwu_atom *atom)
{
    const mwu_atom stored = view(entry);
    const size_t count = (size_t)atom->count;
    if (stored.count != atom->count || stored.cost != atom->cost || stored.tag != atom->tag ||
        stored.size != atom->size || (!atom->loads && stored.load != atom->load) ||
        bytes_differ(stored.loads, atom->loads, count * sizeof(double)) ||
        bytes_differ(stored.data, atom->data, atom->size)) {
        return false;
    }
    if (!(entry->shape & ENTRY_NARROW) || !atom->indices) {
        return !(entry->shape & ENTRY_NARROW) &&
               !bytes_differ(stored.indices, atom->indices, count * sizeof(int32_t));
    }
    const uint16_t *narrow = (const uint16_t *)get_arrays(entry);
    int32_t difference = 0;
#pragma omp simd reduction(| : difference)
    for (size_t k = 0; k < count; k++) {
        difference |= narrow[k] ^ atom->indices[k];
    }
    return !difference;
}

static bool is_alive(const pool_entry *entry)
{
    return entry->mass > 0 || entry->kept > 0 || entry->life > 0;
}

/* Moves the live entries of the page that holds `block` to a buffer with room for `extra` more
 * words. Small pages get as much room again; large ones a quarter, to spare memory. */
static bool repack(pool *atoms, int32_t block, size_t extra)
{
    enum { SMALL_PAGE_WORDS = 512 };
    pool_page *page = &atoms->pages[block >> POOL_PAGE_BITS];
    const int32_t first = block / PAGE_BLOCKS * PAGE_BLOCKS;
    const int32_t last = atoms->blocks - first > PAGE_BLOCKS ? first + PAGE_BLOCKS : atoms->blocks;
    size_t capacity = 1 + extra;
    for (int32_t b = first; b < last; b++) {
        POOL_EACH (entry, atoms, b) {
            capacity += is_alive(entry) ? measure(entry, get_extras(entry)) : 0;
        }
    }
    capacity += capacity / 4 + (capacity < SMALL_PAGE_WORDS ? capacity : SMALL_PAGE_WORDS);
    double *words = capacity <= UINT32_MAX ? malloc(capacity * WORD) : NULL;
    if (!words) {
        return false;
    }
    uint32_t used = 1;
    for (int32_t b = first; b < last; b++) {
        uint32_t head = 0;
        uint32_t *link = &head;
        POOL_EACH (entry, atoms, b) {
            if (is_alive(entry)) {
                const size_t size = measure(entry, get_extras(entry));
                pool_entry *copy = memcpy(words + used, entry, size * WORD);
                *link = used;
                link = &copy->next;
                used += (uint32_t)size;
            }
        }
        *link = 0;
        atoms->heads[b] = head;
    }
    free(page->words);
    *page = (pool_page){words, used, (uint32_t)capacity};
    return true;
}

static void copy_arrays(double *arrays, uint32_t shape, const mwu_atom *atom)
{
    const size_t count = (size_t)atom->count;
    if (shape & ENTRY_NARROW) {
        uint16_t *narrow = (uint16_t *)arrays;
#pragma omp simd
        for (size_t k = 0; k < count; k++) {
            narrow[k] = (uint16_t)atom->indices[k];
        }
    } else if (atom->indices) {
        memcpy(arrays, atom->indices, count * sizeof(int32_t));
    }
    arrays += count_index_words(shape, atom->count);
    if (atom->loads) {
        memcpy(arrays, atom->loads, count * WORD);
        arrays += count;
    }
    if (atom->size > 0) {
        memcpy(arrays, atom->data, atom->size);
    }
}

static pool_entry *add(pool *atoms, const mwu_atom *atom, uint32_t hash)
{
    pool_entry header = {
        .load = atom->load, .cost = atom->cost, .count = atom->count, .hash = hash};
    pool_extras extras = {
        .tag = atom->tag, .size = atom->size, .lent = atom->lent, .has_loads = atom->loads};
    if (atom->lent) {
        extras.indices = atom->indices;
        extras.loads = atom->loads;
        extras.data = atom->data;
    } else if (atom->indices) {
        header.shape = atoms->resources <= UINT16_MAX ? ENTRY_NARROW : ENTRY_WIDE;
    }
    const bool has_extras = atom->lent || atom->tag || atom->loads || atom->size;
    header.shape |= has_extras ? ENTRY_EXTRAS : 0;
    const size_t size = measure(&header, has_extras ? &extras : NULL);
    pool_page *page = &atoms->pages[atom->block >> POOL_PAGE_BITS];
    if (page->used + size > page->capacity && !repack(atoms, atom->block, size)) {
        return NULL;
    }
    header.next = atoms->heads[atom->block];
    atoms->heads[atom->block] = page->used;
    pool_entry *entry = memcpy(page->words + page->used, &header, sizeof header);
    page->used += (uint32_t)size;
    if (has_extras) {
        memcpy(entry + 1, &extras, sizeof extras);
    }
    if (!atom->lent) {
        copy_arrays((double *)get_arrays(entry), header.shape, atom);
    }
    return entry;
}

pool_entry *pool_intern(pool *atoms, const mwu_atom *atom)
{
    const uint32_t hash = hash_atom(atom);
    POOL_EACH (entry, atoms, atom->block) {
        if (entry->hash == hash && matches(entry, atom)) {
            return entry;
        }
    }
    return add(atoms, atom, hash);
}

pool_entry *pool_append(pool *atoms, const mwu_atom *atom)
{
    return add(atoms, atom, hash_atom(atom));
}

static int32_t count_pages(const pool *atoms)
{
    return (atoms->blocks >> POOL_PAGE_BITS) + 1;
}

bool pool_init(pool *atoms, int32_t blocks, int32_t resources)
{
    *atoms = (pool){.blocks = blocks, .resources = resources};
    atoms->heads = mwu_array_create(blocks, sizeof *atoms->heads);
    atoms->pages = mwu_array_create(count_pages(atoms), sizeof *atoms->pages);
    return atoms->heads && atoms->pages;
}

void pool_clear(pool *atoms)
{
    for (int32_t page = 0; atoms->pages && page < count_pages(atoms); page++) {
        free(atoms->pages[page].words);
    }
    free(atoms->pages);
    free(atoms->heads);
    *atoms = (pool){0};
}
