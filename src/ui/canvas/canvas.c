#include "ui/canvas/canvas.h"

#include "support/os/memory.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

enum { TEXT_SIZE = 256 };

void canvas_start(struct canvas *canvas, int width, int height, uint32_t colour)
{
    if (!canvas->pixels || width != canvas->width || height != canvas->height)
        canvas->pixels =
            reallocate(canvas->pixels, (size_t)width * (size_t)height, sizeof *canvas->pixels);
    canvas->width = width;
    canvas->height = height;
    canvas_fill(canvas, (struct box){0, 0, width, height}, colour);
}

void canvas_free(struct canvas *canvas)
{
    free(canvas->pixels);
    *canvas = (struct canvas){0};
}

static int clip(int value, int limit)
{
    return value < 0 ? 0 : value > limit ? limit : value;
}

void canvas_fill(struct canvas *canvas, struct box box, uint32_t colour)
{
    int left = clip(box.x, canvas->width), right = clip(box.x + box.width, canvas->width);
    int top = clip(box.y, canvas->height), bottom = clip(box.y + box.height, canvas->height);
    for (int y = top; y < bottom; y++)
        for (int x = left; x < right; x++)
            canvas->pixels[y * canvas->width + x] = colour;
}

void canvas_fill_rounded(struct canvas *canvas, struct box box, uint32_t colour)
{
    canvas_fill(canvas, (struct box){box.x + 1, box.y, box.width - 2, box.height}, colour);
    canvas_fill(canvas, (struct box){box.x, box.y + 1, box.width, box.height - 2}, colour);
}

static void draw_glyph(struct canvas *canvas, int x, int y, uint32_t colour, unsigned glyph)
{
    for (int row = 0; row < GLYPH_HEIGHT; row++)
        for (int column = 0; column < GLYPH_WIDTH; column++)
            if (font_has_ink(glyph, column, row))
                canvas_fill(canvas, (struct box){x + column, y + row, 1, 1}, colour);
}

static int draw_text(struct canvas *canvas, int x, int right, int y, uint32_t colour,
                     const char *text)
{
    for (; *text && x + GLYPH_WIDTH <= right; x += COLUMN_WIDTH) {
        unsigned glyph = font_next_glyph(&text);
        if (*text && x + COLUMN_WIDTH + GLYPH_WIDTH > right)
            glyph = font_next_glyph(&(const char *){"…"});
        draw_glyph(canvas, x, y, colour, glyph);
    }
    return x;
}

int canvas_text(struct canvas *canvas, int x, int right, int y, uint32_t colour, const char *format,
                ...)
{
    char text[TEXT_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    return draw_text(canvas, x, right, y, colour, text);
}

int canvas_text_before(struct canvas *canvas, int right, int y, uint32_t colour, const char *format,
                       ...)
{
    char text[TEXT_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    int x = right - text_width(text);
    draw_text(canvas, x, right, y, colour, text);
    return x;
}

int text_width(const char *text)
{
    int columns = 0;
    for (; *text; font_next_glyph(&text))
        columns++;
    return columns ? (columns - 1) * COLUMN_WIDTH + GLYPH_WIDTH : 0;
}

const char *text_wrap(const char *text, int width, char *line, unsigned size)
{
    const char *end = text, *space = NULL;
    for (int x = 0; *end && (x == 0 || x + GLYPH_WIDTH <= width); x += COLUMN_WIDTH) {
        font_next_glyph(&end);
        if (*end == ' ')
            space = end;
    }
    if (*end && space)
        end = space;
    snprintf(line, size, "%.*s", (int)(end - text), text);
    return *end == ' ' ? end + 1 : end;
}
