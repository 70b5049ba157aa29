#include "core/base/error.h"

#include <stdarg.h>
#include <stdio.h>

bool error_set(ml_error *error, const char *format, ...)
{
    if (error) {
        va_list arguments;
        va_start(arguments, format);
        vsnprintf(error->message, sizeof error->message, format, arguments);
        va_end(arguments);
    }
    return false;
}

bool error_null(ml_error *error, const char *what)
{
    return error_set(error, "no %s was given: the pointer is NULL", what);
}
