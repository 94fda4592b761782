/* The sdp plugin's options and tables. */
#include "common/lookup.h"
#include "sdp.h"

#include "formats/foreign.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Memory follows the order, which is only the header's word. Rows with no entry play no part, so a
 * real file has few of them. */
enum { MOST_EMPTY_ROWS = 100000 };

static const mwu_option OPTIONS[] = {
    {"format", MWU_OPTION_CHOICE, "auto", "the file's format", "auto|sdpa", 0, 0},
    {"trace", MWU_OPTION_REAL, NULL,
     "a limit on the trace of X, where the constraints give none; by default, as much as it needs",
     NULL, 1e-100, 1e100},
    {0},
};

static mwu_status read_model(mwu_context *context, mwu_text *text, sdp_instance *sdp)
{
    const sdpa_model *model = &sdp->model;
    const mwu_status status = sdpa_parse(context, text, &sdp->model);
    if (status != MWU_OK) {
        return status;
    }
    if (model->order > 2 * model->count + MOST_EMPTY_ROWS ||
        (size_t)model->order > UINT32_MAX / sizeof(double)) {
        return mwu_text_fail_at(text, model->sizes_line,
                                "the blocks have %d rows, too many for a file of %lld entries",
                                model->order, (long long)model->count);
    }
    sdp->path = strdup(mwu_text_get_path(text));
    return sdp->path ? MWU_OK : MWU_OUT_OF_MEMORY(context);
}

static mwu_status open_instance(mwu_context *context, const char *path, const mwu_options *options,
                                void **instance)
{
    sdp_instance *sdp = *instance = calloc(1, sizeof *sdp);
    if (!sdp) {
        return MWU_OUT_OF_MEMORY(context);
    }
    sdp->trace_given = mwu_options_given(options, "trace");
    sdp_assume(sdp, mwu_options_real(options, "trace"));
    mwu_text *text = NULL;
    mwu_status status = mwu_text_open(context, path, &text);
    if (status == MWU_OK) {
        status = read_model(context, text, sdp);
        foreign_advise(context, text, FAMILY_SDPA, status);
    }
    mwu_text_close(text);
    return status;
}

static void close_instance(void *instance)
{
    sdp_instance *sdp = instance;
    sdp_form_clear(&sdp->form);
    sdpa_clear(&sdp->model);
    free(sdp->path);
    free(sdp);
}

static mwu_status describe(mwu_context *context, void *instance, mwu_problem *problem)
{
    sdp_instance *sdp = instance;
    sdp_form *form = &sdp->form;
    sdp_form_clear(form); /* of an attempt that failed */
    const mwu_status status = sdp_form_build(context, sdp, form);
    problem->assumption = form->assumed ? sdp->assumption : NULL;
    if (status != MWU_OK) {
        return status;
    }
    problem->goal = MWU_MIN_COST;
    problem->flags = MWU_SIGNED_LOADS | MWU_THREAD_SAFE | MWU_RANDOMISED_BOUND | MWU_APPROXIMATE;
    problem->resources = sdp->model.constraints;
    problem->blocks = 1;
    problem->limits = sdp->model.sides;
    problem->relation = MWU_EQUAL;
    problem->sizes = form->sizes;
    problem->scale = -1;
    /* Neither a generous limit on the trace nor a penalty may loosen the tolerance. */
    double least = INFINITY;
    for (int64_t k = 0; k < sdp->model.count; k++) {
        const sdp_place *place = &form->places[k];
        const double size = fabs(sdp->model.entries[k].value) * form->scales[place->row] *
                            form->scales[place->column];
        least = sdp->model.entries[k].matrix == 0 && size > 0 ? fmin(least, size) : least;
    }
    least *= form->assumed ? fmin(form->trace, 1) : form->trace;
    problem->magnitude = isnormal(least) ? least : 1;
    return MWU_OK;
}

static void name_constraint(const void *instance, int32_t resource, char *text, size_t size)
{
    (void)instance;
    snprintf(text, size, "constraint %d", resource + 1);
}

static const void *find_extension(const char *name)
{
    static const mwu_ext_names names = {name_constraint};
    static const named_table known[] = {
        {MWU_EXT_WIDTH, &sdp_width},
        {MWU_EXT_TIGHTEN, &sdp_tighten},
        {MWU_EXT_DENSE, &sdp_dense},
        {MWU_EXT_SOLUTION, &sdp_solution},
        {MWU_EXT_VERIFY, &sdp_verify},
        {MWU_EXT_TABLES, &sdp_tables},
        {MWU_EXT_WIDEN, &sdp_widen},
        {MWU_EXT_NAMES, &names},
        {0},
    };
    return look_up_table(known, name);
}

MWU_PLUGIN = {
    .abi_version = MWU_ABI_VERSION,
    .name = "sdp",
    .summary = "general SDP of bounded trace: a dual bound and a nearly feasible point",
    .options = OPTIONS,
    .open = open_instance,
    .close = close_instance,
    .describe = describe,
    .respond = sdp_respond,
    .create_scratch = sdp_create_scratch,
    .destroy_scratch = sdp_destroy_scratch,
    .extension = find_extension,
};
