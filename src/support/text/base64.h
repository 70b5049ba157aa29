/* Bytes as they travel in JSON. */
#ifndef TEXT_BASE64_H
#define TEXT_BASE64_H

#include <stddef.h>
#include <stdint.h>

/* The caller frees both results; the second is NULL for bad text. */
char *base64_encode(const uint8_t *bytes, size_t count);
uint8_t *base64_decode(const char *text, size_t *count);

#endif
