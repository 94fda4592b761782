/* The methods that are part of the library. */
#ifndef MWU_METHODS_BUILTIN_H
#define MWU_METHODS_BUILTIN_H

#include <mwu/method.h>

extern const mwu_method_table method_proximal;
extern const mwu_method_table method_linear;
extern const mwu_method_table method_hedge;
extern const mwu_method_table method_pst;
extern const mwu_method_table method_garg_konemann;
extern const mwu_method_table method_young;
extern const mwu_method_table method_optimistic;
extern const mwu_method_table method_volume;

/* Ends with NULL. The first is "auto". */
extern const mwu_method_table *const builtin_methods[];

#endif
