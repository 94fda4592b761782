/* A report on stored runs: DIR/report.html, with its tables and figures as files beside it. */
#ifndef MWU_PROGRAM_REPORT_REPORT_H
#define MWU_PROGRAM_REPORT_REPORT_H

#include "program/report/figure.h"

typedef struct report {
    arena memory;
    study runs;
    sheet summary, conflicts, failures, machines, solvers;
    gallery plots;
    name_set notices;    /* sentences on what is missing or doubtful */
    bool drawing_failed; /* though gnuplot is there */
} report;

/* `results` has at least one run, and must outlive the report. Each topic has figures for at most
 * `limit` instances or problems. Call report_clear() whatever the status. */
mwu_status report_compose(mwu_context *context, const store_results *results, int64_t limit,
                          report *made);

/* A figure that cannot be drawn is a notice, not a failure. */
mwu_status report_save(mwu_context *context, report *made, const char *folder);
void report_clear(report *made);

#define REPORT_PAGE "report.html"
#define REPORT_ALARM "Intervals do not overlap: in each pair of runs below, at least one is wrong"

void report_write_page(FILE *stream, const report *made);

#endif
