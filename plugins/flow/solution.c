/* The paths and lengths of a solution file. The paths stay in the engine's mix until written. */
#include "flow.h"

#include <mwu/json.h>

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The engine lowers a bound for safe rounding. A verifier allows 1e-9, so this much of that is
 * kept. */
static const double MOST_SAFE_ROUNDING = 5e-10;

static void destroy(void *solution)
{
    flow_answer *answer = solution;
    if (answer) {
        flow_clear_paths(&answer->paths);
        free(answer->lengths);
        free(answer);
    }
}

/* A closed link gets a length beyond any path's. That is free at a capacity of 0, and it keeps
 * every distance, and so the bound, as it was without the link. */
static void lengthen_closed(const flow_instance *flow, double *lengths)
{
    const network *net = &flow->net;
    double sum = flow->objective == FLOW_TOTAL;
    for (int32_t link = 0; link < net->links; link++) {
        const bool costs = flow->objective == FLOW_MINCOST && !flow->closed[link];
        sum += lengths[link] + (costs ? net->costs[link] : 0);
    }
    for (int32_t link = 0; link < net->links; link++) {
        lengths[link] = net->capacities[link] == 0 ? 2 * sum : lengths[link];
    }
}

/* The engine's bound rests on amounts that the file does not have, so it is proved anew. */
static mwu_status reprove_uncapped(mwu_context *context, const flow_instance *flow, double bound,
                                   flow_answer *answer, double *upper)
{
    double unpaid = 0;
    mwu_status status = MWU_OK;
    if (bound < 0 || !mwu_context_stopped(context)) { /* at 0, no path is shorter than 1 */
        status = flow_fit_lengths(context, flow, answer->lengths, &unpaid);
        status = status == MWU_STOPPED ? MWU_OK : status;
    }
    *upper = flow_measure_volume(flow, answer->lengths) + unpaid;
    if (!isfinite(*upper)) {
        free(answer->lengths);
        answer->lengths = NULL;
    }
    return status;
}

static mwu_status keep_lengths(mwu_context *context, const flow_instance *flow,
                               const mwu_certificate *certificate, flow_answer *answer,
                               double *lower, double *upper)
{
    answer->lengths = mwu_array_create(flow->net.links, sizeof *answer->lengths);
    if (!answer->lengths) {
        return MWU_OUT_OF_MEMORY(context);
    }
    memcpy(answer->lengths, certificate->weights, (size_t)flow->net.links * sizeof(double));
    if (flow->objective == FLOW_MINCOST) {
        const double plain = certificate->bound - flow_measure_volume(flow, answer->lengths);
        *lower = fmax(*lower, plain - MOST_SAFE_ROUNDING * fabs(plain));
    }
    const mwu_status status =
        flow->uncapped && flow->net.demands > 0
            ? reprove_uncapped(context, flow, certificate->bound, answer, upper)
            : MWU_OK;
    if (answer->lengths) {
        lengthen_closed(flow, answer->lengths);
    }
    return status;
}

static mwu_status build(mwu_context *context, const void *instance,
                        const mwu_certificate *certificate, void **solution, double *lower,
                        double *upper)
{
    const flow_instance *flow = instance;
    flow_answer *answer = calloc(1, sizeof *answer);
    if (!answer) {
        return MWU_OUT_OF_MEMORY(context);
    }
    answer->mix = certificate->mix;
    answer->throughput =
        certificate->mix && flow->objective == FLOW_CONCURRENT ? 1 / certificate->value : 1;
    const mwu_status status = certificate->weights
                                  ? keep_lengths(context, flow, certificate, answer, lower, upper)
                                  : MWU_OK;
    if (status != MWU_OK) {
        destroy(answer);
        return status;
    }
    *solution = answer;
    return MWU_OK;
}

typedef struct path_writer {
    const network *net;
    mwu_json_writer *json;
    double throughput;
} path_writer;

static mwu_status write_path(void *user, const mwu_atom *atom, double mass)
{
    const path_writer *writer = user;
    const network *net = writer->net;
    mwu_json_writer *json = writer->json;
    mwu_json_begin_object(json, NULL);
    mwu_json_write_string(json, "source", network_name_node(net, net->sources[atom->block]));
    mwu_json_write_string(json, "target", network_name_node(net, net->targets[atom->block]));
    mwu_json_write_real(json, "flow", net->amounts[atom->block] * writer->throughput * mass);
    mwu_json_write_integers(json, "links", atom->indices, atom->count);
    mwu_json_end(json);
    return MWU_OK;
}

static void write_cut(const flow_instance *flow, mwu_json_writer *json)
{
    mwu_json_write_real(json, "cut_value", flow->cut_value);
    mwu_json_begin_array(json, "cut");
    for (int32_t link = 0; link < flow->net.links; link++) {
        if (flow->cut[link] > 0) {
            mwu_json_write_integer(json, NULL, link);
        }
    }
    mwu_json_end(json);
}

static mwu_status write_members(mwu_context *context, const void *instance, const void *solution,
                                mwu_json_writer *json)
{
    (void)context;
    const flow_instance *flow = instance;
    const network *net = &flow->net;
    const flow_answer *answer = solution;
    mwu_status status = MWU_OK;
    if (flow->cut) {
        write_cut(flow, json);
    }
    if (answer->lengths) {
        mwu_json_write_reals(json, "lengths", answer->lengths, net->links);
    }
    if (answer->mix) {
        path_writer writer = {.net = net, .json = json, .throughput = answer->throughput};
        mwu_json_begin_array(json, "paths");
        status = mwu_mix_visit(answer->mix, write_path, &writer);
        mwu_json_end(json);
    }
    return status;
}

const mwu_ext_solution flow_solution = {.build = build, .destroy = destroy, .write = write_members};
