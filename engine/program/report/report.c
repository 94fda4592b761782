#include "program/report/report.h"

#include "io/output.h"
#include "program/report/gnuplot.h"
#include "program/report/tables.h"

#include <dirent.h>
#include <inttypes.h>
#include <string.h>
#include <unistd.h>

static void add_notice(report *made, const char *sentence)
{
    name_set_add(&made->memory, &made->notices, sentence);
}

mwu_status report_compose(mwu_context *context, const store_results *results, int64_t limit,
                          report *made)
{
    *made = (report){.plots = {.memory = &made->memory, .limit = limit}};
    made->runs = study_arrange(&made->memory, results);
    const study *runs = &made->runs;
    made->summary = tabulate_summary(runs);
    made->failures = tabulate_failures(runs);
    made->machines = tabulate_machines(runs);
    made->solvers = tabulate_solvers(runs);
    gallery_add_gaps(&made->plots, runs);
    gallery_add_profiles(&made->plots, runs);
    gallery_add_growth(&made->plots, runs);
    if (results->count < results->planned) {
        add_notice(made, arena_print(&made->memory,
                                     "Only %" PRId64 " of %" PRId64
                                     " runs are finished; mwu run does the rest.",
                                     results->count, results->planned));
    }
    if (made->machines.count > 1) {
        add_notice(made, "The runs come from several machines or versions, so their times may not "
                         "be comparable.");
    }
    for (int64_t k = 0; k < results->count; k++) {
        const store_run *run = &results->runs[k];
        if (*run->assumption) {
            add_notice(made,
                       "Some results hold only under an assumption, which results.csv gives.");
        }
        if (*run->schedule && strcmp(run->schedule, "published") != 0) {
            add_notice(made, "Some textbook methods do not run their published schedule "
                             "(schedule=theory); the table of solvers says which.");
        }
        if (!*run->algorithm && strcmp(run->method, "proximal") == 0) {
            add_notice(made, "Runs of proximal that an older mwu stored count sweeps as oracle "
                             "calls, and do not name their algorithm.");
        }
    }
    return tabulate_conflicts(context, runs, &made->conflicts);
}

typedef enum part { PART_PAGE, PART_LATEX, PART_MARKDOWN, PART_DATA, PART_SCRIPT } part;

static void write_part(FILE *stream, report *made, part kind, const figure *plot)
{
    const bool alarmed = made->conflicts.count > 0;
    switch (kind) {
    case PART_PAGE:
        report_write_page(stream, made);
        break;
    case PART_LATEX:
        fputs(alarmed ? "% WARNING: some intervals do not overlap; see " REPORT_PAGE ".\n" : "",
              stream);
        sheet_write_latex(stream, &made->summary);
        break;
    case PART_MARKDOWN:
        fputs(alarmed ? "**Some intervals do not overlap; see " REPORT_PAGE ".**\n\n" : "", stream);
        sheet_write_markdown(stream, &made->summary);
        break;
    case PART_DATA:
        figure_write_data(stream, plot);
        break;
    case PART_SCRIPT:
        figure_write_script(&made->memory, stream, plot);
        break;
    }
}

static mwu_status save_part(mwu_context *context, report *made, const char *folder, part kind,
                            const figure *plot)
{
    static const char *const names[] = {REPORT_PAGE, "summary.tex", "summary.md", ".dat", ".gp"};
    const char *path =
        arena_print(&made->memory, "%s/%s%s", folder, plot ? plot->stem : "", names[kind]);
    output file;
    const mwu_status status = output_open(context, path, &file);
    if (status != MWU_OK) {
        return status;
    }
    write_part(file.stream, made, kind, plot);
    return output_close(context, &file, MWU_OK);
}

/* A figure of an earlier grid must not pass for one of this. */
static void remove_figures(const char *folder)
{
    DIR *listing = opendir(folder);
    if (!listing) {
        return;
    }
    for (const struct dirent *entry = readdir(listing); entry; entry = readdir(listing)) {
        if (figure_owns_file(entry->d_name)) {
            unlinkat(dirfd(listing), entry->d_name, 0);
        }
    }
    closedir(listing);
}

static void draw_figures(mwu_context *context, report *made, const char *folder)
{
    for (int64_t k = 0; k < made->plots.count; k++) {
        const mwu_status status =
            gnuplot_draw(context, &made->memory, folder, &made->plots.figures[k]);
        if (status == MWU_UNSUITED) {
            add_notice(made, arena_print(&made->memory, "The figures are missing: %s.",
                                         mwu_context_message(context)));
            return;
        }
        if (status != MWU_OK && !made->drawing_failed) {
            add_notice(made, arena_print(&made->memory, "Figures are missing: %s.",
                                         mwu_context_message(context)));
            made->drawing_failed = true;
        }
    }
}

mwu_status report_save(mwu_context *context, report *made, const char *folder)
{
    mwu_status status = save_part(context, made, folder, PART_LATEX, NULL);
    if (status == MWU_OK) {
        status = save_part(context, made, folder, PART_MARKDOWN, NULL);
    }
    if (status == MWU_OK) {
        remove_figures(folder);
    }
    for (int64_t k = 0; k < made->plots.count && status == MWU_OK; k++) {
        status = save_part(context, made, folder, PART_DATA, &made->plots.figures[k]);
        if (status == MWU_OK) {
            status = save_part(context, made, folder, PART_SCRIPT, &made->plots.figures[k]);
        }
    }
    if (status != MWU_OK) {
        return status;
    }
    draw_figures(context, made, folder);
    return save_part(context, made, folder, PART_PAGE, NULL);
}

void report_clear(report *made)
{
    arena_clear(&made->memory);
}
