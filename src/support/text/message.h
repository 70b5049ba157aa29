/* Messages to the user. Only front ends print: an engine returns what it has to say. */
#ifndef TEXT_MESSAGE_H
#define TEXT_MESSAGE_H

#include "core/base/compiler.h"

/* Prints "mathland: MESSAGE" as one line of safe text on standard error. */
void tell_user(const char *format, ...) PRINTF_LIKE(1, 2);

#endif
