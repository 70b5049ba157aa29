/* The user's terminal: colour and Ctrl-C. */
#ifndef OS_TERMINAL_H
#define OS_TERMINAL_H

#include "core/base/compiler.h"
#include <stdbool.h>
#include <stdio.h>

enum { USUAL_TERMINAL_WIDTH = 80 };

/* The program's first call. It makes the standard streams pass every byte unchanged. */
void terminal_prepare(void);
bool is_terminal(FILE *stream);
unsigned terminal_width(FILE *stream);

enum colour {
    COLOUR_OFF,
    COLOUR_BOLD,
    COLOUR_DIM,
    COLOUR_RED,
    COLOUR_GREEN,
    COLOUR_YELLOW,
    COLOUR_CYAN
};

/* The escape sequence, or "" unless the stream is a terminal and NO_COLOR is unset or empty. */
const char *colour(FILE *stream, enum colour which);

/* From now on SIGINT, SIGTERM, SIGHUP and SIGPIPE only interrupt system calls and leave a note,
 * so that the program can finish its files. */
void interrupt_catch(void);
/* The signal that has come, or 0. */
int interrupt_pending(void);
/* Until this is called with NULL, interrupt_pending also asks `wants_stop`, and takes true for
 * SIGINT. So whatever heeds Ctrl-C can be stopped by other means. */
void interrupt_watch(bool (*wants_stop)(void *context), void *context);
bool interrupt_is_ctrl_c(void);
void interrupt_clear(void);
/* If a signal is pending, ends the program by it, as the shell expects. */
void interrupt_obey(void);

#endif
