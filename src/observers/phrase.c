#include "observers/phrase.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void phrase_add(const struct phrase *phrase, const char *format, ...)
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
