/* How a user names a plugin or a method. */
#ifndef MWU_CORE_MODULE_NAME_H
#define MWU_CORE_MODULE_NAME_H

#include <stdbool.h>
#include <string.h>

static inline bool module_name_is_script(const char *name)
{
    const char *ending = strrchr(name, '.');
    return ending && strcmp(ending, ".py") == 0;
}

/* Whether it is a file's path, and not a name to search for. */
static inline bool module_name_is_path(const char *name)
{
    const char *ending = strrchr(name, '.');
    return strchr(name, '/') || (ending && strcmp(ending, ".so") == 0) ||
           module_name_is_script(name);
}

#endif
