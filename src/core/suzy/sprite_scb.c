#include "core/suzy/sprite_scb.h"

static uint8_t next_byte(struct scb *scb, const uint8_t *ram, uint16_t address)
{
    return ram[(uint16_t)(address + scb->length++)];
}

static uint16_t next_word(struct scb *scb, const uint8_t *ram, uint16_t address)
{
    uint8_t low = next_byte(scb, ram, address);
    return (uint16_t)(next_byte(scb, ram, address) << 8 | low);
}

struct scb scb_decode(const uint8_t *ram, uint16_t address)
{
    struct scb scb = {0};
    scb.sprctl0 = next_byte(&scb, ram, address);
    scb.sprctl1 = next_byte(&scb, ram, address);
    scb.sprcoll = next_byte(&scb, ram, address);
    scb.next = next_word(&scb, ram, address);
    if (scb.sprctl1 & SPRCTL1_SKIP)
        return scb;

    scb.word_count = scb_word_count(scb.sprctl1);
    for (unsigned i = 0; i < scb.word_count; i++)
        scb.words[i] = next_word(&scb, ram, address);
    if (scb.sprctl1 & SPRCTL1_REUSE_PALETTE)
        return scb;

    scb.pen_count = 2 * scb_palette_bytes((uint16_t)(address + scb.length));
    for (unsigned i = 0; i < scb.pen_count; i += 2) {
        uint8_t pair = next_byte(&scb, ram, address);
        scb.pens[i] = pair >> 4;
        scb.pens[i + 1] = pair & 0x0F;
    }
    return scb;
}

const char *scb_type_name(uint8_t sprctl0)
{
    static const char *const names[] = {
        [SPRITE_BACKGROUND] = "background",
        [SPRITE_BACKGROUND_NO_COLLISION] = "background-no-collision",
        [SPRITE_BOUNDARY_SHADOW] = "boundary-shadow",
        [SPRITE_BOUNDARY] = "boundary",
        [SPRITE_NORMAL] = "normal",
        [SPRITE_NON_COLLIDABLE] = "non-collidable",
        [SPRITE_XOR] = "exclusive-or",
        [SPRITE_SHADOW] = "shadow",
    };
    return names[sprctl0 & SPRCTL0_TYPE];
}
