#include "program/cli/command.h"

#include <string.h>

enum { HELP_COLUMN = 28 };

static void print_flag(const flag *known)
{
    int width = known->letter ? printf("  -%c, ", known->letter) : printf("      ");
    width += printf("--%s %s", known->name, known->value ? known->value : "");
    printf("%*s", width < HELP_COLUMN ? HELP_COLUMN - width : 1, "");
    if (known->help) {
        fputs(known->help, stdout);
    }
    for (const mwu_option *option = mwu_solver_common_options(); option->name; option++) {
        if (!known->help && known->option && strcmp(option->name, known->option) == 0) {
            fputs(option->help, stdout);
            if (option->fallback) {
                printf(" (default %s)", option->fallback);
            }
        }
    }
    putchar('\n');
}

void command_print_help(const command *chosen)
{
    printf("Usage: mwu %s", chosen->name);
    for (const char *const *operand = chosen->operands; *operand; operand++) {
        printf(" %s", *operand);
    }
    printf(" [OPTION]...\n%s.\n\n%s\n\nOptions:\n", chosen->summary, chosen->details);
    for (const flag *known = chosen->flags; known->name; known++) {
        print_flag(known);
    }
    print_flag(&(const flag){.name = "help", .letter = 'h', .help = "show this text"});
}

static const char *describe_value(const mwu_option *option)
{
    switch (option->type) {
    case MWU_OPTION_REAL:
        return "NUMBER";
    case MWU_OPTION_INTEGER:
        return "N";
    case MWU_OPTION_FLAG:
        return "yes|no";
    case MWU_OPTION_CHOICE:
        return option->choices ? option->choices : "";
    case MWU_OPTION_PATH:
        return "FILE";
    default:
        return "TEXT";
    }
}

void command_print_options(const mwu_option *table)
{
    for (const mwu_option *option = table; option && option->name; option++) {
        printf("    %s=%s", option->name, describe_value(option));
        if (option->fallback) {
            printf("  (default %s)", option->fallback);
        }
        printf("\n        %s\n", option->help ? option->help : "");
    }
}
