#include "support/text/base64.h"

#include "support/os/memory.h"
#include <string.h>

static const char alphabet[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

char *base64_encode(const uint8_t *bytes, size_t count)
{
    char *text = allocate((count + 2) / 3 * 4 + 1, 1), *out = text;
    for (size_t at = 0; at < count; at += 3) {
        uint32_t group = 0;
        for (size_t i = 0; i < 3; i++)
            group = group << 8 | (at + i < count ? bytes[at + i] : 0);
        for (size_t i = 0; i < 4; i++)
            *out++ = (char)(at + i <= count ? alphabet[group >> (18 - 6 * i) & 63] : '=');
    }
    return text;
}

uint8_t *base64_decode(const char *text, size_t *count)
{
    size_t digits = strspn(text, alphabet);
    if (digits % 4 == 1 || text[digits + strspn(text + digits, "=")] != '\0')
        return NULL;
    uint8_t *bytes = allocate(digits + 1, 1);
    uint32_t bits = 0;
    *count = 0;
    for (size_t i = 0; i < digits; i++) {
        bits = bits << 6 | (uint32_t)(strchr(alphabet, text[i]) - alphabet);
        if (i % 4 > 0)
            bytes[(*count)++] = (uint8_t)(bits >> (6 - 2 * (i % 4)));
    }
    return bytes;
}
