/* The methods that are part of the library. */
#ifndef MWU_METHODS_BUILTIN_H
#define MWU_METHODS_BUILTIN_H

#include <mwu/method.h>

extern const mwu_method_table method_auto, method_multipliers, method_pdhg, method_low_rank;
extern const mwu_method_table method_linear, method_hedge, method_optimistic, method_pst;
extern const mwu_method_table method_garg_konemann, method_young, method_volume;

/* The forms of multipliers and pdhg, among which auto.c chooses. */
extern const mwu_method_table multipliers_pooled, multipliers_columns, pdhg_rows, pdhg_signed;
extern const mwu_option bundle_options[];

#endif
