#include "hwlog/cells.h"

#include "text/text.h"

#include <string.h>

/* A quote opens a cell only at its start. Inside, two quotes stand for one. */

static size_t padding(const char *cell)
{
    size_t length = 0;
    while (cell[length] == ' ')
        length++;
    return length;
}

bool cells_go_on(const char *row, char separator, bool inside)
{
    if (!strchr(row, '"'))
        return inside;
    for (;; row++) {
        if (!inside) {
            row += padding(row);
            inside = *row == '"';
            row += inside;
        }
        while (inside) {
            row = strchr(row, '"');
            if (!row)
                return true;
            inside = *++row == '"';
            row += inside;
        }
        row = strchr(row, separator);
        if (!row)
            return false;
    }
}

/* Leaves the cell's text at `cell`, and returns the next cell or NULL. */
static char *cut_cell(char *cell, char separator)
{
    char *from = cell + padding(cell), *to = cell;
    if (*from == '"') {
        for (from++; *from; *to++ = *from++)
            if (*from == '"' && *++from != '"')
                break;
    }
    while (*from && *from != separator)
        *to++ = *from++;
    char *next = *from ? from + 1 : NULL;
    *to = '\0';
    return next;
}

bool cells_split(char *row, char separator, struct cells *cells)
{
    for (cells->count = 0; row;) {
        char *cell = row;
        row = cut_cell(cell, separator);
        cell = text_trim(cell);
        if (cells->count < MAX_CELLS)
            cells->text[cells->count++] = cell;
        else if (*cell)
            return false;
    }
    return true;
}
