/* Cutting stock, with blocks of unbounded mass. It reads no file: the orders are those of chapter
 * 13 of Chvatal's Linear Programming, whose LP needs 452.25 rolls of width 100. */
#include <mwu/extensions.h>

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { ITEMS = 4, PATTERNS = 3 * 3 * 4 * 8 };

static const int32_t SIZES[ITEMS] = {45, 36, 31, 14};
static const double ORDERS[ITEMS] = {97, 610, 395, 211};

/* Block 0 is the roll of width 100. Block 1 is one of width 36 for a third of the price. */
static const int32_t WIDTHS[] = {100, 36};
static const double PRICES[] = {1, 1.0 / 3};

typedef struct stock {
    char *traits;
    double price, demands[ITEMS];
} stock;

static bool has(const stock *self, const char *trait)
{
    return strstr(self->traits, trait);
}

static mwu_status open_stock(mwu_context *context, const char *path, const mwu_options *options,
                             void **instance)
{
    (void)path;
    stock *self = *instance = calloc(1, sizeof *self);
    if (!self || !(self->traits = strdup(mwu_options_text(options, "traits")))) {
        return MWU_OUT_OF_MEMORY(context);
    }
    self->price = mwu_options_real(options, "price");
    for (int32_t i = 0; i < ITEMS; i++) {
        self->demands[i] = ORDERS[i] * mwu_options_real(options, "times");
    }
    /* Equal weights then suggest far too few rolls. */
    if (has(self, "lopsided")) {
        self->demands[ITEMS - 1] = 1e-3;
    }
    return MWU_OK;
}

static void close_stock(void *instance)
{
    free(((stock *)instance)->traits);
    free(instance);
}

static mwu_status describe(mwu_context *context, void *instance, mwu_problem *problem)
{
    (void)context;
    const stock *self = instance;
    problem->flags = MWU_OPTIONAL_BLOCKS | MWU_UNBOUNDED_MASS;
    problem->flags |= has(self, "heuristic") ? MWU_HEURISTIC : 0;
    problem->resources = ITEMS;
    problem->blocks = has(self, "offcuts") ? 2 : 1;
    problem->limits = self->demands;
    problem->relation = has(self, "exact") ? MWU_EQUAL : MWU_AT_LEAST;
    problem->least_cost = self->price * PRICES[problem->blocks - 1] * (has(self, "dear") ? 2 : 1);
    return MWU_OK;
}

/* The tag's digits are the counts of the items. The count of the atom is 0 if they do not fit. */
static mwu_atom make_pattern(const stock *self, int32_t block, int32_t tag, double *loads)
{
    int32_t used = 0;
    for (int32_t i = 0, rest = tag; i < ITEMS; i++) {
        const int32_t base = WIDTHS[0] / SIZES[i] + 1;
        loads[i] = rest % base;
        used += rest % base * SIZES[i];
        rest /= base;
    }
    const bool fits = used <= WIDTHS[block] && !(has(self, "unsawable") && loads[0] > 0);
    return (mwu_atom){.block = block,
                      .count = fits ? ITEMS : 0,
                      .loads = loads,
                      .cost = self->price * PRICES[block],
                      .tag = tag};
}

/* Emits the block's answer, and gives its bound. */
static double cut(const stock *self, int32_t block, const mwu_query *query, mwu_answer *answer)
{
    double loads[ITEMS];
    double least = 0;
    double chosen = 0;
    int32_t best = 0;
    for (int32_t tag = 1; tag < PATTERNS; tag++) {
        const mwu_atom atom = make_pattern(self, block, tag, loads);
        const double value = mwu_atom_value(&atom, query);
        least = fmin(least, value);
        if (value < 0 && has(self, "extras")) {
            mwu_answer_emit_extra(answer, &atom);
        }
        if (value < (has(self, "lazy") ? 1.5 : 1) * chosen) {
            chosen = value;
            best = tag;
        }
    }
    if (best > 0) {
        const mwu_atom atom = make_pattern(self, block, best, loads);
        mwu_answer_emit(answer, &atom);
    }
    return has(self, "boastful") ? chosen : has(self, "unproved") ? -INFINITY : least;
}

static mwu_status respond(mwu_context *context, const void *instance, void *scratch,
                          const mwu_query *query, mwu_answer *answer, double *bound)
{
    (void)context, (void)scratch;
    *bound = 0;
    for (int32_t block = query->first; block < query->last; block++) {
        *bound += cut(instance, block, query, answer);
    }
    return MWU_OK;
}

typedef struct shrinking {
    mwu_answer *answer;
    double factor;
} shrinking;

static mwu_status emit_shrunk(void *user, const mwu_atom *atom, double mass)
{
    const shrinking *job = user;
    mwu_answer_emit_part(job->answer, atom, job->factor * mass);
    return MWU_OK;
}

/* Cuts fewer rolls until no order is exceeded, and then a roll for each piece that is missing. */
static mwu_status repair(mwu_context *context, const void *instance, void *scratch,
                         const mwu_query *query, const mwu_mix *mix, const double *loads,
                         mwu_answer *answer)
{
    (void)context, (void)scratch, (void)query;
    const stock *self = instance;
    shrinking job = {answer, 1};
    if (!has(self, "repair")) {
        return MWU_OK;
    }
    for (int32_t i = 0; i < ITEMS; i++) {
        job.factor = fmin(job.factor, self->demands[i] / loads[i]);
    }
    for (int32_t i = 0, tag = 1; i < ITEMS; tag *= WIDTHS[0] / SIZES[i++] + 1) {
        double one[ITEMS];
        const mwu_atom atom = make_pattern(self, 0, tag, one);
        const double missing = fmax(0, self->demands[i] - job.factor * loads[i]);
        mwu_answer_emit_part(answer, &atom, has(self, "sloppy") ? missing / 2 : missing);
    }
    return mwu_mix_visit(mix, emit_shrunk, &job);
}

static const void *find_extension(const char *name)
{
    static const mwu_ext_repair mender = {repair};
    return strcmp(name, MWU_EXT_REPAIR) == 0 ? &mender : NULL;
}

static const mwu_option options[] = {
    {"traits", MWU_OPTION_TEXT, "none", "words that change the problem or the oracle", NULL, 0, 0},
    {"price", MWU_OPTION_REAL, "1", "of a roll", NULL, 0, 0},
    {"times", MWU_OPTION_REAL, "1", "multiplies the orders", NULL, 0, 0},
    {0},
};

MWU_PLUGIN = {.abi_version = MWU_ABI_VERSION,
              .name = "stock",
              .summary = "cutting stock",
              .options = options,
              .open = open_stock,
              .close = close_stock,
              .describe = describe,
              .respond = respond,
              .extension = find_extension};
