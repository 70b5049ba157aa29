#include "libretro/screen.h"

#include "libretro/frontend.h"
#include "session/rotation.h"

enum {
    /* As the boot ROM sets the display: 105 lines of 159 us. */
    BOOT_FRAME_TICKS = 105 * 159 * 16,
    /* The rates that a front end can be expected to pace. */
    SHORTEST_FRAME_TICKS = ML_TICKS_PER_SECOND / 125,
    LONGEST_FRAME_TICKS = ML_TICKS_PER_SECOND / 25,
    /* A new rate may restart the front end's drivers, so it has to last before it is announced,
     * and to differ by more than audio rate control absorbs (RetroArch's default: 1 in 200). */
    SETTLING_FRAMES = 15,
    RATE_TOLERANCE = 250,
};

static void request_rotation(struct screen *screen, ml_rotation rotation)
{
    unsigned quarters = anticlockwise_quarters(rotation);
    screen->rotation = rotation;
    screen->turned_here = !frontend.environment(RETRO_ENVIRONMENT_SET_ROTATION, &quarters);
}

/* The rotation of the pixels that are handed over. */
static ml_rotation own_rotation(const struct screen *screen)
{
    return screen->turned_here ? screen->rotation : ML_ROTATE_NONE;
}

bool screen_open(struct screen *screen, ml_rotation rotation)
{
    enum retro_pixel_format format = RETRO_PIXEL_FORMAT_XRGB8888;
    if (!frontend.environment(RETRO_ENVIRONMENT_SET_PIXEL_FORMAT, &format))
        return false;
    screen->frame_ticks = BOOT_FRAME_TICKS;
    screen->new_frames = 0;
    request_rotation(screen, rotation);
    return true;
}

struct retro_system_av_info screen_describe(const struct screen *screen)
{
    /* The aspect ratio is that of the upright picture, whoever turns it. */
    return (struct retro_system_av_info){
        .geometry = {.base_width = upright_width(own_rotation(screen)),
                     .base_height = upright_height(own_rotation(screen)),
                     .max_width = ML_SCREEN_WIDTH,
                     .max_height = ML_SCREEN_WIDTH,
                     .aspect_ratio = (float)upright_width(screen->rotation) /
                                     (float)upright_height(screen->rotation)},
        .timing = {.fps = (double)ML_TICKS_PER_SECOND / (double)screen->frame_ticks,
                   .sample_rate = ML_SAMPLE_RATE},
    };
}

void screen_rotate(struct screen *screen, ml_rotation rotation)
{
    if (rotation == screen->rotation)
        return;
    request_rotation(screen, rotation);
    struct retro_game_geometry geometry = screen_describe(screen).geometry;
    frontend.environment(RETRO_ENVIRONMENT_SET_GEOMETRY, &geometry);
}

static bool same_rate(uint64_t a, uint64_t b)
{
    return (a > b ? a - b : b - a) * RATE_TOLERANCE <= a;
}

static void follow_rate(struct screen *screen, uint64_t frame_ticks)
{
    if (same_rate(frame_ticks, screen->frame_ticks) || frame_ticks != screen->new_ticks) {
        screen->new_ticks = frame_ticks;
        screen->new_frames = 0;
    } else if (++screen->new_frames == SETTLING_FRAMES) {
        screen->frame_ticks = frame_ticks;
        struct retro_system_av_info info = screen_describe(screen);
        frontend.environment(RETRO_ENVIRONMENT_SET_SYSTEM_AV_INFO, &info);
    }
}

void screen_run_frame(struct screen *screen, ml_lynx *lynx)
{
    uint64_t now = ml_lynx_ticks(lynx), frame_ticks = ml_lynx_frame_ticks(lynx);
    if (frame_ticks >= SHORTEST_FRAME_TICKS && frame_ticks <= LONGEST_FRAME_TICKS) {
        follow_rate(screen, frame_ticks);
        /* The picture's end stops the run; the limit serves a program that makes none. */
        ml_lynx_run(lynx, now + frame_ticks + frame_ticks / RATE_TOLERANCE);
    } else {
        /* The display stands still or races, so keep to the rate that the front end expects. */
        while (ml_lynx_run(lynx, now + screen->frame_ticks) == ML_STOP_FRAME)
            continue;
    }

    ml_rotation rotation = own_rotation(screen);
    frontend.video(upright_picture(ml_lynx_picture(lynx), rotation, screen->turned),
                   upright_width(rotation), upright_height(rotation),
                   upright_width(rotation) * sizeof(uint32_t));
}
