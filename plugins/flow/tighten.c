/* A dual bound for a fraction of a round of trees. Optimal lengths lie mostly on a few bottleneck
 * links, so the small weights are set to 0 and the network is shrunk along them. What is left is
 * tried as it is, with equal lengths, and as the cut around each part. */
#include "contract.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Work is counted in the nodes and links that a tree visits. By measurement, shrinking takes
 * about two trees' worth, and a pass over the demands a third of a link for each. */
static const double TREES_PER_SHRINKING = 2;
static const double WORK_PER_DEMAND = 0.3;

/* One call does about this share of the work of a full round at most. */
static const double MOST_EFFORT = 0.25;

typedef struct trial {
    /* Keeps the links whose weight is at least this share of the typical one; or, `by_volume`,
     * whose weight * capacity is at least this share of the largest. */
    double threshold;
    bool by_volume;
    bool cuts, weights, equal; /* what to try */
} trial;

/* The most fruitful first. High thresholds find a bottleneck cut within a few rounds, low ones
 * serve optima that are no cut, and 0 gives the cuts around single nodes. */
static const trial trials[] = {
    {.threshold = 0.7, .cuts = true},
    {.threshold = 0.03, .weights = true},
    {.threshold = 0.5, .by_volume = true, .equal = true},
    {.threshold = 0.25, .cuts = true, .weights = true},
    {.threshold = 0.003, .weights = true},
    {.threshold = 0, .cuts = true},
};

typedef struct prover {
    const network *net;
    const double *weights;
    double typical_weight, largest_volume;
    contraction small;
    double *lengths, *cut;
    double work, budget;
    double congestion; /* that the proof gives so far */
    mwu_proof *proof;
} prover;

static double find_volume(const prover *self, const double *lengths, int32_t link)
{
    return lengths[link] > 0 ? lengths[link] * self->net->capacities[link] : 0;
}

/* The typical weight is the geometric mean by volume, so idle links do not count. */
static void measure_weights(prover *self)
{
    double total = 0;
    double logs = 0;
    for (int32_t link = 0; link < self->net->links; link++) {
        const double volume = find_volume(self, self->weights, link);
        total += volume;
        logs += volume > 0 ? volume * log(self->weights[link]) : 0;
        self->largest_volume = volume > self->largest_volume ? volume : self->largest_volume;
    }
    self->typical_weight = total > 0 ? exp(logs / total) : 0;
}

static double price_shrinking(const network *net)
{
    return TREES_PER_SHRINKING * ((double)net->nodes + net->links);
}

static bool shrink(prover *self, double *lengths)
{
    self->work += price_shrinking(self->net);
    return contraction_shrink(&self->small, lengths);
}

/* Makes the lengths the proof, if they are within the budget and better. */
static bool offer(prover *self, const double *lengths)
{
    const contraction *small = &self->small;
    const double work = (double)small->source_count * (small->part_count + small->link_count) +
                        WORK_PER_DEMAND * self->net->demands;
    if (self->work + work > self->budget) {
        return true;
    }
    self->work += work;
    double needed;
    if (!contraction_measure(&self->small, lengths, &needed)) {
        return false;
    }
    double offered = 0;
    for (int32_t link = 0; link < small->link_count; link++) {
        offered += find_volume(self, lengths, small->origins[link]);
    }
    if (isfinite(needed) && needed > self->congestion * offered) {
        self->congestion = needed / offered;
        self->proof->bound = needed;
        memcpy(self->proof->weights, lengths, (size_t)self->net->links * sizeof *lengths);
    }
    return true;
}

/* A cut's own sums may fall short of its distances, so the winner is measured like any lengths. */
static bool try_cuts(prover *self)
{
    double congestion;
    self->work += WORK_PER_DEMAND * self->net->demands;
    return contraction_find_cut(&self->small, self->cut, &congestion) &&
           (congestion <= self->congestion || (shrink(self, self->cut) && offer(self, self->cut)));
}

static bool run_trial(prover *self, const trial *plan)
{
    double *lengths = self->lengths;
    const double least =
        plan->threshold * (plan->by_volume ? self->largest_volume : self->typical_weight);
    for (int32_t link = 0; link < self->net->links; link++) {
        const double weight = self->weights[link];
        const double size = plan->by_volume ? find_volume(self, self->weights, link) : weight;
        lengths[link] = size >= least ? (plan->equal ? weight > 0 : weight) : 0;
    }
    return shrink(self, lengths) && (!(plan->weights || plan->equal) || offer(self, lengths)) &&
           (!plan->cuts || try_cuts(self));
}

static bool run_trials(mwu_context *context, prover *self)
{
    /* A trial is begun only if a cut that it finds can be measured too. */
    const double reserve = 2 * (price_shrinking(self->net) + WORK_PER_DEMAND * self->net->demands);
    for (size_t at = 0; at < sizeof trials / sizeof *trials; at++) {
        if (self->work + reserve > self->budget || self->congestion >= self->proof->enough ||
            (self->congestion > 0 && mwu_context_stopped(context))) {
            break;
        }
        if (at == 0) {
            measure_weights(self);
        }
        if (!run_trial(self, &trials[at])) {
            return false;
        }
    }
    return true;
}

/* Weights prove much more at the right scale, and a minimum cut proves the optimum. */
static mwu_status prove_total(mwu_context *context, const flow_instance *flow, mwu_proof *proof)
{
    if (flow->cut) {
        memcpy(proof->weights, flow->cut, (size_t)flow->net.links * sizeof *flow->cut);
    }
    double unpaid = INFINITY;
    const mwu_status status = flow_fit_lengths(context, flow, proof->weights, &unpaid);
    proof->cost_weight = 1;
    proof->bound = -unpaid;
    return status == MWU_STOPPED ? MWU_OK : status;
}

static mwu_status prove(mwu_context *context, const void *instance, void *scratch,
                        const mwu_query *query, mwu_proof *proof)
{
    (void)scratch;
    const flow_instance *flow = instance;
    const network *net = &flow->net;
    if (flow->objective == FLOW_TOTAL) {
        return prove_total(context, flow, proof);
    }
    if (flow->objective == FLOW_MINCOST) {
        proof->effort = 0; /* costs leave no links to shrink along */
        return MWU_OK;
    }
    const double full_round = flow->groups * ((double)net->nodes + net->links) + net->demands;
    prover self = {.net = net,
                   .weights = query->weights,
                   .lengths = mwu_array_create(net->links, sizeof *self.lengths),
                   .cut = mwu_array_create(net->links, sizeof *self.cut),
                   .budget = MOST_EFFORT * full_round,
                   .proof = proof};
    const bool done = contraction_init(&self.small, flow) && self.lengths && self.cut &&
                      run_trials(context, &self);
    proof->effort = self.work / full_round;
    contraction_clear(&self.small);
    free(self.lengths);
    free(self.cut);
    return done ? MWU_OK : MWU_OUT_OF_MEMORY(context);
}

const mwu_ext_tighten flow_tighten = {.prove = prove};
