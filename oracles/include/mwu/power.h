/* The greatest eigenvalue of a sparse symmetric matrix: the power method, on one vector and on a
 * block of them, and Lanczos with an upper bound. For the least, negate the matrix. */
#ifndef MWU_POWER_H
#define MWU_POWER_H

#include <mwu/base.h>

MWU_BEGIN_DECLS

/* The matrix S (factor * A + D) S, for diagonal S and D. A is symmetric with an empty diagonal,
 * and is given by rows, so each entry appears twice. All numbers are finite. */
typedef struct mwu_symmetric {
    int32_t order;          /* at least 1 */
    const int64_t *starts;  /* [order + 1], from 0, into `indices` */
    const int32_t *indices; /* columns */
    const double *values;   /* beside `indices` */
    double factor;
    const double *diagonal; /* [order], or NULL for D = 0 */
    const double *scales;   /* [order], positive, or NULL for S = I */
} mwu_symmetric;

/* ---- One vector */

/* Moves `vector`, which must not be 0, towards the top eigenvector, until a step raises its
 * Rayleigh quotient by at most `tolerance`, or for `most_steps`. Leaves it of unit length and
 * returns that quotient, which errs low and is no bound. `work` holds `order` doubles. */
MWU_API double mwu_power_iterate(const mwu_symmetric *matrix, double tolerance, int32_t most_steps,
                                 double *vector, double *work);

/* ---- A block: maximises A . V V^T over factors V with unit rows (the Mixing method of Wang,
 * Chang and Kolter). These functions use A alone, without the factor, D or S. */

enum { MWU_POWER_RANK_STEP = 16, MWU_POWER_MOST_RANK = 256 };

/* The instructions that a kernel may use. It takes the widest, up to this, that the CPU has. */
typedef enum mwu_simd { MWU_SIMD_BEST = 0, MWU_SIMD_PORTABLE = 1, MWU_SIMD_AVX2 = 2 } mwu_simd;

/* An order x rank matrix. Start from a zeroed one. */
typedef struct mwu_factor {
    int32_t order;
    int32_t rank;    /* a multiple of MWU_POWER_RANK_STEP, up to MWU_POWER_MOST_RANK */
    float *rows;     /* [order * rank], by rows, aligned to 64 bytes */
    int32_t threads; /* how many the functions below may use, bar a sweep; 0 stands for 1 */
} mwu_factor;

/* Keeps the entries that fit; new ones are 0. Out of memory, it is false and changes nothing. */
MWU_API bool mwu_factor_resize(mwu_factor *factor, int32_t order, int32_t rank);
MWU_API void mwu_factor_release(mwu_factor *factor);

/* Gives `to` the size and entries of `from`. Out of memory, it is false and changes nothing. */
MWU_API bool mwu_factor_copy(mwu_factor *to, const mwu_factor *from);

/* Fills the columns from `first` on with noise, of about `length` a row, then scales each row to
 * unit length. */
MWU_API void mwu_factor_randomise(mwu_factor *factor, int32_t first, double length, uint64_t seed);

/* Sets unit[rank] to a row, scaled to unit length. A row of zeros gives the first axis. */
MWU_API void mwu_factor_get_direction(const mwu_factor *factor, int32_t row, double *unit);

/* The matrix in the form that sweeps read. It borrows the matrix's starts and indices. */
typedef struct mwu_power mwu_power;

/* NULL when out of memory. Sweeps of a large sparse matrix use up to `threads` threads. */
MWU_API mwu_power *mwu_power_create(const mwu_symmetric *matrix, mwu_simd simd, int32_t threads);
MWU_API void mwu_power_destroy(mwu_power *power);

/* One pass, in place, over a factor with unit rows: row i turns to the direction of (A V)_i, and
 * beyond it by the share `relaxation`, from 0 up to but not including 1. The objective never
 * falls. Sets weights[i] to the length of (A V)_i at that moment, and returns the sum over the
 * rows of weights[i] times the square of the distance moved. `sequence` is the order in which
 * to visit the rows, on one thread; or NULL for about their own, fixed by the count of threads. */
MWU_API double mwu_power_sweep(const mwu_power *power, const int32_t *sequence, double relaxation,
                               mwu_factor *factor, double *weights);

/* A . U U^T in double precision, where U has the factor's directions as its rows. `shares`, unless
 * NULL, gets each row's part of that sum. It and `work` hold `order` doubles. */
MWU_API double mwu_power_measure(const mwu_symmetric *matrix, const mwu_factor *factor,
                                 double *shares, double *work);

/* ---- Lanczos */

/* Working memory for matrices of one order and count of entries. NULL when out of memory. */
typedef struct mwu_lanczos mwu_lanczos;
MWU_API mwu_lanczos *mwu_lanczos_create(int32_t order, int64_t entries, mwu_simd simd);
MWU_API void mwu_lanczos_destroy(mwu_lanczos *lanczos);

typedef struct mwu_lanczos_goal {
    /* The chance allowed for a wrong bound, over a seed that is independent of the matrix. With
     * 0 the bound is Gershgorin's, and the run ends when the estimate settles. */
    double risk;
    uint64_t seed;
    /* The run ends when the bound is within this of the estimate, or as near as it can get. */
    double tolerance;
    /* NaN, or a value that ends the run once the bound is down to it. Once the estimate has passed
     * it, half the excess will do as the tolerance. */
    double enough;
    /* Optional: polled at each step but the first few; true ends the run, with a valid bound. */
    bool (*stop)(void *user);
    void *user;
    int32_t threads; /* how many the run may use, which changes no number; 0 stands for 1 */
} mwu_lanczos_goal;

typedef struct mwu_lanczos_result {
    double estimate; /* the greatest Ritz value, which errs low */
    double bound;    /* at least the greatest eigenvalue, rounding errors included */
    int32_t steps;
} mwu_lanczos_result;

/* `vector`, unless NULL, gets the unit Ritz vector of the estimate, which doubles the work. */
MWU_API mwu_lanczos_result mwu_lanczos_run(mwu_lanczos *lanczos, const mwu_symmetric *matrix,
                                           const mwu_lanczos_goal *goal, double *vector);

MWU_END_DECLS
#endif
