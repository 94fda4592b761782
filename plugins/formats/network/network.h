/* A network with capacities, costs and demands, and how to read one from any of its formats. */
#ifndef MWU_FORMATS_NETWORK_H
#define MWU_FORMATS_NETWORK_H

#include <mwu/table.h>

/* The options that network_read() takes, for a plugin's table. */
/* clang-format off */
#define NETWORK_OPTIONS \
    {.name = "format", .type = MWU_OPTION_CHOICE, .fallback = "auto", \
     .help = "the file's format; auto goes by its content", \
     .choices = "auto|tntp|sndlib|sndlib-xml|repetita|planar|grid|csv"}, \
    {.name = "demands", .type = MWU_OPTION_PATH, \
     .help = "the file of demands; by default it is found beside the network"}, \
    {.name = "links", .type = MWU_OPTION_CHOICE, .fallback = "auto", \
     .help = "how links carry flow; auto is undirected for SNDlib, otherwise directed", \
     .choices = "auto|undirected|bidirected|directed"}, \
    {.name = "capacity", .type = MWU_OPTION_CHOICE, .fallback = "auto", \
     .help = "SNDlib: the pre-installed amount, the first module's, or auto for the first not 0", \
     .choices = "auto|installed|module"}, \
    MWU_TABLE_OPTIONS
/* clang-format on */

/* Every format's nodes, links and demands stay within this, so that two arcs a link, in both
 * directions, still have 32-bit positions. */
enum { NETWORK_MOST_ITEMS = 500000000 };

typedef struct network_ids network_ids;

/* Nodes are numbered from 0 as they first appear; links keep the file's order. */
typedef struct network {
    int32_t nodes;
    bool *terminal; /* [nodes]: flow may start or end here, but not pass through */
    network_ids *ids;
    double *places; /* [2 * placed]: x and y of the first nodes, or NaN */
    int32_t placed;

    int32_t links;
    bool undirected; /* both directions share a link's capacity */
    int32_t *tails, *heads;
    double *capacities; /* from 0 to INFINITY */
    double *costs;      /* per unit of flow, as the file gives them; may be infinite */

    /* Sorted by source, then target. Each pair comes once, with distinct ends and a positive,
     * finite amount. */
    int32_t demands;
    int32_t *sources, *targets;
    double *amounts;
} network;

/* `net` starts zeroed, and needs network_free() even after a failure. What was assumed goes to
 * the log as notes. */
mwu_status network_read(mwu_context *context, const char *path, const mwu_options *options,
                        network *net);
void network_free(network *net);

/* For a network that comes from no file: gives it nodes named 0, 1, ... False when out of memory.
 */
bool network_number_nodes(network *net, int32_t count);

/* Sorts the demands, and sums those of the same pair. */
mwu_status network_sort_demands(mwu_context *context, network *net);

/* Notes the links of capacity 0, and the demands from a node to itself that were left out. */
void network_note_unused(mwu_context *context, const network *net, int64_t self_demands);

/* A node's id as the file's links and demands spell it. */
const char *network_name_node(const network *net, int32_t node);

/* These give -1 if there is none. */
int32_t network_find_node(const network *net, const char *name);
int32_t network_find_demand(const network *net, int32_t source, int32_t target);

/* The end of the run of demands, from `first` on, that share its source. */
int32_t network_end_of_source(const network *net, int32_t first);

#endif
