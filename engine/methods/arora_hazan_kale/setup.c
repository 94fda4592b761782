/* The options and the state of the Arora-Hazan-Kale loop. */
#include "methods/arora_hazan_kale/loop.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

const mwu_option ahk_options[] = {
    {.name = "schedule",
     .type = MWU_OPTION_CHOICE,
     .fallback = "adaptive",
     .choices = "adaptive|theory",
     .help =
         "fit the step to the losses and stop on the gap, or run the published step and rounds"},
    {.name = "search",
     .type = MWU_OPTION_CHOICE,
     .fallback = "aggregate",
     .choices = "aggregate|bisect",
     .help = "let the oracle optimise under the summed limits, or play a game for each guess"},
    {.name = "eta",
     .help = "a fixed step, for losses divided by the width",
     .least = DBL_EPSILON,
     .most = 1 / DBL_EPSILON},
    {.name = "width",
     .help = "the largest loss, in place of the plugin's; a wider answer counts as part of a round",
     .least = 1 / MWU_LARGEST_LOSS,
     .most = MWU_LARGEST_LOSS},
    {.name = "tail",
     .type = MWU_OPTION_FLAG,
     .fallback = "yes",
     .help = "offer the average of the later answers too (not with schedule=theory)"},
    {0}};

static bool is_chosen(const mwu_options *options, const char *name, const char *choice)
{
    return strcmp(mwu_options_text(options, name), choice) == 0;
}

const char *ahk_refuse(const mwu_form *form, const mwu_options *options)
{
    const bool theory = is_chosen(options, "schedule", "theory");
    if (theory && !(mwu_options_real(options, "eps") > 0)) {
        return "schedule=theory needs an eps above 0";
    }
    if ((theory || mwu_options_given(options, "eta")) && !form->has_width &&
        !mwu_options_given(options, "width")) {
        return "a fixed step needs the option width, as the plugin declares none";
    }
    return NULL;
}

static void list_experts(ahk *self)
{
    const mwu_form *form = self->form;
    for (int32_t i = 0; i < form->resources; i++) {
        const double factor = form->factors[i];
        const double level = form->goal == MWU_MIN_COST ? factor * form->limits[i] : 0;
        if (factor != 0) {
            self->limit_experts[self->limit_expert_count++] = (limit_expert){i, factor, level};
        }
        if (factor != 0 && form->relations[i] == MWU_EQUAL) {
            self->limit_experts[self->limit_expert_count++] = (limit_expert){i, -factor, -level};
        }
    }
    self->expert_count = self->limit_expert_count + (self->bisects && form->goal == MWU_MIN_COST);
}

mwu_status ahk_create(mwu_run *run, const mwu_options *options, const ahk_style *style,
                      void **state)
{
    const mwu_form *form = mwu_run_get_form(run);
    const int64_t most_experts = (int64_t)form->resources + form->equal + 1;
    ahk *self = *state = most_experts <= INT32_MAX ? malloc(sizeof *self) : NULL;
    if (!self) {
        return MWU_OUT_OF_MEMORY(mwu_run_get_context(run));
    }
    const bool theory = is_chosen(options, "schedule", "theory");
    *self = (ahk){.run = run,
                  .form = form,
                  .standing = mwu_run_get_standing(run),
                  .style = style,
                  .theory = theory,
                  .bisects = is_chosen(options, "search", "bisect"),
                  .keeps_tail = !theory && mwu_options_flag(options, "tail"),
                  .given_eta = mwu_options_real(options, "eta"),
                  .given_width = mwu_options_real(options, "width"),
                  .limit_experts = mwu_array_create(most_experts, sizeof(limit_expert)),
                  .losses = mwu_array_create(most_experts, sizeof(double)),
                  .weights = mwu_array_create(form->resources, sizeof(double)),
                  .loads = mwu_array_create(form->resources, sizeof(double)),
                  .weight_sums = mwu_array_create(form->resources, sizeof(double)),
                  .ceiling = INFINITY,
                  .tolerance = mwu_options_real(options, "eps")};
    /* Only a game of min-max lets each block choose alone, and dense atoms are too big to keep. */
    const bool softens =
        style->softens && !form->has_dense && (self->bisects || form->goal != MWU_MIN_COST);
    self->oracle_side = softens ? softened_create(form) : NULL;
    if (!self->limit_experts || !self->losses || !self->weights || !self->loads ||
        !self->weight_sums || (softens && !self->oracle_side)) {
        return MWU_OUT_OF_MEMORY(mwu_run_get_context(run));
    }
    list_experts(self);
    const mwu_status status = mwu_mix_create(run, &self->answers);
    return status == MWU_OK && self->keeps_tail ? mwu_mix_create(run, &self->tail) : status;
}

void ahk_destroy(void *state)
{
    ahk *self = state;
    mwu_experts_destroy(self->experts);
    softened_destroy(self->oracle_side);
    free(self->limit_experts);
    free(self->losses);
    free(self->weights);
    free(self->loads);
    free(self->weight_sums);
    free(self);
}
