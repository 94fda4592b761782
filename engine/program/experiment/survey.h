/* A grid set against a result folder: the key of each run, and which of them are stored. */
#ifndef MWU_PROGRAM_EXPERIMENT_SURVEY_H
#define MWU_PROGRAM_EXPERIMENT_SURVEY_H

#include "program/config/experiment.h"
#include "program/experiment/digest.h"

#include <mwu/json.h>

typedef enum survey_state {
    SURVEY_MISSING,
    SURVEY_OUTDATED, /* a file that it read has changed, or the record is damaged */
    SURVEY_FAILED,
    SURVEY_STORED
} survey_state;

typedef struct survey_row {
    digest key, subject;
    digest source;   /* of the file, or of the generator and its options */
    int64_t attempt; /* the last one that was stored at the time of the survey */
    survey_state state;
} survey_row;

typedef struct survey {
    mwu_context *context;
    const experiment *plan;
    const char *folder;
    survey_row *rows;
    int64_t count;
    digest *plugins, *methods; /* of the code of each problem and of each solver */
} survey;

/* Writes nothing, and the folder need not exist. Call survey_clear() whatever the status. */
mwu_status survey_take(mwu_context *context, const experiment *plan, const char *folder,
                       survey *grid);
void survey_clear(survey *grid);

/* Writes the members that name a row. */
void survey_write_names(mwu_json_writer *writer, const experiment_run *run, const survey_row *row);

/* Makes this grid the folder's current one. */
mwu_status survey_save(const survey *grid);

#endif
