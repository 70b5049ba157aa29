/* Splits a row of a table: at separators, or by where its words stand. */
#ifndef LOGS_READ_CELLS_H
#define LOGS_READ_CELLS_H

#include <stdbool.h>
#include <stddef.h>

enum { MAX_CELLS = 256 };

/* The marks that may separate cells. A space stands for columns that are lined up. */
#define CELL_SEPARATORS ",;\t| "

struct cells {
    char *text[MAX_CELLS]; /* unquoted and trimmed */
    size_t count;
};

enum quoting {
    QUOTES_OPEN_CELLS,
    QUOTES_MAY_BE_TEXT, /* if one is all of its cell, or is not closed in the row */
};

/* Whether the row ends inside a quoted cell, and so goes on in the next line. `inside` says
 * whether it began in one. */
bool cells_go_on(const char *row, char separator, bool inside);
/* Cuts the row up in place. False if it has text beyond MAX_CELLS cells. */
bool cells_split(char *row, char separator, enum quoting quoting, struct cells *cells);

/* Where something stands on a screen: its first column, and the one after its last. */
struct text_extent {
    size_t start, end;
    bool holds_prose; /* for a heading: its cells may have spaces in them */
};

/* Cuts up a line of headings. A unit in brackets, or the word "out", stays with its heading. */
bool cells_split_headings(char *row, struct cells *cells, struct text_extent extents[MAX_CELLS]);
/* Gives each word to the heading above it. False if it is unclear which that is; the cells are
 * then the words in order. */
bool cells_split_aligned(char *row, const struct text_extent *headings, size_t count,
                         struct cells *cells);

#endif
