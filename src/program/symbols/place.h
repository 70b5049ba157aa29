/* An instruction's address with its symbol, as reports and traces show it. */
#ifndef SYMBOLS_PLACE_H
#define SYMBOLS_PLACE_H

#include "program/symbols/symbols.h"
#include <stdio.h>

enum { PLACE_SIZE = SYMBOL_PLACE_SIZE + 16 };

/* "$0234 <_main+12>", or "$0234" if no label is near; a wide one is "$008012 main+18".
 * Returns `text`. */
static inline const char *place_text(const struct symbols *symbols, uint32_t address,
                                     char text[PLACE_SIZE])
{
    char symbol[SYMBOL_PLACE_SIZE];
    symbols_place(symbols, address, symbol, sizeof symbol);
    if (symbols_are_wide(symbols))
        snprintf(text, PLACE_SIZE, "$%06X%s%s", (unsigned)address, symbol[0] ? " " : "", symbol);
    else if (symbol[0])
        snprintf(text, PLACE_SIZE, "$%04X <%s>", (unsigned)address, symbol);
    else
        snprintf(text, PLACE_SIZE, "$%04X", (unsigned)address);
    return text;
}

#endif
