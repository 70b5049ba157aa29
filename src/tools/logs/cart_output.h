/* The lines of text that a console sends over ComLynx, produced as they are asked for. */
#ifndef LOGS_CART_OUTPUT_H
#define LOGS_CART_OUTPUT_H

#include <mathland/lynx.h>

struct cart_output;

/* Takes over the console's serial handler. `patience` is the longest wait for a line, in ticks. */
struct cart_output *cart_output_new(ml_lynx *lynx, uint64_t patience);
void cart_output_free(struct cart_output *output);
/* The next line that is not blank, valid until the next call; NULL once the cart is silent. */
const char *cart_output_next(struct cart_output *output);

#endif
