#include "solve/run.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The cap stays this far above the need, so that a point can lie well within the limits. A new one
 * is twice as far, which makes restarts few. */
static const double HEADROOM = 1.25;

/* Masses that have outgrown the first guess by this much are taken to grow without end. */
static const double MOST_GROWTH = 1e15;

/* Where there is no solution, the weights that prove it outgrow the others. Those below this share
 * of the largest are left out of a trial proof. */
static const double NEGLIGIBLE = 1e-6;

static double get_need(const mwu_run *run)
{
    return fmax(run->cap.needed, run->standing.dual / run->instance->problem.least_cost);
}

/* The least power of 2 above `mass`. */
static double round_up(double mass)
{
    return ldexp(1, ilogb(mass) + 1);
}

bool cap_is_short(const mwu_run *run)
{
    const double enough = run->standing.primal / run->instance->problem.least_cost;
    return (run->form->flags & MWU_UNBOUNDED_MASS) && !interval_is_met(run) &&
           HEADROOM * fmin(get_need(run), enough) > run->cap.mass;
}

/* With no weight on the cost, the answer gives a bound or proves that there is no solution. */
static mwu_status ask_without_cost(mwu_run *run)
{
    const mwu_reply *reply = NULL;
    return mwu_run_respond(run, run->candidate, 0, 0, run->form->blocks, run->eps, true, &reply);
}

mwu_status cap_choose(mwu_run *run)
{
    const mwu_form *form = run->form;
    for (int32_t i = 0; i < form->resources; i++) {
        /* Weigh the limits that the empty solution breaks. */
        const double excess = -form->factors[i] * form->limits[i];
        const bool broken = form->relations[i] == MWU_EQUAL || excess > 0;
        run->candidate[i] = broken ? excess * form->factors[i] : 0;
    }
    const mwu_status status = ask_without_cost(run);
    const double need = get_need(run);
    run->cap.first = run->cap.mass = isnormal(need) ? round_up(2 * HEADROOM * need) : 1;
    return status;
}

static mwu_status try_refuting(mwu_run *run)
{
    const mwu_form *form = run->form;
    double largest = 0;
    for (int32_t i = 0; i < form->resources; i++) {
        largest = fmax(largest, fabs(run->weights[i] / form->factors[i]));
    }
    for (int32_t i = 0; i < form->resources; i++) {
        const bool counts = fabs(run->weights[i]) > NEGLIGIBLE * largest * fabs(form->factors[i]);
        run->candidate[i] = counts ? run->weights[i] : 0;
    }
    return ask_without_cost(run);
}

mwu_status cap_raise(mwu_run *run)
{
    const size_t bytes = (size_t)run->form->resources * sizeof(double);
    const bool weighed = run->standing.dual > 0;
    const mwu_status status = weighed ? try_refuting(run) : MWU_OK;
    if (status != MWU_OK) {
        return status;
    }
    if (weighed) {
        run->start = run->start ? run->start : malloc(bytes);
        if (!run->start) {
            return MWU_OUT_OF_MEMORY(run->context);
        }
        memcpy(run->start, run->weights, bytes);
    }
    const double need =
        fmin(get_need(run), run->standing.primal / run->instance->problem.least_cost);
    const double mass = round_up(fmax(2 * HEADROOM * need, run->cap.mass));
    if (!(mass <= MOST_GROWTH * run->cap.first)) {
        mwu_run_end(run, "the masses grow without end, so there may be no solution");
        return MWU_OK;
    }
    mwu_log(run->context, MWU_LOG_DEBUG, "starting afresh, with masses of up to %g", mass);
    run->cap.mass = mass;
    run_restart(run);
    slater_clear(&run->slater);
    free(run->widths);
    run->widths = NULL;
    return MWU_OK;
}

mwu_status cap_remove(mwu_run *run)
{
    if (!run->best || run->cap.of_best == 1) {
        return MWU_OK;
    }
    mwu_mix *capped = primal_release(run);
    mwu_status status = mwu_mix_create(run, &run->best);
    for (int32_t block = 0; status == MWU_OK && block < run->form->blocks; block++) {
        status = mix_add_uncapped(run->best, capped, block, 1, run->cap.of_best, run->candidate);
        POOL_EACH (entry, &run->best->atoms, block) {
            entry->kept = entry->mass;
        }
    }
    mix_destroy(capped);
    return status;
}
