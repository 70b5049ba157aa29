/* Suzy's sprite engine: walks a chain of control blocks and paints each sprite into RAM.
 *
 *   $FC00-$FC2F  24 sixteen-bit registers, kept by the math block (enum sprite_register)
 *   $FC80-$FC82  SPRCTL0, SPRCTL1, SPRCOLL (sprite_scb.h)
 *   $FC83        SPRINIT
 *   $FC90        SUZYBUSEN
 *   $FC91        SPRGO
 *   $FC92        SPRSYS, shared with the math block and the joystick
 *
 * The engine moves in steps: an SCB, a row, a line that makes no rows. A step does all its work on
 * RAM at once, and leaves a debt of ticks to be paid while Suzy has the bus. No step is unbounded,
 * and each costs time, so an endless chain only keeps the CPU asleep.
 *
 * Not modelled: SPRINIT, the broken shifter sizing of SPRCTL1 bit 6, and the order of accesses
 * within a row. See doc/sprites.md. */
#ifndef SUZY_SPRITES_H
#define SUZY_SPRITES_H

#include "core/base/archive.h"
#include "core/suzy/sprite_row.h"
#include "core/suzy/sprite_scb.h"
#include "core/suzy/sprite_timing.h"

/* Indices into the math block's cells: each is at $FC00 plus twice its index. */
enum sprite_register {
    SPR_TMPADR,
    SPR_TILTACUM,
    SPR_HOFF,
    SPR_VOFF,
    SPR_VIDBAS,
    SPR_COLLBAS,
    SPR_VIDADR,
    SPR_COLLADR,
    SPR_SCBNEXT,
    SPR_SPRDLINE,
    SPR_HPOSSTRT,
    SPR_VPOSSTRT,
    SPR_SPRHSIZ,
    SPR_SPRVSIZ,
    SPR_STRETCH,
    SPR_TILT,
    SPR_SPRDOFF,
    SPR_SPRVPOS,
    SPR_COLLOFF,
    SPR_VSIZACUM,
    SPR_HSIZOFF,
    SPR_VSIZOFF,
    SPR_SCBADR,
    SPR_PROCADR,
};

/* What the next step will be. */
enum sprite_phase {
    SPRITES_STARTING, /* the first SCB */
    SPRITES_AT_LINE,  /* the offset byte of a line of source data */
    SPRITES_AT_ROW,   /* another row of the same line */
    SPRITES_BETWEEN,  /* the next SCB, unless asked to stop */
    SPRITES_PHASE_COUNT,
};

struct sprites {
    bool working;        /* SPRSYS bit 0 */
    bool stop_requested; /* SPRSYS bit 1 */
    bool vstretch;       /* SPRSYS bit 4 */
    bool dont_collide;   /* SPRSYS bit 5, as written */
    bool bus_enabled;    /* SUZYBUSEN */
    bool everon_enabled; /* SPRGO bit 2 */
    uint8_t sprctl0, sprctl1, sprcoll;
    uint8_t palette[SPRITE_PEN_COUNT];

    enum sprite_phase phase;
    uint8_t quadrant;  /* SPRCTL1_LEFT and SPRCTL1_UP, before any flip */
    uint8_t collision; /* the specification's "fred": the highest number hit by this sprite */
    bool ever_on;      /* this sprite has had a pixel in the window */
    struct sprite_time debt;
};

/* What the engine works on while it has the bus. It is no part of the console's state, and is
 * good for as long as nothing else writes to RAM or to Suzy. */
struct sprite_bus {
    uint8_t *ram; /* all 64 KB */
    uint16_t *registers;
    /* If not NULL, told of each access to RAM. */
    void (*report)(void *context, uint16_t address, unsigned count, bool write);
    void *context;

    /* Worked out once for all the rows of a quadrant or line. */
    struct row_source source;
    unsigned rules;   /* enum pen_rule */
    int step_out, dy; /* of the first pixel from HPOSSTRT, and from one row to the next */
    enum scb_reload depth;
    unsigned transform_gap;
    int span_pen; /* see find_span_pen */

    bool row_repeats; /* the next row of this line would unpack to `row` and `pixels` again */
    struct sprite_row row;
    uint8_t pixels[SPRITE_LINE_SPAN];
};

void sprites_power_on(struct sprites *sprites);
/* `offset` is the address's low byte: $80-$83, SUZYBUSEN, SPRGO or SPRSYS. */
void sprites_write(struct sprites *sprites, uint8_t offset, uint8_t value);
void sprites_archive(struct sprites *sprites, struct archive *archive);

void sprite_bus_open(struct sprite_bus *bus, const struct sprites *sprites, uint8_t *ram,
                     uint16_t *registers);
/* Takes the next step of an engine that has no debt, and more for as long as their debts can be
 * paid from `now` before `until`. Leaves it the debt of the last, or returns false if the engine
 * has finished. */
bool sprites_work(struct sprites *sprites, struct sprite_bus *bus, uint64_t *now, uint64_t until);

enum {
    SPRSYS_WORKING = 0x01,
    SPRSYS_STOP = 0x02,
    SPRSYS_VSTRETCH = 0x10,
    SPRSYS_DONT_COLLIDE = 0x20
};

/* SPRSYS: bits 4, 1 and 0. */
static inline uint8_t sprites_status(const struct sprites *sprites)
{
    return (uint8_t)(sprites->working * SPRSYS_WORKING | sprites->stop_requested * SPRSYS_STOP |
                     sprites->vstretch * SPRSYS_VSTRETCH);
}

#endif
