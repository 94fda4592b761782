/* The insides of the objects that mwu/mwu.h hands out. */
#ifndef MWU_CORE_OBJECTS_H
#define MWU_CORE_OBJECTS_H

#include "core/context.h"

/* A loaded shared object; both members are NULL for code that is linked in. */
typedef struct module {
    void *handle;
    char *path;
} module;

struct mwu_plugin {
    module module;
    const mwu_plugin_table *table;
    mwu_plugin_table *own_table; /* the same, if it was made for a script */
    /* Each is NULL if the plugin does not have it. */
    const mwu_ext_width *width;
    const mwu_ext_aggregate *aggregate;
    const mwu_ext_repair *repair;
    const mwu_ext_tighten *tighten;
    const mwu_ext_columns *columns;
    const mwu_ext_rows *rows;
    const mwu_ext_dense *dense;
    const mwu_ext_solution *solution;
    const mwu_ext_verify *verify;
    const mwu_ext_weights *weights;
    const mwu_ext_widen *widen;
    const mwu_ext_names *names;
    const mwu_ext_subset *subset;
    const mwu_ext_tables *tables;
};

struct mwu_method {
    module module;
    const mwu_method_table *table;
};

struct mwu_instance {
    const mwu_plugin *plugin;
    void *data;   /* the plugin's */
    bool wrapped; /* the data is the caller's, so it is not closed */
    double read_seconds;
    remarks remarks;      /* from open() and describe() */
    mwu_options *options; /* a copy of those it was opened with; NULL if wrapped */
    struct crew *crew;    /* the other processes that answer, or NULL */
    int32_t ranks;        /* in all, with a crew */
    mwu_verdict verified; /* of the last solution file */

    double size;        /* assumed through the widen extension; 0 for none */
    int64_t read_notes; /* how many of the notes came before describe() */
    bool described;
    mwu_status verdict; /* of describing it, with its message in `objection` */
    char *objection;
    mwu_problem problem;
    mwu_form form; /* owns its arrays */
    mwu_columns columns;
    mwu_rows rows;
};

/* What a mwu_result pointer points to. */
typedef struct full_result {
    mwu_result result;
    const mwu_instance *instance;
    mwu_certificate certificate;   /* owns the mixes and the weights */
    void *solution;                /* from the solution extension, if there is one */
    bool built;                    /* whether that extension was called and succeeded */
    int32_t *subset, subset_count; /* from the subset extension, or NULL */
    remarks remarks;
    double size; /* the instance's, at the end */
    char reason[MESSAGE_SIZE], assumption[MESSAGE_SIZE / 8];
} full_result;

enum { RESOURCE_NAME_SIZE = 256 };

/* How many weights a warm start has, and those of a result; NULL if it has none. */
int32_t instance_count_weights(const mwu_instance *instance);
const double *result_lend_weights(const full_result *full);

/* What to call a resource, in text[RESOURCE_NAME_SIZE], which it returns. */
const char *instance_name_resource(const mwu_instance *instance, int32_t resource, char *text);

/* The extension for a layout, whose name must begin with `kind`: MWU_EXT_INPUT or MWU_EXT_OUTPUT.
 * NULL, with a message, if the plugin has none. */
const void *plugin_find_layout(mwu_context *context, const mwu_plugin *plugin, const char *kind,
                               const char *layout);

/* Has the widen extension assume this size, or with 0 its first, and forgets the description if
 * that is a change. */
void instance_assume(mwu_instance *instance, double size);

/* Calls describe() if that has not been done, checks what it says and fills in the form. */
mwu_status instance_describe(mwu_context *context, mwu_instance *instance);

/* Passes on a plugin function's status, making sure that it is one and has a message. The context's
 * message must have been emptied before the call. */
mwu_status plugin_blame(mwu_context *context, const mwu_plugin *plugin, const char *function,
                        mwu_status status);

#endif
