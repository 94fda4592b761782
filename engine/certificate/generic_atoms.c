/* The primal side of a generic file. The contract has no way to ask whether an atom exists. But a
 * real one never beats the oracle's bound, so each is tried under the file's weights, and under
 * weights that favour it, which a forged one is likeliest to beat. */
#include "certificate/generic.h"
#include "core/form.h"
#include "solve/atoms.h"

#include <inttypes.h>
#include <stdlib.h>

/* A question takes at least a step for each resource. This many steps take a second or so. */
static const double MOST_STEPS = 2e7;
/* The weight on the resources that an atom loads, beside that on the others. */
static const double FAVOUR = 1e-4;

typedef struct ledger {
    audit *owner;
    mwu_atom atom; /* the one at hand, in the next two */
    int32_t *indices;
    double *atom_loads;
    double mass;

    int64_t *seen;         /* [resources]: the last atom, from 1, to load each */
    double *loads, *sizes; /* [resources]: the sums, and those of the terms' sizes */
    double *masses;        /* [blocks] */
    amount cost;
    int64_t count, challenged;
    double *weights; /* [resources], for a challenge */
    uint64_t seed;
} ledger;

static int32_t read_index(mwu_json_reader *reader, const char *what, int32_t count)
{
    const int64_t index = mwu_json_read_integer(reader);
    if (index < 0 || index >= count) {
        mwu_json_fail(reader, MWU_FAILED, "there is no %s %" PRId64, what, index);
        return 0;
    }
    return (int32_t)index;
}

/* Reads the atom's resources or its loads, and gives how many there are. */
static int32_t read_list(ledger *book, bool of_resources)
{
    mwu_json_reader *reader = book->owner->reader;
    const int32_t resources = book->owner->form->resources;
    int32_t count = 0;
    for (mwu_json_enter_array(reader); mwu_json_next_element(reader); count++) {
        if (count == resources) {
            mwu_json_fail(reader, MWU_FAILED, "an atom loads more than the %d resources", count);
            break;
        }
        if (of_resources) {
            book->indices[count] = read_index(reader, "resource", resources);
        } else {
            book->atom_loads[count] = mwu_json_read_real(reader);
        }
    }
    return count;
}

static void read_atom(ledger *book)
{
    mwu_json_reader *reader = book->owner->reader;
    mwu_atom *atom = &book->atom;
    int32_t load_count = 0;
    *atom = (mwu_atom){.block = -1, .indices = book->indices, .loads = book->atom_loads};
    book->mass = NAN;
    mwu_json_enter_object(reader);
    for (const char *name; (name = mwu_json_next_member(reader));) {
        if (strcmp(name, "block") == 0) {
            atom->block = read_index(reader, "block", book->owner->form->blocks);
        } else if (strcmp(name, "mass") == 0) {
            book->mass = mwu_json_read_real(reader);
        } else if (strcmp(name, "cost") == 0) {
            atom->cost = mwu_json_read_real(reader);
        } else if (strcmp(name, "resources") == 0) {
            atom->count = read_list(book, true);
        } else if (strcmp(name, "loads") == 0) {
            load_count = read_list(book, false);
        } else {
            mwu_json_skip(reader);
        }
    }
    if (atom->block < 0 || isnan(book->mass) || load_count != atom->count) {
        mwu_json_fail(reader, MWU_BAD_INPUT,
                      "an atom needs a block, a mass, and a load for each of its resources");
    } else if (book->mass < 0) {
        mwu_json_fail(reader, MWU_FAILED, "an atom of block %d has the mass %g", atom->block,
                      book->mass);
    }
}

static void add_atom(ledger *book)
{
    const mwu_form *form = book->owner->form;
    const mwu_atom *atom = &book->atom;
    book->count++;
    for (int32_t k = 0; k < atom->count; k++) {
        const int32_t i = atom->indices[k];
        const double load = atom->loads[k];
        if (book->seen[i] == book->count || (load < 0 && !(form->flags & MWU_SIGNED_LOADS))) {
            mwu_json_fail(book->owner->reader, MWU_FAILED,
                          "an atom of block %d loads resource %d %s", atom->block, i,
                          book->seen[i] == book->count ? "twice" : "negatively");
        }
        book->seen[i] = book->count;
        book->loads[i] += book->mass * load;
        book->sizes[i] += book->mass * fabs(load);
    }
    book->masses[atom->block] += book->mass;
    book->cost.value += book->mass * atom->cost;
    book->cost.terms += book->mass * fabs(atom->cost);
}

static void hold_to_floor(ledger *book, const mwu_query *query, double floor, double noise)
{
    const double value = mwu_atom_value(&book->atom, query);
    const double terms = atom_measure_terms(&book->atom, query) + fabs(floor);
    if (!(value >= floor - MWU_TOLERANCE * terms - noise)) {
        mwu_json_fail(book->owner->reader, MWU_FAILED,
                      "an atom of block %d is none of the plugin's: under some weights it has the "
                      "value %.15g, where the oracle proves that the least is %.15g",
                      book->atom.block, value, floor);
    }
}

static mwu_status challenge(ledger *book)
{
    const mwu_form *form = book->owner->form;
    const mwu_atom *atom = &book->atom;
    double *weights = book->weights;
    for (int32_t i = 0; i < form->resources; i++) {
        weights[i] = form->relations[i] == MWU_AT_MOST ? form->factors[i] : 0;
    }
    for (int32_t k = 0; k < atom->count; k++) {
        const int32_t i = atom->indices[k];
        weights[i] = form->relations[i] == MWU_AT_MOST ? FAVOUR * form->factors[i]
                     : form->relations[i] == MWU_EQUAL ? copysign(form->factors[i], -atom->loads[k])
                                                       : form->factors[i];
    }
    mwu_query query = {
        .weights = weights, .first = atom->block, .last = atom->block + 1, .seed = ++book->seed};
    /* Light enough that a cost does not outweigh what the weights favour. */
    const double balance = FAVOUR * atom_measure_terms(atom, &query) / fabs(atom->cost);
    query.cost_weight = form->goal == MWU_MIN_COST && isfinite(balance) ? balance : 0;
    const mwu_reply *reply = NULL;
    const mwu_status status = audit_ask(book->owner, &query, &reply);
    if (status == MWU_OK) {
        hold_to_floor(book, &query, reply->bound, audit_measure_noise(form->resources));
        book->challenged++;
    }
    return status;
}

static mwu_status check_atom(ledger *book)
{
    const audit *owner = book->owner;
    const mwu_form *form = owner->form;
    const int32_t block = book->atom.block;
    if (form->columns) {
        if (!atom_is_column(&book->atom, form->columns)) {
            mwu_json_fail(owner->reader, MWU_FAILED, "an atom of block %d is not its column",
                          block);
        }
        return MWU_OK;
    }
    const double least_cost =
        book->atom.count > 0 ? mwu_probe_get_problem(owner->probe)->least_cost : 0;
    if ((form->flags & MWU_UNBOUNDED_MASS) && book->atom.cost < least_cost) {
        mwu_json_fail(owner->reader, MWU_FAILED,
                      "an atom of block %d is none of the plugin's: it costs less than %.15g",
                      block, least_cost);
    }
    hold_to_floor(book, &owner->query, owner->floors[block], owner->noise);
    /* If there are too many, the challenges are spread evenly over the blocks. */
    const double share = (block + 1.0) / form->blocks;
    const bool due = (double)book->challenged * form->resources < share * MOST_STEPS;
    return due && mwu_json_status(owner->reader) == MWU_OK ? challenge(book) : MWU_OK;
}

static void check_masses(const ledger *book)
{
    const mwu_form *form = book->owner->form;
    const bool optional = form->flags & MWU_OPTIONAL_BLOCKS;
    for (int32_t block = 0; !(form->flags & MWU_UNBOUNDED_MASS) && block < form->blocks; block++) {
        const double mass = book->masses[block];
        if (mass > 1 + MWU_TOLERANCE || (!optional && mass < 1 - MWU_TOLERANCE)) {
            mwu_json_fail(book->owner->reader, MWU_FAILED,
                          "the masses of block %d sum to %.15g, and must sum to %s1", block, mass,
                          optional ? "at most " : "");
            return;
        }
    }
}

static amount evaluate(const ledger *book)
{
    const mwu_form *form = book->owner->form;
    const bool from_zero = form->goal == MWU_MIN_MAX && !(form->flags & MWU_SIGNED_LOADS);
    const bool must_fit = form->goal == MWU_MIN_COST && !book->owner->near;
    const mwu_problem *problem = mwu_probe_get_problem(book->owner->probe);
    const bool sized = problem->sizes;
    amount worst = {from_zero ? 0 : -INFINITY, 0};
    for (int32_t i = 0; i < form->resources; i++) {
        const double factor = form->factors[i];
        const double limit = form->limits[i];
        const double excess = factor * (book->loads[i] - limit);
        const double violation = form->relations[i] == MWU_EQUAL ? fabs(excess) : excess;
        /* Without a size, a limit of 0 has no scale but that of its loads. */
        const double allowed = MWU_TOLERANCE * (sized || limit != 0 ? 1 : book->sizes[i]);
        const bool by_terms = violation > 0 && form_is_balance(problem, form, i);
        book->owner->violation =
            fmax(book->owner->violation, by_terms ? violation / book->sizes[i] : violation);
        if (!isfinite(book->sizes[i]) || (must_fit && violation > allowed)) {
            mwu_json_fail(book->owner->reader, MWU_FAILED,
                          "the load of %.15g on resource %d breaks its limit of %.15g",
                          book->loads[i], i, limit);
        }
        if (factor != 0 && factor * book->loads[i] > worst.value) {
            worst = (amount){factor * book->loads[i], fabs(factor) * book->sizes[i]};
        }
    }
    return form->goal == MWU_MIN_COST ? book->cost : worst;
}

static bool differs(double given, double sum, double terms)
{
    return !(fabs(given - sum) <= MWU_TOLERANCE * terms);
}

static void check_sums(ledger *book)
{
    const audit *owner = book->owner;
    mwu_json_reader *reader = owner->reader;
    if (mwu_json_find(reader, owner->keys->loads)) {
        double *given = book->atom_loads;
        mwu_json_read_reals(reader, given, owner->form->resources);
        for (int32_t i = 0; i < owner->form->resources; i++) {
            if (differs(given[i], book->loads[i], book->sizes[i])) {
                mwu_json_fail(reader, MWU_FAILED,
                              "the load on resource %d is given as %.15g, but the atoms put %.15g",
                              i, given[i], book->loads[i]);
            }
        }
    }
    if (mwu_json_find(reader, owner->keys->cost)) {
        const double given = mwu_json_read_real(reader);
        if (differs(given, book->cost.value, book->cost.terms)) {
            mwu_json_fail(reader, MWU_FAILED,
                          "the cost is given as %.15g, but the atoms cost %.15g", given,
                          book->cost.value);
        }
    }
}

static mwu_status read_ledger(ledger *book, amount *primal)
{
    mwu_json_reader *reader = book->owner->reader;
    mwu_status status = MWU_OK;
    mwu_json_enter_array(reader);
    while (status == MWU_OK && mwu_json_next_element(reader)) {
        read_atom(book);
        if (mwu_json_status(reader) == MWU_OK) {
            add_atom(book);
            status = check_atom(book);
        }
    }
    if (status != MWU_OK) {
        return status;
    }
    check_masses(book);
    *primal = evaluate(book);
    check_sums(book);
    if (mwu_json_status(reader) == MWU_OK && !book->owner->form->columns && book->count > 0) {
        mwu_log(book->owner->context, MWU_LOG_NOTE,
                "the atoms fit the oracle's bounds, and are taken to be what their tags say");
        mwu_log(book->owner->context, MWU_LOG_DEBUG,
                "%" PRId64 " of the %" PRId64
                " atoms were also tried under weights that favour them",
                book->challenged, book->count);
    }
    return mwu_json_status(reader);
}

mwu_status audit_atoms(audit *self, amount *primal)
{
    enum { REAL_ARRAYS = 4 };
    const int64_t resources = self->form->resources;
    double *reals = mwu_array_create(REAL_ARRAYS * resources + self->form->blocks, sizeof *reals);
    ledger book = {.owner = self,
                   .indices = mwu_array_create(resources, sizeof *book.indices),
                   .seen = mwu_array_create(resources, sizeof *book.seen)};
    mwu_status status = MWU_OK;
    if (reals && book.indices && book.seen) {
        book.atom_loads = reals;
        book.loads = book.atom_loads + resources;
        book.sizes = book.loads + resources;
        book.weights = book.sizes + resources;
        book.masses = book.weights + resources;
        status = read_ledger(&book, primal);
    } else {
        status = MWU_OUT_OF_MEMORY(self->context);
    }
    free(reals);
    free(book.indices);
    free(book.seen);
    return status;
}
