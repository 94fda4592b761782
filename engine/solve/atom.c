/* Arithmetic on atoms. */
#include "solve/answer.h"

#include <string.h>

double mwu_atom_value(const mwu_atom *atom, const mwu_query *query)
{
    const double *weights = query->weights;
    const int32_t *indices = atom->indices;
    double sum = 0;
    if (atom->loads) {
        for (int32_t k = 0; k < atom->count; k++) {
            sum += weights[indices ? indices[k] : k] * atom->loads[k];
        }
    } else {
        for (int32_t k = 0; k < atom->count; k++) {
            sum += weights[indices ? indices[k] : k];
        }
        sum *= atom->load;
    }
    return query->cost_weight * atom->cost + sum;
}

void mwu_atom_add_loads(const mwu_atom *atom, double mass, double *loads)
{
    const int32_t *indices = atom->indices;
    const int32_t count = atom->count;
    if (atom->loads) {
        for (int32_t k = 0; k < count; k++) {
            loads[indices ? indices[k] : k] += mass * atom->loads[k];
        }
    } else {
        const double load = mass * atom->load;
        for (int32_t k = 0; k < count; k++) {
            loads[indices ? indices[k] : k] += load;
        }
    }
}

mwu_atom atom_multiply(const mwu_atom *atom, double factor, double *room)
{
    mwu_atom product = *atom;
    product.cost *= factor;
    product.load *= factor;
    product.lent = false;
    product.loads = atom->loads ? room : NULL;
    for (int32_t k = 0; atom->loads && k < atom->count; k++) {
        room[k] = factor * atom->loads[k];
    }
    return product;
}

double mwu_reply_sum(const mwu_reply *reply, int32_t resources, double *loads)
{
    double cost = 0;
    memset(loads, 0, (size_t)resources * sizeof *loads);
    for (int64_t k = 0; k < reply->count; k++) {
        mwu_atom_add_loads(&reply->atoms[k], reply->masses[k], loads);
        cost += reply->masses[k] * reply->atoms[k].cost;
    }
    return cost;
}
