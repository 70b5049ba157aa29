/* The program that has loaded the core. The libretro API has no context, so this is global. */
#ifndef LIBRETRO_FRONTEND_H
#define LIBRETRO_FRONTEND_H

#include "core/base/compiler.h"
#include <libretro.h>

struct frontend {
    retro_environment_t environment;
    retro_video_refresh_t video;
    retro_audio_sample_batch_t audio;
    retro_input_poll_t poll_input;
    retro_input_state_t input;
};

extern struct frontend frontend;

/* Both log a message and put it on the screen. */
void frontend_warn(const char *text);
/* Always false, for `return frontend_complain(...)`. */
bool frontend_complain(const char *format, ...) PRINTF_LIKE(1, 2);

#endif
