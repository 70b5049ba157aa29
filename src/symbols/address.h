/* Addresses as users type them. */
#ifndef SYMBOLS_ADDRESS_H
#define SYMBOLS_ADDRESS_H

#include "symbols/symbols.h"

/* A symbol or a hexadecimal address, and perhaps +OFFSET. A symbol such as `add` wins over the
 * number that it spells. `symbols` may be NULL. */
bool parse_address(const char *text, const struct symbols *symbols, uint16_t *address,
                   ml_error *error);

/* The same, FILE:LINE or FILE:FUNCTION, as a place to stop at. Test symbols_overlay_is_loaded on
 * arrival. */
bool parse_code_place(const char *text, const struct symbols *symbols, struct code_place *place,
                      ml_error *error);

/* The colon of FILE:LINE or ADDRESS:LENGTH, or NULL. */
const char *find_lone_colon(const char *text);

#endif
