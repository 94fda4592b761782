/* X as a sum of squares of vectors, and y with the eigenvalue that makes it a bound. */
#include "sdp.h"

#include <mwu/json.h>

#include <math.h>
#include <stdlib.h>

/* A trace this near to its assumed limit is held back by it. */
static const double TOUCHING = 0.99;

static mwu_status build(mwu_context *context, const void *instance,
                        const mwu_certificate *certificate, void **built, double *lower,
                        double *upper)
{
    const sdp_instance *sdp = instance;
    const sdp_form *form = &sdp->form;
    sdp_answer *found = *built = calloc(1, sizeof *found);
    if (!found) {
        return MWU_OUT_OF_MEMORY(context);
    }
    found->store = certificate->mix ? mwu_mix_store(certificate->mix) : NULL;
    found->y = certificate->weights;
    *lower = -INFINITY;
    if (certificate->weights) {
        found->eigenvalue = form->trace > 0 ? 0 - certificate->bound / form->trace : 0;
        *upper = sdp_get_bound(&sdp->model, form, certificate->weights, found->eigenvalue);
    }
    if (found->store && form->assumed && sdp->trace_given &&
        sdp_store_get_trace(found->store) >= TOUCHING * form->trace) {
        mwu_log(context, MWU_LOG_WARNING,
                "the trace of X is at its assumed limit: the SDP may be unbounded, or need more "
                "than trace=%g",
                form->trace);
    }
    return MWU_OK;
}

static mwu_status write_solution(mwu_context *context, const void *instance, const void *built,
                                 mwu_json_writer *writer)
{
    const sdpa_model *model = &((const sdp_instance *)instance)->model;
    const sdp_answer *found = built;
    double *vector = mwu_array_create(model->order, sizeof *vector);
    if (!vector) {
        return MWU_OUT_OF_MEMORY(context);
    }
    if (found->y) {
        mwu_json_write_reals(writer, "y", found->y, model->constraints);
        mwu_json_write_real(writer, "eigenvalue", found->eigenvalue);
    }
    if (found->store) {
        mwu_json_begin_array(writer, "vectors");
        for (int64_t term = 0; term < found->store->count; term++) {
            sdp_store_get_vector(found->store, term, vector);
            mwu_json_write_reals(writer, NULL, vector, model->order);
        }
        mwu_json_end(writer);
    }
    free(vector);
    return MWU_OK;
}

const mwu_ext_solution sdp_solution = {.build = build, .destroy = free, .write = write_solution};
