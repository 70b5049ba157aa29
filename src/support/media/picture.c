#include "support/media/picture.h"

#include "support/media/rotation.h"
#include "support/os/file.h"
#include "support/os/memory.h"
#include <png.h>
#include <stdlib.h>
#include <string.h>

enum { CHANNELS = 3, LARGEST_SCALE = 16, FILE_LIMIT = 16 * MIB };

void picture_from_screen(struct picture *picture, const uint32_t *screen, ml_rotation rotation)
{
    picture->width = upright_width(rotation);
    picture->height = upright_height(rotation);
    memmove(picture->pixels, upright_picture(screen, rotation, picture->pixels),
            sizeof picture->pixels);
}

static bool decode(struct picture *picture, png_image *png, const char *path, ml_error *error)
{
    bool upright = png->height > png->width;
    picture->width = upright ? ML_SCREEN_HEIGHT : ML_SCREEN_WIDTH;
    picture->height = upright ? ML_SCREEN_WIDTH : ML_SCREEN_HEIGHT;
    unsigned scale = png->width / picture->width;
    if (scale > LARGEST_SCALE || png->width != scale * picture->width ||
        png->height != scale * picture->height)
        return file_error(error, path,
                          "the picture is %u x %u; it must be %u x %u, or up to %d times that",
                          png->width, png->height, picture->width, picture->height, LARGEST_SCALE);

    png->format = PNG_FORMAT_RGB;
    png->flags |= PNG_IMAGE_FLAG_16BIT_sRGB;
    uint8_t *samples = allocate((size_t)png->width * png->height, CHANNELS);
    bool ok = png_image_finish_read(png, NULL, samples, 0, NULL);
    for (size_t y = 0; y < picture->height; y++) {
        for (size_t x = 0; x < picture->width; x++) {
            const uint8_t *rgb = samples + (y * png->width + x) * scale * CHANNELS;
            picture->pixels[y * picture->width + x] =
                (uint32_t)(rgb[0] << 16 | rgb[1] << 8 | rgb[2]);
        }
    }
    free(samples);
    return ok || file_error(error, path, "the PNG file is damaged (%s)", png->message);
}

bool picture_read(struct picture *picture, const char *path, ml_error *error)
{
    struct bytes file;
    if (!file_read(path, FILE_LIMIT, &file, error))
        return false;
    png_image png = {.version = PNG_IMAGE_VERSION};
    bool ok = png_image_begin_read_from_memory(&png, file.data, file.size)
                  ? decode(picture, &png, path, error)
                  : file_error(error, path, "not a PNG file, or a damaged one");
    png_image_free(&png);
    free(file.data);
    return ok;
}

uint8_t *picture_encode(const uint32_t *pixels, unsigned width, unsigned height, size_t *size)
{
    size_t count = (size_t)width * height;
    uint8_t *samples = allocate(count, CHANNELS);
    for (size_t i = 0; i < count * CHANNELS; i++)
        samples[i] = (uint8_t)(pixels[i / CHANNELS] >> 8 * (CHANNELS - 1 - i % CHANNELS));
    png_image png = {
        .version = PNG_IMAGE_VERSION, .width = width, .height = height, .format = PNG_FORMAT_RGB};
    *size = PNG_IMAGE_PNG_SIZE_MAX(png);
    uint8_t *bytes = allocate(*size, 1);
    if (!png_image_write_to_memory(&png, bytes, size, 0, samples, 0, NULL))
        out_of_memory();
    free(samples);
    return bytes;
}

bool picture_write_pixels(const uint32_t *pixels, unsigned width, unsigned height, const char *path,
                          ml_error *error)
{
    size_t size;
    uint8_t *bytes = picture_encode(pixels, width, height, &size);
    bool written = file_write(path, bytes, size, error);
    free(bytes);
    return written;
}

bool picture_write(const struct picture *picture, const char *path, ml_error *error)
{
    return picture_write_pixels(picture->pixels, picture->width, picture->height, path, error);
}
