/* How long the sprite engine takes over a row, and what lending the bus costs her.
 *
 * Suzy is a pipeline. From its first fetch to its last write, a row takes as long as the slower of
 * two things: the pixel path (unpacker, scaler, byte builder) or the traffic on the bus. "Measured"
 * figures are from captures of the bus, or from drhelius's Lynx Sprite Performance Guide; "fitted"
 * ones were chosen to match them. doc/sprites.md has the errors. */
#ifndef SUZY_SPRITE_TIMING_H
#define SUZY_SPRITE_TIMING_H

#include "core/base/compiler.h"
#include "core/suzy/sprite_bus_rules.h"
#include "core/suzy/sprite_row.h"

enum {
    LONE_BYTE_TICKS = SPRITE_BURST_TICKS + SPRITE_BYTE_TICKS,
    GROUP_TICKS = SPRITE_BURST_TICKS + SPRITE_GROUP_BYTES * SPRITE_BYTE_TICKS,

    /* The pixel path, which decides when each group can be written. */
    PIPELINE_TICKS = 14,    /* measured */
    PIXEL_TICKS = 2,        /* measured: for each pen taken or pixel made, whichever are more */
    PACKET_TICKS = 4,       /* measured */
    DEEP_LITERAL_TICKS = 2, /* measured: more for totally literal data of 2 to 4 bits */
    END_OF_LINE_TICKS = 4,  /* measured: until a last group that is not full is let go */
    END_AT_EDGE_TICKS = 2,  /* measured: the same, if the window ends the row */

    /* Source data that is fetched once the writes have begun gets in their way. */
    EARLY_SOURCE_BYTES = 12, /* measured, in four of five rows that have more */
    BYTES_PER_STALL = 6,     /* fitted: so many later bytes waste a tick */

    FIFO_COVER_TICKS = 14, /* fitted: for how long she can put off a write */

    /* Far above the longest step, a row that starts 32,768 pixels from the window. Only a display
     * that starves Suzy of the bus can run a debt up to it. */
    SPRITE_MAX_DEBT = 1 << 20,
};

/* The time that is left of a step of the engine. She needs the bus only in its busy part.
 * The short fields decide only what lending the bus costs, and any values are safe. They wrap in a
 * row that starts some 32,000 pixels from the window. */
struct sprite_time {
    uint32_t ticks;
    uint16_t slack;   /* by how much the busy part's writes could fall behind, and catch up */
    uint16_t filling; /* for how long at its start there is nothing to fetch or to write */
    uint16_t busy_until, busy_from; /* in ticks that are left */
};

ALWAYS_INLINE unsigned lesser(unsigned a, unsigned b)
{
    return a < b ? a : b;
}

ALWAYS_INLINE unsigned greater(unsigned a, unsigned b)
{
    return a > b ? a : b;
}

ALWAYS_INLINE unsigned excess(unsigned a, unsigned b)
{
    return a > b ? a - b : 0;
}

/* A step that only reads an offset byte. */
ALWAYS_INLINE struct sprite_time offset_time(unsigned gap)
{
    return (struct sprite_time){.ticks = LONE_BYTE_TICKS + gap};
}

ALWAYS_INLINE struct sprite_time busy_time(unsigned before, unsigned busy, unsigned after)
{
    return (struct sprite_time){.ticks = before + busy + after,
                                .busy_until = (uint16_t)after,
                                .busy_from = (uint16_t)(busy + after)};
}

/* Lending the bus */

/* She has let go of the bus, and works on for up to `ticks`, until she needs it. */
ALWAYS_INLINE void sprite_time_go_without(struct sprite_time *time, unsigned ticks)
{
    unsigned left = time->ticks, from = time->busy_from, until = time->busy_until;
    unsigned last_burst = until + GROUP_TICKS;
    if (left >= from) {
        ticks = lesser(ticks, left - from);
    } else if (left <= last_burst) {
        ticks = lesser(ticks, lesser(left, until));
    } else {
        /* She goes on making pixels until the first write is due, and then while the FIFO has room.
         */
        unsigned filling = excess(time->filling, from - left);
        unsigned cover = lesser(time->slack, FIFO_COVER_TICKS);
        ticks = lesser(lesser(ticks, filling + cover), left - last_burst);
        time->slack -= (uint16_t)lesser(cover, ticks);
    }
    time->ticks -= ticks;
}

/* The bus is free for her from `now`. */
ALWAYS_INLINE void sprite_time_take_over(struct sprite_time *time, uint64_t now)
{
    time->ticks =
        lesser((unsigned)(sprite_take_over_tick(now + time->ticks) - now), SPRITE_MAX_DEBT);
}

/* She lets go at `now`. What is left counts from the end of the `lent` ticks. */
ALWAYS_INLINE void sprite_time_lend(struct sprite_time *time, uint64_t now, unsigned lent)
{
    sprite_time_go_without(time, SPRITE_GRANT_TICKS + lent + SPRITE_TAKE_OVER_TICKS);
    sprite_time_take_over(time, now + SPRITE_GRANT_TICKS + lent);
}

/* Rows */

ALWAYS_INLINE unsigned groups_for(unsigned bytes)
{
    return (bytes + SPRITE_GROUP_BYTES - 1) / SPRITE_GROUP_BYTES;
}

ALWAYS_INLINE unsigned moving_ticks(unsigned bytes)
{
    return sprite_bursts_ticks(groups_for(bytes), bytes);
}

ALWAYS_INLINE unsigned stall_ticks(unsigned bytes)
{
    return (unsigned)sprite_next_edge(bytes / BYTES_PER_STALL);
}

ALWAYS_INLINE unsigned source_latency(const struct row_source *source)
{
    return PIPELINE_TICKS + (source->literal && source->bits_per_pen > 1 ? DEEP_LITERAL_TICKS : 0U);
}

/* From the first fetch until so many pixels have been made. */
ALWAYS_INLINE unsigned making_ticks(const struct row_source *source, unsigned pixels,
                                    unsigned packets)
{
    return source->latency + PIXEL_TICKS * pixels + PACKET_TICKS * packets;
}

/* From the last pixel until its group is written. A short group may wait for the one before. */
ALWAYS_INLINE unsigned last_group_ticks(const struct sprite_row *row, unsigned rules)
{
    unsigned pixels = row->span % SPRITE_GROUP_PIXELS, ticks = GROUP_TICKS;
    if (pixels) {
        unsigned wait = row->clipped ? END_AT_EDGE_TICKS : END_OF_LINE_TICKS;
        if (row->span > pixels)
            wait = greater(wait + pixels * PIXEL_TICKS, GROUP_TICKS) - pixels * PIXEL_TICKS;
        ticks = wait + sprite_bursts_ticks(1, (pixels + 1) / 2);
    }
    if (!(rules & PENS_XOR))
        ticks += SPRITE_BYTE_TICKS * row->merged_in_last_group;
    if (rules & PENS_MARK_COLLISIONS)
        ticks += sprite_bursts_ticks(1, SPRITE_GROUP_BYTES * (row->merged_collisions ? 2U : 1U));
    return ticks;
}

/* Collisions are as the guide gives them: no capture has any. */
ALWAYS_INLINE unsigned writing_ticks(const struct sprite_row *row, unsigned rules)
{
    unsigned bytes = (row->span + 1) / 2, ticks = moving_ticks(bytes);
    if (!(rules & PENS_XOR))
        ticks += SPRITE_BYTE_TICKS * row->merged_bytes;
    if (rules & PENS_MARK_COLLISIONS) {
        unsigned written_back = lesser(row->merged_collisions * SPRITE_GROUP_BYTES, bytes);
        ticks += sprite_bursts_ticks(row_screen_groups(row), bytes + written_back);
    }
    return ticks;
}

/* `gap` is what the row's end adds for the next line, stretch and tilt. */
ALWAYS_INLINE struct sprite_time row_time(const struct sprite_row *row,
                                          const struct row_source *source, unsigned rules,
                                          unsigned gap)
{
    unsigned path = making_ticks(source, greater(row->outputs, row->pens), row->packets);
    if (row->width == 0)
        return offset_time(GAP_BEFORE_SOURCE + path + END_OF_LINE_TICKS + GAP_AFTER_ROW + gap);
    path += last_group_ticks(row, rules);

    unsigned first_pixels = row->outputs - excess(row->span, SPRITE_GROUP_PIXELS);
    unsigned first_write = making_ticks(source, first_pixels, !source->literal);
    unsigned late = excess(row->source_bytes, EARLY_SOURCE_BYTES);
    unsigned bus = first_write + writing_ticks(row, rules) + moving_ticks(late) + stall_ticks(late);
    unsigned slack = excess(path, bus);

    /* Without packets the unpacker has no pauses in which to wait for data. */
    if (source->literal && row->outputs >= row->pens)
        path += stall_ticks(late * source->bits_per_pen);
    unsigned busy = greater(path, bus);
    /* Exclusive-or needs the old byte before it can make the new one, so nothing overlaps it. */
    if (rules & PENS_XOR)
        busy += SPRITE_BYTE_TICKS * row->merged_bytes;

    struct sprite_time time =
        busy_time(LONE_BYTE_TICKS + GAP_BEFORE_SOURCE, busy, GAP_AFTER_ROW + gap);
    time.slack = (uint16_t)slack;
    time.filling = (uint16_t)excess(first_write, moving_ticks(row->source_bytes - late));
    return time;
}

#endif
