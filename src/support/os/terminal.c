#include "support/os/terminal.h"

#include "support/os/system.h"
#include <signal.h>
#include <stdlib.h>
#include <string.h>

const char *colour(FILE *stream, enum colour which)
{
    static const char *const sequences[] = {
        [COLOUR_OFF] = "\033[0m",   [COLOUR_BOLD] = "\033[1m",   [COLOUR_DIM] = "\033[2m",
        [COLOUR_RED] = "\033[31m",  [COLOUR_GREEN] = "\033[32m", [COLOUR_YELLOW] = "\033[33m",
        [COLOUR_CYAN] = "\033[36m",
    };
    const char *no_colour = getenv("NO_COLOR"), *terminal = getenv("TERM");
    bool unwanted = (no_colour && *no_colour) || (terminal && strcmp(terminal, "dumb") == 0);
    return !unwanted && terminal_takes_colour(stream) ? sequences[which] : "";
}

static _Thread_local struct {
    bool (*wants_stop)(void *context);
    void *context;
    bool is_asked; /* it may wait for input, which heeds interrupts too */
} watcher;

void interrupt_watch(bool (*wants_stop)(void *context), void *context)
{
    watcher.wants_stop = wants_stop;
    watcher.context = context;
}

int interrupt_pending(void)
{
    if (system_signal() || !watcher.wants_stop || watcher.is_asked)
        return system_signal();
    watcher.is_asked = true;
    bool stops = watcher.wants_stop(watcher.context);
    watcher.is_asked = false;
    return stops ? SIGINT : 0;
}
