#include "program/cli/command.h"
#include "program/cli/interval.h"

#include <mwu/json.h>

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

/* Often enough to look alive, and a solve that is over at once shows nothing. */
#define UPDATE_SECONDS 0.1
#define ERASE_LINE "\r\033[K"

enum { LINE_SIZE = 256 };

void console_put(FILE *stream, const char *text)
{
    for (const unsigned char *at = (const unsigned char *)text; *at; at++) {
        putc((*at < ' ' && *at != '\t') || *at == 0x7F ? '?' : *at, stream);
    }
}

static void erase_line(console *out)
{
    if (out->line_shown) {
        fputs(ERASE_LINE, stderr);
        fflush(stderr);
        out->line_shown = false;
    }
}

static void say(console *out, const char *prefix, const char *message)
{
    erase_line(out);
    fputs(prefix, stderr);
    console_put(stderr, message);
    putc('\n', stderr);
}

static void show_log(void *user, mwu_level level, const char *message)
{
    console *out = user;
    if (out->quiet) {
        return;
    }
    if (level == MWU_LOG_WARNING) {
        say(out, "warning: ", message);
    } else if (level == MWU_LOG_NOTE && !out->hides_notes) {
        say(out, "note: ", message);
    } else if (level == MWU_LOG_INFO || out->verbose) {
        say(out, "", message);
    }
}

void console_start(console *out)
{
    const char *terminal = getenv("TERM");
    out->live = !out->quiet && isatty(STDERR_FILENO) && !(terminal && !strcmp(terminal, "dumb"));
    out->next_update = UPDATE_SECONDS;
    mwu_context_on_log(out->context, show_log, out);
}

void console_show_progress(void *user, const mwu_result *progress)
{
    console *out = user;
    if (!out->live || progress->solve_seconds < out->next_update) {
        return;
    }
    out->next_update = progress->solve_seconds + UPDATE_SECONDS;
    const interval_text text = interval_format(progress->lower, progress->upper, progress->gap);
    char line[LINE_SIZE];
    snprintf(line, sizeof line, "lower %s  upper %s  gap %s  round %" PRId64 "  %.1f s", text.lower,
             text.upper, text.gap, progress->rounds, progress->solve_seconds);
    /* A line that wraps could not be erased. */
    struct winsize window = {0};
    ioctl(STDERR_FILENO, TIOCGWINSZ, &window);
    fprintf(stderr, ERASE_LINE "%.*s", window.ws_col ? window.ws_col - 1 : LINE_SIZE, line);
    fflush(stderr);
    out->line_shown = true;
}

void console_end_progress(console *out)
{
    erase_line(out);
    out->next_update = UPDATE_SECONDS;
}

/* Editors look for FILE:LINE: at the start of a line, so such a message goes without a prefix. */
static bool is_located(const char *message)
{
    const char *colon = strchr(message, ':');
    const size_t digits = colon ? strspn(colon + 1, "0123456789") : 0;
    return digits > 0 && colon[digits + 1] == ':';
}

void console_complain(console *out)
{
    const char *message = mwu_context_message(out->context);
    say(out, is_located(message) ? "" : "mwu: ", message);
}

int console_fail_as(console *out, mwu_status status, const char *word, const mwu_result *result)
{
    console_complain(out);
    mwu_json_writer *writer = NULL;
    if (out->json && mwu_json_open_writer(out->context, stdout, &writer) == MWU_OK) {
        mwu_json_write_string(writer, "status", word);
        mwu_json_write_string(writer, "reason", mwu_context_message(out->context));
        mwu_json_write_real(writer, "lower", result ? result->lower : NAN);
        mwu_json_write_real(writer, "upper", result ? result->upper : NAN);
        mwu_json_write_real(writer, "objective", result ? result->objective : NAN);
        mwu_json_write_real(writer, "gap", result ? result->gap : NAN);
        mwu_json_close_writer(writer); /* main() checks the stream */
    }
    return status_exit_code(status);
}

int console_fail(console *out, mwu_status status, const mwu_result *result)
{
    return console_fail_as(out, status, status_word(status), result);
}

static mwu_outcome status_outcome(mwu_status status)
{
    switch (status) {
    case MWU_STOPPED:
        return MWU_OUTCOME_INTERRUPTED;
    case MWU_INFEASIBLE:
        return MWU_OUTCOME_INFEASIBLE;
    case MWU_UNBOUNDED:
        return MWU_OUTCOME_UNBOUNDED;
    default:
        return MWU_OUTCOME_RUNNING;
    }
}

const char *status_word(mwu_status status)
{
    const mwu_outcome outcome = status_outcome(status);
    return outcome == MWU_OUTCOME_RUNNING ? "error" : mwu_outcome_name(outcome);
}

int status_exit_code(mwu_status status)
{
    if (status == MWU_BAD_INPUT || status == MWU_UNSUITED) {
        return EXIT_BAD_INPUT;
    }
    return status == MWU_OK ? EXIT_DONE : outcome_exit_code(status_outcome(status));
}

int outcome_exit_code(mwu_outcome outcome)
{
    switch (outcome) {
    case MWU_OUTCOME_SOLVED:
    case MWU_OUTCOME_APPROXIMATE:
    case MWU_OUTCOME_SETTLED:
        return EXIT_DONE;
    case MWU_OUTCOME_LIMIT:
    case MWU_OUTCOME_INTERRUPTED:
        return EXIT_STOPPED;
    case MWU_OUTCOME_INFEASIBLE:
    case MWU_OUTCOME_UNBOUNDED:
        return EXIT_NO_OPTIMUM;
    default:
        return EXIT_FAULT;
    }
}
