#include "program/cli/console.h"

#include <signal.h>
#include <stdatomic.h>
#include <time.h>

/* A later signal ends the program at once, for a plugin that does not heed the first. An earlier
 * one does not: timeout(1) sends each signal twice. */
enum { PATIENCE_MILLISECONDS = 1000 };

static mwu_context *_Atomic target;
static atomic_llong first_signal = -1;

static void on_signal(int number)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    const long long milliseconds = now.tv_sec * 1000LL + now.tv_nsec / 1000000;
    if (first_signal < 0) {
        first_signal = milliseconds;
    } else if (milliseconds - first_signal >= PATIENCE_MILLISECONDS) {
        signal(number, SIG_DFL);
        raise(number);
    }
    mwu_context_cancel(target);
}

void interrupt_catch(mwu_context *context, bool waking)
{
    struct sigaction action = {.sa_handler = SIG_DFL, .sa_flags = waking ? 0 : SA_RESTART};
    if (context) {
        target = context;
        action.sa_handler = on_signal;
    }
    sigemptyset(&action.sa_mask);
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
}
