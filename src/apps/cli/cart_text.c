#include "apps/cli/cart_text.h"

#include "support/os/terminal.h"
#include <stdlib.h>

void cart_text_open(struct cart_text *text, FILE *stream)
{
    *text = (struct cart_text){.stream = stream, .in_memory = !stream};
    if (stream)
        text->raw = stream != stderr && !is_terminal(stream);
    else
        text->stream = memory_stream_open(&text->memory);
}

void cart_text_close(struct cart_text *text)
{
    if (text->in_memory)
        free(memory_stream_close(&text->memory));
    else if (text->stream && !text->raw)
        cart_text_end_line(text);
}

void cart_text_put(void *context, uint8_t byte)
{
    struct cart_text *text = context;
    if (++text->count > CART_TEXT_KEPT_BYTES && text->in_memory)
        return;
    if (text->raw)
        putc(byte, text->stream);
    else if (byte != '\r')
        text_filter_put(&text->filter, text->stream, byte);
    text->inside_line = byte != '\n';
}

void cart_text_end_line(struct cart_text *text)
{
    if (text->inside_line && !text->in_memory)
        cart_text_put(text, '\n');
}

void cart_text_put_line(void *context, const char *line)
{
    cart_text_end_line(context);
    while (*line)
        cart_text_put(context, (uint8_t)*line++);
    cart_text_put(context, '\n');
}

json_t *cart_text_json(struct cart_text *text)
{
    text_filter_finish(&text->filter, text->stream);
    const char *kept = memory_stream_text(&text->memory);
    return json_stringn(kept, text->memory.size);
}
