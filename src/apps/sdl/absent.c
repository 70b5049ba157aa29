/* Stands in for the window in a build without SDL2. Nothing can be opened, so the other
 * functions are there only to be linked. */
#include "apps/sdl/player.h"
#include "apps/sdl/viewer.h"
#include "core/base/error.h"

static void *refuse_window(ml_error *error)
{
    error_set(error, "this build has no window; install SDL2 (Debian: libsdl2-dev), then "
                     "configure and make again");
    return NULL;
}

struct player *player_open(const struct play_plan *plan, ml_error *error)
{
    (void)plan;
    return refuse_window(error);
}

bool player_step(struct player *player)
{
    (void)player;
    return false;
}

bool player_close(struct player *player)
{
    (void)player;
    return true;
}

struct viewer *viewer_open(struct session *session, bool with_panel, ml_error *error)
{
    (void)session, (void)with_panel;
    return refuse_window(error);
}

void viewer_close(struct viewer *viewer)
{
    (void)viewer;
}

void viewer_follow(struct viewer *viewer, struct history *history)
{
    (void)viewer, (void)history;
}

bool viewer_frame(struct viewer *viewer)
{
    (void)viewer;
    return false;
}

bool viewer_wait(struct viewer *viewer, const char *status, uint64_t math_tick, int descriptor)
{
    (void)viewer, (void)status, (void)math_tick, (void)descriptor;
    return false;
}

unsigned viewer_buttons(const struct viewer *viewer)
{
    (void)viewer;
    return 0;
}
