/* The small services that a run gives a method. */
#include "solve/run.h"

#include <math.h>

/* Offers are due in each of the first rounds, then whenever the count has grown by this part: they
 * take a vanishing share of the time, and the solve ends at most that much too late. */
enum { DUE_SPACING = 16 };

const mwu_form *mwu_run_get_form(const mwu_run *run)
{
    return run->form;
}

const mwu_standing *mwu_run_get_standing(const mwu_run *run)
{
    return &run->standing;
}

mwu_context *mwu_run_get_context(mwu_run *run)
{
    return run->context;
}

uint64_t mwu_run_draw_seed(mwu_run *run)
{
    return mwu_random_bits(&run->random);
}

mwu_status mwu_run_get_widths(mwu_run *run, const double **widths, double *cost)
{
    const char *name = run->plugin->table->name;
    if (!run->plugin->width) {
        return MWU_FAIL(run->context, MWU_UNSUITED,
                        "the method needs the widths, and plugin %s lacks the extension %s", name,
                        MWU_EXT_WIDTH);
    }
    if (!run->widths) {
        run->widths = mwu_array_create(run->form->resources, sizeof *run->widths);
        if (!run->widths) {
            return MWU_OUT_OF_MEMORY(run->context);
        }
        run->plugin->width->measure(run->instance->data, run->widths, &run->cost_width);
        run->cost_width *= run->cap.mass;
        for (int32_t i = 0; i < run->form->resources; i++) {
            run->widths[i] *= run->cap.mass;
        }
    }
    for (int32_t i = 0; i < run->form->resources; i++) {
        if (!(run->widths[i] >= 0)) {
            return MWU_FAIL(run->context, MWU_FAILED, "plugin %s gave resource %d the width %g",
                            name, i, run->widths[i]);
        }
    }
    *widths = run->widths;
    *cost = run->cost_width;
    return MWU_OK;
}

bool mwu_run_is_due(mwu_run *run, double estimate)
{
    const int64_t round = run->standing.rounds;
    if (round >= run->next_due_round) {
        run->next_due_round = round + 1 + round / DUE_SPACING;
        run->due_round = round;
    } else if (round != run->due_round && round >= run->next_guess_round &&
               mwu_run_suffices(run, run->standing.dual, estimate)) {
        run->next_guess_round = round + ++run->failed_guesses;
        run->due_round = round;
    }
    return round == run->due_round;
}

void mwu_run_count(mwu_run *run, double calls, double passes)
{
    run->oracle_calls += calls;
    run->passes += passes;
}

mwu_status mwu_run_sweep(mwu_run *run, mwu_mix *mix, mwu_sweep *sweep)
{
    const mwu_plugin *plugin = run->plugin;
    if (!plugin->dense || !plugin->dense->sweep) {
        return MWU_FAIL(run->context, MWU_UNSUITED,
                        "the method needs sweep() in %s, which plugin %s lacks; hedge does not",
                        MWU_EXT_DENSE, plugin->table->name);
    }
    run->context->message[0] = '\0';
    const mwu_status status =
        plugin->dense->sweep(run->context, run->instance->data, mix->store, sweep);
    run->passes += !sweep->last;
    run->store_terms = sweep->terms;
    run->algorithm = sweep->algorithm ? sweep->algorithm : run->algorithm;
    return plugin_blame(run->context, plugin, "sweep", status);
}

void run_restart(mwu_run *run)
{
    run->earlier_rounds += run->standing.rounds;
    run->standing.rounds = run->next_due_round = run->next_guess_round = run->failed_guesses = 0;
    run->due_round = -1;
    run->ended = false;
}

void mwu_run_end(mwu_run *run, const char *reason)
{
    run->ended = true;
    snprintf(run->reason, sizeof run->reason, "%s", reason);
}
