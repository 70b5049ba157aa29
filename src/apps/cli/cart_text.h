/* Where `run` puts what a program prints: into a stream, or into memory for JSON. */
#ifndef CLI_CART_TEXT_H
#define CLI_CART_TEXT_H

#include "support/os/memory.h"
#include "support/text/text.h"
#include <jansson.h>

enum { CART_TEXT_KEPT_BYTES = 256 * 1024 };

struct cart_text {
    FILE *stream;
    bool raw, in_memory, inside_line;
    struct text_filter filter;
    uint64_t count;
    struct memory_stream memory;
};

/* Files and pipes get the bytes as they are. A terminal, standard error and memory, which a NULL
 * stream selects, get safe text. Memory keeps the first CART_TEXT_KEPT_BYTES. */
void cart_text_open(struct cart_text *text, FILE *stream);
void cart_text_close(struct cart_text *text);

/* An ml_byte_handler. */
void cart_text_put(void *context, uint8_t byte);
/* A debug_line_handler. */
void cart_text_put_line(void *context, const char *line);
/* Lets other output start on a line of its own. */
void cart_text_end_line(struct cart_text *text);

json_t *cart_text_json(struct cart_text *text);

#endif
