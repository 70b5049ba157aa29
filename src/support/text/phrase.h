/* A line of text that is built up in parts, in a buffer of the caller's. */
#ifndef TEXT_PHRASE_H
#define TEXT_PHRASE_H

#include "core/base/compiler.h"
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

struct phrase {
    char *text; /* starts as "" */
    size_t size;
    const char *separator;
};

/* Appends a part, after the separator unless it is the first. What does not fit is cut off. */
PRINTF_LIKE(2, 3)
static inline void phrase_add(const struct phrase *phrase, const char *format, ...)
{
    size_t used = strlen(phrase->text);
    if (used != 0) {
        snprintf(phrase->text + used, phrase->size - used, "%s", phrase->separator);
        used = strlen(phrase->text);
    }
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(phrase->text + used, phrase->size - used, format, arguments);
    va_end(arguments);
}

#endif
