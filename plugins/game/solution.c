/* The two strategies: what each secures on the payoffs as read, and their file. */
#include "game.h"

#include <mwu/json.h>

#include <float.h>
#include <math.h>
#include <stdlib.h>

/* The matrix as one player sees it. */
typedef struct player {
    const char *strategy_key, *names_key;
    const name_table *names;
    int32_t choices, replies;
    int64_t choice_stride, reply_stride;
    double sign; /* turns a payoff into this player's gain */
} player;

static player get_player(const game_matrix *matrix, int which)
{
    const int32_t rows = matrix->rows;
    const int32_t columns = matrix->columns;
    if (which == ROW_PLAYER) {
        return (player){
            "row_strategy", "row_names", &matrix->row_names, rows, columns, columns, 1, 1};
    }
    return (player){
        "column_strategy", "column_names", &matrix->column_names, columns, rows, 1, columns, -1};
}

/* A sum that tracks its own rounding, so that a bound gives way only where it was inexact. */
typedef struct tally {
    double sum, error, doubt; /* the rounding errors, summed with and without their signs */
} tally;

static void add_product(tally *self, double a, double b)
{
    const double term = a * b;
    const double sum = self->sum + term;
    const double taken = sum - self->sum;
    const double of_sum = (self->sum - (sum - taken)) + (term - taken);
    const double of_product = fma(a, b, -term);
    self->sum = sum;
    self->error += of_sum + of_product;
    self->doubt += fabs(of_sum) + fabs(of_product);
}

static tally sum_up(const double *strategy, int32_t count)
{
    tally total = {0};
    for (int32_t k = 0; k < count; k++) {
        add_product(&total, strategy[k], 1);
    }
    return total;
}

/* The bound on the value that a strategy proves: its payoff against the best reply. */
static double secure(const game_matrix *matrix, const player *self, const double *strategy)
{
    const tally total = sum_up(strategy, self->choices);
    double worst = INFINITY;
    for (int32_t reply = 0; reply < self->replies; reply++) {
        const double *payoffs = matrix->payoffs + reply * self->reply_stride;
        tally gain = {0};
        for (int32_t k = 0; k < self->choices; k++) {
            if (strategy[k] > 0) {
                add_product(&gain, strategy[k], self->sign * payoffs[k * self->choice_stride]);
            }
        }
        const double least = gain.error - (self->choices + 2.0) * DBL_EPSILON * gain.doubt;
        const double mean = (gain.sum + least) / (total.sum + total.error);
        const bool exact = gain.doubt == 0 && total.doubt == 0 && total.sum == 1;
        worst = fmin(worst, exact ? mean : mean - 3 * DBL_EPSILON * fabs(mean));
    }
    return self->sign * worst + 0.0; /* never -0 */
}

static mwu_status add_mass(void *strategy, const mwu_atom *atom, double mass)
{
    ((double *)strategy)[atom->tag] += mass;
    return MWU_OK;
}

static void destroy(void *solution)
{
    strategies *self = solution;
    free(self->of[ROW_PLAYER]);
    free(self->of[COLUMN_PLAYER]);
    free(self);
}

/* The player's strategy, for free(). NULL when out of memory. */
static double *extract(const mwu_certificate *certificate, int which, int32_t choices)
{
    double *strategy = mwu_array_create(choices, sizeof *strategy);
    if (!strategy ||
        (which == ROW_PLAYER && mwu_mix_visit(certificate->mix, add_mass, strategy) != MWU_OK)) {
        free(strategy);
        return NULL;
    }
    for (int32_t k = 0; which == COLUMN_PLAYER && k < choices; k++) {
        strategy[k] = fabs(certificate->weights[k]);
    }
    const double total = sum_up(strategy, choices).sum;
    for (int32_t k = 0; k < choices; k++) {
        strategy[k] /= total;
    }
    return strategy;
}

static mwu_status build(mwu_context *context, const void *instance,
                        const mwu_certificate *certificate, void **solution, double *lower,
                        double *upper)
{
    const game_matrix *matrix = &((const game_instance *)instance)->matrix;
    const bool found[PLAYERS] = {certificate->mix != NULL, certificate->weights != NULL};
    double *const bounds[PLAYERS] = {lower, upper};
    strategies *made = calloc(1, sizeof *made);
    if (!made) {
        return MWU_OUT_OF_MEMORY(context);
    }
    for (int which = 0; which < PLAYERS; which++) {
        const player self = get_player(matrix, which);
        if (!found[which]) {
            continue;
        }
        made->of[which] = extract(certificate, which, self.choices);
        if (!made->of[which]) {
            destroy(made);
            return MWU_OUT_OF_MEMORY(context);
        }
        *bounds[which] = secure(matrix, &self, made->of[which]);
    }
    *solution = made;
    return MWU_OK;
}

static mwu_status write_strategies(mwu_context *context, const void *instance, const void *solution,
                                   mwu_json_writer *writer)
{
    (void)context;
    const strategies *made = solution;
    for (int which = 0; which < PLAYERS; which++) {
        const player self = get_player(&((const game_instance *)instance)->matrix, which);
        if (self.names->count > 0) {
            mwu_json_begin_array(writer, self.names_key);
            for (int32_t k = 0; k < self.choices; k++) {
                mwu_json_write_string(writer, NULL, names_get(self.names, k));
            }
            mwu_json_end(writer);
        }
        if (made->of[which]) {
            mwu_json_write_reals(writer, self.strategy_key, made->of[which], self.choices);
        }
    }
    return MWU_OK;
}

/* Whether `written` is `name`, or `name` turned from Latin-1 into UTF-8. */
static bool spells(const char *written, const char *name)
{
    const unsigned char *at = (const unsigned char *)written;
    for (const unsigned char *own = (const unsigned char *)name; *own; own++) {
        if (*own >= 0x80 && at[0] == (0xC0 | *own >> 6) && at[1] == (0x80 | (*own & 0x3F))) {
            at += 2;
        } else if (*at++ != *own) {
            return false;
        }
    }
    return *at == '\0';
}

static void check_names(const player *self, mwu_json_reader *reader)
{
    int32_t matched = 0;
    bool same = true;
    mwu_json_enter_array(reader);
    while (same && mwu_json_next_element(reader)) {
        same = matched < self->names->count &&
               spells(mwu_json_read_string(reader), names_get(self->names, matched));
        matched += same;
    }
    if (!same || matched < self->names->count) {
        mwu_json_fail(reader, MWU_FAILED, "%s differs from the game's at name %d", self->names_key,
                      matched + 1);
    }
}

static mwu_status read_strategy(const player *self, mwu_json_reader *reader, double *strategy)
{
    mwu_json_read_reals(reader, strategy, self->choices);
    for (int32_t k = 0; k < self->choices; k++) {
        if (strategy[k] < 0) {
            return mwu_json_fail(reader, MWU_FAILED, "entry %d of %s is negative", k + 1,
                                 self->strategy_key);
        }
    }
    const double total = sum_up(strategy, self->choices).sum;
    if (!(fabs(total - 1) <= MWU_TOLERANCE)) {
        mwu_json_fail(reader, MWU_FAILED, "%s sums to %.15g, not 1", self->strategy_key, total);
    }
    return mwu_json_status(reader);
}

static mwu_status verify(mwu_context *context, const void *instance, mwu_json_reader *reader,
                         mwu_verdict *verdict)
{
    const game_matrix *matrix = &((const game_instance *)instance)->matrix;
    double *const bounds[PLAYERS] = {&verdict->lower, &verdict->upper};
    for (int which = 0; which < PLAYERS; which++) {
        const player self = get_player(matrix, which);
        double *strategy = mwu_array_create(self.choices, sizeof *strategy);
        if (!strategy) {
            return MWU_OUT_OF_MEMORY(context);
        }
        if (mwu_json_find(reader, self.names_key)) {
            check_names(&self, reader);
        }
        const bool given = mwu_json_find(reader, self.strategy_key) &&
                           read_strategy(&self, reader, strategy) == MWU_OK;
        *bounds[which] = given ? secure(matrix, &self, strategy) : -self.sign * INFINITY;
        free(strategy);
    }
    return mwu_json_status(reader);
}

const mwu_ext_solution game_solution = {build, destroy, write_strategies};
const mwu_ext_verify game_verify = {verify};
