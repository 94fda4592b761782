/* Random block problems with every atom written out, so that Clp can solve the full LP. */
#ifndef MWU_TESTS_BLOCKS_PROBLEM_H
#define MWU_TESTS_BLOCKS_PROBLEM_H

#include <mwu/mwu.h>

enum { MOST_RESOURCES = 16 };

/* Beside the values of mwu_relation: each resource has one of the three. */
enum { MIXED = 3 };

typedef struct block_shape {
    const char *name;
    /* The limits lie this share beyond the loads of a random point; below 0, short of them. */
    double room;
    mwu_goal goal;
    int relation;
    uint32_t flags;
    /* Every atom's loads have the same sum. Then a room of 0 makes each limit tight in every
     * solution, and a negative one leaves no solution. */
    bool conserved;
    bool zero_limits; /* the limits are moved into the atoms' loads */
    bool sized;       /* the plugin gives `sizes` */
    bool profit;      /* the costs are negative */
} block_shape;

typedef struct block_atom {
    double cost;
    double loads[MOST_RESOURCES];
} block_atom;

typedef struct block_problem {
    block_shape shape;
    int32_t resources, blocks, choices;
    block_atom *atoms; /* [blocks * choices], for free() */
    double limits[MOST_RESOURCES];
    double sizes[MOST_RESOURCES]; /* of each resource's load; they span four powers of ten */
    uint8_t relations[MOST_RESOURCES];
    double cost_unit;
} block_problem;

/* Tries every atom, and has no extension. Its instances wrap a block_problem. */
extern const mwu_plugin_table block_plugin;

block_problem block_problem_draw(block_shape shape, int32_t blocks, uint64_t seed);

/* The least cost, or the best t, by Clp; NaN if there is no solution. */
double block_problem_solve(const block_problem *problem);

#endif
