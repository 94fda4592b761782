#include "targets.h"

#include "program/cli/losses.h"
#include "program/config/experiment.h"

#include <mwu/text.h>

#include <math.h>
#include <string.h>

static mwu_status read_instance(fuzz_rig *rig)
{
    mwu_context *context = rig->context;
    mwu_options *options = NULL;
    mwu_instance *instance = NULL;
    mwu_status status =
        mwu_options_create(context, mwu_plugin_get_table(rig->plugin)->options, &options);
    if (status == MWU_OK) {
        status = mwu_options_set(context, options, "format", rig->target->format);
    }
    if (status == MWU_OK && rig->has_second) {
        status = mwu_options_set(context, options, "demands", rig->second);
    }
    if (status == MWU_OK) {
        status = mwu_instance_open(context, rig->plugin, rig->first, options, &instance);
    }
    mwu_instance_close(instance);
    mwu_options_destroy(options);
    return status;
}

static mwu_status read_solution(fuzz_rig *rig)
{
    double lower = 0;
    double upper = 0;
    return mwu_instance_verify(rig->context, rig->instance, rig->first, &lower, &upper);
}

/* Unpacks and decodes the file, and takes each word as what it looks like. */
static mwu_status read_words(fuzz_rig *rig)
{
    mwu_text *text = NULL;
    mwu_status status = mwu_text_open(rig->context, rig->first, &text);
    if (status != MWU_OK) {
        return status;
    }
    mwu_text_set_comments(text, "#");
    mwu_text_set_separators(text, ",");
    mwu_text_set_wrapping(text, true);
    while (mwu_text_has_word(text)) {
        const char first = mwu_text_peek_line(text).start[0];
        if (first >= '1' && first <= '9') {
            mwu_text_read_integer(text, "a count", 0, INT64_MAX);
        } else if (strchr("0+-.", first)) {
            mwu_text_read_real(text, "an amount", -INFINITY, INFINITY);
        } else if (!mwu_text_accept(text, "end")) {
            mwu_text_read_word(text, "a name");
        }
    }
    status = mwu_text_status(text);
    mwu_text_close(text);
    return status;
}

static bool names_other_folder(const config_document *document)
{
    bool found = false;
    for (int64_t s = 0; s < document->count; s++) {
        const config_section *section = &document->sections[s];
        for (int64_t e = 0; e < section->count; e++) {
            for (int64_t k = 0; k < section->entries[e].count; k++) {
                found = found || strpbrk(section->entries[e].items[k].text, "/~$");
            }
        }
    }
    return found;
}

/* Planning loads modules and lists files, so a file with a path that could lead out of the scratch
 * folder is only parsed. */
static mwu_status read_ini(fuzz_rig *rig)
{
    config_document document;
    mwu_status status = config_read(rig->context, rig->first, &document);
    const bool plans = status == MWU_OK && !names_other_folder(&document);
    config_clear(&document);
    if (plans) {
        experiment plan;
        status = experiment_read(rig->context, rig->first, &plan);
        experiment_clear(&plan);
    }
    return status;
}

static mwu_status read_losses(fuzz_rig *rig)
{
    loss_table table;
    const mwu_status status = loss_table_read(rig->context, rig->first, false, INFINITY, &table);
    loss_table_clear(&table);
    return status;
}

/* A target whose format is "auto" has no seeds of its own, and starts from all the others. */
const fuzz_target fuzz_targets[] = {
    {"scanner", read_words, NULL, NULL, NULL},
    {"ini", read_ini, NULL, NULL, NULL},
    {"losses", read_losses, NULL, NULL, NULL},

    {"cover-auto", read_instance, "cover", "auto", NULL},
    {"scp", read_instance, "cover", "scp", NULL},
    {"rail", read_instance, "cover", "rail", NULL},
    {"steiner", read_instance, "cover", "steiner", NULL},
    {"pace-hs", read_instance, "cover", "pace-hs", NULL},
    {"pace-ds", read_instance, "cover", "pace-ds", NULL},
    {"mps", read_instance, "cover", "mps", NULL},
    {"mps-fixed", read_instance, "cover", "mps-fixed", NULL},
    {"lp", read_instance, "cover", "lp", NULL},

    {"maxcut-auto", read_instance, "maxcut", "auto", NULL},
    {"gset", read_instance, "maxcut", "gset", NULL},
    {"edges", read_instance, "maxcut", "edges", NULL},
    {"mtx", read_instance, "maxcut", "mtx", NULL},
    {"dimacs", read_instance, "maxcut", "dimacs", NULL},
    {"pace", read_instance, "maxcut", "pace", NULL},
    {"metis", read_instance, "maxcut", "metis", NULL},
    {"sdpa", read_instance, "maxcut", "sdpa", NULL},

    {"flow-auto", read_instance, "flow", "auto", NULL},
    {"tntp", read_instance, "flow", "tntp", NULL},
    {"sndlib", read_instance, "flow", "sndlib", NULL},
    {"repetita", read_instance, "flow", "repetita", NULL},
    {"planar", read_instance, "flow", "planar", NULL},
    {"sndlib-xml", read_instance, "flow", "sndlib-xml", NULL},
    {"csv", read_instance, "flow", "csv", NULL},

    {"game", read_instance, "game", "csv", NULL},
    {"bmatch", read_instance, "bmatch", "csv", NULL},
    {"sdp", read_instance, "sdp", "sdpa", NULL},

    {"cover-solution", read_solution, "cover", NULL, "p hs 3 3\n1 2\n2 3\n1 3\n"},
    {"maxcut-solution", read_solution, "maxcut", NULL, "3 3\n1 2 1\n2 3 1\n1 3 1\n"},
    {"flow-solution", read_solution, "flow", NULL, "3\n3\n1\n1 2 1 4\n2 3 1 4\n1 3 1 2\n1 3 3\n"},
    {0}};
