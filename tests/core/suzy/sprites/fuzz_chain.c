/* Draws from any registers, any engine state that loads, and any RAM: the input gives the three in
 * that order, RAM from $0100. Each step must take time, and leave a state that loads again. */
#include "core/suzy/suzy.h"
#include <stdlib.h>

enum { RAM_BYTES = 0x10000, RAM_START = 0x100, STEPS = 2000, STATE_BYTES = 64 };

static void require_loadable(struct sprites *sprites)
{
    uint8_t state[STATE_BYTES];
    struct archive saving = {.target = state, .size = sizeof state};
    sprites_archive(sprites, &saving);
    struct archive loading = {.source = state, .size = saving.position};
    sprites_archive(sprites, &loading);
    if (loading.damaged)
        abort();
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    uint16_t registers[SUZY_CELL_COUNT] = {0};
    struct sprites sprites = {0};
    struct archive input = {.source = data, .size = size};
    for (unsigned i = 0; i < SUZY_CELL_COUNT; i++)
        archive_u16(&input, &registers[i]);
    sprites_archive(&sprites, &input);
    size_t rest = size - input.position;
    if (input.damaged || rest > RAM_BYTES - RAM_START)
        return 0;

    uint8_t *ram = calloc(RAM_BYTES, 1);
    if (!ram)
        return 0;
    memcpy(ram + RAM_START, data + input.position, rest);
    struct sprite_bus bus;
    sprite_bus_open(&bus, &sprites, ram, registers);
    uint64_t now = 0;
    for (unsigned step = 0; step < STEPS && sprites_work(&sprites, &bus, &now, 0); step++)
        if (sprites.debt.ticks == 0)
            abort();
    require_loadable(&sprites);
    free(ram);
    return 0;
}
