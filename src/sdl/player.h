/* Plays a cart in a window: the viewer, and everything that changes the console. */
#ifndef SDL_PLAYER_H
#define SDL_PLAYER_H

#include "session/session.h"

enum { LARGEST_SCALE = 20 };

/* The strings must outlive the player. */
struct play_plan {
    const char *path;
    struct session_options options;
    const char *state; /* to start from, or NULL */
    uint64_t frames;   /* after which to end; 0 for no limit */
    int scale;         /* 0 suits the desktop */
    bool with_panel, full_screen, muted;
};

struct player;

struct player *player_open(const struct play_plan *plan, ml_error *error);
/* Does one frame's worth of whatever the user wants, in real time. False once play has ended. */
bool player_step(struct player *player);
/* False if an EEPROM could not be saved; the user has been told. */
bool player_close(struct player *player);

#endif
