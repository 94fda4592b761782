/* A command of the program: its table, and the arguments that it is called with. To add one,
 * write a file that defines a `command`, declare that here and list it in main.c. */
#ifndef MWU_PROGRAM_CLI_COMMAND_H
#define MWU_PROGRAM_CLI_COMMAND_H

#include "program/cli/console.h"

enum exit_code {
    EXIT_DONE = 0,
    EXIT_FAULT = 1,
    EXIT_BAD_INPUT = 2,
    EXIT_STOPPED = 3,
    EXIT_NO_OPTIMUM = 4
};

/* A table of these ends with an entry whose name is NULL. */
typedef struct flag {
    const char *name;   /* without the dashes */
    const char *value;  /* what help calls its value; NULL if it takes none */
    const char *help;   /* NULL for that of `option` */
    const char *option; /* the solver's option that it sets, if any */
    char letter;        /* its short form, if any */
} flag;

typedef struct given_flag {
    const flag *flag;
    const char *value; /* "" if it takes none */
} given_flag;

typedef struct arguments {
    const char **operands;
    given_flag *flags; /* in the order given */
    int operand_count, flag_count;
} arguments;

typedef struct command {
    const char *name;
    const char *operands[4]; /* as help names them, up to a NULL; optional ones in brackets */
    const char *summary;
    const char *details;
    const flag *flags;
    /* Optional: the part of the help that depends on what is installed. */
    void (*print_choices)(mwu_context *context);
    /* Optional: adds to the message about a missing operand. */
    void (*advise)(mwu_context *context, const arguments *given);
    /* Reports its own failures, and gives the exit code. */
    int (*run)(console *out, const arguments *given);
} command;

extern const command solve_command, experts_command, verify_command, show_command, run_command,
    report_command, list_command, generate_command, new_command, check_command;

/* `words` are those after the command's name. Call arguments_clear() whatever the status. */
mwu_status arguments_parse(mwu_context *context, const command *chosen, char **words, int count,
                           arguments *given);
void arguments_clear(arguments *given);

/* The flag's last value; NULL if it was not given. */
const char *arguments_find(const arguments *given, const char *name);

/* Applies the flags that stand for solver options, and each --set to whichever of the two
 * declares its key. `solver` may be NULL. */
mwu_status arguments_apply(mwu_context *context, const arguments *given, mwu_options *plugin,
                           mwu_options *solver);

void command_print_help(const command *chosen);
void command_print_options(const mwu_option *table);

#endif
