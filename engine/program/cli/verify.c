#include "core/gap.h"
#include "program/cli/interval.h"
#include "program/cli/subject.h"

#include <mwu/json.h>

static void print_text(const console *out, const mwu_verdict *found, double gap,
                       const char *outcome)
{
    const interval_text text = interval_format(found->lower, found->upper, gap);
    if (outcome) {
        printf("valid\n%s: ", outcome);
        console_put(stdout, mwu_context_message(out->context));
        putchar('\n');
    } else if (isnan(found->violation)) {
        printf("valid\nlower      %s\nupper      %s\ngap        %s\n", text.lower, text.upper,
               text.gap);
    } else {
        printf("valid\nlower      %s\nupper      %s\nobjective  %.12g\nviolation  %.3g\n",
               text.lower, text.upper, found->objective, found->violation);
    }
    if (found->assumption) {
        fputs("assuming   ", stdout);
        console_put(stdout, found->assumption);
        putchar('\n');
    }
}

/* `outcome` is "infeasible" or "unbounded" if the file proves that, and otherwise NULL. */
static mwu_status print_verdict(console *out, const mwu_verdict *found, const char *outcome)
{
    const double gap = fmax(0, interval_gap(found->lower, found->upper));
    if (!out->json) {
        if (!out->quiet) {
            print_text(out, found, gap, outcome);
        }
        return MWU_OK;
    }
    out->json = false; /* a failure from here on must not add a second object */
    mwu_json_writer *writer = NULL;
    const mwu_status status = mwu_json_open_writer(out->context, stdout, &writer);
    if (status != MWU_OK) {
        return status;
    }
    mwu_json_write_string(writer, "status", "valid");
    if (outcome) {
        mwu_json_write_string(writer, "proves", outcome);
    }
    mwu_json_write_real(writer, "lower", found->lower);
    mwu_json_write_real(writer, "upper", found->upper);
    mwu_json_write_real(writer, "gap", gap);
    if (!isnan(found->violation)) {
        mwu_json_write_real(writer, "objective", found->objective);
        mwu_json_write_real(writer, "violation", found->violation);
    }
    if (found->assumption) {
        mwu_json_write_string(writer, "assumption", found->assumption);
    }
    return mwu_json_close_writer(writer);
}

static int check(console *out, mwu_instance *instance, const char *path, mwu_json_reader *reader)
{
    mwu_status status = mwu_instance_verify_reader(out->context, instance, path, reader);
    if (status == MWU_FAILED) {
        if (!out->json && !out->quiet) {
            puts("invalid");
            fflush(stdout);
        }
        return console_fail_as(out, status, "invalid", NULL);
    }
    const char *outcome = status == MWU_INFEASIBLE  ? "infeasible"
                          : status == MWU_UNBOUNDED ? "unbounded"
                                                    : NULL;
    if (status == MWU_OK || outcome) {
        status = print_verdict(out, mwu_instance_get_verdict(instance), outcome);
    }
    return status == MWU_OK ? EXIT_DONE : console_fail(out, status, NULL);
}

static int run(console *out, const arguments *given)
{
    const char *path = given->operands[2];
    subject problem;
    mwu_json_reader *reader = NULL;
    mwu_status status = subject_load(out->context, given, NULL, &problem);
    if (status == MWU_OK) {
        status = subject_open_with(out->context, &problem, path, &reader);
    }
    const int code = status == MWU_OK ? check(out, problem.instance, path, reader)
                                      : console_fail(out, status, NULL);
    mwu_json_close_reader(reader);
    subject_clear(&problem);
    return code;
}

static const flag flags[] = {
    {.name = "set", .value = "KEY=VALUE", .help = "an option of the plugin; repeatable"},
    {.name = "json", .help = "print the verdict as one JSON object"},
    {.name = "quiet", .letter = 'q', .help = "print only errors"},
    {.name = "verbose", .letter = 'v', .help = "print the plugin's log"},
    {0},
};

const command verify_command = {
    .name = "verify",
    .operands = {"PLUGIN", "FILE", "SOLUTION"},
    .summary = "Recompute both bounds from an instance and a solution file alone",
    .details =
        "SOLUTION is what `mwu solve --solution` wrote. The plugin takes the options recorded\n"
        "there, unless --set gives others. Either file may be - for standard\n"
        "input.\n\n"
        "Exit: 0 valid, 1 invalid, 2 bad usage or a malformed file.",
    .flags = flags,
    .run = run,
};
