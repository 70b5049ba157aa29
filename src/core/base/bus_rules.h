/* The rules of the Lynx's bus. The console runs by them, and `compare` judges captures by them.
 *
 * All are measured, in Ignacio Sanchez's captures of a Lynx II, unless marked. A cycle is taken to
 * start two ticks before RAS falls. doc/accuracy.md has the evidence. */
#ifndef BASE_BUS_RULES_H
#define BASE_BUS_RULES_H

#include "core/base/ticks.h"
#include <stdbool.h>

/* The CPU */

enum {
    BUS_NORMAL_TICKS = 5,
    BUS_PAGE_MODE_TICKS = 4,
    BUS_PAGE_MODE_SPAN = 16,
    BUS_SUZY_READ_TICKS = 9,
    BUS_SUZY_PERIOD = 2,      /* of her clock, whose phase differs between captures */
    BUS_CART_READ_TICKS = 15, /* inferred: the longest of the 9 to 15 that Epyx specifies (4.1.3) */
};

static inline unsigned bus_cycle_ticks(bool page_open)
{
    return page_open ? BUS_PAGE_MODE_TICKS : BUS_NORMAL_TICKS;
}

/* Only cycles that read on from an opcode, without a break, can leave the RAM's page open for the
 * next: the operands, a dummy read of the byte after them, and the next opcode. This says whether
 * one of them does, if MAPCTL allows it. An interrupt counts even while the I flag masks it.
 * A burst or a refresh closes the page in any case. */
static inline bool bus_leaves_page_open(unsigned address, bool is_opcode, bool irq_seen)
{
    return (address + 1) % BUS_PAGE_MODE_SPAN != 0 && (is_opcode || !irq_seen);
}

/* The sprite registers answer a tick later than the rest, and then in step with Suzy's clock.
 * Unknown: the math registers, which mirror them. They are given the least that Epyx specifies,
 * so that a read which is too early on a console is too early here. */
static inline bool bus_suzy_read_is_slow(uint8_t offset)
{
    enum { MIRROR = 0x40 };
    return offset < MIRROR;
}

/* What a read of $FC00 + `offset` must wait, if it would otherwise end at `tick`. A write does not
 * wait. */
static inline unsigned bus_suzy_wait_ticks(uint8_t offset, uint64_t tick)
{
    bool is_cart = offset == 0xB2 || offset == 0xB3;
    unsigned wait = (is_cart ? BUS_CART_READ_TICKS : BUS_SUZY_READ_TICKS) - BUS_NORMAL_TICKS;
    if (bus_suzy_read_is_slow(offset))
        wait += 1 + (unsigned)((tick + wait + 1) % BUS_SUZY_PERIOD);
    return wait;
}

/* What an access to $FD00 + `offset` must wait, if it would otherwise end at `tick`. Mikey serves
 * his timers and audio channels in turn, every microsecond, and each answers only in its own slot.
 * Timer 0's is at the multiples of 16. */
static inline unsigned bus_mikey_wait_ticks(uint8_t offset, uint64_t tick)
{
    enum { AUDIO_FIRST = 0x20, AUDIO_END = 0x40 };
    if (offset >= AUDIO_END)
        return 0;
    unsigned slot = offset < AUDIO_FIRST ? offset / 4U : offset / 8U * 2;
    return (unsigned)((slot - tick) % TICKS_PER_MICROSECOND);
}

/* The display and the refresh. Each asks for the bus at a fixed tick, and gets it as soon as the
 * CPU's cycle has ended, waits included, even inside an instruction. */

enum {
    BUS_REFRESH_TICKS = 4,
    /* A burst is twice this: a fetch of four bytes, and a refresh. */
    BUS_FETCH_BYTES = 4,
    BUS_FETCH_TICKS = 10,
    BUS_BURST_TICKS = 2 * (BUS_FETCH_TICKS + BUS_REFRESH_TICKS),

    BUS_BURSTS_PER_LINE = 10,
    BUS_BURST_PERIOD = 192,
    BUS_FIRST_BURST_LEAD = 1921, /* before timer 0's borrow ends a visible line */
    BUS_OPENING_BURST_DELAY = 4, /* after it starts the first one, which has an eleventh burst */
    /* A refresh comes on its own only in the vertical blank, and in step with the timers. */
    BUS_REFRESH_PERIOD = 256,
    BUS_REFRESH_DELAY = 96, /* after an edge of their slowest clock */
};

static inline uint64_t bus_next_refresh(uint64_t earliest)
{
    return earliest + (BUS_REFRESH_DELAY - earliest) % BUS_REFRESH_PERIOD;
}

#endif
