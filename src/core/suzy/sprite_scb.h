/* The sprite control block (SCB), as it lies in RAM.
 *
 *   SPRCTL0 SPRCTL1 SPRCOLL SCBNEXT     always read
 *   SPRDLINE HPOSSTRT VPOSSTRT          unless skipped
 *   SPRHSIZ SPRVSIZ                     reload depth 1 and up
 *   STRETCH                             reload depth 2 and up
 *   TILT                                reload depth 3
 *   eight bytes of pens                 unless the palette is reused */
#ifndef SUZY_SPRITE_SCB_H
#define SUZY_SPRITE_SCB_H

#include <stdbool.h>
#include <stdint.h>

enum { SPRCTL0_TYPE = 0x07, SPRCTL0_VFLIP = 0x10, SPRCTL0_HFLIP = 0x20 };
enum {
    SPRCTL1_LEFT = 0x01,
    SPRCTL1_UP = 0x02,
    SPRCTL1_SKIP = 0x04,
    SPRCTL1_REUSE_PALETTE = 0x08,
    SPRCTL1_LITERAL = 0x80,
};
enum { SPRCOLL_NUMBER = 0x0F, SPRCOLL_DONT_COLLIDE = 0x20 };

enum sprite_type {
    SPRITE_BACKGROUND,
    SPRITE_BACKGROUND_NO_COLLISION,
    SPRITE_BOUNDARY_SHADOW,
    SPRITE_BOUNDARY,
    SPRITE_NORMAL,
    SPRITE_NON_COLLIDABLE,
    SPRITE_XOR,
    SPRITE_SHADOW,
};

enum scb_reload { SCB_RELOAD_NONE, SCB_RELOAD_SIZE, SCB_RELOAD_STRETCH, SCB_RELOAD_TILT };

/* The words after the header, in the order of both the SCB and Suzy's registers. */
enum scb_word { SCB_DATA, SCB_HPOS, SCB_VPOS, SCB_HSIZE, SCB_VSIZE, SCB_STRETCH, SCB_TILT };

enum {
    SCB_HEADER_BYTES = 5,
    SCB_MAX_WORDS = SCB_TILT + 1,
    SCB_PALETTE_BYTES = 8,
    SCB_MAX_BYTES = SCB_HEADER_BYTES + 2 * SCB_MAX_WORDS + SCB_PALETTE_BYTES,
    SPRITE_PEN_COUNT = 16,
};

static inline unsigned scb_bits_per_pen(uint8_t sprctl0)
{
    return (sprctl0 >> 6) + 1U;
}

static inline enum scb_reload scb_reload_depth(uint8_t sprctl1)
{
    return (enum scb_reload)(sprctl1 >> 4 & 3);
}

/* How many words follow the header of an SCB that is not skipped. */
static inline unsigned scb_word_count(uint8_t sprctl1)
{
    enum scb_reload depth = scb_reload_depth(sprctl1);
    return depth == SCB_RELOAD_NONE ? SCB_VPOS + 1U : SCB_HSIZE + 1U + depth;
}

/* A hardware bug (specified): a palette at $xxFA loses its last two bytes to the page break, so
 * pen indices C to F keep their old pens. */
static inline unsigned scb_palette_bytes(uint16_t palette_address)
{
    return (palette_address & 0xFF) == 0xFA ? SCB_PALETTE_BYTES - 2 : SCB_PALETTE_BYTES;
}

/* A hardware bug (lynx-tests' guide): only the link's upper byte is tested, so no SCB is in page 0.
 */
static inline bool scb_ends_chain(uint16_t link)
{
    return link >> 8 == 0;
}

/* What the engine would load from an SCB. Everything else is zero. */
struct scb {
    uint8_t sprctl0, sprctl1, sprcoll;
    uint16_t next;
    unsigned word_count; /* 0 if skipped */
    uint16_t words[SCB_MAX_WORDS];
    unsigned pen_count; /* 0 if skipped or reused; 12 under the page-break bug */
    uint8_t pens[SPRITE_PEN_COUNT];
    unsigned length; /* bytes read */
};

/* For viewers: `ram` is all 64 KB. */
struct scb scb_decode(const uint8_t *ram, uint16_t address);
const char *scb_type_name(uint8_t sprctl0);

#endif
