/* What SNDlib's native and XML forms share: their meaning, and the notes on what is not applied. */
#ifndef MWU_FORMATS_NETWORK_SNDLIB_H
#define MWU_FORMATS_NETWORK_SNDLIB_H

#include "reader.h"

typedef struct sndlib_file {
    network_reader *base;
    bool demands_only;    /* this is the second file */
    bool skips_demands;   /* there is a second file */
    const char *capacity; /* the option */
    int32_t from_modules;
    int64_t hop_limits, routing_units;
    bool has_links, has_demands, has_paths;
} sndlib_file;

typedef struct sndlib_link {
    int32_t tail, head;
    double installed, first_module, cost;
} sndlib_link;

sndlib_file sndlib_begin(network_reader *base);

/* These fail at `line` if the node is there already, or is not there. */
void sndlib_add_node(sndlib_file *file, int64_t line, mwu_span name);
int32_t sndlib_find_node(const sndlib_file *file, int64_t line, mwu_span name);

void sndlib_add_link(sndlib_file *file, const sndlib_link *link);

/* Fails at `line`, the last, if a part is missing. Otherwise logs the notes. */
void sndlib_finish(const sndlib_file *file, int64_t line);

#endif
