/* The eigenvector oracle and the dual bound. An atom is n v v^T for a unit vector v, which is its
 * data; it loads resource i with n v_i^2. */
#include "maxcut.h"

#include <mwu/random.h>

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A weight of 0 would make the aggregated problem unbounded. Raising it to this share of the
 * accuracy, times the mean weight, costs the bound no more than that share. */
static const double floor_share = 0.1;
/* Stands for an accuracy of 0, which no iteration reaches. */
static const double finest_accuracy = 1e-12;
/* The power method's error after k steps is about log(n) / k, and its last gain 1 / k of that. */
static const double power_steps_per_accuracy = 10;

/* A proof gives up only once it is this share of the accuracy from the best that it could do. */
static const double proof_share = 0.125;
/* Keeps Diag(y) - C far enough from singular for a factorisation to prove it semidefinite. */
static const double cholesky_room = 1e-11;

typedef struct workspace {
    mwu_lanczos *lanczos;
    double *vector, *loads;
    double *diagonal, *scales;
} workspace;

void maxcut_destroy_scratch(void *scratch)
{
    workspace *work = scratch;
    if (work) {
        mwu_lanczos_destroy(work->lanczos);
        free(work->vector);
        free(work->loads);
        free(work->diagonal);
        free(work->scales);
        free(work);
    }
}

void *maxcut_create_scratch(const void *instance)
{
    const mwu_symmetric *matrix = &((const maxcut_instance *)instance)->matrix;
    workspace *work = malloc(sizeof *work);
    if (!work) {
        return NULL;
    }
    *work = (workspace){
        .lanczos = mwu_lanczos_create(matrix->order, matrix->starts[matrix->order], MWU_SIMD_BEST),
        .vector = mwu_array_create(matrix->order, sizeof(double)),
        .loads = mwu_array_create(matrix->order, sizeof(double)),
        .diagonal = mwu_array_create(matrix->order, sizeof(double)),
        .scales = mwu_array_create(matrix->order, sizeof(double)),
    };
    if (!work->lanczos || !work->vector || !work->loads || !work->diagonal || !work->scales) {
        maxcut_destroy_scratch(work);
        return NULL;
    }
    return work;
}

static double add_up(int32_t count, const double *terms)
{
    long double sum = 0;
    for (int32_t i = 0; i < count; i++) {
        sum += terms[i];
    }
    return (double)sum;
}

static bool is_stopped(void *context)
{
    return mwu_context_stopped(context);
}

static mwu_lanczos_goal make_goal(mwu_context *context, const mwu_query *query, double size)
{
    return (mwu_lanczos_goal){
        .risk = query->bound_unused ? 0 : query->risk,
        .seed = query->seed,
        .tolerance = fmax(query->accuracy, finest_accuracy) * size,
        .enough = NAN,
        .stop = is_stopped,
        .user = context,
        .threads = query->threads,
    };
}

/* In bursts, so that a request to stop is seen. */
static void run_power_method(const mwu_symmetric *matrix, const mwu_query *query,
                             const mwu_lanczos_goal *goal, workspace *work)
{
    enum { BURST = 16 };
    mwu_random random = {~query->seed};
    for (int32_t i = 0; i < matrix->order; i++) {
        work->vector[i] = mwu_random_normal(&random);
    }
    const double steps = power_steps_per_accuracy / fmax(query->accuracy, finest_accuracy);
    double quotient = -INFINITY;
    for (int64_t done = BURST; !goal->stop(goal->user) || done == BURST; done += BURST) {
        const double before = quotient;
        quotient = mwu_power_iterate(matrix, 0, BURST, work->vector, work->loads);
        if ((double)done >= steps ||
            (quotient - before) * (double)done <= goal->tolerance * BURST) {
            break;
        }
    }
}

/* Sets the workspace's vector to the top eigenvector, and returns a bound on its eigenvalue. */
static double find_top(const maxcut_instance *maxcut, const mwu_symmetric *matrix,
                       const mwu_query *query, const mwu_lanczos_goal *goal, workspace *work)
{
    if (maxcut->eigensolver == MAXCUT_LANCZOS) {
        return mwu_lanczos_run(work->lanczos, matrix, goal, work->vector).bound;
    }
    run_power_method(matrix, query, goal, work);
    /* Without risk the bound is Gershgorin's, which more steps do not improve. */
    mwu_lanczos_goal proof = *goal;
    proof.tolerance = goal->risk > 0 ? goal->tolerance : INFINITY;
    return mwu_lanczos_run(work->lanczos, matrix, &proof, NULL).bound;
}

/* The atom of the workspace's vector, which this scales to unit length. */
static mwu_atom make_atom(const maxcut_instance *maxcut, workspace *work)
{
    const int32_t order = maxcut->matrix.order;
    const double quotient = mwu_power_iterate(&maxcut->matrix, 0, 0, work->vector, work->loads);
    for (int32_t i = 0; i < order; i++) {
        work->loads[i] = order * fmin(1, work->vector[i] * work->vector[i]);
    }
    return (mwu_atom){
        .count = order,
        .loads = work->loads,
        .cost = -order * quotient,
        .data = work->vector,
        .size = order * sizeof(double),
    };
}

/* The best atom is the top eigenvector of cost_weight * C - Diag(weights). */
mwu_status maxcut_respond(mwu_context *context, const void *instance, void *scratch,
                          const mwu_query *query, mwu_answer *answer, double *bound)
{
    const maxcut_instance *maxcut = instance;
    workspace *work = scratch;
    const int32_t order = maxcut->matrix.order;
    *bound = 0;
    if (query->first == query->last || query->cost_weight == 0 || maxcut->trace == 0) {
        return MWU_OK;
    }
    double greatest = 0;
    for (int32_t i = 0; i < order; i++) {
        const double gain = query->cost_weight * maxcut->diagonal[i];
        work->diagonal[i] = gain - query->weights[i];
        greatest = fmax(greatest, gain);
    }
    mwu_symmetric matrix = maxcut->matrix;
    matrix.factor = query->cost_weight;
    matrix.diagonal = work->diagonal;
    mwu_lanczos_goal goal = make_goal(context, query, query->cost_weight * maxcut->trace / order);
    const double top = find_top(maxcut, &matrix, query, &goal, work);
    *bound = -order * fmax(0, top + maxcut->rounding * greatest);
    const mwu_atom atom = make_atom(maxcut, work);
    if (mwu_atom_value(&atom, query) < 0) {
        mwu_answer_emit(answer, &atom);
    }
    return MWU_OK;
}

/* Y^(-1/2) C Y^(-1/2) for Y = Diag(weights). With t its top eigenvalue, t Y - C is semidefinite. */
static mwu_symmetric scale_matrix(const maxcut_instance *maxcut, const double *weights,
                                  workspace *work)
{
    for (int32_t i = 0; i < maxcut->matrix.order; i++) {
        work->scales[i] = 1 / sqrt(weights[i]);
    }
    mwu_symmetric matrix = maxcut->matrix;
    matrix.scales = work->scales;
    return matrix;
}

/* The best X with Diag(weights) . X <= sum of weights is a multiple of v v^T, for the top
 * eigenvector v of the pencil (C, Diag(weights)). */
static mwu_status solve_aggregate(mwu_context *context, const void *instance, void *scratch,
                                  const mwu_query *query, mwu_answer *answer, double *cost_weight,
                                  double *bound)
{
    const maxcut_instance *maxcut = instance;
    workspace *work = scratch;
    const int32_t order = maxcut->matrix.order;
    const double total = add_up(order, query->weights);
    if (total == 0 || maxcut->trace == 0) {
        mwu_query plain = *query;
        *cost_weight = plain.cost_weight = 1;
        return maxcut_respond(context, instance, scratch, &plain, answer, bound);
    }
    const double least = floor_share * fmin(1, fmax(query->accuracy, finest_accuracy)) / order;
    double *shares = work->diagonal;
    double raised = 0;
    for (int32_t i = 0; i < order; i++) {
        shares[i] = fmax(query->weights[i] / total, least);
        raised = fmax(raised, least - query->weights[i] / total);
    }
    const mwu_symmetric matrix = scale_matrix(maxcut, shares, work);
    const mwu_lanczos_goal goal = make_goal(context, query, maxcut->trace);
    const double top = find_top(maxcut, &matrix, query, &goal, work) * (1 + maxcut->rounding);
    *cost_weight = total / top;
    *bound = -order * raised * total;
    for (int32_t i = 0; i < order; i++) {
        work->vector[i] *= work->scales[i];
    }
    const mwu_atom atom = make_atom(maxcut, work);
    double load = 0;
    for (int32_t i = 0; i < order; i++) {
        load += shares[i] * atom.loads[i];
    }
    mwu_answer_emit_part(answer, &atom, 1 / load);
    return MWU_OK;
}

const mwu_ext_aggregate maxcut_aggregate = {.solve = solve_aggregate};

/* Sets y, of sum about 1, in proportion to the weights. An optimal dual has y_i >= C_ii and a sum
 * of at most twice the trace, so no share need be below C_ii over that. */
static void choose_shares(const maxcut_instance *maxcut, const double *weights, double *y)
{
    const double total = add_up(maxcut->matrix.order, weights);
    for (int32_t i = 0; i < maxcut->matrix.order; i++) {
        const double least = maxcut->diagonal[i] / (2 * maxcut->trace);
        const double share = total > 0 ? weights[i] / total : 0;
        y[i] = share > least ? share : least;
    }
}

/* Scales the weights until Diag(weights) - C is semidefinite; then no atom has a negative value.
 * This shifts each weight by its own size, which suits graphs of uneven degree. */
static mwu_status prove(mwu_context *context, const void *instance, void *scratch,
                        const mwu_query *query, mwu_proof *proof)
{
    const maxcut_instance *maxcut = instance;
    workspace *work = scratch;
    const int32_t order = maxcut->matrix.order;
    proof->cost_weight = 1;
    proof->bound = 0;
    if (maxcut->trace == 0) {
        memset(proof->weights, 0, order * sizeof(double));
        return MWU_OK;
    }
    double *y = work->diagonal;
    choose_shares(maxcut, query->weights, y);
    const double total = add_up(order, y);
    const double margin = 1 + maxcut->rounding + cholesky_room;
    const mwu_symmetric matrix = scale_matrix(maxcut, y, work);
    /* The accuracy is relative to the user's objective, which lacks the excess. */
    const double size = isnan(proof->enough) ? maxcut->trace : -proof->enough - maxcut->excess;
    mwu_lanczos_goal goal = make_goal(context, query, proof_share * size / total);
    goal.risk = query->risk;
    goal.enough = -proof->enough / (total * margin * margin);
    const double top = mwu_lanczos_run(work->lanczos, &matrix, &goal, NULL).bound;
    /* Twice the diagonal always does, and gives the sum of the positive weights as the bound. */
    const bool plain = top * total >= 2 * maxcut->trace;
    for (int32_t i = 0; i < order; i++) {
        proof->weights[i] = margin * (plain ? 2 * maxcut->diagonal[i] : top * y[i]);
    }
    return MWU_OK;
}

const mwu_ext_tighten maxcut_tighten = {.prove = prove};

static void measure_widths(const void *instance, double *widths, double *cost)
{
    const maxcut_instance *maxcut = instance;
    double greatest = 0;
    for (int32_t i = 0; i < maxcut->matrix.order; i++) {
        widths[i] = maxcut->matrix.order;
        greatest = fmax(greatest, maxcut->diagonal[i]);
    }
    *cost = 2 * greatest * maxcut->matrix.order * (1 + maxcut->rounding);
}

const mwu_ext_width maxcut_width = {.measure = measure_widths};
