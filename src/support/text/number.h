/* Numbers as users type them. Each function takes the whole text or fails, with a message that
 * quotes it. Leading zeros are allowed; spaces are not. */
#ifndef TEXT_NUMBER_H
#define TEXT_NUMBER_H

#include <mathland/lynx.h>

/* Of digits that are known to be the base's. False if the number is above `largest`. */
bool digits_value(const char *digits, size_t count, unsigned base, uint64_t largest,
                  uint64_t *value);
/* The digits after any $ or 0x, or NULL unless they are all hexadecimal. */
const char *hex_digits(const char *text);
/* Hexadecimal, with or without $ or 0x, of at most `bits` bits. */
bool parse_hex(const char *text, unsigned bits, uint64_t *value, ml_error *error);
/* As parse_hex, but a minus sign gives the two's complement in `bits` bits. */
bool parse_signed_hex(const char *text, unsigned bits, uint64_t *value, ml_error *error);
bool parse_decimal(const char *text, uint64_t largest, uint64_t *value, ml_error *error);
/* Decimal with an optional sign, from -2^(bits-1) to 2^bits - 1, as a two's complement in `bits`
 * bits. With $ or 0x it is hexadecimal, as for parse_signed_hex. */
bool parse_decimal_bits(const char *text, unsigned bits, uint64_t *value, ml_error *error);
/* One byte, or several as pairs of hexadecimal digits. `bytes` needs room for half as many as the
 * text has characters, rounded up. */
bool parse_hex_bytes(const char *text, uint8_t *bytes, size_t *count, ml_error *error);
/* Seconds, such as 2 or 0.25, as ticks. */
bool parse_seconds(const char *text, uint64_t *ticks, ml_error *error);

#endif
