/* The letter case of ASCII, whatever the locale. */
#ifndef MWU_CORE_LETTERS_H
#define MWU_CORE_LETTERS_H

#include <stdbool.h>
#include <stddef.h>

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

#endif
