#include "core/suzy/sprites/random_chain.h"

#include "harness/suite.h"

int random_between(uint64_t *seed, int low, int high)
{
    return low + (int)(test_random(seed) % (uint64_t)(high - low + 1));
}

static bool one_in(uint64_t *seed, int chances)
{
    return random_between(seed, 1, chances) == 1;
}

static uint16_t random_word(uint64_t *seed)
{
    return (uint16_t)test_random(seed);
}

void random_fill(uint64_t *seed, uint8_t *bytes, size_t count)
{
    for (size_t i = 0; i < count; i++)
        bytes[i] = (uint8_t)test_random(seed);
}

/* Any bytes are a valid line, packed or literal. One byte is the stuff of polygons. */
static uint16_t put_data(struct stage *stage, uint64_t *seed)
{
    uint16_t data = stage->at;
    int longest = one_in(seed, 4) ? 1 : one_in(seed, 6) ? 254 : 12;
    for (int lines = random_between(seed, 0, 9); lines; lines--) {
        int bytes = one_in(seed, 4) ? 0 : random_between(seed, 1, longest);
        stage_put(stage, (unsigned)bytes + 1);
        random_fill(seed, stage->ram + stage->at, (size_t)bytes);
        stage->at += (uint16_t)bytes;
    }
    stage_put(stage, 0);
    return data;
}

static int random_size(uint64_t *seed)
{
    if (one_in(seed, 2))
        return 0x100;
    if (one_in(seed, 16))
        return one_in(seed, 2) ? random_word(seed) : random_between(seed, 0xFE00, 0xFFFF);
    return random_between(seed, 0, one_in(seed, 2) ? 0x200 : 0x1800);
}

static int random_position(uint64_t *seed, int edge)
{
    if (one_in(seed, 16))
        return random_word(seed);
    if (one_in(seed, 4))
        return (one_in(seed, 2) ? edge : 0) + random_between(seed, -2, 1);
    return random_between(seed, -40, edge + 40);
}

static int random_slope(uint64_t *seed)
{
    return one_in(seed, 16) ? random_word(seed) : random_between(seed, -0x80, 0x180);
}

static uint16_t put_sprite(struct stage *stage, uint64_t *seed, uint16_t next)
{
    struct stage_scb scb = {.next = next, .data = put_data(stage, seed)};
    scb.sprctl0 = (uint8_t)random_word(seed);
    scb.sprctl1 = (uint8_t)(random_word(seed) & (one_in(seed, 4) ? 0xFF : ~SPRCTL1_SKIP));
    scb.sprcoll = (uint8_t)(random_word(seed) & (one_in(seed, 4) ? 0xFF : SPRCOLL_NUMBER));
    scb.x = stage_get(stage, SPR_HOFF) + random_position(seed, SPRITE_WINDOW_WIDTH);
    scb.y = stage_get(stage, SPR_VOFF) + random_position(seed, SPRITE_WINDOW_HEIGHT);
    scb.hsize = random_size(seed);
    scb.vsize = random_size(seed);
    scb.stretch = random_slope(seed);
    scb.tilt = -random_slope(seed);
    uint16_t address = stage_put_scb(stage, scb);
    if (one_in(seed, 2))
        random_fill(seed, stage->ram + stage->at - SCB_PALETTE_BYTES, SCB_PALETTE_BYTES);
    return address;
}

static uint16_t random_offset(uint64_t *seed, uint16_t usual)
{
    return one_in(seed, 8) ? random_word(seed) : one_in(seed, 2) ? usual : 0;
}

uint16_t random_chain(struct stage *stage, uint64_t *seed)
{
    stage_set(stage, SPR_HOFF, random_offset(seed, 48));
    stage_set(stage, SPR_VOFF, random_offset(seed, 77));
    stage_set(stage, SPR_HSIZOFF, random_offset(seed, 0x7F));
    stage_set(stage, SPR_VSIZOFF, random_offset(seed, 0x7F));
    ml_lynx_poke(stage->lynx, SPRSYS,
                 (one_in(seed, 8) ? SPRSYS_DONT_COLLIDE : 0) |
                     (one_in(seed, 4) ? SPRSYS_VSTRETCH : 0));

    stage->at = (uint16_t)(STAGE_SPRITES + random_between(seed, 0, 255));
    uint16_t head = (uint16_t)random_between(seed, 0, 255);
    for (int sprites = random_between(seed, 1, 8); sprites; sprites--)
        head = put_sprite(stage, seed, head);
    return head;
}
