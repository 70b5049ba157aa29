#include "tools/sprites/image.h"

#include "support/media/rotation.h"
#include "support/os/memory.h"
#include "tools/sprites/tracing.h"
#include <stdlib.h>

enum {
    /* Suzy paints only within a window, so she draws the sprite once for each tile of a sheet. */
    TILES = 4,
    SHEET_WIDTH = TILES * ML_SCREEN_WIDTH,
    SHEET_HEIGHT = TILES * ML_SCREEN_HEIGHT,
    MOST_STEPS = 8192, /* data that is no sprite may have no end */
    CHEQUER_PIXELS = 4,
};

struct sheet {
    int8_t pens[SHEET_HEIGHT][SHEET_WIDTH];
    struct area painted;
    bool is_cut;
    struct tracing_paper paper;
};

/* `left` and `top` are the tile's place on the sheet, whose middle is the reference point. */
static void draw_tile(struct sheet *sheet, struct engine_copy engine, const uint8_t *ram, int left,
                      int top)
{
    uint16_t *registers = engine.registers;
    bool is_xor = (engine.sprites.sprctl0 & SPRCTL0_TYPE) == SPRITE_XOR;
    uint16_t voff = (uint16_t)(registers[SPR_VPOSSTRT] + top - SHEET_HEIGHT / 2);
    registers[SPR_HOFF] = (uint16_t)(registers[SPR_HPOSSTRT] + left - SHEET_WIDTH / 2);
    registers[SPR_SPRVPOS] += (uint16_t)(registers[SPR_VOFF] - voff);
    registers[SPR_VOFF] = voff;
    for (int steps = 0; steps < MOST_STEPS && !is_between_sprites(&engine.sprites); steps++) {
        struct traced_row row;
        if (!trace_step(&sheet->paper, &engine, ram, &row))
            continue;
        for (int x = 0; x < ML_SCREEN_WIDTH; x++) {
            if (row.pens[x] == NO_PEN)
                continue;
            int8_t *pen = &sheet->pens[top + row.y][left + x];
            /* Tilted quadrants may overlap. */
            if (!is_xor || *pen == NO_PEN)
                *pen = row.pens[x];
            else
                *pen = (int8_t)(*pen == row.pens[x] ? NO_PEN : *pen ^ row.pens[x]);
            area_include(&sheet->painted, left + x, top + row.y);
        }
    }
    sheet->is_cut |= !is_between_sprites(&engine.sprites);
}

static struct sprite_image crop(const struct sheet *sheet, const uint32_t *colours)
{
    struct area area = sheet->painted;
    if (area.width == 0)
        return (struct sprite_image){.is_cut = sheet->is_cut};
    struct sprite_image image = {
        area.width,
        area.height,
        allocate((size_t)area.width * (size_t)area.height, sizeof *image.pixels),
        SHEET_WIDTH / 2 - area.left,
        SHEET_HEIGHT / 2 - area.top,
        sheet->is_cut || area.left == 0 || area.top == 0 || area.left + area.width == SHEET_WIDTH ||
            area.top + area.height == SHEET_HEIGHT,
    };
    for (int y = 0; y < area.height; y++) {
        for (int x = 0; x < area.width; x++) {
            int8_t pen = sheet->pens[area.top + y][area.left + x];
            uint32_t clear =
                (x / CHEQUER_PIXELS + y / CHEQUER_PIXELS) % 2 ? 0xFF606060 : 0xFF808080;
            image.pixels[y * area.width + x] = pen == NO_PEN ? clear : colours[pen];
        }
    }
    return image;
}

static struct sprite_image draw(struct engine_copy engine, const uint8_t *ram,
                                const uint32_t *colours)
{
    struct sheet *sheet = allocate(1, sizeof *sheet);
    memset(sheet->pens, NO_PEN, sizeof sheet->pens);
    for (int top = 0; top < SHEET_HEIGHT; top += ML_SCREEN_HEIGHT)
        for (int left = 0; left < SHEET_WIDTH; left += ML_SCREEN_WIDTH)
            draw_tile(sheet, engine, ram, left, top);
    struct sprite_image image = crop(sheet, colours);
    free(sheet);
    return image;
}

struct sprite_image image_of_present_sprite(const struct machine *machine, const uint32_t *colours)
{
    return draw(engine_copy_of(machine), machine->ram, colours);
}

struct sprite_image image_of_scb(const struct machine *machine, uint16_t address)
{
    struct engine_copy engine = engine_copy_of(machine);
    struct tracing_paper *paper = allocate(1, sizeof *paper);
    uint8_t *ram = memcpy(allocate(ML_RAM_SIZE, 1), machine->ram, ML_RAM_SIZE);
    ram[(uint16_t)(address + 1)] &= (uint8_t)~SPRCTL1_SKIP;
    engine.sprites.phase = SPRITES_STARTING;
    engine.registers[SPR_SCBNEXT] = address;
    trace_step(paper, &engine, ram, &(struct traced_row){0});
    free(ram);
    free(paper);
    return draw(engine, machine->ram, machine->mikey.display.colours);
}

struct sprite_image image_of_buffer(const ml_lynx *lynx, enum sprite_register base)
{
    /* The colours of a PC's text screen, whose order many know. */
    static const uint32_t collision_colours[PEN_COUNT] = {
        0x000000, 0x0000AA, 0x00AA00, 0x00AAAA, 0xAA0000, 0xAA00AA, 0xAA5500, 0xAAAAAA,
        0x555555, 0x5555FF, 0x55FF55, 0x55FFFF, 0xFF5555, 0xFF55FF, 0xFFFF55, 0xFFFFFF,
    };
    const struct machine *machine = inspect_machine(lynx);
    const uint32_t *colours =
        base == SPR_COLLBAS ? collision_colours : machine->mikey.display.colours;
    struct screen_buffer screen = screen_of_suzy(lynx, base);
    struct sprite_image image = {.width = (int)upright_width(screen.rotation),
                                 (int)upright_height(screen.rotation),
                                 allocate(SCREEN_PIXELS, sizeof *image.pixels)};
    for (int i = 0; i < SCREEN_PIXELS; i++) {
        struct area at = screen_to_picture(
            screen, (struct area){i % ML_SCREEN_WIDTH, i / ML_SCREEN_WIDTH, 1, 1});
        image.pixels[at.top * image.width + at.left] =
            colours[pen_in_byte(machine->ram[(uint16_t)(screen.address + i / 2)], (unsigned)i)];
    }
    return image;
}
