#include "program/experiment/verdict.h"

#include "core/gap.h"
#include "program/experiment/member.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* An outside solver works out its gap with roundings of its own. */
#define GAP_SLACK (1 + 1e-9)

enum { SHOWN_LENGTH = 300 };

static const char *const STATUSES[] = {"solved",     "approximate", "settled", "limit",
                                       "infeasible", "unbounded",   "error",   NULL};
static const char *const CAUSES[] = {"input", "memory", NULL};

char *verdict_read_all(int descriptor, size_t *size)
{
    struct stat file;
    char *text = fstat(descriptor, &file) == 0 ? malloc(file.st_size + 1) : NULL;
    const ssize_t length = text ? pread(descriptor, text, file.st_size, 0) : -1;
    if (length < 0) {
        free(text);
        return NULL;
    }
    text[length] = '\0';
    *size = length;
    return text;
}

/* The last object with a status that starts a line, since many solvers log to standard output. */
static json_t *read_answer(int output)
{
    size_t size = 0;
    char *text = verdict_read_all(output, &size);
    json_t *answer = NULL;
    for (size_t k = size; text && !answer && k-- > 0;) {
        if (text[k] == '{' && (k == 0 || text[k - 1] == '\n')) {
            answer = json_loadb(text + k, size - k,
                                JSON_DISABLE_EOF_CHECK | JSON_DECODE_INT_AS_REAL, NULL);
            if (!json_object_get(answer, "status")) {
                json_decref(answer);
                answer = NULL;
            }
        }
    }
    free(text);
    return answer;
}

MWU_PRINTF(3, 4) static void condemn(verdict *end, const char *cause, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(end->reason, sizeof end->reason, format, arguments);
    va_end(arguments);
    end->status = "error";
    end->cause = cause;
    json_decref(end->answer);
    end->answer = NULL;
}

static void quote_last_line(int log, verdict *end)
{
    size_t size = 0;
    char *text = verdict_read_all(log, &size);
    while (text && size > 0 && strchr(" \t\r\n", text[size - 1])) {
        text[--size] = '\0';
    }
    if (text && size > 0) {
        const char *line = memrchr(text, '\n', size);
        const size_t used = strlen(end->reason);
        snprintf(end->reason + used, sizeof end->reason - used, ": %.*s", SHOWN_LENGTH,
                 line ? line + 1 : text);
    }
    free(text);
}

static const char *find_word(const char *const *words, const char *text)
{
    while (*words && strcmp(*words, text) != 0) {
        words++;
    }
    return *words;
}

/* `solved` is a claim about the bounds, whoever makes it. */
static void check_claim(const mwu_options *options, verdict *end)
{
    const double abs_eps = mwu_options_given(options, "abs_eps")
                               ? mwu_options_real(options, "abs_eps")
                               : member_real(end->answer, "abs_eps", 0);
    const bool has_both = isfinite(end->lower) && isfinite(end->upper);
    if (end->gap > GAP_SLACK * mwu_options_real(options, "eps") &&
        end->upper - end->lower > abs_eps) {
        end->status = has_both ? "limit" : "approximate";
        snprintf(end->reason, sizeof end->reason, "the solver said solved, but %s",
                 has_both ? "its gap is above eps" : "it gave no interval");
    }
}

static bool is_bound(const json_t *answer, const char *key)
{
    const json_t *value = json_object_get(answer, key);
    return !value || json_is_null(value) || json_is_number(value);
}

static void believe(const worker *job, verdict *end)
{
    const json_t *answer = end->answer;
    const char *status = member_text(answer, "status");
    const char *reason = member_text(answer, "reason");
    end->status = find_word(STATUSES, strcmp(status, "interrupted") == 0 ? "limit" : status);
    if (!end->status) {
        condemn(end, "failure", "the result has the unknown status '%.*s'", SHOWN_LENGTH, status);
    } else if (strcmp(end->status, "error") == 0) {
        const char *cause = find_word(CAUSES, member_text(answer, "cause"));
        condemn(end, cause ? cause : "failure", "%s", *reason ? reason : "no reason was given");
    } else if (!is_bound(answer, "lower") || !is_bound(answer, "upper")) {
        condemn(end, "failure", "the result's lower and upper must be numbers or null");
    } else {
        snprintf(end->reason, sizeof end->reason, "%s", reason);
        end->lower = member_real(answer, "lower", -INFINITY);
        end->upper = member_real(answer, "upper", INFINITY);
        end->gap = fmax(0, interval_gap(end->lower, end->upper));
        if (job->run.solver->words && strcmp(end->status, "solved") == 0) {
            check_claim(job->run.solver->options, end);
        }
    }
}

void verdict_reach(const worker *job, const watch_limits *limits, watch_report process,
                   verdict *end)
{
    *end = (verdict){
        .process = process, .cause = "", .lower = -INFINITY, .upper = INFINITY, .gap = INFINITY};
    const int code = process.code;
    if (process.end == WATCH_HUNG) {
        condemn(end, "hang", "killed after %.3g s, as it did not stop at the time limit",
                limits->seconds);
    } else if (process.end == WATCH_OVERGROWN) {
        condemn(end, "memory", "went over the memory limit of %g MB", limits->megabytes);
    } else if (process.end == WATCH_FLOODED) {
        condemn(end, "failure", "killed for printing without end");
    } else if (process.end == WATCH_SIGNALLED) {
        condemn(end, "crash", "died of signal %d (%s)%s", code, strsignal(code),
                code == SIGKILL ? ", perhaps as the machine ran out of memory" : "");
        quote_last_line(job->log, end);
    } else if ((end->answer = read_answer(job->output))) {
        believe(job, end);
    } else {
        condemn(end, code ? "crash" : "failure", "exited with code %d and no result as valid JSON",
                code);
        quote_last_line(job->log, end);
    }
}
