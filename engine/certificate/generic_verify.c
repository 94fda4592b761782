/* Verifying a generic file. The dual side is proved by asking the oracle afresh. */
#include "certificate/generic.h"
#include "core/form.h"
#include "core/gap.h"
#include "solve/atoms.h"
#include "solve/run.h"

#include <stdlib.h>

/* An oracle with a randomised bound iterates, and would never reach an accuracy of 0. */
static const double ITERATIVE_ACCURACY = 1e-6;
/* For each of at most some millions of questions. */
static const double RISK = 1e-13;
/* The share of the largest terms that an oracle which subtracts them may lose. */
static const double CANCELLATION = 1e-13;

mwu_status audit_ask(audit *self, mwu_query *query, const mwu_reply **reply)
{
    query->accuracy = self->form->flags & MWU_RANDOMISED_BOUND ? ITERATIVE_ACCURACY : 0;
    query->risk = RISK;
    query->seed = mwu_random_bits(&(mwu_random){query->seed});
    query->threads = 1;
    return mwu_probe_respond(self->context, self->probe, query, reply);
}

double audit_measure_noise(double weighted_limits)
{
    return CANCELLATION * weighted_limits;
}

static bool read_weights(audit *self, double *weights)
{
    mwu_json_reader *reader = self->reader;
    if (!mwu_json_find(reader, self->keys->weights)) {
        return false;
    }
    mwu_json_read_reals(reader, weights, self->form->resources);
    const int32_t wrong = weights_find_wrong(self->form, weights);
    if (wrong >= 0) {
        mwu_json_fail(reader, MWU_FAILED, "resource %d has the weight %g, of the wrong sign", wrong,
                      weights[wrong]);
    }
    return true;
}

/* The oracle's answer to the file's weights. */
typedef struct hearing {
    double bound, value, size; /* the last two of its atoms */
    double allowed, allowed_size;
} hearing;

static mwu_status hear_oracle(audit *self, hearing *heard)
{
    const mwu_reply *reply = NULL;
    const mwu_status status = audit_ask(self, &self->query, &reply);
    if (status != MWU_OK) {
        return status;
    }
    heard->bound = reply->bound;
    for (int64_t k = 0; k < reply->count; k++) {
        const mwu_atom *atom = &reply->atoms[k];
        heard->value += self->floors[atom->block] = mwu_atom_value(atom, &self->query);
        heard->size += atom_measure_terms(atom, &self->query);
    }
    heard->allowed = weights_sum_limits(self->form, self->query.weights, &heard->allowed_size);
    /* With unbounded masses an error counts once for each unit of mass, so the limits, which are
     * for all of them, excuse none. */
    const double scale = self->form->flags & MWU_UNBOUNDED_MASS
                             ? mwu_probe_get_problem(self->probe)->least_cost
                             : heard->allowed_size;
    self->noise = audit_measure_noise(scale + heard->size);
    /* No block's atom is further from the best than all of them together. */
    const double doubt = fmax(0, heard->value - heard->bound);
    for (int32_t block = 0; block < self->form->blocks; block++) {
        self->floors[block] -= doubt;
    }
    return MWU_OK;
}

/* As in solve/dual.c. */
static amount convert_bound(const audit *self, const hearing *heard, double bound)
{
    const mwu_form *form = self->form;
    if ((form->flags & MWU_UNBOUNDED_MASS) && isfinite(bound)) {
        const double divisor =
            form_find_farley_weight(mwu_probe_get_problem(self->probe), 1, bound);
        return (amount){-heard->allowed / divisor, heard->allowed_size / divisor};
    }
    if (form->goal == MWU_MIN_COST) {
        return (amount){bound - heard->allowed, fabs(bound) + heard->allowed_size};
    }
    const double divisor = heard->allowed_size;
    return divisor > 0 ? (amount){bound / divisor, fabs(bound) / divisor} : (amount){-INFINITY, 0};
}

/* An inexact oracle may prove less today than the file's bound, and yet not refute it. */
static void judge_bound(audit *self, const hearing *heard, amount *proved, amount *stated)
{
    const bool given = mwu_json_find(self->reader, self->keys->bound);
    const double bound = given ? mwu_json_read_real(self->reader) : heard->bound;
    const double rounding = MWU_TOLERANCE * heard->size + self->noise;
    const bool confirmed = bound <= heard->bound + rounding;
    if (bound > heard->value + rounding) {
        mwu_json_fail(self->reader, MWU_FAILED,
                      "the bound is %.15g, but under the file's weights the oracle has atoms of "
                      "value %.15g",
                      bound, heard->value);
    } else if (!confirmed) {
        mwu_log(self->context, MWU_LOG_NOTE,
                "not checked: the file's bound of %.12g; the oracle is inexact and proves %.12g, "
                "which is used instead",
                bound, heard->bound);
    } else if (self->form->flags & MWU_RANDOMISED_BOUND) {
        mwu_log(self->context, MWU_LOG_NOTE,
                "the oracle's bound is randomised, and wrong with a chance of at most %g", RISK);
    }
    *stated = convert_bound(self, heard, bound);
    *proved = confirmed ? *stated : convert_bound(self, heard, heard->bound);
}

static double convert_value(const mwu_problem *problem, double value, bool is_dual)
{
    double sides[2];
    interval_convert(problem, value, value, &sides[0], &sides[1]);
    return sides[interval_rises(problem) != is_dual];
}

/* NaN if the file does not say. */
static double read_claim(audit *self, const char *key)
{
    return mwu_json_find(self->reader, key) ? mwu_json_read_real(self->reader) : NAN;
}

/* Atoms that need not meet the limits prove no bound, but what is said of them can be checked. */
static void judge_near_point(audit *self, amount cost, double dual, mwu_verdict *found)
{
    const mwu_problem *problem = mwu_probe_get_problem(self->probe);
    mwu_json_reader *reader = self->reader;
    const double objective = convert_value(problem, cost.value, false);
    const double slack = MWU_TOLERANCE * (fabs(problem->scale) * cost.terms + fabs(objective));
    found->objective = objective;
    found->violation = self->violation;
    if (fabs(read_claim(self, "objective") - objective) > slack) {
        mwu_json_fail(reader, MWU_FAILED, "objective recomputes to %.15g", objective);
    }
    if (fabs(read_claim(self, "violation") - self->violation) >
        MWU_TOLERANCE * (1 + self->violation)) {
        mwu_json_fail(reader, MWU_FAILED, "violation recomputes to %.15g", self->violation);
    }
    const double eps = read_claim(self, "eps");
    const double abs_eps = read_claim(self, "abs_eps");
    const double bound = convert_value(problem, dual, true);
    const double gap = interval_gap(fmin(bound, objective), fmax(bound, objective));
    const bool close = gap <= eps || fabs(bound - objective) <= abs_eps + slack;
    if (!isnan(eps) && !(self->violation <= eps && close) && mwu_json_find(reader, "status") &&
        strcmp(mwu_json_read_string(reader), mwu_outcome_name(MWU_OUTCOME_APPROXIMATE)) == 0) {
        mwu_json_fail(reader, MWU_FAILED,
                      "the status is approximate, but the violation %.9g or the gap %.9g is over "
                      "eps %.9g",
                      self->violation, gap, eps);
    }
}

/* The value in the user's units; or the file's own spelling of it, if that is within rounding.
 * Near an optimum of 0, rounding is large beside the value itself. */
static double settle(audit *self, amount side, bool is_dual, bool trusted)
{
    const mwu_problem *problem = mwu_probe_get_problem(self->probe);
    const char *key = interval_rises(problem) == is_dual ? "lower" : "upper";
    const double slack = MWU_TOLERANCE * side.terms;
    const double one = convert_value(problem, side.value - slack, is_dual);
    const double other = convert_value(problem, side.value + slack, is_dual);
    const double claim = read_claim(self, key);
    const bool near =
        isfinite(one) && isfinite(other) && claim >= fmin(one, other) && claim <= fmax(one, other);
    return near || (trusted && !isnan(claim)) ? claim : convert_value(problem, side.value, is_dual);
}

static mwu_status weigh_file(audit *self, double *weights, verdict *found)
{
    const mwu_form *form = self->form;
    const bool has_weights = read_weights(self, weights);
    hearing heard = {0};
    mwu_status status = mwu_json_status(self->reader);
    if (status != MWU_OK || (status = hear_oracle(self, &heard)) != MWU_OK) {
        return status;
    }
    /* Where nothing has a limit or a load, the engine needs no weights to prove t >= 0. */
    const bool idle = form->goal == MWU_MIN_MAX && (form->blocks == 0 || form->at_most == 0);
    amount proved = {idle ? 0 : -INFINITY, 0};
    amount stated = proved;
    amount primal = {INFINITY, 0};
    if (has_weights) {
        judge_bound(self, &heard, &proved, &stated);
    }
    self->near = (form->flags & MWU_APPROXIMATE) ||
                 (form->goal == MWU_MIN_COST && read_claim(self, "violation") > 0);
    const bool has_atoms = mwu_json_find(self->reader, self->keys->atoms);
    if (has_atoms) {
        status = audit_atoms(self, &primal);
    } else if (form->has_dense) {
        mwu_log(self->context, MWU_LOG_NOTE,
                "not checked: the solution and its value, which the plugin keeps in a store of "
                "its own; that takes " MWU_EXT_VERIFY);
    }
    if (has_atoms && self->near) {
        judge_near_point(self, primal, stated.value, &found->proved);
        primal = (amount){INFINITY, 0};
    }
    /* Rounding may have crossed the bounds, and then the engine gave the primal one for both. */
    if (stated.value > primal.value &&
        stated.value - primal.value <= MWU_TOLERANCE * (stated.terms + primal.terms)) {
        stated = (amount){primal.value, stated.terms + primal.terms};
        proved = proved.value > primal.value ? stated : proved;
    }
    const double duals[] = {settle(self, proved, true, false), settle(self, stated, true, false)};
    const double primals[] = {settle(self, primal, false, false),
                              settle(self, primal, false, !has_atoms && form->has_dense)};
    const mwu_problem *problem = mwu_probe_get_problem(self->probe);
    const bool rises = interval_rises(problem);
    const double *lowers = rises ? duals : primals;
    const double *uppers = rises ? primals : duals;
    found->proved.lower = lowers[0];
    found->proved.upper = uppers[0];
    found->proved.assumption = problem->assumption;
    found->stated_lower = lowers[1];
    found->stated_upper = uppers[1];
    return status;
}

/* By Farkas' lemma: under the weights, every point loads more than the limits allow. */
static mwu_status weigh_proof(audit *self, double *weights)
{
    hearing heard = {0};
    read_weights(self, weights);
    mwu_status status = mwu_json_status(self->reader);
    if (status != MWU_OK || (status = hear_oracle(self, &heard)) != MWU_OK) {
        return status;
    }
    const bool cone = self->form->flags & MWU_UNBOUNDED_MASS;
    const double bound = !cone ? heard.bound : heard.bound >= 0 ? 0 : -INFINITY;
    if (self->form->goal == MWU_MIN_COST &&
        bound - heard.allowed > MWU_TOLERANCE / 2 * (fabs(bound) + heard.allowed_size)) {
        return MWU_FAIL(self->context, MWU_INFEASIBLE,
                        "under the weights every point has a load of at least %.12g, and the "
                        "limits allow %.12g",
                        bound, heard.allowed);
    }
    return MWU_OK;
}

/* Gives the audit its probe and its arrays, and hands it to one of the two judges. */
static mwu_status conduct(audit *self, mwu_instance *instance, verdict *found)
{
    mwu_status status = mwu_probe_create(self->context, instance, &self->probe);
    if (status == MWU_OK) {
        double *weights = mwu_array_create(self->form->resources, sizeof *weights);
        self->floors = mwu_array_create(self->form->blocks, sizeof *self->floors);
        self->query = (mwu_query){.weights = weights,
                                  .cost_weight = found && self->form->goal == MWU_MIN_COST,
                                  .last = self->form->blocks};
        status = !weights || !self->floors ? MWU_OUT_OF_MEMORY(self->context)
                 : found                   ? weigh_file(self, weights, found)
                                           : weigh_proof(self, weights);
        free(weights);
        free(self->floors);
    }
    mwu_probe_destroy(self->probe);
    return status;
}

mwu_status generic_refute(mwu_context *context, mwu_instance *instance, mwu_json_reader *reader,
                          bool unbounded)
{
    audit self = {.context = context,
                  .reader = reader,
                  .keys = generic_get_keys(instance->plugin, false),
                  .form = &instance->form};
    const mwu_status status = conduct(&self, instance, NULL);
    instance->verified.assumption = instance->problem.assumption;
    if (status == MWU_OK || status == (unbounded ? MWU_INFEASIBLE : MWU_UNBOUNDED)) {
        return mwu_json_fail(reader, MWU_FAILED, "the file does not prove the status \"%s\"",
                             unbounded ? "unbounded" : "infeasible");
    }
    return status;
}

mwu_status generic_verify(mwu_context *context, mwu_instance *instance, mwu_json_reader *reader,
                          verdict *found)
{
    audit self = {.context = context,
                  .reader = reader,
                  .keys = generic_get_keys(instance->plugin, true),
                  .form = &instance->form};
    const mwu_status status = conduct(&self, instance, found);
    if (status == MWU_OK && instance->plugin->solution && !instance->plugin->verify) {
        mwu_log(context, MWU_LOG_NOTE,
                "not checked: the members that the plugin wrote; that takes " MWU_EXT_VERIFY);
    }
    return status;
}
