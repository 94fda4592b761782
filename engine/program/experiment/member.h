/* Members of a JSON object, which may be NULL. One that is absent or of another type is unknown. */
#ifndef MWU_PROGRAM_EXPERIMENT_MEMBER_H
#define MWU_PROGRAM_EXPERIMENT_MEMBER_H

#include <jansson.h>
#include <math.h>
#include <stdint.h>

static inline const char *member_text(const json_t *object, const char *key)
{
    const char *text = json_string_value(json_object_get(object, key));
    return text ? text : "";
}

static inline double member_real(const json_t *object, const char *key, double unknown)
{
    const json_t *value = json_object_get(object, key);
    return json_is_number(value) ? json_number_value(value) : unknown;
}

/* -1 if unknown. */
static inline int64_t member_count(const json_t *object, const char *key)
{
    const json_t *value = json_object_get(object, key);
    if (json_is_integer(value)) {
        return json_integer_value(value) >= 0 ? json_integer_value(value) : -1;
    }
    const double real = member_real(object, key, -1);
    return real >= 0 && real < (double)INT64_MAX ? (int64_t)real : -1;
}

#endif
