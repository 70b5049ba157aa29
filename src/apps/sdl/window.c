#include "apps/sdl/window.h"

#include "core/base/error.h"
#include "support/media/picture.h"
#include "support/os/shared_library.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const SDL_Rect USUAL_DESKTOP = {0, 0, 1366, 768};

/* Without a display SDL falls back on drivers that show nothing. They are fine if asked for. */
static bool driver_shows_nothing(void)
{
    const char *driver = sdl.GetCurrentVideoDriver(), *wanted = getenv("SDL_VIDEODRIVER");
    return !(wanted && *wanted) && (strcmp(driver, "offscreen") == 0 ||
                                    strcmp(driver, "dummy") == 0 || strcmp(driver, "evdev") == 0);
}

bool window_find_display(ml_error *error)
{
    sdl.SetHint(SDL_HINT_RENDER_SCALE_QUALITY, "nearest");
    sdl.SetHint(SDL_HINT_VIDEO_X11_NET_WM_BYPASS_COMPOSITOR, "0");
    int saved = standard_error_hush();
    bool found = sdl.InitSubSystem(SDL_INIT_VIDEO) == 0 && !driver_shows_nothing();
    standard_error_restore(saved);
    if (found)
        return true;

    static const char *const variables[] = {"SDL_VIDEODRIVER", "WAYLAND_DISPLAY", "DISPLAY"};
    static const char remedy[] = "use a desktop, or `mathland run`, which needs no display";
    for (size_t i = 0; i < COUNT_OF(variables); i++) {
        const char *value = getenv(variables[i]);
        if (value && *value)
            return error_set(error, "no display answers at %s=%.64s; %s", variables[i], value,
                             remedy);
    }
    return error_set(error, "no display: neither DISPLAY nor WAYLAND_DISPLAY is set; %s", remedy);
}

static SDL_Rect desktop_bounds(int display)
{
    SDL_Rect bounds;
    return sdl.GetDisplayUsableBounds(display, &bounds) == 0 ? bounds : USUAL_DESKTOP;
}

bool window_open(struct window *window, int scale, ml_rotation rotation, bool with_panel,
                 ml_error *error)
{
    sdl.StopTextInput(); /* or an input method would swallow keys */

    SDL_Rect desktop = desktop_bounds(0);
    if (!scale)
        scale = layout_first_scale((struct size){desktop.w, desktop.h}, rotation);
    struct size size = layout_size(scale, rotation, with_panel);
    window->handle = sdl.CreateWindow(
        "Mathland", SDL_WINDOWPOS_CENTERED, SDL_WINDOWPOS_CENTERED, size.width, size.height,
        SDL_WINDOW_HIDDEN | SDL_WINDOW_RESIZABLE | SDL_WINDOW_ALLOW_HIGHDPI);
    if (window->handle)
        window->renderer = sdl.CreateRenderer(window->handle, -1, SDL_RENDERER_PRESENTVSYNC);
    if (!window->renderer)
        return error_set(error, "cannot open a window: %s", sdl.GetError());
    sdl.SetWindowMinimumSize(window->handle, ML_SCREEN_WIDTH, ML_SCREEN_HEIGHT);
    sdl.ShowWindow(window->handle);
    return true;
}

void window_close(struct window *window)
{
    if (window->renderer)
        sdl.DestroyRenderer(window->renderer); /* and its textures */
    if (window->handle)
        sdl.DestroyWindow(window->handle);
    canvas_free(&window->converted);
    *window = (struct window){0};
}

struct size window_size(const struct window *window)
{
    struct size size = {0};
    sdl.GetRendererOutputSize(window->renderer, &size.width, &size.height);
    return (struct size){size.width < 1 ? 1 : size.width, size.height < 1 ? 1 : size.height};
}

/* Desktops measure in points, which on a dense screen are several pixels. */
static double pixels_per_point(const struct window *window)
{
    int points = 0;
    sdl.GetWindowSize(window->handle, &points, NULL);
    return points > 0 ? (double)window_size(window).width / points : 1;
}

void window_resize(struct window *window, struct size size)
{
    if (sdl.GetWindowFlags(window->handle) & (SDL_WINDOW_FULLSCREEN | SDL_WINDOW_MAXIMIZED))
        return;
    double density = pixels_per_point(window);
    SDL_Rect desktop = desktop_bounds(sdl.GetWindowDisplayIndex(window->handle));
    int width = SDL_min((int)ceil(size.width / density), desktop.w);
    int height = SDL_min((int)ceil(size.height / density), desktop.h);
    int old_x, old_y;
    sdl.GetWindowPosition(window->handle, &old_x, &old_y);
    sdl.SetWindowSize(window->handle, width, height);

    /* Keep what has been added on the desktop. */
    int x = SDL_max(desktop.x, SDL_min(old_x, desktop.x + desktop.w - width));
    int y = SDL_max(desktop.y, SDL_min(old_y, desktop.y + desktop.h - height));
    if (x < old_x || y < old_y)
        sdl.SetWindowPosition(window->handle, x, y);
}

bool window_is_hidden(const struct window *window)
{
    return sdl.GetWindowFlags(window->handle) & SDL_WINDOW_MINIMIZED;
}

bool window_is_full_screen(const struct window *window)
{
    return sdl.GetWindowFlags(window->handle) & SDL_WINDOW_FULLSCREEN;
}

bool window_set_full_screen(struct window *window, bool full, ml_error *error)
{
    if (sdl.SetWindowFullscreen(window->handle, full ? SDL_WINDOW_FULLSCREEN_DESKTOP : 0) != 0)
        return error_set(error, "cannot switch full screen: %s", sdl.GetError());
    sdl.ShowCursor(full ? SDL_DISABLE : SDL_ENABLE);
    return true;
}

void window_clear(struct window *window)
{
    sdl.SetRenderDrawColor(window->renderer, 0, 0, 0, SDL_ALPHA_OPAQUE);
    sdl.RenderClear(window->renderer);
}

static SDL_Texture *texture_for(struct window *window, enum layer layer, int width, int height)
{
    SDL_Texture **texture = &window->layers[layer].texture;
    if (*texture && window->layers[layer].width == width && window->layers[layer].height == height)
        return *texture;
    if (*texture)
        sdl.DestroyTexture(*texture);
    bool blends = layer == LAYER_OVERLAY;
    *texture = sdl.CreateTexture(window->renderer,
                                 blends ? SDL_PIXELFORMAT_ARGB8888 : SDL_PIXELFORMAT_RGB888,
                                 SDL_TEXTUREACCESS_STREAMING, width, height);
    if (*texture && blends)
        sdl.SetTextureBlendMode(*texture, SDL_BLENDMODE_BLEND);
    window->layers[layer].width = width;
    window->layers[layer].height = height;
    return *texture;
}

void window_draw(struct window *window, enum layer layer, const uint32_t *pixels,
                 struct placement place)
{
    struct box box = place.box;
    SDL_Texture *texture = texture_for(window, layer, box.width, box.height);
    if (!texture)
        return;
    if (layer == LAYER_OVERLAY) { /* from transparency to SDL's opacity */
        canvas_start(&window->converted, box.width, box.height, 0);
        for (int i = 0; i < box.width * box.height; i++)
            window->converted.pixels[i] = pixels[i] ^ CLEAR;
        pixels = window->converted.pixels;
    }
    sdl.UpdateTexture(texture, NULL, pixels, box.width * (int)sizeof *pixels);
    sdl.RenderCopy(window->renderer, texture, NULL,
                   &(SDL_Rect){box.x, box.y, box.width * place.scale, box.height * place.scale});
}

bool window_save(struct window *window, const char *path, ml_error *error)
{
    struct size size = window_size(window);
    struct canvas *copy = &window->converted;
    canvas_start(copy, size.width, size.height, 0);
    if (sdl.RenderReadPixels(window->renderer, NULL, SDL_PIXELFORMAT_RGB888, copy->pixels,
                             size.width * (int)sizeof *copy->pixels) != 0)
        return error_set(error, "cannot read the window: %s", sdl.GetError());
    return picture_write_pixels(copy->pixels, (unsigned)size.width, (unsigned)size.height, path,
                                error);
}

void window_show(struct window *window)
{
    sdl.RenderPresent(window->renderer);
}
