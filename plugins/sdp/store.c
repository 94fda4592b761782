/* X as a sum of weighted vectors, kept exactly, and never more than twice as many as its order. */
#include "sdp.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static mwu_status create(mwu_context *context, const void *instance, uint64_t seed, int32_t threads,
                         void **memory)
{
    (void)threads;
    sdp_store *store = *memory = calloc(1, sizeof *store);
    if (!store) {
        return MWU_OUT_OF_MEMORY(context);
    }
    store->order = ((const sdp_instance *)instance)->model.order;
    store->seed = seed;
    return MWU_OK;
}

static void destroy(void *memory)
{
    sdp_store *store = memory;
    if (store) {
        sdp_descent_destroy(store->descent);
        free(store->terms);
        free(store);
    }
}

static double *get_term(const sdp_store *store, int64_t term)
{
    return store->terms + term * (store->order + 1);
}

double *sdp_store_append(sdp_store *store, double mass)
{
    const int64_t needed = (store->count + 1) * (store->order + 1);
    if (!mwu_array_reserve(&store->terms, &store->capacity, needed, sizeof(double))) {
        return NULL;
    }
    double *term = get_term(store, store->count++);
    term[store->order] = mass;
    return term;
}

void sdp_store_get_vector(const sdp_store *store, int64_t term, double *u)
{
    const double *vector = get_term(store, term);
    const double root = sqrt(vector[store->order] / store->mass);
    for (int32_t i = 0; i < store->order; i++) {
        u[i] = root * vector[i];
    }
}

double sdp_store_get_trace(const sdp_store *store)
{
    double trace = 0;
    for (int64_t term = 0; term < store->count; term++) {
        const double *vector = get_term(store, term);
        for (int32_t i = 0; i < store->order; i++) {
            trace += vector[store->order] / store->mass * vector[i] * vector[i];
        }
    }
    return trace;
}

/* Turns two vectors in their plane, which keeps the sum of their squares, so that the second has a
 * 0 in its first place. */
static void rotate(double *kept, double *cleared, int32_t length)
{
    if (cleared[0] == 0) {
        return;
    }
    const double radius = hypot(kept[0], cleared[0]);
    const double cosine = kept[0] / radius;
    const double sine = cleared[0] / radius;
    for (int32_t i = 0; i < length; i++) {
        const double turned = cosine * kept[i] + sine * cleared[i];
        cleared[i] = cosine * cleared[i] - sine * kept[i];
        kept[i] = turned;
    }
}

/* Leaves a triangular factor of the same X. */
static void compress(sdp_store *store)
{
    const int32_t order = store->order;
    for (int64_t term = 0; term < store->count; term++) {
        double *vector = get_term(store, term);
        sdp_store_get_vector(store, term, vector);
        vector[order] = store->mass;
        for (int32_t i = 0; i < order && i < term; i++) {
            rotate(get_term(store, i) + i, vector + i, order - i);
            vector[i] = 0;
        }
    }
    store->count = order;
}

static mwu_status fold(mwu_context *context, const void *instance, void *memory, double keep,
                       const mwu_atom *atom, double mass)
{
    (void)instance;
    sdp_store *store = memory;
    store->mass *= keep;
    store->count = store->mass > 0 ? store->count : 0;
    for (int64_t term = 0; keep != 1 && term < store->count; term++) {
        get_term(store, term)[store->order] *= keep;
    }
    if (store->count >= 2 * (int64_t)store->order) {
        compress(store);
    }
    if (mass > 0 && atom->size > 0) {
        double *vector = sdp_store_append(store, mass);
        if (!vector) {
            return MWU_OUT_OF_MEMORY(context);
        }
        memcpy(vector, atom->data, (size_t)store->order * sizeof *vector);
    }
    store->mass += mass;
    return MWU_OK;
}

static mwu_status copy(mwu_context *context, const void *instance, void *to, const void *from)
{
    (void)instance;
    sdp_store *target = to;
    const sdp_store *source = from;
    const int64_t length = source->count * (source->order + 1);
    if (length > 0) {
        if (!mwu_array_reserve(&target->terms, &target->capacity, length, sizeof(double))) {
            return MWU_OUT_OF_MEMORY(context);
        }
        memcpy(target->terms, source->terms, (size_t)length * sizeof(double));
    }
    target->count = source->count;
    target->mass = source->mass;
    return MWU_OK;
}

static mwu_status evaluate(mwu_context *context, const void *instance, const void *memory,
                           double *cost, double *violation)
{
    const sdp_instance *sdp = instance;
    const sdpa_model *model = &sdp->model;
    const sdp_store *store = memory;
    double *u = mwu_array_create((int64_t)model->order + model->constraints + 1, sizeof *u);
    if (!u) {
        return MWU_OUT_OF_MEMORY(context);
    }
    double *products = u + model->order;
    for (int64_t term = 0; term < store->count; term++) {
        sdp_store_get_vector(store, term, u);
        sdp_add_products(model, &sdp->form, u, products, NULL);
    }
    *cost = -products[0];
    *violation = sdp_get_violation(model, &sdp->form, products);
    free(u);
    return MWU_OK;
}

const mwu_ext_dense sdp_dense = {.create = create,
                                 .destroy = destroy,
                                 .copy = copy,
                                 .fold = fold,
                                 .evaluate = evaluate,
                                 .sweep = sdp_sweep};
