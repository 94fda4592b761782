/* The game as a max-min problem. Each column is a resource, and the rows are the atoms of one
 * block: the mix is the row player's strategy, and the weights are the column player's. */
#include "common/lookup.h"
#include "game.h"

#include <mwu/game.h>
#include <mwu/table.h>

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Loads run from this to this plus 1. The methods for covering need a positive value. */
static const double LEAST_LOAD = 0.125;

/* Payoffs that range over more than this many times the pure bounds hold a penalty. Shifting by it
 * would cost the others their digits, so the loads are then centred on those bounds, with signs. */
static const double WIDEST_RANGE = 1e3;

/* Beyond its sum, a payoff is rounded fewer times than this on its way to a bound and back. */
enum { EXTRA_ROUNDINGS = 8 };

static const mwu_option OPTIONS[] = {
    {"format", MWU_OPTION_CHOICE, "auto", "the file's format; auto goes by its content",
     "auto|csv|mtx|long", 0, 0},
    {"names", MWU_OPTION_CHOICE, "auto", "what a table names in its first column and row",
     "auto|none|rows|columns|both", 0, 0},
    MWU_TABLE_OPTIONS,
    {0},
};

static mwu_status open_game(mwu_context *context, const char *path, const mwu_options *options,
                            void **instance)
{
    game_instance *game = *instance = calloc(1, sizeof *game);
    const int names = GAME_NAMES_AUTO + (int)mwu_options_integer(options, "names");
    return game
               ? game_read(context, path, mwu_options_text(options, "format"), names, &game->matrix)
               : MWU_OUT_OF_MEMORY(context);
}

static void close_game(void *instance)
{
    game_instance *game = instance;
    game_clear(&game->matrix);
    free(game->loads);
    free(game);
}

typedef struct extent {
    double least, most;      /* of all payoffs */
    double finest;           /* the least size of one that is not 0 */
    double maximin, minimax; /* what each player can secure with a pure strategy */
} extent;

/* `highest` is room for a number for each column. */
static extent find_extent(const game_matrix *matrix, double *highest)
{
    extent found = {INFINITY, -INFINITY, INFINITY, -INFINITY, INFINITY};
    memcpy(highest, matrix->payoffs, (size_t)matrix->columns * sizeof *highest);
    for (int64_t i = 0; i < matrix->rows; i++) {
        const double *row = matrix->payoffs + i * matrix->columns;
        double lowest = INFINITY;
        for (int32_t j = 0; j < matrix->columns; j++) {
            lowest = row[j] < lowest ? row[j] : lowest;
            found.finest = row[j] != 0 && fabs(row[j]) < found.finest ? fabs(row[j]) : found.finest;
            highest[j] = row[j] > highest[j] ? row[j] : highest[j];
        }
        found.least = fmin(found.least, lowest);
        found.maximin = fmax(found.maximin, lowest);
    }
    for (int32_t j = 0; j < matrix->columns; j++) {
        found.most = fmax(found.most, highest[j]);
        found.minimax = fmin(found.minimax, highest[j]);
    }
    return found;
}

static mwu_status describe(mwu_context *context, void *instance, mwu_problem *problem)
{
    game_instance *game = instance;
    const game_matrix *matrix = &game->matrix;
    const int64_t cells = (int64_t)matrix->rows * matrix->columns;
    if (!game->loads && !(game->loads = mwu_array_create(cells, sizeof *game->loads))) {
        return MWU_OUT_OF_MEMORY(context);
    }
    const extent found = find_extent(matrix, game->loads);
    const double finest = isfinite(found.finest) ? found.finest : 1;
    const double size = fmax(fmax(fabs(found.maximin), fabs(found.minimax)), finest);
    const bool penalised = found.most - found.least > WIDEST_RANGE * size;
    const double base = penalised ? fmax(found.least, found.maximin - size) : found.least;
    const double range = penalised || found.most == found.least ? size : found.most - found.least;
    for (int64_t k = 0; k < cells; k++) {
        game->loads[k] = LEAST_LOAD + (matrix->payoffs[k] - base) / range;
    }
    /* Rounding must not move the interval off a value of 0. The offset gives way by the slack, for
     * the lower bound, and the oracle's bound by twice that, for the upper. */
    game->slack = (sqrt((double)matrix->rows + matrix->columns) + EXTRA_ROUNDINGS) * DBL_EPSILON;
    problem->goal = MWU_MAX_MIN;
    problem->flags = MWU_THREAD_SAFE | (base > found.least ? MWU_SIGNED_LOADS : 0);
    problem->resources = matrix->columns;
    problem->blocks = 1;
    problem->scale = range;
    problem->offset = base - (LEAST_LOAD + game->slack) * range;
    /* The value lies between the pure bounds, of which one may still be a penalty. */
    const double nearer = fmin(fabs(found.maximin), fabs(found.minimax));
    problem->magnitude = nearer > 0 ? nearer : fmin(size, WIDEST_RANGE * finest);
    return MWU_OK;
}

static mwu_status respond(mwu_context *context, const void *instance, void *scratch,
                          const mwu_query *query, mwu_answer *answer, double *bound)
{
    (void)context;
    (void)scratch;
    const game_instance *game = instance;
    const int32_t columns = game->matrix.columns;
    const double *weights = query->weights;
    mwu_atom best = {.count = columns, .loads = game->loads, .lent = true};
    double least = INFINITY;
    *bound = 0;
    if (query->first == query->last) {
        return MWU_OK;
    }
    for (int64_t i = 0; i < game->matrix.rows; i++) {
        const double *row = game->loads + i * columns;
        double value = 0;
#pragma omp simd reduction(+ : value)
        for (int32_t j = 0; j < columns; j++) {
            value += weights[j] * row[j];
        }
        if (value < least) {
            least = value;
            best.tag = i;
            best.loads = row;
        }
    }
    double total = 0;
    for (int32_t j = 0; j < columns; j++) {
        total += weights[j];
    }
    mwu_answer_emit(answer, &best);
    *bound = least + 2 * game->slack * total;
    return MWU_OK;
}

static void measure(const void *instance, double *widths, double *cost)
{
    const game_instance *game = instance;
    const double *load = game->loads;
    for (int32_t i = 0; i < game->matrix.rows; i++) {
        for (int32_t j = 0; j < game->matrix.columns; j++, load++) {
            widths[j] = i == 0 || fabs(*load) > widths[j] ? fabs(*load) : widths[j];
        }
    }
    *cost = 0;
}

static void lend_rows(const void *instance, mwu_rows *rows)
{
    const game_instance *game = instance;
    *rows = (mwu_rows){game->matrix.rows, game->loads};
}

static const void *extension(const char *name)
{
    static const mwu_ext_width width = {measure};
    static const mwu_ext_rows rows = {lend_rows};
    static const named_table known[] = {
        {MWU_EXT_WIDTH, &width},
        {MWU_EXT_ROWS, &rows},
        {MWU_EXT_SOLUTION, &game_solution},
        {MWU_EXT_VERIFY, &game_verify},
        {MWU_EXT_TABLES, &game_tables},
        {MWU_EXT_NAMES, &game_names},
        {MWU_GAME_PROBLEM, &game_input},
        {MWU_GAME_SOLUTION, &game_output},
        {MWU_EXT_GENERATE, &game_generate},
        {0},
    };
    return look_up_table(known, name);
}

MWU_PLUGIN = {
    .abi_version = MWU_ABI_VERSION,
    .name = "game",
    .summary = "the value of a zero-sum matrix game, and a strategy for each player",
    .options = OPTIONS,
    .open = open_game,
    .close = close_game,
    .describe = describe,
    .respond = respond,
    .extension = extension,
};
