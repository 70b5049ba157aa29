#include "support/text/message.h"

#include "support/text/text.h"
#include <stdarg.h>

void tell_user(const char *format, ...)
{
    char message[2048], safe[sizeof message];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    fflush(stdout); /* keeps the order where both streams go to one place */
    fprintf(stderr, "mathland: %s\n", text_safe(safe, sizeof safe, message));
}
