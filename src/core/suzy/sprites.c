/* The sprite engine as the CPU and a save state see it. The drawing is in sprite_engine.c. */
#include "core/suzy/sprites.h"

enum {
    OFFSET_SPRCTL0 = 0x80,
    OFFSET_SPRCTL1 = 0x81,
    OFFSET_SPRCOLL = 0x82,
    OFFSET_SUZYBUSEN = 0x90,
    OFFSET_SPRGO = 0x91,
    OFFSET_SPRSYS = 0x92,
};
enum { SUZYBUSEN_ENABLE = 0x01, SPRGO_GO = 0x01, SPRGO_EVERON = 0x04 };

void sprites_power_on(struct sprites *sprites)
{
    *sprites = (struct sprites){0};
}

static void write_sprgo(struct sprites *sprites, uint8_t value)
{
    sprites->working = value & SPRGO_GO;
    sprites->everon_enabled = value & SPRGO_EVERON;
    sprites->stop_requested = false;
    /* Forced off, the engine forgets its place: it "starts only from its beginning". */
    if (!sprites->working) {
        sprites->phase = SPRITES_STARTING;
        sprites->debt = (struct sprite_time){0};
    }
}

void sprites_write(struct sprites *sprites, uint8_t offset, uint8_t value)
{
    switch (offset) {
    case OFFSET_SPRCTL0:
        sprites->sprctl0 = value;
        break;
    case OFFSET_SPRCTL1:
        sprites->sprctl1 = value;
        break;
    case OFFSET_SPRCOLL:
        sprites->sprcoll = value;
        break;
    case OFFSET_SUZYBUSEN:
        sprites->bus_enabled = value & SUZYBUSEN_ENABLE;
        break;
    case OFFSET_SPRGO:
        write_sprgo(sprites, value);
        break;
    case OFFSET_SPRSYS:
        sprites->stop_requested = value & SPRSYS_STOP;
        sprites->vstretch = value & SPRSYS_VSTRETCH;
        sprites->dont_collide = value & SPRSYS_DONT_COLLIDE;
        break;
    default:
        break;
    }
}

static void archive_pen(struct archive *archive, uint8_t *pen)
{
    archive_u8(archive, pen);
    archive_require(archive, *pen < SPRITE_PEN_COUNT);
}

static void archive_debt(struct archive *archive, struct sprite_time *debt)
{
    archive_u32(archive, &debt->ticks);
    archive_require(archive, debt->ticks <= SPRITE_MAX_DEBT);
    archive_u16(archive, &debt->slack);
    archive_u16(archive, &debt->filling);
    archive_u16(archive, &debt->busy_until);
    archive_u16(archive, &debt->busy_from);
}

void sprites_archive(struct sprites *sprites, struct archive *archive)
{
    archive_bool(archive, &sprites->working);
    archive_bool(archive, &sprites->stop_requested);
    archive_bool(archive, &sprites->vstretch);
    archive_bool(archive, &sprites->dont_collide);
    archive_bool(archive, &sprites->bus_enabled);
    archive_bool(archive, &sprites->everon_enabled);
    archive_u8(archive, &sprites->sprctl0);
    archive_u8(archive, &sprites->sprctl1);
    archive_u8(archive, &sprites->sprcoll);
    for (unsigned i = 0; i < SPRITE_PEN_COUNT; i++)
        archive_pen(archive, &sprites->palette[i]);

    sprites->phase = archive_choice(archive, sprites->phase, SPRITES_PHASE_COUNT);
    archive_u8(archive, &sprites->quadrant);
    archive_require(archive, sprites->quadrant <= (SPRCTL1_LEFT | SPRCTL1_UP));
    archive_pen(archive, &sprites->collision);
    archive_bool(archive, &sprites->ever_on);
    archive_debt(archive, &sprites->debt);
}
