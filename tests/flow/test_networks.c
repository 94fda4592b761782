/* The readers of networks: what they make of good and odd files, and what they say of bad ones. */
#include "formats/network/network.h"
#include "support/files.h"

#include <stdio.h>
#include <stdlib.h>

enum { REPORT_SIZE = 2048 };

#define TNTP_HEAD "<NUMBER OF NODES> 3\n<NUMBER OF LINKS> 2\n<END OF METADATA>\n"
#define TNTP TNTP_HEAD "1 2 10 1 4 ;\n2 3 20 1 5 ;\n"
#define TRIPS "<TOTAL OD FLOW> 7\n<END OF METADATA>\nOrigin 1\n3 : 7;\n"
#define GRAPH_HEAD "NODES 2\nlabel x y\na 0 0\nb 0 0\n\nEDGES 1\nlabel src dest weight bw delay\n"
#define GRAPH GRAPH_HEAD "e 1 0 3 10 99\n"
#define DEMANDS "DEMANDS 1\nlabel src dest bw\nd 1 0 7\n"
#define SND_NODES "?SNDlib native format; type: network\nNODES (\n A ( 1 2 )\n B\n)\n"
#define SND_LINKS                                                                                  \
    SND_NODES "LINKS (\n L ( A B ) 5 1 2 3 ( 40 1 80 2 )\n M ( B A ) 0 0 0 0 ( 9 1 )\n)\n"
#define SND SND_LINKS "DEMANDS (\n D ( B A ) 1 7 UNLIMITED\n)"
#define XML_NODES "<network><networkStructure>\n<nodes><node id='A'/><node id='B'/></nodes>\n"
#define XML_ENDS "<source>A</source><target>B</target>"
#define XML_LINK(inside) XML_NODES "<links><link>" inside "</link></links></networkStructure>\n"
#define XML_DEMAND(inside) "<demands><demand>" XML_ENDS inside "</demand></demands></network>"
#define XML_SEVEN XML_DEMAND("<demandValue>7</demandValue>")
#define XML_MODULE(size) "<addModule><capacity>" size "</capacity><cost>1</cost></addModule>"
#define XML_INSTALLED(size) "<preInstalledModule><capacity>" size "</capacity></preInstalledModule>"
#define XML                                                                                        \
    XML_LINK(XML_ENDS XML_INSTALLED(                                                               \
        " 5 ") "<routingCost>2</routingCost><additionalModules>" XML_MODULE("40")                  \
                 XML_MODULE("80") "</additionalModules>")                                          \
    XML_SEVEN
#define XML_MATRIX XML_NODES "<links/></networkStructure>" XML_SEVEN
#define CSV_LINKS "source,target,capacity\nA,B,5\n"
#define CSV_DEMANDS "source,target,demand\nA,B,7\n"

typedef struct reading {
    const char *text, *demands; /* the second may be NULL */
    const char *expected;       /* part of the report */
    const char *option, *value;
} reading;

static void add_note(void *user, mwu_level level, const char *message)
{
    fprintf(user, "%s%s\n", level == MWU_LOG_NOTE ? "note: " : "", message);
}

static void print_network(FILE *stream, const network *net)
{
    fputc('[', stream);
    for (int32_t link = 0; link < net->links; link++) {
        const int32_t tail = net->tails[link];
        fprintf(stream, "%s%s%c%s %g $%g, ", network_name_node(net, tail),
                net->terminal[tail] ? "!" : "", net->undirected ? '-' : '>',
                network_name_node(net, net->heads[link]), net->capacities[link], net->costs[link]);
    }
    for (int32_t at = 0; at < net->demands; at++) {
        fprintf(stream, "(%s %s %g)", network_name_node(net, net->sources[at]),
                network_name_node(net, net->targets[at]), net->amounts[at]);
    }
    fputc(']', stream);
}

/* The report is the notes, then the network or the error. */
static void check_file(const char *path, const reading *given, mwu_status expected)
{
    static const mwu_option table[] = {
        NETWORK_OPTIONS, {.name = "objective", .type = MWU_OPTION_TEXT}, {0}};
    char report[REPORT_SIZE] = "";
    FILE *stream = fmemopen(report, sizeof report, "w");
    mwu_context *context = mwu_context_create();
    mwu_context_on_log(context, add_note, stream);
    mwu_options *options = NULL;
    assert_int_equal(mwu_options_create(context, table, &options), MWU_OK);
    if (given->demands) {
        const char *second = scratch_file("second", given->demands);
        assert_int_equal(mwu_options_set(context, options, "demands", second), MWU_OK);
    }
    if (given->option) {
        assert_int_equal(mwu_options_set(context, options, given->option, given->value), MWU_OK);
    }
    network net = {0};
    const mwu_status status = network_read(context, path, options, &net);
    if (status == MWU_OK) {
        print_network(stream, &net);
    } else {
        fputs(mwu_context_message(context), stream);
    }
    fclose(stream);
    network_free(&net);
    mwu_options_destroy(options);
    mwu_context_destroy(context);
    assert_contains(report, given->expected);
    assert_int_equal(status, expected);
}

#define GIVES(first, second, part)                                                                 \
    {                                                                                              \
        .text = (first), .demands = (second), .expected = (part)                                   \
    }

static void reads_good_and_odd_files(void **state)
{
    (void)state;
    static const reading cases[] = {
        GIVES(TNTP, TRIPS, "[1>2 10 $4, 2>3 20 $5, (1 3 7)]"),
        GIVES(TNTP, TRIPS, "note: there is no FIRST THRU NODE"),
        GIVES("\xef\xbb\xbf~ a > b\r\n <first thru node>\t2\t\r\n<ORIGINAL HEADER>~ x\r\n\r\n"
              "\t1\t2146237932\t0\t0\tinf\t1;\r\n2146237932 01 inf 0 1e+001",
              "Origin\t1\r\n1:4;2146237932:2.5 ;77 : 0;\r\nORIGIN 1\n2146237932 : 1",
              "[1!>2146237932 0 $inf, 2146237932>1 inf $10, (1 2146237932 3.5)]"),
        GIVES(TNTP, "Origin 2\n2 : 1; 3 : 2; 1 : 3;\nOrigin 1\n2 : 4;", "(1 2 4)(2 1 3)(2 3 2)]"),
        GIVES(TNTP, "Origin 2\n2 : 1;",
              "note: demands from a node to itself, which are left out: 1"),
        GIVES(TNTP, "<TOTAL OD FLOW> 1\nOrigin 1\n3 : 7;", "note: the trips sum to 7"),
        GIVES("<NUMBER OF NODES> 3\n1 2 1 1 1\n", TRIPS, "(1 3 7)]"),
        GIVES(GRAPH, DEMANDS, "[1>0 10 $3, (1 0 7)]"),
        GIVES("  3\n 1\n 1\n3 1 4 10\n\n3 1 7", NULL, "[3>1 10 $4, (3 1 7)]"),
        GIVES("400000000 1 0\n400000000 1 4 10\n", NULL, "[400000000>1 10 $4, ]"),
        GIVES("2 1 1\n1 2 4 -1\n1 2 7", NULL, "[1>2 inf $4, (1 2 7)]"),
        GIVES("link_id,from_node_id,to_node_id,directed,capacity,lanes\n9,A,B,false,5,2\n",
              CSV_DEMANDS, "[A>B 10 $0, B>A 10 $0, (A B 7)]"),
        GIVES("from,to,capacity (Gb/s)\nA,B,5\n", "from,to,demand [Mbps]\nA,B,7000\n", "(A B 7)]"),
        GIVES("A B {'weight': 2, 'capacity': 5}\n", CSV_DEMANDS, "[A>B 5 $2, (A B 7)]"),
        GIVES(SND, NULL, "[A-B 5 $2, B-A 9 $0, (B A 7)]"),
        GIVES(SND, NULL, "pre-installed amount on 1 links and the first module's on 1"),
        GIVES(SND "\nADMISSIBLE_PATHS (\n D (\n P ( L )\n )\n D ( P ( M ) )\n)", NULL,
              "note: admissible paths are not applied"),
        GIVES("META (\n origin = x (y\n)\nNODES(\nA\nB(1 2)\n) # end\nLINKS (\nL(A B) 0 0 0 0 () # "
              "c\n)\n"
              "DEMANDS (\nD(A B) 2 7 3 # c\n)\nADMISSIBLE_PATHS ( )\n",
              NULL, "[A-B 0 $0, (A B 7)]"),
        GIVES(SND_LINKS "DEMANDS (\nD ( A B ) 1 7 3\n)", NULL, "note: hop limits are not applied"),
        GIVES(SND, SND_NODES "LINKS (\n)\nDEMANDS (\nD ( A B ) 1 2 UNLIMITED\n)", "$0, (A B 2)]"),
        {SND, NULL, "[A-B 5 $2, B-A 0 $0, ", "capacity", "installed"},
        {SND, NULL, "[A-B 40 $2, B-A 9 $0, ", "capacity", "module"},
        {SND, NULL, "[A>B 5 $2, B>A 9 $0, (", "links", "directed"},
        {SND, NULL, "[A>B 5 $2, B>A 9 $0, B>A 5 $2, A>B 9 $0, (", "links", "bidirected"},
        {SND, NULL, "[A>B 5 $2, B>A 9 $0, (", "Links", "Directed"},
        GIVES("from,to,capacity\nK\u00F6ln,B,5\n", "from,to,demand\nKo\u0308ln,B,7\n",
              "(K\u00F6ln B 7)]"),
        GIVES(CSV_LINKS "\uFF42,A,1\n", CSV_DEMANDS, "\"B\" and \"\uFF42\" are different nodes"),
        GIVES(XML, NULL, "[A-B 5 $2, (A B 7)]"),
        GIVES("\n <?xml version='1.0' encoding='UTF-16'?><!-- \xF6 -->" XML, NULL, "[A-B 5 $2, "),
        {XML, NULL, "[A-B 40 $2, ", "capacity", "module"},
        GIVES(XML_LINK(XML_ENDS "<x><source/></x>") XML_SEVEN, NULL, "such as <x> on line 3"),
        GIVES(XML_LINK(XML_ENDS) XML_DEMAND(
                  "<routingUnit>2</routingUnit><demandValue>7</demandValue><maxPathLength>3</"
                  "maxPathLength><admissiblePaths><admissiblePath><linkId/></admissiblePath></"
                  "admissiblePaths>"),
              NULL,
              "have one: 1\nnote: routing units are not applied; demands whose unit is not 1: "
              "1\nnote: admissible paths are not"),
        GIVES(SND, XML_MATRIX, "$0, (A B 7)]"),
        GIVES(SND, CSV_DEMANDS, "$0, (A B 7)]"),
        GIVES(TNTP, "from,to,trips\n3,1,2\n", "$5, (3 1 2)]"),
        GIVES(CSV_LINKS, CSV_DEMANDS, "first node to its second\n[A>B 5 $0, (A B 7)]"),
        GIVES("A,B,5,2\n# remark\nB,C,6,\n", "A\tC\t7", "[A>B 5 $2, B>C 6 $0, (A C 7)]"),
        GIVES("A,B,5\n", CSV_DEMANDS,
              "no header; source = column 1, target = column 2, capacity = column 3, no cost"),
        GIVES("To;From;BW\nK\xF6ln;A;1,5\n", "src,dst,bw\nA,K\xC3\xB6ln,7",
              "[A>K\xC3\xB6ln 1.5 $0, (A K\xC3\xB6ln 7)]"),
        {"2 0 1\n1 2 3\n", NULL, "[(1 2 3)]", "format", "grid"},
    };
    for (size_t at = 0; at < sizeof cases / sizeof *cases; at++) {
        check_file(scratch_file("first", cases[at].text), &cases[at], MWU_OK);
    }
}

static void names_the_line_and_cause_of_bad_input(void **state)
{
    (void)state;
    static const reading cases[] = {
        {"2 1 1\n1 2 -4 10\n1 2 7\n", NULL, ":2: this link costs -4", "objective", "mincost"},
        {XML_LINK(XML_ENDS "<routingCost>-2</routingCost>") XML_SEVEN, NULL,
         ":3: this link costs -2", "objective", "mincost"},
        {CSV_LINKS, CSV_DEMANDS, "cost", "objective", "mincost"},
        GIVES("", NULL, "first:1: the file is empty"),
        GIVES("\n3 2\n1 2 1\n", NULL, "first:2: not a network"),
        GIVES(TRIPS, TNTP, "first:1: this file holds TNTP demands, not a network; are the two"),
        GIVES(DEMANDS, NULL, "first:1: this file holds REPETITA demands"),
        GIVES(TNTP, TNTP, "second:1: this is a TNTP network"),
        GIVES(TNTP, DEMANDS, "second:1: expected 'Origin'"),
        GIVES(TNTP, "", "second:1: the file is empty"),
        GIVES(TNTP, NULL, "name it with demands=FILE"),
        GIVES(TNTP_HEAD "1 2 10 1 4 ;\n", TRIPS, "the file ends after 1 of the 2 links"),
        GIVES(TNTP "3 1 1 1 1\n", TRIPS, "first:6: the file goes on after the 2 links"),
        GIVES(TNTP_HEAD "1 2 10 1 4\n2 3 2", TRIPS, "first:5: "),
        GIVES(TNTP_HEAD "1 2 -1 1 4\n", TRIPS, "first:4: "),
        GIVES(TNTP_HEAD "1 2 nan 1 4\n", TRIPS, "first:4: "),
        GIVES(TNTP_HEAD "1 2 1 1 4\n3 4 1 1 1\n", TRIPS, "first:5: the links join more nodes"),
        GIVES(TNTP, "Origin 1\n2 : 1;\n9 : 1;\n", "second:3: zone 9 is not a node"),
        GIVES(TNTP, "Origin 1\n2 : -1;\n", "second:2: "),
        GIVES(TNTP, "Origin 1\n2 : inf;\n", "second:2: "),
        GIVES(TNTP, "Origin 1\n2 : ; 3 : 1;\n", "second:2: "),
        GIVES(TNTP, "Origin 1\n2 : 1e308; 3 : 1e308;\n", "too large for a double"),
        GIVES(TNTP, "~\n<TOTAL OD FLOW> 9\nOrigin 1\n3 : 7;", "second:2: TOTAL OD FLOW is 9"),
        GIVES(GRAPH_HEAD "e 2 0 3 10 99\n", DEMANDS, "first:8: "),
        GIVES("NODES 9\nlabel x y\na 0 0\nEDGES 0\n", DEMANDS, "first:4: EDGES comes after 1 of"),
        GIVES(GRAPH, "DEMANDS 1\nlabel dest src bw\nd 1 0 7\n", "second:2: expected the column"),
        GIVES(GRAPH, DEMANDS "d 0 1 1\n", "second:4: the file goes on"),
        GIVES("2\n500000000\n1\n1 2 1 1\n", NULL, "ends after 1 of the 500000000 arcs"),
        GIVES("2\n1\n1\n1 3 1 1\n1 2 1\n", NULL, "first:4: "),
        GIVES("2\n1\n1\n1 2 1 1\n2 1 1 1\n", NULL, "first:5: "),
        GIVES("2\n1\n0\n1 2 1 1\n", TRIPS, "holds its own demands"),
        GIVES(SND_NODES "LINKS (\n L ( A C ) 1 0 0 0 ( )\n)", NULL, "first:7: 'C' is not among"),
        GIVES(SND_NODES "LINKS (\n L ( A B ) 1 0 0 0 ( 4\n)", NULL, "first:7: a link must end"),
        GIVES(SND_NODES "LINKS (\n L ( A B ) 1 0 0 ( 4 1 )\n)", NULL, "first:7: "),
        GIVES("NODES (\nA\nA\n)", NULL, "first:3: node 'A' is listed twice"),
        GIVES("NODES (\nA\nLINKS (\n)", NULL, "first:3: the section opened on line 1 is not"),
        GIVES(SND_LINKS "DEMANDS (\n D ( B A ) 1 7 UNLIMITED\n", NULL, "line 10 is not closed"),
        GIVES(SND_LINKS, NULL, "without a DEMANDS section"),
        GIVES("\n<!DOCTYPE network [<!ENTITY a 'b'>]>" XML, NULL, "first:2: a DOCTYPE is not read"),
        GIVES(XML_LINK("<source>&a;</source>"), NULL, "first:3: bad XML: undefined entity"),
        GIVES("<graphml/>", NULL, "first:1: the XML root is <graphml>"),
        GIVES(XML_LINK(XML_ENDS), NULL, "bad XML: the file ends before its </network>"),
        GIVES(XML_LINK("<source>A</source>"), NULL,
              "first:3: the <link> that ends here has no <target>"),
        GIVES(XML_LINK(XML_ENDS XML_ENDS), NULL, "first:3: <source> comes twice"),
        GIVES(XML_LINK("<source>C</source>"), NULL, "first:3: 'C' is not among"),
        GIVES(XML_LINK(XML_ENDS XML_INSTALLED("-1")), NULL,
              "first:3: expected a number of at least 0"),
        GIVES(XML_LINK(XML_ENDS XML_INSTALLED("NaN")), NULL, "first:3: expected a number"),
        GIVES(XML_LINK(XML_ENDS) XML_DEMAND(""), NULL,
              "first:4: the <demand> that ends here has no"),
        GIVES(XML_MATRIX, XML, "SNDlib demands and no links; are the two files swapped?"),
        GIVES(CSV_DEMANDS, CSV_LINKS, "first:1: this file holds CSV demands, not a network; are"),
        GIVES(CSV_LINKS, CSV_LINKS, "second:1: this is a CSV network"),
        GIVES("from,to,weight\nA,B,1\n", CSV_DEMANDS, "first:1: no column gives the capacity"),
        GIVES("von,nach,menge\nA,B,1\n", CSV_DEMANDS, "first:1: no column gives the capacity"),
        GIVES("1,2,3,4,5\n", CSV_DEMANDS, "first:1: this line has 5 fields"),
        GIVES(CSV_LINKS "B,A,-1\n", CSV_DEMANDS, "first:3: expected a capacity of at least 0"),
        GIVES(CSV_LINKS "B,A,NaN\n", CSV_DEMANDS, "first:3: expected a capacity"),
        GIVES(CSV_LINKS "B,A", CSV_DEMANDS, "first:3: expected a capacity in column 3"),
        GIVES(CSV_LINKS, CSV_DEMANDS "A,C,1\n", "second:3: 'C' is not a node of the network"),
        GIVES(CSV_LINKS, CSV_DEMANDS "a,B,1\n", "second:3: 'a' is not a node, but 'A' is"),
        GIVES(CSV_LINKS, "from,to,demand\n", "second:1: there is no row"),
        {SND, NULL, "first:1: ", "format", "planar"},
    };
    for (size_t at = 0; at < sizeof cases / sizeof *cases; at++) {
        check_file(scratch_file("first", cases[at].text), &cases[at], MWU_BAD_INPUT);
    }
}

static void expect_beside(const char *path, const char *expected, mwu_status status)
{
    check_file(path, &(reading){.expected = expected}, status);
}

static void finds_the_demands_beside_the_network(void **state)
{
    (void)state;
    const char *city = scratch_file("City_Net.tntp", TNTP);
    expect_beside(city, "there is no file City_trips.tntp", MWU_BAD_INPUT);
    scratch_file("City_trips.tntp.gz", TRIPS);
    expect_beside(city, "City_trips.tntp.gz\n", MWU_OK);
    scratch_file("City_trips.tntp", TRIPS);
    expect_beside(city, "City_trips.tntp\n", MWU_OK);

    const char *links = scratch_file("my-links.csv", CSV_LINKS);
    expect_beside(links, "there is no file my-demands.csv", MWU_BAD_INPUT);
    expect_beside(scratch_file("my-demands.csv", "A,B,7\n"), "by its name, this file",
                  MWU_BAD_INPUT);
    expect_beside(links, "(A B 7)]", MWU_OK);

    const char *graph = scratch_file("net1.graph", GRAPH);
    scratch_file("net10.graph", GRAPH);
    scratch_file("net10.0000.demands", DEMANDS);
    expect_beside(graph, "there is no file net1*.demands", MWU_BAD_INPUT);
    scratch_file("net1.0000.demands", DEMANDS);
    expect_beside(graph, "net1.0000.demands\n", MWU_OK);
    scratch_file("net1.0001.demands", DEMANDS);
    expect_beside(graph, "more than one file", MWU_BAD_INPUT);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(reads_good_and_odd_files),
        cmocka_unit_test(names_the_line_and_cause_of_bad_input),
        cmocka_unit_test(finds_the_demands_beside_the_network),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
