/* What the viewer shows: the picture, the panel, and words over the picture. */
#include "apps/sdl/viewer_private.h"

#include "apps/sdl/overlay.h"
#include "support/media/rotation.h"
#include "support/os/clock.h"
#include "support/os/file.h"
#include "support/text/message.h"
#include "support/text/text.h"
#include "ui/panel/panel.h"

#include <stdarg.h>
#include <string.h>

static const double NOTICE_SECONDS = 2, COMPLAINT_SECONDS = 5;

struct layout viewer_layout(const struct viewer *viewer)
{
    return layout_window(window_size(&viewer->window), viewer->rotation,
                         viewer->with_panel && viewer->session);
}

static void draw_picture(struct viewer *viewer, struct placement place)
{
    uint32_t turned[ML_SCREEN_WIDTH * ML_SCREEN_HEIGHT];
    window_clear(&viewer->window);
    if (!viewer->session)
        return;
    const uint32_t *picture = ml_lynx_picture(viewer->session->lynx);
    window_draw(&viewer->window, LAYER_PICTURE, upright_picture(picture, viewer->rotation, turned),
                place);
}

static void draw_panel(struct viewer *viewer, struct placement place)
{
    if (!viewer->with_panel || !viewer->history)
        return;
    canvas_start(&viewer->canvas, place.box.width, place.box.height, INK_PAPER);
    panel_draw(&viewer->canvas, viewer->history, viewer->ticks_ahead);
    window_draw(&viewer->window, LAYER_PANEL, viewer->canvas.pixels, place);
}

static void draw_overlay(struct viewer *viewer, struct placement place)
{
    if (viewer->session && !viewer->with_help && !*viewer->status && !*viewer->notice.text)
        return;
    struct canvas *canvas = &viewer->canvas;
    canvas_start(canvas, place.box.width, place.box.height, CLEAR);
    if (viewer->with_help) {
        overlay_help(canvas, &viewer->settings.keys, viewer->handler != NULL);
    } else {
        if (!viewer->session)
            overlay_welcome(canvas, &viewer->settings.keys, viewer->has_demo);
        if (*viewer->status)
            overlay_status(canvas, viewer->status);
        if (*viewer->notice.text)
            overlay_notice(canvas, viewer->notice.text, viewer->notice.colour);
    }
    window_draw(&viewer->window, LAYER_OVERLAY, canvas->pixels, place);
}

void viewer_show(struct viewer *viewer)
{
    if (clock_seconds() > viewer->notice.until)
        viewer->notice.text[0] = '\0';
    if (!window_is_hidden(&viewer->window)) {
        struct layout layout = viewer_layout(viewer);
        draw_picture(viewer, layout.picture);
        draw_panel(viewer, layout.panel);
        draw_overlay(viewer, layout.overlay);
        window_show(&viewer->window);
    }
    viewer->stale = viewer->notice.is_unseen_complaint = false;
    viewer->shown_at = clock_seconds();
}

bool viewer_save_window(struct viewer *viewer, const char *path, ml_error *error)
{
    struct layout layout = viewer_layout(viewer);
    draw_picture(viewer, layout.picture);
    draw_panel(viewer, layout.panel);
    return window_save(&viewer->window, path, error);
}

void viewer_set_title(struct viewer *viewer)
{
    if (!viewer->session)
        return;
    char name[NOTICE_SIZE], title[3 * NOTICE_SIZE];
    text_safe(name, sizeof name, path_base(viewer->session->path));
    snprintf(title, sizeof title, "%s%s%s - Mathland", name, *viewer->status ? " - " : "",
             viewer->status);
    sdl.SetWindowTitle(viewer->window.handle, title);
}

void viewer_set_status(struct viewer *viewer, const char *status)
{
    char safe[sizeof viewer->status];
    if (strcmp(text_safe(safe, sizeof safe, status), viewer->status) == 0)
        return;
    memcpy(viewer->status, safe, strlen(safe) + 1);
    viewer_set_title(viewer);
    viewer->stale = true;
}

static void post_notice(struct viewer *viewer, const char *text, uint32_t colour, double seconds)
{
    text_safe(viewer->notice.text, sizeof viewer->notice.text, text);
    viewer->notice.colour = colour;
    viewer->notice.until = clock_seconds() + seconds;
    viewer->stale = true;
}

void viewer_notify(struct viewer *viewer, const char *format, ...)
{
    char text[NOTICE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    if (!viewer->notice.is_unseen_complaint)
        post_notice(viewer, text, INK_TEXT, NOTICE_SECONDS);
}

void viewer_show_complaint(struct viewer *viewer, const char *message)
{
    post_notice(viewer, message, INK_HAZARD, COMPLAINT_SECONDS);
    viewer->notice.is_unseen_complaint = true;
}

void viewer_warn(void *viewer, const char *message)
{
    tell_user("%s", message);
    viewer_show_complaint(viewer, message);
}

void viewer_complain(struct viewer *viewer, const ml_error *error)
{
    viewer_warn(viewer, error->message);
}
