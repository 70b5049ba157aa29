/* Carts that are played with the console turned: the picture and the pad turn together.
 * ML_ROTATE_LEFT puts the screen's left edge at the top, which is a quarter turn clockwise.
 * Handy, whose header this comes from, and Gearlynx both show it so. */
#ifndef MEDIA_ROTATION_H
#define MEDIA_ROTATION_H

#include <mathland/lynx.h>

static inline unsigned anticlockwise_quarters(ml_rotation rotation)
{
    return rotation == ML_ROTATE_LEFT    ? 3
           : rotation == ML_ROTATE_HALF  ? 2
           : rotation == ML_ROTATE_RIGHT ? 1
                                         : 0;
}

static inline unsigned upright_width(ml_rotation rotation)
{
    return anticlockwise_quarters(rotation) % 2 ? ML_SCREEN_HEIGHT : ML_SCREEN_WIDTH;
}

static inline unsigned upright_height(ml_rotation rotation)
{
    return anticlockwise_quarters(rotation) % 2 ? ML_SCREEN_WIDTH : ML_SCREEN_HEIGHT;
}

/* The picture as the player sees it: `picture` itself, or `scratch`, which is as large. */
const uint32_t *upright_picture(const uint32_t *picture, ml_rotation rotation, uint32_t *scratch);
/* From the directions that the player sees to those of the console. Opposite directions
 * cancel, since the pad cannot press both. */
unsigned console_buttons(unsigned held, ml_rotation rotation);
/* The other way round. */
unsigned upright_buttons(unsigned buttons, ml_rotation rotation);

#endif
