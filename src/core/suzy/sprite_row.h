/* One row of a sprite on its way to the screen: unpacked and scaled into pixels
 * (sprite_unpack.c), then merged into the video and collision buffers (sprite_merge.c). */
#ifndef SUZY_SPRITE_ROW_H
#define SUZY_SPRITE_ROW_H

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

enum { HOST_IS_BIG_ENDIAN = __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ };

enum {
    SPRITE_WINDOW_WIDTH = 160,
    SPRITE_WINDOW_HEIGHT = 102,
    SPRITE_LINE_BYTES = SPRITE_WINDOW_WIDTH / 2,
    SPRITE_MAX_SOURCE_BYTES = 254,
    SPRITE_GROUP_PIXELS = 8, /* Suzy reaches RAM in bursts of four bytes */
    SPRITE_GROUP_BYTES = SPRITE_GROUP_PIXELS / 2,
    /* Source data and lines are handled a word at a time, so this much beyond their end must be
     * accessible. It keeps its value. */
    SPRITE_OVERRUN_BYTES = 8,
    SPRITE_LINE_SPAN = SPRITE_LINE_BYTES + SPRITE_OVERRUN_BYTES,
};

/* How a line of source data is to become a row. */
struct row_source {
    unsigned bytes; /* after the offset byte */
    unsigned bits_per_pen;
    bool literal;
    bool leftward;
    unsigned latency; /* ticks from the first fetch until pixels are made */
    /* Where the first pixel falls, counted from the edge of the window that the row draws away
     * from. Negative on the way to the window, and never beyond it. */
    int start;
    uint16_t size, size_offset;
};

struct sprite_row {
    unsigned left, width; /* the part inside the window */

    /* The work that it took, which decides its time. */
    unsigned source_bytes, packets, pens;
    unsigned outputs; /* pixels made, including those before the window */
    unsigned span;    /* `width`, and the pixels of its first group that come before */
    bool clipped;     /* the window ended it */
    /* What was both read and written: bytes of video, and groups of collisions. */
    unsigned merged_bytes, merged_in_last_group, merged_collisions;
};

/* What a sprite's type makes of the special pens, and of the collision buffer. */
enum pen_rule {
    PEN_0_TRANSPARENT = 0x01, /* and not collidable */
    PEN_F_TRANSPARENT = 0x02,
    PEN_E_SHADOW = 0x04, /* not collidable */
    PENS_XOR = 0x08,
    PENS_MARK_COLLISIONS = 0x10,
    PENS_DETECT_COLLISIONS = 0x20,
};

/* `pixels` is laid out like a line of the screen. It and `line` have SPRITE_LINE_SPAN bytes. */
void row_unpack(struct sprite_row *row, const struct row_source *source, const uint8_t *data,
                const uint8_t *palette, uint8_t *pixels);
/* These take a row that has a width. `highest` is raised to any number that is detected. */
void row_merge_video(struct sprite_row *row, const uint8_t *pixels, unsigned rules, uint8_t *line);
void row_merge_collisions(struct sprite_row *row, const uint8_t *pixels, unsigned rules,
                          uint8_t number, uint8_t *line, uint8_t *highest);

/* A hardware bug (specified, and measured): the last bit of a line never leaves the shifter. */
static inline unsigned source_usable_bits(const struct row_source *source)
{
    return 8 * source->bytes - 1;
}

/* Clips a row whose pens would make so many pixels. The pen that crosses the edge takes no time. */
static inline void row_place(struct sprite_row *row, const struct row_source *source, unsigned pens,
                             int pixels)
{
    int first = source->start < 0 ? 0 : source->start, end = source->start + pixels;
    bool clipped = end > SPRITE_WINDOW_WIDTH;
    if (clipped)
        end = SPRITE_WINDOW_WIDTH;
    row->width = end < first ? 0 : (unsigned)(end - first);
    row->left = (unsigned)(source->leftward ? SPRITE_WINDOW_WIDTH - end : first);
    row->pens = pens - clipped;
    row->outputs = (unsigned)(end - source->start);
    row->clipped = clipped;
    /* Measured: groups count from the byte in which the row starts, even outside the window. */
    row->span = row->width + (unsigned)(first - (source->start & ~1)) % SPRITE_GROUP_PIXELS;

    /* Unless some pens are transparent, only the half bytes at its ends need what was there. */
    unsigned first_half = (unsigned)first % 2, last_half = (unsigned)end % 2;
    row->merged_bytes = first_half + last_half;
    row->merged_in_last_group = row->span > SPRITE_GROUP_PIXELS ? last_half : row->merged_bytes;
}

static inline unsigned row_last_pixel(const struct sprite_row *row)
{
    return row->left + row->width - 1;
}

static inline unsigned row_video_bytes(const struct sprite_row *row)
{
    return row_last_pixel(row) / 2 - row->left / 2 + 1;
}

/* Unlike those of video, the groups of the collision buffer are fixed on the screen. */
static inline unsigned row_screen_groups(const struct sprite_row *row)
{
    return row_last_pixel(row) / SPRITE_GROUP_PIXELS - row->left / SPRITE_GROUP_PIXELS + 1;
}

/* Replaces the row's pixels in `line` by those of `pixels`, or by `pen` if that is NULL. */
static inline void row_replace(const struct sprite_row *row, const uint8_t *pixels, uint8_t pen,
                               uint8_t *line)
{
    unsigned first = row->left / 2, last = row_last_pixel(row) / 2;
    unsigned keep_first = row->left % 2 == 1 ? 0xF0 : 0;
    unsigned keep_last = row_last_pixel(row) % 2 == 0 ? 0x0F : 0;
    if (!pixels && first == last) {
        unsigned keep = keep_first | keep_last;
        line[first] = (uint8_t)((line[first] & keep) | (pen * 0x11U & ~keep));
        return;
    }
    unsigned old_first = line[first] & keep_first, old_last = line[last] & keep_last;
    if (pixels)
        memcpy(line + first, pixels + first, last - first + 1);
    else if (last - first == 1)
        line[first] = line[last] = (uint8_t)(pen * 0x11);
    else
        memset(line + first, pen * 0x11, last - first + 1);
    line[first] = (uint8_t)((line[first] & ~keep_first) | old_first);
    line[last] = (uint8_t)((line[last] & ~keep_last) | old_last);
}

/* A group as a word, with its leftmost pixel in the top four bits. */
static inline uint32_t group_load(const uint8_t *bytes)
{
    return (uint32_t)bytes[0] << 24 | (uint32_t)bytes[1] << 16 | (uint32_t)bytes[2] << 8 | bytes[3];
}

static inline void group_store(uint8_t *bytes, uint32_t group)
{
    uint32_t ordered = HOST_IS_BIG_ENDIAN ? group : __builtin_bswap32(group);
    memcpy(bytes, &ordered, sizeof ordered);
}

#endif
