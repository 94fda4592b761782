/* CSV tables: one of links and one of demands, between named nodes. */
#include "reader.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define SOURCE_NAMES                                                                               \
    "source|from|src|tail|origin|from node|from node id|source node|start|node1|node a|u|init "    \
    "node|a node|a|o|o zone id|origin zone|from zone|from id|source id|start node"
#define TARGET_NAMES                                                                               \
    "target|to|dst|dest|destination|head|sink|to node|to node id|target node|end|node2|node "      \
    "b|v|term node|b node|b|d|d zone id|destination zone|to zone|to id|target id|end node"
#define CAPACITY_NAMES "capacity|cap"
#define DEMAND_NAMES "demand|amount|volume|trips|traffic|quantity|flow"
/* These head either table. */
#define RATE_NAMES "bandwidth|bw|value"

enum { SOURCE, TARGET, AMOUNT, COST, LANES, DIRECTED, LINK_COLUMNS, DEMAND_COLUMNS = COST };

static const mwu_role LINKS[] = {
    {SOURCE_NAMES, 0},
    {TARGET_NAMES, 0},
    {CAPACITY_NAMES "|" RATE_NAMES, MWU_ROLE_NUMBER},
    {"cost|unit cost|routing cost|weight|free flow time|fftt|travel time",
     MWU_ROLE_NUMBER | MWU_ROLE_OPTIONAL},
    {"lanes", MWU_ROLE_NUMBER | MWU_ROLE_OPTIONAL | MWU_ROLE_NAMED},
    {"directed", MWU_ROLE_OPTIONAL | MWU_ROLE_NAMED}};
static const mwu_role DEMANDS[] = {
    {SOURCE_NAMES, 0}, {TARGET_NAMES, 0}, {DEMAND_NAMES "|" RATE_NAMES, MWU_ROLE_NUMBER}};

static network_content look(mwu_csv *csv)
{
    static const mwu_csv_column telling[] = {
        {SOURCE_NAMES, false}, {TARGET_NAMES, false}, {CAPACITY_NAMES, true}, {DEMAND_NAMES, true}};
    int32_t places[LANES];
    if (mwu_csv_find_header(csv, telling, LANES, places)) {
        const bool links = places[AMOUNT] != MWU_CSV_ABSENT;
        const bool demands = places[AMOUNT + 1] != MWU_CSV_ABSENT;
        if (links == demands) {
            return CONTENT_EITHER;
        }
        return links ? CONTENT_NETWORK : CONTENT_DEMANDS;
    }
    if (!mwu_csv_next_row(csv) || mwu_csv_get_count(csv) <= AMOUNT) {
        return CONTENT_FOREIGN;
    }
    /* Many formats may have tabs, so those alone do not make a table. */
    return mwu_csv_get_separator(csv) != '\t' || mwu_csv_is_number(csv, AMOUNT) ||
                   !mwu_csv_has_number(csv)
               ? CONTENT_EITHER
               : CONTENT_FOREIGN;
}

static network_content detect(mwu_text *text)
{
    mwu_csv *csv = NULL;
    const mwu_span line = mwu_text_next_line(text) ? mwu_text_peek_line(text) : (mwu_span){"", 0};
    const bool attributes = memmem(line.start, line.length, "{'", 2) != NULL;
    mwu_text_rewind(text);
    network_content content = mwu_csv_open(text, &csv) == MWU_OK ? look(csv) : CONTENT_FOREIGN;
    mwu_csv_close(csv);
    /* A header may also be parted by blanks, as R writes it. */
    mwu_table *table = NULL;
    if (content == CONTENT_FOREIGN &&
        mwu_table_open(text, &(mwu_table_spec){.roles = LINKS, .count = AMOUNT}, &table) ==
            MWU_OK &&
        table->named && table->width > AMOUNT) {
        content = CONTENT_EITHER;
    }
    mwu_table_close(table, false);
    return attributes && content == CONTENT_FOREIGN ? CONTENT_EITHER : content;
}

static void close_table(network_reader *reader, mwu_table *table, const char *amount)
{
    if (table && table->rows == 0) {
        mwu_text_fail(reader->text, "there is no row with a source, a target and a %s", amount);
    }
    mwu_table_close(table, true);
}

/* What the header of the amounts has in brackets, with bit/s for bps and b/s. */
static void find_unit(const mwu_table *table, char *unit, size_t size)
{
    const mwu_span name =
        table->names && table->count > 0 ? table->names[table->places[AMOUNT]] : (mwu_span){"", 0};
    size_t used = 0;
    bool inside = false;
    for (size_t k = 0;
         k < name.length && used + sizeof "it/s" < size && !strchr(")]", name.start[k]); k++) {
        unit[used] = name.start[k];
        used += inside && (unsigned char)name.start[k] > ' ';
        inside |= strchr("([", name.start[k]) != NULL;
    }
    unit[used] = '\0';
    if (used >= 3 && (strcmp(unit + used - 3, "bps") == 0 || strcmp(unit + used - 3, "b/s") == 0)) {
        memcpy(unit + used - 2, "it/s", sizeof "it/s");
    }
}

/* The factor that turns demands into the capacities' unit. Only rates of data are converted, as the
 * first letter of another unit need not be a prefix. */
static double convert_unit(network_reader *reader, const mwu_table *table)
{
    static const char PREFIXES[] = "kMGT";
    char own[sizeof reader->unit];
    find_unit(table, own, sizeof own);
    const char *units[] = {own, reader->unit};
    if (!*own || !*reader->unit || strcmp(own, reader->unit) == 0) {
        return 1;
    }
    double factor = 1;
    for (int k = 0; k < 2; k++) {
        const char *prefix = strchr(PREFIXES, *units[k] == 'K' ? 'k' : *units[k]);
        const double size = prefix ? pow(1000, (double)(prefix - PREFIXES + 1)) : 1;
        factor = strcmp(units[k] + (prefix != NULL), "bit/s") != 0 ? NAN : k ? factor / size : size;
    }
    mwu_log(reader->context, isnan(factor) ? MWU_LOG_WARNING : MWU_LOG_NOTE,
            "the demands are in %s and the capacities in %s; %s", own, reader->unit,
            isnan(factor) ? "they are taken as they stand, so convert one, or set demand_scale="
                          : "the demands are converted");
    return isnan(factor) ? 1 : factor;
}

static bool is_two_way(network_reader *reader, const mwu_table *table)
{
    const mwu_span field = mwu_table_get(table, DIRECTED);
    const bool two_way = mwu_span_is_named(field, "false|f|no|0");
    if (!two_way && !mwu_span_is_named(field, "true|t|yes|1|")) {
        mwu_text_fail(reader->text, "expected true or false for directed, found \"%.*s\"",
                      MWU_SHOW(field));
    }
    return two_way && strcmp(mwu_options_text(reader->options, "links"), "auto") == 0;
}

/* GMNS gives the capacity of one lane, and a link that is not directed has it each way. */
static void read_network(network_reader *reader)
{
    const mwu_table_spec spec = {
        .roles = LINKS, .count = LINK_COLUMNS, .others = "origin|destination|demand"};
    const char *objective = mwu_options_text(reader->options, "objective");
    const network *net = reader->net;
    mwu_table *table = NULL;
    int32_t *two_way = NULL;
    int64_t two_way_count = 0;
    int64_t room = 0;
    int64_t costs = 0;
    bool per_lane = false;
    if (mwu_table_open(reader->text, &spec, &table) != MWU_OK) {
        return;
    }
    find_unit(table, reader->unit, sizeof reader->unit);
    while (mwu_table_next(table)) {
        const int32_t tail = reader_add_named(reader, mwu_table_read_id(table, SOURCE, "a source"));
        const int32_t head = reader_add_named(reader, mwu_table_read_id(table, TARGET, "a target"));
        double capacity = mwu_table_read_real(table, AMOUNT, "a capacity", 0, INFINITY);
        per_lane = table->places[LANES] >= 0 &&
                   mwu_span_is_named(table->names[table->places[SOURCE]], "from node id");
        if (per_lane && mwu_table_get(table, LANES).length > 0) {
            const double lanes =
                mwu_table_read_real(table, LANES, "a count of lanes", 0, INT32_MAX);
            capacity = lanes > 0 ? capacity * lanes : 0;
        }
        const bool priced = mwu_table_get(table, COST).length > 0;
        costs += priced;
        if (is_two_way(reader, table)) {
            if (!mwu_array_reserve(&two_way, &room, two_way_count + 1, sizeof *two_way)) {
                mwu_text_fail_memory(reader->text);
                break;
            }
            two_way[two_way_count++] = net->links;
        }
        reader_add_link(reader, tail, head, capacity,
                        priced ? mwu_table_read_real(table, COST, "a cost", -INFINITY, INFINITY)
                               : 0);
    }
    for (int64_t k = 0; k < two_way_count && reader_is_sound(reader); k++) {
        const int32_t link = two_way[k];
        reader_add_link(reader, net->heads[link], net->tails[link], net->capacities[link],
                        net->costs[link]);
    }
    free(two_way);
    if (costs == 0 && table->rows > 0 && objective && strcmp(objective, "mincost") == 0) {
        mwu_text_fail_at(reader->text, 1,
                         "objective=mincost needs a cost, and no column gives one; name one cost, "
                         "or set columns=cost:COLUMN");
    }
    if (reader_is_sound(reader) && costs > 0 && costs < table->rows) {
        mwu_log(reader->context, MWU_LOG_NOTE,
                "links with an empty cost, which is taken as 0: %lld",
                (long long)(table->rows - costs));
    }
    if (reader_is_sound(reader) && table->rows > 0 && table->places[LANES] >= 0) {
        mwu_log(reader->context, per_lane ? MWU_LOG_NOTE : MWU_LOG_WARNING,
                per_lane ? "as in GMNS, the capacity is that of one lane; columns=lanes:none takes "
                           "it as it is"
                         : "the capacity is taken as that of all lanes, as the table is not GMNS");
    }
    if (reader_is_sound(reader) && two_way_count > 0) {
        mwu_log(reader->context, MWU_LOG_NOTE,
                "links that are not directed, and get a reverse link after the file's last: %lld",
                (long long)two_way_count);
    }
    close_table(reader, table, "capacity");
}

static int32_t read_known_node(network_reader *reader, mwu_table *table, int role, const char *what)
{
    const network *net = reader->net;
    const mwu_span name = mwu_table_read_id(table, role, what);
    const int32_t node = reader_find_named(reader, name);
    if (node >= 0) {
        return node;
    }
    for (int32_t other = 0; other < net->nodes; other++) {
        if (mwu_span_is(name, network_name_node(net, other))) {
            mwu_text_fail(reader->text, "'%.*s' is not a node, but '%s' is: letter case counts",
                          MWU_SHOW(name), network_name_node(net, other));
        }
    }
    mwu_text_fail(reader->text, "'%.*s' is not a node of the network", MWU_SHOW(name));
    return -1;
}

static void read_demands(network_reader *reader)
{
    const mwu_table_spec spec = {.roles = DEMANDS,
                                 .count = DEMAND_COLUMNS,
                                 .others = "source|target|capacity|cost|lanes|directed",
                                 .secondary = true};
    mwu_table *table = NULL;
    if (mwu_table_open(reader->text, &spec, &table) != MWU_OK) {
        return;
    }
    const double factor = convert_unit(reader, table);
    while (mwu_table_next(table)) {
        const int32_t source = read_known_node(reader, table, SOURCE, "a source");
        const int32_t target = read_known_node(reader, table, TARGET, "a target");
        reader_add_demand(
            reader, source, target,
            factor * mwu_table_read_real(table, AMOUNT, "a demand", 0, DBL_MAX / fmax(factor, 1)));
    }
    close_table(reader, table, "demand");
}

const network_format network_csv = {
    .name = "csv",
    .title = "CSV",
    .lacks_direction = true,
    .has_names = true,
    .detect = detect,
    .read_network = read_network,
    .read_demands = read_demands,
    .network_suffix = "links.csv",
    .demand_suffix = "demands.csv",
};
