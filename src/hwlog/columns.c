#include "hwlog/columns.h"

#include "hwlog/tidy.h"
#include "os/memory.h"
#include "text/text.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* Takes "_OUT" off a heading, or the same with a space or a hyphen. */
static bool cut_suffix(char *heading)
{
    size_t length = strlen(heading), suffix = strlen("_OUT");
    if (length <= suffix || !strchr("_- ", heading[length - suffix]) ||
        strcmp(heading + length - suffix + 1, "OUT") != 0)
        return false;
    heading[length - suffix] = '\0';
    return true;
}

/* Fails for a heading that promises observations of something that is no register. */
static bool classify(const char *heading, struct column *column, ml_error *error)
{
    char name[64];
    snprintf(name, sizeof name, "%s", heading);
    bool observed = cut_suffix(make_upper_case(name));

    *column = (struct column){.role = COLUMN_NOTE};
    if (!observed && strcmp(name, "OP") == 0)
        column->role = COLUMN_OP;
    else if (suzy_chip.find(name, 0, &column->place, error))
        column->role = observed ? COLUMN_OBSERVATION : COLUMN_INPUT;
    snprintf(column->name, sizeof column->name, "%.15s", name);
    return !observed || column->role == COLUMN_OBSERVATION;
}

/* Line noise may stick to the front of the first heading. One letter after an accent is no
 * register, though, but the end of a word. */
static bool split_header(char *text, char separator, struct cells *cells)
{
    if (!cells_split(text, separator, cells))
        return false;
    char *rest = after_noise(cells->text[0]);
    while (*rest != '#' && ispunct((unsigned char)*rest))
        rest++;
    struct column column;
    if (strlen(rest) > 1 && classify(rest, &column, NULL) && column.role != COLUMN_NOTE)
        cells->text[0] = rest;
    return true;
}

static bool is_header(const char *text, char separator)
{
    char *copy = allocate_text("%s", text);
    unsigned found[COLUMN_OBSERVATION + 1] = {0};
    struct cells cells;
    if (split_header(copy, separator, &cells))
        for (size_t i = 0; i < cells.count; i++) {
            struct column column;
            classify(cells.text[i], &column, NULL);
            found[column.role]++;
        }
    free(copy);
    return (found[COLUMN_OP] > 0) + (found[COLUMN_INPUT] > 0) + (found[COLUMN_OBSERVATION] > 0) > 1;
}

char columns_separator(const char *text)
{
    for (const char *separator = CELL_SEPARATORS; *separator; separator++)
        if (strchr(text, *separator) && is_header(text, *separator))
            return *separator;
    return '\0';
}

/* A mistyped heading would otherwise drop a whole column from the comparison unseen. */
static void question_note(struct parser *parser, const char *heading)
{
    static const char *const usual[] = {"abcd",     "efgh",     "jklm",     "sprsys",
                                        "ab_out",   "cd_out",   "lm_out",   "np_out",
                                        "abcd_out", "efgh_out", "jklm_out", "sprsys_out"};
    char first_word[16] = "";
    struct column column;
    sscanf(heading, "%15[A-Za-z]", first_word);
    classify(first_word, &column, NULL);

    struct suggestion suggestion = {.typed = heading};
    for (size_t i = 0; i < COUNT_OF(usual); i++)
        suggestion_offer(&suggestion, usual[i]);
    if (suggestion.best || (column.role == COLUMN_INPUT && strlen(first_word) > 1))
        parser_note(parser,
                    "column '%.40s' is taken as notes; to use it, call it REGISTER or "
                    "REGISTER_out",
                    heading);
}

static bool names_cases(const char *heading)
{
    return strcasecmp(heading, "case") == 0 || strcasecmp(heading, "name") == 0;
}

bool columns_parse(struct columns *columns, struct parser *parser, char *text, char separator)
{
    struct cells cells;
    split_header(text, separator, &cells);
    columns->count = cells.count;
    columns->separator = separator;
    columns->op = columns->title = MAX_CELLS;

    for (size_t i = 0; i < cells.count; i++) {
        ml_error cause;
        if (!classify(cells.text[i], &columns->list[i], &cause))
            return error_set(parser->error, "column '%.40s': %s", cells.text[i], cause.message);
        if (columns->list[i].role == COLUMN_OP && columns->op != MAX_CELLS)
            return error_set(parser->error, "two columns are called op; rename one");
        if (columns->list[i].role == COLUMN_OP)
            columns->op = i;
        else if (names_cases(cells.text[i]))
            columns->title = i;
        else if (columns->list[i].role == COLUMN_NOTE)
            question_note(parser, cells.text[i]);
    }
    return columns->op != MAX_CELLS ||
           error_set(parser->error,
                     "the header has no column op; add one that holds mul, smul, mac, smac or div");
}
