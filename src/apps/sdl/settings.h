/* The user's keys and preferences, from the file that doc/playing.md describes. */
#ifndef SDL_SETTINGS_H
#define SDL_SETTINGS_H

#include "apps/sdl/controls.h"
#include "support/text/lines.h"
#include "tools/session/session.h"

enum { SETTINGS_LONGEST_LINE = 1024 };

struct player_settings {
    struct bindings keys, pad;
    unsigned scale; /* 0 suits the desktop */
    unsigned fast_forward_speed;
    bool with_panel, full_screen, muted;
};

/* These need SDL, and its video for the keyboard's layout. A bad line gets a warning and is passed
 * over, so that a slip never keeps the window shut. */

/* A NULL `path` means the usual place, where there need be no file. */
bool settings_read(struct player_settings *settings, const char *path, warning_handler *warn,
                   void *context, ml_error *error);
/* `lines` may be NULL, for the defaults. */
void settings_parse(struct player_settings *settings, struct line_reader *lines, const char *path,
                    warning_handler *warn, void *context);

#endif
