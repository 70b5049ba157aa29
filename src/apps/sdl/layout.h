/* Where the picture, the panel and the overlay go in a window. Every scale is a whole number,
 * so that pixels stay sharp and equal. */
#ifndef SDL_LAYOUT_H
#define SDL_LAYOUT_H

#include "ui/panel/panel.h"
#include <mathland/lynx.h>

/* The room that the help needs, in the overlay's own pixels. */
enum { OVERLAY_WIDTH = 320, OVERLAY_HEIGHT = 200 };

/* A layer's size in its own pixels, and the place of its corner in the window. */
struct placement {
    struct box box;
    int scale;
};

struct layout {
    struct placement picture, panel, overlay;
};

struct size {
    int width, height;
};

struct layout layout_window(struct size window, ml_rotation rotation, bool with_panel);
/* The window that just holds the picture at `scale`, and the panel. */
struct size layout_size(int scale, ml_rotation rotation, bool with_panel);
/* The scale for a new window, which leaves room on the desktop for the panel. */
int layout_first_scale(struct size desktop, ml_rotation rotation);

#endif
