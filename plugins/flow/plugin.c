/* The plugin's table, and the life of an instance. */
#include "common/lookup.h"
#include "guide.h"

#include <mwu/flow.h>

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const mwu_option options[] = {
    {.name = "objective",
     .type = MWU_OPTION_CHOICE,
     .fallback = "concurrent",
     .help = "the largest multiple of all the demands, the most flow in all, or the least cost",
     .choices = "concurrent|total|mincost"},
    {.name = "demand_caps",
     .type = MWU_OPTION_FLAG,
     .fallback = "yes",
     .help = "for total: no commodity carries more than its demand"},
    {"demand_scale", MWU_OPTION_REAL, "1", "multiplies every demand", NULL, 1e-100, 1e100},
    NETWORK_OPTIONS,
    {.name = "unreachable",
     .type = MWU_OPTION_CHOICE,
     .fallback = "infeasible",
     .help = "what a demand with no path does: makes the instance infeasible, or is dropped",
     .choices = "infeasible|drop"},
    {0},
};

static void read_options(flow_instance *flow, const mwu_options *given)
{
    const char *objective = mwu_options_text(given, "objective");
    const bool total = strcmp(objective, "total") == 0;
    flow->objective = total                               ? FLOW_TOTAL
                      : strcmp(objective, "mincost") == 0 ? FLOW_MINCOST
                                                          : FLOW_CONCURRENT;
    flow->demand_scale = mwu_options_real(given, "demand_scale");
    flow->uncapped = total && !mwu_options_flag(given, "demand_caps");
    flow->drop_unreachable = total || strcmp(mwu_options_text(given, "unreachable"), "drop") == 0;
}

flow_instance *flow_create_instance(const mwu_options *given)
{
    flow_instance *flow = calloc(1, sizeof *flow);
    if (flow) {
        read_options(flow, given);
    }
    return flow;
}

static mwu_status open_instance(mwu_context *context, const char *path, const mwu_options *given,
                                void **instance)
{
    flow_instance *flow = *instance = flow_create_instance(given);
    const mwu_status status =
        flow ? network_read(context, path, given, &flow->net) : MWU_OUT_OF_MEMORY(context);
    if (status == MWU_OK && flow->objective != FLOW_TOTAL &&
        !mwu_options_flag(given, "demand_caps")) {
        mwu_log(context, MWU_LOG_NOTE, "demand_caps= has no effect without objective=total");
    }
    return status == MWU_OK ? flow_adopt_network(context, flow, path) : status;
}

static void forget_description(flow_instance *flow)
{
    free(flow->closed);
    free(flow->limits);
    free(flow->group_starts);
    mwu_dijkstra_destroy_graph(flow->graph);
    guide_destroy(flow->guide);
    mwu_dijkstra_destroy_graph(flow->reversed);
    free(flow->floors);
    free(flow->cut);
    *flow = (flow_instance){.net = flow->net,
                            .objective = flow->objective,
                            .uncapped = flow->uncapped,
                            .drop_unreachable = flow->drop_unreachable};
}

static void close_instance(void *instance)
{
    flow_instance *flow = instance;
    forget_description(flow);
    network_free(&flow->net);
    free(flow);
}

static bool prepare(flow_instance *flow)
{
    const network *net = &flow->net;
    flow->closed = mwu_array_create(net->links, sizeof *flow->closed);
    flow->limits = mwu_array_create(net->links, sizeof *flow->limits);
    flow->group_starts = mwu_array_create(net->nodes + 1, sizeof *flow->group_starts);
    const bool priced = flow->objective == FLOW_MINCOST;
    flow->floors = priced ? mwu_array_create(net->demands, sizeof *flow->floors) : NULL;
    if (!flow->closed || !flow->limits || !flow->group_starts || (priced && !flow->floors)) {
        return false;
    }
    for (int32_t link = 0; link < net->links; link++) {
        flow->closed[link] = net->capacities[link] == 0 ||
                             (flow->objective == FLOW_MINCOST && isinf(net->costs[link]));
        flow->limits[link] = flow->closed[link] ? INFINITY : net->capacities[link];
    }
    mwu_dijkstra_network view = flow_view_network(flow);
    flow->graph = mwu_dijkstra_create_graph(&view);
    view.tails = net->heads;
    view.heads = net->tails;
    flow->reversed = mwu_dijkstra_create_graph(&view);
    return flow->graph && flow->reversed;
}

static mwu_status describe(mwu_context *context, void *instance, mwu_problem *problem)
{
    flow_instance *flow = instance;
    const network *net = &flow->net;
    forget_description(flow);
    const mwu_status status =
        prepare(flow) ? flow_check_routes(context, flow) : MWU_OUT_OF_MEMORY(context);
    if (status != MWU_OK) {
        return status;
    }
    for (int32_t first = 0; first < net->demands;) {
        first = network_end_of_source(net, first);
        flow->group_starts[++flow->groups] = first;
    }
    problem->flags = MWU_THREAD_SAFE;
    problem->resources = net->links;
    problem->blocks = net->demands;
    problem->limits = flow->limits;
    problem->groups = flow->groups;
    problem->group_starts = flow->group_starts;
    return guide_create(context, flow) ? flow_pose(context, flow, problem)
                                       : MWU_OUT_OF_MEMORY(context);
}

static void name_link(const void *instance, int32_t link, char *text, size_t size)
{
    const network *net = &((const flow_instance *)instance)->net;
    snprintf(text, size, "link %s %s %s", network_name_node(net, net->tails[link]),
             net->undirected ? "-" : "->", network_name_node(net, net->heads[link]));
}

static const void *find_extension(const char *name)
{
    static const mwu_ext_names names = {name_link};
    static const named_table known[] = {
        {MWU_EXT_WIDTH, &flow_width},
        {MWU_EXT_TIGHTEN, &flow_tighten},
        {MWU_EXT_SOLUTION, &flow_solution},
        {MWU_EXT_VERIFY, &flow_verify},
        {MWU_EXT_TABLES, &flow_tables},
        {MWU_EXT_GENERATE, &flow_generate},
        {MWU_FLOW_PROBLEM, &flow_input},
        {MWU_FLOW_SOLUTION, &flow_output},
        {MWU_EXT_NAMES, &names},
        {0},
    };
    return look_up_table(known, name);
}

MWU_PLUGIN = {
    .abi_version = MWU_ABI_VERSION,
    .name = "flow",
    .summary = "multicommodity flow: maximum concurrent, maximum total, or of least cost",
    .options = options,
    .open = open_instance,
    .close = close_instance,
    .describe = describe,
    .respond = flow_respond,
    .create_scratch = flow_create_scratch,
    .destroy_scratch = flow_destroy_scratch,
    .extension = find_extension,
};
