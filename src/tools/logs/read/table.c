#include "tools/logs/read/table.h"

#include "tools/logs/read/row.h"
#include "tools/logs/read/script.h"
#include "tools/logs/read/tidy.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

enum { ROWS_NAMED = 5 }; /* of those without reads; the rest are counted */

enum split { SPLIT_CLEAN, SPLIT_UNCLEAR, SPLIT_TOO_MANY };

/* Where tabs line the columns up, a row may have more or fewer between its cells than the header.
 */
static void close_tab_gaps(const struct columns *columns, struct cells *cells)
{
    char *filled[MAX_CELLS], *empty = cells->text[0] + strlen(cells->text[0]);
    size_t filled_count = 0, headed_count = 0;
    bool is_astray = false;
    for (size_t i = 0; i < cells->count; i++) {
        if (*cells->text[i])
            filled[filled_count++] = cells->text[i];
        is_astray |= *cells->text[i] && !*columns->list[i].heading;
    }
    for (size_t i = 0; i < columns->count; i++)
        headed_count += *columns->list[i].heading != '\0';
    if (!is_astray || filled_count != headed_count || headed_count == columns->count ||
        !*columns->list[0].heading)
        return;
    cells->count = columns->count;
    for (size_t i = columns->count; i-- > 0;)
        cells->text[i] = *columns->list[i].heading && filled_count ? filled[--filled_count] : empty;
}

static enum split split(struct table *table, const char *text, enum quoting quoting,
                        struct cells *cells)
{
    const struct columns *columns = &table->columns;
    memcpy(table->work, text, strlen(text) + 1);
    if (columns->separator == ' ')
        return cells_split_aligned(table->work, columns->extents, columns->count, cells)
                   ? SPLIT_CLEAN
                   : SPLIT_UNCLEAR;
    if (!cells_split(table->work, columns->separator, quoting, cells))
        return SPLIT_TOO_MANY;
    if (columns->separator == '\t')
        close_tab_gaps(columns, cells);
    return SPLIT_CLEAN;
}

static bool is_ditto(const char *cell)
{
    return strcmp(cell, "\"") == 0;
}

/* Whether the line is a row by itself, whatever quotes it has. */
static bool is_row(struct table *table, const char *text, struct cells *cells)
{
    enum math_kind kind;
    split(table, text, QUOTES_MAY_BE_TEXT, cells);
    const char *op =
        table->columns.op < cells->count ? row_bare_cell(cells->text[table->columns.op]) : "";
    return row_find_kind(op, &kind) || is_ditto(op);
}

char table_new_header(struct table *table, const char *text)
{
    const char *op = text;
    while (*op && !(upper_case(op[0]) == 'O' && upper_case(op[1]) == 'P'))
        op++;
    struct cells cells;
    if (!*op || is_row(table, text, &cells))
        return '\0';
    return columns_separator(text);
}

/* Lines that are no row */

/* A blank row, one with notes alone, a comment, or the rule under a header. */
static bool holds_nothing(const struct columns *columns, const struct cells *cells)
{
    if (cells->text[0][0] == '#')
        return true;
    for (size_t i = 0; i < cells->count; i++) {
        bool is_note = i < columns->count && columns->list[i].role == COLUMN_NOTE;
        if (!is_note && !is_rule(cells->text[i]))
            return false;
    }
    return true;
}

/* Prose has few numbers, and does not start with an operation. */
static bool seems_meant_as_row(const char *text)
{
    size_t words = 0, values = 0;
    bool starts_with_op = false;
    while (*(text += strspn(text, CELL_SEPARATORS "\""))) {
        size_t length = strcspn(text, CELL_SEPARATORS "\"");
        char word[8] = "";
        enum math_kind kind;
        memcpy(word, text, length < sizeof word ? length : 0);
        starts_with_op |= !words++ && length > 1 && row_find_kind(word, &kind);
        values += value_is_likely(text, length);
        text += length;
    }
    return (starts_with_op && values) || (values > 1 && 2 * values >= words);
}

static bool take_other_line(struct table *table, struct log_parser *parser, const char *text,
                            const struct cells *cells)
{
    const struct columns *columns = &table->columns;
    const char *op = columns->op < cells->count ? cells->text[columns->op] : "";
    bool may_be_cut = parser->unended && parser->adjacent && cells->count <= columns->op + 1 &&
                      isalnum((unsigned char)*cells->text[0]) && strlen(op) < strlen("smul");
    if (!may_be_cut && (is_rule(text) || holds_nothing(columns, cells)))
        return true;
    if (script_starts_with(text, "source")) {
        memcpy(table->work, text, strlen(text) + 1);
        return script_line(parser, NULL, table->work);
    }
    bool has_value = false;
    for (size_t i = 0; i < cells->count && i < columns->count; i++)
        has_value |= column_is_register(&columns->list[i]) &&
                     value_is_likely(cells->text[i], strlen(cells->text[i]));
    bool is_in_place = has_value && columns->separator != ' ' && !strchr(op, ' ');
    if (may_be_cut || is_in_place || seems_meant_as_row(text))
        return error_set(parser->error, "the op is '%.40s'; it must be mul, smul, mac, smac or div",
                         op);
    parser_skip_prose(parser);
    return true;
}

/* Rows */

static bool check_length(struct log_parser *parser, const struct columns *columns,
                         const struct cells *cells)
{
    for (size_t i = cells->count; parser->unended && i < columns->count; i++)
        if (columns->list[i].role != COLUMN_NOTE && columns->separator != ' ')
            return parser_refuse_cut(parser);
    if (columns->list[columns->count - 1].role == COLUMN_NOTE)
        return true;
    for (size_t i = columns->count; i < cells->count && cells->text[i][0] != '#'; i++)
        if (*cells->text[i])
            return error_set(parser->error,
                             "the row has more cells than the header's %lu; put quotes around a "
                             "cell that holds '%c'",
                             (unsigned long)columns->count, columns->separator);
    return true;
}

static void take_dittos(struct table *table, struct log_parser *parser, struct cells *cells)
{
    for (size_t i = 0; i < cells->count && i < table->columns.count; i++) {
        struct column *column = &table->columns.list[i];
        if (column->role != COLUMN_NOTE)
            cells->text[i] = row_bare_cell(cells->text[i]);
        if (!is_ditto(cells->text[i]))
            continue;
        if (!table->told_of_ditto)
            parser_note(parser, parser->line,
                        "a lone quote is taken as a ditto mark, which repeats the cell above");
        table->told_of_ditto = true;
        cells->text[i] = memcpy(table->dittos[i], column->above, sizeof column->above);
    }
}

static void keep_for_dittos(struct columns *columns, const struct cells *cells)
{
    for (size_t i = 0; i < columns->count; i++) {
        char *above = columns->list[i].above;
        const char *cell = i < cells->count ? cells->text[i] : "";
        size_t length = 0;
        for (; cell[length] && length < sizeof columns->list[i].above - 1; length++)
            above[length] = cell[length];
        above[length] = '\0';
    }
}

static bool parse_row(struct table *table, struct log_parser *parser, const char *text,
                      enum quoting quoting)
{
    struct columns *columns = &table->columns;
    struct cells cells;
    enum split result = split(table, text, quoting, &cells);
    if (result == SPLIT_TOO_MANY)
        return error_set(parser->error, "the row has more than the limit of %d cells", MAX_CELLS);
    take_dittos(table, parser, &cells);
    enum math_kind kind;
    if (columns->op >= cells.count || !row_find_kind(cells.text[columns->op], &kind) ||
        (result == SPLIT_UNCLEAR && !seems_meant_as_row(text)))
        return take_other_line(table, parser, text, &cells);
    if (result == SPLIT_UNCLEAR)
        return error_set(parser->error,
                         "it is unclear which column each value belongs to; line them up under "
                         "their headings, or put a dash in each empty cell");
    parser_end_prose(parser);
    keep_for_dittos(columns, &cells);
    bool has_read;
    if (!check_length(parser, columns, &cells) ||
        !row_emit(columns, parser, kind, &cells, &has_read))
        return false;
    if (!has_read && ++table->rows_without_reads <= ROWS_NAMED)
        parser_note(parser, parser->line, "this row has no result, so nothing in it is compared");
    return true;
}

/* Quotes */

/* The quote opened no cell after all: each line that it held is read by itself. */
static bool give_up_open_row(struct table *table, struct log_parser *parser)
{
    unsigned long line = parser->line;
    bool unended = parser->unended;
    parser->line = table->open_line;
    parser->unended = false;
    table->open_line = 0;
    parser_note(parser, parser->line,
                "a quote here would swallow the rows below it, so it is taken as text");
    for (char *text = table->open_row, *end; (end = strchr(text, '\n')); text = end + 1) {
        *end = '\0';
        if (!parse_row(table, parser, text, QUOTES_MAY_BE_TEXT))
            return false;
        parser->line++;
    }
    parser->line = line;
    parser->unended = unended;
    return true;
}

static bool open_row_is_row(struct table *table)
{
    struct cells cells;
    char *end = strchr(table->open_row, '\n');
    *end = '\0';
    bool found = is_row(table, table->open_row, &cells);
    *end = '\n';
    return found;
}

static void add_to_open_row(struct table *table, const char *text)
{
    size_t length = strlen(text);
    memcpy(table->open_row + table->open_length, text, length + 1);
    table->open_length += length;
    memcpy(table->open_row + table->open_length++, "\n", 2);
}

static bool close_open_row(struct table *table, struct log_parser *parser)
{
    for (char *end = table->open_row; (end = strchr(end, '\n'));)
        *end = ' ';
    parser->line = table->open_line;
    table->open_line = 0;
    return parse_row(table, parser, table->open_row, QUOTES_OPEN_CELLS);
}

static bool has_ditto(struct table *table, const char *text)
{
    struct cells cells;
    if (!strchr(text, '"') || !is_row(table, text, &cells) || cells.count != table->columns.count)
        return false;
    for (size_t i = 0; i < cells.count; i++)
        if (is_ditto(cells.text[i]))
            return true;
    return false;
}

bool table_line(struct table *table, struct log_parser *parser, char *text)
{
    char separator = table->columns.separator;
    make_plain_marks(text);
    if (table->open_line) {
        struct cells cells;
        bool stays_open = cells_go_on(text, separator, true);
        bool swallows = is_row(table, text, &cells) && (stays_open || open_row_is_row(table));
        if (!swallows && table->open_length + strlen(text) < LOG_LONGEST_LINE) {
            add_to_open_row(table, text);
            return stays_open || close_open_row(table, parser);
        }
        if (!give_up_open_row(table, parser))
            return false;
    }
    if (has_ditto(table, text))
        return parse_row(table, parser, text, QUOTES_MAY_BE_TEXT);
    if (*text == '#' || !cells_go_on(text, separator, false))
        return parse_row(table, parser, text, QUOTES_OPEN_CELLS);
    table->open_line = parser->line;
    table->open_length = 0;
    add_to_open_row(table, text);
    return true;
}

bool table_finish(struct table *table, struct log_parser *parser)
{
    if (table->open_line && !give_up_open_row(table, parser))
        return false;
    if (table->rows_without_reads > ROWS_NAMED)
        parser_note(parser, 0, "%" PRIu64 " rows in all have no result", table->rows_without_reads);
    table->rows_without_reads = 0;
    memset(table->columns.list, 0, sizeof table->columns.list);
    return true;
}
