/* How long the sprite engine takes.
 *
 * Suzy is a pipeline. After a fixed set-up, a row ends when the slower of two things has ended:
 * the pixel path (unpacker, scaler, byte builder) or the traffic on the RAM bus. "Measured" figures
 * are those of drhelius's Lynx Sprite Performance Guide; "fitted" ones were chosen to match its
 * totals; "inferred" ones follow by analogy. doc/sprites.md has the errors. */
#ifndef SUZY_SPRITE_TIMING_H
#define SUZY_SPRITE_TIMING_H

#include "core/base/compiler.h"
#include "core/suzy/sprite_row.h"
#include "core/suzy/sprite_scb.h"

enum {
    /* The bus. A burst of up to four bytes takes 4, 2, 2, 2 ticks. */
    PAGE_OPEN_TICKS = 2,  /* measured */
    BYTE_TICKS = 2,       /* measured */
    WRITE_BACK_TICKS = 2, /* measured: for each byte that is written after being read */
    GROUP_TICKS = PAGE_OPEN_TICKS + SPRITE_GROUP_BYTES * BYTE_TICKS,

    /* Once a sprite. */
    SCB_HEADER_TICKS = 12, /* inferred: five bytes in a burst */
    SCB_START_TICKS = 50,  /* fitted: three words, and the measured start-up of about 35 */
    SCB_WORD_TICKS = 4,    /* measured for the two sizes */
    SCB_PALETTE_TICKS = 8, /* measured */
    DEPOSITORY_TICKS = 4,  /* inferred: one write */
    QUADRANT_TICKS = 18,   /* inferred: like a line that makes no rows */

    /* Once a line of source data. */
    LINE_OFFSET_TICKS = 2,  /* measured */
    LINE_REJECT_TICKS = 18, /* measured: it makes no rows */

    /* Once a row. */
    ROW_SETUP_TICKS = 46,    /* measured: all that a super-clipped row takes */
    ROW_STRETCH_TICKS = 8,   /* measured */
    ROW_TILT_TICKS = 18,     /* measured */
    ROW_COLLISION_TICKS = 3, /* fitted: the second buffer's address */
    ROW_XOR_TICKS = 2,       /* fitted: the guide's terminal stage */
    FIRST_GROUP_TICKS = 12,  /* fitted: the bus idles until there is something to write */
    TAIL_TICKS = 6,          /* measured: a last half byte is read and written on its own */

    /* The pixel path. */
    PIXEL_TICKS = 2,        /* measured: for each pen taken or pixel made, whichever are more */
    PACKET_TICKS = 4,       /* measured */
    PIPELINE_TICKS = 24,    /* fitted: from the first fetch to a pen, and a pixel to its write */
    DEEP_LITERAL_TICKS = 2, /* fitted: more for totally literal data of 2 to 4 bits */
    DEEP_TAIL_TICKS = 2,    /* fitted: what such data shows of TAIL_TICKS */
    SOURCE_FIFO_GROUPS = 2, /* specified: eight bytes */
    REFILL_TICKS = 1,       /* fitted: each later fetch holds up an unpacker that has no pauses */

    /* Lending the bus to Mikey. */
    REGAIN_TICKS = 2,          /* fitted: opening the page again */
    FIFO_COVER_TICKS = 6,      /* fitted: how much of a loan the FIFOs hide */
    BUFFERED_COVER_TICKS = 17, /* fitted: and how much if the row needs no RAM until its end */
    BUFFERED_PIXELS = 24,      /* inferred: the FIFO's eight words, and a group in the merger */
    GRANT_INTERVAL_TICKS = 20, /* inferred: the mean wait is about 10, the longest allowed 40 */

    /* Far above the longest step, a row that starts 32,768 pixels from the window. Only a display
     * that starves Suzy of the bus can run a debt up to it. */
    SPRITE_MAX_DEBT = 1 << 20,
};

/* The time of a step of the engine. */
struct sprite_time {
    uint32_t ticks;
    uint32_t slack; /* for how many of them the bus is idle */
    uint32_t cover; /* for how long at a stretch Suzy can work without it */
};

ALWAYS_INLINE unsigned lesser(unsigned a, unsigned b)
{
    return a < b ? a : b;
}

/* Work in the address unit, which leaves the bus idle. */
ALWAYS_INLINE struct sprite_time arithmetic_time(unsigned ticks)
{
    return (struct sprite_time){.ticks = ticks, .slack = ticks, .cover = FIFO_COVER_TICKS};
}

/* Mikey borrows the bus. Suzy goes on while she needs no RAM, and is delayed by the rest. */
ALWAYS_INLINE void sprite_time_lend(struct sprite_time *time, unsigned ticks)
{
    unsigned delay = ticks + REGAIN_TICKS;
    unsigned hidden = lesser(delay, lesser(time->cover, time->slack));
    time->slack -= hidden;
    time->ticks = lesser(time->ticks + delay - hidden, SPRITE_MAX_DEBT);
}

ALWAYS_INLINE unsigned transform_ticks(enum scb_reload depth)
{
    return (depth >= SCB_RELOAD_STRETCH ? ROW_STRETCH_TICKS : 0U) +
           (depth == SCB_RELOAD_TILT ? ROW_TILT_TICKS : 0U);
}

ALWAYS_INLINE unsigned groups_for(unsigned bytes)
{
    return (bytes + SPRITE_GROUP_BYTES - 1) / SPRITE_GROUP_BYTES;
}

ALWAYS_INLINE unsigned burst_ticks(unsigned groups, unsigned bytes)
{
    return groups * PAGE_OPEN_TICKS + bytes * BYTE_TICKS;
}

ALWAYS_INLINE unsigned write_back_ticks(unsigned groups, unsigned bytes)
{
    return lesser(groups * SPRITE_GROUP_BYTES, bytes) * WRITE_BACK_TICKS;
}

ALWAYS_INLINE bool ends_in_half_byte(const struct sprite_row *row, const struct row_source *source)
{
    return row->width && (source->leftward ? row->left : row->left + row->width) % 2 == 1;
}

ALWAYS_INLINE unsigned flow_ticks(const struct sprite_row *row)
{
    return PIXEL_TICKS * (row->outputs > row->pens ? row->outputs : row->pens);
}

ALWAYS_INLINE unsigned pixel_path_ticks(const struct sprite_row *row,
                                        const struct row_source *source, unsigned rules)
{
    unsigned ticks = PIPELINE_TICKS + flow_ticks(row) + PACKET_TICKS * row->packets;
    bool deep_literal = source->literal && source->bits_per_pen > 1;
    if (deep_literal)
        ticks += DEEP_LITERAL_TICKS;
    if (ends_in_half_byte(row, source) && (deep_literal || row->width > 1))
        ticks += deep_literal ? DEEP_TAIL_TICKS : TAIL_TICKS;

    unsigned fetches = groups_for(row->source_bytes);
    if (source->literal && row->outputs >= row->pens && fetches > SOURCE_FIFO_GROUPS)
        ticks += REFILL_TICKS * (fetches - SOURCE_FIFO_GROUPS);

    /* The last group of collisions has to wait for the last pixel. */
    if (rules & PENS_MARK_COLLISIONS)
        ticks += GROUP_TICKS + write_back_ticks(row->merged_collisions, SPRITE_GROUP_BYTES);
    return ticks;
}

ALWAYS_INLINE unsigned bus_ticks(const struct sprite_row *row, const struct row_source *source,
                                 unsigned rules)
{
    unsigned ticks =
        groups_for(row->source_bytes) * GROUP_TICKS + lesser(flow_ticks(row), FIRST_GROUP_TICKS);
    if (row->width == 0)
        return ticks;

    unsigned bytes = row_video_bytes(row);
    ticks += burst_ticks(groups_for(bytes), bytes);
    if (ends_in_half_byte(row, source) && !row->last_group_read)
        ticks += TAIL_TICKS;
    if (!(rules & PENS_XOR))
        ticks += write_back_ticks(row->merged_video, bytes);
    if (rules & PENS_MARK_COLLISIONS)
        ticks += ROW_COLLISION_TICKS + burst_ticks(row_screen_groups(row), bytes) +
                 write_back_ticks(row->merged_collisions, bytes);
    return ticks;
}

/* `rules` is 0 for a row that missed the window. */
ALWAYS_INLINE struct sprite_time row_time(const struct sprite_row *row,
                                          const struct row_source *source, unsigned rules,
                                          enum scb_reload depth)
{
    unsigned transform = transform_ticks(depth);
    unsigned path = pixel_path_ticks(row, source, rules), bus = bus_ticks(row, source, rules);
    unsigned slack = path > bus ? path - bus : 0;
    bool buffered = row->outputs > row->pens && row->outputs <= BUFFERED_PIXELS;
    struct sprite_time time = {
        .ticks = ROW_SETUP_TICKS + bus + slack + transform,
        .slack = slack + transform,
        .cover = buffered ? BUFFERED_COVER_TICKS + transform : FIFO_COVER_TICKS,
    };
    /* Exclusive-or needs the old byte before it can make the new one, so nothing overlaps it. */
    if (rules & PENS_XOR)
        time.ticks += ROW_XOR_TICKS + write_back_ticks(row->merged_video, row_video_bytes(row));
    return time;
}

#endif
