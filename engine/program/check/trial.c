#include "program/check/trial.h"

#include "program/experiment/watch.h"

#include <stdarg.h>
#include <stdlib.h>
#include <sys/time.h>
#include <unistd.h>

/* After this long a test does no more rounds than it must, so large files take seconds too. */
static const double ROUNDS_SECONDS = 0.15;

#define FORMAT_INTO(text, format)                                                                  \
    do {                                                                                           \
        va_list arguments;                                                                         \
        va_start(arguments, format);                                                               \
        vsnprintf(text, sizeof(text), format, arguments);                                          \
        va_end(arguments);                                                                         \
    } while (0)

static _Noreturn void end(trial *self, finding_kind kind)
{
    self->found->kind = kind;
    fflush(NULL);
    _exit(EXIT_SUCCESS);
}

void trial_enter(trial *self, const char *format, ...)
{
    FORMAT_INTO(self->found->activity, format);
    const double seconds = self->plan->seconds;
    const struct timeval span = {(time_t)seconds, (suseconds_t)(fmod(seconds, 1) * 1e6)};
    setitimer(ITIMER_REAL, &(struct itimerval){.it_value = span}, NULL);
}

void trial_fail(trial *self, const char *expected, const char *cause, const char *format, ...)
{
    finding *found = self->found;
    snprintf(found->expected, sizeof found->expected, "%s", expected);
    snprintf(found->cause, sizeof found->cause, "%s", cause);
    FORMAT_INTO(found->got, format);
    end(self, FINDING_FAILED);
}

void trial_skip(trial *self, const char *format, ...)
{
    FORMAT_INTO(self->found->note, format);
    end(self, FINDING_SKIPPED);
}

void trial_note(trial *self, const char *format, ...)
{
    FORMAT_INTO(self->found->note, format);
}

void trial_abandon(trial *self, mwu_status status)
{
    const bool no_optimum = status == MWU_INFEASIBLE || status == MWU_UNBOUNDED;
    snprintf(self->found->got, sizeof self->found->got, "%s%s",
             no_optimum ? "a check needs an instance with an optimum: " : "",
             mwu_context_message(self->context));
    self->found->status = status;
    end(self, FINDING_ERROR);
}

/* By a phrase of the engine's message. */
static const char *guess_cause(const char *message)
{
    static const struct {
        const char *phrase, *cause;
    } known[] = {
        {"when asked for blocks", "respond() ignores query->first and query->last, or sets "
                                  "atom.block wrongly"},
        {"one atom a block", "atom.block is not set, or more than the best atom is emitted"},
        {"no atom for block", "a block is skipped, perhaps as no atom beat the search's starting "
                              "value; if a block may be empty, set MWU_OPTIONAL_BLOCKS"},
        {"resources are 0 to", "indices count from 1, describe() gives too few resources, or a "
                               "search found nothing and left -1"},
        {"declared twice", "two entries of the table of options have one name"},
        {" twice", "a resource is listed once for each use; list it once, with the loads summed"},
        {"lent arrays", "atom.lent is set for a buffer that is reused; clear it, and the engine "
                        "copies the arrays"},
        {"MWU_SIGNED_LOADS", "a limit from below is written as a negated load, or the flag is "
                             "missing from describe()"},
        {"not finite", "a division by zero, an overflow, or memory that was never set"},
        {"NaN or infinite", "a number is never set, is added to without being zeroed, or comes "
                            "from a division by zero"},
        {"least_cost is", "describe() must set least_cost to at most the cost of any atom"},
        {"ABI version", "the plugin was built against other headers, or .abi_version is not set"},
        {"its table lacks", "a required member is left out of the table's initialiser"},
        {"default is wrong", "an option's fallback is outside its type, range or choices"},
        {"describe()", "a member of mwu_problem is set wrongly; see mwu/plugin.h"},
        {"its bound", "a bound is too high, or the oracle misses a better atom"},
    };
    for (size_t k = 0; k < sizeof known / sizeof *known; k++) {
        if (strstr(message, known[k].phrase)) {
            return known[k].cause;
        }
    }
    return "the plugin refuses a call that the contract allows, or breaks the rule named above";
}

void trial_require(trial *self, mwu_status status)
{
    if (status != MWU_OK) {
        char expected[FINDING_TEXT_SIZE];
        const char *message = mwu_context_message(self->context);
        snprintf(expected, sizeof expected, "a valid result from %.2000s", self->found->activity);
        trial_fail(self, expected, guess_cause(message), "%s", message);
    }
}

void *trial_allocate(trial *self, int64_t count, size_t size)
{
    void *array = mwu_array_create(count, size);
    if (!array) {
        trial_abandon(self, MWU_OUT_OF_MEMORY(self->context));
    }
    return array;
}

bool trial_continues(trial *self, int32_t round, int32_t least, int32_t most)
{
    if (round == 0) {
        self->start = watch_clock();
        self->seed++;
    }
    self->random.state = fingerprint_add(self->seed << 32 | self->seed >> 32, &round, sizeof round);
    return round < least ||
           (round < most && (self->plan->thorough || watch_clock() - self->start < ROUNDS_SECONDS));
}

/* For calls that may rightly refuse what the user gave. */
static void require_unless_input(trial *self, mwu_status status)
{
    if (status == MWU_BAD_INPUT || status == MWU_INFEASIBLE || status == MWU_UNBOUNDED) {
        trial_abandon(self, status);
    }
    trial_require(self, status);
}

void trial_load(trial *self)
{
    trial_enter(self, "loading the plugin");
    require_unless_input(self, mwu_plugin_load(self->context, self->plan->plugin, &self->plugin));
}

mwu_instance *trial_open(trial *self)
{
    const check_plan *plan = self->plan;
    if (!self->options) {
        const mwu_option *table = mwu_plugin_get_table(self->plugin)->options;
        trial_require(self, mwu_options_create(self->context, table, &self->options));
        require_unless_input(self, plan->configure(self->context, plan->user, self->options));
    }
    if (plan->input >= 0) {
        clearerr(stdin);
        fseek(stdin, 0, SEEK_SET);
        lseek(STDIN_FILENO, 0, SEEK_SET);
    }
    mwu_instance *instance = NULL;
    trial_enter(self, "open()");
    require_unless_input(
        self, mwu_instance_open(self->context, self->plugin, plan->path, self->options, &instance));
    return instance;
}

mwu_probe *trial_create_probe(trial *self, mwu_instance *instance)
{
    mwu_probe *probe = NULL;
    trial_enter(self, "describe() and create_scratch()");
    require_unless_input(self, mwu_probe_create(self->context, instance, &probe));
    return probe;
}

void trial_destroy_probe(trial *self, mwu_probe *probe)
{
    trial_enter(self, "destroy_scratch()");
    mwu_probe_destroy(probe);
}

void trial_prepare(trial *self)
{
    self->instance = trial_open(self);
    self->probe = trial_create_probe(self, self->instance);
    self->form = mwu_probe_get_form(self->probe);
    self->data = mwu_probe_get_instance(self->probe);
}

void trial_close(trial *self)
{
    trial_destroy_probe(self, self->probe);
    trial_enter(self, "close()");
    mwu_instance_close(self->instance);
}
