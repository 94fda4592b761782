/* Builds up a network's links and demands. */
#include "reader.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

void network_free(network *net)
{
    network_free_ids(net->ids);
    free(net->terminal);
    free(net->places);
    free(net->tails);
    free(net->heads);
    free(net->capacities);
    free(net->costs);
    free(net->sources);
    free(net->targets);
    free(net->amounts);
    *net = (network){0};
}

void reader_place_node(network_reader *reader, int axis, mwu_span word)
{
    network *net = reader->net;
    double value = 0;
    if (net->nodes == 0 || !mwu_span_to_real(word, &value)) {
        return;
    }
    if (!mwu_array_reserve(&net->places, &reader->place_room, net->nodes, 2 * sizeof(double))) {
        mwu_text_fail_memory(reader->text);
        return;
    }
    for (; net->placed < net->nodes; net->placed++) {
        net->places[2 * (int64_t)net->placed] = net->places[2 * (int64_t)net->placed + 1] = NAN;
    }
    net->places[2 * (int64_t)(net->nodes - 1) + axis] = value;
}

bool reader_is_sound(const network_reader *reader)
{
    return mwu_text_status(reader->text) == MWU_OK;
}

const char *reader_advise_on_demands(const network_reader *reader)
{
    return mwu_options_text(reader->options, "demands")
               ? "are the two files swapped?"
               : "give the network's file, and this as demands=";
}

/* Grows arrays that share one `room` by one step: two of nodes, and one or two of reals. */
static bool grow(network_reader *reader, int64_t *room, int32_t **from, int32_t **to,
                 double **values, double **more)
{
    int64_t rooms[] = {*room, *room, *room, *room};
    const int64_t needed = *room + 1;
    if (!mwu_array_reserve(from, &rooms[0], needed, sizeof **from) ||
        !mwu_array_reserve(to, &rooms[1], rooms[0], sizeof **to) ||
        !mwu_array_reserve(values, &rooms[2], rooms[0], sizeof **values) ||
        (more && !mwu_array_reserve(more, &rooms[3], rooms[0], sizeof **more))) {
        mwu_text_fail_memory(reader->text);
        return false;
    }
    *room = rooms[0];
    return true;
}

bool reader_may_add(network_reader *reader, int32_t count, const char *kind)
{
    if (count == NETWORK_MOST_ITEMS) {
        mwu_text_fail(reader->text, "more than %d %s", NETWORK_MOST_ITEMS, kind);
    }
    return mwu_text_poll(reader->text) == MWU_OK;
}

void reader_check_cost(network_reader *reader, double cost, int64_t line)
{
    const char *objective = cost < 0 ? mwu_options_text(reader->options, "objective") : NULL;
    if (objective && strcmp(objective, "mincost") == 0) {
        mwu_text_fail_at(reader->text, line,
                         "this link costs %g; objective=mincost takes no negative cost", cost);
    }
}

void reader_add_link(network_reader *reader, int32_t tail, int32_t head, double capacity,
                     double cost)
{
    network *net = reader->net;
    reader_check_cost(reader, cost, mwu_text_get_line(reader->text));
    if (reader_may_add(reader, net->links, "links") &&
        (net->links < reader->link_room || grow(reader, &reader->link_room, &net->tails,
                                                &net->heads, &net->capacities, &net->costs))) {
        net->tails[net->links] = tail;
        net->heads[net->links] = head;
        net->capacities[net->links] = capacity;
        net->costs[net->links++] = cost;
    }
}

void reader_add_demand(network_reader *reader, int32_t source, int32_t target, double amount)
{
    network *net = reader->net;
    if (amount == 0 || !reader_may_add(reader, net->demands, "demands")) {
        return;
    }
    if (source == target) {
        reader->self_demands++;
    } else if (net->demands < reader->demand_room ||
               grow(reader, &reader->demand_room, &net->sources, &net->targets, &net->amounts,
                    NULL)) {
        net->sources[net->demands] = source;
        net->targets[net->demands] = target;
        net->amounts[net->demands++] = amount;
    }
}

bool reader_next_record(network_reader *reader, int64_t done, int64_t promised, const char *kind)
{
    if (done < promised && !mwu_text_next_line(reader->text)) {
        mwu_text_fail(reader->text,
                      "the file ends after %" PRId64 " of the %" PRId64 " %s that it promises",
                      done, promised, kind);
    }
    return done < promised && reader_is_sound(reader);
}

void reader_expect_no_more(network_reader *reader, int64_t promised, const char *kind)
{
    if (mwu_text_next_line(reader->text)) {
        mwu_text_fail(reader->text, "the file goes on after the %" PRId64 " %s that it promises",
                      promised, kind);
    }
}

/* One stable pass of a counting sort: `sorted` gets `order`, or 0, 1, ... if NULL, by key. */
static void sort_by(const network *net, const int32_t *keys, const int32_t *order, int32_t *starts,
                    int32_t *sorted)
{
    memset(starts, 0, ((size_t)net->nodes + 1) * sizeof *starts);
    for (int32_t at = 0; at < net->demands; at++) {
        starts[keys[at] + 1]++;
    }
    for (int32_t node = 0; node < net->nodes; node++) {
        starts[node + 1] += starts[node];
    }
    for (int32_t at = 0; at < net->demands; at++) {
        const int32_t demand = order ? order[at] : at;
        sorted[starts[keys[demand]]++] = demand;
    }
}

/* Copies the demands of `from` in `order`, summing those of one pair. Returns the grand total. */
static double merge_demands(const network *from, const int32_t *order, network *to)
{
    double total = 0;
    for (int32_t at = 0; at < from->demands; at++) {
        const int32_t source = from->sources[order[at]];
        const int32_t target = from->targets[order[at]];
        const int32_t last = to->demands - 1;
        if (last < 0 || to->sources[last] != source || to->targets[last] != target) {
            to->sources[to->demands] = source;
            to->targets[to->demands++] = target;
        }
        to->amounts[to->demands - 1] += from->amounts[order[at]];
        total += from->amounts[order[at]];
    }
    return total;
}

mwu_status network_sort_demands(mwu_context *context, network *net)
{
    mwu_status status = MWU_OK;
    const network unsorted = *net;
    int32_t *starts = mwu_array_create(net->nodes + 1, sizeof *starts);
    int32_t *by_target = mwu_array_create(net->demands, sizeof *by_target);
    int32_t *order = mwu_array_create(net->demands, sizeof *order);
    net->sources = mwu_array_create(net->demands, sizeof *net->sources);
    net->targets = mwu_array_create(net->demands, sizeof *net->targets);
    net->amounts = mwu_array_create(net->demands, sizeof *net->amounts);
    net->demands = 0;
    if (starts && by_target && order && net->sources && net->targets && net->amounts) {
        sort_by(&unsorted, unsorted.targets, NULL, starts, by_target);
        sort_by(&unsorted, unsorted.sources, by_target, starts, order);
        if (!isfinite(merge_demands(&unsorted, order, net))) {
            status = MWU_FAIL(context, MWU_BAD_INPUT,
                              "the sum of the demands is too large for a double");
        } else if (net->demands < unsorted.demands) {
            mwu_log(context, MWU_LOG_NOTE,
                    "demands added to an earlier one of the same source and target: %d",
                    unsorted.demands - net->demands);
        }
    } else {
        status = MWU_OUT_OF_MEMORY(context);
    }
    free(starts);
    free(by_target);
    free(order);
    free(unsorted.sources);
    free(unsorted.targets);
    free(unsorted.amounts);
    return status;
}

void reader_sort_demands(network_reader *reader)
{
    const mwu_status status =
        reader_is_sound(reader) ? network_sort_demands(reader->context, reader->net) : MWU_OK;
    if (status == MWU_NO_MEMORY) {
        mwu_text_fail_memory(reader->text);
    } else if (status != MWU_OK) {
        mwu_text_fail(reader->text, "%s", mwu_context_message(reader->context));
    }
}

/* The first demand that does not come before the pair. */
static int32_t search_demands(const network *net, int32_t source, int32_t target)
{
    int32_t low = 0;
    int32_t high = net->demands;
    while (low < high) {
        const int32_t middle = low + (high - low) / 2;
        if (net->sources[middle] < source ||
            (net->sources[middle] == source && net->targets[middle] < target)) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

int32_t network_find_demand(const network *net, int32_t source, int32_t target)
{
    const int32_t at = search_demands(net, source, target);
    return at < net->demands && net->sources[at] == source && net->targets[at] == target ? at : -1;
}

int32_t network_end_of_source(const network *net, int32_t first)
{
    return search_demands(net, net->sources[first] + 1, 0);
}
