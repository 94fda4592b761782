/* The table of formats, and the choice among them and the graph formats. */
#include "formats/foreign.h"
#include "formats/lp/readers.h"

#include <stdio.h>
#include <string.h>

enum { MESSAGE_ROOM = 1024 };

static const struct {
    const char *name;
    lp_detector *detect;
    lp_reader *read;
} FORMATS[] = {
    {"scp", NULL, lp_read_scp},
    {"rail", NULL, lp_read_rail},
    {"steiner", NULL, lp_read_steiner},
    {"pace-hs", lp_is_pace_hs, lp_read_pace_hs},
    {"pace-ds", lp_is_pace_ds, lp_read_pace_ds},
    {"mps", lp_is_mps, lp_read_mps},
    {"mps-free", NULL, lp_read_mps_free},
    {"mps-fixed", NULL, lp_read_mps_fixed},
    {"lp", lp_is_cplex, lp_read_cplex},
};
enum { FORMAT_COUNT = sizeof FORMATS / sizeof *FORMATS };

typedef struct request {
    mwu_context *context;
    mwu_text *text;
    const char *problem; /* one of LP_GRAPH_PROBLEMS, or LP_MATCHING */
    lp_model *model;
} request;

static bool is_auto(const char *choice)
{
    return strcmp(choice, "auto") == 0;
}

static bool is_among(const char *choices, const char *name)
{
    const size_t length = strlen(name);
    for (const char *at = choices; at; at = strchr(at, '|')) {
        at += *at == '|';
        if (strcspn(at, "|") == length && strncmp(at, name, length) == 0) {
            return true;
        }
    }
    return false;
}

static bool detect(mwu_text *text, lp_detector *detector)
{
    const bool found = detector && detector(text);
    mwu_text_rewind(text);
    return found;
}

static bool is_matching(const request *asked)
{
    return strcmp(asked->problem, LP_MATCHING) == 0;
}

static mwu_status read_matching(const request *asked, const char *format)
{
    graph_model graph = {0};
    mwu_status status = graph_read_text(asked->context, asked->text, format, true, &graph);
    if (status == MWU_OK) {
        status = lp_model_from_matching(asked->context, asked->text, &graph, asked->model);
    }
    graph_release(&graph);
    return status;
}

static mwu_status read_graph(const request *asked, const char *format)
{
    if (is_matching(asked)) {
        return read_matching(asked, format);
    }
    const bool dominating = is_auto(asked->problem) ? detect(asked->text, lp_is_pace_ds)
                                                    : strcmp(asked->problem, "dominating-set") == 0;
    graph_model graph = {0};
    mwu_status status = graph_read_text(asked->context, asked->text, format, false, &graph);
    if (status == MWU_OK) {
        status = lp_model_from_graph(asked->context, asked->text, &graph, dominating, asked->model);
    }
    graph_release(&graph);
    return status;
}

static void note_no_graph(const request *asked)
{
    if (!is_auto(asked->problem) && !is_matching(asked)) {
        mwu_log(asked->context, MWU_LOG_NOTE, "graph= has no effect, as the file is not a graph");
    }
}

static mwu_status read_listed(const request *asked, lp_reader *read)
{
    if (read == lp_read_pace_ds &&
        (is_matching(asked) || strcmp(asked->problem, "vertex-cover") == 0)) {
        return read_graph(asked, "auto");
    }
    if (read != lp_read_pace_ds) {
        note_no_graph(asked);
    }
    return read(asked->context, asked->text, asked->model);
}

/* Whether there are several lines, all with the same number of words. */
static bool is_table(mwu_text *text)
{
    int64_t lines = 0;
    int64_t width = 0;
    bool even = true;
    mwu_text_set_comments(text, "#%");
    for (; even && mwu_text_next_line(text); lines++) {
        int64_t words = 0;
        while (mwu_text_take_word(text).length > 0) {
            words++;
        }
        even = lines == 0 || words == width;
        width = words;
    }
    mwu_text_rewind(text);
    return even && lines > 1;
}

/* The graph format that a file of numbers may be in, or NULL. Almost any numbers pass for a list of
 * edges, a damaged set system too, so a format without a header to check needs even lines. */
static const char *detect_numeric_graph(mwu_text *text)
{
    mwu_text_rewind(text);
    const char *format = foreign_guess(text, FAMILY_LP) ? NULL : graph_detect(text);
    return format && (is_among("gset|metis", format) || is_table(text)) ? format : NULL;
}

/* If it is no graph either, the message gives both causes. */
static mwu_status read_graph_instead(const request *asked, const char *format)
{
    char message[MESSAGE_ROOM];
    snprintf(message, sizeof message, "%s", mwu_context_message(asked->context));
    const bool table = is_table(asked->text);
    const mwu_status status = read_graph(asked, format);
    if (status == MWU_BAD_INPUT && !table) {
        mwu_context_explain(asked->context, "%s; as a graph (format=%s), %s", message, format,
                            mwu_context_message(asked->context));
    }
    return status;
}

/* If it is no set system either, the message is the graph's. */
static mwu_status read_graph_first(const request *asked)
{
    mwu_status status = read_graph(asked, "auto");
    if (status != MWU_BAD_INPUT) {
        return status;
    }
    char message[MESSAGE_ROOM];
    snprintf(message, sizeof message, "%s", mwu_context_message(asked->context));
    bool unfit = false;
    status = lp_read_orlib(asked->context, asked->text, asked->model, &unfit);
    if (status == MWU_OK) {
        note_no_graph(asked);
    } else if (unfit) {
        mwu_context_explain(asked->context, "%s", message);
    }
    return status;
}

/* Set systems and several graph formats begin with two numbers. A set system goes first, unless
 * the user has said what to make of a graph. */
static mwu_status read_numbers(const request *asked)
{
    if ((is_matching(asked) ? is_table(asked->text) : !is_auto(asked->problem)) &&
        graph_detect(asked->text)) {
        return read_graph_first(asked);
    }
    bool unfit = false;
    const mwu_status status = lp_read_orlib(asked->context, asked->text, asked->model, &unfit);
    mwu_text_rewind(asked->text);
    if (status == MWU_OK && is_table(asked->text) && graph_detect(asked->text)) {
        mwu_log(asked->context, MWU_LOG_NOTE,
                "read as a set system; if it is a graph, set graph=vertex-cover or "
                "graph=dominating-set");
    }
    const char *format = unfit ? detect_numeric_graph(asked->text) : NULL;
    return format ? read_graph_instead(asked, format) : status;
}

static mwu_status read_by_content(const request *asked)
{
    mwu_text *text = asked->text;
    for (int k = 0; k < FORMAT_COUNT; k++) {
        if (detect(text, FORMATS[k].detect)) {
            return read_listed(asked, FORMATS[k].read);
        }
    }
    if (detect(text, lp_is_orlib)) {
        return read_numbers(asked);
    }
    if (!foreign_guess(text, FAMILY_LP) && graph_detect(text)) {
        return read_graph(asked, "auto");
    }
    if (!mwu_text_next_line(text)) {
        return mwu_text_fail(text, "the file is empty");
    }
    const mwu_span line = mwu_text_peek_line(text);
    return mwu_text_fail(text,
                         "\"%.*s\" does not begin an MPS or CPLEX LP file, a set system "
                         "(OR-Library, Steiner triples, PACE) or a graph",
                         MWU_SHOW(line));
}

static mwu_status read_by_name(const request *asked, const char *format)
{
    for (int k = 0; k < FORMAT_COUNT; k++) {
        if (strcmp(FORMATS[k].name, format) == 0) {
            return read_listed(asked, FORMATS[k].read);
        }
    }
    return is_auto(format) ? read_by_content(asked) : read_graph(asked, format);
}

mwu_status lp_model_read(mwu_context *context, const char *path, const char *format,
                         const char *problem, lp_model *model)
{
    *model = (lp_model){0};
    if (!is_among(LP_FORMATS, format)) {
        return MWU_FAIL(context, MWU_BAD_INPUT, "the format \"%s\" is not one of " LP_FORMATS,
                        format);
    }
    request asked = {.context = context, .problem = problem, .model = model};
    mwu_status status = mwu_text_open(context, path, &asked.text);
    if (status == MWU_OK) {
        model->path = strdup(mwu_text_get_path(asked.text));
        status = model->path ? read_by_name(&asked, format) : MWU_OUT_OF_MEMORY(context);
        /* Detection has no status of its own. */
        status = mwu_text_status(asked.text) == MWU_NO_MEMORY ? MWU_OUT_OF_MEMORY(context) : status;
        foreign_advise(context, asked.text, FAMILY_LP, status);
    }
    mwu_text_close(asked.text);
    return status;
}
