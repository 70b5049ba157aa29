/* Catches what the program prints on a standard stream, in a temporary file without a name. */
#ifndef OS_DIVERSION_H
#define OS_DIVERSION_H

#include <stdbool.h>
#include <stdio.h>

struct diversion {
    FILE *stream, *store;
    int former;
};

/* Another stream to where this one leads now, which no diversion affects; or NULL. */
FILE *stream_duplicate(FILE *stream);

/* If it fails, the stream is as it was, and there is nothing to end. */
bool diversion_begin(struct diversion *diversion, FILE *stream);
size_t diversion_size(const struct diversion *diversion);
/* Returns up to `limit` bytes of what was printed, as text for the caller to free. */
char *diversion_end(struct diversion *diversion, size_t limit);

#endif
