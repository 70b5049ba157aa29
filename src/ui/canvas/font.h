/* The panel's typeface: capitals of 5 by 7 pixels, and two more rows for descenders. */
#ifndef CANVAS_FONT_H
#define CANVAS_FONT_H

#include <stdbool.h>

enum {
    GLYPH_WIDTH = 5,
    GLYPH_HEIGHT = 9,
    CAPITAL_HEIGHT = 7,
    COLUMN_WIDTH = GLYPH_WIDTH + 1,
    LINE_HEIGHT = GLYPH_HEIGHT + 1,
};

/* Takes one character from UTF-8 text that has not ended. */
unsigned font_next_glyph(const char **text);
bool font_has_ink(unsigned glyph, int x, int y);

#endif
