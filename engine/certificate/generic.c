/* Writing the generic members. The sums are what a reader wants first, and they let `verify` see
 * a change to an atom that would leave the solution feasible. */
#include "certificate/generic.h"

#include "solve/atoms.h"

#include <stdlib.h>

const generic_keys *generic_get_keys(const mwu_plugin *plugin, bool nearest)
{
    static const generic_keys plain = {"atoms", "total_loads", "total_cost", "weights",
                                       "oracle_bound"};
    static const generic_keys prefixed = {"mwu.atoms", "mwu.total_loads", "mwu.total_cost",
                                          "mwu.weights", "mwu.oracle_bound"};
    return plugin->solution || (nearest && plugin->verify) ? &prefixed : &plain;
}

typedef struct listing {
    mwu_json_writer *writer;
    double *loads;
    double cost;
} listing;

static mwu_status write_atom(void *user, const mwu_atom *atom, double mass)
{
    listing *list = user;
    mwu_json_writer *writer = list->writer;
    mwu_json_begin_object(writer, NULL);
    mwu_json_write_integer(writer, "block", atom->block);
    mwu_json_write_integer(writer, "tag", atom->tag);
    mwu_json_write_real(writer, "mass", mass);
    mwu_json_write_real(writer, "cost", atom->cost);
    mwu_json_begin_array(writer, "resources");
    for (int32_t k = 0; k < atom->count; k++) {
        mwu_json_write_integer(writer, NULL, atom_get_index(atom, k));
    }
    mwu_json_end(writer);
    mwu_json_begin_array(writer, "loads");
    for (int32_t k = 0; k < atom->count; k++) {
        mwu_json_write_real(writer, NULL, atom_get_load(atom, k));
    }
    mwu_json_end(writer);
    mwu_json_end(writer);
    mwu_atom_add_loads(atom, mass, list->loads);
    list->cost += mass * atom->cost;
    return MWU_OK;
}

mwu_status generic_write(mwu_context *context, mwu_json_writer *writer, const full_result *full)
{
    const mwu_certificate *certificate = &full->certificate;
    const bool nearest = certificate->nearest && !isnan(full->result.violation);
    const mwu_mix *mix = nearest ? certificate->nearest : certificate->mix;
    const generic_keys *keys = generic_get_keys(full->instance->plugin, nearest);
    const int32_t resources = full->instance->form.resources;
    mwu_status status = MWU_OK;
    if (mix && !mwu_mix_store(mix)) {
        listing list = {.writer = writer, .loads = mwu_array_create(resources, sizeof(double))};
        if (!list.loads) {
            return MWU_OUT_OF_MEMORY(context);
        }
        mwu_json_begin_array(writer, keys->atoms);
        status = mwu_mix_visit(mix, write_atom, &list);
        mwu_json_end(writer);
        mwu_json_write_reals(writer, keys->loads, list.loads, resources);
        mwu_json_write_real(writer, keys->cost, list.cost);
        free(list.loads);
    }
    if (full->subset) {
        mwu_json_write_integers(writer, "subset", full->subset, full->subset_count);
    }
    if (certificate->weights) {
        keys = generic_get_keys(full->instance->plugin, false);
        mwu_json_write_reals(writer, keys->weights, certificate->weights, resources);
        mwu_json_write_real(writer, keys->bound, certificate->bound);
    }
    return status;
}
