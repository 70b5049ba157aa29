/* Which pixels a step of the sprite engine paints. RAM cannot tell: a pen that is painted over the
 * same pen looks like a transparent one. So the real engine takes the step on a copy, once over
 * lines of pen 0 and once over lines of pen F, and whatever changes in either was painted. */
#ifndef SPRITES_TRACING_H
#define SPRITES_TRACING_H

#include "core/lynx/inspect.h"

enum { NO_PEN = -1 };

/* All that the engine knows. */
struct engine_copy {
    struct sprites sprites;
    uint16_t registers[SUZY_CELL_COUNT];
};

struct traced_row {
    int y;
    /* What goes to the video buffer and to the collision buffer, or NO_PEN. */
    int8_t pens[ML_SCREEN_WIDTH], numbers[ML_SCREEN_WIDTH];
};

/* Room to work in. It needs no setting up. */
struct tracing_paper {
    uint8_t ram[ML_RAM_SIZE];
    struct sprite_bus bus;
};

struct engine_copy engine_copy_of(const struct machine *machine);
/* Moves the copy on by a step, and returns whether that was a row within the window. */
bool trace_step(struct tracing_paper *paper, struct engine_copy *engine, const uint8_t *ram,
                struct traced_row *row);

static inline bool is_between_sprites(const struct sprites *sprites)
{
    return sprites->phase == SPRITES_STARTING || sprites->phase == SPRITES_BETWEEN;
}

/* For an observer's `sprite_access`: whether it was the reading of an SCB, skipped or not. */
static inline bool is_scb_access(const struct sprites *sprites, unsigned count, bool write)
{
    return !write && count >= SCB_HEADER_BYTES && sprites->phase != SPRITES_AT_ROW;
}

/* Pixels are counted from the start of RAM or of a line, two to the byte. */
static inline unsigned pen_in_byte(uint8_t byte, unsigned pixel)
{
    return pixel % 2 ? byte & 0x0FU : byte >> 4U;
}

#endif
