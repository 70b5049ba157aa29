/* A line of text that is built up in parts, in a buffer of the caller's. */
#ifndef OBSERVERS_PHRASE_H
#define OBSERVERS_PHRASE_H

#include "base/compiler.h"
#include <stddef.h>

struct phrase {
    char *text; /* starts as "" */
    size_t size;
    const char *separator;
};

/* Appends a part, after the separator unless it is the first. What does not fit is cut off. */
void phrase_add(const struct phrase *phrase, const char *format, ...) PRINTF_LIKE(2, 3);

#endif
