/* What the readers of networks share. Failures stick to the text being read: after one, the
 * functions here add nothing. */
#ifndef MWU_FORMATS_NETWORK_READER_H
#define MWU_FORMATS_NETWORK_READER_H

#include "network.h"

#include <mwu/text.h>

typedef struct network_reader {
    mwu_context *context;
    const mwu_options *options;
    network *net;
    mwu_text *text;  /* the file at hand */
    bool in_demands; /* which is the second, of demands */
    char *name;      /* room to recode one */
    int64_t name_room;
    int64_t link_room, demand_room, place_room;
    int64_t self_demands;
    char unit[32];           /* of the capacities, if a header gives one */
    int64_t first_crossable; /* if above 1, nodes with a lower number are terminal */
    int64_t declared_nodes;  /* the header's count, for the file of demands */
} network_reader;

typedef enum network_content {
    CONTENT_FOREIGN,
    CONTENT_NETWORK,
    CONTENT_EITHER, /* the content does not tell, or holds both */
    CONTENT_DEMANDS /* the format's file of demands, with no links */
} network_content;

/* Each function gets the text rewound. */
typedef struct network_format {
    const char *name, *alias;
    const char *title;    /* for messages */
    bool undirected;      /* unless the user says otherwise */
    bool lacks_direction; /* so even taking the links as directed is noted */
    bool has_names;       /* so its demands may go with a network of another format */
    bool has_modules;     /* so the option `capacity` applies */
    network_content (*detect)(mwu_text *text);
    void (*read_network)(network_reader *reader);
    /* NULL if demands cannot come from a second file. */
    void (*read_demands)(network_reader *reader);
    /* The demands of STEM + network_suffix are in STEM + demand_suffix, or with `any_infix` in
     * STEM*demand_suffix. NULL if they are in the network's file unless the user names another. */
    const char *network_suffix, *demand_suffix;
    bool any_infix;
} network_format;

extern const network_format network_tntp, network_sndlib, network_sndlib_xml, network_repetita,
    network_planar, network_csv;

bool reader_is_sound(const network_reader *reader);
/* What to tell a user who gave demands in place of the network. */
const char *reader_advise_on_demands(const network_reader *reader);
/* Whether there is room for one more of a kind that has `count`, and nothing has failed. */
bool reader_may_add(network_reader *reader, int32_t count, const char *kind);

/* The node with this number or name, added if it is new. A network has ids of one kind only.
 * A name that is not UTF-8 is taken as Latin-1, so that files agree and a solution can hold it. */
int32_t reader_add_numbered(network_reader *reader, int64_t number);
int32_t reader_add_named(network_reader *reader, mwu_span name);

/* Gives the newest node a coordinate, if the word is a number. */
void reader_place_node(network_reader *reader, int axis, mwu_span word);

/* Reads a node's number, from `least` to `most`, and adds the node if it is new. */
int32_t reader_read_numbered(network_reader *reader, const char *what, int64_t least, int64_t most);

/* These give -1 for an unknown id. */
int32_t network_find_numbered(const network *net, int64_t number);
int32_t reader_find_named(network_reader *reader, mwu_span name);

bool network_is_utf8(mwu_span span);

/* Sets `terminal`, once every node is known. */
void reader_mark_terminals(network_reader *reader);
void reader_note_twins(network_reader *reader);
void network_free_ids(network_ids *ids);

/* reader_add_link() calls it, with the text's line. */
void reader_check_cost(network_reader *reader, double cost, int64_t line);
void reader_add_link(network_reader *reader, int32_t tail, int32_t head, double capacity,
                     double cost);
/* Leaves out a demand of zero, and one from a node to itself. */
void reader_add_demand(network_reader *reader, int32_t source, int32_t target, double amount);

/* Goes to the line of record `done` + 1 of the `promised`; false after the last or a failure. */
bool reader_next_record(network_reader *reader, int64_t done, int64_t promised, const char *kind);
/* Fails if a line follows the last of the `promised` records. */
void reader_expect_no_more(network_reader *reader, int64_t promised, const char *kind);

/* network_sort_demands(), with a failure put down to the text. */
void reader_sort_demands(network_reader *reader);

/* Whether `path` is named as the format's files of demands are. */
bool network_is_named_demands(const network_format *format, const char *path);

/* The path, for free(), of the one file of demands beside the network's. */
mwu_status network_find_beside(mwu_context *context, const network_format *format, const char *path,
                               char **found);

#endif
