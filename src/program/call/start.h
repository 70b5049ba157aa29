/* Finds where a cart's loader ends and its program begins.
 *
 * The boot ROM puts the first loader at $0200, and most programs are then loaded over it. So the
 * CPU's first visit to an address need not be to the code that the symbols name there. */
#ifndef CALL_START_H
#define CALL_START_H

#include <mathland/lynx.h>

/* Both take a console that has just been switched on and has no observers. They run it, and then
 * put it back as it was. */

/* The tick of the program's first instruction: the last time that the CPU enters code that has just
 * come from the cart, before the cart first rests for half a second. */
uint64_t program_start_tick(ml_lynx *lynx);
/* The tick from which `address` no longer holds code that the first loader has run, or 0. */
uint64_t loader_leaves_tick(ml_lynx *lynx, uint16_t address);

#endif
