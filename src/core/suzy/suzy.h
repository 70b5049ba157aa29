/* Suzy's page of registers, and the wiring between her units.
 *
 *   $FC00-$FC7F the cells, shared by sprites and math    $FCB0 JOYSTICK   $FCB1 SWITCHES
 *   $FC80-$FC83, $FC90, $FC91 sprite control             $FCB2, $FCB3 the cart's two banks
 *   $FC88 SUZYHREV   $FC92 SPRSYS                        $FCC2-$FCC4 the prototype's ports
 *
 * The console itself handles the cart's addresses and Howie's, which lead out of the chip.
 *
 * Not modelled: the damage that an unsafe access does to a sprite, and the prototype's LEDs. */
#ifndef SUZY_SUZY_H
#define SUZY_SUZY_H

#include "core/suzy/math.h"
#include "core/suzy/parallel_port.h"
#include "core/suzy/sprites.h"

/* Offsets from $FC00. */
enum {
    SUZY_SPRINIT = 0x83,
    SUZY_HREV = 0x88,
    SUZY_BUSEN = 0x90,
    SUZY_SPRGO = 0x91,
    SUZY_SPRSYS = 0x92,
    SUZY_JOYSTICK = 0xB0,
    SUZY_SWITCHES = 0xB1,
    SUZY_RCART0 = 0xB2,
    SUZY_RCART1 = 0xB3,
    SUZY_PARALLEL_STATUS = 0xC2,
    SUZY_PARALLEL_DATA = 0xC3,
    SUZY_HOWIE = 0xC4,
};

enum { SPRSYS_LEFTHAND = 0x08 };

struct suzy {
    struct ml_suzy_math math;
    struct sprites sprites;
    struct parallel_port parallel;
    uint16_t buttons; /* ML_BUTTON_ bits */
    bool left_handed;
};

void suzy_power_on(struct suzy *suzy);
uint8_t suzy_peek(const struct suzy *suzy, uint8_t offset, uint64_t now);
/* For offsets from MATH_END up. */
uint8_t suzy_read_control(struct suzy *suzy, uint8_t offset, uint64_t now);
void suzy_write_control(struct suzy *suzy, uint8_t offset, uint8_t value);
/* All but the math block and the sprite engine. */
void suzy_archive(struct suzy *suzy, struct archive *archive);

/* What follows is inline because math programs spend a quarter of their instructions here. */

static inline uint8_t suzy_status(const struct suzy *suzy, uint64_t now)
{
    return math_status(&suzy->math, now) | sprites_status(&suzy->sprites) |
           (suzy->left_handed ? SPRSYS_LEFTHAND : 0);
}

/* Specified (Epyx 3.1.1): the sprite registers are unsafe to read or write while it works. */
static inline void suzy_touch_unsafe_register(struct suzy *suzy)
{
    if (suzy->sprites.working)
        math_flag_unsafe_access(&suzy->math);
}

static inline uint8_t suzy_read_cell(struct suzy *suzy, uint8_t offset, uint64_t now)
{
    suzy_touch_unsafe_register(suzy);
    return math_read_cell(&suzy->math, offset, now);
}

static inline void suzy_write_cell(struct suzy *suzy, uint8_t offset, uint8_t value, uint64_t now)
{
    suzy_touch_unsafe_register(suzy);
    math_write_cell(&suzy->math, offset, value, now);
}

#endif
