/* Pictures of sprites and buffers, drawn into memory for any front end. */
#ifndef SPRITES_IMAGE_H
#define SPRITES_IMAGE_H

#include "tools/sprites/scan.h"

/* Pixels are 0xTTRRGGBB. Where a sprite paints nothing, TT is $FF, and the rest is a chequer of
 * greys that the Lynx does not have. The caller frees them. */
struct sprite_image {
    int width, height; /* both 0 if a sprite paints nothing at all */
    uint32_t *pixels;
    int x, y;    /* of a sprite's reference point, which may lie outside */
    bool is_cut; /* the sprite goes on beyond the two screens that are drawn to each side of it */
};

/* The colours are the palette's, unless they are given. Sprites are not clipped to the window, nor
 * turned. */

/* As Suzy would draw this SCB next, even if it is marked to be skipped. */
struct sprite_image image_of_scb(const struct machine *machine, uint16_t address);
/* The sprite whose SCB she has just read. */
struct sprite_image image_of_present_sprite(const struct machine *machine, const uint32_t *colours);
/* At SPR_VIDBAS; or at SPR_COLLBAS, where each number has a colour of its own, and 0 is black. */
struct sprite_image image_of_buffer(const ml_lynx *lynx, enum sprite_register base);

#endif
