/* What the cover and pack plugins share. The covering LP is min c.x with Ax >= b and l <= x <= u,
 * for non-negative A, c and l. Packing is its mirror image; cover_variant holds what differs. */
#ifndef MWU_PLUGINS_COVERING_H
#define MWU_PLUGINS_COVERING_H

#include "common/lookup.h"
#include "formats/lp/model.h"

#include <mwu/extensions.h>
#include <mwu/knapsack.h>
#include <mwu/lp.h>

#include <float.h>
#include <math.h>

/* A model row that presolve left with one column, whose cost is then the row's price. */
typedef struct cover_forced {
    int32_t row;
    double price;
} cover_forced;

/* What the engine sees: the rows that still need cover once every column is at its base value,
 * and the columns that can help, each scaled so that a mass of 1 is all that is of use. Every
 * cost, load and demand is positive, and all the columns together meet every demand. */
typedef struct cover_core {
    int32_t rows, columns;
    mwu_columns matrix; /* the model's own arrays where they need no change */
    double *demands;    /* [rows] */
    bool *sufficient;   /* [columns]: at mass 1 it meets the demand of each of its rows alone */

    /* The way back: x = bases + spans * masses. */
    int32_t *model_rows, *model_columns;
    double *bases; /* [model columns] */
    double *spans; /* [columns] */

    /* What presolve took out. Its columns follow the core's in `model_columns` and `spans`. */
    cover_forced *forced; /* NULL without presolve */
    int32_t forced_count, dominated_columns;

    /* What `matrix` points to, where that is not the model. */
    int64_t *starts;
    int32_t *indices;
    double *loads, *costs;
} cover_core;

typedef enum cover_effort { ROUNDING_QUICK, ROUNDING_THOROUGH, ROUNDING_NONE } cover_effort;

typedef struct cover_instance {
    const struct cover_variant *variant;
    /* Rows are turned so that row_lower is b, and costs and offset so that they are minimised; in
     * a packing, so that row_upper is b and they are maximised. `maximise` is still the file's.
     * Made from arrays, it has no path. */
    lp_model model;
    cover_core core; /* empty until describe() */
    cover_effort rounding;
} cover_instance;

typedef struct cover_answer {
    double *x, *y;     /* NULL where the solve found none */
    double *integer_x; /* likewise */
    double integer_objective;
} cover_answer;

/* Fills a core whose arrays are allocated. `rooms` and `positions` are memory for each row. */
typedef mwu_status cover_reducer(mwu_context *context, const lp_model *model, double *rooms,
                                 int32_t *positions, cover_core *core);
/* Turns a y that holds the core's weights into one for the whole model. `rooms` is as above. */
typedef void cover_pricer(const cover_instance *instance, double *rooms, double *y);
/* Sets answer->integer_x if it can. `bound` is the LP's, without the objective's constant. */
typedef mwu_status cover_rounder(mwu_context *context, const cover_instance *instance, double bound,
                                 uint64_t seed, cover_answer *answer);

typedef struct cover_variant {
    double side; /* 1 for covering, -1 for packing */
    cover_reducer *reduce;
    cover_pricer *complete_prices;
    cover_rounder *round; /* or NULL */
} cover_variant;

static inline bool cover_is_packing(const cover_instance *cover)
{
    return cover->variant->side < 0;
}

/* b, of a model that has been turned. */
static inline const double *cover_get_limits(const cover_instance *cover)
{
    return cover_is_packing(cover) ? cover->model.row_upper : cover->model.row_lower;
}

/* A value of the turned objective in the file's sign. Subtracting from 0 never gives -0. */
static inline double cover_turn_back(const cover_instance *cover, double value)
{
    return cover->model.maximise != cover_is_packing(cover) ? 0 - value : value;
}

static inline void cover_set_interval(const cover_instance *cover, double primal, double dual,
                                      double *lower, double *upper)
{
    *lower = cover_turn_back(cover, cover->model.maximise ? primal : dual);
    *upper = cover_turn_back(cover, cover->model.maximise ? dual : primal);
}

typedef struct cover_scratch {
    mwu_knapsack_item *items; /* [columns] */
    double *prices;           /* [columns] */
    int32_t *listed;          /* [columns] */
    double *row_values[3];    /* each [rows] */
    int32_t *row_choices;     /* [rows] */
} cover_scratch;

static inline double cover_load(const mwu_columns *matrix, int64_t entry)
{
    return matrix->loads ? matrix->loads[entry] : 1;
}

/* More than the relative error of summing a column's price in any order. */
static inline double cover_sum_error(const mwu_columns *matrix, int32_t column)
{
    return (double)(matrix->starts[column + 1] - matrix->starts[column] + 4) * DBL_EPSILON;
}

/* The sum of y[i] * A[i][column], for y of one sign, rounded away from 0 by more than the error of
 * summing it in any order. A column that costs at least this is certain not to be overpriced. */
static inline double cover_price(const mwu_columns *matrix, int32_t column, const double *y)
{
    const int64_t first = matrix->starts[column];
    const int64_t last = matrix->starts[column + 1];
    double sum = 0;
    if (matrix->loads) {
        for (int64_t k = first; k < last; k++) {
            sum += matrix->loads[k] * y[matrix->indices[k]];
        }
    } else {
        double other = 0; /* two sums halve the wait for the adder */
        int64_t k = first;
        for (; k + 1 < last; k += 2) {
            sum += y[matrix->indices[k]];
            other += y[matrix->indices[k + 1]];
        }
        sum += k < last ? other + y[matrix->indices[k]] : other;
    }
    return sum * (1 + cover_sum_error(matrix, column));
}

/* The same, but rounded down whatever the sign. */
static inline double cover_least_price(const mwu_columns *matrix, int32_t column, const double *y)
{
    const double price = cover_price(matrix, column, y);
    return price > 0 ? price * (1 - 2 * cover_sum_error(matrix, column)) : price;
}

static inline void cover_add_column(const mwu_columns *matrix, int32_t column, double amount,
                                    double *loads)
{
    for (int64_t k = matrix->starts[column]; k < matrix->starts[column + 1]; k++) {
        loads[matrix->indices[k]] += amount * cover_load(matrix, k);
    }
}

/* The nth of `count` listed columns. They lie scattered over the matrix, so this also asks for the
 * memory of later ones: first where they start, and then their entries. */
static inline int32_t cover_get_listed(const mwu_columns *matrix, const int32_t *listed, int32_t n,
                                       int32_t count)
{
    enum { NEAR = 8, FAR = 16 };
    if (n < count - FAR) {
        __builtin_prefetch(matrix->starts + listed[n + FAR]);
        __builtin_prefetch(matrix->indices + matrix->starts[listed[n + NEAR]]);
        __builtin_prefetch(matrix->indices + matrix->starts[listed[n + NEAR] + 1]);
    }
    return listed[n];
}

static inline mwu_columns cover_model_matrix(const lp_model *model)
{
    return (mwu_columns){model->starts, model->indices, model->values, model->costs};
}

/* form.c */

/* Turns a model as cover_instance says, or names what makes it another form. */
mwu_status cover_orient(mwu_context *context, cover_instance *cover);

/* instance.c: the members of a plugin's table, and help for a reducer. */
mwu_status cover_open(mwu_context *context, const char *path, const mwu_options *options,
                      const char *graph_problem, const cover_variant *variant, void **instance);
mwu_status cover_create(mwu_context *context, const void *arrays, const mwu_options *options,
                        const cover_variant *variant, void **instance);
void cover_close(void *instance);
mwu_status cover_describe(mwu_context *context, void *instance, mwu_problem *problem);
void *cover_create_scratch(const void *instance);
void cover_destroy_scratch(void *memory);
void cover_lend(const void *instance, mwu_columns *columns);
/* Looks among a plugin's own extensions, then among the shared ones. */
const void *cover_find_extension(const named_table *own, const char *name);
/* Sets the matrix of a core whose rows and columns are chosen. `positions` gives each model row's
 * place in it, or -1. */
mwu_status cover_fill_matrix(mwu_context *context, const lp_model *model, const int32_t *positions,
                             cover_core *core);
mwu_status cover_refuse_range(mwu_context *context, const lp_model *model, int32_t column);

/* oracle.c */
mwu_status cover_respond(mwu_context *context, const void *instance, void *scratch,
                         const mwu_query *query, mwu_answer *answer, double *bound);

/* The cheapest masses that meet the demands summed by `weights`, which are <= 0 (>= 0 in a
 * packing). */
typedef struct cover_knapsack {
    int32_t whole; /* scratch->items before this one are taken, and `part` of this one */
    double part;
    double cost_weight; /* the one that gives the best bound for these weights */
    double bound;       /* as respond() gives it for that cost weight */
} cover_knapsack;

/* Also leaves each column's price, >= 0, in scratch->prices. */
cover_knapsack cover_solve_knapsack(const cover_instance *cover, cover_scratch *scratch,
                                    const double *weights);

extern const mwu_ext_width cover_width;
extern const mwu_ext_aggregate cover_aggregate;
extern const mwu_ext_tighten cover_tighten;
extern const mwu_ext_solution cover_solution;
extern const mwu_ext_output cover_output;
extern const mwu_ext_weights cover_weights;
extern const mwu_ext_tables cover_tables;
extern const mwu_ext_names cover_names;
extern const mwu_ext_verify cover_verify;

#endif
