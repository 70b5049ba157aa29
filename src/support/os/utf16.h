/* The system's converter, for text that Windows programs have saved. */
#ifndef OS_UTF16_H
#define OS_UTF16_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { UTF16_GROWTH = 2 };

/* Converts the *left bytes at `wide`, except for an incomplete last character, whose size *left
 * becomes. `out` needs UTF16_GROWTH times as much room. False if it is not UTF-16. */
bool utf16_to_utf8(const uint8_t *wide, size_t *left, bool big_endian, uint8_t *out, size_t *size);

#endif
