#include "blocks/problem.h"
#include "support/files.h"

#include <mwu/random.h>

static double draw_unit(mwu_random *random)
{
    return pow(10, 4 * mwu_random_real(random) - 2);
}

static void draw_atom(const block_problem *problem, mwu_random *random, block_atom *atom)
{
    const block_shape *shape = &problem->shape;
    const double least = (shape->flags & MWU_SIGNED_LOADS) && !shape->conserved ? -0.4 : 0;
    const int32_t loaded = mwu_random_below(random, problem->resources);
    double sum = 0;
    for (int32_t i = 0; i < problem->resources; i++) {
        if (i == loaded || mwu_random_below(random, 2)) {
            atom->loads[i] = least + (1 - least) * mwu_random_real(random);
            sum += atom->loads[i];
        }
    }
    for (int32_t i = 0; i < problem->resources; i++) {
        const double load = shape->conserved ? atom->loads[i] / sum : atom->loads[i];
        atom->loads[i] = load * problem->sizes[i] / problem->blocks;
    }
    atom->cost = (shape->profit ? -1 : 1) * problem->cost_unit * (0.1 + mwu_random_real(random));
}

/* Adds the loads of a random mix of one block's atoms to the limits. */
static void add_mix(block_problem *problem, mwu_random *random, const block_atom *atoms)
{
    const bool partly = (problem->shape.flags & MWU_OPTIONAL_BLOCKS) && !problem->shape.conserved;
    const double mass = (partly ? 0.5 : 1) / problem->choices;
    for (int32_t k = 0; k < problem->choices; k++) {
        const block_atom *atom = &atoms[mwu_random_below(random, problem->choices)];
        for (int32_t i = 0; i < problem->resources; i++) {
            problem->limits[i] += mass * atom->loads[i];
        }
    }
}

static void place_limit(block_problem *problem, mwu_random *random, int32_t i)
{
    const block_shape *shape = &problem->shape;
    const int relation = shape->relation == MIXED ? i % MIXED : shape->relation;
    problem->relations[i] = (uint8_t)relation;
    if (shape->goal != MWU_MIN_COST) {
        problem->limits[i] = problem->sizes[i] * (0.5 + mwu_random_real(random));
        return;
    }
    const double room = relation == MWU_EQUAL ? fmin(shape->room, 0) : shape->room;
    problem->limits[i] += (relation == MWU_AT_LEAST ? -room : room) * fabs(problem->limits[i]);
    if (shape->zero_limits) {
        for (int32_t k = 0; k < problem->blocks * problem->choices; k++) {
            problem->atoms[k].loads[i] -= problem->limits[i] / problem->blocks;
        }
        problem->limits[i] = 0;
    }
}

block_problem block_problem_draw(block_shape shape, int32_t blocks, uint64_t seed)
{
    mwu_random random = {seed};
    block_problem problem = {.shape = shape, .blocks = blocks};
    problem.resources = 3 + mwu_random_below(&random, MOST_RESOURCES - 2);
    problem.choices = 2 + mwu_random_below(&random, 3) + 100 / blocks;
    problem.cost_unit = draw_unit(&random);
    problem.atoms = mwu_array_create((int64_t)blocks * problem.choices, sizeof *problem.atoms);
    assert_non_null(problem.atoms);
    for (int32_t i = 0; i < problem.resources; i++) {
        problem.sizes[i] = draw_unit(&random);
    }
    for (int32_t block = 0; block < blocks; block++) {
        block_atom *atoms = &problem.atoms[(int64_t)block * problem.choices];
        for (int32_t k = 0; k < problem.choices; k++) {
            draw_atom(&problem, &random, &atoms[k]);
        }
        add_mix(&problem, &random, atoms);
    }
    for (int32_t i = 0; i < problem.resources; i++) {
        place_limit(&problem, &random, i);
    }
    return problem;
}

static mwu_status describe(mwu_context *context, void *instance, mwu_problem *problem)
{
    (void)context;
    const block_problem *self = instance;
    const bool by_cost = self->shape.goal == MWU_MIN_COST;
    *problem = (mwu_problem){.goal = self->shape.goal,
                             .flags = self->shape.flags,
                             .resources = self->resources,
                             .blocks = self->blocks,
                             .limits = self->limits,
                             .relations = by_cost ? self->relations : NULL,
                             .magnitude = by_cost ? self->cost_unit * self->blocks : 1};
    if (self->shape.sized) {
        problem->sizes = self->sizes;
    }
    return MWU_OK;
}

static mwu_status respond(mwu_context *context, const void *instance, void *scratch,
                          const mwu_query *query, mwu_answer *answer, double *bound)
{
    (void)context;
    (void)scratch;
    const block_problem *self = instance;
    *bound = 0;
    for (int32_t block = query->first; block < query->last; block++) {
        double least = self->shape.flags & MWU_OPTIONAL_BLOCKS ? 0 : INFINITY;
        mwu_atom best = {0};
        for (int32_t k = block * self->choices; k < (block + 1) * self->choices; k++) {
            const mwu_atom atom = {.block = block,
                                   .count = self->resources,
                                   .loads = self->atoms[k].loads,
                                   .cost = self->atoms[k].cost,
                                   .tag = k};
            const double value = mwu_atom_value(&atom, query);
            if (value < least) {
                least = value;
                best = atom;
            }
        }
        if (best.loads) {
            mwu_answer_emit(answer, &best);
        }
        *bound += least;
    }
    return MWU_OK;
}

const mwu_plugin_table block_plugin = {.abi_version = MWU_ABI_VERSION,
                                       .name = "blocks",
                                       .summary = "tries every atom",
                                       .describe = describe,
                                       .respond = respond};
