/* From a row's pixels to the video and collision buffers, eight pixels at a time. A mask has all
 * four bits set in each pixel that it selects. */
#include "core/base/compiler.h"
#include "core/suzy/sprite_row.h"

#define EACH_PIXEL UINT32_C(0x11111111)
#define EACH_BYTE  UINT64_C(0x0101010101010101)
#define ALL_PIXELS UINT32_C(0xFFFFFFFF)

ALWAYS_INLINE uint32_t pixels_other_than(uint32_t group, uint32_t pen)
{
    uint32_t difference = group ^ pen * EACH_PIXEL;
    difference |= difference >> 2;
    return ((difference | difference >> 1) & EACH_PIXEL) * 0xF;
}

/* For the types that have transparent pens. */
ALWAYS_INLINE uint32_t opaque_pixels(uint32_t group, unsigned rules)
{
    uint32_t mask = pixels_other_than(group, 0x0);
    return rules & PEN_F_TRANSPARENT ? mask & pixels_other_than(group, 0xF) : mask;
}

ALWAYS_INLINE uint32_t collidable_pixels(uint32_t group, unsigned rules)
{
    uint32_t mask = rules & PEN_0_TRANSPARENT ? pixels_other_than(group, 0x0) : ALL_PIXELS;
    return rules & PEN_E_SHADOW ? mask & pixels_other_than(group, 0xE) : mask;
}

/* The masks of a group's pixels from one on, and up to and including one. */
ALWAYS_INLINE uint32_t pixels_from(unsigned pixel)
{
    return ALL_PIXELS >> 4 * (pixel % SPRITE_GROUP_PIXELS);
}

ALWAYS_INLINE uint32_t pixels_through(unsigned pixel)
{
    return ALL_PIXELS << 4 * (~pixel % SPRITE_GROUP_PIXELS);
}

/* Each byte of the word is a count. */
ALWAYS_INLINE unsigned sum_of_bytes(uint32_t counts)
{
    return counts * (uint32_t)EACH_BYTE >> 24;
}

/* Measured: a byte is both read and written only if just one of its pixels is opaque. For the time
 * of a leftward row, its rightmost group stands in for its last. */
ALWAYS_INLINE void merge_video(struct sprite_row *row, const uint8_t *pixels, unsigned rules,
                               uint8_t *line)
{
    unsigned first = row->left / 2, last = row_last_pixel(row) / 2;
    uint32_t inside = pixels_from(row->left % 2);
    uint32_t tail = pixels_through(row_last_pixel(row) - 2 * first);
    uint32_t merged = 0, all_merged = 0;
    for (unsigned at = first; at <= last; at += SPRITE_GROUP_BYTES, inside = ALL_PIXELS) {
        inside &= at + SPRITE_GROUP_BYTES > last ? tail : ALL_PIXELS;
        uint32_t group = group_load(pixels + at), old = group_load(line + at);
        uint32_t opaque = opaque_pixels(group, rules) & inside;
        uint32_t change = rules & PENS_XOR ? group : old ^ group;
        group_store(line + at, old ^ (change & opaque));
        merged =
            (rules & PENS_XOR ? opaque | opaque >> 4 : opaque ^ opaque >> 4) & (uint32_t)EACH_BYTE;
        all_merged += merged;
    }
    row->merged_bytes = sum_of_bytes(all_merged);
    row->merged_in_last_group = sum_of_bytes(merged);
}

/* Here and below, constant rules give the commonest types a loop of their own. */
void row_merge_video(struct sprite_row *row, const uint8_t *pixels, unsigned rules, uint8_t *line)
{
    if (!(rules & PEN_0_TRANSPARENT))
        row_replace(row, pixels, 0, line);
    else if (!(rules & (PEN_F_TRANSPARENT | PENS_XOR)))
        merge_video(row, pixels, PEN_0_TRANSPARENT, line);
    else
        merge_video(row, pixels, rules, line);
}

/* Each pixel gets a byte, and carries into its upper half if it is above `limit`. */
ALWAYS_INLINE bool has_pixel_above(uint32_t group, unsigned limit)
{
    uint64_t pixels = ((uint64_t)group << 28 | group) & 0x0F * EACH_BYTE;
    return (pixels + (0x0F - limit) * EACH_BYTE) & 0x10 * EACH_BYTE;
}

ALWAYS_INLINE void merge_collisions(struct sprite_row *row, const uint8_t *pixels, unsigned rules,
                                    uint8_t number, uint8_t *line, uint8_t *highest)
{
    unsigned merged = 0, hit = *highest, last = row_last_pixel(row) / 2;
    unsigned at = row->left / SPRITE_GROUP_PIXELS * SPRITE_GROUP_BYTES;
    uint32_t inside = pixels_from(row->left), tail = pixels_through(row_last_pixel(row));
    bool detect = rules & PENS_DETECT_COLLISIONS;
    for (; at <= last; at += SPRITE_GROUP_BYTES, inside = ALL_PIXELS) {
        inside &= at + SPRITE_GROUP_BYTES > last ? tail : ALL_PIXELS;
        uint32_t old = group_load(line + at);
        uint32_t collidable = collidable_pixels(group_load(pixels + at), rules) & inside;
        group_store(line + at, old ^ ((old ^ number * EACH_PIXEL) & collidable));
        while (detect && has_pixel_above(old & collidable, hit))
            hit++;
        merged += (detect || collidable != inside) && collidable != 0;
    }
    row->merged_collisions = merged;
    *highest = (uint8_t)hit;
}

void row_merge_collisions(struct sprite_row *row, const uint8_t *pixels, unsigned rules,
                          uint8_t number, uint8_t *line, uint8_t *highest)
{
    enum { NORMAL = PEN_0_TRANSPARENT | PENS_DETECT_COLLISIONS };
    if ((rules & (NORMAL | PEN_E_SHADOW)) == NORMAL)
        merge_collisions(row, pixels, NORMAL, number, line, highest);
    else
        merge_collisions(row, pixels, rules, number, line, highest);
}
