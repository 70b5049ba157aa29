/* Addresses as users type them. */
#ifndef SYMBOLS_ADDRESS_H
#define SYMBOLS_ADDRESS_H

#include "program/symbols/symbols.h"

/* A symbol or a hexadecimal address, and perhaps +OFFSET; or FILE:LINE, or FILE:FUNCTION. A symbol
 * such as `add` wins over the number that it spells. `symbols` may be NULL. To stop at the place,
 * test symbols_overlay_is_loaded on arrival. */
bool parse_code_place(const char *text, const struct symbols *symbols, struct code_place *place,
                      ml_error *error);

/* The colon of FILE:LINE or ADDRESS:LENGTH, or NULL. */
const char *find_lone_colon(const char *text);

#endif
