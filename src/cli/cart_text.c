#include "cli/cart_text.h"

#include "os/memory.h"
#include <stdlib.h>
#include <unistd.h>

void cart_text_open(struct cart_text *text, FILE *stream)
{
    *text = (struct cart_text){.stream = stream, .in_memory = !stream};
    if (stream)
        text->raw = stream != stderr && !isatty(fileno(stream));
    else
        text->stream = allocate_stream(&text->memory, &text->memory_size);
}

void cart_text_close(struct cart_text *text)
{
    if (text->in_memory)
        fclose(text->stream);
    else if (text->stream && !text->raw)
        cart_text_end_line(text);
    free(text->memory);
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
    fflush(text->stream);
    return json_stringn(text->memory, text->memory_size);
}
