/* Recomputes both bounds from the network and a solution file. Only the readers are shared. */
#include "verify.h"

#include <mwu/json.h>

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct audit {
    mwu_context *context;
    const flow_instance *flow;
    const network *net;
    mwu_json_reader *json;
    double *lengths, *loads;     /* by link */
    double *distances, *carried; /* by commodity */
    int32_t *route;              /* the links of the path at hand */
    int64_t route_room;
} audit;

typedef struct listed_path {
    int64_t position;
    int32_t source, target; /* -1 until read */
    double flow;            /* NaN until read */
    int64_t count;
} listed_path;

static int32_t read_node(audit *check, const listed_path *path)
{
    const char *name = mwu_json_read_string(check->json);
    const int32_t node = network_find_node(check->net, name);
    if (node < 0) {
        mwu_json_fail(check->json, MWU_FAILED, "path %" PRId64 ": the network has no node '%s'",
                      path->position, name);
    }
    return node;
}

static void read_route(audit *check, listed_path *path)
{
    path->count = 0;
    mwu_json_enter_array(check->json);
    while (mwu_json_next_element(check->json)) {
        const int64_t link = mwu_json_read_integer(check->json);
        if (link < 0 || link >= check->net->links) {
            mwu_json_fail(check->json, MWU_FAILED, "path %" PRId64 ": there is no link %" PRId64,
                          path->position, link);
        } else if (path->count < check->route_room ||
                   mwu_array_reserve(&check->route, &check->route_room, path->count + 1,
                                     sizeof *check->route)) {
            check->route[path->count++] = (int32_t)link;
        } else {
            mwu_json_fail(check->json, MWU_NO_MEMORY, "out of memory");
        }
    }
}

static mwu_status read_path(audit *check, listed_path *path)
{
    mwu_json_enter_object(check->json);
    for (const char *key; (key = mwu_json_next_member(check->json));) {
        if (strcmp(key, "source") == 0) {
            path->source = read_node(check, path);
        } else if (strcmp(key, "target") == 0) {
            path->target = read_node(check, path);
        } else if (strcmp(key, "flow") == 0) {
            path->flow = mwu_json_read_real(check->json);
        } else if (strcmp(key, "links") == 0) {
            read_route(check, path);
        } else {
            mwu_json_skip(check->json);
        }
    }
    if (path->source < 0 || path->target < 0 || isnan(path->flow) || path->count < 0) {
        return mwu_json_fail(check->json, MWU_BAD_INPUT,
                             "path %" PRId64 " needs a source, a target, a flow and links",
                             path->position);
    }
    return mwu_json_status(check->json);
}

/* Walks the path and adds its flow to its links and its commodity. Returns its fault, if any. */
static const char *walk_path(audit *check, const listed_path *path)
{
    const network *net = check->net;
    const int32_t demand = network_find_demand(net, path->source, path->target);
    if (demand < 0) {
        return "serves no demand";
    }
    if (path->flow < 0) {
        return "has a negative flow";
    }
    int32_t node = path->source;
    for (int64_t at = 0; at < path->count; at++) {
        const int32_t link = check->route[at];
        if (at > 0 && net->terminal[node]) {
            return "passes through a node below FIRST THRU NODE";
        }
        if (net->tails[link] == node) {
            node = net->heads[link];
        } else if (net->undirected && net->heads[link] == node) {
            node = net->tails[link];
        } else {
            return "has a link that does not start where the path has come to";
        }
        check->loads[link] += path->flow;
    }
    check->carried[demand] += path->flow;
    return node == path->target ? NULL : "does not end at its target";
}

static mwu_status check_paths(audit *check)
{
    const network *net = check->net;
    mwu_json_enter_array(check->json);
    for (int64_t position = 0; mwu_json_next_element(check->json); position++) {
        listed_path path = {position, .source = -1, .target = -1, .flow = NAN, .count = -1};
        const char *fault = read_path(check, &path) == MWU_OK ? walk_path(check, &path) : NULL;
        if (fault) {
            mwu_json_fail(check->json, MWU_FAILED, "path %" PRId64 ", from %s to %s, %s", position,
                          network_name_node(net, path.source), network_name_node(net, path.target),
                          fault);
        }
    }
    for (int32_t link = 0; mwu_json_status(check->json) == MWU_OK && link < net->links; link++) {
        if (check->loads[link] / (1 + MWU_TOLERANCE) > net->capacities[link]) {
            return MWU_FAIL(check->context, MWU_FAILED,
                            "link %d, from %s to %s, carries %.12g, over its capacity of %.12g",
                            link, network_name_node(net, net->tails[link]),
                            network_name_node(net, net->heads[link]), check->loads[link],
                            net->capacities[link]);
        }
    }
    return mwu_json_status(check->json);
}

static mwu_status read_lengths(audit *check)
{
    const network *net = check->net;
    mwu_json_read_reals(check->json, check->lengths, net->links);
    for (int32_t link = 0; mwu_json_status(check->json) == MWU_OK && link < net->links; link++) {
        if (check->lengths[link] < 0) {
            mwu_json_fail(check->json, MWU_FAILED, "the length of link %d is negative", link);
        }
        check->lengths[link] = net->capacities[link] > 0 ? check->lengths[link] : 0;
    }
    return mwu_json_status(check->json);
}

/* A cut must lie on every path, and have the capacity that the file gives. */
static mwu_status check_cut(audit *check)
{
    const network *net = check->net;
    double capacity = 0;
    memset(check->lengths, 0, (size_t)net->links * sizeof *check->lengths);
    mwu_json_enter_array(check->json);
    while (mwu_json_next_element(check->json)) {
        const int64_t link = mwu_json_read_integer(check->json);
        if (link < 0 || link >= net->links) {
            return mwu_json_fail(check->json, MWU_FAILED, "the cut: there is no link %" PRId64,
                                 link);
        }
        capacity += check->lengths[link] > 0 ? 0 : net->capacities[link];
        check->lengths[link] = 1;
    }
    const double claimed =
        mwu_json_find(check->json, "cut_value") ? mwu_json_read_real(check->json) : NAN;
    if (!(fabs(claimed / capacity - 1) <= MWU_TOLERANCE || claimed == capacity)) {
        mwu_json_fail(check->json, MWU_FAILED, "cut_value is not %.15g, the cut's capacity",
                      capacity);
    }
    mwu_status status = mwu_json_status(check->json);
    if (status == MWU_OK) {
        status = verify_measure_distances(check->context, net, check->lengths, check->distances);
    }
    for (int32_t demand = 0; status == MWU_OK && demand < net->demands; demand++) {
        if (check->distances[demand] == 0) {
            return MWU_FAIL(check->context, MWU_FAILED, "the cut leaves a path from %s to %s",
                            network_name_node(net, net->sources[demand]),
                            network_name_node(net, net->targets[demand]));
        }
    }
    return status;
}

static mwu_status check_all(audit *check, double *lower, double *upper)
{
    const bool has_lengths = mwu_json_find(check->json, "lengths");
    mwu_status status = has_lengths ? read_lengths(check) : mwu_json_status(check->json);
    const bool has_paths = status == MWU_OK && mwu_json_find(check->json, "paths");
    if (status == MWU_OK) {
        status = has_paths ? check_paths(check) : mwu_json_status(check->json);
    }
    if (status == MWU_OK) {
        const verify_evidence found = {.has_lengths = has_lengths,
                                       .has_paths = has_paths,
                                       .lengths = check->lengths,
                                       .loads = check->loads,
                                       .carried = check->carried,
                                       .distances = check->distances};
        status = verify_sum_bounds(check->context, check->flow, &found, lower, upper);
    }
    if (status == MWU_OK &&
        (mwu_json_find(check->json, "cut") || mwu_json_find(check->json, "cut_value"))) {
        return mwu_json_find(check->json, "cut")
                   ? check_cut(check)
                   : mwu_json_fail(check->json, MWU_FAILED, "there is a cut_value, but no cut");
    }
    return status;
}

static mwu_status verify(mwu_context *context, const void *instance, mwu_json_reader *reader,
                         mwu_verdict *verdict)
{
    const flow_instance *flow = instance;
    const network *net = &flow->net;
    audit check = {.context = context,
                   .flow = flow,
                   .net = net,
                   .json = reader,
                   .lengths = mwu_array_create(net->links, sizeof(double)),
                   .loads = mwu_array_create(net->links, sizeof(double)),
                   .distances = mwu_array_create(net->demands, sizeof(double)),
                   .carried = mwu_array_create(net->demands, sizeof(double))};
    const mwu_status status = check.lengths && check.loads && check.distances && check.carried
                                  ? check_all(&check, &verdict->lower, &verdict->upper)
                                  : MWU_OUT_OF_MEMORY(context);
    free(check.lengths);
    free(check.loads);
    free(check.distances);
    free(check.carried);
    free(check.route);
    return status;
}

const mwu_ext_verify flow_verify = {.verify = verify};
