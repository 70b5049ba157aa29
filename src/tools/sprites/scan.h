/* Where a picture came from: the buffer that the display read for it, and when. */
#ifndef SPRITES_SCAN_H
#define SPRITES_SCAN_H

#include "core/lynx/inspect.h"

/* The pixels from `left`, `top` on. It is empty if it has no width. */
struct area {
    int left, top, width, height;
};

void area_include(struct area *area, int x, int y);

/* A buffer in RAM, and how a player sees it. */
struct screen_buffer {
    uint16_t address; /* of its lowest byte */
    bool flipped;     /* the display reads it backwards */
    ml_rotation rotation;
};

/* The one that is being displayed. */
struct screen_buffer screen_on_show(const struct machine *machine, ml_rotation rotation);
/* The one at SPR_VIDBAS or SPR_COLLBAS, as the display would show it. */
struct screen_buffer screen_of_suzy(const ml_lynx *lynx, enum sprite_register base);
/* From the pixels of the buffer to those of the picture as a player sees it, and back. */
struct area screen_to_picture(struct screen_buffer screen, struct area area);
struct area screen_from_picture(struct screen_buffer screen, struct area area);

/* Follows the display through one picture. Set the first three fields, and zero the rest. */
struct scan {
    uint64_t picture; /* what ml_lynx_frames gives once it is complete */
    ml_rotation rotation;
    unsigned pixel; /* of special interest, in the order of display */

    struct screen_buffer screen;
    uint64_t began, ended; /* the ticks by which the first and the last byte were read; or 0 */
    /* The pixel was read between these ticks, which are an instruction apart at most. */
    uint64_t due, read;
    bool is_lit; /* it did come from RAM, as the next two say */
    unsigned pen;
    uint32_t ram_pixel; /* counted from the start of RAM, two to the byte */
};

/* Call it at the end of each frame, from before the picture is begun, and at each tick that it
 * returns. That is NEVER until the picture's own frame. It is over when `ended` is set. */
uint64_t scan_follow(struct scan *scan, const struct machine *machine);

#endif
