/* How to read the picture of tests/carts/demo/buttons.s. */
#ifndef TESTS_HARNESS_BUTTONS_CART_H
#define TESTS_HARNESS_BUTTONS_CART_H

#include <stdint.h>

#define BUTTONS_CART "tests/carts/demo/buttons.o"

/* The colour of the middle. JOYSTICK's bits are those of cc65's lynx.inc and BLL's hardware.inc. */
enum {
    SHOWS_NOTHING = 0,
    SHOWS_UP = 0x008800,
    SHOWS_DOWN = 0x004400,
    SHOWS_LEFT = 0x002200,
    SHOWS_RIGHT = 0x001100,
    SHOWS_A = 0x110000,
    SHOWS_B = 0x220000,
    SHOWS_OPTION_2 = 0x440000,
    SHOWS_OPTION_1 = 0x880000,
    SHOWS_PAUSE = 0x0000FF,
};

/* The colour of the top left corner. */
static inline uint32_t shows_presses(unsigned presses)
{
    return 0x00FFFF + presses * 0x110000;
}

#endif
