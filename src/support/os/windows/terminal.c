#include "support/os/terminal.h"

#include "support/os/system.h"
#include "support/os/windows/win32.h"
#include <fcntl.h>
#include <io.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>

/* Windows waits about five seconds for a program whose console is closing. */
enum { CLOSING_MILLISECONDS = 4500 };

static UINT old_output_page, old_input_page;

HANDLE handle_of(int file)
{
    return (HANDLE)_get_osfhandle(file); /* NOLINT(performance-no-int-to-ptr): so it is declared */
}

bool is_terminal(FILE *stream)
{
    DWORD mode;
    return GetConsoleMode(handle_of(fileno(stream)), &mode);
}

static void restore_console(void)
{
    fflush(stdout);
    SetConsoleOutputCP(old_output_page);
    SetConsoleCP(old_input_page);
}

void terminal_prepare(void)
{
    FILE *streams[] = {stdin, stdout, stderr};
    for (size_t i = 0; i < COUNT_OF(streams); i++) {
        DWORD mode;
        HANDLE handle = handle_of(fileno(streams[i]));
        _setmode(fileno(streams[i]), O_BINARY);
        if (streams[i] != stdin && GetConsoleMode(handle, &mode))
            SetConsoleMode(handle, mode | ENABLE_VIRTUAL_TERMINAL_PROCESSING);
    }
    /* The code page is the console's, and would outlast the program. */
    old_output_page = GetConsoleOutputCP();
    old_input_page = GetConsoleCP();
    SetConsoleOutputCP(CP_UTF8);
    SetConsoleCP(CP_UTF8);
    atexit(restore_console);
}

bool terminal_takes_colour(FILE *stream)
{
    DWORD mode;
    return GetConsoleMode(handle_of(fileno(stream)), &mode) &&
           mode & ENABLE_VIRTUAL_TERMINAL_PROCESSING;
}

unsigned terminal_width(FILE *stream)
{
    CONSOLE_SCREEN_BUFFER_INFO screen;
    if (!GetConsoleScreenBufferInfo(handle_of(fileno(stream)), &screen))
        return USUAL_TERMINAL_WIDTH;
    return (unsigned)(screen.srWindow.Right - screen.srWindow.Left + 1);
}

static atomic_int pending_signal;

/* It runs on a thread of its own. After any event but a key's, returning ends the program. */
static BOOL WINAPI note_event(DWORD event)
{
    pending_signal = event == CTRL_C_EVENT ? SIGINT : SIGTERM;
    if (event != CTRL_C_EVENT && event != CTRL_BREAK_EVENT)
        Sleep(CLOSING_MILLISECONDS);
    return TRUE;
}

void interrupt_catch(void)
{
    SetConsoleCtrlHandler(note_event, TRUE);
}

int system_signal(void)
{
    return pending_signal;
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
    if (pending_signal)
        exit((int)STATUS_CONTROL_C_EXIT);
}
