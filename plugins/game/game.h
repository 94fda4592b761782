/* Zero-sum matrix games. The row player receives the payoff. */
#ifndef MWU_GAME_H
#define MWU_GAME_H

#include "formats/names.h"

#include <mwu/extensions.h>

/* What a table names, as bits; in the order of the option's choices, after "auto". */
enum { GAME_NAMES_AUTO = -1, GAME_ROW_NAMES = 1, GAME_COLUMN_NAMES = 2 };

/* Leaves room for differences and sums of payoffs. */
#define LARGEST_PAYOFF 1e290

typedef struct game_matrix {
    int32_t rows, columns;
    double *payoffs;                    /* [rows * columns], by row */
    name_table row_names, column_names; /* empty if the file has none */
} game_matrix;

typedef struct game_instance {
    game_matrix matrix;
    double *loads; /* the payoffs, shifted and scaled to be positive; set by describe() */
    double slack;  /* covers the rounding of a mix of loads */
} game_instance;

enum { ROW_PLAYER, COLUMN_PLAYER, PLAYERS };

typedef struct strategies {
    double *of[PLAYERS]; /* NULL where the solve found none */
} strategies;

/* Fills a zeroed matrix, which must be cleared even on failure. */
mwu_status game_read(mwu_context *context, const char *path, const char *format, int names,
                     game_matrix *matrix);
void game_clear(game_matrix *matrix);

extern const mwu_ext_solution game_solution;
extern const mwu_ext_input game_input;
extern const mwu_ext_output game_output;
extern const mwu_ext_tables game_tables;
extern const mwu_ext_names game_names;
extern const mwu_ext_verify game_verify;
extern const mwu_ext_generate game_generate;

#endif
