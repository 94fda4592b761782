/* A zero-sum game and its strategies as arrays, for the plugin game. */
#ifndef MWU_GAME_ARRAYS_H
#define MWU_GAME_ARRAYS_H

#include <mwu/mwu.h>

#define MWU_GAME_PROBLEM MWU_EXT_INPUT "game/1"
typedef struct mwu_game_problem {
    int32_t rows, columns;
    const double *payoffs; /* [rows * columns], row after row: what the row player gets */
} mwu_game_problem;

#define MWU_GAME_SOLUTION MWU_EXT_OUTPUT "game/1"
typedef struct mwu_game_solution {
    int32_t rows, columns;
    const double *row_strategy, *column_strategy; /* each NULL if none was found */
} mwu_game_solution;

#endif
