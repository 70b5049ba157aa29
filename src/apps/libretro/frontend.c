#include "apps/libretro/frontend.h"

#include <stdarg.h>
#include <stdio.h>

enum { MESSAGE_FRAMES = 360, MESSAGE_SIZE = 1024 };

struct frontend frontend;

void retro_set_video_refresh(retro_video_refresh_t callback)
{
    frontend.video = callback;
}

void retro_set_audio_sample(retro_audio_sample_t callback)
{
    (void)callback; /* a core uses this or the batch callback, never both */
}

void retro_set_audio_sample_batch(retro_audio_sample_batch_t callback)
{
    frontend.audio = callback;
}

void retro_set_input_poll(retro_input_poll_t callback)
{
    frontend.poll_input = callback;
}

void retro_set_input_state(retro_input_state_t callback)
{
    frontend.input = callback;
}

static void tell(enum retro_log_level level, const char *text)
{
    struct retro_log_callback log = {NULL};
    if (frontend.environment(RETRO_ENVIRONMENT_GET_LOG_INTERFACE, &log) && log.log)
        log.log(level, "%s\n", text);
    else
        fprintf(stderr, "mathland: %s\n", text);
    frontend.environment(RETRO_ENVIRONMENT_SET_MESSAGE,
                         &(struct retro_message){text, MESSAGE_FRAMES});
}

void frontend_warn(const char *text)
{
    tell(RETRO_LOG_WARN, text);
}

bool frontend_complain(const char *format, ...)
{
    char text[MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    tell(RETRO_LOG_ERROR, text);
    return false;
}
