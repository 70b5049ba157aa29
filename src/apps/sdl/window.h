/* The SDL window: layers of pixels, each enlarged without smoothing. */
#ifndef SDL_WINDOW_H
#define SDL_WINDOW_H

#include "apps/sdl/layout.h"
#include "apps/sdl/library.h"

enum layer { LAYER_PICTURE, LAYER_PANEL, LAYER_OVERLAY, LAYER_COUNT };

/* Starts zeroed. */
struct window {
    SDL_Window *handle;
    SDL_Renderer *renderer;
    struct {
        SDL_Texture *texture;
        int width, height;
    } layers[LAYER_COUNT];
    struct canvas converted;
};

/* Comes before window_open. Fails, saying why, if there is no display. */
bool window_find_display(ml_error *error);
/* A `scale` of 0 suits the desktop. Close the window either way. */
bool window_open(struct window *window, int scale, ml_rotation rotation, bool with_panel,
                 ml_error *error);
void window_close(struct window *window);

/* In the screen's own pixels. */
struct size window_size(const struct window *window);
/* No larger than the desktop. Does nothing to a window that fills the screen. */
void window_resize(struct window *window, struct size size);
bool window_is_hidden(const struct window *window);
bool window_is_full_screen(const struct window *window);
bool window_set_full_screen(struct window *window, bool full, ml_error *error);

/* A picture is cleared, drawn layer by layer, perhaps saved, and then shown. */
void window_clear(struct window *window);
void window_draw(struct window *window, enum layer layer, const uint32_t *pixels,
                 struct placement place);
bool window_save(struct window *window, const char *path, ml_error *error);
void window_show(struct window *window);

#endif
