/* Usage: final_state CART SECONDS OUTPUT [FIRST_STATE]
 * Plays a cart with a fixed series of buttons, and writes the state, the picture and a checksum of
 * the sound. It needs only ISO C and the library, so that it builds for every platform. */
#include <mathland/lynx.h>
#include <stdio.h>
#include <stdlib.h>

enum { LARGEST_FILE = 4 << 20, FRAMES_PER_PRESS = 20, BUTTON_COUNT = 8 };

static uint8_t buffer[LARGEST_FILE];

static void require(bool condition, const char *message)
{
    if (!condition) {
        fprintf(stderr, "final_state: %s\n", message);
        exit(2);
    }
}

static size_t read_into_buffer(const char *path)
{
    FILE *file = fopen(path, "rb");
    require(file, path);
    size_t size = fread(buffer, 1, sizeof buffer, file);
    fclose(file);
    return size;
}

static uint32_t play(ml_lynx *lynx, uint64_t ticks)
{
    uint32_t checksum = 0;
    for (uint64_t end = ml_lynx_ticks(lynx) + ticks; ml_lynx_ticks(lynx) < end;) {
        static int16_t sound[2 * ML_SAMPLE_RATE];
        ml_lynx_set_buttons(lynx, 1U << ml_lynx_frames(lynx) / FRAMES_PER_PRESS % BUTTON_COUNT);
        ml_lynx_run_frame(lynx);
        size_t count = 2 * ml_lynx_read_sound(lynx, sound, ML_SAMPLE_RATE);
        for (size_t i = 0; i < count; i++)
            checksum = checksum * 31 + (uint16_t)sound[i];
    }
    return checksum;
}

static void put_word(uint32_t word, FILE *file)
{
    for (int shift = 0; shift < 32; shift += 8)
        fputc((int)(word >> shift & 0xFF), file);
}

int main(int argc, char **argv)
{
    require(argc == 4 || argc == 5, "usage: final_state CART SECONDS OUTPUT [FIRST_STATE]");
    ml_error error;
    ml_cart *cart = ml_cart_new(buffer, read_into_buffer(argv[1]), &error);
    require(cart, error.message);
    ml_lynx *lynx = ml_lynx_new(cart, ML_LYNX_2, &error);
    require(lynx, error.message);
    size_t size = ml_lynx_state_size(lynx);
    if (argc == 5) {
        read_into_buffer(argv[4]);
        require(ml_lynx_load_state(lynx, buffer, size, &error), error.message);
    }
    uint32_t sound = play(lynx, strtoull(argv[2], NULL, 10) * ML_TICKS_PER_SECOND);

    require(ml_lynx_save_state(lynx, buffer, size, &error), error.message);
    FILE *output = fopen(argv[3], "wb");
    require(output, argv[3]);
    fwrite(buffer, 1, size, output);
    for (size_t i = 0; i < (size_t)ML_SCREEN_WIDTH * ML_SCREEN_HEIGHT; i++)
        put_word(ml_lynx_picture(lynx)[i], output);
    put_word(sound, output);
    ml_lynx_free(lynx);
    ml_cart_free(cart);
    return fclose(output) != 0;
}
