#include "program/report/gnuplot.h"

#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

/* Gives an errno. What gnuplot says goes to `voice`. */
static int start(const char *folder, char *script, int voice, pid_t *child)
{
    /* -d: the user's own settings would change the figure. */
    char *const words[] = {"gnuplot", "-d", script, NULL};
    posix_spawn_file_actions_t actions;
    int error = posix_spawn_file_actions_init(&actions);
    if (error) {
        return error;
    }
    if (posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0) ||
        posix_spawn_file_actions_adddup2(&actions, voice, STDOUT_FILENO) ||
        posix_spawn_file_actions_adddup2(&actions, voice, STDERR_FILENO) ||
        posix_spawn_file_actions_addchdir_np(&actions, folder)) {
        error = ENOMEM;
    } else {
        error = posix_spawnp(child, words[0], &actions, NULL, words, environ);
    }
    posix_spawn_file_actions_destroy(&actions);
    return error;
}

/* Closes the stream, which may be NULL. */
static char *read_all(arena *memory, FILE *stream)
{
    char *text = NULL;
    size_t size = 0;
    const bool read = stream && getdelim(&text, &size, '\0', stream) > 0;
    char *kept = arena_print(memory, "%s", read ? text : "");
    free(text);
    if (stream) {
        fclose(stream);
    }
    return kept;
}

static const char *find_last_line(char *text)
{
    const char *last = "it gave no reason";
    char *rest = NULL;
    for (char *line = strtok_r(text, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest)) {
        last = line;
    }
    return last;
}

static mwu_status run_script(mwu_context *context, arena *memory, const char *folder, char *script)
{
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0) {
        return MWU_FAIL(context, MWU_FAILED, "cannot start gnuplot: %s", strerror(errno));
    }
    pid_t child = 0;
    const int error = start(folder, script, ends[1], &child);
    close(ends[1]);
    char *said = read_all(memory, fdopen(ends[0], "r"));
    if (error == ENOENT) {
        return MWU_FAIL(context, MWU_UNSUITED, "gnuplot is not installed (Debian: gnuplot-nox)");
    }
    if (error) {
        return MWU_FAIL(context, MWU_UNSUITED, "cannot start gnuplot: %s", strerror(error));
    }
    int ending = 0;
    while (waitpid(child, &ending, 0) < 0 && errno == EINTR) {
    }
    if (ending != 0) {
        return MWU_FAIL(context, MWU_FAILED, "gnuplot failed on %s: %s", script,
                        find_last_line(said));
    }
    return MWU_OK;
}

/* In a page, titles would show as tooltips, and ids would repeat from figure to figure. Text has
 * its < escaped, so each match is markup. */
static void drop_all(char *svg, const char *opening, size_t kept, const char *closing)
{
    for (char *at = strstr(svg, opening); at; at = strstr(at + 1, opening)) {
        const char *end = strstr(at + strlen(opening), closing);
        if (end) {
            end += strlen(closing);
            memmove(at + kept, end, strlen(end) + 1);
        }
    }
}

mwu_status gnuplot_draw(mwu_context *context, arena *memory, const char *folder, figure *plot)
{
    const mwu_status status =
        run_script(context, memory, folder, arena_print(memory, "%s.gp", plot->stem));
    if (status != MWU_OK) {
        return status;
    }
    const char *path = arena_print(memory, "%s/%s.svg", folder, plot->stem);
    char *svg = strstr(read_all(memory, fopen(path, "re")), "<svg");
    if (!svg || !strstr(svg, "</svg>")) {
        return MWU_FAIL(context, MWU_FAILED, "gnuplot did not finish %s", path);
    }
    drop_all(svg, "<title>", 0, "</title>");
    drop_all(svg, "<g id=\"", strlen("<g"), "\"");
    plot->svg = svg;
    return MWU_OK;
}
