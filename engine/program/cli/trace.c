#include "program/cli/trace.h"

#include "program/cli/csv.h"

#include <inttypes.h>

enum {
    TRACE_VERSION = 1,
    /* Textbook methods take millions of rounds, so later ones count only if a bound moves. */
    FULL_ROUNDS = 1000
};

void trace_begin(trace *record, FILE *stream)
{
    *record = (trace){.stream = stream};
    fputs("round,oracle_calls,seconds,lower,upper,gap,format_version\n", stream);
}

static void write_row(FILE *stream, const mwu_result *row)
{
    fprintf(stream, "%" PRId64 ",%" PRId64 ",%.6f,", row->rounds, row->oracle_calls,
            row->solve_seconds);
    csv_put_real(stream, row->lower, ',');
    csv_put_real(stream, row->upper, ',');
    csv_put_real(stream, row->gap, ',');
    fprintf(stream, "%d\n", TRACE_VERSION);
}

void trace_add(trace *record, const mwu_result *progress)
{
    if (record->waiting) {
        if (progress->rounds > FULL_ROUNDS && progress->lower == record->row.lower &&
            progress->upper == record->row.upper) {
            return;
        }
        write_row(record->stream, &record->row);
    }
    record->row = *progress;
    record->waiting = true;
}

void trace_end(trace *record, const mwu_result *result)
{
    if (record->waiting && record->row.rounds != result->rounds) {
        write_row(record->stream, &record->row);
    }
    write_row(record->stream, result);
}
