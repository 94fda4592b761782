#include "program/report/report.h"
#include "program/cli/command.h"

#include <string.h>

static const mwu_option OPTIONS[] = {
    {"cases", MWU_OPTION_INTEGER, "6", "", NULL, 1, INT32_MAX},
    {0},
};

static mwu_status read_cases(mwu_context *context, const arguments *given, int64_t *cases)
{
    const char *text = arguments_find(given, "cases");
    mwu_options *options = NULL;
    mwu_status status = mwu_options_create(context, OPTIONS, &options);
    if (status == MWU_OK && text) {
        status = mwu_options_set(context, options, "cases", text);
    }
    if (status == MWU_OK) {
        *cases = mwu_options_integer(options, "cases");
    }
    mwu_options_destroy(options);
    return status;
}

static void print_report(const console *out, const report *made, const char *folder)
{
    if (!out->quiet) {
        sheet_write_plain(stdout, &made->summary);
        if (made->plots.exponents.count > 0) {
            putchar('\n');
            sheet_write_plain(stdout, &made->plots.exponents);
        }
        putchar('\n');
    }
    fflush(stdout);
    for (int64_t k = 0; k < made->notices.count; k++) {
        fputs("warning: ", stderr);
        console_put(stderr, made->notices.names[k]);
        putc('\n', stderr);
    }
    if (made->conflicts.count > 0) {
        fputs("WARNING: " REPORT_ALARM ".\n", stderr);
        sheet_write_plain(stderr, &made->conflicts);
    }
    fputs("Report: ", stdout);
    console_put(stdout, folder);
    puts(*folder && folder[strlen(folder) - 1] == '/' ? REPORT_PAGE : "/" REPORT_PAGE);
}

static int run(console *out, const arguments *given)
{
    const char *folder = given->operands[0];
    store_results results = {0};
    report made = {0};
    int64_t cases = 0;
    mwu_status status = read_cases(out->context, given, &cases);
    if (status == MWU_OK) {
        status = store_load(out->context, folder, &results);
    }
    if (status == MWU_OK && results.count == 0) {
        status = MWU_FAIL(out->context, MWU_BAD_INPUT, "%s holds no finished run", folder);
    }
    if (status == MWU_OK) {
        status = report_compose(out->context, &results, cases, &made);
    }
    if (status == MWU_OK) {
        status = report_save(out->context, &made, folder);
    }
    if (status == MWU_OK) {
        print_report(out, &made, folder);
    }
    const int code = made.drawing_failed ? EXIT_FAULT : EXIT_DONE;
    report_clear(&made);
    store_clear(&results);
    return status == MWU_OK ? code : console_fail(out, status, NULL);
}

static const flag flags[] = {
    {.name = "cases",
     .value = "N",
     .help = "draw up to N instances or problems in each section (default 6)"},
    {.name = "quiet", .help = "print only warnings and the page's path", .letter = 'q'},
    {0},
};

const command report_command = {
    .name = "report",
    .operands = {"DIR"},
    .summary = "Turn the runs stored by `mwu run` into tables and figures",
    .details =
        "Writes DIR/report.html and prints the summary. Beside the page go the summary as\n"
        "LaTeX and Markdown, and each figure's data, script and PDF. Figures need gnuplot.\n\n"
        "  mwu run conf/compare-flow.ini -o flow && mwu report flow",
    .flags = flags,
    .run = run,
};
