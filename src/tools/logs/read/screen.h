/* The screen of lynxrom/probes/probe-assume.c, as its owner types it in. */
#ifndef LOGS_READ_SCREEN_H
#define LOGS_READ_SCREEN_H

#include "tools/logs/read/parser.h"

enum {
    SCREEN_ROWS = 6, /* of values; the checksum follows */
    SCREEN_ROW_DIGITS = 8,
    SCREEN_VALUE_DIGITS = SCREEN_ROWS * SCREEN_ROW_DIGITS,
    SCREEN_SUM_DIGITS = 4,
};

/* Starts zeroed. */
struct screen {
    char digits[SCREEN_ROWS + 1][SCREEN_ROW_DIGITS + 1];
    unsigned long lines[SCREEN_ROWS + 1];
    size_t row;    /* the one being typed */
    bool labelled; /* it began with its label, so it cannot spill into the next */
};

/* Whether the line is the screen's title, one of its rows, or a row's digits alone. */
bool screen_starts(const char *text);
bool screen_is_begun(const struct screen *screen);
bool screen_is_whole(const struct screen *screen);
/* Changes the text. */
bool screen_line(struct screen *screen, struct log_parser *parser, char *text);
/* Checks the sum, and hands over the steps. */
bool screen_finish(const struct screen *screen, struct log_parser *parser);

#endif
