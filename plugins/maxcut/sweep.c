/* The fast path: sweeps of the Mixing method (Wang, Chang and Kolter), and when to prove a bound or
 * add columns. */
#include "maxcut.h"

#include <mwu/random.h>

#include <math.h>
#include <stdlib.h>

enum {
    FIRST_RANK = 32,  /* half of it saves a third of a sweep, but can stall at a gap of 5e-3 */
    LATEST_PROOF = 64 /* sweeps before the first bound, at most */
};

/* From this gap up half the rank does, and a row is one cache line. */
static const double loose_gap = 8e-3;
/* Below this gap a large random graph needs two or three times the rank, and failed proofs are a
 * dear way to find that out. */
static const double fine_gap = 2.5e-3;
enum { LARGE_ORDER = 1 << 15, HUGE_ORDER = 1 << 18 };

/* After t sweeps the relaxation is t / (t + 3), Nesterov's momentum. It rests at the plateau,
 * which lets the fast modes die, until t / (t + 6) takes over for the slow ones. */
static const double early_lag = 3;
static const double late_lag = 6;
static const double plateau = 0.9;
static const double most_relaxation = 0.99; /* beyond it, rounding noise outlives progress */

/* A proof costs as much as 20 to 40 sweeps, so it waits until it is likely to succeed: for a
 * quarter more sweeps than it took the relative movement to fall to this share of the gap. */
static const double movement_per_gap = 0.4;
static const double patience = 1.25;
/* At half the rank a sweep costs no more than a step of the proof, and saves a few of them. */
static const double loose_patience = 2;
static const double proof_spacing = 1.4; /* about halves a gap that falls as 1 / t^2 */

/* With enough columns the gap stays under a fifth of the root of the relative movement. */
static const double stall_ratio = 0.4;
static const double rank_growth = 1.5;
static const double new_length = 0.1; /* of the noise in new columns: enough to leave a saddle */

/* A fixed order of rows is up to ten times faster on sparse graphs, and a fresh random one up to a
 * thousand times on cliques. The density picks the first, and a gap that stays put, the other. */
static const double shuffling_density = 0.25;
static const double least_progress = 0.8;
enum { IDLE_BEFORE_SWITCH = 2, IDLE_BEFORE_STALL = 10 };

/* A sweep's weights are good to about 1e-7 of their size. For a gap finer than this share of
 * their sum they are computed again, in double precision. */
static const double single_precision_gap = 1e-5;

typedef struct maxcut_schedule {
    mwu_power *power;
    double *lengths;    /* of each row's pull in the last sweep */
    int64_t age;        /* sweeps at this rank */
    int64_t next_proof; /* the age at which to be ready */
    bool waiting;       /* for the movement to bring the first proof forward */
    bool just_proved;
    bool shuffling;
    int32_t *sequence;
    int32_t idle_proofs; /* in a row that left the gap about where it was */
    double gap;          /* after the last proof */
    double objective;    /* an estimate */
    double movement;     /* in the last sweep, relative to the objective */
} maxcut_schedule;

void maxcut_destroy_schedule(maxcut_schedule *schedule)
{
    if (schedule) {
        mwu_power_destroy(schedule->power);
        free(schedule->lengths);
        free(schedule->sequence);
        free(schedule);
    }
}

/* Some optimum has r (r + 1) / 2 <= n, and past that rank local optima are global. */
static int32_t limit_rank(const maxcut_instance *maxcut, double rank)
{
    return (int32_t)fmin(fmin(rank, sqrt(2.0 * maxcut->matrix.order) + 1), MWU_POWER_MOST_RANK);
}

static int32_t choose_first_rank(const maxcut_instance *maxcut, double wanted_gap)
{
    if (maxcut->rank > 0) {
        return maxcut->rank;
    }
    if (maxcut->matrix.order >= LARGE_ORDER && wanted_gap < fine_gap) {
        return (maxcut->matrix.order >= HUGE_ORDER ? 3 : 2) * FIRST_RANK;
    }
    return limit_rank(maxcut, wanted_gap >= loose_gap ? FIRST_RANK / 2 : FIRST_RANK);
}

static mwu_status begin(mwu_context *context, const maxcut_instance *maxcut, maxcut_store *store,
                        double wanted_gap)
{
    const int32_t order = maxcut->matrix.order;
    maxcut_schedule *schedule = malloc(sizeof *schedule);
    if (!schedule) {
        return MWU_OUT_OF_MEMORY(context);
    }
    *schedule = (maxcut_schedule){
        .power = mwu_power_create(&maxcut->matrix, MWU_SIMD_BEST, store->factor.threads),
        .lengths = mwu_array_create(order, sizeof(double)),
        .next_proof = LATEST_PROOF,
        .waiting = true,
        .shuffling = (double)maxcut->matrix.starts[order] >= shuffling_density * order * order,
        .sequence = mwu_array_create(order, sizeof(int32_t)),
        .gap = INFINITY,
    };
    const int32_t rank = choose_first_rank(maxcut, wanted_gap);
    if (!schedule->power || !schedule->lengths || !schedule->sequence ||
        maxcut_widen(context, maxcut, store, rank) != MWU_OK) {
        maxcut_destroy_schedule(schedule);
        return MWU_OUT_OF_MEMORY(context);
    }
    for (int32_t i = 0; i < order; i++) {
        schedule->sequence[i] = i;
    }
    mwu_factor_randomise(&store->factor, 0, 1, maxcut_draw_seed(store));
    store->schedule = schedule;
    if (maxcut->eigensolver_given) {
        mwu_log(context, MWU_LOG_NOTE,
                "the option eigensolver is ignored: the Mixing method asks for no eigenvector");
    }
    return MWU_OK;
}

/* Adds columns if the factor has come to rest with the gap still open. */
static mwu_status review_rank(mwu_context *context, const maxcut_instance *maxcut,
                              maxcut_store *store, double gap)
{
    maxcut_schedule *schedule = store->schedule;
    const int32_t rank = store->factor.rank;
    const int32_t wider = limit_rank(maxcut, rank_growth * rank);
    if (wider <= rank || !(gap > stall_ratio * sqrt(schedule->movement))) {
        return MWU_OK;
    }
    const mwu_status status = maxcut_widen(context, maxcut, store, wider);
    if (status == MWU_OK) {
        mwu_log(context, MWU_LOG_DEBUG, "the gap has stalled: rank %d", store->factor.rank);
        mwu_factor_randomise(&store->factor, rank, new_length, maxcut_draw_seed(store));
        schedule->next_proof = schedule->age;
        schedule->age = 0;
        schedule->idle_proofs = 0;
    }
    return status;
}

static void review_progress(maxcut_schedule *schedule, double gap)
{
    schedule->idle_proofs = gap > least_progress * schedule->gap ? schedule->idle_proofs + 1 : 0;
    schedule->gap = gap;
    if (schedule->idle_proofs > 0 && schedule->idle_proofs % IDLE_BEFORE_SWITCH == 0) {
        schedule->shuffling = !schedule->shuffling;
    }
}

static double choose_relaxation(double age)
{
    const double early = fmin(age / (age + early_lag), plateau);
    return fmin(fmax(early, age / (age + late_lag)), most_relaxation);
}

/* One sweep. True if a proof is due. */
static bool advance(const maxcut_instance *maxcut, maxcut_store *store, double wanted_gap)
{
    maxcut_schedule *schedule = store->schedule;
    const double age = (double)++schedule->age;
    if (schedule->shuffling) {
        mwu_random random = {maxcut_draw_seed(store)};
        mwu_random_shuffle(&random, schedule->sequence, maxcut->matrix.order);
    }
    const double moved =
        mwu_power_sweep(schedule->power, schedule->shuffling ? schedule->sequence : NULL,
                        choose_relaxation(age), &store->factor, schedule->lengths);
    double objective = maxcut->trace - maxcut->excess;
    for (int32_t i = 0; i < maxcut->matrix.order; i++) {
        objective += schedule->lengths[i];
    }
    schedule->objective = objective;
    schedule->movement = moved > 0 ? moved / fabs(objective) : 0;
    if (schedule->waiting && schedule->movement <= movement_per_gap * wanted_gap) {
        schedule->waiting = false;
        const double wait = wanted_gap >= loose_gap ? loose_patience : patience;
        schedule->next_proof = (int64_t)fmin(wait * age, (double)schedule->next_proof);
    }
    if (schedule->age < schedule->next_proof) {
        return false;
    }
    schedule->waiting = false;
    schedule->next_proof = (int64_t)ceil(proof_spacing * age);
    return true;
}

/* At a fixed point (Diag(weights) - C) V = 0. */
static void give_weights(const maxcut_instance *maxcut, const maxcut_store *store, mwu_sweep *sweep)
{
    const maxcut_schedule *schedule = store->schedule;
    if (sweep->wanted_gap * schedule->objective <
        single_precision_gap * (schedule->objective + maxcut->excess)) {
        (void)mwu_power_measure(&maxcut->matrix, &store->factor, schedule->lengths, sweep->weights);
    }
    for (int32_t i = 0; i < maxcut->matrix.order; i++) {
        sweep->weights[i] = maxcut->diagonal[i] + fmax(0, schedule->lengths[i]);
    }
}

mwu_status maxcut_sweep(mwu_context *context, const void *instance, void *swept, mwu_sweep *sweep)
{
    const maxcut_instance *maxcut = instance;
    maxcut_store *store = swept;
    mwu_status status = store->schedule ? MWU_OK : begin(context, maxcut, store, sweep->wanted_gap);
    if (status == MWU_OK && store->schedule->just_proved && !sweep->last) {
        review_progress(store->schedule, sweep->proved_gap);
        status = review_rank(context, maxcut, store, sweep->proved_gap);
    }
    if (status != MWU_OK) {
        return status;
    }
    sweep->algorithm = "mixing";
    sweep->stalled = store->schedule->idle_proofs >= IDLE_BEFORE_STALL;
    sweep->ready = sweep->last || advance(maxcut, store, sweep->wanted_gap);
    store->schedule->just_proved = sweep->ready;
    if (sweep->ready) {
        give_weights(maxcut, store, sweep);
    }
    return MWU_OK;
}
