/* Hedge (Freund and Schapire, 1997) as a solver (Arora, Hazan and Kale, 2012, section 3.3).
 *
 *     w = 1
 *     for t = 1 .. T:
 *         x_t = the oracle's answer to the limits, summed by w / sum(w)
 *         w_i *= exp(-eta * slack_i(x_t) / width)
 *     return the average of the x_t
 *
 * The loop is ahk_play_round(), and the update is MWU_RULE_HEDGE. */
#include "methods/arora_hazan_kale/loop.h"
#include "methods/builtin.h"

#include <math.h>

/* For eta <= 1 the regret of a round is at most width * (ln m / (eta T) + eta) on average. This
 * makes each term half of the error. */
static ahk_schedule schedule(const ahk_terms *terms)
{
    const double eta = fmin(1, terms->error / (2 * terms->width));
    return (ahk_schedule){.eta = eta, .rounds = terms->entropy / (eta * eta)};
}

static mwu_status create(mwu_run *run, const mwu_options *options, void **state)
{
    static const ahk_style style = {.rule = MWU_RULE_HEDGE, .schedule = schedule};
    return ahk_create(run, options, &style, state);
}

const mwu_method_table method_hedge =
    AHK_METHOD("hedge", "exponential weights and averaged answers", create);
