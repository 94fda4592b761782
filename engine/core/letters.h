/* Comparing words in ASCII, whatever their letter case and the locale. */
#ifndef MWU_CORE_LETTERS_H
#define MWU_CORE_LETTERS_H

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

static inline char lower_case(char c)
{
    return (char)(c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c);
}

/* Changes the text in place. It may be NULL. */
static inline char *make_lower_case(char *text)
{
    for (char *at = text; at && *at; at++) {
        *at = lower_case(*at);
    }
    return text;
}

/* Whether the `length` bytes at `start` are the word. */
static inline bool is_word_at(const char *start, size_t length, const char *word)
{
    for (size_t k = 0; k < length; k++) {
        if (word[k] == '\0' || lower_case(start[k]) != lower_case(word[k])) {
            return false;
        }
    }
    return word[length] == '\0';
}

static inline bool is_same_word(const char *one, const char *other)
{
    while (*one && lower_case(*one) == lower_case(*other)) {
        one++;
        other++;
    }
    return *one == *other;
}

/* Levenshtein's distance, between the first 64 bytes of each. */
static inline size_t count_edits(const char *from, const char *to)
{
    enum { LONGEST_NAME = 64 };
    size_t row[LONGEST_NAME + 1];
    const size_t length = strnlen(to, LONGEST_NAME);
    for (size_t j = 0; j <= LONGEST_NAME; j++) {
        row[j] = j;
    }
    for (size_t i = 0; i < LONGEST_NAME && from[i]; i++) {
        size_t diagonal = row[0]++;
        for (size_t j = 0; j < length; j++) {
            const size_t changed = diagonal + (lower_case(from[i]) != lower_case(to[j]));
            const size_t shifted = 1 + (row[j] < row[j + 1] ? row[j] : row[j + 1]);
            diagonal = row[j + 1];
            row[j + 1] = changed < shifted ? changed : shifted;
        }
    }
    return row[length];
}

/* Passes over names that are NULL. */
static inline const char *nearest_name(const char *word, const char *const *names, size_t count)
{
    const char *nearest = "";
    for (size_t k = 0; k < count; k++) {
        if (names[k] && (!*nearest || count_edits(word, names[k]) < count_edits(word, nearest))) {
            nearest = names[k];
        }
    }
    return nearest;
}

#endif
