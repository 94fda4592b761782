/* mwu experts: replays a table of losses under each rule. */
#include "program/cli/command.h"
#include "program/cli/losses.h"

#include <mwu/experts.h>
#include <mwu/json.h>
#include <mwu/table.h>
#include <mwu/text.h>

#include <math.h>
#include <string.h>

enum { FORMAT_VERSION = 1, RULES = MWU_RULE_OPTIMISTIC + 1, REASON_SIZE = 160 };

typedef struct replay {
    double eta;
    mwu_tally tally;
    char skipped[REASON_SIZE]; /* why the rule cannot take this table; "" if it can */
} replay;

typedef struct report {
    loss_table table;
    double width;
    int32_t best;
    double best_loss;
    replay replays[RULES];
} report;

/* Leaves *value alone if the flag is absent. */
static mwu_status read_flag(mwu_context *context, const arguments *given, const char *name,
                            double *value)
{
    const char *text = arguments_find(given, name);
    if (text && !(mwu_span_to_real((mwu_span){text, strlen(text)}, value) && *value > 0 &&
                  *value <= MWU_LARGEST_LOSS)) {
        return MWU_FAIL(context, MWU_BAD_INPUT,
                        "--%s takes a number above 0 and up to %g, not '%s'", name,
                        MWU_LARGEST_LOSS, text);
    }
    return MWU_OK;
}

static mwu_status play(mwu_context *context, report *all, mwu_rule rule, double eta)
{
    const loss_table *table = &all->table;
    replay *one = &all->replays[rule];
    mwu_experts *experts = NULL;
    one->eta = isnan(eta) || rule == MWU_RULE_HALVING
                   ? mwu_rule_tune(rule, table->experts, table->rounds)
                   : eta;
    mwu_status status =
        mwu_experts_create(context, rule, table->experts, one->eta, all->width, &experts);
    for (int64_t t = 0; status == MWU_OK && t < table->rounds; t++) {
        status = mwu_experts_update(experts, table->losses + t * table->experts);
    }
    if (status == MWU_OK) {
        one->tally = *mwu_experts_get_tally(experts);
    } else {
        snprintf(one->skipped, sizeof one->skipped, "%s", mwu_context_message(context));
    }
    mwu_experts_destroy(experts);
    return status == MWU_BAD_INPUT ? MWU_OK : status;
}

static void find_best(report *all)
{
    const loss_table *table = &all->table;
    all->best_loss = INFINITY;
    for (int32_t i = 0; i < table->experts; i++) {
        double total = 0;
        for (int64_t t = 0; t < table->rounds; t++) {
            total += table->losses[t * table->experts + i];
        }
        if (total < all->best_loss) {
            all->best_loss = total;
            all->best = i;
        }
    }
}

static void print_text(const report *all)
{
    const loss_table *table = &all->table;
    printf("experts  %d\nrounds   %lld\nwidth    %.7g\nbest     ", table->experts,
           (long long)table->rounds, all->width);
    if (table->names) {
        console_put(stdout, table->names[table->columns[all->best]]);
    } else {
        printf("column %d", table->columns[all->best] + 1);
    }
    printf(", with a loss of %.7g\n\n%-10s %10s %14s %14s %14s\n", all->best_loss, "rule", "eta",
           "loss", "regret", "bound");
    for (mwu_rule rule = MWU_RULE_HALVING; mwu_rule_get_name(rule); rule++) {
        const replay *one = &all->replays[rule];
        printf("%-10s ", mwu_rule_get_name(rule));
        if (one->skipped[0]) {
            printf("skipped: %s\n", one->skipped);
        } else {
            printf("%10.4g %14.7g %14.7g %14.7g\n", one->eta, one->tally.loss, one->tally.regret,
                   one->tally.bound);
        }
    }
}

static void write_replay(mwu_json_writer *writer, mwu_rule rule, const replay *one)
{
    mwu_json_begin_object(writer, mwu_rule_get_name(rule));
    if (one->skipped[0]) {
        mwu_json_write_string(writer, "skipped", one->skipped);
    } else {
        mwu_json_write_real(writer, "eta", one->eta);
        mwu_json_write_real(writer, "loss", one->tally.loss);
        mwu_json_write_real(writer, "regret", one->tally.regret);
        mwu_json_write_real(writer, "bound", one->tally.bound);
    }
    mwu_json_end(writer);
}

static mwu_status print_json(mwu_context *context, const report *all)
{
    mwu_json_writer *writer = NULL;
    const mwu_status status = mwu_json_open_writer(context, stdout, &writer);
    if (status != MWU_OK) {
        return status;
    }
    mwu_json_write_integer(writer, "format_version", FORMAT_VERSION);
    mwu_json_write_string(writer, "status", "replayed");
    mwu_json_write_integer(writer, "experts", all->table.experts);
    mwu_json_write_integer(writer, "rounds", all->table.rounds);
    mwu_json_write_real(writer, "width", all->width);
    const int32_t column = all->table.columns[all->best];
    mwu_json_write_integer(writer, "best_column", column + 1);
    if (all->table.names) {
        mwu_json_write_string(writer, "best_name", all->table.names[column]);
    }
    mwu_json_write_real(writer, "best_loss", all->best_loss);
    mwu_json_begin_object(writer, "rules");
    for (mwu_rule rule = MWU_RULE_HALVING; mwu_rule_get_name(rule); rule++) {
        write_replay(writer, rule, &all->replays[rule]);
    }
    mwu_json_end(writer);
    return mwu_json_close_writer(writer);
}

static mwu_status replay_all(mwu_context *context, const arguments *given, report *all)
{
    double eta = NAN;
    all->width = MWU_LARGEST_LOSS;
    mwu_status status = read_flag(context, given, "eta", &eta);
    status = status == MWU_OK ? read_flag(context, given, "width", &all->width) : status;
    static const mwu_option TABLE_OPTIONS[] = {MWU_TABLE_OPTIONS, {0}};
    const char *const passed[] = {"columns", "comments"};
    mwu_options *options = NULL;
    status = status == MWU_OK ? mwu_options_create(context, TABLE_OPTIONS, &options) : status;
    if (status == MWU_OK &&
        (arguments_find(given, "header") || arguments_find(given, "no-header"))) {
        status = mwu_options_set(context, options, "header",
                                 arguments_find(given, "header") ? "yes" : "no");
    }
    for (size_t k = 0; status == MWU_OK && k < sizeof passed / sizeof *passed; k++) {
        const char *value = arguments_find(given, passed[k]);
        status = value ? mwu_options_set(context, options, passed[k], value) : MWU_OK;
    }
    if (status == MWU_OK) {
        status = loss_table_read(context, given->operands[0], options, all->width, &all->table);
    }
    mwu_options_destroy(options);
    if (!arguments_find(given, "width")) {
        all->width = all->table.largest > 0 ? all->table.largest : 1;
    }
    for (mwu_rule rule = MWU_RULE_HALVING; status == MWU_OK && mwu_rule_get_name(rule); rule++) {
        status = play(context, all, rule, eta);
    }
    find_best(all);
    return status;
}

static int run(console *out, const arguments *given)
{
    report all = {0};
    mwu_status status = replay_all(out->context, given, &all);
    if (status == MWU_OK && out->json) {
        status = print_json(out->context, &all);
    } else if (status == MWU_OK) {
        print_text(&all);
    }
    loss_table_clear(&all.table);
    return status == MWU_OK ? EXIT_DONE : console_fail(out, status, NULL);
}

static const flag flags[] = {
    {.name = "eta", .value = "X", .help = "the step of every rule (default: each one's own)"},
    {.name = "width", .value = "X", .help = "the largest loss allowed (default: the table's)"},
    {.name = "header", .help = "the first row gives names, even if they are numbers"},
    {.name = "no-header", .help = "the first row gives losses"},
    {.name = "columns", .value = "LIST", .help = "the experts' columns, by name or from 1"},
    {.name = "comments",
     .value = "YES|NO",
     .help = "whether a row that starts with # is a comment"},
    {.name = "json", .help = "print one JSON object"},
    {0}};

const command experts_command = {
    .name = "experts",
    .operands = {"FILE.csv"},
    .summary = "Replay a table of losses, and show each rule's regret beside its bound",
    .details =
        "The file has a row for each round and a column for each expert, and may start with\n"
        "a row of names. Halving and weighted majority need losses of 0 or 1 (a mistake).",
    .flags = flags,
    .run = run,
};
