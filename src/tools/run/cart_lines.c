#include "tools/run/cart_lines.h"

#include "support/os/memory.h"
#include "support/text/text.h"
#include <stdlib.h>
#include <string.h>

enum { LINE_LIMIT = 256, SILENCE_TICKS = ML_TICKS_PER_SECOND / 2 };

struct cart_lines {
    ml_lynx *lynx;
    debug_line_handler *handler;
    void *context;
    struct debug_port *port;
    uint8_t line[LINE_LIMIT];
    size_t length;
    uint64_t heard_at;
    bool after_return, has_left_out;
};

static void end_line(struct cart_lines *lines)
{
    char safe[sizeof "\\xNN" * LINE_LIMIT];
    text_safe_bytes(safe, sizeof safe, lines->line, lines->length);
    size_t spelled_out = (strlen(safe) - lines->length) / strlen("xNN");
    bool is_text = spelled_out * 4 <= lines->length;
    lines->length = 0;
    if (is_text)
        lines->handler(lines->context, safe);
    else if (!lines->has_left_out)
        lines->handler(lines->context, "(ComLynx carries data that is not text, and is not shown)");
    lines->has_left_out |= !is_text;
}

static void hear(void *context, uint8_t byte)
{
    struct cart_lines *lines = context;
    bool after_return = lines->after_return;
    lines->after_return = byte == '\r';
    lines->heard_at = ml_lynx_ticks(lines->lynx);
    if (byte == '\r' || byte == '\n') {
        if (byte == '\r' || !after_return)
            end_line(lines);
        return;
    }
    if (lines->length == LINE_LIMIT)
        end_line(lines);
    lines->line[lines->length++] = byte;
}

struct cart_lines *cart_lines_new(ml_lynx *lynx, debug_line_handler *handler, void *context)
{
    struct cart_lines *lines = allocate(1, sizeof *lines);
    *lines = (struct cart_lines){.lynx = lynx,
                                 .handler = handler,
                                 .context = context,
                                 .port = debug_port_new(lynx, handler, context)};
    ml_lynx_on_serial(lynx, hear, lines);
    return lines;
}

void cart_lines_flush(struct cart_lines *lines)
{
    if (lines && lines->length)
        end_line(lines);
}

void cart_lines_tend(struct cart_lines *lines)
{
    if (lines && ml_lynx_ticks(lines->lynx) - lines->heard_at >= SILENCE_TICKS)
        cart_lines_flush(lines);
}

void cart_lines_free(struct cart_lines *lines)
{
    if (!lines)
        return;
    cart_lines_flush(lines);
    ml_lynx_on_serial(lines->lynx, NULL, NULL);
    debug_port_free(lines->port);
    free(lines);
}
