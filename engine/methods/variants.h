/* The proximal method takes a different shape for each way of keeping a mix. */
#ifndef MWU_METHODS_VARIANTS_H
#define MWU_METHODS_VARIANTS_H

#include <mwu/method.h>

/* As in mwu_method_table, but for `suits`. The pooled variant takes what is left, so has none. */
typedef struct proximal_variant {
    bool (*suits)(const mwu_form *form);
    mwu_status (*create)(mwu_run *run, const mwu_options *options, void **state);
    mwu_status (*step)(mwu_run *run, void *state);
    mwu_status (*finish)(mwu_run *run, void *state);
    void (*destroy)(void *state);
} proximal_variant;

extern const proximal_variant proximal_dense;
extern const proximal_variant proximal_columns;
extern const proximal_variant proximal_rows;
extern const proximal_variant proximal_signed;
extern const proximal_variant proximal_pooled;

#endif
