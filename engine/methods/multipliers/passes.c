#include "methods/multipliers/passes.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const double SLIVER = 1e-6;

enum {
    /* A batch is answered under one set of weights, so a pass should have many batches. */
    FEWEST_BATCHES = 32,
    /* Lone blocks are cheap, so many go in a call; declared groups are worth a call each. */
    BLOCKS_PER_BATCH = 256,
    /* With threads a batch must be long enough to share out evenly. */
    GROUPS_PER_THREAD = 16,
    BLOCKS_PER_THREAD = 16384,
    WORK_PER_THREAD = 250000, /* in groups times resources: as long, with fewer stale answers */
    GROUPS_PER_RANK = 4,
    FEWEST_RANK_BATCHES = 2,
    /* While placing, the weights are refreshed whenever the placed part has grown by this much. */
    REFRESH_SPACING = 8
};

/* What a pass adds up. A block's size is the count of loads in its atoms in use. */
typedef struct tally {
    double regret;
    double fitting_regret; /* counting only as much of each fresh atom as the limits allow */
    double sizes, squared_sizes, sized_atoms;
} tally;

static void count_block(tally *sums, double size, int32_t atoms)
{
    sums->sizes += size;
    sums->squared_sizes += size * size;
    sums->sized_atoms += size * atoms;
}

/* Whether a block has more than sqrt(blocks / 2) atoms in use. Both counts are weighed by size, so
 * that many tiny blocks do not hide one large one. */
static bool is_crowded(const tally *sums)
{
    const double blocks = sums->sizes * sums->sizes / sums->squared_sizes;
    const double atoms = sums->sized_atoms / sums->sizes;
    return 2 * atoms * atoms > blocks;
}

static int32_t choose_batch(const mwu_run *run)
{
    const bool grouped = run->instance->problem.group_starts;
    const int32_t threads = run->worker_count;
    const int32_t alone = grouped ? 1 : BLOCKS_PER_BATCH;
    const int32_t heavy = 1 + WORK_PER_THREAD / (run->form->resources + 1);
    const int32_t each = heavy < GROUPS_PER_THREAD ? heavy : GROUPS_PER_THREAD;
    const int32_t shared = threads * (grouped ? each : BLOCKS_PER_THREAD);
    const int32_t wanted = threads > 1 ? shared : alone;
    const int32_t most = run->form->groups / FEWEST_BATCHES;
    if (run->instance->ranks > 1) {
        /* Whoever starts several ranks has a dear oracle, so all must be kept busy. */
        const int32_t busy = GROUPS_PER_RANK * run->instance->ranks * threads;
        const int32_t batch = busy > most ? busy : most;
        return batch > run->form->groups / FEWEST_RANK_BATCHES ? run->form->groups : batch;
    }
    return wanted < most ? wanted : most > 1 ? most : 1;
}

mwu_status passes_init(passes *self, mwu_run *run)
{
    const mwu_form *form = run->form;
    self->run = run;
    self->random.state = mwu_run_draw_seed(run);
    self->batch_groups = choose_batch(run);
    self->batches = (form->groups - 1) / self->batch_groups + 1;
    self->order = mwu_array_create(self->batches, sizeof *self->order);
    self->cutoffs = mwu_array_create(form->blocks, sizeof *self->cutoffs);
    self->least = mwu_array_create(form->blocks, sizeof *self->least);
    self->frozen = mwu_array_create(form->resources, sizeof *self->frozen);
    self->split = mwu_array_create(form->blocks, sizeof *self->split);
    self->listed = mwu_array_create(form->blocks, sizeof *self->listed);
    const mwu_status status = mix_create(run, true, &self->mix);
    if (status != MWU_OK) {
        return status;
    }
    if (!self->order || !self->cutoffs || !self->least || !self->frozen || !self->split ||
        !self->listed || !potential_init(&self->field, form) ||
        !shifter_init(&self->mover, &self->mix->atoms, &self->field)) {
        return MWU_OUT_OF_MEMORY(run->context);
    }
    for (int32_t k = 0; k < self->batches; k++) {
        self->order[k] = k;
    }
    return MWU_OK;
}

void passes_clear(passes *self)
{
    potential_clear(&self->field);
    shifter_clear(&self->mover);
    free(self->order);
    free(self->cutoffs);
    free(self->least);
    free(self->frozen);
    free(self->split);
    free(self->listed);
}

static mwu_query frame_batch(const passes *self, int32_t position, const double *weights)
{
    const mwu_form *form = self->run->form;
    const int64_t first = (int64_t)self->order[position] * self->batch_groups;
    const int64_t last = first + self->batch_groups;
    return (mwu_query){.weights = weights,
                       .cost_weight = self->field.cost_weight,
                       .first = form->group_starts[first],
                       .last = form->group_starts[last < form->groups ? last : form->groups],
                       .accuracy = self->mover.tolerance};
}

static mwu_status ask(passes *self, mwu_query *query, const mwu_reply **reply)
{
    mwu_run *run = self->run;
    *reply = &run->responses[0].reply;
    return mwu_context_stopped(run->context) ? MWU_STOPPED
                                             : oracle_ask(run, query, false, &run->responses[0]);
}

static mwu_status offer_bound(passes *self, const double *weights, double bound)
{
    double dual = 0;
    return dual_offer(self->run, weights, self->field.cost_weight, bound, &dual);
}

mwu_status passes_place(passes *self, double step)
{
    const bool online = step > 0;
    tally sums = {0};
    double bound = 0;
    mwu_random_shuffle(&self->random, self->order, self->batches);
    for (int32_t k = 0, next_refresh = 0; k < self->batches; k++) {
        if (online && k >= next_refresh) {
            potential_refresh(&self->field);
            potential_set_step(&self->field, step / potential_find_scale(&self->field), 0);
            next_refresh = k + 1 + k / REFRESH_SPACING;
        }
        const mwu_reply *reply = NULL;
        mwu_query query = frame_batch(self, k, self->field.weights);
        query.bound_unused = online;
        const mwu_status status = ask(self, &query, &reply);
        if (status != MWU_OK) {
            return status;
        }
        bound += reply->bound;
        for (int64_t a = 0; a < reply->count; a++) {
            pool_entry *entry = pool_intern(&self->mix->atoms, &reply->atoms[a]);
            if (!entry) {
                return MWU_OUT_OF_MEMORY(self->run->context);
            }
            shifter_place(&self->mover, entry);
            count_block(&sums, entry->count, 1);
            self->slivers |= entry->mass < SLIVER;
        }
    }
    self->crowded |= is_crowded(&sums) && !self->slivers;
    return online ? MWU_OK : offer_bound(self, self->field.weights, bound);
}

void passes_size_zero_limits(passes *self)
{
    const mwu_form *form = self->run->form;
    double *sizes = self->frozen;
    bool any = false;
    for (int32_t i = 0; !self->run->instance->problem.sizes && i < form->resources; i++) {
        any |= form->limits[i] == 0 && form->factors[i] != 0;
    }
    for (int32_t block = 0; any && block < form->blocks; block++) {
        POOL_EACH (entry, &self->mix->atoms, block) {
            const mwu_atom atom = pool_expand(entry, block, self->mover.rooms[0]);
            for (int32_t k = 0; k < atom.count; k++) {
                sizes[atom.indices ? atom.indices[k] : k] +=
                    fabs(atom.loads ? atom.loads[k] : atom.load);
            }
        }
    }
    double sum = 0;
    int32_t count = 0;
    for (int32_t i = 0; any && i < form->resources; i++) {
        sum += form->limits[i] == 0 ? sizes[i] : 0;
        count += form->limits[i] == 0 && sizes[i] > 0;
    }
    for (int32_t i = 0; count > 0 && i < form->resources; i++) {
        self->field.factors[i] /= form->limits[i] == 0 ? fmax(sizes[i], sum / count) : 1;
    }
}

/* Sets the cutoffs of a query's blocks. For a proof they are attained, which tells a search how far
 * it must go. */
static void price_batch(passes *self, mwu_query *query, tally *sums)
{
    for (int32_t block = query->first; block < query->last; block++) {
        const block_prices prices = shifter_price(&self->mover, block, query->weights);
        const double cutoff =
            query->bound_unused ? shifter_get_cutoff(&self->mover, prices.least) : prices.least;
        self->cutoffs[block] = cutoff / self->run->cap.mass;
        self->least[block] = prices.least;
        self->value_size += fabs(prices.mean);
        sums->regret += prices.mean - prices.least;
        count_block(sums, prices.size, prices.atoms);
        self->listed[block] = prices.atoms > 1;
        if (self->listed[block]) {
            self->split[self->split_count++] = block;
        }
    }
    query->cutoffs = self->cutoffs;
}

static mwu_status absorb(passes *self, const mwu_query *query, const mwu_atom *atoms, int64_t count,
                         tally *sums)
{
    for (int64_t a = 0; a < count; a++) {
        const int32_t block = atoms[a].block;
        pool_entry *entry = pool_intern(&self->mix->atoms, &atoms[a]);
        if (!entry) {
            return MWU_OUT_OF_MEMORY(self->run->context);
        }
        const double value = query->cost_weight * entry->cost + pool_weigh(entry, query->weights);
        if (value < self->least[block]) {
            sums->regret += self->least[block] - value;
            self->least[block] = value;
        }
        entry->life = self->crowded ? POOL_LIFE : 0;
        if (self->crowded) {
            continue;
        }
        sums->fitting_regret += shifter_balance(&self->mover, block, entry).regret;
        if (!self->listed[block] && entry->mass > 0 && entry->mass < 1) {
            self->listed[block] = true;
            self->split[self->split_count++] = block;
        }
    }
    return MWU_OK;
}

mwu_status passes_price(passes *self, bool certify, double *regret)
{
    const double *weights = certify ? self->frozen : self->field.weights;
    double bound = 0;
    tally sums = {0};
    memcpy(self->frozen, self->field.weights, (size_t)self->run->form->resources * sizeof(double));
    mwu_random_shuffle(&self->random, self->order, self->batches);
    self->split_count = 0;
    self->value_size = 0;
    for (int32_t k = 0; k < self->batches; k++) {
        const mwu_reply *reply = NULL;
        mwu_query query = frame_batch(self, k, weights);
        query.bound_unused = !certify;
        price_batch(self, &query, &sums);
        mwu_status status = ask(self, &query, &reply);
        if (status == MWU_OK) {
            status = absorb(self, &query, reply->atoms, reply->count, &sums);
        }
        if (status == MWU_OK) {
            status = absorb(self, &query, reply->extras, reply->extra_count, &sums);
        }
        if (status != MWU_OK) {
            return status;
        }
        bound += reply->bound;
    }
    /* The dual gives each block all its mass, though only a sliver of a large atom may fit. */
    const bool confined = self->field.packs && !self->crowded;
    *regret = fmax(confined ? fmin(sums.regret, sums.fitting_regret) : sums.regret, 0);
    self->crowded |= is_crowded(&sums) && !self->slivers;
    return certify ? offer_bound(self, weights, bound) : MWU_OK;
}

double passes_sweep(passes *self)
{
    double regret = 0;
    mwu_random_shuffle(&self->random, self->split, self->split_count);
    int32_t kept = 0;
    for (int32_t k = 0; k < self->split_count; k++) {
        const block_prices prices = shifter_balance(&self->mover, self->split[k], NULL);
        regret += prices.regret;
        self->split[kept] = self->split[k];
        kept += prices.atoms > 1;
    }
    self->split_count = kept;
    return regret;
}
