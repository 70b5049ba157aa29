#include "apps/sdl/layout.h"

#include "support/media/rotation.h"

/* A first window is about this share of the desktop's height. */
enum { FIRST_HEIGHT_PERCENT = 70 };

/* The largest scale at which the content fits, but at least 1. */
static int fit(struct size room, int width, int height)
{
    int across = room.width / width, down = room.height / height;
    int scale = across < down ? across : down;
    return scale < 1 ? 1 : scale;
}

static struct placement cover(int x, struct size area, int scale)
{
    return (struct placement){
        {x, 0, (area.width + scale - 1) / scale, (area.height + scale - 1) / scale}, scale};
}

/* The panel takes at most half of the width. */
static int panel_scale(struct size window)
{
    return fit(window, 2 * PANEL_WIDTH, PANEL_HEIGHT);
}

struct layout layout_window(struct size window, ml_rotation rotation, bool with_panel)
{
    int width = (int)upright_width(rotation), height = (int)upright_height(rotation);
    struct layout layout = {0};
    struct size stage = window;
    if (with_panel) {
        int scale = panel_scale(window);
        stage.width -= PANEL_WIDTH * scale;
        if (stage.width < width)
            stage.width = width;
        layout.panel = cover(stage.width, (struct size){PANEL_WIDTH * scale, window.height}, scale);
    }
    int scale = fit(stage, width, height);
    layout.picture = (struct placement){
        {(stage.width - width * scale) / 2, (stage.height - height * scale) / 2, width, height},
        scale};
    layout.overlay = cover(0, stage, fit(stage, OVERLAY_WIDTH, OVERLAY_HEIGHT));
    return layout;
}

struct size layout_size(int scale, ml_rotation rotation, bool with_panel)
{
    struct size size = {(int)upright_width(rotation) * scale,
                        (int)upright_height(rotation) * scale};
    if (with_panel) {
        size.width += PANEL_WIDTH * fit(size, PANEL_WIDTH, PANEL_HEIGHT);
        if (size.height < PANEL_HEIGHT)
            size.height = PANEL_HEIGHT;
    }
    return size;
}

int layout_first_scale(struct size desktop, ml_rotation rotation)
{
    int scale = desktop.height * FIRST_HEIGHT_PERCENT / 100 / (int)upright_height(rotation);
    while (scale > 1 && layout_size(scale, rotation, true).width > desktop.width)
        scale--;
    return scale < 1 ? 1 : scale;
}
