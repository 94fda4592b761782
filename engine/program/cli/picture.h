/* A network as SVG, with its links by load. */
#ifndef MWU_PROGRAM_CLI_PICTURE_H
#define MWU_PROGRAM_CLI_PICTURE_H

#include <mwu/extensions.h>

/* MWU_UNSUITED if it needs Graphviz, and that cannot be run. */
mwu_status picture_draw(mwu_context *context, const mwu_drawing *network, FILE *stream);

/* Sets the places[2 * nodes] of the ends of the links shown. */
mwu_status picture_lay_out(mwu_context *context, const mwu_drawing *network, const int32_t *links,
                           int32_t count, double *places);

#endif
