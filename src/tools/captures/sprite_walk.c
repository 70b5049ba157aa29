#include "tools/captures/sprite_walk.h"

#include "core/base/compiler.h"
#include "core/suzy/sprite_bus_rules.h"
#include "core/suzy/sprite_row.h"

enum part {
    STOPPED = 1 << 0,
    CONTROL = 1 << 1,
    WORDS = 1 << 2,
    PALETTE = 1 << 3,
    OFFSET = 1 << 4,
    SOURCE = 1 << 5,
    BUFFER = 1 << 6, /* of video or of collisions */
    DEPOSITORY = 1 << 7,
};

/* Where a burst starts. The line is that of the last offset byte. */
enum place { ANYWHERE, FOLLOWING, OVER_PAGE_BREAK, SAME_LINE, NEXT_LINE, IN_LINE, OUTSIDE_LINE };

enum { PAGE_BYTES = 0x100, BY_DATA = -1 };

static const struct move {
    unsigned from;
    enum part to;
    enum place place;
    int gap;
    bool ends_row; /* so that stretch and tilt may add to the gap */
} MOVES[] = {
    {STOPPED | WORDS | DEPOSITORY, CONTROL, ANYWHERE, 0, false},
    {CONTROL, CONTROL, OVER_PAGE_BREAK, 0, false},
    {CONTROL, WORDS, FOLLOWING, 0, false},
    {WORDS, WORDS, OVER_PAGE_BREAK, 0, false},
    {WORDS, PALETTE, FOLLOWING, GAP_BEFORE_PALETTE, false},
    {WORDS, OFFSET, ANYWHERE, GAP_WITHOUT_PALETTE, false},
    {PALETTE, PALETTE, OVER_PAGE_BREAK, 0, false},
    {PALETTE, OFFSET, ANYWHERE, GAP_AFTER_PALETTE, false},

    {OFFSET, SOURCE, FOLLOWING, GAP_BEFORE_SOURCE, false},
    {OFFSET, OFFSET, FOLLOWING, GAP_AFTER_QUADRANT, false},
    {OFFSET, OFFSET, NEXT_LINE, GAP_LINE_WITHOUT_ROWS, false},
    {OFFSET, OFFSET, NEXT_LINE, GAP_LINE_PAST_WINDOW, false},
    {OFFSET, OFFSET, SAME_LINE, GAP_ROW_BEFORE_WINDOW, true},
    {OFFSET, OFFSET, NEXT_LINE, GAP_ROW_BEFORE_WINDOW + GAP_FOR_NEXT_LINE, true},
    {OFFSET, OFFSET, SAME_LINE, GAP_ROW_BESIDE_WINDOW, true},
    {OFFSET, OFFSET, NEXT_LINE, GAP_ROW_BESIDE_WINDOW + GAP_FOR_NEXT_LINE, true},
    {OFFSET, CONTROL, ANYWHERE, GAP_AFTER_SPRITE, false},
    {OFFSET, DEPOSITORY, ANYWHERE, GAP_AFTER_SPRITE, false},

    {SOURCE | BUFFER, SOURCE, IN_LINE, BY_DATA, false},
    {SOURCE | BUFFER, BUFFER, OUTSIDE_LINE, BY_DATA, false},
    {SOURCE, OFFSET, SAME_LINE, BY_DATA, false},
    {SOURCE, OFFSET, NEXT_LINE, BY_DATA, false},
    {BUFFER, OFFSET, SAME_LINE, GAP_AFTER_ROW, true},
    {BUFFER, OFFSET, NEXT_LINE, GAP_AFTER_ROW + GAP_FOR_NEXT_LINE, true},
};

static unsigned bytes_of(const struct bus_cycle *burst)
{
    return (unsigned)(cycle_ticks(burst) - SPRITE_BURST_TICKS) / SPRITE_BYTE_TICKS;
}

static bool meets_page_break(const struct bus_cycle *burst)
{
    return burst->address % PAGE_BYTES == 0 || (burst->address + bytes_of(burst)) % PAGE_BYTES == 0;
}

/* A page break may split a part of an SCB anywhere. */
static bool is_whole_or_split(const struct bus_cycle *burst, unsigned whole)
{
    return bytes_of(burst) == whole || (bytes_of(burst) < whole && meets_page_break(burst));
}

static bool has_length_of(enum part part, const struct bus_cycle *burst)
{
    enum { LINK_BYTES = SCB_HEADER_BYTES - SCB_CONTROL_BYTES };
    switch (part) {
    case CONTROL:
        return is_whole_or_split(burst, SCB_CONTROL_BYTES);
    case WORDS:
        for (unsigned depth = SCB_RELOAD_NONE; depth <= SCB_RELOAD_TILT; depth++)
            if (is_whole_or_split(burst, LINK_BYTES + 2 * scb_word_count((uint8_t)(depth << 4))))
                return true;
        return bytes_of(burst) == LINK_BYTES;
    case PALETTE:
        return is_whole_or_split(burst, SCB_PALETTE_BYTES);
    case SOURCE:
        return bytes_of(burst) <= SPRITE_GROUP_BYTES;
    case BUFFER:
        return bytes_of(burst) <= 2 * SPRITE_GROUP_BYTES;
    default:
        return bytes_of(burst) == 1;
    }
}

static bool follows(const struct sprite_walk *walk, uint16_t address)
{
    return address == (uint16_t)(walk->last.address + bytes_of(&walk->last));
}

/* Nothing else reads three bytes, and then the next eight or more. */
static bool must_be_scb(const struct sprite_walk *walk, const struct bus_cycle *burst)
{
    return bytes_of(&walk->last) == SCB_CONTROL_BYTES && follows(walk, burst->address) &&
           bytes_of(burst) >= 2 * SPRITE_GROUP_BYTES;
}

static bool is_at(const struct sprite_walk *walk, const struct move *move, uint16_t address)
{
    bool starts_page = address % PAGE_BYTES == 0;
    uint16_t offset =
        (uint16_t)(address - (move->from == OFFSET ? walk->last.address : walk->line));
    bool is_near = offset <= SPRITE_MAX_SOURCE_BYTES + 1;
    switch (move->place) {
    case FOLLOWING:
        return follows(walk, address);
    case OVER_PAGE_BREAK:
        return follows(walk, address) && starts_page;
    case SAME_LINE:
        return offset == 0;
    case NEXT_LINE:
        return is_near && offset > 1;
    case IN_LINE:
        return is_near && offset > 1 && (offset % SPRITE_GROUP_BYTES == 1 || starts_page);
    case OUTSIDE_LINE:
        return !is_near;
    default:
        return true;
    }
}

/* She works on while another has the bus. */
static bool is_due(const struct sprite_walk *walk, unsigned gap, uint64_t tick, uint64_t earliest)
{
    return tick == later(walk->last.end + gap, earliest);
}

static bool is_on_time(const struct sprite_walk *walk, const struct move *move, uint64_t tick,
                       uint64_t earliest)
{
    for (enum scb_reload depth = SCB_RELOAD_NONE; depth <= SCB_RELOAD_TILT; depth++)
        if (is_due(walk, (unsigned)move->gap + (move->ends_row ? sprite_transform_gap(depth) : 0),
                   tick, earliest))
            return true;
    return false;
}

enum burst_timing sprite_walk_on(struct sprite_walk *walk, const struct bus_cycle *burst,
                                 uint64_t earliest)
{
    unsigned timed = 0, untimed = 0, mistimed = 0;
    for (const struct move *move = MOVES; move < MOVES + COUNT_OF(MOVES); move++) {
        if (!(walk->parts & move->from) || !has_length_of(move->to, burst) ||
            !is_at(walk, move, burst->address))
            continue;
        if (move->gap == BY_DATA)
            untimed |= move->to;
        else if (is_on_time(walk, move, burst->start, earliest))
            timed |= move->to;
        else
            mistimed |= move->to;
    }
    enum burst_timing timing = BURST_UNTIMED;
    if (walk->is_sure && !untimed && (timed || mistimed))
        timing = timed ? BURST_ON_TIME : BURST_MISTIMED;

    if (timed & SOURCE)
        walk->line = walk->last.address;
    walk->parts = timed | untimed;
    walk->is_sure = walk->parts && !(untimed & OFFSET) && (walk->is_sure || timed);
    if (!walk->parts && must_be_scb(walk, burst))
        *walk = (struct sprite_walk){.parts = WORDS, .is_sure = true};
    walk->last = *burst;
    return timing;
}

bool sprite_walk_may_end(const struct sprite_walk *walk, uint64_t tick, uint64_t earliest)
{
    for (const struct move *move = MOVES; move < MOVES + COUNT_OF(MOVES); move++)
        if (walk->parts & move->from && move->to == CONTROL && move->place == ANYWHERE &&
            is_due(walk, (unsigned)move->gap + GAP_FOR_WAKING, tick, earliest))
            return true;
    return !walk->is_sure;
}

void sprite_walk_pause(struct sprite_walk *walk)
{
    if (walk->is_sure)
        walk->parts |= STOPPED;
}
