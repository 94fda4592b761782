#include "core/letters.h"
#include "program/check/suite.h"
#include "program/cli/command.h"
#include "program/experiment/watch.h"

#include <mwu/json.h>

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

enum { REPORT_VERSION = 1, MOST_TESTS = 64 };

static const mwu_option settings_table[] = {
    {.name = "seed", .type = MWU_OPTION_INTEGER, .fallback = "1", .most = 0x1p63},
    {.name = "time_limit", .fallback = "30", .least = 1e-3, .most = 1e6},
    {0},
};

typedef struct checkup {
    console *out;
    check_plan plan;
    const check_test *first;
    int count;
    finding *findings; /* [count] */
    int totals[FINDING_ERROR];
} checkup;

static mwu_status configure(mwu_context *context, const void *given, mwu_options *options)
{
    return arguments_apply(context, given, options, NULL);
}

static mwu_status read_settings(mwu_context *context, const arguments *given, check_plan *plan)
{
    mwu_options *settings = NULL;
    mwu_status status = mwu_options_create(context, settings_table, &settings);
    for (int k = 0; status == MWU_OK && k < given->flag_count; k++) {
        const given_flag *one = &given->flags[k];
        if (one->flag->option) {
            status = mwu_options_set(context, settings, one->flag->option, one->value);
        }
    }
    if (status == MWU_OK) {
        plan->seed = (uint64_t)mwu_options_integer(settings, "seed");
        plan->seconds = mwu_options_real(settings, "time_limit");
    }
    mwu_options_destroy(settings);
    return status;
}

static mwu_status choose_tests(mwu_context *context, const char *name, checkup *state)
{
    const char *names[MOST_TESTS];
    int count = 0;
    for (; check_tests[count].name && count < MOST_TESTS; count++) {
        names[count] = check_tests[count].name;
        if (name && strcmp(name, names[count]) == 0) {
            state->first = &check_tests[count];
            state->count = 1;
            state->plan.thorough = true;
            return MWU_OK;
        }
    }
    state->first = check_tests;
    state->count = count;
    return name ? MWU_FAIL(context, MWU_BAD_INPUT, "unknown test '%s'; the nearest known one is %s",
                           name, nearest_name(name, names, count))
                : MWU_OK;
}

/* Every test reads the instance anew, so one that can be read only once is copied. */
static mwu_status keep_input(mwu_context *context, check_plan *plan)
{
    const bool standard = strcmp(plan->path, "-") == 0;
    struct stat file;
    if (!standard && (stat(plan->path, &file) != 0 || !S_ISFIFO(file.st_mode))) {
        return MWU_OK;
    }
    const int source = standard ? dup(STDIN_FILENO) : open(plan->path, O_RDONLY | O_CLOEXEC);
    plan->input = source < 0 ? -1 : memfd_create("mwu-input", 0);
    char bytes[BUFSIZ];
    ssize_t count = -1;
    while (plan->input >= 0 && (count = read(source, bytes, sizeof bytes)) > 0 &&
           write(plan->input, bytes, count) == count) {
    }
    const mwu_status status = count == 0 ? MWU_OK
                                         : MWU_FAIL(context, MWU_BAD_INPUT, "%s: cannot read: %s",
                                                    plan->path, strerror(errno));
    if (source >= 0) {
        close(source);
    }
    plan->path = "-";
    return status;
}

static void print_line(const char *label, const char *text)
{
    printf("      %-10s ", label);
    console_put(stdout, text);
    putchar('\n');
}

static void print_finding(const checkup *state, const check_test *test, const finding *found)
{
    const bool failed = found->kind == FINDING_FAILED;
    const bool skipped = found->kind == FINDING_SKIPPED;
    if (state->out->json || (state->out->quiet && !failed)) {
        return;
    }
    printf("%-5s %-10s ", failed ? "FAIL" : skipped ? "skip" : "ok", test->name);
    console_put(stdout, skipped ? found->note : test->summary);
    putchar('\n');
    if (failed) {
        print_line("expected:", found->expected);
        print_line("got:", found->got);
        print_line("likely:", found->cause);
        printf("      %-10s add --test %s --seed %" PRIu64 "\n", "replay:", test->name,
               state->plan.seed);
    } else if (!skipped && *found->note) {
        print_line("note:", found->note);
    }
    fflush(stdout);
}

/* Each test opens the file, so its remarks would be repeated a score of times. */
static void hush(void *user, mwu_level level, const char *message)
{
    (void)user, (void)level, (void)message;
}

static mwu_status run_tests(checkup *state)
{
    mwu_context *context = state->out->context;
    const char *obstacle = NULL;
    if (!state->out->verbose) {
        mwu_context_on_log(context, hush, NULL);
    }
    watch_begin();
    for (int k = 0; k < state->count; k++) {
        const check_test *test = &state->first[k];
        finding *found = &state->findings[k];
        if (obstacle) {
            found->kind = FINDING_SKIPPED;
            snprintf(found->note, sizeof found->note, "%s must pass first", obstacle);
        } else {
            check_run(context, &state->plan, test, found);
        }
        if (found->kind == FINDING_ERROR) {
            return MWU_FAIL(context, found->status, "%s", found->got);
        }
        if (found->kind == FINDING_FAILED && (test->basic || found->hung)) {
            obstacle = test->name;
        }
        state->totals[found->kind]++;
        print_finding(state, test, found);
    }
    return MWU_OK;
}

static mwu_status print_json(const checkup *state)
{
    static const char *const words[] = {
        [FINDING_PASSED] = "passed", [FINDING_SKIPPED] = "skipped", [FINDING_FAILED] = "failed"};
    mwu_json_writer *writer = NULL;
    state->out->json = false; /* a failure from here on must not add a second object */
    const mwu_status status = mwu_json_open_writer(state->out->context, stdout, &writer);
    if (status != MWU_OK) {
        return status;
    }
    mwu_json_write_string(writer, "status", state->totals[FINDING_FAILED] ? "failed" : "passed");
    mwu_json_write_integer(writer, "version", REPORT_VERSION);
    mwu_json_write_integer(writer, "seed", (int64_t)state->plan.seed);
    mwu_json_begin_array(writer, "tests");
    for (int k = 0; k < state->count; k++) {
        const finding *found = &state->findings[k];
        const char *const texts[][2] = {
            {"name", state->first[k].name}, {"result", words[found->kind]},
            {"expected", found->expected},  {"got", found->got},
            {"cause", found->cause},        {"note", found->note}};
        mwu_json_begin_object(writer, NULL);
        for (size_t n = 0; n < sizeof texts / sizeof *texts; n++) {
            if (*texts[n][1]) {
                mwu_json_write_string(writer, texts[n][0], texts[n][1]);
            }
        }
        mwu_json_write_real(writer, "seconds", found->seconds);
        mwu_json_end(writer);
    }
    mwu_json_end(writer);
    return mwu_json_close_writer(writer);
}

static int run(console *out, const arguments *given)
{
    checkup state = {.out = out,
                     .plan = {.plugin = given->operands[0],
                              .path = given->operands[1],
                              .input = -1,
                              .configure = configure,
                              .user = given}};
    mwu_status status = read_settings(out->context, given, &state.plan);
    if (status == MWU_OK) {
        status = choose_tests(out->context, arguments_find(given, "test"), &state);
    }
    if (status == MWU_OK) {
        status = keep_input(out->context, &state.plan);
    }
    if (status == MWU_OK) {
        state.findings = mwu_array_create(state.count, sizeof *state.findings);
        status = state.findings ? run_tests(&state) : MWU_OUT_OF_MEMORY(out->context);
    }
    if (status == MWU_OK && out->json) {
        status = print_json(&state);
    } else if (status == MWU_OK && !out->quiet) {
        printf("%d passed, %d failed, %d skipped\n", state.totals[FINDING_PASSED],
               state.totals[FINDING_FAILED], state.totals[FINDING_SKIPPED]);
    }
    free(state.findings);
    if (state.plan.input >= 0) {
        close(state.plan.input);
    }
    if (status != MWU_OK) {
        return console_fail(out, status, NULL);
    }
    return state.totals[FINDING_FAILED] ? EXIT_FAULT : EXIT_DONE;
}

static void print_tests(mwu_context *context)
{
    (void)context;
    puts("\nTests:");
    for (const check_test *test = check_tests; test->name; test++) {
        printf("  %-10s %s\n", test->name, test->summary);
    }
}

static const flag flags[] = {
    {.name = "set", .value = "KEY=VALUE", .help = "an option of the plugin; repeatable"},
    {.name = "seed", .value = "N", .help = "picks the questions (default 1)", .option = "seed"},
    {.name = "test", .value = "NAME", .help = "run only this test, with all its rounds"},
    {.name = "time-limit",
     .value = "SECONDS",
     .help = "a call that takes longer is a hang (default 30)",
     .option = "time_limit"},
    {.name = "json", .help = "print the findings as one JSON object"},
    {.name = "quiet", .letter = 'q', .help = "print only failures"},
    {.name = "verbose", .letter = 'v', .help = "print the plugin's log"},
    {0},
};

const command check_command = {
    .name = "check",
    .operands = {"PLUGIN", "FILE"},
    .summary = "Test a plugin against the oracle contract",
    .details = "FILE is an instance with an optimum, or - for standard input. Each test runs in a\n"
               "process of its own. One fault can fail several tests: mend the first one first.\n\n"
               "Exit: 0 conforms, 1 a test failed, 2 bad usage or input, 4 FILE has no optimum.",
    .flags = flags,
    .print_choices = print_tests,
    .run = run,
};
