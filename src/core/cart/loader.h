/* What a cart's loader tells of the file that it is in.
 *
 * A file does not say how large its blocks are unless it has a header, nor ever how long it should
 * be. The common loaders know both. None of this affects how a cart runs once it is laid out. */
#ifndef CART_LOADER_H
#define CART_LOADER_H

#include "core/cart/cart.h"

/* The block size that the loader was built for, or 0 if the loader is not a known one. */
unsigned loader_block_size(struct byte_view rom);
/* Fills in `loader_blocks` and `loader_doubt`, once the banks are laid out. A few bytes are all
 * that identify a loader, and people alter them, so what follows from that is only a doubt. */
void loader_examine(ml_cart *cart);
/* Fails if the first frame does not decrypt, which the boot ROM is certain to find too. */
bool loader_check(const ml_cart *cart, ml_error *error);

#endif
