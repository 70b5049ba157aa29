/* What the viewer does about keys, pads, dropped files and the desktop. */
#include "apps/sdl/viewer_private.h"

#include "support/media/picture.h"
#include "support/media/rotation.h"
#include "support/os/file.h"
#include "support/os/memory.h"

#include <stdlib.h>

/* The window changes its size so that the picture need not. */
static void rearrange(struct viewer *viewer, ml_rotation rotation, bool with_panel)
{
    struct layout old = viewer_layout(viewer);
    viewer->rotation = rotation;
    viewer->with_panel = with_panel;
    window_resize(&viewer->window, layout_size(old.picture.scale, rotation, with_panel));
}

void viewer_rotate(struct viewer *viewer, ml_rotation rotation)
{
    rearrange(viewer, rotation, viewer->with_panel);
}

void viewer_set_full_screen(struct viewer *viewer, bool full)
{
    ml_error error;
    if (!window_set_full_screen(&viewer->window, full, &error))
        viewer_complain(viewer, &error);
}

/* "game-1.png" in the current folder, or the first such name that is free. */
static char *screenshot_path(const struct session *session)
{
    char *stem = path_with_extension(path_base(session->path), "-");
    char *path = unused_file_name(stem, 1, ".png");
    free(stem);
    return path;
}

static bool save_picture(const struct viewer *viewer, const char *path, ml_error *error)
{
    struct picture picture;
    picture_from_screen(&picture, ml_lynx_picture(viewer->session->lynx), viewer->rotation);
    return picture_write(&picture, path, error);
}

static void take_screenshot(struct viewer *viewer, bool whole_window)
{
    if (!viewer->session)
        return;
    ml_error error;
    char *path = screenshot_path(viewer->session);
    if (whole_window ? viewer_save_window(viewer, path, &error)
                     : save_picture(viewer, path, &error))
        viewer_notify(viewer, "Saved %s", path);
    else
        viewer_complain(viewer, &error);
    free(path);
}

static void perform(struct viewer *viewer, const struct request *request)
{
    switch (request->action) {
    case ACTION_NONE:
        return;
    case ACTION_PANEL:
        rearrange(viewer, viewer->rotation, !viewer->with_panel);
        break;
    case ACTION_ROTATE:
        viewer_rotate(viewer,
                      viewer->rotation == ML_ROTATE_HALF ? ML_ROTATE_NONE : viewer->rotation + 1);
        break;
    case ACTION_FULL_SCREEN:
        viewer_set_full_screen(viewer, !window_is_full_screen(&viewer->window));
        break;
    case ACTION_MUTE:
        viewer->speaker.muted = !viewer->speaker.muted;
        viewer_notify(viewer, "%s",
                      !viewer->speaker.device ? "No sound device"
                      : viewer->speaker.muted ? "Sound off"
                                              : "Sound on");
        break;
    case ACTION_SCREENSHOT:
    case ACTION_WINDOW_SHOT:
        take_screenshot(viewer, request->action == ACTION_WINDOW_SHOT);
        break;
    case ACTION_HELP:
        viewer->with_help = !viewer->with_help;
        break;
    case ACTION_BACK:
        if (!viewer->with_help)
            viewer_set_full_screen(viewer, false);
        viewer->with_help = false;
        break;
    case ACTION_QUIT:
        viewer->closed = true;
        break;
    default:
        if (viewer->handler)
            viewer->handler(viewer->context, request);
        else
            viewer_notify(viewer, "The debugger has the console: use its commands");
    }
    viewer->stale = true;
}

static void take_event(struct viewer *viewer, const SDL_Event *event)
{
    struct request request = {.action = ACTION_NONE};
    char news[NOTICE_SIZE] = "";
    switch (event->type) {
    case SDL_QUIT:
        request.action = ACTION_QUIT;
        break;
    case SDL_KEYDOWN:
    case SDL_KEYUP:
        request = keyboard_handle(&viewer->keyboard, &event->key);
        break;
    case SDL_DROPFILE:
        request = (struct request){ACTION_OPEN, .path = event->drop.file};
        break;
    case SDL_WINDOWEVENT:
        viewer->stale = true;
        break;
    default:
        request = pads_handle(&viewer->pads, event, news, sizeof news);
    }
    if (*news)
        viewer_notify(viewer, "%s", news);
    perform(viewer, &request);
    if (event->type == SDL_DROPFILE || event->type == SDL_DROPTEXT)
        sdl.free(event->drop.file);
}

void viewer_take_events(struct viewer *viewer)
{
    for (SDL_Event event; sdl.PollEvent(&event);)
        take_event(viewer, &event);
}

static struct held all_held(const struct viewer *viewer)
{
    struct held keys = keyboard_held(&viewer->keyboard), pads = pads_held(&viewer->pads);
    return (struct held){keys.buttons | pads.buttons, keys.actions | pads.actions};
}

unsigned viewer_buttons(const struct viewer *viewer)
{
    return console_buttons(all_held(viewer).buttons, viewer->rotation);
}

bool viewer_holds(const struct viewer *viewer, enum action action)
{
    return all_held(viewer).actions >> action & 1;
}
