/* The viewer's life, and its passage through time. */
#include "apps/sdl/viewer_private.h"

#include "core/base/ticks.h"
#include "support/os/clock.h"
#include "support/os/file.h"
#include "support/os/memory.h"
#include "support/os/terminal.h"

#include <stdlib.h>

enum {
    IDLE_MILLISECONDS = 15,
    /* More time than this between two frames has not been played through. */
    LONGEST_PLAYED_TICKS = ML_LONGEST_FRAME_TICKS * 5 / 4,
};

static bool open_window(struct viewer *viewer, const struct window_wishes *wishes, ml_error *error)
{
    struct player_settings *settings = &viewer->settings;
    if (!window_find_display(error) ||
        !settings_read(settings, wishes->settings, viewer_warn, viewer, error))
        return false;
    viewer->keyboard.keys = &settings->keys;
    viewer->pads.bindings = &settings->pad;
    viewer->with_panel = wishes->with_panel || settings->with_panel;
    viewer->speaker.muted = wishes->muted || settings->muted;
    if (viewer->session)
        viewer->rotation = viewer->cart_rotation = ml_cart_rotation(viewer->session->cart);
    return window_open(&viewer->window, (int)(wishes->scale ? wishes->scale : settings->scale),
                       viewer->rotation, viewer->with_panel, error);
}

struct viewer *viewer_open_as(struct session *session, const struct window_wishes *wishes,
                              ml_error *error)
{
    if (!library_load(error))
        return NULL;
    struct viewer *viewer = allocate(1, sizeof *viewer);
    viewer->session = session;
    if (!open_window(viewer, wishes, error)) {
        viewer_close(viewer);
        return NULL;
    }
    pads_start();

    char key[KEY_NAME_SIZE];
    if (control_key_name(&viewer->settings.keys, "help", key))
        viewer_notify(viewer, "%s shows the keys", key);
    ml_error fault;
    if (!speaker_open(&viewer->speaker, &fault))
        viewer_complain(viewer, &fault);
    return viewer;
}

struct viewer *viewer_open(struct session *session, bool with_panel, ml_error *error)
{
    return viewer_open_as(session, &(struct window_wishes){.with_panel = with_panel}, error);
}

void viewer_close(struct viewer *viewer)
{
    if (!viewer)
        return;
    speaker_close(&viewer->speaker);
    pads_close(&viewer->pads);
    window_close(&viewer->window);
    sdl.Quit();
    canvas_free(&viewer->canvas);
    free(viewer);
}

void viewer_follow(struct viewer *viewer, struct history *history)
{
    const struct session *session = viewer->session = history->session;
    history_watch(history);
    viewer->history = history;
    viewer->heard_until = ml_lynx_ticks(session->lynx);
    if (viewer->cart_rotation != ml_cart_rotation(session->cart)) {
        viewer->cart_rotation = ml_cart_rotation(session->cart);
        viewer_rotate(viewer, viewer->cart_rotation);
    }
    viewer_set_title(viewer);
    viewer->stale = true;
}

static void end_frame(struct viewer *viewer)
{
    viewer->heard_until = ml_lynx_ticks(viewer->session->lynx);
    keyboard_forget_taps(&viewer->keyboard);
    viewer->stale = true;
}

void viewer_pass(struct viewer *viewer, unsigned speed)
{
    ml_lynx *lynx = viewer->session->lynx;
    uint64_t ticks = earlier(ml_lynx_ticks(lynx) - viewer->heard_until, LONGEST_PLAYED_TICKS);
    double seconds = (double)ticks / ML_TICKS_PER_SECOND / speed;
    ml_error error;
    if (speed != 1)
        speaker_skip(&viewer->speaker, lynx, seconds);
    else if (!speaker_play(&viewer->speaker, lynx, seconds, &error))
        viewer_complain(viewer, &error);
    end_frame(viewer);
}

void viewer_pass_silently(struct viewer *viewer, double seconds)
{
    speaker_skip(&viewer->speaker, viewer->session->lynx, seconds);
    end_frame(viewer);
}

/* Events come last, so that the next frame gets the freshest buttons. */
void viewer_keep_time(struct viewer *viewer)
{
    if (pacer_may_show(&viewer->speaker.pacer, clock_seconds(), viewer->shown_at))
        viewer_show(viewer);
    clock_sleep(speaker_time_left(&viewer->speaker));
    viewer_take_events(viewer);
}

bool viewer_frame(struct viewer *viewer)
{
    viewer_set_status(viewer, "");
    viewer_pass(viewer, 1);
    viewer_keep_time(viewer);
    return !viewer->closed;
}

/* Input comes before drawing, so that the monitor never holds up typing. */
bool viewer_idle(struct viewer *viewer, int descriptor)
{
    if (descriptor < 0)
        clock_sleep(IDLE_MILLISECONDS / 1000.0);
    bool woken = interrupt_pending() ||
                 (descriptor >= 0 && file_wait(descriptor, IDLE_MILLISECONDS)) ||
                 interrupt_pending();
    viewer_take_events(viewer);
    bool notice_ended = *viewer->notice.text && clock_seconds() > viewer->notice.until;
    if (!woken && (viewer->stale || notice_ended))
        viewer_show(viewer);
    speaker_rest(&viewer->speaker);
    return woken;
}

bool viewer_wait(struct viewer *viewer, const char *status, uint64_t math_tick, int descriptor)
{
    viewer_set_status(viewer, status);
    viewer->stale = true;
    viewer->ticks_ahead = (unsigned)(math_tick - ml_lynx_ticks(viewer->session->lynx));
    while (!viewer->closed && !viewer_idle(viewer, descriptor))
        continue;
    viewer->ticks_ahead = 0;
    return !viewer->closed;
}
