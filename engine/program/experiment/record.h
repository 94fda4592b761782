/* Stores a run that has ended. */
#ifndef MWU_PROGRAM_EXPERIMENT_RECORD_H
#define MWU_PROGRAM_EXPERIMENT_RECORD_H

#include "program/experiment/survey.h"
#include "program/experiment/verdict.h"

enum { MACHINE_TEXT_SIZE = 512 };

typedef struct record_machine {
    char host[MACHINE_TEXT_SIZE], description[MACHINE_TEXT_SIZE];
} record_machine;

void record_describe_machine(record_machine *machine);

mwu_status record_store(const survey *grid, const survey_row *row, const record_machine *machine,
                        const worker *job, const verdict *end);

#endif
