/* Rounding to a common independent set of two matroids. Elements with no share are deleted, and
 * those with a whole share contracted. On the rest, shortest augmenting paths (Lawler, 1975) find
 * the best set. By Edmonds's theorem it is as good as the shares, if those are in both polytopes.
 */
#include <mwu/greedy.h>

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const double LEAST_SHARE = 1e-6;
enum { NONE = -1, PROFIT_BITS = 31 };

typedef struct exchange {
    int32_t to, next;
} exchange;

typedef struct rounding {
    const mwu_matroid *pair;
    const double *shares;
    mwu_greedy_item *order;
    int32_t count;              /* of candidates, in `order` */
    bool *chosen, *is_free[2];  /* [elements]; free in a matroid if adding it closes no circuit */
    bool *queued;               /* [elements] */
    int64_t *profits, *lengths; /* [elements]; integers, as ties between paths must be exact */
    int32_t *first, *before, *hops, *queue; /* [elements] */
    int32_t *heads, *depths, *edges;        /* [parts or nodes] */
    int32_t *links; /* [2 * elements]: lists of the chosen at each part or node */
    int32_t *nodes; /* [parts or nodes], a queue */
    exchange *arcs;
    int64_t arc_count, arc_room;
    bool failed;
} rounding;

static bool is_whole(const rounding *self, int32_t e)
{
    return self->shares[e] > 1 - LEAST_SHARE;
}

/* `inside` is on the circuit that `outside` closes. */
static void add_arc(rounding *self, int side, int32_t outside, int32_t inside)
{
    if (is_whole(self, inside)) {
        return;
    }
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
    /* Without a circuit these arcs lead into a source or out of a sink, on no shortest path. */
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

static bool is_shorter(const rounding *self, int64_t length, int32_t hops, int32_t e)
{
    return length < self->lengths[e] || (length == self->lengths[e] && hops < self->hops[e]);
}

/* Bellman-Ford from the elements free in the first matroid. A path's length is the profit that
 * flipping it loses. No cycle is negative, as the chosen set is the best of its size. */
static void find_paths(rounding *self)
{
    int32_t waiting = 0;
    for (int32_t k = 0; k < self->count; k++) {
        const int32_t e = self->order[k].id;
        self->queued[e] = self->is_free[0][e];
        self->lengths[e] = self->queued[e] ? -self->profits[e] : INT64_MAX;
        self->before[e] = NONE, self->hops[e] = 0;
        self->queue[waiting] = e;
        waiting += self->queued[e];
    }
    for (int32_t head = 0; waiting > 0; head = (head + 1) % self->count) {
        const int32_t e = self->queue[head];
        for (int32_t at = self->first[e]; at != NONE; at = self->arcs[at].next) {
            const int32_t to = self->arcs[at].to;
            const int64_t length =
                self->lengths[e] + (self->chosen[to] ? 1 : -1) * self->profits[to];
            if (!is_shorter(self, length, self->hops[e] + 1, to)) {
                continue;
            }
            self->lengths[to] = length, self->hops[to] = self->hops[e] + 1, self->before[to] = e;
            if (!self->queued[to]) {
                self->queued[to] = true;
                self->queue[(head + waiting++) % self->count] = to;
            }
        }
        self->queued[e] = false;
        waiting--;
    }
}

/* Flips the shortest path of fewest arcs to an element free in the second matroid, if it gains. */
static bool augment(rounding *self)
{
    self->arc_count = 0;
    for (int32_t k = 0; k < self->count; k++) {
        self->first[self->order[k].id] = NONE;
    }
    build_side(self, 0);
    build_side(self, 1);
    find_paths(self);
    int32_t last = NONE;
    for (int32_t k = 0; k < self->count && !self->failed; k++) {
        const int32_t e = self->order[k].id;
        if (self->is_free[1][e] && self->lengths[e] < 0 &&
            (last == NONE || is_shorter(self, self->lengths[e], self->hops[e], last))) {
            last = e;
        }
    }
    for (int32_t e = last; e != NONE; e = self->before[e]) {
        self->chosen[e] = !self->chosen[e];
    }
    return last != NONE;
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

/* The shares may be just outside a polytope, so each element is tested. */
static void choose_whole(rounding *self)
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
        self->chosen[e] =
            is_whole(self, e) && can_add(&pair[0], states[0], e) && can_add(&pair[1], states[1], e);
        for (int side = 0; self->chosen[e] && side < 2; side++) {
            if (pair[side].capacities) {
                states[side][pair[side].ends[e][0]]--;
            } else {
                mwu_forest_join(states[side], pair[side].ends[e][0], pair[side].ends[e][1]);
            }
        }
    }
}

/* Lists the candidates, and scales their profits by a power of two. */
static void list_candidates(rounding *self, const double *profits)
{
    double most = 0;
    for (int32_t e = 0; e < self->pair[0].elements; e++) {
        if (self->shares[e] > LEAST_SHARE && profits[e] > 0) {
            self->order[self->count++] = (mwu_greedy_item){-self->shares[e], e};
            most = fmax(most, is_whole(self, e) ? 0 : profits[e]);
        }
    }
    for (int32_t k = 0; k < self->count && most > 0; k++) {
        const int32_t e = self->order[k].id;
        self->profits[e] =
            (int64_t)ceil(ldexp(fmin(profits[e], most), PROFIT_BITS - 1 - ilogb(most)));
    }
    mwu_greedy_sort(self->order, self->count);
}

int32_t mwu_greedy_intersect(const mwu_matroid pair[2], const double *profits, const double *shares,
                             int32_t *set)
{
    const int64_t n = pair[0].elements;
    const int64_t size = pair[0].size > pair[1].size ? pair[0].size : pair[1].size;
    bool *marks = mwu_array_create(4 * n, sizeof *marks);
    int32_t *numbers = mwu_array_create(6 * n + 4 * size, sizeof *numbers);
    rounding self = {.pair = pair, .shares = shares, .chosen = marks};
    self.order = mwu_array_create(n, sizeof *self.order);
    self.profits = mwu_array_create(2 * n, sizeof *self.profits);
    self.failed = !marks || !numbers || !self.order || !self.profits;
    int32_t taken = 0;
    if (!self.failed) {
        self.is_free[0] = marks + n, self.is_free[1] = marks + 2 * n;
        self.first = numbers, self.before = numbers + n, self.queue = numbers + 2 * n;
        self.links = numbers + 3 * n, self.heads = numbers + 6 * n;
        self.hops = numbers + 5 * n, self.queued = marks + 3 * n, self.lengths = self.profits + n;
        self.depths = self.heads + size, self.edges = self.depths + size;
        self.nodes = self.edges + size;
        list_candidates(&self, profits);
        choose_whole(&self);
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
    free(self.profits);
    free(self.arcs);
    return self.failed ? -1 : taken;
}
