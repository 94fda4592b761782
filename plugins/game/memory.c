/* A game from a program's array, and the strategies as arrays. */
#include "common/arrays.h"
#include "game.h"

#include <mwu/game.h>

#include <stdlib.h>

static mwu_status create(mwu_context *context, const void *data, const mwu_options *options,
                         void **instance)
{
    (void)options;
    const mwu_game_problem *given = data;
    const int64_t cells = (int64_t)given->rows * given->columns;
    game_instance *game = *instance = calloc(1, sizeof *game);
    if (!game) {
        return MWU_OUT_OF_MEMORY(context);
    }
    array_check check = {context, MWU_OK};
    array_check_count(&check, "rows", given->rows, 1, INT32_MAX - 1);
    array_check_count(&check, "columns", given->columns, 1, INT32_MAX - 1);
    array_check_given(&check, "payoffs", given->payoffs, cells);
    array_check_reals(&check, "payoffs", given->payoffs, cells,
                      (array_range){-LARGEST_PAYOFF, LARGEST_PAYOFF, "at most 1e290 in size"});
    game->matrix.rows = given->rows;
    game->matrix.columns = given->columns;
    game->matrix.payoffs = array_copy_reals(&check, given->payoffs, cells, 0);
    return check.status;
}

const mwu_ext_input game_input = {create};

static mwu_status lend(mwu_context *context, const void *instance, void *solution, void *arrays)
{
    (void)context;
    const game_matrix *matrix = &((const game_instance *)instance)->matrix;
    const strategies *found = solution;
    *(mwu_game_solution *)arrays = (mwu_game_solution){
        matrix->rows, matrix->columns, found->of[ROW_PLAYER], found->of[COLUMN_PLAYER]};
    return MWU_OK;
}

const mwu_ext_output game_output = {lend};
