/* Runs gnuplot, without a shell. */
#ifndef MWU_PROGRAM_REPORT_GNUPLOT_H
#define MWU_PROGRAM_REPORT_GNUPLOT_H

#include "program/report/figure.h"

/* Runs the figure's script in `folder`, and sets its `svg` to the element for a page. MWU_UNSUITED
 * if there is no gnuplot; MWU_FAILED, with its last words, if it fails. */
mwu_status gnuplot_draw(mwu_context *context, arena *memory, const char *folder, figure *plot);

#endif
