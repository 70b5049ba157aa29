/* Boxes and text drawn into memory, for the panel and the overlays. All drawing is clipped. */
#ifndef CANVAS_CANVAS_H
#define CANVAS_CANVAS_H

#include "core/base/compiler.h"
#include "ui/canvas/font.h"

#include <stdint.h>

/* Colours are 0xTTRRGGBB, where TT is the transparency: 0 is opaque, as in the console's picture.
 */
enum {
    INK_PAPER = 0x14161F,
    INK_WELL = 0x232736,
    INK_RULE = 0x343A50,
    INK_FAINT = 0x6B7394,
    INK_LABEL = 0xA3ABC6,
    INK_TEXT = 0xE9ECF5,
    INK_MATH = 0xFFB638,
    INK_SPRITES = 0x4FD1C5,
    INK_CPU = 0x7F9CF5,
    INK_HAZARD = 0xFF6B6B,
    INK_GOOD = 0x7BD88F,
};

#define CLEAR UINT32_C(0xFF000000)

struct box {
    int x, y, width, height;
};

/* Starts zeroed. */
struct canvas {
    int width, height;
    uint32_t *pixels;
};

/* Gives the canvas a size and one colour all over. */
void canvas_start(struct canvas *canvas, int width, int height, uint32_t colour);
void canvas_free(struct canvas *canvas);
void canvas_fill(struct canvas *canvas, struct box box, uint32_t colour);
/* The same, without the four corner pixels. */
void canvas_fill_rounded(struct canvas *canvas, struct box box, uint32_t colour);

/* Returns the x at which the text ends. Text that would pass `right` ends in an ellipsis. */
int canvas_text(struct canvas *canvas, int x, int right, int y, uint32_t colour, const char *format,
                ...) PRINTF_LIKE(6, 7);
/* Text that ends at `right`. Returns the x at which it starts. */
int canvas_text_before(struct canvas *canvas, int right, int y, uint32_t colour, const char *format,
                       ...) PRINTF_LIKE(5, 6);
int text_width(const char *text);
/* Copies the words that fit `width` to `line`, and returns the rest of the text. */
const char *text_wrap(const char *text, int width, char *line, unsigned size);

#endif
