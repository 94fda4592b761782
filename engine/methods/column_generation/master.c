#include "master.h"

#include "core/clp.h"

#include <math.h>
#include <string.h>

static const double FEASIBILITY = 1e-8, OPTIMALITY = 1e-9;
static const double FINE_FEASIBILITY = 1e-11; /* well inside the engine's 1e-9 */

/* A column enters only if Clp is sure to see it as improving, so none is added twice. */
static const double LEAST_GAIN = 1e-8;

/* The penalty bounds every dual value, so a low one stabilises the first rounds. It starts at an
 * even share of the cost for each row. */
static const double PENALTY_GROWTH = 4;

enum {
    FEWEST_SPARE = 200, /* columns that are too few to be worth deleting */
    CLP_BASIC = 1,
    CLP_AT_UPPER = 2,
    CLP_AT_LOWER = 3
};

typedef struct column {
    mwu_atom atom;
    void *arrays; /* the atom's, unless they are lent */
    double mass;
} column;

typedef struct block_state {
    int row; /* 0 for none, as resources come first */
    int columns;
    double least; /* the least value of its columns at the dual solution */
} block_state;

/* An atom on offer or a column in the LP, to be sorted by reduced cost. */
typedef struct ranked {
    double reduced_cost;
    int64_t index;
} ranked;

struct master {
    mwu_run *run;
    const mwu_form *form;
    Clp_Simplex *model;
    mwu_mix *mix;
    master_optimum optimum;
    const char *obstacle;
    int first;       /* Clp's columns before this are artificial, or t */
    column *columns; /* [count], the rest of them */
    int64_t count, capacity;
    block_state *blocks;
    ranked *ranks;
    int64_t rank_capacity;
    /* The size of the value, from the first answer that has one; 0 until then. Clp sees the value
     * as value * span / unit, so that a typical dual value is about 1. */
    double unit, span;
    double penalty; /* in Clp's units */
    double spare;
    double pruned_at; /* the value at the last deletion */
};

static bool is_by_cost(const master *lp)
{
    return lp->form->goal == MWU_MIN_COST;
}

static double get_unit(const master *lp)
{
    return lp->unit > 0 ? lp->unit : 1;
}

static double get_least_mass(const master *lp)
{
    return lp->form->flags & MWU_OPTIONAL_BLOCKS ? 0 : 1;
}

static void set_limits(master *lp, double margin)
{
    const mwu_form *form = lp->form;
    double *lower = Clp_rowLower(lp->model);
    double *upper = Clp_rowUpper(lp->model);
    for (int32_t i = 0; i < form->resources; i++) {
        const double limit = is_by_cost(lp) ? form->factors[i] * form->limits[i] : 0;
        const bool equation = form->relations[i] == MWU_EQUAL;
        lower[i] = equation ? limit : -DBL_MAX;
        upper[i] = equation || form->factors[i] == 0 ? limit : limit - margin;
    }
}

static bool load_model(master *lp)
{
    const mwu_form *form = lp->form;
    const int64_t most = (int64_t)form->resources + form->equal;
    lp_lines lines;
    if (!lines_init(&lines, most, most)) {
        return false;
    }
    if (!is_by_cost(lp)) {
        lines_begin(&lines, -DBL_MAX, DBL_MAX, lp->span);
    }
    for (int32_t i = 0; i < form->resources; i++) {
        if (is_by_cost(lp)) {
            lines_begin(&lines, 0, DBL_MAX, 0);
        }
        lines_put(&lines, i, form->factors[i] != 0 ? -1 : 0);
        if (form->relations[i] == MWU_EQUAL) {
            lines_begin(&lines, 0, DBL_MAX, 0);
            lines_put(&lines, i, 1);
        }
    }
    lp->first = lines.count;
    lp->model = clp_load(&lines, form->resources);
    Clp_setDualTolerance(lp->model, OPTIMALITY);
    set_limits(lp, 0);
    free(lines.entries);
    return true;
}

master *master_create(mwu_run *run, double spare)
{
    const mwu_form *form = mwu_run_get_form(run);
    master *lp = malloc(sizeof *lp);
    if (!lp) {
        return NULL;
    }
    const double span = (double)form->resources + form->blocks;
    *lp = (master){.run = run,
                   .form = form,
                   .optimum = {INFINITY, 0, mwu_array_create(form->resources, sizeof(double))},
                   .blocks = mwu_array_create(form->blocks, sizeof *lp->blocks),
                   .span = span,
                   .penalty = span / form->resources,
                   .spare = spare,
                   .pruned_at = INFINITY};
    if (!lp->optimum.weights || !lp->blocks || !load_model(lp)) {
        master_destroy(lp);
        return NULL;
    }
    return lp;
}

void master_destroy(master *lp)
{
    if (!lp) {
        return;
    }
    if (lp->model) {
        Clp_deleteModel(lp->model);
    }
    for (int64_t k = 0; k < lp->count; k++) {
        free(lp->columns[k].arrays);
    }
    free(lp->columns);
    free(lp->blocks);
    free(lp->ranks);
    free(lp->optimum.weights);
    free(lp);
}

const master_optimum *master_get_optimum(const master *lp)
{
    return &lp->optimum;
}

const char *master_get_obstacle(const master *lp)
{
    return lp->obstacle;
}

void master_raise_penalty(master *lp)
{
    lp->penalty *= PENALTY_GROWTH;
    if (lp->penalty > LARGEST_ENTRY) {
        lp->obstacle = "the weights grow without end: the limits may leave no room";
    }
}

/* ---- Adding columns */

static const mwu_atom *get_offered(const mwu_reply *reply, int64_t index)
{
    return index < reply->count ? &reply->atoms[index] : &reply->extras[index - reply->count];
}

/* While the unit is unknown, every entry in the LP that depends on it is 0. */
static void find_unit(master *lp, const mwu_reply *reply, const double *loads)
{
    const mwu_form *form = lp->form;
    for (int32_t i = 0; !is_by_cost(lp) && i < form->resources; i++) {
        lp->unit += fabs(form->factors[i] * loads[i]) / form->resources;
    }
    for (int64_t k = 0; is_by_cost(lp) && k < reply->count; k++) {
        lp->unit += fabs(reply->atoms[k].cost);
    }
    for (int64_t k = 0; is_by_cost(lp) && lp->unit == 0 && k < reply->extra_count; k++) {
        lp->unit = fabs(reply->extras[k].cost);
    }
    if (lp->unit > 0) {
        lp->penalty = lp->span / form->resources;
    }
}

static int compare_ranks(const void *one, const void *other)
{
    const ranked *a = one;
    const ranked *b = other;
    const int order = (a->reduced_cost > b->reduced_cost) - (a->reduced_cost < b->reduced_cost);
    return order ? order : (a->index > b->index) - (a->index < b->index);
}

static double weigh(const master *lp, const mwu_atom *atom)
{
    return mwu_atom_value(
        atom, &(mwu_query){.weights = lp->optimum.weights, .cost_weight = is_by_cost(lp)});
}

/* Lists the atoms to add in `ranks`. The LP at most doubles in a round, so that a wild dual
 * solution cannot flood it. */
static int64_t choose(master *lp, const mwu_reply *reply)
{
    const bool first = lp->optimum.value == INFINITY;
    const double least_gain = LEAST_GAIN * get_unit(lp) / lp->span;
    int64_t count = 0;
    for (int64_t k = 0; k < reply->count + reply->extra_count; k++) {
        const mwu_atom *atom = get_offered(reply, k);
        const double reduced_cost = weigh(lp, atom) - lp->blocks[atom->block].least;
        if (first || reduced_cost < -least_gain) {
            lp->ranks[count++] = (ranked){reduced_cost, k};
        }
    }
    const int64_t most = lp->count + lp->form->resources + FEWEST_SPARE;
    if (first || count <= most) {
        return count;
    }
    qsort(lp->ranks, (size_t)count, sizeof *lp->ranks, compare_ranks);
    return most;
}

static bool copy_atom(const mwu_atom *atom, column *copy)
{
    *copy = (column){.atom = *atom};
    if (atom->lent) {
        return true;
    }
    const size_t loads = atom->loads ? (size_t)atom->count * sizeof(double) : 0;
    const size_t data = (atom->size + sizeof(double) - 1) / sizeof(double) * sizeof(double);
    const size_t indices = atom->indices ? (size_t)atom->count * sizeof(int32_t) : 0;
    char *bytes = copy->arrays = malloc(loads + data + indices + 1);
    if (!bytes) {
        return false;
    }
    copy->atom.loads = atom->loads ? memcpy(bytes, atom->loads, loads) : NULL;
    copy->atom.data = data ? memcpy(bytes + loads, atom->data, atom->size) : NULL;
    copy->atom.indices =
        atom->indices ? memcpy(bytes + loads + data, atom->indices, indices) : NULL;
    return true;
}

/* Gives a row to each block that has outgrown one column; the columns from `old` on are not in Clp
 * yet. A column that was at its upper bound enters the basis for the row, which keeps the point. */
static bool add_convexity_rows(master *lp, int64_t old)
{
    lp_lines lines;
    if (!lines_init(&lines, lp->count - old, lp->count - old)) {
        return false;
    }
    const int first_row = Clp_getNumRows(lp->model);
    for (int64_t k = 0; k < lp->count; k++) {
        block_state *block = &lp->blocks[lp->columns[k].atom.block];
        if (block->columns > 1 && !block->row) {
            block->row = first_row + lines.count;
            lines_begin(&lines, get_least_mass(lp) > 0 ? 1 : -DBL_MAX, 1, 0);
            lines_put(&lines, lp->first + (int)k, k < old);
        }
    }
    if (lines.count > 0) {
        Clp_addRows(lp->model, lines.count, lines.lower, lines.upper, lines.starts, lines.indices,
                    lines.entries);
    }
    for (int k = 0; k < lines.count; k++) {
        if (lines.starts[k + 1] > lines.starts[k]) {
            const int j = lines.indices[lines.starts[k]];
            const bool full = Clp_getColumnStatus(lp->model, j) != CLP_BASIC &&
                              Clp_getColSolution(lp->model)[j] > 0.5;
            Clp_columnLower(lp->model)[j] = 0;
            Clp_columnUpper(lp->model)[j] = DBL_MAX;
            if (full) {
                Clp_setColumnStatus(lp->model, j, CLP_BASIC);
                Clp_setRowStatus(lp->model, first_row + k, CLP_AT_UPPER);
            }
        }
    }
    free(lines.entries);
    return true;
}

static bool add_columns(master *lp, int64_t old, int64_t entries)
{
    lp_lines lines;
    if (entries > INT_MAX - Clp_getNumElements(lp->model) ||
        !lines_init(&lines, lp->count - old, entries)) {
        return false;
    }
    const double load_unit = is_by_cost(lp) ? 1 : get_unit(lp);
    double largest = 0;
    for (int64_t k = old; k < lp->count; k++) {
        const mwu_atom *atom = &lp->columns[k].atom;
        const int row = lp->blocks[atom->block].row;
        const double cost = is_by_cost(lp) ? atom->cost / get_unit(lp) * lp->span : 0;
        lines_begin(&lines, row ? 0 : get_least_mass(lp), row ? DBL_MAX : 1, cost);
        largest = fmax(largest, fabs(cost));
        for (int32_t e = 0; e < atom->count; e++) {
            const int32_t i = atom->indices ? atom->indices[e] : e;
            const double load = atom->loads ? atom->loads[e] : atom->load;
            const double entry = lp->form->factors[i] * load / load_unit;
            lines_put(&lines, i, entry);
            largest = fmax(largest, fabs(entry));
        }
        lines_put(&lines, row, row > 0);
    }
    if (largest <= LARGEST_ENTRY) {
        Clp_addColumns(lp->model, lines.count, lines.lower, lines.upper, lines.costs, lines.starts,
                       lines.indices, lines.entries);
    } else {
        lp->obstacle = "the atoms differ too much in size for the simplex method";
    }
    free(lines.entries);
    return true;
}

mwu_status master_add(master *lp, const mwu_reply *reply, const double *loads, int64_t *added)
{
    const int64_t old = lp->count;
    const int64_t offered = reply->count + reply->extra_count;
    if (lp->unit == 0) {
        find_unit(lp, reply, loads);
    }
    bool fits = mwu_array_reserve(&lp->ranks, &lp->rank_capacity, old + offered, sizeof(ranked));
    *added = fits && !lp->obstacle ? choose(lp, reply) : 0;
    fits = fits && mwu_array_reserve(&lp->columns, &lp->capacity, old + *added, sizeof(column));
    int64_t entries = 0;
    for (int64_t k = 0; fits && k < *added; k++) {
        const mwu_atom *atom = get_offered(reply, lp->ranks[k].index);
        fits = copy_atom(atom, &lp->columns[lp->count++]);
        lp->blocks[atom->block].columns++;
        entries += atom->count + 1;
    }
    fits = fits && (*added == 0 || (add_convexity_rows(lp, old) && add_columns(lp, old, entries)));
    return fits ? MWU_OK : MWU_OUT_OF_MEMORY(mwu_run_get_context(lp->run));
}

/* ---- Solving */

/* Deletes the worse half of the idle columns. Between deletions the value must fall, or the same
 * columns could come and go for ever. */
static bool prune(master *lp)
{
    const double most = FEWEST_SPARE + lp->spare * lp->form->resources;
    if ((double)lp->count <= most || !(lp->optimum.value < lp->pruned_at)) {
        return true;
    }
    const double *reduced_costs = Clp_getReducedCost(lp->model) + lp->first;
    int64_t idle = 0;
    for (int64_t k = 0; k < lp->count; k++) {
        if (lp->columns[k].mass == 0 && reduced_costs[k] > LEAST_GAIN &&
            Clp_getColumnStatus(lp->model, lp->first + (int)k) != CLP_BASIC) {
            lp->ranks[idle++] = (ranked){-reduced_costs[k], k};
        }
    }
    if ((double)idle <= most + Clp_getNumRows(lp->model) - lp->form->resources) {
        return true;
    }
    int *doomed = mwu_array_create(idle / 2, sizeof *doomed);
    if (!doomed) {
        return false;
    }
    qsort(lp->ranks, (size_t)idle, sizeof *lp->ranks, compare_ranks);
    for (int64_t k = 0; k < idle / 2; k++) {
        column *each = &lp->columns[lp->ranks[k].index];
        doomed[k] = lp->first + (int)lp->ranks[k].index;
        lp->blocks[each->atom.block].columns--;
        each->mass = -1;
        free(each->arrays);
    }
    Clp_deleteColumns(lp->model, (int)(idle / 2), doomed);
    free(doomed);
    int64_t kept = 0;
    for (int64_t k = 0; k < lp->count; k++) {
        if (lp->columns[k].mass >= 0) {
            lp->columns[kept++] = lp->columns[k];
        }
    }
    lp->count = kept;
    lp->pruned_at = lp->optimum.value;
    return true;
}

static void read_masses(master *lp)
{
    const double *masses = Clp_getColSolution(lp->model) + lp->first;
    for (int64_t k = 0; k < lp->count; k++) {
        lp->columns[k].mass = fmin(fmax(masses[k], 0), 1);
    }
}

static void read_optimum(master *lp)
{
    const mwu_form *form = lp->form;
    master_optimum *optimum = &lp->optimum;
    const double scale = get_unit(lp) / lp->span;
    const double *prices = Clp_getRowPrice(lp->model);
    const double *masses = Clp_getColSolution(lp->model);
    optimum->value = scale * Clp_getObjValue(lp->model);
    optimum->penalty = 0;
    for (int j = 0; is_by_cost(lp) && j < lp->first; j++) {
        optimum->penalty += masses[j] > FEASIBILITY ? scale * lp->penalty * masses[j] : 0;
    }
    for (int32_t i = 0; i < form->resources; i++) {
        const double price = form->relations[i] == MWU_EQUAL ? -prices[i] : fmax(-prices[i], 0);
        optimum->weights[i] = price * (is_by_cost(lp) ? scale : 1 / lp->span) * form->factors[i];
    }
    read_masses(lp);
    for (int32_t block = 0; block < form->blocks; block++) {
        lp->blocks[block].least = get_least_mass(lp) > 0 ? INFINITY : 0;
    }
    for (int64_t k = 0; k < lp->count; k++) {
        block_state *block = &lp->blocks[lp->columns[k].atom.block];
        block->least = fmin(block->least, weigh(lp, &lp->columns[k].atom));
    }
}

mwu_status master_solve(master *lp)
{
    mwu_context *context = mwu_run_get_context(lp->run);
    for (int j = 0; is_by_cost(lp) && j < lp->first; j++) {
        Clp_objective(lp->model)[j] = lp->penalty;
    }
    if (clp_run(context, lp->model, Clp_primal, FEASIBILITY) ||
        (!mwu_context_stopped(context) && clp_run(context, lp->model, Clp_dual, FEASIBILITY))) {
        read_optimum(lp);
        mwu_log(context, MWU_LOG_DEBUG,
                "column-generation: value %.9g, of it penalty %.3g; %d rows, %d columns",
                lp->optimum.value, lp->optimum.penalty, Clp_getNumRows(lp->model),
                Clp_getNumCols(lp->model));
        return prune(lp) ? MWU_OK : MWU_OUT_OF_MEMORY(context);
    }
    lp->obstacle = "Clp could not solve the master LP";
    return mwu_context_stopped(context) ? MWU_FAIL(context, MWU_STOPPED, "stopped") : MWU_OK;
}

static mwu_status offer_masses(master *lp, double *value)
{
    mwu_status status = lp->mix ? mwu_mix_scale(lp->mix, 0, lp->form->blocks, 0)
                                : mwu_mix_create(lp->run, &lp->mix);
    for (int64_t k = 0; k < lp->count && status == MWU_OK; k++) {
        status = mwu_mix_add(lp->mix, &lp->columns[k].atom, lp->columns[k].mass);
    }
    return status == MWU_OK ? mwu_run_offer(lp->run, lp->mix, 1, value) : status;
}

mwu_status master_offer(master *lp, bool insist)
{
    double value = INFINITY;
    mwu_status status = lp->optimum.value < INFINITY ? offer_masses(lp, &value) : MWU_OK;
    if (!insist || lp->obstacle || lp->optimum.value == INFINITY || lp->optimum.penalty > 0 ||
        (lp->form->flags & MWU_APPROXIMATE)) {
        return status;
    }
    const size_t tries = sizeof CLP_MARGINS / sizeof *CLP_MARGINS;
    for (size_t k = 0; k < tries && status == MWU_OK && value == INFINITY; k++) {
        set_limits(lp, CLP_MARGINS[k]);
        if (clp_run(mwu_run_get_context(lp->run), lp->model, Clp_dual, FINE_FEASIBILITY)) {
            read_masses(lp);
            status = offer_masses(lp, &value);
        }
    }
    set_limits(lp, 0);
    return status;
}
