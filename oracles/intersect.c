/* Rounding to a common independent set of two matroids, by paths in the exchange graph (Lawler,
 * 1975). Only elements with a share take part, as a near optimum leaves out the dear ones. */
#include <mwu/greedy.h>

#include <stdlib.h>
#include <string.h>

static const double LEAST_SHARE = 1e-6;
enum { NONE = -1, UNSEEN = -2 };

typedef struct exchange {
    int32_t to, next;
} exchange;

typedef struct rounding {
    const mwu_matroid *pair;
    const double *profits;
    mwu_greedy_item *order;
    int32_t count;             /* of candidates, in `order` */
    bool *chosen, *is_free[2]; /* [elements]; free in a matroid if adding it closes no circuit */
    int32_t *first, *before, *queue; /* [elements] */
    int32_t *heads, *depths, *edges; /* [parts or nodes] */
    int32_t *links;                  /* [2 * elements]: lists of the chosen at each part or node */
    int32_t *nodes;                  /* [parts or nodes], a queue */
    exchange *arcs;
    int64_t arc_count, arc_room;
    bool failed;
} rounding;

/* `inside` is on the circuit that `outside` closes. */
static void add_arc(rounding *self, int side, int32_t outside, int32_t inside)
{
    const int32_t from = side == 0 ? inside : outside;
    self->failed =
        self->failed || self->arc_count == INT32_MAX ||
        !mwu_array_reserve(&self->arcs, &self->arc_room, self->arc_count + 1, sizeof *self->arcs);
    if (!self->failed) {
        self->arcs[self->arc_count] = (exchange){side == 0 ? outside : inside, self->first[from]};
        self->first[from] = (int32_t)self->arc_count++;
    }
}

static int32_t cross(const mwu_matroid *matroid, int32_t edge, int32_t node)
{
    return matroid->ends[edge][matroid->ends[edge][0] == node];
}

/* Gives each node its depth and the edge to its parent. */
static void root_forest(rounding *self, const mwu_matroid *matroid)
{
    memset(self->depths, 0, (size_t)matroid->size * sizeof *self->depths);
    for (int32_t root = 0; root < matroid->size; root++) {
        int32_t count = self->depths[root] == 0;
        self->depths[root] += count;
        self->nodes[0] = root;
        for (int32_t k = 0; k < count; k++) {
            const int32_t node = self->nodes[k];
            for (int32_t at = self->heads[node]; at != NONE; at = self->links[at]) {
                const int32_t other = cross(matroid, at / 2, node);
                if (self->depths[other] == 0) {
                    self->depths[other] = self->depths[node] + 1;
                    self->edges[other] = at / 2;
                    self->nodes[count++] = other;
                }
            }
        }
    }
}

/* Adds the arcs of the circuit that an element closes; false if there is none. */
static bool trace_circuit(rounding *self, int side, int32_t e)
{
    const mwu_matroid *matroid = &self->pair[side];
    int32_t one = matroid->ends[e][0];
    int32_t other = matroid->ends[e][1];
    if (matroid->capacities) {
        const bool full = self->depths[one] >= matroid->capacities[one];
        for (int32_t at = self->heads[one]; full && at != NONE; at = self->links[at]) {
            add_arc(self, side, e, at / 2);
        }
        return full;
    }
    while (one != other && self->depths[one] + self->depths[other] > 2) {
        int32_t *deeper = self->depths[one] > self->depths[other] ? &one : &other;
        add_arc(self, side, e, self->edges[*deeper]);
        *deeper = cross(matroid, self->edges[*deeper], *deeper);
    }
    /* Without a circuit these arcs lead into a source or out of a sink, and are never followed. */
    return one == other;
}

static void build_side(rounding *self, int side)
{
    const mwu_matroid *matroid = &self->pair[side];
    for (int32_t node = 0; node < matroid->size; node++) {
        self->heads[node] = NONE;
        self->depths[node] = 0;
    }
    for (int32_t k = 0; k < self->count; k++) {
        const int32_t e = self->order[k].id;
        for (int end = 0; self->chosen[e] && end < (matroid->capacities ? 1 : 2); end++) {
            self->links[2 * e + end] = self->heads[matroid->ends[e][end]];
            self->heads[matroid->ends[e][end]] = 2 * e + end;
            self->depths[matroid->ends[e][end]]++;
        }
    }
    if (!matroid->capacities) {
        root_forest(self, matroid);
    }
    for (int32_t k = 0; k < self->count; k++) {
        const int32_t e = self->order[k].id;
        self->is_free[side][e] = !self->chosen[e] && !trace_circuit(self, side, e);
    }
}

static bool flip_if_better(rounding *self, int32_t last)
{
    double gain = 0;
    for (int32_t e = last; e != NONE; e = self->before[e]) {
        gain += self->chosen[e] ? -self->profits[e] : self->profits[e];
    }
    for (int32_t e = last; gain > 0 && e != NONE; e = self->before[e]) {
        self->chosen[e] = !self->chosen[e];
    }
    return gain > 0;
}

/* A path of a breadth-first search has no shortcut, so flipping it keeps the set independent. */
static bool augment(rounding *self)
{
    int32_t count = 0;
    self->arc_count = 0;
    for (int32_t k = 0; k < self->count; k++) {
        self->first[self->order[k].id] = NONE;
    }
    build_side(self, 0);
    build_side(self, 1);
    for (int32_t k = 0; k < self->count; k++) {
        const int32_t e = self->order[k].id;
        self->before[e] = self->is_free[0][e] ? NONE : UNSEEN;
        self->queue[count] = e;
        count += self->is_free[0][e];
    }
    for (int32_t k = 0; k < count && !self->failed; k++) {
        const int32_t e = self->queue[k];
        if (self->is_free[1][e] && flip_if_better(self, e)) {
            return true;
        }
        for (int32_t at = self->first[e]; !self->is_free[1][e] && at != NONE;
             at = self->arcs[at].next) {
            if (self->before[self->arcs[at].to] == UNSEEN) {
                self->before[self->arcs[at].to] = e;
                self->queue[count++] = self->arcs[at].to;
            }
        }
    }
    return false;
}

/* `state` is the room left in each part, or a forest. */
static bool can_add(const mwu_matroid *matroid, const int32_t *state, int32_t e)
{
    int32_t roots[2] = {matroid->ends[e][0], matroid->ends[e][1]};
    for (int end = 0; !matroid->capacities && end < 2; end++) {
        while (state[roots[end]] >= 0) {
            roots[end] = state[roots[end]];
        }
    }
    return matroid->capacities ? state[roots[0]] > 0 : roots[0] != roots[1];
}

static void choose_greedily(rounding *self)
{
    const mwu_matroid *pair = self->pair;
    int32_t *states[] = {self->heads, self->depths};
    for (int side = 0; side < 2; side++) {
        for (int32_t at = 0; at < pair[side].size; at++) {
            states[side][at] = pair[side].capacities ? pair[side].capacities[at] : -1;
        }
    }
    for (int32_t k = 0; k < self->count; k++) {
        const int32_t e = self->order[k].id;
        self->chosen[e] = can_add(&pair[0], states[0], e) && can_add(&pair[1], states[1], e);
        for (int side = 0; self->chosen[e] && side < 2; side++) {
            if (pair[side].capacities) {
                states[side][pair[side].ends[e][0]]--;
            } else {
                mwu_forest_join(states[side], pair[side].ends[e][0], pair[side].ends[e][1]);
            }
        }
    }
}

int32_t mwu_greedy_intersect(const mwu_matroid pair[2], const double *profits, const double *shares,
                             int32_t *set)
{
    const int64_t n = pair[0].elements;
    const int64_t size = pair[0].size > pair[1].size ? pair[0].size : pair[1].size;
    bool *marks = mwu_array_create(3 * n, sizeof *marks);
    int32_t *numbers = mwu_array_create(5 * n + 4 * size, sizeof *numbers);
    rounding self = {.pair = pair, .profits = profits, .chosen = marks};
    self.order = mwu_array_create(n, sizeof *self.order);
    self.failed = !marks || !numbers || !self.order;
    int32_t taken = 0;
    if (!self.failed) {
        self.is_free[0] = marks + n, self.is_free[1] = marks + 2 * n;
        self.first = numbers, self.before = numbers + n, self.queue = numbers + 2 * n;
        self.links = numbers + 3 * n, self.heads = numbers + 5 * n;
        self.depths = self.heads + size, self.edges = self.depths + size;
        self.nodes = self.edges + size;
        for (int32_t e = 0; e < n; e++) {
            self.order[self.count] = (mwu_greedy_item){-shares[e], e};
            self.count += shares[e] > LEAST_SHARE && profits[e] > 0;
        }
        mwu_greedy_sort(self.order, self.count);
        choose_greedily(&self);
        while (augment(&self)) {
        }
        for (int32_t e = 0; e < n; e++) {
            set[taken] = e;
            taken += self.chosen[e];
        }
    }
    free(marks);
    free(numbers);
    free(self.order);
    free(self.arcs);
    return self.failed ? -1 : taken;
}
