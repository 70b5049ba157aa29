#include "apps/libretro/screen.h"

#include "apps/libretro/frontend.h"
#include "support/media/rotation.h"
#include <string.h>

enum {
    /* As the boot ROM sets the display: 105 lines of 159 us. */
    BOOT_FRAME_TICKS = 105 * 159 * 16,
    /* A front end can be expected to pace frames from this length to the longest. */
    SHORTEST_FRAME_TICKS = ML_TICKS_PER_SECOND / 125,
    /* A new rate may restart the front end's drivers, so it has to last before it is announced,
     * and to differ by more than audio rate control absorbs (RetroArch's default: 1 in 200). */
    SETTLING_FRAMES = 15,
    RATE_TOLERANCE = 250,
};

static void request_rotation(struct core_screen *screen, ml_rotation rotation)
{
    unsigned quarters = anticlockwise_quarters(rotation);
    screen->rotation = rotation;
    screen->turned_here = !frontend.environment(RETRO_ENVIRONMENT_SET_ROTATION, &quarters);
}

/* The rotation of the pixels that are handed over. */
static ml_rotation own_rotation(const struct core_screen *screen)
{
    return screen->turned_here ? screen->rotation : ML_ROTATE_NONE;
}

bool screen_open(struct core_screen *screen, ml_rotation rotation)
{
    enum retro_pixel_format format = RETRO_PIXEL_FORMAT_XRGB8888;
    if (!frontend.environment(RETRO_ENVIRONMENT_SET_PIXEL_FORMAT, &format))
        return false;
    screen->pace = (struct pace){.frame_ticks = BOOT_FRAME_TICKS};
    screen->announced_ticks = BOOT_FRAME_TICKS;
    request_rotation(screen, rotation);
    return true;
}

struct retro_system_av_info screen_describe(const struct core_screen *screen)
{
    /* The aspect ratio is that of the upright picture, whoever turns it. */
    return (struct retro_system_av_info){
        .geometry = {.base_width = upright_width(own_rotation(screen)),
                     .base_height = upright_height(own_rotation(screen)),
                     .max_width = ML_SCREEN_WIDTH,
                     .max_height = ML_SCREEN_WIDTH,
                     .aspect_ratio = (float)upright_width(screen->rotation) /
                                     (float)upright_height(screen->rotation)},
        .timing = {.fps = (double)ML_TICKS_PER_SECOND / (double)screen->announced_ticks,
                   .sample_rate = ML_SAMPLE_RATE},
    };
}

void screen_rotate(struct core_screen *screen, ml_rotation rotation)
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

static bool can_be_paced(uint64_t frame_ticks)
{
    return frame_ticks >= SHORTEST_FRAME_TICKS && frame_ticks <= ML_LONGEST_FRAME_TICKS;
}

static void follow_rate(struct pace *pace, uint32_t frame_ticks)
{
    if (same_rate(frame_ticks, pace->frame_ticks) || frame_ticks != pace->new_ticks) {
        pace->new_ticks = frame_ticks;
        pace->new_frames = 0;
    } else if (++pace->new_frames >= SETTLING_FRAMES) {
        pace->frame_ticks = frame_ticks;
    }
}

static void announce_rate(struct core_screen *screen)
{
    if (screen->announced_ticks == screen->pace.frame_ticks)
        return;
    screen->announced_ticks = screen->pace.frame_ticks;
    struct retro_system_av_info info = screen_describe(screen);
    frontend.environment(RETRO_ENVIRONMENT_SET_SYSTEM_AV_INFO, &info);
}

void screen_archive(struct core_screen *screen, const ml_lynx *lynx, struct archive *archive)
{
    static const char expected_tag[] = {'P', 'A', 'C', 'E'};
    char tag[sizeof expected_tag];
    struct pace pace = screen->pace;
    memcpy(tag, expected_tag, sizeof tag);
    archive_bytes(archive, tag, sizeof tag);
    archive_u32(archive, &pace.frame_ticks);
    archive_u32(archive, &pace.new_ticks);
    archive_u32(archive, &pace.new_frames);
    if (archive->damaged || memcmp(tag, expected_tag, sizeof tag) != 0 ||
        !can_be_paced(pace.frame_ticks)) {
        uint64_t ticks = ml_lynx_frame_ticks(lynx);
        pace =
            (struct pace){.frame_ticks = can_be_paced(ticks) ? (uint32_t)ticks : BOOT_FRAME_TICKS};
    }
    screen->pace = pace;
}

void screen_run_frame(struct core_screen *screen, ml_lynx *lynx)
{
    uint64_t now = ml_lynx_ticks(lynx), frame_ticks = ml_lynx_frame_ticks(lynx);
    if (can_be_paced(frame_ticks)) {
        follow_rate(&screen->pace, (uint32_t)frame_ticks);
        /* The picture's end stops the run; the limit serves a program that makes none. */
        ml_lynx_run(lynx, now + frame_ticks + frame_ticks / RATE_TOLERANCE);
    } else {
        /* The display stands still or races, so keep to the rate that the front end expects. */
        while (ml_lynx_run(lynx, now + screen->pace.frame_ticks) == ML_STOP_FRAME)
            continue;
    }
    announce_rate(screen);

    ml_rotation rotation = own_rotation(screen);
    frontend.video(upright_picture(ml_lynx_picture(lynx), rotation, screen->turned),
                   upright_width(rotation), upright_height(rotation),
                   upright_width(rotation) * sizeof(uint32_t));
}
