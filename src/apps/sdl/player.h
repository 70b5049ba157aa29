/* Plays a cart in a window: the viewer, and everything that changes the console. */
#ifndef SDL_PLAYER_H
#define SDL_PLAYER_H

#include "tools/session/session.h"

#define PLAYER_SETTINGS_FILE "player.ini"

enum { LARGEST_SCALE = 20 };

/* Whatever is zero is left to the user's settings. */
struct window_wishes {
    const char *settings; /* a file to read in place of the usual one */
    unsigned scale;
    bool with_panel, full_screen, muted;
};

/* The strings must outlive the player. */
struct play_plan {
    const char *path; /* NULL asks for a cart to be dropped on the window */
    struct session_options options;
    const char *state;  /* to start from, or NULL */
    const char *record; /* a file for the buttons, as an input script; or NULL */
    uint64_t frames;    /* after which to end; 0 for no limit */
    struct window_wishes window;
};

struct player;

struct player *player_open(const struct play_plan *plan, ml_error *error);
/* Does one frame's worth of whatever the user wants, in real time. False once play has ended. */
bool player_step(struct player *player);
/* False if the save or the recording could not be written; the user has been told. */
bool player_close(struct player *player);

#endif
