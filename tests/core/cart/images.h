/* Cart images for tests, and access to a cart through the console's registers. */
#ifndef TESTS_CART_IMAGES_H
#define TESTS_CART_IMAGES_H

#include "harness/console.h"

enum {
    LNX_HEADER = 64,
    LNX_ROTATION = 58,
    LNX_AUDIN = 59,
    LNX_EEPROM = 60,
    IMAGE_CAPACITY = LNX_HEADER + (2 << 20),

    RCART0 = 0xFCB2,
    RCART1 = 0xFCB3,
    SYSCTL1 = 0xFD87,
    IODIR = 0xFD8A,
    IODAT = 0xFD8B,
    AUDIN = 0x10,
};

/* One buffer, which each of the functions below fills anew. */
extern uint8_t image[IMAGE_CAPACITY];

/* Never blank, and different in each block and bank. */
uint8_t pattern_at(size_t offset);
/* A header and `size` bytes of the pattern. Returns the file's size. */
size_t make_lnx(unsigned bank0_block_size, unsigned bank1_block_size, size_t size);
/* A built cart, such as "lynxrom/tests/math.lnx". Returns its size. */
size_t read_image(const char *path);

struct test_console console_of(const uint8_t *bytes, size_t size);
void select_block(ml_lynx *lynx, unsigned block);
/* Has the CPU read the port, which moves the cart's counter on and changes the registers. */
uint8_t read_cart(ml_lynx *lynx, uint16_t port);
void drive_audin(ml_lynx *lynx, bool level);

#define assert_mentions(text, part)                                                                \
    ck_assert_msg(strstr(text, part), "\"%s\" lacks \"%s\"", text, part)

#endif
