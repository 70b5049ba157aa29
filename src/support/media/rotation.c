#include "support/media/rotation.h"

const uint32_t *upright_picture(const uint32_t *picture, ml_rotation rotation, uint32_t *scratch)
{
    if (rotation == ML_ROTATE_NONE)
        return picture;
    uint32_t *out = scratch;
    if (rotation == ML_ROTATE_HALF) {
        for (int i = ML_SCREEN_WIDTH * ML_SCREEN_HEIGHT; i-- > 0;)
            *out++ = picture[i];
        return scratch;
    }
    bool left = rotation == ML_ROTATE_LEFT;
    for (int row = 0; row < ML_SCREEN_WIDTH; row++) {
        for (int column = 0; column < ML_SCREEN_HEIGHT; column++) {
            int x = left ? row : ML_SCREEN_WIDTH - 1 - row;
            int y = left ? ML_SCREEN_HEIGHT - 1 - column : column;
            *out++ = picture[y * ML_SCREEN_WIDTH + x];
        }
    }
    return scratch;
}

static unsigned turn_buttons(unsigned held, unsigned turns)
{
    static const unsigned clockwise[] = {ML_BUTTON_UP, ML_BUTTON_RIGHT, ML_BUTTON_DOWN,
                                         ML_BUTTON_LEFT};
    unsigned buttons =
        held & ~(unsigned)(ML_BUTTON_UP | ML_BUTTON_RIGHT | ML_BUTTON_DOWN | ML_BUTTON_LEFT);
    for (unsigned i = 0; i < 4; i++)
        if ((held & clockwise[i]) && !(held & clockwise[(i + 2) % 4]))
            buttons |= clockwise[(i + turns) % 4];
    return buttons;
}

unsigned console_buttons(unsigned held, ml_rotation rotation)
{
    return turn_buttons(held, anticlockwise_quarters(rotation));
}

unsigned upright_buttons(unsigned buttons, ml_rotation rotation)
{
    return turn_buttons(buttons, 4 - anticlockwise_quarters(rotation));
}
