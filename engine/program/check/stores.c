/* The extensions that change how a solution is kept: columns, rows and dense. */
#include "program/check/trial.h"

enum { MOST_ROUNDS = 40, MOST_SWEEPS = 200 };

/* Near enough to the optimum for a wrong cost to cross the bound. */
static const double SWEEP_GAP = 1e-3;

static mwu_atom get_column(const mwu_columns *columns, int32_t block)
{
    const int64_t start = columns->starts[block];
    return (mwu_atom){.block = block,
                      .count = (int32_t)(columns->starts[block + 1] - start),
                      .indices = columns->indices ? columns->indices + start : NULL,
                      .loads = columns->loads ? columns->loads + start : NULL,
                      .load = 1,
                      .cost = columns->costs[block]};
}

static void compare_columns(trial *self, question *asked)
{
    const char *expected = "respond() to emit exactly the lent columns of negative value";
    const char *cause = "lend() and respond() use different matrices, costs or scales";
    const mwu_columns *columns = self->form->columns;
    const mwu_reply *reply = question_ask(self, self->probe, asked);
    for (int64_t k = 0; k < reply->count; k++) {
        if (!atom_is_column(&reply->atoms[k], columns)) {
            trial_fail(self, expected, cause, "an atom of block %d that is not its column",
                       reply->atoms[k].block);
        }
    }
    for (int32_t block = 0; block < self->form->blocks; block++) {
        const mwu_atom column = get_column(columns, block);
        const double value = mwu_atom_value(&column, &asked->query);
        if (value < asked->values[block] -
                        question_allow(asked, atom_measure_terms(&column, &asked->query))) {
            trial_fail(self, expected, cause,
                       "under %s no atom for block %d, whose column has the value %.12g",
                       asked->name, block, value);
        }
    }
}

/* The first resource whose limit the masses break, or -1. `loads` has room for twice as many. */
static int32_t find_broken_limit(trial *self, const double *masses, double *loads)
{
    const mwu_form *form = self->form;
    double *sizes = loads + form->resources;
    memset(loads, 0, 2 * (size_t)form->resources * sizeof *loads);
    for (int32_t block = 0; block < form->blocks; block++) {
        if (!(masses[block] >= 0 && masses[block] <= 1)) {
            trial_fail(self, "masses from 0 to 1", "repair() does not clip a mass that it moves",
                       "%.17g for block %d", masses[block], block);
        }
        const mwu_atom column = get_column(form->columns, block);
        mwu_atom_add_loads(&column, masses[block], loads);
        for (int32_t k = 0; k < column.count; k++) {
            sizes[atom_get_index(&column, k)] += masses[block] * fabs(atom_get_load(&column, k));
        }
    }
    for (int32_t i = 0; i < form->resources; i++) {
        const double excess = form->factors[i] * (loads[i] - form->limits[i]);
        const double allowed = ROUNDING * fmax(1, fabs(form->factors[i]) * sizes[i]);
        if ((form->relations[i] == MWU_EQUAL ? fabs(excess) : excess) > allowed) {
            return i;
        }
    }
    return -1;
}

static void check_repair(trial *self, const mwu_ext_columns *extension)
{
    const mwu_form *form = self->form;
    double *masses = trial_allocate(self, form->blocks, sizeof *masses);
    double *loads = trial_allocate(self, 2 * (int64_t)form->resources, sizeof *loads);
    for (int32_t round = 0; trial_continues(self, round, 3, MOST_ROUNDS); round++) {
        const double share = mwu_random_real(&self->random);
        for (int32_t block = 0; block < form->blocks; block++) {
            const double drawn = mwu_random_real(&self->random);
            masses[block] = round < 2 ? round : drawn < share ? drawn : 0;
        }
        trial_enter(self, "repair() of %s masses", round > 1 ? "random" : round ? "full" : "zero");
        trial_require(self, extension->repair(self->context, self->data,
                                              mwu_probe_get_scratch(self->probe), masses));
        const int32_t broken = find_broken_limit(self, masses, loads);
        if (broken < 0) {
            continue;
        }
        if (!trial_is_feasible(self)) {
            trial_note(self, "repair() broke a limit, but the instance may be infeasible");
            return;
        }
        trial_fail(self, "masses from repair() that meet every limit",
                   "repair() stops early, or a later step undoes an earlier one",
                   "a load of %.12g on resource %d, whose limit is %.12g", loads[broken], broken,
                   form->limits[broken]);
    }
}

void test_columns(trial *self)
{
    const mwu_ext_columns *extension = self->extension;
    question asked = question_create(self);
    for (int32_t round = 0; trial_continues(self, round, 2, MOST_ROUNDS); round++) {
        question_draw(self, &asked, (WEIGHTS_COSTLESS + round) % (WEIGHTS_COSTLESS + 1));
        compare_columns(self, &asked);
    }
    if (extension->repair) {
        check_repair(self, extension);
    }
}

static mwu_atom get_row(const mwu_form *form, int64_t row)
{
    return (mwu_atom){.count = form->resources, .loads = form->rows->loads + row * form->resources};
}

static bool is_row(const mwu_form *form, const mwu_atom *atom)
{
    bool same = atom->tag >= 0 && atom->tag < form->rows->count && !atom->indices &&
                atom->size == 0 && atom->count == form->resources;
    for (int32_t k = 0; same && k < atom->count; k++) {
        same = atom_get_load(atom, k) == get_row(form, atom->tag).loads[k];
    }
    return same;
}

void test_rows(trial *self)
{
    const char *expected = "respond() to emit the lent row of least value, tagged with its number";
    const char *cause = "lend() and respond() use different matrices or scales";
    question asked = question_create(self);
    for (int32_t round = 0; trial_continues(self, round, 2, MOST_ROUNDS); round++) {
        question_draw(self, &asked, round % ORDINARY_WEIGHTINGS);
        const mwu_reply *reply = question_ask(self, self->probe, &asked);
        if (reply->count != 1 || !is_row(self->form, reply->atoms)) {
            trial_fail(self, expected, cause, "under %s an atom that is not its row", asked.name);
        }
        for (int32_t k = 0; k < self->form->rows->count; k++) {
            const mwu_atom row = get_row(self->form, k);
            const double room = question_allow(&asked, atom_measure_terms(&row, &asked.query));
            if (mwu_atom_value(&row, &asked.query) < asked.value - room) {
                trial_fail(self, expected, cause, "under %s an atom that row %d beats", asked.name,
                           k);
            }
        }
    }
}

typedef struct stores {
    const mwu_ext_dense *dense;
    void *copy;
    double least_cost;  /* of the feasible stores seen */
    double dual, terms; /* the best bound on the cost, and the size of its terms */
} stores;

static void *create_store(trial *self, const stores *state)
{
    void *store = NULL;
    trial_enter(self, "create() of a store");
    trial_require(self, state->dense->create(self->context, self->data,
                                             mwu_random_bits(&self->random), 1, &store));
    return store;
}

static void evaluate(trial *self, stores *state, const void *store)
{
    double costs[] = {NAN, NAN};
    double violations[] = {NAN, NAN};
    trial_enter(self, "copy() of a store");
    trial_require(self, state->dense->copy(self->context, self->data, state->copy, store));
    for (int k = 0; k < 2; k++) {
        trial_enter(self, "evaluate() of a store");
        trial_require(self,
                      state->dense->evaluate(self->context, self->data, k ? state->copy : store,
                                             &costs[k], &violations[k]));
    }
    if (isnan(costs[0]) || !(violations[0] >= 0)) {
        trial_fail(self, "a cost, and a violation >= 0", "evaluate() leaves one of them unset",
                   "the cost %g and the violation %g", costs[0], violations[0]);
    }
    if (costs[0] != costs[1] || violations[0] != violations[1]) {
        trial_fail(self, "a copy to evaluate as its original does",
                   "copy() leaves out a part of the store",
                   "the cost %.17g and the violation %g, but %.17g and %g for the copy", costs[0],
                   violations[0], costs[1], violations[1]);
    }
    if (violations[0] <= ROUNDING) {
        state->least_cost = fmin(state->least_cost, costs[0]);
    }
}

static const mwu_reply *raise_dual(trial *self, stores *state, question *asked)
{
    const mwu_reply *reply = question_ask(self, self->probe, asked);
    const double dual = question_convert_bound(self, asked, asked->bound);
    if (dual > state->dual) {
        weights_sum_limits(self->form, asked->weights, &state->terms);
        state->terms = (state->terms + fabs(asked->bound)) / asked->query.cost_weight;
        state->dual = dual;
    }
    return reply;
}

static void check_sweeps(trial *self, stores *state, question *asked)
{
    void *store = create_store(self, state);
    double *weights = trial_allocate(self, self->form->resources, sizeof *weights);
    mwu_sweep sweep = {0};
    for (int32_t round = 0; !sweep.last; round++) {
        const bool last = sweep.stalled || !trial_continues(self, round, 1, MOST_SWEEPS);
        sweep = (mwu_sweep){
            .wanted_gap = SWEEP_GAP, .proved_gap = INFINITY, .weights = weights, .last = last};
        trial_enter(self, "sweep()");
        trial_require(self, state->dense->sweep(self->context, self->data, store, &sweep));
        if (sweep.ready) {
            evaluate(self, state, store);
            question_adopt(self, asked, "the weights from sweep()", weights, 1);
            raise_dual(self, state, asked);
        }
    }
    trial_enter(self, "destroy() of a store");
    state->dense->destroy(store);
}

void test_dense(trial *self)
{
    question asked = question_create(self);
    stores state = {.dense = self->extension, .least_cost = INFINITY, .dual = -INFINITY};
    state.copy = create_store(self, &state);
    void *store = create_store(self, &state);
    int32_t folded = 0;
    for (int32_t round = 0; trial_continues(self, round, 2, MOST_ROUNDS); round++) {
        question_draw(self, &asked, round % (WEIGHTS_ZERO + 1));
        const mwu_reply *reply = raise_dual(self, &state, &asked);
        if (reply->count > 0) {
            const double mass = 1.0 / ++folded;
            trial_enter(self, "fold() of an atom");
            trial_require(self, state.dense->fold(self->context, self->data, store, 1 - mass,
                                                  reply->atoms, mass));
            evaluate(self, &state, store);
        }
    }
    if (state.dense->sweep) {
        check_sweeps(self, &state, &asked);
    }
    if (state.least_cost < state.dual - ROUNDING * (state.terms + fabs(state.least_cost))) {
        trial_fail(self, "no feasible store to cost less than respond() proves possible",
                   "evaluate() understates the cost, or calls a store feasible that is not",
                   "the cost %.12g, below the bound %.12g", state.least_cost, state.dual);
    }
    trial_enter(self, "destroy() of a store");
    state.dense->destroy(store);
    state.dense->destroy(state.copy);
}
