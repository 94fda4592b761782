/* A solution as tables. Without a plugin's own, they are those of the resources and the atoms. */
#include "certificate/generic.h"
#include "solve/atoms.h"

#include <stdlib.h>

static void list_resources(const mwu_instance *instance, const double *loads, const double *weights,
                           mwu_tables *tables)
{
    static const char *const relations[] = {"at most", "at least", "equal to"};
    const mwu_form *form = &instance->form;
    if (!tables->begin(tables, "resources", "resources by the worth of their limits",
                       "resource,load,relation,limit,price")) {
        return;
    }
    for (int32_t i = 0; i < form->resources; i++) {
        char name[RESOURCE_NAME_SIZE];
        const bool limited = form->factors[i] != 0;
        const mwu_cell cells[] = {{instance_name_resource(instance, i, name), 0},
                                  {NULL, loads ? loads[i] : NAN},
                                  {relations[form->relations[i]], 0},
                                  {NULL, limited ? form->limits[i] : NAN},
                                  {NULL, weights ? weights[i] : NAN}};
        tables->add(tables, weights && limited ? fabs(weights[i] / form->factors[i]) : 0, cells);
    }
}

typedef struct lister {
    const mwu_instance *instance;
    mwu_tables *tables;
    int64_t count;
    bool loads; /* a row for each load, in place of one for the atom */
} lister;

static bool begin_atoms(lister *self, bool loads)
{
    self->loads = loads;
    self->count = 0;
    return loads ? self->tables->begin(self->tables, "loads", NULL, "atom,resource,mass,load")
                 : self->tables->begin(self->tables, "atoms", "atoms by mass",
                                       "atom,block,tag,mass,cost");
}

static mwu_status list_atom(void *user, const mwu_atom *atom, double mass)
{
    lister *self = user;
    const mwu_cell number = {NULL, (double)self->count++};
    char text[RESOURCE_NAME_SIZE];
    for (int32_t k = 0; self->loads && k < atom->count; k++) {
        instance_name_resource(self->instance, atom_get_index(atom, k), text);
        self->tables->add(
            self->tables, 0,
            (mwu_cell[]){number, {text, 0}, {NULL, mass}, {NULL, atom_get_load(atom, k)}});
    }
    if (!self->loads) {
        self->tables->add(self->tables, mass,
                          (mwu_cell[]){number,
                                       {NULL, atom->block},
                                       {NULL, (double)atom->tag},
                                       {NULL, mass},
                                       {NULL, atom->cost}});
    }
    return MWU_OK;
}

static mwu_status add_loads(void *loads, const mwu_atom *atom, double mass)
{
    mwu_atom_add_loads(atom, mass, loads);
    return MWU_OK;
}

static void list_subset(const mwu_instance *instance, const int32_t *set, int32_t count,
                        mwu_tables *tables)
{
    const bool wanted = tables->begin(tables, "subset", "the chosen subset", "resource");
    for (int32_t k = 0; wanted && k < count; k++) {
        char name[RESOURCE_NAME_SIZE];
        tables->add(tables, 1, &(mwu_cell){instance_name_resource(instance, set[k], name), 0});
    }
}

mwu_status mwu_result_tabulate(mwu_context *context, const mwu_result *result, mwu_tables *tables)
{
    const full_result *full = (const full_result *)result;
    const mwu_instance *instance = full->instance;
    const mwu_certificate *found = &full->certificate;
    const mwu_mix *mix = found->mix ? found->mix : found->nearest;
    if (result->outcome == MWU_OUTCOME_INFEASIBLE || result->outcome == MWU_OUTCOME_UNBOUNDED) {
        return MWU_OK;
    }
    if (instance->plugin->tables) {
        return full->solution ? instance->plugin->tables->list(context, instance->data,
                                                               full->solution, NULL, tables)
                              : MWU_OK;
    }
    double *loads = mwu_array_create(instance->form.resources, sizeof *loads);
    if (!loads) {
        return MWU_OUT_OF_MEMORY(context);
    }
    mix = mix && !mwu_mix_store(mix) ? mix : NULL;
    mwu_status status = mix ? mwu_mix_visit(mix, add_loads, loads) : MWU_OK;
    if (full->subset) {
        list_subset(instance, full->subset, full->subset_count, tables);
    }
    list_resources(instance, mix ? loads : NULL, found->weights, tables);
    lister list = {.instance = instance, .tables = tables};
    for (int pass = 0; mix && status == MWU_OK && pass < 2; pass++) {
        status = begin_atoms(&list, pass) ? mwu_mix_visit(mix, list_atom, &list) : MWU_OK;
    }
    free(loads);
    return status;
}

/* Reads resources into `indices`, or else numbers into `loads`, and returns how many. */
static int32_t read_list(mwu_json_reader *reader, int32_t resources, int32_t *indices,
                         double *loads)
{
    int32_t count = 0;
    for (mwu_json_enter_array(reader); mwu_json_next_element(reader);) {
        const double value = mwu_json_read_real(reader);
        if (count == resources || (indices && !(value >= 0 && value < resources))) {
            mwu_json_fail(reader, MWU_BAD_INPUT, "the instance has only %d resources", resources);
        } else if (indices) {
            indices[count++] = (int32_t)value;
        } else {
            loads[count++] = value;
        }
    }
    return count;
}

static void read_atoms(lister *list, mwu_json_reader *reader, int32_t *indices, double *loads)
{
    const int32_t resources = list->instance->form.resources;
    for (mwu_json_enter_array(reader); mwu_json_next_element(reader);) {
        mwu_atom atom = {.indices = indices, .loads = loads};
        double mass = NAN;
        mwu_json_enter_object(reader);
        for (const char *key; (key = mwu_json_next_member(reader));) {
            if (strcmp(key, "resources") == 0) {
                atom.count = read_list(reader, resources, indices, NULL);
            } else if (strcmp(key, "loads") == 0) {
                (void)read_list(reader, resources, NULL, loads);
            } else if (strcmp(key, "block") == 0) {
                atom.block = (int32_t)mwu_json_read_integer(reader);
            } else if (strcmp(key, "tag") == 0) {
                atom.tag = mwu_json_read_integer(reader);
            } else if (strcmp(key, "mass") == 0 || strcmp(key, "cost") == 0) {
                *(*key == 'm' ? &mass : &atom.cost) = mwu_json_read_real(reader);
            } else {
                mwu_json_skip(reader);
            }
        }
        (void)list_atom(list, &atom, mass);
    }
}

static const double *read_member(mwu_json_reader *reader, const char *key, double *values,
                                 int32_t count)
{
    if (!mwu_json_find(reader, key)) {
        return NULL;
    }
    mwu_json_read_reals(reader, values, count);
    return values;
}

static mwu_status tabulate_file(mwu_context *context, const mwu_instance *instance,
                                mwu_json_reader *reader, mwu_tables *tables)
{
    const int32_t resources = instance->form.resources;
    const generic_keys *keys = generic_get_keys(instance->plugin, false);
    double *reals = mwu_array_create(resources, 2 * sizeof *reals);
    int32_t *indices = mwu_array_create(resources, sizeof *indices);
    const bool fits = reals && indices;
    if (fits && mwu_json_find(reader, "subset")) {
        list_subset(instance, indices, read_list(reader, resources, indices, NULL), tables);
    }
    if (fits) {
        const double *loads = read_member(reader, keys->loads, reals, resources);
        list_resources(instance, loads,
                       read_member(reader, keys->weights, reals + resources, resources), tables);
    }
    lister list = {.instance = instance, .tables = tables};
    for (int pass = 0; fits && pass < 2 && mwu_json_find(reader, keys->atoms); pass++) {
        if (begin_atoms(&list, pass)) {
            read_atoms(&list, reader, indices, reals);
        }
    }
    free(reals);
    free(indices);
    return fits ? MWU_OK : MWU_OUT_OF_MEMORY(context);
}

mwu_status mwu_instance_tabulate(mwu_context *context, mwu_instance *instance,
                                 mwu_json_reader *reader, mwu_tables *tables)
{
    const mwu_ext_tables *own = instance->plugin->tables;
    solution_identify(reader, instance);
    const char *outcome = mwu_json_find(reader, "status") ? mwu_json_read_string(reader) : "";
    if (strcmp(outcome, "infeasible") == 0 || strcmp(outcome, "unbounded") == 0) {
        const mwu_status none = *outcome == 'i' ? MWU_INFEASIBLE : MWU_UNBOUNDED;
        return MWU_FAIL(context, none, "there is no solution to show: %s",
                        mwu_json_find(reader, "reason") ? mwu_json_read_string(reader) : "");
    }
    mwu_status status = mwu_json_status(reader);
    if (status == MWU_OK && own) {
        status = own->list(context, instance->data, NULL, reader, tables);
    } else if (status == MWU_OK) {
        status = instance_describe(context, instance);
        status = status == MWU_OK ? tabulate_file(context, instance, reader, tables) : status;
    }
    /* Arrays of another length mean another instance. */
    status = status == MWU_OK ? mwu_json_status(reader) : status;
    return status == MWU_FAILED ? MWU_BAD_INPUT : status;
}
