/* General linear programs over a box. Each finite side of a row is a resource, and an equation is
 * one. Each way that a column can move, from its base to an end of its box, is a block. */
#ifndef MWU_PLUGINS_LP_H
#define MWU_PLUGINS_LP_H

#include "formats/lp/model.h"

#include <mwu/extensions.h>

enum { DOWN = 0, UP = 1, SIDES = 2 };

/* Finite bounds that keep the optimum, unless some are assumed. */
typedef struct lp_box {
    double *ends[SIDES]; /* [columns] */
    uint8_t *assumed;    /* [columns]: the bit 1 << side, where the end comes from the option */
    int32_t derived_count, assumed_count;
} lp_box;

typedef struct lp_move {
    int32_t column;
    double step;
} lp_move;

/* The problem as the engine sees it, with every column measured from its base. */
typedef struct lp_form {
    int32_t *firsts; /* [rows + 1]: the resources of each row */
    double *limits, *sizes;
    uint8_t *relations;
    int32_t blocks;
    lp_move *moves;  /* [blocks] */
    double *costs;   /* [blocks] */
    int64_t *starts; /* [blocks + 1] */
    int32_t *indices;
    double *loads; /* beside `indices` */
} lp_form;

typedef struct lp_instance {
    lp_model model;
    double bound; /* the option, or what the engine has assumed */
    bool bound_given;
    char assumption[128]; /* what to say if the box needs it */
    lp_box box;
    lp_form form;
} lp_instance;

static inline double lp_get_entry(const lp_model *model, int64_t k)
{
    return model->values ? model->values[k] : 1;
}

/* What makes the objective one to minimise. */
static inline double lp_get_sense(const lp_model *model)
{
    return model->maximise ? -1 : 1;
}

static inline double lp_get_limit(const lp_model *model, int32_t row, int side)
{
    return side == UP ? model->row_upper[row] : model->row_lower[row];
}

/* The point of a column's box that is nearest to 0. */
static inline double lp_get_base(const lp_box *box, int32_t column)
{
    const double lower = box->ends[DOWN][column];
    const double upper = box->ends[UP][column];
    return lower > 0 ? lower : upper < 0 ? upper : 0;
}

/* Clear the box even if this fails. */
mwu_status lp_box_build(mwu_context *context, const lp_model *model, double bound, lp_box *box);
void lp_box_clear(lp_box *box);
/* Notes what rests on the assumed ends, and returns the assumption; NULL if there are none. */
const char *lp_note_box(mwu_context *context, const lp_instance *lp, const lp_box *box);

/* Sets reaches[rows], which start at 0, to the largest term that the box allows in each row. */
void lp_find_reaches(const lp_model *model, const lp_box *box, double *reaches);
/* What the excess over a limit is divided by, to give the violation. */
double lp_get_size(double limit, double reach);

/* Clear the form even if this fails. */
mwu_status lp_form_build(mwu_context *context, lp_instance *lp, mwu_problem *problem);
void lp_form_clear(lp_form *form);

mwu_status lp_respond(mwu_context *context, const void *instance, void *scratch,
                      const mwu_query *query, mwu_answer *answer, double *bound);

/* The bound on the objective that y proves over the box; infinite if y leans on a missing side. */
double lp_prove(const lp_model *model, const lp_box *box, const double *y);

/* Sets the bound, and the words for it. */
void lp_assume(void *instance, double bound);

extern const mwu_ext_widen lp_widen;
extern const mwu_ext_width lp_width;
extern const mwu_ext_columns lp_columns;
extern const mwu_ext_solution lp_solution;
extern const mwu_ext_output lp_output;
extern const mwu_ext_tables lp_tables;
extern const mwu_ext_verify lp_verify;

#endif
