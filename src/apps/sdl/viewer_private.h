/* The inside of the viewer, for its own files and for the player. */
#ifndef SDL_VIEWER_PRIVATE_H
#define SDL_VIEWER_PRIVATE_H

#include "apps/sdl/keyboard.h"
#include "apps/sdl/pads.h"
#include "apps/sdl/player.h"
#include "apps/sdl/settings.h"
#include "apps/sdl/speaker.h"
#include "apps/sdl/viewer.h"
#include "apps/sdl/window.h"

enum { NOTICE_SIZE = 512 };

typedef void request_handler(void *context, const struct request *request);

struct viewer {
    struct session *session; /* NULL while the player waits for a cart */
    bool has_demo;           /* to offer meanwhile */
    struct player_settings settings;
    struct window window;
    struct speaker speaker;
    struct keyboard keyboard;
    struct pads pads;
    const struct history *history; /* NULL until viewer_follow */
    unsigned ticks_ahead; /* of the math block, when a debugger has walked it past the CPU */

    /* Gets the player's actions. NULL under the debugger, which has commands for them. */
    request_handler *handler;
    void *context;

    ml_rotation rotation;      /* as shown */
    ml_rotation cart_rotation; /* as the cart last asked */
    bool with_panel, with_help, closed;
    char status[NOTICE_SIZE];
    struct {
        char text[NOTICE_SIZE]; /* empty if there is none */
        uint32_t colour;
        double until;
        bool is_unseen_complaint;
    } notice;

    struct canvas canvas;
    bool stale; /* the window shows something out of date */
    double shown_at;
    uint64_t heard_until; /* the tick up to which sound has been taken */
};

/* viewer.c */

/* As viewer_open. The wishes add to the user's settings. */
struct viewer *viewer_open_as(struct session *session, const struct window_wishes *wishes,
                              ml_error *error);
/* After each frame, call one of these two. The frame takes its own time divided by `speed`, and
 * is heard only at a speed of 1; or else it takes `seconds`. */
void viewer_pass(struct viewer *viewer, unsigned speed);
void viewer_pass_silently(struct viewer *viewer, double seconds);
/* Shows the console, waits until the next frame is due, and takes events. */
void viewer_keep_time(struct viewer *viewer);
/* Serves the window for a moment. True if that ended because of `descriptor` or a signal. */
bool viewer_idle(struct viewer *viewer, int descriptor);

/* viewer_events.c */

void viewer_take_events(struct viewer *viewer);
void viewer_rotate(struct viewer *viewer, ml_rotation rotation);
void viewer_set_full_screen(struct viewer *viewer, bool full);
bool viewer_holds(const struct viewer *viewer, enum action action);

/* viewer_draw.c */

struct layout viewer_layout(const struct viewer *viewer);
void viewer_show(struct viewer *viewer);
bool viewer_save_window(struct viewer *viewer, const char *path, ml_error *error);
/* A lasting state, over the picture and in the title. "" for none. */
void viewer_set_status(struct viewer *viewer, const char *status);
void viewer_set_title(struct viewer *viewer);
/* A passing message over the picture. */
void viewer_notify(struct viewer *viewer, const char *format, ...) PRINTF_LIKE(2, 3);
/* The same for a failure, which also goes to the terminal. */
void viewer_complain(struct viewer *viewer, const ml_error *error);
/* A warning_handler that does likewise. */
void viewer_warn(void *viewer, const char *message);
/* The window's part of that. */
void viewer_show_complaint(struct viewer *viewer, const char *message);

#endif
