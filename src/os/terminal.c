#include "os/terminal.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

const char *colour(FILE *stream, enum colour which)
{
    static const char *const sequences[] = {
        [COLOUR_OFF] = "\033[0m",   [COLOUR_BOLD] = "\033[1m",   [COLOUR_DIM] = "\033[2m",
        [COLOUR_RED] = "\033[31m",  [COLOUR_GREEN] = "\033[32m", [COLOUR_YELLOW] = "\033[33m",
        [COLOUR_CYAN] = "\033[36m",
    };
    const char *no_colour = getenv("NO_COLOR"), *terminal = getenv("TERM");
    bool unwanted = (no_colour && *no_colour) || (terminal && strcmp(terminal, "dumb") == 0);
    return !unwanted && isatty(fileno(stream)) ? sequences[which] : "";
}

static volatile sig_atomic_t pending_signal;

static void note_signal(int number)
{
    pending_signal = number;
}

void interrupt_catch(void)
{
    static const int signals[] = {SIGINT, SIGTERM, SIGHUP, SIGPIPE};
    struct sigaction action = {.sa_handler = note_signal}, old;
    for (size_t i = 0; i < COUNT_OF(signals); i++) {
        bool under_nohup =
            signals[i] == SIGHUP && sigaction(SIGHUP, NULL, &old) == 0 && old.sa_handler == SIG_IGN;
        if (!under_nohup)
            sigaction(signals[i], &action, NULL);
    }
}

int interrupt_pending(void)
{
    return pending_signal;
}

void interrupt_clear(void)
{
    pending_signal = 0;
}

void interrupt_obey(void)
{
    int number = pending_signal;
    if (number) {
        signal(number, SIG_DFL);
        raise(number);
    }
}
