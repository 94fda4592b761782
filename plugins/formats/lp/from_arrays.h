#ifndef MWU_FORMATS_LP_FROM_ARRAYS_H
#define MWU_FORMATS_LP_FROM_ARRAYS_H

#include "formats/lp/model.h"

#include <mwu/lp.h>

/* Checks and copies a program's arrays. The model must be zeroed, and be cleared even on failure.
 */
mwu_status lp_model_from_arrays(mwu_context *context, const mwu_lp_problem *given, lp_model *model);

#endif
