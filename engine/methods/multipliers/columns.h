/* The exponential method of multipliers for a matrix of non-negative columns, with all limits from
 * one side.
 *
 * Row i has the weight w_i = y_i exp(eta * violation_i) around its centre y_i, and a column's price
 * is the weighted sum of its loads. A sweep moves each mass until that price is about the cost;
 * every few sweeps the centres move to the weights. A round picks the rows and columns that matter,
 * packs them, sweeps them, and ends at the average of what it saw, from which the next restarts. */
#ifndef MWU_METHODS_MULTIPLIERS_COLUMNS_H
#define MWU_METHODS_MULTIPLIERS_COLUMNS_H

#include <mwu/method.h>
#include <mwu/random.h>

/* Exponents are kept within this, so that no weight overflows or turns subnormal. */
#define COLUMNS_LARGEST_EXPONENT 60.0
/* The most columns that are stepped together. */
#define COLUMNS_BATCH 16
/* Columns are shuffled within windows of this many, whose data stays in the cache. */
#define COLUMNS_WINDOW 4096
/* A pass over the matrix is split among at most this many threads, each with its own row sums. */
#define COLUMNS_MOST_PARTS 8

/* The point that a round starts from and ends at, on the whole matrix. */
typedef struct columns_point {
    const mwu_form *form;
    const mwu_columns *matrix;
    double side;       /* 1 if the limits are from below, -1 if from above */
    double most_mass;  /* 1, or INFINITY where the form says that more does no harm */
    bool unit;         /* every load is 1, and all rows have the same scale */
    double unit_scale; /* which is this */
    int32_t parts;     /* the threads that share a pass; 1 for a small matrix */

    double *part_rows; /* [2 * parts * rows], working memory */
    double *scales;    /* [rows]: the violation per unit of load; 0 if the limit cannot bind */
    double *weights;   /* [rows], >= 0, per unit of load */
    double *masses;    /* [columns] */

    /* Set by columns_price(). */
    double *violations;  /* [rows]; negative where there is slack */
    float *price_ratios; /* [columns]: above 1 if more mass would pay; -1 if the mass is fixed */
    double mean_weight;  /* per unit of violation, and at most the cost per row */
    double row_error;    /* the sum of weight * |violation| */
    double column_error; /* the sum of mass * |price - cost|, less what bounds explain */
    double cost;
    int64_t pricings, sweeps; /* counted until someone resets them */
} columns_point;

/* Packed columns of one length that share no row, so that their steps are independent. */
typedef struct columns_batch {
    int64_t entry; /* the first of count * length */
    int32_t first, count, length;
} columns_batch;

/* Packed columns that are shuffled together. Window w has the columns and the batches from
 * w * COLUMNS_WINDOW on, so that windows can be packed at the same time. */
typedef struct columns_window {
    int64_t entry;   /* the first of its room in `indices` */
    int64_t entries; /* in use */
    uint64_t seed;
    int32_t batch_count;
} columns_window;

/* The working set: the chosen rows and columns, numbered afresh. */
typedef struct columns_set {
    int32_t rows, columns, window_count;
    int64_t entries;

    int32_t *positions; /* [all rows]: in the set, or -1 */
    bool *pinned;       /* [all rows]: left out once, and then violated */
    double *weights, *centres, *ceilings, *weight_sums; /* [rows], per unit of violation */
    double *exponents;                                  /* [rows]; not kept up for unit loads */

    bool *chosen; /* [all columns] */
    int32_t *ids; /* [columns]: in the whole matrix */
    double *masses, *costs, *mass_sums;
    uint8_t *rests; /* the sweeps that each still sits out; not kept up for unit loads */
    columns_batch *batches;
    columns_window *windows;
    int32_t *window_order;
    int32_t *indices;
    double *loads; /* beside `indices`, in units of violation; NULL for unit loads */
    int64_t index_capacity, load_capacity;
} columns_set;

/* What a round's sweeps are run with. */
typedef struct step_parameters {
    double eta;
    double relaxation; /* each step is this many times the one that prices the column at cost */
    /* Added to every centre at each move. It lets a slack row return quickly, and acts as a
     * barrier: a row settles where eta * weight * slack is about this. */
    double multiplier_floor;
    int32_t sweeps; /* between two moves of the centres */
} step_parameters;

/* columns_point.c. The first gives a priced starting point. It returns false when out of memory,
 * and the point must then still be cleared. */
bool columns_point_init(columns_point *point, const mwu_form *form, int32_t threads);
void columns_point_clear(columns_point *point);
void columns_price(columns_point *point);
/* The two errors as a share of the cost, and at most 1: an estimate of the gap. */
double columns_estimate_gap(const columns_point *point);

/* columns_choose.c: sets the rows, and `chosen`. `first` is for the first round. */
void columns_choose(columns_set *set, const columns_point *point, double multiplier_floor,
                    bool first);

/* An estimate of the share of the gap that is due to rows and columns outside the set. */
double columns_measure_missed(const columns_set *set, const columns_point *point);

/* columns_set.c. Those that return false are out of memory. */
bool columns_set_init(columns_set *set, const mwu_form *form);
void columns_set_clear(columns_set *set);
bool columns_pack(columns_set *set, const columns_point *point, const step_parameters *parameters,
                  mwu_random *random);
/* Moves the point to the average over `moves` moves of the centres. */
void columns_unpack(const columns_set *set, columns_point *point, int64_t moves);

/* columns_sweep.c */
void columns_sweep(columns_set *set, const columns_point *point, const step_parameters *parameters,
                   mwu_random *random);
/* Moves the centres to the weights. With `averaged`, adds the weights and masses to their sums. */
void columns_recentre(columns_set *set, const step_parameters *parameters, bool averaged);

/* Where a thread's part of the columns begins. */
static inline int32_t columns_find_part(const columns_point *point, int32_t part)
{
    return (int32_t)((int64_t)point->form->blocks * part / point->parts);
}

/* exp(), with its argument held within COLUMNS_LARGEST_EXPONENT. */
static inline double columns_exp(double exponent)
{
    const double most = COLUMNS_LARGEST_EXPONENT;
    return exp(exponent > most ? most : exponent < -most ? -most : exponent);
}

#endif
