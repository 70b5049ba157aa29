/* The rules by which the sprite engine uses the bus. The console runs by them, and `compare` judges
 * captures by them. Between a row's first fetch and its last write, see sprite_timing.h.
 *
 *     SCB                               row                              end of the sprite
 *     control, words . palette .        offset . source, video ... .     offset .
 *
 * All are measured, in Ignacio Sanchez's captures of a Lynx II, unless marked. doc/sprites.md has
 * the counts. */
#ifndef SUZY_SPRITE_BUS_RULES_H
#define SUZY_SPRITE_BUS_RULES_H

#include "core/base/bus_rules.h"
#include "core/suzy/sprite_scb.h"

/* A burst stays within a page. A byte that is read and then written counts twice. */
enum { SPRITE_BURST_TICKS = 2, SPRITE_BYTE_TICKS = 2, SCB_CONTROL_BYTES = 3 };

static inline unsigned sprite_bursts_ticks(unsigned bursts, unsigned bytes)
{
    return bursts * SPRITE_BURST_TICKS + bytes * SPRITE_BYTE_TICKS;
}

/* The ticks between her bursts, in which she works without the bus. Unknown, and taken as 0: those
 * after a skipped SCB and after the write to a depository. */
enum {
    GAP_BEFORE_PALETTE = 4,
    GAP_AFTER_PALETTE = 8,
    GAP_WITHOUT_PALETTE = 24,

    /* After the offset byte, which she reads again for every row of a line. */
    GAP_BEFORE_SOURCE = 28,
    GAP_AFTER_SPRITE = 10,
    GAP_AFTER_QUADRANT = 18,
    GAP_LINE_WITHOUT_ROWS = 16, /* by drhelius's guide */
    GAP_LINE_PAST_WINDOW = 26,

    /* At the end of a row. */
    GAP_AFTER_ROW = 14,
    GAP_ROW_BEFORE_WINDOW = 24,                                /* above or below it */
    GAP_ROW_BESIDE_WINDOW = GAP_BEFORE_SOURCE + GAP_AFTER_ROW, /* and heading away */
    /* These are added to it. The captures have only the sum of the last two, which the guide
     * splits. */
    GAP_FOR_NEXT_LINE = 4,
    GAP_FOR_STRETCH = 8,
    GAP_FOR_TILT = 18,

    GAP_FOR_WAKING = 4, /* added after the last sprite */
};

static inline unsigned sprite_transform_gap(enum scb_reload depth)
{
    static const uint8_t gaps[] = {
        [SCB_RELOAD_STRETCH] = GAP_FOR_STRETCH, [SCB_RELOAD_TILT] = GAP_FOR_STRETCH + GAP_FOR_TILT};
    return gaps[depth];
}

/* Changing hands. She acts only on the edges of her clock. These are Mikey's even ticks in three
 * captures of four, and here. */

enum {
    SPRITE_NOTICE_TICKS = 3,    /* from a request for the bus until she can let go */
    SPRITE_GRANT_TICKS = 1,     /* from then until the other's cycle */
    SPRITE_TAKE_OVER_TICKS = 5, /* from the end of another's cycle until hers */
    SPRITE_WAKING_TICKS = 5,    /* from an interrupt until the CPU's request */
};

static inline uint64_t sprite_next_edge(uint64_t tick)
{
    return (tick + 1) / BUS_SUZY_PERIOD * BUS_SUZY_PERIOD;
}

/* When she lets go for a request. A burst that starts by then is finished first, with its other
 * half if a page break splits it. */
static inline uint64_t sprite_release_tick(uint64_t request)
{
    return sprite_next_edge(request + SPRITE_NOTICE_TICKS);
}

/* Her first burst after the CPU, the display or the refresh, if she is ready for it. */
static inline uint64_t sprite_take_over_tick(uint64_t free_since)
{
    return sprite_next_edge(free_since + SPRITE_TAKE_OVER_TICKS);
}

#endif
