/* The tables of a report. */
#ifndef MWU_PROGRAM_REPORT_TABLES_H
#define MWU_PROGRAM_REPORT_TABLES_H

#include "program/report/sheet.h"
#include "program/report/study.h"

/* A row for each problem, eps and solver. */
sheet tabulate_summary(const study *runs);

/* Two rows for each pair of runs that contradict each other. */
mwu_status tabulate_conflicts(mwu_context *context, const study *runs, sheet *table);

/* The runs that are not solved, counted by solver and cause, each kind with its first run. */
sheet tabulate_failures(const study *runs);

/* A row for each combination of machine and version. */
sheet tabulate_machines(const study *runs);

/* A row for each solver, with its method and options. */
sheet tabulate_solvers(const study *runs);

#endif
