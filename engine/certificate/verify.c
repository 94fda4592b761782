/* Holds what a solution file claims against the bounds that are recomputed from it. */
#include "certificate/format.h"
#include "certificate/generic.h"
#include "core/gap.h"
#include "core/objects.h"

#include <mwu/json.h>

#include <float.h>
#include <inttypes.h>
#include <math.h>
#include <string.h>

/* As for the options that give such a size. */
static const double LARGEST_SIZE = 1e100;

/* Each figure takes a pass over the others, and no plugin reports nearly this many. */
enum { MOST_FIGURES = 100 };

static const mwu_verdict NO_VERDICT = {
    .lower = -INFINITY, .upper = INFINITY, .objective = NAN, .violation = NAN};

static bool agree(double claimed, double proved, double terms)
{
    return isfinite(proved) && fabs(claimed - proved) <= MWU_TOLERANCE * (fabs(proved) + terms);
}

/* NaN if the file does not say. */
static double read_claim(mwu_json_reader *reader, const char *key)
{
    return mwu_json_find(reader, key) ? mwu_json_read_real(reader) : NAN;
}

void mwu_json_check_real(mwu_json_reader *reader, const char *key, double value, double tolerance)
{
    const double claimed = read_claim(reader, key);
    if (!isnan(claimed) && !(isfinite(tolerance) && fabs(claimed - value) <= tolerance)) {
        mwu_json_fail(reader, MWU_FAILED, "%s is given as %.15g, but recomputes to %.15g", key,
                      claimed, value);
    }
}

void solution_identify(mwu_json_reader *reader, mwu_instance *instance)
{
    const char *plugin = instance->plugin->table->name;
    if (mwu_json_find(reader, "format") &&
        strcmp(mwu_json_read_string(reader), SOLUTION_FORMAT) != 0) {
        mwu_json_fail(reader, MWU_BAD_INPUT, "the format is not \"%s\"", SOLUTION_FORMAT);
    }
    if (mwu_json_find(reader, "version")) {
        const int64_t version = mwu_json_read_integer(reader);
        if (version > SOLUTION_VERSION) {
            mwu_json_fail(reader, MWU_BAD_INPUT,
                          "the file is of version %" PRId64
                          ", and mwu %s reads up to version %d; use a newer mwu",
                          version, mwu_version(), SOLUTION_VERSION);
        } else if (version < 1) {
            mwu_json_fail(reader, MWU_BAD_INPUT, "there is no version %" PRId64, version);
        }
    }
    if (mwu_json_find(reader, "plugin")) {
        const char *name = mwu_json_read_string(reader);
        if (strcmp(name, plugin) != 0) {
            mwu_json_fail(reader, MWU_BAD_INPUT, "this is a solution for the plugin %s, not %s",
                          name, plugin);
        }
    }
    const double size = read_claim(reader, SOLUTION_SIZE);
    instance_assume(instance, size > 0 && size <= LARGEST_SIZE ? size : 0);
}

/* Gives the file's own spelling of the bound, or the proved one if it has none. */
static double check_bound(mwu_json_reader *reader, const char *side, double proved, double terms)
{
    const double claimed = read_claim(reader, side);
    if (isnan(claimed)) {
        return proved;
    }
    if (!isfinite(proved)) {
        mwu_json_fail(reader, MWU_FAILED, "%s is given as %.15g, but nothing in the file proves it",
                      side, claimed);
    } else if (!agree(claimed, proved, terms)) {
        mwu_json_fail(reader, MWU_FAILED, "%s is given as %.15g, but recomputes to %.15g", side,
                      claimed, proved);
    }
    return claimed;
}

/* A file that names no tolerance can be held only to having both bounds. */
static void check_solved(mwu_json_reader *reader, double lower, double upper)
{
    if (!isfinite(lower) || !isfinite(upper)) {
        mwu_json_fail(reader, MWU_FAILED, "the status is solved, but there is no %s bound",
                      isfinite(lower) ? "upper" : "lower");
    }
    const double abs_eps = read_claim(reader, "abs_eps");
    const double eps = read_claim(reader, "eps");
    const double gap = interval_gap(lower, upper);
    if (gap > eps && !(upper - lower <= abs_eps)) {
        mwu_json_fail(reader, MWU_FAILED, "the status is solved, but the gap %.9g is over eps %.9g",
                      gap, eps);
    }
}

/* The point must be within eps of the limits, and of the dual bound. */
static void check_approximate(mwu_json_reader *reader, double dual)
{
    const double violation = read_claim(reader, "violation");
    const double objective = read_claim(reader, "objective");
    const double eps = read_claim(reader, "eps");
    const double gap = interval_gap(fmin(objective, dual), fmax(objective, dual));
    if (isnan(violation) || isnan(objective)) {
        mwu_json_fail(reader, MWU_FAILED, "the status is approximate, but with no %s",
                      isnan(violation) ? "violation" : "objective");
    } else if (violation > eps) {
        mwu_json_fail(reader, MWU_FAILED,
                      "the status is approximate, but the violation %.9g is over eps %.9g",
                      violation, eps);
    } else if (gap > eps && !(fabs(objective - dual) <= read_claim(reader, "abs_eps"))) {
        mwu_json_fail(reader, MWU_FAILED,
                      "the status is approximate, but the objective is not within eps of a bound");
    }
}

/* That the bound had stopped rising cannot be seen in a file, but that there is one can. */
static void check_settled(mwu_json_reader *reader, double lower, double upper)
{
    const bool has_solution =
        !isnan(read_claim(reader, "objective")) && isnan(read_claim(reader, "violation"));
    if ((isfinite(lower) != 0) + (isfinite(upper) != 0) <= has_solution) {
        mwu_json_fail(reader, MWU_FAILED, "the status is settled, but there is no dual bound");
    }
}

static void check_status(mwu_json_reader *reader, double lower, double upper)
{
    if (!mwu_json_find(reader, "status")) {
        return;
    }
    const char *status = mwu_json_read_string(reader);
    if (strcmp(status, mwu_outcome_name(MWU_OUTCOME_SOLVED)) == 0) {
        check_solved(reader, lower, upper);
    } else if (strcmp(status, mwu_outcome_name(MWU_OUTCOME_APPROXIMATE)) == 0) {
        check_approximate(reader, isfinite(lower) ? lower : upper);
    } else if (strcmp(status, mwu_outcome_name(MWU_OUTCOME_SETTLED)) == 0) {
        check_settled(reader, lower, upper);
    } else if (strcmp(status, mwu_outcome_name(MWU_OUTCOME_LIMIT)) != 0 &&
               strcmp(status, mwu_outcome_name(MWU_OUTCOME_INTERRUPTED)) != 0) {
        mwu_json_fail(reader, MWU_FAILED, "the file does not prove the status \"%s\"", status);
    }
}

static void compare_figure(mwu_json_reader *reader, const char *name, double member)
{
    mwu_json_find(reader, "figures");
    mwu_json_enter_object(reader);
    for (const char *found = NULL; (found = mwu_json_next_member(reader));) {
        if (strcmp(found, name) != 0) {
            mwu_json_skip(reader);
        } else if (!agree(mwu_json_read_real(reader), member, 0)) {
            mwu_json_fail(reader, MWU_FAILED, "the figure %s differs from %.15g", name, member);
        }
    }
}

/* A figure that the plugin also wrote as a member, which it has checked, must say the same. */
static void check_figures(mwu_json_reader *reader)
{
    for (int64_t wanted = 0; wanted < MOST_FIGURES && mwu_json_find(reader, "figures"); wanted++) {
        mwu_json_enter_object(reader);
        const char *found = mwu_json_next_member(reader);
        for (int64_t k = 0; found && k < wanted; k++) {
            mwu_json_skip(reader);
            found = mwu_json_next_member(reader);
        }
        if (!found) {
            return;
        }
        char name[MESSAGE_SIZE];
        snprintf(name, sizeof name, "%s", found);
        if (mwu_json_find(reader, name)) {
            compare_figure(reader, name, mwu_json_read_real(reader));
        }
    }
}

static void check_claims(mwu_json_reader *reader, double proved_lower, double proved_upper,
                         double terms)
{
    const double lower = check_bound(reader, "lower", proved_lower, terms);
    const double upper = check_bound(reader, "upper", proved_upper, terms);

    /* The value of a point that is not feasible is no bound. */
    const bool bounds_objective =
        isnan(read_claim(reader, "violation")) || (isfinite(lower) && isfinite(upper));
    const double objective = read_claim(reader, "objective");
    if (bounds_objective && !isnan(objective) && !agree(objective, proved_lower, terms) &&
        !agree(objective, proved_upper, terms)) {
        mwu_json_fail(reader, MWU_FAILED,
                      "objective is given as %.15g, which is neither bound of [%.15g, %.15g]",
                      objective, proved_lower, proved_upper);
    }

    /* A small gap magnifies the bounds' rounding, so it is held to the bounds as given. */
    const double gap = interval_gap(lower, upper);
    const double claimed = read_claim(reader, "gap");
    if (!isnan(claimed) && !agree(claimed, gap, 0) && fabs(claimed - gap) > 4 * DBL_EPSILON) {
        mwu_json_fail(reader, MWU_FAILED, "gap is given as %.15g, but recomputes to %.15g", claimed,
                      gap);
    }
    check_status(reader, lower, upper);
    check_figures(reader);
}

static mwu_status recompute(mwu_context *context, mwu_instance *instance, mwu_json_reader *reader,
                            verdict *found)
{
    const mwu_ext_verify *own = instance->plugin->verify;
    if (!own) {
        return generic_verify(context, instance, reader, found);
    }
    mwu_status status = own->verify(context, instance->data, reader, &found->proved);
    if (status == MWU_OK && isnan(found->proved.violation) && read_claim(reader, "violation") > 0 &&
        mwu_json_find(reader, generic_get_keys(instance->plugin, true)->atoms)) {
        verdict point = {.proved = found->proved};
        status = generic_verify(context, instance, reader, &point);
        found->proved.objective = point.proved.objective;
        found->proved.violation = point.proved.violation;
    }
    found->stated_lower = found->proved.lower;
    found->stated_upper = found->proved.upper;
    return status;
}

static mwu_status judge(mwu_context *context, mwu_instance *instance, const char *path,
                        mwu_json_reader *reader)
{
    verdict found = {.proved = instance->verified};
    const char *claim = mwu_json_find(reader, "status") ? mwu_json_read_string(reader) : "";
    const bool solved = strcmp(claim, mwu_outcome_name(MWU_OUTCOME_SOLVED)) == 0;
    const bool unbounded = strcmp(claim, mwu_outcome_name(MWU_OUTCOME_UNBOUNDED)) == 0;
    if (unbounded || strcmp(claim, mwu_outcome_name(MWU_OUTCOME_INFEASIBLE)) == 0) {
        return generic_refute(context, instance, reader, unbounded);
    }
    const mwu_status status = recompute(context, instance, reader, &found);
    instance->verified = found.proved;
    if (status == MWU_INFEASIBLE || status == MWU_UNBOUNDED) {
        return MWU_FAIL(context, MWU_FAILED, "the instance has no optimum to bound: %s",
                        mwu_context_message(context));
    }
    if (status != MWU_OK || mwu_json_status(reader) != MWU_OK) {
        return status != MWU_OK ? status : mwu_json_status(reader);
    }
    const double lower = found.proved.lower;
    const double upper = found.proved.upper;
    const double terms = found.proved.terms;
    if (!(terms >= 0 && isfinite(terms))) {
        return MWU_FAIL(context, MWU_FAILED, "plugin %s: verify() gave terms of size %g",
                        instance->plugin->table->name, terms);
    }
    if (isnan(lower) || isnan(upper) || lower == INFINITY || upper == -INFINITY ||
        lower - upper > 4 * MWU_TOLERANCE * (fabs(upper) + terms)) {
        return MWU_FAIL(context, MWU_FAILED, "%s: the bounds recompute to [%.15g, %.15g]", path,
                        lower, upper);
    }
    check_claims(reader, found.stated_lower, found.stated_upper, terms);
    /* An inexact oracle may prove less than the file states. The value of a dense store cannot be
     * checked at all, which has had its note. */
    const bool stored = instance->form.has_dense && (isfinite(lower) || isfinite(upper));
    if (solved && (lower != found.stated_lower || upper != found.stated_upper)) {
        check_solved(reader, stored && isinf(lower) ? found.stated_lower : lower,
                     stored && isinf(upper) ? found.stated_upper : upper);
    }
    /* A solve that was cut short may have nothing to show but its nearest point. */
    const bool has_nearest = !isnan(found.proved.violation) && instance->described &&
                             !(instance->form.flags & MWU_APPROXIMATE);
    if (mwu_json_status(reader) == MWU_OK && !isfinite(lower) && !isfinite(upper) && !has_nearest) {
        return MWU_FAIL(context, MWU_FAILED, "%s: the file proves no bound", path);
    }
    return mwu_json_status(reader);
}

/* Lists the options that the file was written with and that now have other values. */
static void list_changed_options(mwu_json_reader *reader, const mwu_options *options, char *list,
                                 size_t size)
{
    if (!options || !mwu_json_find(reader, SOLUTION_OPTIONS)) {
        return;
    }
    mwu_json_enter_object(reader);
    for (const char *name = NULL; (name = mwu_json_next_member(reader));) {
        const char *now = mwu_options_text(options, name);
        const char *then = mwu_json_read_string(reader);
        if (!now || strcmp(now, then) != 0) {
            const size_t used = strlen(list);
            snprintf(list + used, size - used, " %s=%s", name, then);
        }
    }
}

mwu_status mwu_instance_verify_reader(mwu_context *context, mwu_instance *instance,
                                      const char *path, mwu_json_reader *reader)
{
    instance->verified = NO_VERDICT;
    char changed[MESSAGE_SIZE / 4] = "";
    solution_identify(reader, instance);
    list_changed_options(reader, instance->options, changed, sizeof changed);
    if (mwu_json_status(reader) != MWU_OK) {
        return mwu_json_status(reader);
    }
    const mwu_status status = judge(context, instance, path, reader);
    if ((status == MWU_FAILED || status == MWU_BAD_INPUT) && *changed) {
        mwu_context_explain(context, "%s; the solution was found with other options:%s",
                            mwu_context_message(context), changed);
    }
    return status;
}

mwu_status mwu_instance_verify(mwu_context *context, mwu_instance *instance, const char *path,
                               double *lower, double *upper)
{
    instance->verified = NO_VERDICT;
    mwu_json_reader *reader = NULL;
    mwu_status status = mwu_json_open_reader(context, path, &reader);
    if (status == MWU_OK) {
        status = mwu_instance_verify_reader(context, instance, path, reader);
    }
    mwu_json_close_reader(reader);
    *lower = instance->verified.lower;
    *upper = instance->verified.upper;
    return status;
}

const mwu_verdict *mwu_instance_get_verdict(const mwu_instance *instance)
{
    return &instance->verified;
}
