#include "config.h"
#include <stddef.h>
#include <stdint.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

#ifdef HAVE_SDL
#include "apps/sdl/library.h"
#include "apps/sdl/overlay.h"
#include "apps/sdl/settings.h"
#include <stdlib.h>

static void take_warning(void *context, const char *message)
{
    (void)context;
    if (!*message)
        abort();
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (!sdl.Quit && !library_load(NULL))
        abort();
    struct line_reader *lines = lines_from_memory("settings", data, size, SETTINGS_LONGEST_LINE);
    struct player_settings settings;
    settings_parse(&settings, lines, "settings", take_warning, NULL);
    lines_close(lines);

    struct canvas canvas = {0};
    canvas_start(&canvas, ML_SCREEN_WIDTH, ML_SCREEN_HEIGHT, CLEAR);
    overlay_help(&canvas, &settings.keys, true);
    canvas_free(&canvas);
    return 0;
}
#else
/* A build without SDL has no settings. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    (void)data, (void)size;
    return 0;
}
#endif
