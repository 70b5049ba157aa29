/* What a program says, over ComLynx or through the debug port, as lines of safe text. */
#ifndef RUN_CART_LINES_H
#define RUN_CART_LINES_H

#include "tools/run/debug_port.h"

struct cart_lines;

/* Takes over the console's ml_lynx_on_serial and its debug port. A game's packets are not text:
 * one line says that they are left out. */
struct cart_lines *cart_lines_new(ml_lynx *lynx, debug_line_handler *handler, void *context);
/* Passes on a line that has not been ended. */
void cart_lines_flush(struct cart_lines *lines);
/* Call after each frame. Flushes once the program has been silent for a while. */
void cart_lines_tend(struct cart_lines *lines);
/* Flushes first. Free it before the console. */
void cart_lines_free(struct cart_lines *lines);

#endif
