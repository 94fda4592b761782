/* Small graph files, and what each must be read as or refused for. */
#include "groups.h"

#include "formats/graph/graph.h"
#include "support/files.h"

#include <stdio.h>
#include <stdlib.h>

enum { ROOM = 2048 };

#define MTX "%%MatrixMarket matrix "
#define UNIT_DIAGONAL "1 1 1 1 1\n2 1 2 2 1\n"

static void keep_note(void *notes, mwu_level level, const char *message)
{
    (void)level;
    strncat(notes, message, ROOM - strlen(notes) - 1);
}

static void write_vertex(FILE *out, const graph_model *graph, int32_t i)
{
    if (graph->names) {
        fputs(graph->names[i], out);
    } else {
        fprintf(out, "%d", i + 1);
    }
}

/* "FORMAT VERTICES: I-J*WEIGHT ... [VERTEX WEIGHTS] +OFFSET", for free(). */
static char *describe(const graph_model *graph)
{
    char *written = NULL;
    size_t size = 0;
    FILE *out = open_memstream(&written, &size);
    fprintf(out, "%s %d:", graph->format, graph->vertices);
    for (int32_t i = 0; i < graph->vertices; i++) {
        for (int64_t k = graph->starts[i]; k < graph->starts[i + 1]; k++) {
            if (graph->neighbours[k] > i) {
                fputc(' ', out);
                write_vertex(out, graph, i);
                fputc('-', out);
                write_vertex(out, graph, graph->neighbours[k]);
                if (graph->weights[k] != 1) {
                    fprintf(out, "*%g", graph->weights[k]);
                }
            }
        }
    }
    for (int32_t i = 0; graph->vertex_weights && i < graph->vertices; i++) {
        fprintf(out, " [%g]", graph->vertex_weights[i]);
    }
    if (graph->offset != 0) {
        fprintf(out, " %+g", graph->offset);
    }
    fclose(out);
    return written;
}

/* `expected` is a description, or starts with the line of a refusal. `part` is of the notes, which
 * are none if it is NULL, or of the message. */
typedef struct example {
    const char *text, *expected, *part;
} example;

static mwu_status read_unweighted(mwu_context *context, const char *path, const char *format,
                                  graph_model *graph)
{
    mwu_text *text = NULL;
    assert_int_equal(mwu_text_open(context, path, &text), MWU_OK);
    const mwu_status status = graph_read_text(context, text, format, false, graph);
    mwu_text_close(text);
    return status;
}

static bool passes(const example *file, const char *format, bool weighted)
{
    char notes[ROOM] = "";
    mwu_context *context = mwu_context_create();
    mwu_context_on_log(context, keep_note, notes);
    graph_model graph = {0};
    const mwu_status status = (weighted ? graph_read : read_unweighted)(
        context, scratch_file("g", file->text), format, &graph);
    char *found = status == MWU_OK ? describe(&graph) : strdup(mwu_context_message(context));
    const bool right =
        *file->expected == ':'
            ? status == MWU_BAD_INPUT && strstr(found, file->expected) && strstr(found, file->part)
            : strcmp(found, file->expected) == 0 &&
                  (file->part ? strstr(notes, file->part) != NULL : *notes == '\0');
    if (!right) {
        print_error("%s\ngave \"%s\" with the notes \"%s\"\n", file->text, found, notes);
    }
    free(found);
    graph_release(&graph);
    mwu_context_destroy(context);
    return right;
}

static void check(const example *files, const char *format, bool weighted)
{
    int wrong = 0;
    for (; files->text; files++) {
        wrong += !passes(files, format, weighted);
    }
    assert_int_equal(wrong, 0);
}

static void look_alikes_are_told_apart(void **state)
{
    (void)state;
    static const example files[] = {
        {"3 2\n1 2 5\n2 3 1\n", "gset 3: 1-2*5 2-3", NULL},
        {"4 6\n2 3 4\n1 3 4\n1 2 4\n1 2 3\n", "metis 4: 1-2 1-3 1-4 2-3 2-4 3-4", "=metis"},
        {"3 3\n2 3\n1 3\n1 2\n", "metis 3: 1-2 1-3 2-3", "=metis"},
        {"9 2\n1 2\n2 3\n", "gset 9: 1-2 2-3", "without weights"},
        {"1 2\n2 3\n3 1\n", "edges 3: 1-2 1-3 2-3", "is an edge"},
        {"3 2 1\n1 2 5\n", "edges 3: 1-2*5 2-3", "weight = column 3"},
        {"0 1\n", "edges 2: 0-1", "no header"},
        {"5 0\n", "gset 5:", NULL},
        {"7 7\n1 2 4\n2 3 5\n3 4 6\n4 5 7\n5 6 1\n6 7 2\n7 1 3\n",
         "gset 7: 1-2*4 1-7*3 2-3*5 3-4*6 4-5*7 5-6 6-7*2", "Steiner"},
        {"3 2\n1 2\n1 3\n", ":1:", "may be an edge, or the counts"},
        {"3 2\na b\nb c\n", ":1:", "may be an edge, or the counts"},
        {"4 5\n1 2 1\n2 3 1\n", ":1:", "promises 5 edges, but the file has 2"},
        {"4 5\n1 2\n2 3\n", ":1:", "promises 5 edges, but the file has 2"},
        {"4 5\n", ":1:", "promises 5 edges"},
        {"4 5\n1 2", ":1:", "promises 5 edges"},
        {"A title\n4 5\n1 2\n2 3\n", ":2:", "counts"},
        {"4,5\n1,2\n2,3\n", ":1:", "counts"},
        {"3 3 2\n1 2 5\n2 3 1\n", ":1:", "banner"},
        {"e 1 2\ne 2 3\n", ":1:", "p edge"},
        {"0 1 1 0\n1 0 0 1\n1 0 0 1\n0 1 1 0\n", "matrix 4: 1-2 1-3 2-4 3-4", "adjacency"},
        {",a,b,c\na,0,2,0\nb,2,0,3\nc,0,3,0\n", "matrix 3: a-b*2 b-c*3", "adjacency"},
        {"1 0 0 1\n1 1 0 0\n0 1 1 0\n0 0 1 0\n0 0 0 1\n", "matrix 5: 1-2 1-5 2-3 3-4", "incidence"},
        {"3 1 1 7\n1 2 0 1\n", ":1:", "4 fields"},
        {"<graphml><key id='w' for='edge' "
         "attr.name='weight'><default>2</default></key><graph><node id='a'/><node id='b'/><node "
         "id='c'/>"
         "<edge source='a' target='b'><data key='w'>5</data></edge><edge source='b' "
         "target='c'/></graph></graphml>",
         "graphml 3: a-b*5 b-c*2", "weight"},
        {"<!DOCTYPE graphml [<!ENTITY a 'b'>]><graphml/>", ":1:", "DOCTYPE"},
        {"graph [ node [ id 4 label \"a\" ] node [ id 9 label \"b\" ]\nedge [ source 4 target 9 "
         "weight 2.5 ] ]",
         "gml 2: a-b*2.5", "weight"},
        {"graph [ node [ id 4 ]\n", ":1:", ""},
        {"*Vertices 2\n1 a\n2 b\n*Edges\n1 2\n", ":", "Pajek"},
        {"{\"directed\": false, \"nodes\": []}\n", ":1:", "node-link"},
        {0},
    };
    check(files, "auto", true);
    check((const example[]){{"3 2\n1 2\n1 3\n", "edges 3: 1-2 1-3 2-3", "no header"},
                            {"0.5 -1\n", "edges 2: 0.5--1", "no header"},
                            {0}},
          "edges", true);
    check((const example[]){{"3 2\n1 2\n1 3\n", "gset 3: 1-2 1-3", NULL}, {0}}, "gset", true);
}

static void edge_lists_are_read_in_every_dress(void **state)
{
    (void)state;
    static const example files[] = {
        {"# Nodes: 3 Edges: 2\n0\t2000000000\n70\t0\n", "edges 3: 0-2000000000 0-70", ""},
        {"0 1\n1 0\n1 2\n", "edges 3: 0-1 1-2", "taken once: 1"},
        {"0 1\n5 5\n", "edges 3: 0-1", "loops dropped: 1"},
        {"1.0e+00 2.0e+00 5e-1\n2.0 3 1\n", "edges 3: 1-2*0.5 2-3", "weight = column 3"},
        {"0 1\n1 99999999999999999999\n", "edges 3: 0-1 1-99999999999999999999", "as names"},
        {"0 1e+05\n100000 2\n", "edges 3: 0-100000 2-100000", "no header"},
        {"2E3 1\n2000 1\n", "edges 3: 2E3-1 1-2000", "one on line 1 is not"},
        {"about 0\t1\n1\t0\n1\t70\n", "edges 4: about 0-1 1-0 1-70", "one on line 1 is not"},
        {"NA EU\nEU 7\n", "edges 3: NA-EU EU-7", "is taken as a name"},
        {"NaN 1\n1 0\n", ":1:", "found \"NaN\""},
        {"inf 1\n1 0\n", ":1:", "found \"inf\""},
        {"from,to\n1,n/a\n1,0\n", ":2:", "found \"n/a\""},
        {"0,1\n1,#REF!\n", ":2:", "found \"#REF!\""},
        {"#DIV/0!,1\n1,0\n1,2\n", ":1:", "spreadsheet error #DIV/0!"},
        {"0 1\n#N/A 1\n1 2\n", ":2:", "spreadsheet error #N/A"},
        {"0\n1\n1\n70\n", ":1:", "(read as format=sdpa)"},
        {"007 7\n7 8\n8 9\n", "edges 4: 007-7 7-8 8-9", ""},
        {"ann bob\nbob cy # friends\n", "edges 3: ann-bob bob-cy", "no header"},
        {"\"New York\" Boston 2\n", "edges 2: New York-Boston*2", "weight = column 3"},
        {"New York\tBoston\nBoston\tLa Paz\n", "edges 3: New York-Boston Boston-La Paz",
         "no header"},
        {"0 1 {'a': 1, 'weight': 2.5}\n1 2 {}\n", "edges 3: 0-1*2.5 1-2", "weight = column 3"},
        {"My graph of today\nu v\n1 2\n", "edges 2: 1-2", "title"},
        {"left right\n1 2\n2 3\n", "edges 3: 1-2 2-3", "header"},
        {"node1,node2\na,b\n", "edges 2: a-b", "header"},
        {"node1,node2\nnode2,node3\n", "edges 3: node1-node2 node2-node3", "no header"},
        {"source,target\nsource,a\n", "edges 2: source-a", "header"},
        {"who,whom\na,b\nb,c\n", "edges 5: who-whom a-b b-c", "do not recur"},
        {"Roads;;\nWeight;TO;From\n0,5;\"b;c\";a\n", "edges 2: a-b;c*0.5", "decimal comma"},
        {",a,b,km\n0,1,2,7\n1,2,3,8\n", "edges 3: 1-2*7 2-3*8", "\"km\""},
        {"Source,Target,Type,Id,Label,Weight\na,b,Directed,0,,3\n", "edges 2: a-b*3", "Weight"},
        {"src,dst,timestamp\n1,2,1700000000\n", "edges 2: 1-2", "no weight"},
        {"w\ta\tb\n7\t1\t2\n", "edges 2: 1-2*7", "header"},
        {"Bob,al\nal,BOB.\n", "edges 3: Bob-al al-BOB.", "\"Bob\" and \"BOB.\" are different"},
        {"Al,b\nb,al\n", "edges 3: Al-b b-al", "are different"},
        {"a..,a.\n", "edges 2: a..-a.", "are different"},
        {".,..\n", "edges 2: .-..", "no header"},
        {"a,b\n#c,a\n", "edges 2: a-b", "comments"},
        {"# Nodes: 3 Edges: 3\n0 1\n1 2\n", ":1:", "promises 3 edges"},
        {"0 1 2\n1 2\n", ":2:", "2 fields"},
        {"0 1\n1 2\n1 2 3\n", ":3:", "3 fields"},
        {"source,target\n\"a\"b,c\na,c\n", ":2:", "closing quote"},
        {"a,b,nan\nb,c,1\n", ":1:", "weight"},
        {"a,b,1\nb,c,\n", ":2:", "weight"},
        {"0,1\n1,NaN\n", ":2:", "a vertex"},
        {"0 1\n1 -2\n", ":2:", "a vertex"},
        {"1 2 0,5\n2 3 1,5\n", ":1:", "a vertex"},
        {"source,target\n", ":1:", "no edges"},
        {0},
    };
    check(files, "auto", true);
}

static void metis_files_follow_their_codes(void **state)
{
    (void)state;
    static const example files[] = {
        {"% a\n5 1\n\n% b\n4\n\n2\n", "metis 5: 2-4", "=metis"},
        {"2 1 001\n2 7\n1 7\n", "metis 2: 1-2*7", "=metis"},
        {"2 1 10\n5 2\n\n6 1\n", "metis 2: 1-2 [5] [6]", "=metis"},
        {"2 1 100\n5 2\n6 1\n", "metis 2: 1-2", "=metis"},
        {"2 1 111 2\n9 5 0 2 7\n9 6 0 1 7\n", "metis 2: 1-2*7 [5] [6]", "first is kept"},
        {"3 2\n2\n1 3\n1\n", ":4:", "neighbours of vertex 3"},
        {"2 1 1\n2 7\n1 8\n", ":3:", "same weights"},
        {"3 2\n2\n1 3\n", ":1:", "promises 3 vertices"},
        {"2 2\n2\n1\n", ":1:", "promises 2 edges"},
        {"2 1\n2\n1\n1\n", ":4:", "more than the 2 vertices"},
        {"2 1\n3\n1\n", ":2:", "a vertex"},
        {"2 1 2\n2\n1\n", ":1:", "format code"},
        {"2000000000 1\n2\n1\n", ":1:", "too many"},
        {0},
    };
    check(files, "auto", true);
}

static void dimacs_and_pace_files_keep_their_promise(void **state)
{
    (void)state;
    static const example files[] = {
        {"c x\np col 3 2 9\ne 1 2\nc y\nE 3 2\n", "dimacs 3: 1-2 2-3", NULL},
        {"p edge 2 1\nn 2 4\ne 1 2 -3\n", "dimacs 2: 1-2*-3 [1] [4]", "get 1: 1"},
        {"p sp 2 2\na 1 2 5\na 2 1 5\n", "dimacs 2: 1-2*5", "both directions"},
        {"p edge 2 1\nd 2 L2\nv 1 4 5\ne 1 2\n", "dimacs 2: 1-2", NULL},
        {"c x\np td 3 1\n1 3\n", "pace 3: 1-3", NULL},
        {"p edge 3 4\ne 2 1\ne 3 2\n", "dimacs 3: 1-2 2-3", "twice the edges"},
        {"p edge 4 4\ne 2 1\ne 3 2\n", ":1:", "the file has 2"},
        {"p edge 3 9000000000\ne 1 2\n", ":1:", "the file has 1"},
        {"p ds 2000000000 1\n1 2\n", ":1:", "too many"},
        {"p ds 3 1\n1 4\n", ":2:", "a vertex"},
        {"p edge 3 2\ne 1 2 4\ne 1 3\n", ":3:", "a weight"},
        {"p edge 3 1\ne 1 2 nan\n", ":2:", "a weight"},
        {"p edge 2 0\nn 1 2\nn 1 3\n", ":3:", "already"},
        {"p hs 3 1\n1 2\n", ":1:", "cover plugin"},
        {"Title\np edge 3 1\ne 1 2\n", ":1:", "p edge"},
        {0},
    };
    check(files, "auto", true);
}

static void matrices_become_graphs(void **state)
{
    (void)state;
    static const example files[] = {
        {MTX "coordinate pattern general\n3 3 3\n1 2\n2 1\n2 3\n", "mtx 3: 1-2 2-3", "once: 1"},
        {MTX "coordinate real general\n2 2 2\n1 2 3\n2 1 4\n", "mtx 2: 1-2*7", "added up"},
        {MTX "array real skew-symmetric\n3 3\n2\n0\n-4\n", "mtx 3: 1-2*2 2-3*-4", "skew"},
        {"%matrixmarket MATRIX array integer symmetric\n2 2\n0\n5\n0\n", "mtx 2: 1-2*5", NULL},
        {MTX "coordinate complex general\n", ":1:", "complex"},
        {MTX "coordinate real general\n2 3 0\n", ":2:", "square"},
        {MTX "coordinate real general\n2 2 1\n1 3 1\n", ":3:", "a column"},
        {MTX "coordinate real general\n2 2 1\n1 2 NaN\n", ":3:", "a value"},
        {MTX "coordinate real general\n2 2 0\n1 2 1\n", ":3:", "more than"},
        {MTX "array real general\n900000 900000\n1\n", ":2:", "the file has 1"},
        {MTX "array real general\n2000000000 2000000000\n1\n", ":2:", "too many"},
        {0},
    };
    check(files, "auto", true);
}

static void only_sdpa_files_of_maxcut_form_pass(void **state)
{
    (void)state;
    static const example files[] = {
        {"\"t\n2 = mDIM\n1=nBLOCK\n(2)\n{1,3}\n0 1 2 1 -1\n0 1 1 1 5\n2 1 1 1 3\n1 1 2 2 1\n",
         "sdpa 2: 1-2*4 +3", NULL},
        {"3\n2\n-1 2\n1 1 1\n0 2 1 2 1\n1 1 1 1 1\n2 2 1 1 1\n3 2 2 2 1\n", "sdpa 3: 2-3*-4 +2",
         NULL},
        {"1 a\n2 a\n3 b\n4 b\n", "edges 6: 1-a a-2 3-b b-4", "no header"},
        {"2\n1\n2\n1 1\n1 1 1 1 1\n2 1 1 2 1\n", ":6:", "off the diagonal; the sdp plugin"},
        {"1\n1\n2\n1\n1 1 1 1 1\n1 1 2 2 1\n", ":6:", "only entry"},
        {"2\n1\n2\n1 2\n" UNIT_DIAGONAL, ":6:", "other than 1"},
        {"2\n1\n2\n1 1\n1 1 1 1 1\n2 1 1 1 1\n", ":6:", "earlier constraint"},
        {"2\n1\n3\n1 1\n" UNIT_DIAGONAL, ":3:", "row 3"},
        {"2\n1\n1\n1 1\n2 1 1 1 1\n", ":1:", "constraint 1 has no entry"},
        {"2\n1\n2\n1 1\n0 1 1 2 1\n0 1 1 2 1\n" UNIT_DIAGONAL, ":6:", "from line 5"},
        {"2\n1\n2\n1 1\n0 1 1 3 1\n", ":5:", "a column"},
        {"2\n1\n2\n1 1\n0 1 1 2 nan\n", ":5:", "a value"},
        {"2000000000\n1\n2\n1 1\n", ":1:", "too many"},
        {"2\n1\n2000000000\n1 1\n" UNIT_DIAGONAL, ":3:", "too many"},
        {0},
    };
    check(files, "auto", true);
}

static void ignored_weights_lose_no_edge(void **state)
{
    (void)state;
    static const example files[] = {
        {"3 3\n1 2 0\n2 3 1e200\n2 3 -1e200\n", "gset 3: 1-2 2-3", "taken once"},
        {MTX "array real symmetric\n3 3\n0\n5\n0\n0\n0\n0\n", "mtx 3: 1-2", NULL},
        {0},
    };
    check(files, "auto", false);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(look_alikes_are_told_apart),
        cmocka_unit_test(edge_lists_are_read_in_every_dress),
        cmocka_unit_test(metis_files_follow_their_codes),
        cmocka_unit_test(dimacs_and_pace_files_keep_their_promise),
        cmocka_unit_test(matrices_become_graphs),
        cmocka_unit_test(only_sdpa_files_of_maxcut_form_pass),
        cmocka_unit_test(ignored_weights_lose_no_edge),
        cmocka_unit_test(written_graphs_read_back),
        cmocka_unit_test(shortened_files_are_refused),
        cmocka_unit_test(matrices_are_read_whole),
        cmocka_unit_test(semidefinite_programs_are_read_whole),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
