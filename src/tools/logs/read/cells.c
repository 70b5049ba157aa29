#include "tools/logs/read/cells.h"

#include "support/text/text.h"
#include "tools/logs/read/tidy.h"

#include <string.h>
#include <strings.h>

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
    if (separator == ' ' || !strchr(row, '"'))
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

static bool opens_cell(const char *start, char separator, enum quoting quoting)
{
    if (*start != '"' || quoting == QUOTES_OPEN_CELLS)
        return *start == '"';
    char next = start[1 + padding(start + 1)];
    return next != separator && strchr(start + 1, '"');
}

/* Leaves the cell's text at `cell`, and returns the next cell or NULL. */
static char *cut_cell(char *cell, char separator, enum quoting quoting)
{
    char *from = cell + padding(cell), *to = cell;
    if (opens_cell(from, separator, quoting)) {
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

bool cells_split(char *row, char separator, enum quoting quoting, struct cells *cells)
{
    for (cells->count = 0; row;) {
        char *cell = row;
        row = cut_cell(cell, separator, quoting);
        cell = text_trim(cell);
        if (cells->count < MAX_CELLS)
            cells->text[cells->count++] = cell;
        else if (*cell)
            return false;
    }
    return true;
}

/* Columns that are lined up */

struct word {
    char *start, *end;
    struct text_extent extent;
};

/* Returns how many. The last takes the rest of a line that has too many. */
static size_t find_words(char *row, struct word words[MAX_CELLS])
{
    enum { TAB_STOP = 8 };
    size_t count = 0, column = 0;
    for (char *c = row; *c; c++) {
        bool starts = !is_blank(*c) && (c == row || is_blank(c[-1]));
        if (starts && count < MAX_CELLS)
            words[count++] = (struct word){c, c, {column, column, false}};
        bool continues_character = (*c & 0xC0) == 0x80;
        column += *c == '\t' ? TAB_STOP - column % TAB_STOP : !continues_character;
        if (!is_blank(*c) && count) {
            words[count - 1].end = c + 1;
            words[count - 1].extent.end = column;
        }
    }
    return count;
}

static bool follows_closely(const struct word *word)
{
    return word->extent.start == word[-1].extent.end + 1;
}

bool cells_split_headings(char *row, struct cells *cells, struct text_extent extents[MAX_CELLS])
{
    struct word words[MAX_CELLS];
    size_t count = find_words(row, words);
    bool in_brackets = false;
    cells->count = 0;
    for (size_t i = 0; i < count; i++) {
        char *text = words[i].start;
        *words[i].end = '\0';
        in_brackets |= *text == '(' || *text == '[';
        if (i && follows_closely(&words[i]) && (in_brackets || strcasecmp(text, "out") == 0)) {
            *words[i - 1].end = ' ';
            extents[cells->count - 1].end = words[i].extent.end;
        } else {
            extents[cells->count] = words[i].extent;
            cells->text[cells->count++] = text;
        }
        in_brackets &= !strpbrk(text, ")]");
    }
    return count && count < MAX_CELLS;
}

/* Flush left, flush right or centred; or `count` if it is under no heading, or touches two. */
static size_t heading_above(const struct text_extent *word, const struct text_extent *headings,
                            size_t count)
{
    size_t found = count, touched = 0;
    for (size_t i = 0; i < count; i++) {
        const struct text_extent *heading = &headings[i];
        if (word->start >= heading->end || word->end <= heading->start)
            continue;
        if (!touched++ && heading->holds_prose && word->start == heading->start)
            return i;
        if ((word->start <= heading->start && word->end >= heading->end) ||
            (word->start >= heading->start && word->end <= heading->end))
            found = i;
    }
    return touched == 1 ? found : count;
}

static bool place_by_position(const struct word *words, size_t word_count,
                              const struct text_extent *headings, size_t count, size_t *places)
{
    for (size_t i = 0; i < word_count; i++) {
        size_t place = heading_above(&words[i].extent, headings, count);
        bool after_prose = i && headings[places[i - 1]].holds_prose;
        if (after_prose && (place == count || (follows_closely(&words[i]) &&
                                               words[i].extent.start != headings[place].start)))
            place = places[i - 1];
        if (place == count || (i && place == places[i - 1] && !after_prose))
            return false;
        places[i] = place;
    }
    return true;
}

/* Certain only if no cell can have been left out, but for notes at the end. */
static bool place_in_order(size_t word_count, const struct text_extent *headings, size_t count,
                           size_t *places)
{
    for (size_t i = 0; i < word_count; i++)
        places[i] = i < count ? i : count - 1;
    bool certain = word_count <= count || headings[count - 1].holds_prose;
    for (size_t i = word_count; i < count; i++)
        certain &= headings[i].holds_prose;
    return certain;
}

bool cells_split_aligned(char *row, const struct text_extent *headings, size_t count,
                         struct cells *cells)
{
    struct word words[MAX_CELLS];
    size_t word_count = find_words(row, words), places[MAX_CELLS] = {0};
    for (size_t i = 1; i < word_count; i++)
        if (words[i].end == words[i].start + 1 && *words[i].start == '#')
            word_count = i;
    bool certain = place_by_position(words, word_count, headings, count, places) ||
                   place_in_order(word_count, headings, count, places);

    char *empty = row + strlen(row);
    for (cells->count = 0; cells->count < count; cells->count++)
        cells->text[cells->count] = empty;
    for (size_t i = 0; i < word_count; i++) {
        if (!i || places[i] != places[i - 1])
            cells->text[places[i]] = words[i].start;
        if (i + 1 == word_count || places[i] != places[i + 1])
            *words[i].end = '\0';
    }
    cells->count = word_count ? places[word_count - 1] + 1 : 1;
    return certain;
}
