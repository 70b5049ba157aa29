#include "observers/place.h"

#include <stdio.h>

const char *place_text(const struct symbols *symbols, uint16_t address, char text[PLACE_SIZE])
{
    char symbol[SYMBOL_PLACE_SIZE];
    symbols_place(symbols, address, symbol, sizeof symbol);
    if (symbol[0])
        snprintf(text, PLACE_SIZE, "$%04X <%s>", address, symbol);
    else
        snprintf(text, PLACE_SIZE, "$%04X", address);
    return text;
}
