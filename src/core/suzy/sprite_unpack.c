/* From a line of source data to pixels: the unpacker, the palette and the horizontal scaler. */
#include "core/base/compiler.h"
#include "core/suzy/sprite_row.h"
#include <limits.h>

enum {
    UNIT_SIZE = 0x100,
    HEADER_BITS = 5,
    HEADER_LITERAL = 0x10,
    HEADER_COUNT = 0x0F,
    COPY_BATCH = 8,      /* pixels written at once */
    FILL_BATCH = 16,     /* and of one pen: the longest packet */
    MARGIN = FILL_BATCH, /* on each side of the pixels, for batches that stick out */
};

/* Pixels are collected one to a byte in the order of drawing, counted from the first that can be
 * in the window. */
struct unpacker {
    const uint8_t *data, *palette;
    unsigned bits_per_pen;
    unsigned bit, usable_bits;
    bool unscaled; /* each pen makes one pixel */
    unsigned size, accumulator;
    uint8_t *pixels;
    int position; /* negative on the way to the window */
    int room;     /* a position beyond this has left it */
    unsigned pens, packets;
};

ALWAYS_INLINE uint64_t load_big_endian(const uint8_t *bytes)
{
    return (uint64_t)group_load(bytes) << 32 | group_load(bytes + 4);
}

/* The next 57 or more bits, at the top of the word. */
ALWAYS_INLINE uint64_t peek(const struct unpacker *unpacker)
{
    return load_big_endian(unpacker->data + unpacker->bit / 8) << unpacker->bit % 8;
}

/* The `count` bits of a peek that follow the first `skip`. */
ALWAYS_INLINE unsigned field(uint64_t bits, unsigned skip, unsigned count)
{
    return (unsigned)(bits >> (64 - skip - count)) & ((1U << count) - 1);
}

ALWAYS_INLINE bool left_window(const struct unpacker *unpacker)
{
    return unpacker->position > unpacker->room;
}

/* How many pixels the next pen makes. The sum has 16 bits, and wraps. */
ALWAYS_INLINE int scale(struct unpacker *unpacker)
{
    uint16_t sum = (uint16_t)(unpacker->accumulator + unpacker->size);
    unpacker->accumulator = sum & 0xFFU;
    return sum >> 8;
}

ALWAYS_INLINE void put_pixels(struct unpacker *unpacker, uint8_t pen, int count)
{
    int at = unpacker->position < 0 ? 0 : unpacker->position;
    unpacker->position += count;
    memset(unpacker->pixels + at, pen, FILL_BATCH);
    if (UNLIKELY(count > FILL_BATCH))
        while ((at += FILL_BATCH) < unpacker->position && at < unpacker->room)
            memset(unpacker->pixels + at, pen, FILL_BATCH);
}

/* Of `count` unscaled pens, those up to and including the first that is outside the window. */
ALWAYS_INLINE unsigned until_edge(const struct unpacker *unpacker, unsigned count)
{
    unsigned most = (unsigned)(unpacker->room - unpacker->position) + 1;
    return count < most ? count : most;
}

/* How many pixels a run makes, up to the pen that leaves the window. */
ALWAYS_INLINE int scale_run(struct unpacker *unpacker, unsigned count)
{
    if (unpacker->unscaled) {
        count = until_edge(unpacker, count);
        unpacker->pens += count;
        return (int)count;
    }
    unsigned sum = unpacker->accumulator + count * unpacker->size;
    if (sum <= UINT16_MAX && unpacker->position + (int)(sum >> 8) <= unpacker->room) {
        unpacker->accumulator = sum & 0xFF;
        unpacker->pens += count;
        return (int)(sum >> 8);
    }
    int pixels = 0;
    for (; count && unpacker->position + pixels <= unpacker->room; count--, unpacker->pens++)
        pixels += scale(unpacker);
    return pixels;
}

ALWAYS_INLINE void copy_pens(struct unpacker *unpacker, unsigned count)
{
    unsigned depth = unpacker->bits_per_pen, end_bit = unpacker->bit + count * depth;
    int at = unpacker->position;
    if (at < 0) {
        unpacker->bit += (unsigned)-at * depth;
        at = 0;
    }
    for (; unpacker->bit < end_bit; unpacker->bit += COPY_BATCH * depth, at += COPY_BATCH) {
        uint64_t bits = peek(unpacker);
        uint8_t *pixels = unpacker->pixels + at;
#pragma GCC unroll 8
        for (unsigned i = 0; i < COPY_BATCH; i++)
            pixels[i] = unpacker->palette[field(bits, i * depth, depth)];
    }
    unpacker->bit = end_bit;
    unpacker->position += (int)count;
    unpacker->pens += count;
}

/* Takes `count` pens, or as many as the line and the window have room for. */
ALWAYS_INLINE void unpack_literal(struct unpacker *unpacker, unsigned count)
{
    unsigned depth = unpacker->bits_per_pen, left = (unpacker->usable_bits - unpacker->bit) / depth;
    if (count > left)
        count = left;
    if (unpacker->unscaled) {
        copy_pens(unpacker, until_edge(unpacker, count));
        return;
    }
    for (; count && !left_window(unpacker); count--, unpacker->pens++, unpacker->bit += depth)
        put_pixels(unpacker, unpacker->palette[field(peek(unpacker), 0, depth)], scale(unpacker));
}

ALWAYS_INLINE void unpack_packets(struct unpacker *unpacker)
{
    unsigned depth = unpacker->bits_per_pen;
    while (!left_window(unpacker) && unpacker->bit + HEADER_BITS + depth <= unpacker->usable_bits) {
        uint64_t bits = peek(unpacker);
        unsigned header = field(bits, 0, HEADER_BITS), count = (header & HEADER_COUNT) + 1;
        unpacker->bit += HEADER_BITS;
        if (header == 0)
            break;
        unpacker->packets++;
        if (header & HEADER_LITERAL) {
            unpack_literal(unpacker, count);
        } else {
            uint8_t pen = unpacker->palette[field(bits, HEADER_BITS, depth)];
            unpacker->bit += depth;
            put_pixels(unpacker, pen, scale_run(unpacker, count));
        }
    }
}

ALWAYS_INLINE void unpack_line(struct unpacker *unpacker, bool literal, unsigned bits_per_pen,
                               bool unscaled)
{
    unpacker->bits_per_pen = bits_per_pen;
    unpacker->unscaled = unscaled;
    if (literal)
        unpack_literal(unpacker, UINT_MAX);
    else
        unpack_packets(unpacker);
}

/* Constant arguments give the common cases a copy each, with fixed shifts and no scaler. */
ALWAYS_INLINE void unpack_source(struct unpacker *unpacker, const struct row_source *source)
{
    bool unscaled = source->size == UNIT_SIZE && source->size_offset < UNIT_SIZE;
    if (!unscaled)
        unpack_line(unpacker, source->literal, source->bits_per_pen, false);
    else if (source->bits_per_pen == 4)
        unpack_line(unpacker, source->literal, 4, true);
    else if (source->bits_per_pen == 3)
        unpack_line(unpacker, source->literal, 3, true);
    else if (source->bits_per_pen == 2)
        unpack_line(unpacker, source->literal, 2, true);
    else
        unpack_line(unpacker, source->literal, 1, true);
}

/* Eight pixels, one to a byte, become a group. */
ALWAYS_INLINE uint32_t squeeze(uint64_t pixels)
{
    pixels = (pixels | pixels >> 4) & UINT64_C(0x00FF00FF00FF00FF);
    pixels = (pixels | pixels >> 8) & UINT64_C(0x0000FFFF0000FFFF);
    return (uint32_t)(pixels | pixels >> 16);
}

ALWAYS_INLINE void lay_out(const struct sprite_row *row, const uint8_t *pixels, bool leftward,
                           uint8_t *line)
{
    unsigned before = row->left % SPRITE_GROUP_PIXELS;
    uint8_t *group = line + (row->left - before) / 2;
    const uint8_t *end = group + row_screen_groups(row) * SPRITE_GROUP_BYTES;
    if (leftward) {
        for (pixels += row->width + before; group < end; group += SPRITE_GROUP_BYTES) {
            pixels -= SPRITE_GROUP_PIXELS;
            group_store(group, squeeze(__builtin_bswap64(load_big_endian(pixels))));
        }
    } else {
        for (pixels -= before; group < end; group += SPRITE_GROUP_BYTES) {
            group_store(group, squeeze(load_big_endian(pixels)));
            pixels += SPRITE_GROUP_PIXELS;
        }
    }
}

void row_unpack(struct sprite_row *row, const struct row_source *source, const uint8_t *data,
                const uint8_t *palette, uint8_t *pixels)
{
    uint8_t collected[MARGIN + SPRITE_WINDOW_WIDTH + MARGIN] = {0};
    int inset = source->start < 0 ? 0 : source->start;
    struct unpacker unpacker = {
        .data = data,
        .palette = palette,
        .usable_bits = source_usable_bits(source),
        .size = source->size,
        .accumulator = source->size_offset,
        .pixels = collected + MARGIN,
        .position = source->start - inset,
        .room = SPRITE_WINDOW_WIDTH - inset,
    };
    unpack_source(&unpacker, source);
    *row = (struct sprite_row){.source_bytes = (unpacker.bit + 7) / 8, .packets = unpacker.packets};
    row_place(row, source, unpacker.pens, unpacker.position + inset - source->start);
    if (row->width)
        lay_out(row, unpacker.pixels, source->leftward, pixels);
}
