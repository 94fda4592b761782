/* Optimistic Hedge (Rakhlin and Sridharan, 2013) as a solver.
 *
 *     for t = 1 .. T:
 *         w_t,i ~ exp(-eta * (slack_i(x_1) + ... + slack_i(x_t-1) + slack_i(x_t-1)) / width)
 *         x_t,a ~ exp(-eta * (the value of atom a under w_1 + ... + w_t) / width), in each block
 *     return the averages of the x_t and of the w_t
 *
 * The weights' regret grows only with how much the answers change. Best responses jump, so the
 * oracle's side plays exponential weights too (softened.h). It moves second, so it needs no
 * forecast, and its regret falls by as much as its changes add to the other side's. */
#include "methods/arora_hazan_kale/loop.h"
#include "methods/builtin.h"

#include <math.h>

static ahk_schedule schedule(const ahk_terms *terms)
{
    const double ratio = terms->width / terms->error;
    if (terms->blocks == 0) {
        /* Against best responses a loss can change by twice the width, so the average regret is at
         * most width * (ln m / (eta T) + 2 eta). */
        const double eta = fmin(1, 1 / (4 * ratio));
        return (ahk_schedule){.eta = eta, .rounds = 2 * ratio * terms->entropy / eta};
    }
    /* At eta = 1 the changes cancel, and the regrets sum to the width times ln m, plus ln of each
     * block's atoms, plus 1 for the first round. A block is taken to use at most m atoms. */
    return (ahk_schedule){.eta = 1, .rounds = ratio * ((1.0 + terms->blocks) * terms->entropy + 1)};
}

static mwu_status create(mwu_run *run, const mwu_options *options, void **state)
{
    static const ahk_style style = {
        .rule = MWU_RULE_OPTIMISTIC, .schedule = schedule, .softens = true};
    return ahk_create(run, options, &style, state);
}

const mwu_method_table method_optimistic =
    AHK_METHOD("optimistic", "Hedge with the last loss counted twice; 1/T on games", create);
