/* REPETITA: a .graph file of NODES and EDGES, and a .demands file. Nodes go by position. */
#include "reader.h"

#include <float.h>
#include <math.h>

static network_content detect(mwu_text *text)
{
    mwu_text_set_comments(text, "#");
    mwu_text_next_line(text);
    const bool nodes = mwu_text_accept(text, "NODES");
    int64_t count;
    if ((!nodes && !mwu_text_accept(text, "DEMANDS")) || !mwu_text_has_word(text) ||
        !mwu_span_to_integer(mwu_text_read_word(text, "a count"), &count)) {
        return CONTENT_FOREIGN;
    }
    return nodes ? CONTENT_NETWORK : CONTENT_DEMANDS;
}

/* Reads "KEYWORD count" and the line of titles, which must name the columns in the order given:
 * a file with others would be misread. */
static int64_t read_heading(mwu_text *text, const char *keyword, const char *const *titles)
{
    mwu_text_set_comments(text, "#");
    if (!mwu_text_next_line(text) || !mwu_text_accept(text, keyword)) {
        mwu_text_fail(text, "expected the section %s", keyword);
    }
    const int64_t count = mwu_text_read_integer(text, "a count", 0, NETWORK_MOST_ITEMS);
    mwu_text_expect_end(text, "the count");
    if (!mwu_text_next_line(text) && count == 0) {
        return 0;
    }
    for (; *titles; titles++) {
        if (!mwu_text_accept(text, *titles)) {
            mwu_text_fail(text, "expected the column title '%s' under %s", *titles, keyword);
        }
    }
    return count;
}

static int32_t read_node(network_reader *reader, const char *what)
{
    return reader_read_numbered(reader, what, 0, reader->declared_nodes - 1);
}

static void read_network(network_reader *reader)
{
    static const char *const node_titles[] = {"label", NULL};
    static const char *const edge_titles[] = {"label", "src", "dest", "weight", "bw", NULL};
    mwu_text *text = reader->text;
    const int64_t nodes = read_heading(text, "NODES", node_titles);
    reader->declared_nodes = nodes;
    for (int64_t done = 0; reader_next_record(reader, done, nodes, "nodes"); done++) {
        if (mwu_text_accept(text, "EDGES")) {
            mwu_text_fail(text, "EDGES comes after %d of the %d nodes that the file promises",
                          (int)done, (int)nodes);
        }
        reader_add_numbered(reader, done);
        mwu_text_take_word(text);
        reader_place_node(reader, 0, mwu_text_take_word(text));
        reader_place_node(reader, 1, mwu_text_take_word(text));
    }
    const int64_t edges = read_heading(text, "EDGES", edge_titles);
    for (int64_t done = 0; reader_next_record(reader, done, edges, "edges"); done++) {
        mwu_text_read_word(text, "a label");
        const int32_t tail = read_node(reader, "an edge's src");
        const int32_t head = read_node(reader, "an edge's dest");
        const double weight = mwu_text_read_real(text, "a weight", -INFINITY, INFINITY);
        const double capacity = mwu_text_read_real(text, "a capacity (bw)", 0, INFINITY);
        mwu_text_read_real(text, "a delay", -INFINITY, INFINITY);
        mwu_text_expect_end(text, "the delay");
        reader_add_link(reader, tail, head, capacity, weight);
    }
    reader_expect_no_more(reader, edges, "edges");
}

static void read_demands(network_reader *reader)
{
    static const char *const titles[] = {"label", "src", "dest", "bw", NULL};
    mwu_text *text = reader->text;
    const int64_t demands = read_heading(text, "DEMANDS", titles);
    for (int64_t done = 0; reader_next_record(reader, done, demands, "demands"); done++) {
        mwu_text_read_word(text, "a label");
        const int32_t source = read_node(reader, "a demand's src");
        const int32_t target = read_node(reader, "a demand's dest");
        const double amount = mwu_text_read_real(text, "a demand (bw)", 0, DBL_MAX);
        mwu_text_expect_end(text, "the demand");
        reader_add_demand(reader, source, target, amount);
    }
    reader_expect_no_more(reader, demands, "demands");
}

const network_format network_repetita = {
    .name = "repetita",
    .title = "REPETITA",
    .detect = detect,
    .read_network = read_network,
    .read_demands = read_demands,
    .network_suffix = ".graph",
    .demand_suffix = ".demands",
    .any_infix = true,
};
