/* Addresses as users type them. */
#ifndef SYMBOLS_ADDRESS_H
#define SYMBOLS_ADDRESS_H

#include "program/symbols/symbols.h"

/* An expression over symbols, whose first number is hexadecimal. A symbol such as `add` wins over
 * the number that it spells. `symbols` may be NULL. */
bool parse_address(const char *text, const struct symbols *symbols, uint32_t last,
                   uint32_t *address, unsigned *overlay, ml_error *error);
/* The same, but its first number is read as any other. */
bool parse_length(const char *text, const struct symbols *symbols, uint32_t largest,
                  uint32_t *length, ml_error *error);
/* A Lynx's address, FILE:LINE or FILE:FUNCTION. To stop at the place, test
 * symbols_overlay_is_loaded on arrival. */
bool parse_code_place(const char *text, const struct symbols *symbols, struct code_place *place,
                      ml_error *error);

/* The colon of FILE:LINE or ADDRESS:LENGTH, or NULL. */
const char *find_lone_colon(const char *text);

#endif
