/* The linear rule as a solver (Arora, Hazan and Kale, 2012, section 3.3).
 *
 *     w = 1
 *     for t = 1 .. T:
 *         x_t = the oracle's answer to the limits, summed by w / sum(w)
 *         w_i *= 1 - eta * slack_i(x_t) / width
 *     return the average of the x_t
 *
 * The loop is ahk_play_round(), and the update is MWU_RULE_LINEAR. */
#include "methods/arora_hazan_kale/loop.h"
#include "methods/builtin.h"

#include <math.h>

/* The regret grows with the size of the best expert's losses and not with their range, so the
 * rounds grow with narrow * width. A set cover has narrow = 1, and the width is the most sets that
 * hold one element, d: then eta = error / 4 and T = 8 d ln m / error^2. */
static ahk_schedule schedule(const ahk_terms *terms)
{
    const double narrow = fmax(terms->narrow, terms->error / 2); /* keeps eta at most 1/2 */
    const double eta = terms->error / (4 * narrow);
    return (ahk_schedule){.eta = eta,
                          .rounds = 2 * terms->width * terms->entropy / (eta * terms->error)};
}

static mwu_status create(mwu_run *run, const mwu_options *options, void **state)
{
    static const ahk_style style = {.rule = MWU_RULE_LINEAR, .schedule = schedule};
    return ahk_create(run, options, &style, state);
}

const mwu_method_table method_linear =
    AHK_METHOD("linear", "weights times 1 - eta * loss, and averaged answers", create);
