/* Pictures, and their PNG files. */
#ifndef MEDIA_PICTURE_H
#define MEDIA_PICTURE_H

#include <mathland/lynx.h>

struct picture {
    unsigned width, height;
    uint32_t pixels[ML_SCREEN_WIDTH * ML_SCREEN_HEIGHT]; /* rows of 0x00RRGGBB */
};

/* The screen as a player sees it who holds the console as `rotation` says. */
void picture_from_screen(struct picture *picture, const uint32_t *screen, ml_rotation rotation);
/* Takes a PNG of the screen's size, either way up, or of a whole multiple of it. */
bool picture_read(struct picture *picture, const char *path, ml_error *error);
bool picture_write(const struct picture *picture, const char *path, ml_error *error);
/* For pictures of any size. */
bool picture_write_pixels(const uint32_t *pixels, unsigned width, unsigned height, const char *path,
                          ml_error *error);
/* The bytes of such a file, for the caller to free. */
uint8_t *picture_encode(const uint32_t *pixels, unsigned width, unsigned height, size_t *size);

#endif
