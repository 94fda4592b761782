/* An instance from a program's arrays, and the routing as arrays. */
#include "common/arrays.h"
#include "flow.h"

#include <mwu/flow.h>

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static const array_range CAPACITY = {0, INFINITY, "at least 0"};
static const array_range COST = {-INFINITY, INFINITY, "a number"};
static const array_range AMOUNT = {0, DBL_MAX, "finite and at least 0"};

static void check_arrays(array_check *check, const mwu_flow_problem *given)
{
    array_check_count(check, "nodes", given->nodes, 0, NETWORK_MOST_ITEMS);
    array_check_count(check, "links", given->links, 0, NETWORK_MOST_ITEMS);
    array_check_count(check, "demands", given->demands, 0, NETWORK_MOST_ITEMS);
    array_check_indices(check, "tails", given->tails, given->links, "nodes", given->nodes);
    array_check_indices(check, "heads", given->heads, given->links, "nodes", given->nodes);
    array_check_given(check, "capacities", given->capacities, given->links);
    array_check_reals(check, "capacities", given->capacities, given->links, CAPACITY);
    array_check_reals(check, "costs", given->costs, given->links, COST);
    array_check_indices(check, "sources", given->sources, given->demands, "nodes", given->nodes);
    array_check_indices(check, "targets", given->targets, given->demands, "nodes", given->nodes);
    array_check_given(check, "amounts", given->amounts, given->demands);
    array_check_reals(check, "amounts", given->amounts, given->demands, AMOUNT);
}

/* Left unread, one of these would change the problem without a word. */
static mwu_status refuse_file_options(mwu_context *context, const mwu_options *options)
{
    static const mwu_option for_files[] = {NETWORK_OPTIONS};
    for (size_t k = 0; k < sizeof for_files / sizeof *for_files; k++) {
        if (mwu_options_given(options, for_files[k].name)) {
            return MWU_FAIL(context, MWU_BAD_INPUT, "the option %s is for files, not for arrays",
                            for_files[k].name);
        }
    }
    return MWU_OK;
}

static void copy_arrays(array_check *check, const mwu_flow_problem *given, network *net)
{
    net->links = given->links;
    net->undirected = given->undirected;
    net->terminal = array_copy(check, given->terminal, given->nodes, sizeof *net->terminal);
    net->tails = array_copy(check, given->tails, given->links, sizeof *net->tails);
    net->heads = array_copy(check, given->heads, given->links, sizeof *net->heads);
    net->capacities = array_copy_reals(check, given->capacities, given->links, 0);
    net->costs = array_copy_reals(check, given->costs, given->links, 0);
    net->sources = array_copy(check, NULL, given->demands, sizeof *net->sources);
    net->targets = array_copy(check, NULL, given->demands, sizeof *net->targets);
    net->amounts = array_copy(check, NULL, given->demands, sizeof *net->amounts);
    if (check->status == MWU_OK && !network_number_nodes(net, given->nodes)) {
        check->status = MWU_OUT_OF_MEMORY(check->context);
    }
}

static mwu_status copy_demands(mwu_context *context, const mwu_flow_problem *given, network *net)
{
    int32_t self_demands = 0;
    for (int32_t at = 0; at < given->demands; at++) {
        if (given->sources[at] == given->targets[at]) {
            self_demands += given->amounts[at] > 0;
        } else if (given->amounts[at] > 0) {
            net->sources[net->demands] = given->sources[at];
            net->targets[net->demands] = given->targets[at];
            net->amounts[net->demands++] = given->amounts[at];
        }
    }
    network_note_unused(context, net, self_demands);
    return network_sort_demands(context, net);
}

static mwu_status create(mwu_context *context, const void *data, const mwu_options *options,
                         void **instance)
{
    flow_instance *flow = *instance = flow_create_instance(options);
    if (!flow) {
        return MWU_OUT_OF_MEMORY(context);
    }
    array_check check = {context, refuse_file_options(context, options)};
    check_arrays(&check, data);
    copy_arrays(&check, data, &flow->net);
    const mwu_status status =
        check.status == MWU_OK ? flow_adopt_network(context, flow, "costs") : check.status;
    return status == MWU_OK ? copy_demands(context, data, &flow->net) : status;
}

const mwu_ext_input flow_input = {.create = create};

typedef struct path_lister {
    const network *net;
    double throughput;
    flow_paths list;
    int64_t links; /* in all the paths so far */
} path_lister;

static mwu_status count_path(void *user, const mwu_atom *atom, double mass)
{
    (void)mass;
    path_lister *lister = user;
    lister->list.count++;
    lister->links += atom->count;
    return MWU_OK;
}

static mwu_status list_path(void *user, const mwu_atom *atom, double mass)
{
    path_lister *lister = user;
    flow_paths *list = &lister->list;
    const int64_t path = list->count++;
    list->sources[path] = lister->net->sources[atom->block];
    list->targets[path] = lister->net->targets[atom->block];
    list->flows[path] = lister->net->amounts[atom->block] * lister->throughput * mass;
    list->starts[path + 1] = list->starts[path] + atom->count;
    memcpy(list->links + list->starts[path], atom->indices,
           (size_t)atom->count * sizeof *list->links);
    return MWU_OK;
}

void flow_clear_paths(flow_paths *list)
{
    free(list->sources);
    free(list->targets);
    free(list->flows);
    free(list->starts);
    free(list->links);
}

static mwu_status list_paths(mwu_context *context, const network *net, flow_answer *answer)
{
    path_lister lister = {.net = net, .throughput = answer->throughput};
    flow_paths *list = &lister.list;
    array_check check = {context, mwu_mix_visit(answer->mix, count_path, &lister)};
    list->sources = array_copy(&check, NULL, list->count, sizeof *list->sources);
    list->targets = array_copy(&check, NULL, list->count, sizeof *list->targets);
    list->flows = array_copy(&check, NULL, list->count, sizeof *list->flows);
    list->starts = array_copy(&check, NULL, list->count + 1, sizeof *list->starts);
    list->links = array_copy(&check, NULL, lister.links, sizeof *list->links);
    list->count = 0;
    /* A visit fails only for want of memory. */
    if (check.status != MWU_OK || mwu_mix_visit(answer->mix, list_path, &lister) != MWU_OK) {
        flow_clear_paths(list);
        return MWU_OUT_OF_MEMORY(context);
    }
    answer->paths = *list;
    return MWU_OK;
}

static mwu_status lend_arrays(mwu_context *context, const void *instance, void *solution,
                              void *arrays)
{
    const network *net = &((const flow_instance *)instance)->net;
    flow_answer *answer = solution;
    const flow_paths *list = &answer->paths;
    const mwu_status status =
        answer->mix && !list->starts ? list_paths(context, net, answer) : MWU_OK;
    *(mwu_flow_solution *)arrays = (mwu_flow_solution){.links = net->links,
                                                       .lengths = answer->lengths,
                                                       .paths = list->count,
                                                       .sources = list->sources,
                                                       .targets = list->targets,
                                                       .flows = list->flows,
                                                       .starts = list->starts,
                                                       .path_links = list->links};
    return status;
}

const mwu_ext_output flow_output = {.lend = lend_arrays};
