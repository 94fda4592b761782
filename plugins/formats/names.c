/* Open addressing with linear probing. The hash has a random key, so that no file can be made to
 * collide; indices follow the order of arrival, so results do not depend on it. */
#include "formats/names.h"

#include <stdlib.h>
#include <string.h>
#include <sys/random.h>
#include <time.h>
#include <unistd.h>
#include <utf8proc.h>

enum { FIRST_SLOTS = 64, MOST_CHARACTERS = 256 };

/* One more, for the NUL that utf8proc writes. */
typedef utf8proc_int32_t name_room[MOST_CHARACTERS + 1];

/* 2^64 divided by the golden ratio: an odd number with well-spread bits. */
static const uint64_t SPREAD = UINT64_C(0x9E3779B97F4A7C15);

/* A short name is kept in its slot, which saves the two cache misses of looking at its text. */
struct name_slot {
    uint64_t head;  /* its first bytes; or, for a long name, its hash */
    uint32_t tail;  /* its length, above its other bytes; or LONG_NAME */
    int32_t number; /* the index plus one; 0 in a free slot */
};

enum { SHORT_NAME = 11, LONG_NAME = INT32_MAX };

/* Folds the high half of a product into the low, so that every bit affects every other. */
static uint64_t mix(uint64_t a, uint64_t b)
{
#ifdef __SIZEOF_INT128__
    __uint128_t product = (__uint128_t)a * b;
    return (uint64_t)product ^ (uint64_t)(product >> 64);
#else
    return a * b ^ ((a >> 32) * (b >> 32) + ((a >> 32) * (uint32_t)b >> 32));
#endif
}

static bool is_ascii(mwu_span name)
{
    unsigned char bits = 0;
    for (size_t at = 0; at < name.length; at++) {
        bits |= (unsigned char)name.start[at];
    }
    return bits < 0x80;
}

/* The name in Unicode's form NFC; or as it is, if it is too long or not UTF-8. */
static mwu_span compose(mwu_span name, name_room room)
{
    if (is_ascii(name)) {
        return name;
    }
    const utf8proc_option_t form = UTF8PROC_STABLE | UTF8PROC_COMPOSE;
    utf8proc_ssize_t length =
        utf8proc_decompose((const utf8proc_uint8_t *)name.start, (utf8proc_ssize_t)name.length,
                           room, MOST_CHARACTERS, form);
    length = length > 0 && length <= MOST_CHARACTERS ? utf8proc_reencode(room, length, form) : 0;
    return length > 0 ? (mwu_span){(const char *)room, (size_t)length} : name;
}

static uint64_t pack_bytes(const char *start, size_t length)
{
    uint64_t word = 0;
    if (length >= sizeof word) {
        memcpy(&word, start, sizeof word);
        return word;
    }
    for (size_t at = 0; at < length; at++) {
        word = word << 8 | (unsigned char)start[at];
    }
    return word;
}

static struct name_slot make_slot(const name_table *table, mwu_span name)
{
    struct name_slot slot = {.head = pack_bytes(name.start, name.length), .tail = LONG_NAME};
    const size_t step = sizeof slot.head;
    if (name.length <= SHORT_NAME) {
        const uint64_t rest =
            name.length > step ? pack_bytes(name.start + step, name.length - step) : 0;
        slot.tail = (uint32_t)(name.length << 8 * (SHORT_NAME - step) | rest);
        return slot;
    }
    slot.head ^= mix(table->keys[0] ^ name.length, SPREAD);
    for (size_t at = step; at < name.length; at += step) {
        slot.head = mix(slot.head, table->keys[1]) ^ pack_bytes(name.start + at, name.length - at);
    }
    return slot;
}

static uint64_t hash_slot(const name_table *table, struct name_slot slot)
{
    return mix(mix(slot.head ^ table->keys[0], table->keys[1]) ^ slot.tail, SPREAD);
}

static void choose_keys(name_table *table)
{
    if (getentropy(table->keys, sizeof table->keys) != 0) {
        table->keys[0] = mix((uintptr_t)table, SPREAD);
        table->keys[1] = mix(table->keys[0] ^ (uint64_t)time(NULL), SPREAD);
    }
    table->keys[1] |= 1;
}

bool names_match(const name_table *table, int32_t index, mwu_span name)
{
    return index >= 0 && index < table->count &&
           (size_t)(table->starts[index + 1] - table->starts[index]) == name.length + 1 &&
           memcmp(table->text + table->starts[index], name.start, name.length) == 0;
}

static bool composes_to(const name_table *table, int32_t index, mwu_span composed)
{
    name_room room;
    const char *name = names_get(table, index);
    const mwu_span own = compose((mwu_span){name, strlen(name)}, room);
    return own.length == composed.length && memcmp(own.start, composed.start, own.length) == 0;
}

/* The slot that holds the name, or the free one where `wanted` belongs. */
static struct name_slot *find_slot(const name_table *table, mwu_span name, struct name_slot *wanted)
{
    name_room room;
    const mwu_span composed = compose(name, room);
    *wanted = make_slot(table, composed);
    for (uint64_t at = hash_slot(table, *wanted);; at++) {
        struct name_slot *slot = &table->slots[at & (table->slot_count - 1)];
        if (slot->number == 0 ||
            (slot->head == wanted->head && slot->tail == wanted->tail &&
             (slot->tail != LONG_NAME || names_match(table, slot->number - 1, name) ||
              composes_to(table, slot->number - 1, composed)))) {
            return slot;
        }
    }
}

static bool grow_slots(name_table *table)
{
    uint64_t count = table->slot_count > 0 ? 2 * table->slot_count : FIRST_SLOTS;
    struct name_slot *slots = mwu_array_create((int64_t)count, sizeof *slots);
    if (!slots) {
        return false;
    }
    if (table->slot_count == 0) {
        choose_keys(table);
    }
    for (uint64_t k = 0; k < table->slot_count; k++) {
        if (table->slots[k].number != 0) {
            uint64_t at = hash_slot(table, table->slots[k]) & (count - 1);
            while (slots[at].number != 0) {
                at = (at + 1) & (count - 1);
            }
            slots[at] = table->slots[k];
        }
    }
    free(table->slots);
    table->slots = slots;
    table->slot_count = count;
    return true;
}

static int64_t text_size(const name_table *table)
{
    return table->count > 0 ? table->starts[table->count] : 0;
}

static bool append_name(name_table *table, mwu_span name)
{
    int64_t start = text_size(table);
    int64_t end = start + (int64_t)name.length + 1;
    if (table->count == INT32_MAX - 1 ||
        !mwu_array_reserve(&table->text, &table->text_capacity, end, 1) ||
        !mwu_array_reserve(&table->starts, &table->start_capacity, (int64_t)table->count + 2,
                           sizeof *table->starts)) {
        return false;
    }
    memcpy(table->text + start, name.start, name.length);
    table->text[end - 1] = '\0';
    table->starts[table->count++] = start;
    table->starts[table->count] = end;
    return true;
}

int32_t names_add(name_table *table, mwu_span name)
{
    /* At most half full, which keeps runs of probes short. */
    if ((uint64_t)table->count >= table->slot_count / 2 && !grow_slots(table)) {
        return NAME_NONE;
    }
    struct name_slot wanted;
    struct name_slot *slot = find_slot(table, name, &wanted);
    if (slot->number == 0 && append_name(table, name)) {
        wanted.number = table->count;
        *slot = wanted;
    }
    return slot->number - 1;
}

int32_t names_find(const name_table *table, mwu_span name)
{
    if (table->count == 0) {
        return NAME_NONE;
    }
    struct name_slot wanted;
    return find_slot(table, name, &wanted)->number - 1;
}

const char *names_get(const name_table *table, int32_t index)
{
    return table->text + table->starts[index];
}

char **names_export(const name_table *table)
{
    char **names = mwu_array_create(table->count * (int64_t)sizeof *names + text_size(table), 1);
    if (names && table->count > 0) {
        char *text = memcpy(names + table->count, table->text, text_size(table));
        for (int32_t k = 0; k < table->count; k++) {
            names[k] = text + table->starts[k];
        }
    }
    return names;
}

void names_clear(name_table *table)
{
    free(table->text);
    free(table->starts);
    free(table->slots);
    *table = (name_table){0};
}

void names_write(mwu_json_writer *writer, const char *key, char *const *names, int32_t count)
{
    if (names) {
        mwu_json_begin_array(writer, key);
        for (int32_t k = 0; k < count; k++) {
            mwu_json_write_string(writer, NULL, names[k]);
        }
        mwu_json_end(writer);
    }
}
