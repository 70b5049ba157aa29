#ifndef BASE_ERROR_H
#define BASE_ERROR_H

#include "core/base/compiler.h"
#include <mathland/lynx.h>

/* Writes the message, if `error` is not NULL. Always false, for `return error_set(...)`. */
bool error_set(ml_error *error, const char *format, ...) PRINTF_LIKE(2, 3);
/* For a pointer that should have led to `what`. Always false. */
bool error_null(ml_error *error, const char *what);

#endif
