/* Places from Graphviz's neato. It is given only the nodes' numbers, and so no text of the user's.
 */
#include "program/cli/picture.h"

#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

static bool run_neato(FILE *input, FILE *output)
{
    char program[] = "neato";
    char format[] = "-Tplain";
    posix_spawn_file_actions_t actions;
    if (fflush(input) != 0 || fseek(input, 0, SEEK_SET) != 0 ||
        posix_spawn_file_actions_init(&actions) != 0) {
        return false;
    }
    pid_t child = 0;
    int end = 0;
    const bool done =
        posix_spawn_file_actions_adddup2(&actions, fileno(input), STDIN_FILENO) == 0 &&
        posix_spawn_file_actions_adddup2(&actions, fileno(output), STDOUT_FILENO) == 0 &&
        posix_spawnp(&child, program, &actions, NULL, (char *[]){program, format, NULL}, environ) ==
            0 &&
        waitpid(child, &end, 0) == child && end == 0;
    posix_spawn_file_actions_destroy(&actions);
    return done && fseek(output, 0, SEEK_SET) == 0;
}

mwu_status picture_lay_out(mwu_context *context, const mwu_drawing *network, const int32_t *links,
                           int32_t count, double *places)
{
    FILE *input = tmpfile();
    FILE *output = tmpfile();
    if (input) {
        fputs("strict graph { node [shape=point]\n", input);
        for (int32_t k = 0; k < count; k++) {
            fprintf(input, "%d -- %d\n", network->tails[links[k]], network->heads[links[k]]);
        }
        fputs("}\n", input);
    }
    const bool done = input && output && run_neato(input, output);
    for (char line[BUFSIZ]; done && fgets(line, sizeof line, output);) {
        char *at = line + strlen("node ");
        const long node = strncmp(line, "node ", strlen("node ")) == 0 ? strtol(at, &at, 10) : -1;
        if (node >= 0 && node < network->nodes) {
            places[2 * node] = strtod(at, &at);
            places[2 * node + 1] = strtod(at, &at);
        }
    }
    if (input) {
        fclose(input);
    }
    if (output) {
        fclose(output);
    }
    return done ? MWU_OK
                : MWU_FAIL(context, MWU_UNSUITED,
                           "the network is not drawn: it has no coordinates, and Graphviz's neato "
                           "cannot be run to lay it out");
}
