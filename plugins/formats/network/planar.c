/* The planar and grid instances of Larsson and Yuan: three counts, the arcs, the demands. */
#include "reader.h"

#include <float.h>
#include <math.h>

/* How many words the next line has, if all are numbers; otherwise 0. Stops counting at 5. */
static int count_numbers(mwu_text *text)
{
    int count = 0;
    mwu_text_next_line(text);
    for (; count < 5 && mwu_text_has_word(text); count++) {
        double value;
        if (!mwu_span_to_real(mwu_text_read_word(text, "a number"), &value)) {
            return 0;
        }
    }
    return count;
}

/* Three counts, on one line or a line each, then an arc's four numbers if anything. */
static network_content detect(mwu_text *text)
{
    mwu_text_set_comments(text, "#");
    const int first = count_numbers(text);
    bool counted = first == 3;
    if (first == 1 && count_numbers(text) == 1) {
        counted = count_numbers(text) == 1;
    }
    if (!counted) {
        return CONTENT_FOREIGN;
    }
    return first == 1 || count_numbers(text) == 4 ? CONTENT_NETWORK : CONTENT_FOREIGN;
}

static void read_network(network_reader *reader)
{
    mwu_text *text = reader->text;
    mwu_text_set_comments(text, "#");
    mwu_text_set_wrapping(text, true);
    const int64_t nodes = mwu_text_read_integer(text, "the number of nodes", 0, NETWORK_MOST_ITEMS);
    const int64_t arcs = mwu_text_read_integer(text, "the number of arcs", 0, NETWORK_MOST_ITEMS);
    const int64_t demands =
        mwu_text_read_integer(text, "the number of demands", 0, NETWORK_MOST_ITEMS);
    mwu_text_set_wrapping(text, false);
    mwu_text_expect_end(text, "the number of demands");

    for (int64_t done = 0; reader_next_record(reader, done, arcs, "arcs"); done++) {
        const int32_t tail = reader_read_numbered(reader, "an arc's tail", 1, nodes);
        const int32_t head = reader_read_numbered(reader, "an arc's head", 1, nodes);
        const double cost = mwu_text_read_real(text, "a cost", -INFINITY, INFINITY);
        const double capacity = mwu_text_accept(text, "-1") || mwu_text_accept(text, "-1.0")
                                    ? INFINITY
                                    : mwu_text_read_real(text, "a capacity", 0, INFINITY);
        mwu_text_expect_end(text, "the capacity");
        reader_add_link(reader, tail, head, capacity, cost);
    }
    for (int64_t done = 0; reader_next_record(reader, done, demands, "demands"); done++) {
        const int32_t source = reader_read_numbered(reader, "a demand's source", 1, nodes);
        const int32_t target = reader_read_numbered(reader, "a demand's target", 1, nodes);
        const double amount = mwu_text_read_real(text, "a demand", 0, DBL_MAX);
        mwu_text_expect_end(text, "the demand");
        reader_add_demand(reader, source, target, amount);
    }
    reader_expect_no_more(reader, demands, "demands");
}

const network_format network_planar = {
    .name = "planar",
    .alias = "grid",
    .title = "planar/grid",
    .detect = detect,
    .read_network = read_network,
};
