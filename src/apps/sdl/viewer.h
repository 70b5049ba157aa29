/* A window onto a console that someone else runs: the picture, the math panel, sound and
 * buttons. The player and the debugger both use it. It never changes the console. */
#ifndef SDL_VIEWER_H
#define SDL_VIEWER_H

#include "tools/history/history.h"

struct viewer;

/* Fails, saying why, without a display or without SDL2. */
struct viewer *viewer_open(struct session *session, bool with_panel, ml_error *error);
/* Call this before the session is closed. NULL is allowed. */
void viewer_close(struct viewer *viewer);

/* Call before the console runs, with the history that the panel is to show; and again whenever
 * time has jumped or the console has been replaced. */
void viewer_follow(struct viewer *viewer, struct history *history);

/* The next two return false once the user has closed the window. */

/* Call after each frame of a running console. Plays its sound, shows it, takes events and waits
 * until real time has caught up. */
bool viewer_frame(struct viewer *viewer);
/* Call while the console stands still. Shows it as it is now, under `status` ("Stopped at main"),
 * with the math block as at `math_tick`, and serves the window until `descriptor` can be read or a
 * signal has come. */
bool viewer_wait(struct viewer *viewer, const char *status, uint64_t math_tick, int descriptor);

/* What to give to ml_lynx_set_buttons. */
unsigned viewer_buttons(const struct viewer *viewer);

#endif
