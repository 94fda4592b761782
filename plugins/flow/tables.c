/* Links with their load and price, commodities, their paths, and the picture. */
#include "common/tables.h"
#include "flow.h"

/* The bottleneck is the full links that have this share of the greatest price * capacity. */
static const double FULL = 0.99;
static const double BOTTLENECK_SHARE = 0.01;

typedef struct listing {
    const network *net;
    mwu_tables *tables;
    double throughput;
    double *loads, *prices, *fills; /* [links] */
    double *carried;                /* [demands] */
    bool *marked;                   /* [links] */
    bool listing_paths;             /* in place of summing them */
    int32_t *route;
    char *text;
    int64_t route_room, text_room;
} listing;

static const char *spell_path(listing *self, int32_t node, const int32_t *links, int32_t count)
{
    const network *net = self->net;
    int64_t used = 0;
    for (int32_t k = 0; k <= count; k++) {
        const char *name = network_name_node(net, node);
        const int64_t size = (int64_t)(strlen(name) + sizeof " > ");
        if (!mwu_array_reserve(&self->text, &self->text_room, used + size, 1)) {
            return NULL;
        }
        used += snprintf(self->text + used, (size_t)size, "%s%s", k ? " > " : "", name);
        node = k == count                     ? node
               : net->tails[links[k]] == node ? net->heads[links[k]]
                                              : net->tails[links[k]];
    }
    return self->text;
}

static mwu_status take_path(listing *self, int32_t demand, double flow, const int32_t *links,
                            int32_t count)
{
    const network *net = self->net;
    double cost = 0;
    for (int32_t k = 0; k < count; k++) {
        self->loads[links[k]] += self->listing_paths ? 0 : flow;
        cost += net->costs[links[k]];
    }
    if (!self->listing_paths) {
        self->carried[demand] += flow;
        return MWU_OK;
    }
    const char *path = spell_path(self, net->sources[demand], links, count);
    if (path) {
        ADD_ROW(self->tables, 0, TEXT(network_name_node(net, net->sources[demand])),
                TEXT(network_name_node(net, net->targets[demand])), NUMBER(flow), NUMBER(cost),
                TEXT(path));
    }
    return path ? MWU_OK : MWU_NO_MEMORY;
}

static mwu_status take_atom(void *user, const mwu_atom *atom, double mass)
{
    listing *self = user;
    const double flow = self->net->amounts[atom->block] * self->throughput * mass;
    return take_path(self, atom->block, flow, atom->indices, atom->count);
}

static int32_t read_route(listing *self, mwu_json_reader *reader)
{
    int32_t count = 0;
    for (mwu_json_enter_array(reader); mwu_json_next_element(reader);) {
        const int64_t link = mwu_json_read_integer(reader);
        if (link < 0 || link >= self->net->links || count == INT32_MAX) {
            mwu_json_fail(reader, MWU_BAD_INPUT, "the network has no link %lld", (long long)link);
        } else if (mwu_array_reserve(&self->route, &self->route_room, count + 1,
                                     sizeof *self->route)) {
            self->route[count++] = (int32_t)link;
        } else {
            mwu_json_fail(reader, MWU_NO_MEMORY, "out of memory");
        }
    }
    return count;
}

static mwu_status read_path(listing *self, mwu_json_reader *reader)
{
    int32_t ends[] = {-1, -1};
    int32_t count = 0;
    double flow = NAN;
    mwu_json_enter_object(reader);
    for (const char *key; (key = mwu_json_next_member(reader));) {
        if (strcmp(key, "source") == 0 || strcmp(key, "target") == 0) {
            ends[*key == 't'] = network_find_node(self->net, mwu_json_read_string(reader));
        } else if (strcmp(key, "flow") == 0) {
            flow = mwu_json_read_real(reader);
        } else if (strcmp(key, "links") == 0) {
            count = read_route(self, reader);
        } else {
            mwu_json_skip(reader);
        }
    }
    const int32_t demand =
        ends[0] < 0 || ends[1] < 0 ? -1 : network_find_demand(self->net, ends[0], ends[1]);
    return demand < 0 || isnan(flow)
               ? mwu_json_fail(reader, MWU_BAD_INPUT, "this path serves no demand of the network")
               : take_path(self, demand, flow, self->route, count);
}

static mwu_status visit_paths(listing *self, const mwu_mix *mix, mwu_json_reader *reader)
{
    mwu_status status = mix ? mwu_mix_visit(mix, take_atom, self) : MWU_OK;
    if (reader && mwu_json_find(reader, "paths")) {
        for (mwu_json_enter_array(reader); status == MWU_OK && mwu_json_next_element(reader);) {
            status = read_path(self, reader);
        }
    }
    return status == MWU_OK && reader ? mwu_json_status(reader) : status;
}

static double find_worth(const listing *self, int32_t link)
{
    return self->prices[link] > 0 && isfinite(self->net->capacities[link])
               ? self->prices[link] * self->net->capacities[link]
               : 0;
}

static void list_links(const listing *self)
{
    const network *net = self->net;
    double dearest = 0;
    for (int32_t link = 0; link < net->links; link++) {
        dearest = fmax(dearest, find_worth(self, link));
    }
    const bool wanted = self->tables->begin(self->tables, "links", "the fullest links",
                                            "from,to,load,capacity,utilisation,price,cost");
    for (int32_t link = 0; link < net->links; link++) {
        const double capacity = net->capacities[link];
        const double share = dearest > 0 ? find_worth(self, link) / dearest : 0;
        const double fill = self->fills[link] = capacity > 0 ? self->loads[link] / capacity : 0;
        self->marked[link] = fill >= FULL && share >= BOTTLENECK_SHARE;
        if (wanted) {
            ADD_ROW(self->tables, fill + (self->marked[link] ? share : 0),
                    TEXT(network_name_node(net, net->tails[link])),
                    TEXT(network_name_node(net, net->heads[link])), NUMBER(self->loads[link]),
                    NUMBER(capacity), NUMBER(fill), NUMBER(capacity > 0 ? self->prices[link] : NAN),
                    NUMBER(net->costs[link]));
        }
    }
}

static void list_commodities(const listing *self)
{
    const network *net = self->net;
    const bool wanted = self->tables->begin(self->tables, "commodities", "the largest commodities",
                                            "source,target,demand,carried");
    for (int32_t k = 0; wanted && k < net->demands; k++) {
        ADD_ROW(self->tables, self->carried[k], TEXT(network_name_node(net, net->sources[k])),
                TEXT(network_name_node(net, net->targets[k])), NUMBER(net->amounts[k]),
                NUMBER(self->carried[k]));
    }
}

/* Coordinates count only if every node has them, and they are not all the same. */
static bool has_places(const network *net)
{
    bool known = net->placed == net->nodes;
    bool spread = false;
    for (int64_t k = 0; known && k < 2 * (int64_t)net->nodes; k++) {
        known = isfinite(net->places[k]);
        spread |= net->places[k] != net->places[k % 2];
    }
    return known && spread;
}

static mwu_status draw(const listing *self)
{
    const network *net = self->net;
    const char **names = (const char **)mwu_array_create(net->nodes, sizeof *names);
    if (!names) {
        return MWU_NO_MEMORY;
    }
    for (int32_t node = 0; node < net->nodes; node++) {
        names[node] = network_name_node(net, node);
    }
    self->tables->draw(self->tables,
                       &(mwu_drawing){net->nodes, net->links, names,
                                      has_places(net) ? net->places : NULL, net->tails, net->heads,
                                      self->fills, self->marked, !net->undirected});
    free((void *)names);
    return MWU_OK;
}

static mwu_status list(mwu_context *context, const void *instance, const void *built,
                       mwu_json_reader *reader, mwu_tables *tables)
{
    const network *net = &((const flow_instance *)instance)->net;
    const flow_answer found = built ? *(const flow_answer *)built : (flow_answer){0};
    listing self = {.net = net,
                    .tables = tables,
                    .throughput = found.throughput,
                    .loads =
                        mwu_array_create(2 * (int64_t)net->links + net->demands, sizeof(double)),
                    .prices = tables_fetch(found.lengths, reader, "lengths", net->links),
                    .marked = mwu_array_create(net->links, sizeof(bool))};
    mwu_status status = self.loads && self.prices && self.marked ? MWU_OK : MWU_NO_MEMORY;
    if (status == MWU_OK) {
        self.fills = self.loads + net->links;
        self.carried = self.fills + net->links;
        status = visit_paths(&self, found.mix, reader);
    }
    if (status == MWU_OK) {
        list_links(&self);
        list_commodities(&self);
        self.listing_paths =
            tables->begin(tables, "paths", NULL, "source,target,flow,unit_cost,nodes");
        status = self.listing_paths ? visit_paths(&self, found.mix, reader) : MWU_OK;
    }
    status = status == MWU_OK && tables->draw ? draw(&self) : status;
    free(self.loads);
    free(self.prices);
    free(self.marked);
    free(self.route);
    free(self.text);
    return status == MWU_NO_MEMORY ? MWU_OUT_OF_MEMORY(context) : status;
}

const mwu_ext_tables flow_tables = {list};
