#include "core/form.h"

#include <math.h>
#include <stdlib.h>

static const uint32_t KNOWN_FLAGS = MWU_OPTIONAL_BLOCKS | MWU_SLACK_MASS | MWU_SIGNED_LOADS |
                                    MWU_THREAD_SAFE | MWU_RANDOMISED_BOUND | MWU_RECIPROCAL |
                                    MWU_APPROXIMATE | MWU_HEURISTIC | MWU_UNBOUNDED_MASS;

static const char *find_flaw(const mwu_plugin *plugin, const mwu_problem *problem)
{
    const bool optional = problem->flags & MWU_OPTIONAL_BLOCKS;
    if (problem->goal < MWU_MIN_COST || problem->goal > MWU_MAX_MIN) {
        return "the goal is no mwu_goal";
    }
    if (problem->flags & ~KNOWN_FLAGS) {
        return "a flag is unknown to this version of mwu";
    }
    if (problem->resources < 0 || problem->blocks < 0 || problem->groups < 0) {
        return "a count of resources, blocks or groups is negative";
    }
    if (!isfinite(problem->scale) || !isfinite(problem->offset) || !isfinite(problem->magnitude) ||
        problem->magnitude < 0) {
        return "the scale, offset and magnitude must be finite, and the last not negative";
    }
    if ((problem->flags & MWU_SLACK_MASS) && !optional) {
        return "MWU_SLACK_MASS needs MWU_OPTIONAL_BLOCKS";
    }
    if (((problem->flags & MWU_APPROXIMATE) || problem->sizes) && problem->goal != MWU_MIN_COST) {
        return "MWU_APPROXIMATE and sizes need MWU_MIN_COST";
    }
    if (problem->flags & MWU_UNBOUNDED_MASS) {
        if (problem->goal != MWU_MIN_COST || !optional ||
            !(problem->least_cost >= 0 && isfinite(problem->least_cost))) {
            return "MWU_UNBOUNDED_MASS needs MWU_MIN_COST, MWU_OPTIONAL_BLOCKS and a positive "
                   "least_cost";
        }
        if (plugin->aggregate || plugin->columns || plugin->dense) {
            return "MWU_UNBOUNDED_MASS rules out the aggregate, columns and dense extensions";
        }
    }
    if (plugin->columns && (problem->goal != MWU_MIN_COST || !optional)) {
        return MWU_EXT_COLUMNS " needs MWU_MIN_COST and MWU_OPTIONAL_BLOCKS";
    }
    if (plugin->rows && (problem->goal == MWU_MIN_COST || problem->blocks != 1 || optional)) {
        return MWU_EXT_ROWS " needs a ratio goal and one block that is not optional";
    }
    if (plugin->dense && (problem->goal != MWU_MIN_COST || problem->blocks != 1)) {
        return MWU_EXT_DENSE " needs MWU_MIN_COST and one block";
    }
    return NULL;
}

static const char *fill_groups(const mwu_problem *problem, int32_t *starts)
{
    if (!problem->group_starts) {
        for (int32_t block = 0; block < problem->blocks; block++) {
            starts[block + 1] = block + 1;
        }
        return NULL;
    }
    for (int32_t group = 0; group < problem->groups; group++) {
        starts[group + 1] = problem->group_starts[group + 1];
        if (starts[group + 1] < starts[group]) {
            return "group_starts must not decrease";
        }
    }
    const bool spans = problem->group_starts[0] == 0 && starts[problem->groups] == problem->blocks;
    return spans ? NULL : "group_starts must run from 0 to the number of blocks";
}

static mwu_relation get_relation(const mwu_problem *problem, int32_t resource)
{
    if (problem->goal != MWU_MIN_COST) {
        return problem->goal == MWU_MIN_MAX ? MWU_AT_MOST : MWU_AT_LEAST;
    }
    return problem->relations ? (mwu_relation)problem->relations[resource] : problem->relation;
}

static mwu_status fill_resources(mwu_context *context, mwu_instance *instance, double *limits,
                                 uint8_t *relations, double *factors)
{
    const mwu_problem *problem = &instance->problem;
    mwu_form *form = &instance->form;
    int32_t *counts[] = {&form->at_most, &form->at_least, &form->equal};
    for (int32_t i = 0; i < problem->resources; i++) {
        const double limit = problem->limits ? problem->limits[i] : 1;
        const mwu_relation relation = get_relation(problem, i);
        const bool unlimited = limit == INFINITY && relation == MWU_AT_MOST;
        const double own_size = limit == 0 ? 1 : fabs(limit);
        const double factor = 1 / (problem->sizes && !unlimited ? problem->sizes[i] : own_size);
        if (problem->sizes && !unlimited && !(factor > 0 && isfinite(factor))) {
            return MWU_FAIL(context, MWU_FAILED,
                            "plugin %s: describe() gave resource %d the size %g",
                            instance->plugin->table->name, i, problem->sizes[i]);
        }
        if (relation < MWU_AT_MOST || relation > MWU_EQUAL || !isfinite(factor) ||
            (!isfinite(limit) && !unlimited) || (problem->goal != MWU_MIN_COST && limit <= 0)) {
            return MWU_FAIL(context, MWU_FAILED,
                            "plugin %s: describe() gave resource %d the limit %g and the relation "
                            "%d; a limit must be finite, and positive under a ratio goal",
                            instance->plugin->table->name, i, limit, (int)relation);
        }
        limits[i] = unlimited ? 0 : limit;
        relations[i] = (uint8_t)relation;
        factors[i] = relation == MWU_AT_LEAST ? -factor : factor;
        *counts[relation] += !unlimited;
    }
    return MWU_OK;
}

static const char *check_columns(const mwu_form *form, const mwu_columns *columns)
{
    if (form->blocks == 0) {
        return NULL;
    }
    if (!columns->starts || !columns->costs || columns->starts[0] < 0) {
        return "lend() must give starts, from 0 up, and costs";
    }
    bool sound = true;
    for (int32_t block = 0; block < form->blocks; block++) {
        const int64_t length = columns->starts[block + 1] - columns->starts[block];
        sound &= length >= 0 && length <= form->resources && isfinite(columns->costs[block]);
    }
    const int64_t first = columns->starts[0];
    const int64_t last = columns->starts[form->blocks];
    if (!sound || (last > first && !columns->indices)) {
        return "a lent column has a bad length, no indices, or a cost that is not finite";
    }
    if (last > first && !indices_fit(columns->indices + first, last - first, form->resources)) {
        return "a lent column has an index that is not a resource";
    }
    if (columns->loads && !loads_fit(columns->loads + first, last - first, form->flags)) {
        return "a lent column has a load that is not finite, or negative without MWU_SIGNED_LOADS";
    }
    return NULL;
}

static const char *check_rows(const mwu_form *form, const mwu_rows *rows)
{
    if (rows->count < 1 || !rows->loads) {
        return "lend() must give at least one row";
    }
    return loads_fit(rows->loads, (int64_t)rows->count * form->resources, form->flags)
               ? NULL
               : "a lent row has a load that is not finite, or negative without MWU_SIGNED_LOADS";
}

mwu_status form_build(mwu_context *context, mwu_instance *instance)
{
    const mwu_plugin *plugin = instance->plugin;
    mwu_problem *problem = &instance->problem;
    const char *flaw = find_flaw(plugin, problem);
    if (flaw) {
        return MWU_FAIL(context, MWU_FAILED, "plugin %s: describe(): %s", plugin->table->name,
                        flaw);
    }
    if (problem->scale == 0) {
        problem->scale = 1;
    }
    if (problem->least_cost == 0) {
        problem->least_cost = 1;
    }
    const bool pooled_cost = problem->goal == MWU_MIN_COST && !plugin->columns && !plugin->dense;
    const int32_t groups = problem->group_starts ? problem->groups : problem->blocks;
    int32_t *starts = mwu_array_create((int64_t)groups + 1, sizeof *starts);
    double *limits = mwu_array_create(problem->resources, sizeof *limits);
    uint8_t *relations = mwu_array_create(problem->resources, sizeof *relations);
    double *factors = mwu_array_create(problem->resources, sizeof *factors);
    instance->form = (mwu_form){.goal = problem->goal,
                                .flags = problem->flags,
                                .resources = problem->resources,
                                .blocks = problem->blocks,
                                .groups = groups,
                                .group_starts = starts,
                                .limits = limits,
                                .relations = relations,
                                .factors = factors,
                                .has_width = plugin->width,
                                .has_aggregate = plugin->aggregate,
                                .has_tighten = plugin->tighten,
                                .has_dense = plugin->dense,
                                .has_repair = plugin->repair && pooled_cost};
    if (!starts || !limits || !relations || !factors) {
        return MWU_OUT_OF_MEMORY(context);
    }
    flaw = fill_groups(problem, starts);
    if (!flaw && plugin->columns) {
        plugin->columns->lend(instance->data, &instance->columns);
        instance->form.columns = &instance->columns;
        flaw = check_columns(&instance->form, &instance->columns);
    }
    if (!flaw && plugin->rows) {
        plugin->rows->lend(instance->data, &instance->rows);
        instance->form.rows = &instance->rows;
        flaw = check_rows(&instance->form, &instance->rows);
    }
    if (flaw) {
        return MWU_FAIL(context, MWU_FAILED, "plugin %s: %s", plugin->table->name, flaw);
    }
    return fill_resources(context, instance, limits, relations, factors);
}

void form_clear(mwu_form *form)
{
    free((void *)form->group_starts);
    free((void *)form->limits);
    free((void *)form->relations);
    free((void *)form->factors);
    *form = (mwu_form){0};
}
