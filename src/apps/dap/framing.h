/* The Debug Adapter Protocol's framing: a Content-Length header, an empty line, and JSON. */
#ifndef DAP_FRAMING_H
#define DAP_FRAMING_H

#include "support/os/array.h"
#include <jansson.h>
#include <mathland/lynx.h>
#include <stdio.h>

enum { HEADER_LIMIT = 4096, MESSAGE_LIMIT = 1 << 20 };

/* The bytes that have come and not yet been taken. Starts zeroed. */
struct inbox {
    ARRAY_OF(char);
    bool is_lost; /* after a bad header, until the next Content-Length */
};

enum inbox_result { INBOX_NEEDS_MORE, INBOX_MESSAGE, INBOX_FAULT };

void inbox_feed(struct inbox *inbox, const void *bytes, size_t count);
/* A message is an object, which the caller frees. A fault costs only the message that it is in. */
enum inbox_result inbox_next(struct inbox *inbox, json_t **message, ml_error *error);
/* Whether the bytes end within a message. */
bool inbox_is_cut_short(const struct inbox *inbox);
void inbox_free(struct inbox *inbox);

bool message_write(FILE *stream, const json_t *message);

#endif
