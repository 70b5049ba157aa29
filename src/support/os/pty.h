/* A pseudo-terminal on a console's ComLynx wire, for programs that expect a serial port.
 *
 * Like a real ComLynx adapter, it hears its own bytes as well as the console's. The rate and
 * parity set on the terminal are ignored: the console's apply. */
#ifndef OS_PTY_H
#define OS_PTY_H

#include <mathland/lynx.h>

struct pty;

/* Takes over the console's ml_lynx_on_serial handler. Fails on Windows, which has none. */
struct pty *pty_open(ml_lynx *lynx, ml_error *error);
/* Gives the other side a moment to read what is left. NULL is allowed. */
void pty_close(struct pty *pty);
/* The device to open. */
const char *pty_path(const struct pty *pty);
/* Moves bytes both ways, and sleeps so that the console does not outrun the wall clock. Call it
 * after each slice of a run, which should be no longer than a frame. */
void pty_exchange(struct pty *pty);

#endif
