#include "support/os/terminal.h"

#include "support/os/system.h"
#include <signal.h>
#include <sys/ioctl.h>
#include <unistd.h>

void terminal_prepare(void)
{
    signal(SIGXFSZ, SIG_IGN); /* a limit on file size then acts like a full disk */
}

bool is_terminal(FILE *stream)
{
    return isatty(fileno(stream));
}

bool terminal_takes_colour(FILE *stream)
{
    return is_terminal(stream);
}

unsigned terminal_width(FILE *stream)
{
    struct winsize size;
    bool known = ioctl(fileno(stream), TIOCGWINSZ, &size) == 0 && size.ws_col;
    return known ? size.ws_col : USUAL_TERMINAL_WIDTH;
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

int system_signal(void)
{
    return (int)pending_signal;
}

bool interrupt_is_ctrl_c(void)
{
    return pending_signal == SIGINT;
}

void interrupt_clear(void)
{
    pending_signal = 0;
}

void interrupt_obey(void)
{
    int number = system_signal();
    if (number) {
        signal(number, SIG_DFL);
        raise(number);
    }
}
