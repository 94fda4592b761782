/* Choosing the box of the variables that nothing bounds, and telling when it is too small. */
#include "lp.h"

#include <math.h>

/* A column this near to an assumed end, as a share of the way there, counts as held back. */
static const double NEAR = 0.5;

void lp_assume(void *instance, double bound)
{
    lp_instance *lp = instance;
    lp->bound = bound;
    snprintf(lp->assumption, sizeof lp->assumption,
             "bound=%g on the variables that nothing else bounds", bound);
}

/* A power of ten above the typical value at which one variable alone would fill a row. The mean is
 * geometric, so that a few huge limits hardly count. */
static double suggest(const void *instance)
{
    const lp_instance *lp = instance;
    const lp_model *model = &lp->model;
    if (lp->bound_given) {
        return 0;
    }
    double logs = 0;
    double count = 0;
    for (int64_t k = 0; k < model->starts[model->columns]; k++) {
        for (int side = 0; side < SIDES; side++) {
            const double value =
                lp_get_limit(model, model->indices[k], side) / lp_get_entry(model, k);
            logs += isnormal(value) ? log10(fabs(value)) : 0;
            count += isnormal(value) != 0;
        }
    }
    return pow(10, fmin(fmax(ceil(count > 0 ? logs / count : 0) + 1, -50), 50));
}

/* Under the weights, with or without its cost, would the block gain from a longer step? */
static bool is_pressed(const lp_form *form, int32_t block, const double *weights, double cost)
{
    double value = cost;
    double terms = fabs(cost);
    for (int64_t k = form->starts[block]; k < form->starts[block + 1]; k++) {
        value += weights[form->indices[k]] * form->loads[k];
        terms += fabs(weights[form->indices[k]] * form->loads[k]);
    }
    return value < -MWU_TOLERANCE * terms;
}

/* If no column is pressed against an assumed end, the weights prove their bound without the box. */
static bool binds(const void *instance, const mwu_certificate *certificate)
{
    const lp_instance *lp = instance;
    const lp_form *form = &lp->form;
    const double *masses = certificate->mix ? mwu_mix_masses(certificate->mix) : NULL;
    for (int32_t block = 0; block < form->blocks; block++) {
        const lp_move move = form->moves[block];
        const int32_t twin = move.step > 0 ? block - 1 : block + 1;
        const bool two_way =
            twin >= 0 && twin < form->blocks && form->moves[twin].column == move.column;
        const double back =
            masses && two_way ? masses[twin] * form->moves[twin].step / move.step : 0;
        const double reach = masses ? masses[block] + back : 1;
        if ((lp->box.assumed[move.column] & (1 << (move.step > 0))) && reach >= NEAR &&
            (!certificate->weights ||
             is_pressed(form, block, certificate->weights, masses ? form->costs[block] : 0))) {
            return true;
        }
    }
    return false;
}

const mwu_ext_widen lp_widen = {suggest, lp_assume, binds};
