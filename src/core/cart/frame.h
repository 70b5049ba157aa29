/* The encrypted frames with which a cart starts; doc/carts.md gives their format.
 *
 * The console never uses this: its boot ROM decrypts in 6502 code. This is for telling what a file
 * is, and why it would not boot, before running it. */
#ifndef CART_FRAME_H
#define CART_FRAME_H

#include "core/cart/view.h"

enum {
    FRAME_BLOCK_SIZE = 51,
    FRAME_BLOCK_PAYLOAD = 50,
    FRAME_MAX_BLOCKS = 5,
    FRAME_BLOCK_MARK = 0x15,
};

enum frame_fault { FRAME_GOOD, FRAME_BAD_COUNT, FRAME_CUT_SHORT, FRAME_BAD_BLOCK, FRAME_BAD_SUM };

struct loader_frame {
    enum frame_fault fault;
    unsigned blocks, good_blocks;
    size_t size; /* on the cart */
    uint8_t plain[FRAME_MAX_BLOCKS * FRAME_BLOCK_PAYLOAD];
};

struct loader_frame frame_decrypt(struct byte_view rom);

#endif
