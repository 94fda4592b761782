/* A plugin that is a Python file. Each instance is a process of the user's own Python, so the
 * library links none, and the file sees the packages of the active environment. */
#ifndef MWU_CORE_SCRIPT_H
#define MWU_CORE_SCRIPT_H

#include "core/objects.h"

/* Sets the module's path, and *table to one for free(). */
mwu_status script_load(mwu_context *context, const char *path, module *opened,
                       mwu_plugin_table **table);

#endif
