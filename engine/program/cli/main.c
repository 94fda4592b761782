/* The program: picks a command from the table and runs it. It never calls setlocale(), so its
 * numbers are the same everywhere. */
#include "core/letters.h"
#include "program/cli/command.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

static const command *const commands[] = {
    &solve_command,   &verify_command, &show_command,     &run_command, &report_command,
    &experts_command, &list_command,   &generate_command, &new_command, &check_command};
enum { COMMAND_COUNT = sizeof commands / sizeof(const command *) };

static void print_overview(FILE *stream)
{
    fputs("Usage: mwu COMMAND [ARGUMENT]...\n"
          "Solves linear and semidefinite programs by multiplicative weights, with proof.\n\n",
          stream);
    for (int k = 0; k < COMMAND_COUNT; k++) {
        fprintf(stream, "  %-8s %s\n", commands[k]->name, commands[k]->summary);
    }
    fputs("\n`mwu COMMAND --help` describes a command; `mwu --version` gives the release.\n",
          stream);
}

static mwu_status find_command(mwu_context *context, const char *name, const command **chosen)
{
    const char *names[COMMAND_COUNT];
    for (int k = 0; k < COMMAND_COUNT; k++) {
        names[k] = commands[k]->name;
        if (strcmp(names[k], name) == 0) {
            *chosen = commands[k];
            return MWU_OK;
        }
    }
    if (*name == '-') {
        return MWU_FAIL(context, MWU_BAD_INPUT, "a command must come before %s; see mwu --help",
                        name);
    }
    return MWU_FAIL(context, MWU_BAD_INPUT, "unknown command '%s'; the nearest known one is %s",
                    name, nearest_name(name, names, COMMAND_COUNT));
}

/* For the flags that must be heeded even if the rest does not parse. */
static bool has_word(char **words, int count, const char *word)
{
    for (int k = 0; k < count && strcmp(words[k], "--") != 0; k++) {
        if (strcmp(words[k], word) == 0) {
            return true;
        }
    }
    return false;
}

static bool asks_help(char **words, int count)
{
    return has_word(words, count, "--help") || has_word(words, count, "-h");
}

static int start_command(console *out, const command *chosen, char **words, int count)
{
    arguments given;
    const mwu_status status = arguments_parse(out->context, chosen, words, count, &given);
    out->quiet = arguments_find(&given, "quiet") != NULL;
    out->verbose = arguments_find(&given, "verbose") != NULL;
    console_start(out);
    if (status == MWU_BAD_INPUT && chosen->advise) {
        chosen->advise(out->context, &given);
    }
    const int code = status == MWU_OK ? chosen->run(out, &given) : console_fail(out, status, NULL);
    arguments_clear(&given);
    return code;
}

static int dispatch(console *out, char **words, int count)
{
    if (count < 1) {
        print_overview(stderr);
        return EXIT_BAD_INPUT;
    }
    if (strcmp(words[0], "--version") == 0) {
        printf("mwu %s\n", mwu_version());
        return EXIT_DONE;
    }
    const bool help_first = strcmp(words[0], "help") == 0 || asks_help(words, 1);
    if (help_first && count == 1) {
        print_overview(stdout);
        return EXIT_DONE;
    }
    out->json = has_word(words, count, "--json");
    const command *chosen = NULL;
    const mwu_status status = find_command(out->context, words[help_first], &chosen);
    if (status != MWU_OK) {
        return console_fail(out, status, NULL);
    }
    if (help_first || asks_help(words, count)) {
        command_print_help(chosen);
        if (chosen->print_choices) {
            chosen->print_choices(out->context);
        }
        return EXIT_DONE;
    }
    return start_command(out, chosen, words + 1, count - 1);
}

static void prepare_streams(void)
{
    /* Were a standard stream closed, the next file opened would take its place and its text. The
     * stand-in is opened the wrong way round, so that using it still fails. */
    for (int descriptor = STDIN_FILENO; descriptor <= STDERR_FILENO; descriptor++) {
        if (fcntl(descriptor, F_GETFD) < 0) {
            open("/dev/null", descriptor == STDIN_FILENO ? O_WRONLY : O_RDONLY);
        }
    }
    /* A write that fails is reported, and the other outputs are still finished. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    setvbuf(stderr, NULL, _IOLBF, BUFSIZ);
}

static int finish_output(int code)
{
    errno = 0;
    if (fflush(stdout) == 0 && !ferror(stdout)) {
        return code;
    }
    if (errno != EPIPE && (errno != 0 || code != EXIT_FAULT)) {
        fprintf(stderr, "mwu: cannot write to standard output%s%s\n", errno ? ": " : "",
                errno ? strerror(errno) : "");
    }
    return EXIT_FAULT;
}

int main(int argc, char **argv)
{
    prepare_streams();
    console out = {.context = mwu_context_create()};
    if (!out.context) {
        fputs("mwu: out of memory\n", stderr);
        return EXIT_FAULT;
    }
    const int code = finish_output(dispatch(&out, argv + 1, argc - 1));
    interrupt_catch(NULL, false);
    mwu_context_destroy(out.context);
    return code;
}
