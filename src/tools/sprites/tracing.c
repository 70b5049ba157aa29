#include "tools/sprites/tracing.h"

enum {
    LONGEST_READ = 1 + SPRITE_MAX_SOURCE_BYTES + SPRITE_OVERRUN_BYTES,
    /* On the paper, the two lines lie well clear of what the step reads. */
    VIDEO_DISTANCE = 0x4000,
    COLLISION_DISTANCE = 0x8000,
};

struct engine_copy engine_copy_of(const struct machine *machine)
{
    struct engine_copy copy = {.sprites = machine->suzy.sprites};
    memcpy(copy.registers, machine->suzy.math.cells, sizeof copy.registers);
    return copy;
}

static uint16_t source_of(const struct engine_copy *engine)
{
    return engine->registers[is_between_sprites(&engine->sprites) ? SPR_SCBNEXT : SPR_SPRDLINE];
}

/* Returns where on the paper the present line of a buffer now is. */
static uint8_t *lay_line(struct tracing_paper *paper, struct engine_copy *engine,
                         enum sprite_register base, unsigned distance, unsigned pen)
{
    unsigned address = (source_of(engine) + distance) & 0xFF00;
    engine->registers[base] =
        (uint16_t)(address - engine->registers[SPR_SPRVPOS] * (unsigned)LINE_BYTES);
    return memset(paper->ram + address, (int)(pen * 0x11), LINE_BYTES);
}

static void take_changes(int8_t *pens, const uint8_t *line, unsigned ground)
{
    for (unsigned x = 0; x < ML_SCREEN_WIDTH; x++)
        if (pen_in_byte(line[x / 2], x) != ground)
            pens[x] = (int8_t)pen_in_byte(line[x / 2], x);
}

static struct engine_copy step_over(struct tracing_paper *paper, struct engine_copy engine,
                                    unsigned ground, struct traced_row *row)
{
    const uint8_t *video = lay_line(paper, &engine, SPR_VIDBAS, VIDEO_DISTANCE, ground);
    const uint8_t *collisions = lay_line(paper, &engine, SPR_COLLBAS, COLLISION_DISTANCE, ground);
    uint64_t now = 0;
    sprite_bus_open(&paper->bus, &engine.sprites, paper->ram, engine.registers);
    sprites_work(&engine.sprites, &paper->bus, &now, 0);
    take_changes(row->pens, video, ground);
    take_changes(row->numbers, collisions, ground);
    return engine;
}

bool trace_step(struct tracing_paper *paper, struct engine_copy *engine, const uint8_t *ram,
                struct traced_row *row)
{
    uint16_t address = source_of(engine);
    for (unsigned i = 0; i < LONGEST_READ; i++, address++)
        paper->ram[address] = ram[address];
    row->y = (int16_t)engine->registers[SPR_SPRVPOS];
    memset(row->pens, NO_PEN, sizeof row->pens);
    memset(row->numbers, NO_PEN, sizeof row->numbers);

    bool may_paint =
        !is_between_sprites(&engine->sprites) && row->y >= 0 && row->y < ML_SCREEN_HEIGHT;
    /* Pen 0 comes last, since an exclusive-or sprite shows its own pens only there. */
    if (may_paint)
        step_over(paper, *engine, 0xF, row);
    *engine = step_over(paper, *engine, 0x0, row);
    return may_paint && !is_between_sprites(&engine->sprites);
}
