/* What the program says besides its results: the log, the progress line and failures. */
#ifndef MWU_PROGRAM_CLI_CONSOLE_H
#define MWU_PROGRAM_CLI_CONSOLE_H

#include <mwu/mwu.h>

typedef struct console {
    mwu_context *context;
    bool json, quiet, verbose;
    bool hides_notes; /* from the log, as they are shown elsewhere */
    bool live;        /* standard error is a terminal, and progress is wanted */
    bool line_shown;
    double next_update; /* in seconds of the solve */
} console;

/* Takes over the context's log. Call it once the three flags are set. */
void console_start(console *out);

/* A mwu_progress_handler whose user is the console. */
void console_show_progress(void *user, const mwu_result *progress);
void console_end_progress(console *out);

/* Writes text from a file or a user, with '?' for each byte that would steer a terminal. */
void console_put(FILE *stream, const char *text);

/* Writes the context's message to standard error. */
void console_complain(console *out);

/* Reports the context's message, with --json as a result too, and gives the exit code. `result`
 * is what was found before the failure, or NULL. */
int console_fail(console *out, mwu_status status, const mwu_result *result);

/* The same, for a command that has its own word for the status. */
int console_fail_as(console *out, mwu_status status, const char *word, const mwu_result *result);

/* What a result calls a failure: "error", but for one that is an outcome of its own. */
const char *status_word(mwu_status status);
int status_exit_code(mwu_status status);
int outcome_exit_code(mwu_outcome outcome);

/* From now on SIGINT and SIGTERM cancel the context's work. With `waking` they also end a wait
 * for input, which suits reading but would cut a write short. NULL restores the default. */
void interrupt_catch(mwu_context *context, bool waking);

#endif
