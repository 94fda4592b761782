/* The course of a solve, as CSV. */
#ifndef MWU_PROGRAM_CLI_TRACE_H
#define MWU_PROGRAM_CLI_TRACE_H

#include <mwu/mwu.h>

typedef struct trace {
    FILE *stream;
    /* The latest row waits, as the result may improve on its round. Only its numbers are read. */
    mwu_result row;
    bool waiting;
} trace;

void trace_begin(trace *record, FILE *stream);
void trace_add(trace *record, const mwu_result *progress);
void trace_end(trace *record, const mwu_result *result);

#endif
