/* Makes good frames without the private key, by trying random blocks until they have the right
 * mark and sum. What they decrypt to is noise, which is enough to test a decrypter. The arithmetic
 * here shares nothing with the emulator's or the boot ROM's. */
#ifndef TESTS_CART_FRAMES_H
#define TESTS_CART_FRAMES_H

#include "core/cart/frame.h"
#include <stdbool.h>

/* Writes the frame to `cart` and what it decrypts to to `plain`. Returns its size on the cart. */
size_t make_frame(unsigned blocks, bool zero_sum, uint8_t *cart, uint8_t *plain);

#endif
