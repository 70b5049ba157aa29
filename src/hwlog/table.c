#include "hwlog/table.h"

#include "hwlog/tidy.h"
#include "suzy/math_inspect.h"
#include "text/text.h"

#include <string.h>
#include <strings.h>

enum { MODE_BITS = ML_SPRSYS_SIGNED | ML_SPRSYS_ACCUMULATE };

struct row {
    enum math_kind kind;
    uint8_t sprsys;
    uint8_t inputs[SUZY_CELL_BYTES]; /* by their offset among Suzy's cells */
    uint64_t given;                  /* a bit for each of those */
    struct step reads[MAX_CELLS];
    size_t read_count;
    bool input_may_be_cut;
};

static bool find_kind(const char *op, enum math_kind *kind)
{
    static const enum math_kind kinds[] = {MATH_MUL, MATH_SMUL, MATH_MAC, MATH_SMAC, MATH_DIV};
    for (size_t i = 0; i < COUNT_OF(kinds); i++)
        if (strcasecmp(op, math_kind_name(kinds[i])) == 0) {
            *kind = kinds[i];
            return true;
        }
    return false;
}

/* From cells to a row */

/* Without a comment, or what keeps a spreadsheet from taking it for a number: '0005 or ="0005". */
static char *bare_value(char *cell)
{
    char *comment = strstr(cell, " #");
    if (comment)
        *comment = '\0';
    cell = text_trim(cell);
    size_t length = strlen(cell);
    if (length > 2 && cell[0] == '=' && cell[1] == '"' && cell[length - 1] == '"') {
        cell[length - 1] = '\0';
        return cell + 2;
    }
    return cell + (*cell == '\'');
}

static bool add_input(struct row *row, const struct step *write, ml_error *error)
{
    row->input_may_be_cut |= write->loss == MAYBE_LOST_DIGITS;
    if (write->place.address == ML_SPRSYS) {
        if (row->kind != MATH_DIV && (write->value & MODE_BITS) != row->kind)
            return error_set(error, "its top two bits contradict the op, %s; correct one of them",
                             math_kind_name(row->kind));
        row->sprsys = (uint8_t)write->value;
        return true;
    }
    if ((uint8_t)write->place.address >= MATH_END)
        return error_set(error, "it is no input of an operation; rename the column");
    for (unsigned i = 0; i < write->place.bits / 8; i++) {
        unsigned offset = (write->place.address + i) % MATH_MIRROR;
        uint8_t byte = (uint8_t)(write->value >> 8 * i);
        if (row->given >> offset & 1 && row->inputs[offset] != byte)
            return error_set(error, "an earlier column gives that register another value; the "
                                    "heading of a result must end in _out");
        row->inputs[offset] = byte;
        row->given |= UINT64_C(1) << offset;
    }
    return true;
}

static bool add_cell(struct row *row, struct parser *parser, const struct column *column,
                     char *cell, bool ends_line)
{
    bool observed = column->role == COLUMN_OBSERVATION;
    struct step step = {
        .kind = observed ? STEP_READ : STEP_WRITE, .place = column->place, .name = column->name};
    struct value value;
    if (!value_parse(bare_value(cell), &value, parser->error) ||
        !parser_take_value(parser, &value, ends_line, &step))
        return false;
    if (!observed)
        return add_input(row, &step, parser->error);
    row->reads[row->read_count++] = step;
    return true;
}

static bool is_register(const struct column *column)
{
    return column->role == COLUMN_INPUT || column->role == COLUMN_OBSERVATION;
}

/* At the very end of a file, it may have held something. */
static void doubt_empty_cell(struct row *row, struct parser *parser, const struct column *column)
{
    row->input_may_be_cut |= column->role == COLUMN_INPUT;
    if (column->role == COLUMN_OBSERVATION)
        parser_note(parser, MAYBE_CUT_OFF_NOTE);
}

static bool add_cells(struct row *row, struct parser *parser, const struct columns *columns,
                      const struct cells *cells)
{
    for (size_t i = 0; i < columns->count && i < cells->count; i++) {
        const struct column *column = &columns->list[i];
        bool ends_line = i == cells->count - 1;
        if (ends_line && parser->unended && !*cells->text[i])
            doubt_empty_cell(row, parser, column);
        if (!is_register(column) || !*cells->text[i] ||
            add_cell(row, parser, column, cells->text[i], ends_line))
            continue;
        ml_error cause = *parser->error;
        return error_set(parser->error, "column %s%s: %s", column->name,
                         column->role == COLUMN_OBSERVATION ? "_out" : "", cause.message);
    }
    return true;
}

/* From a row to steps */

static bool write_byte(struct parser *parser, unsigned address, uint8_t value)
{
    struct chip_place place = {.address = address, .bits = 8};
    return parser_emit(parser, &(struct step){.kind = STEP_WRITE, .place = place, .value = value});
}

/* Low bytes go first, and the byte that starts the operation last, whatever the order of the
 * columns. The byte that would start the other operation goes to its sprite address. */
static bool write_inputs(struct parser *parser, const struct row *row, unsigned starter)
{
    for (uint64_t left = row->given; left; left &= left - 1) {
        unsigned offset = (unsigned)__builtin_ctzll(left);
        unsigned address = ML_MATHA - ML_MATHA % MATH_MIRROR + offset;
        if (address == starter)
            continue;
        if (address == ML_MATHA || address == ML_MATHE)
            address -= MATH_MIRROR;
        if (!write_byte(parser, address, row->inputs[offset]))
            return false;
    }
    return write_byte(parser, starter, row->inputs[starter % MATH_MIRROR]);
}

static bool emit_row(struct parser *parser, struct row *row, const char *name)
{
    bool divides = row->kind == MATH_DIV;
    unsigned starter = divides ? ML_MATHE : ML_MATHA, first = divides ? ML_MATHH : ML_MATHB;
    uint64_t operand =
        (UINT64_C(2) << starter % MATH_MIRROR) - (UINT64_C(1) << first % MATH_MIRROR);
    if (!(row->given & operand))
        return error_set(parser->error, "%s needs a value for %s, which starts it; fill that in",
                         math_kind_name(row->kind), divides ? "EFGH" : "AB");

    if (!parser_start_case(parser, name) || !write_byte(parser, ML_SPRSYS, row->sprsys) ||
        !write_inputs(parser, row, starter) ||
        !parser_emit(parser, &(struct step){.kind = STEP_WAIT_DONE}))
        return false;
    for (size_t i = 0; i < row->read_count; i++) {
        if (row->input_may_be_cut)
            row->reads[i].loss = MAYBE_LOST_DIGITS;
        if (!parser_emit(parser, &row->reads[i]))
            return false;
    }
    return true;
}

/* Lines */

static const char *cell_at(const struct cells *cells, size_t index)
{
    return index < cells->count ? cells->text[index] : "";
}

/* A blank row, one with notes alone, a comment, or the rule under a Markdown header. */
static bool holds_nothing(const struct columns *columns, const struct cells *cells)
{
    if (cells->text[0][0] == '#')
        return true;
    for (size_t i = 0; i < cells->count; i++) {
        bool is_note = i < columns->count && columns->list[i].role == COLUMN_NOTE;
        if (!is_note && cells->text[i][strspn(cells->text[i], "-:")])
            return false;
    }
    return true;
}

static bool check_length(struct parser *parser, const struct columns *columns,
                         const struct cells *cells)
{
    for (size_t i = cells->count; parser->unended && i < columns->count; i++)
        if (columns->list[i].role != COLUMN_NOTE)
            return parser_refuse_cut(parser);
    if (columns->list[columns->count - 1].role == COLUMN_NOTE)
        return true;
    for (size_t i = columns->count; i < cells->count && cells->text[i][0] != '#'; i++)
        if (*cells->text[i])
            return error_set(parser->error,
                             "the row has more cells than the header's %zu; put quotes around a "
                             "cell that holds '%c'",
                             columns->count, columns->separator);
    return true;
}

static bool parse_row(const struct columns *columns, struct parser *parser, char *text)
{
    struct cells cells;
    if (!cells_split(text, columns->separator, &cells))
        return error_set(parser->error, "the row has more than the limit of %d cells", MAX_CELLS);

    struct row row; /* not zeroed as a whole: `reads` is large */
    const char *op = cell_at(&cells, columns->op);
    if (!find_kind(op, &row.kind)) {
        bool may_be_cut = parser->unended && cells.count <= columns->op && *cells.text[0] &&
                          *cells.text[0] != '#';
        if (!may_be_cut && holds_nothing(columns, &cells))
            return true;
        return error_set(parser->error, "the op is '%.40s'; it must be mul, smul, mac, smac or div",
                         op);
    }
    row.sprsys = ML_SPRSYS_CLEAR_UNSAFE | (row.kind & MODE_BITS);
    memset(row.inputs, 0, sizeof row.inputs);
    row.given = row.read_count = 0;
    row.input_may_be_cut = false;

    const char *title = cell_at(&cells, columns->title);
    return check_length(parser, columns, &cells) && add_cells(&row, parser, columns, &cells) &&
           emit_row(parser, &row, *title ? title : math_kind_name(row.kind));
}

bool table_line(struct table *table, struct parser *parser, char *text)
{
    bool was_open = table->open_line != 0;
    bool stays_open = cells_go_on(text, table->columns.separator, was_open);
    if (!was_open && (!stays_open || *text == '#'))
        return parse_row(&table->columns, parser, text);

    if (!was_open) {
        table->open_line = parser->position.line;
        table->open_length = 0;
    }
    size_t length = strlen(text);
    if (table->open_length + length >= LOG_LONGEST_LINE)
        return table_finish(table, parser);
    char *end = stpcpy(table->open_row + table->open_length, text);
    table->open_length += length + 1;
    if (stays_open) {
        *end = ' ';
        return true;
    }
    parser->position.line = table->open_line;
    table->open_line = 0;
    return parse_row(&table->columns, parser, table->open_row);
}

bool table_finish(const struct table *table, struct parser *parser)
{
    if (!table->open_line)
        return true;
    parser->position.line = table->open_line;
    return error_set(parser->error, "a quote opens a cell and is never closed; close or delete it");
}
