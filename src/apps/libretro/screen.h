/* What the front end is told about the picture: its size, rotation and refresh rate. */
#ifndef LIBRETRO_SCREEN_H
#define LIBRETRO_SCREEN_H

#include "core/base/archive.h"
#include <libretro.h>
#include <mathland/lynx.h>

/* How long the core's frames are. It decides where a frame ends while the display stands still, so
 * it is part of a state. */
struct pace {
    uint32_t frame_ticks;
    uint32_t new_ticks;  /* a different length, not yet adopted */
    uint32_t new_frames; /* and how long it has lasted */
};

struct core_screen {
    ml_rotation rotation;
    bool turned_here; /* the front end refused to rotate */
    struct pace pace;
    uint32_t announced_ticks;
    uint32_t turned[ML_SCREEN_WIDTH * ML_SCREEN_HEIGHT];
};

/* False if the front end cannot take the pixel format. */
bool screen_open(struct core_screen *screen, ml_rotation rotation);
struct retro_system_av_info screen_describe(const struct core_screen *screen);

/* Loading takes the pace from the console if the archive holds none, as in the first release. */
void screen_archive(struct core_screen *screen, const ml_lynx *lynx, struct archive *archive);

/* These may be called only from retro_run. */
void screen_rotate(struct core_screen *screen, ml_rotation rotation);
/* Runs the console for one of the front end's frames, and shows the picture. */
void screen_run_frame(struct core_screen *screen, ml_lynx *lynx);

#endif
