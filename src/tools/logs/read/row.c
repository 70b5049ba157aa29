#include "tools/logs/read/row.h"

#include "core/suzy/math_inspect.h"
#include "support/text/number.h"
#include "support/text/text.h"
#include "tools/logs/read/tidy.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

enum { MODE_BITS = ML_SPRSYS_SIGNED | ML_SPRSYS_ACCUMULATE };

struct row {
    enum math_kind kind;
    uint8_t sprsys;
    /* By their offset among Suzy's bytes. */
    uint8_t inputs[SUZY_CELL_BYTES], decimal_inputs[SUZY_CELL_BYTES];
    uint64_t given, observed; /* a bit for each of those */
    enum step_loss input_loss;
    bool observes_flags;
    size_t read_count, given_count;
    struct log_step reads[MAX_CELLS];
    struct given_cell {
        struct log_step step;
        struct column *column;
    } given_cells[MAX_CELLS];
};

/* Cells */

static bool is_among(const char *word, const char *const *words)
{
    while (*words && strcasecmp(word, *words) != 0)
        words++;
    return *words != NULL;
}

bool row_find_kind(const char *op, enum math_kind *kind)
{
    static const struct {
        enum math_kind kind;
        const char *names[9];
    } kinds[] = {
        {MATH_MUL, {"mul", "multiply", "mult", "umul", "mulu", "*", "x", "\xC3\x97"}},
        {MATH_DIV, {"div", "divide", "udiv", "divu", "/", "\xC3\xB7"}},
        {MATH_SMUL, {"smul", "muls", "signed mul", "signed multiply"}},
        {MATH_MAC, {"mac", "umac"}},
        {MATH_SMAC, {"smac", "signed mac"}},
    };
    for (size_t i = 0; i < COUNT_OF(kinds); i++)
        if (is_among(op, kinds[i].names)) {
            *kind = kinds[i].kind;
            return true;
        }
    return false;
}

char *row_bare_cell(char *cell)
{
    static const char *const nothing[] = {"n/a", "na", "none", "null", ".", "?", NULL};
    char *comment = strstr(cell, " #");
    if (comment)
        *comment = '\0';
    cell = text_trim(cell);
    char *end = cell + strlen(cell);
    if (end - cell > 2 && cell[0] == '=' && cell[1] == '"' && end[-1] == '"') {
        *--end = '\0';
        return cell + 2;
    }
    for (; end - cell > 2 && *cell == end[-1] && strchr("*_`", *cell); cell++)
        *--end = '\0';
    if (isxdigit((unsigned char)*cell))
        return cell;
    bool is_empty = !cell[strspn(cell, "-")] || is_among(cell, nothing);
    return is_empty ? end : cell + (*cell == '\'' && cell[1] != '\'');
}

/* Makes "0000 03A8" into one number. Pairs of digits could be in either order, and stay apart. */
static void close_groups(char *cell)
{
    enum { GROUP = 4 };
    char *first = cell + (*cell == '$') + (strncasecmp(cell, "0x", 2) == 0 ? 2 : 0);
    if (strlen(first) == 2 * GROUP + 1 && strchr(" _", first[GROUP]))
        memmove(first + GROUP, first + GROUP + 1, GROUP + 1);
}

static void pass_over(struct log_parser *parser, struct column *column, size_t index,
                      const char *cell)
{
    bool is_value =
        hex_digits(cell) || isdigit((unsigned char)*cell) || value_is_likely(cell, strlen(cell));
    if (column->is_settled || (column->role == COLUMN_NOTE && !is_value))
        return;
    column->is_settled = true;
    if (column->role != COLUMN_NOTE)
        parser_note(parser, parser->line,
                    "column '%s' holds text such as '%.40s', which is not compared",
                    column->heading, cell);
    else if (*column->heading)
        parser_note(parser, parser->line,
                    "column '%s' holds values such as %.40s, which are not compared; to use it, "
                    "call it REGISTER or REGISTER_out",
                    column->heading, cell);
    else
        parser_note(parser, parser->line,
                    "column %lu has no heading, so its values, such as %.40s, are not compared",
                    (unsigned long)index + 1, cell);
}

/* From cells to a row */

static uint64_t bytes_of(const struct chip_place *place)
{
    if ((uint8_t)place->address >= MATH_END)
        return 0;
    return PARTS(place->address % MATH_MIRROR, place->bits / 8);
}

static bool add_input(struct row *row, const struct log_step *write, ml_error *error)
{
    if (write->loss)
        row->input_loss = write->loss;
    if (write->place.address == ML_SPRSYS) {
        if (row->kind != MATH_DIV && (write->value & MODE_BITS) != row->kind)
            return error_set(error, "its top two bits contradict the op, %s; correct one of them",
                             math_kind_name(row->kind));
        row->sprsys = (uint8_t)write->value;
        return true;
    }
    if (!bytes_of(&write->place))
        return error_set(error, "it is no input of an operation; rename the column");
    for (unsigned i = 0; i < write->place.bits / 8; i++) {
        unsigned offset = (write->place.address + i) % MATH_MIRROR;
        uint8_t byte = (uint8_t)(write->value >> 8 * i);
        if (row->given >> offset & 1 && row->inputs[offset] != byte)
            return error_set(error, "an earlier column gives that register another value; the "
                                    "heading of a result must end in _out");
        row->inputs[offset] = byte;
        row->decimal_inputs[offset] = (uint8_t)(write->as_decimal >> 8 * i);
        row->given |= UINT64_C(1) << offset;
    }
    return true;
}

static void add_read(struct row *row, const struct log_step *read)
{
    row->reads[row->read_count] = *read;
    row->reads[row->read_count++].kind = STEP_READ;
    row->observed |= bytes_of(&read->place);
    row->observes_flags |= read->place.address == ML_SPRSYS;
}

static bool add_flag(struct row *row, const struct column *column, const char *cell)
{
    static const char *const set[] = {"1", "yes", "y", "true", "set", NULL}, *const clear[] = {
                                                                                 "0",     "no",
                                                                                 "n",     "false",
                                                                                 "clear", NULL};
    uint8_t bit = column->subject == OF_OVERFLOW ? ML_SPRSYS_MATHBIT : ML_SPRSYS_LAST_CARRY;
    uint8_t value = is_among(cell, set) ? bit : 0;
    if (!value && !is_among(cell, clear))
        return false;
    add_read(row, &(struct log_step){.place = column->place,
                                     .value = value,
                                     .as_decimal = value,
                                     .mask = bit,
                                     .name = "SPRSYS"});
    return true;
}

static void aim_step(struct log_step *step, const struct row *row, const struct column *column,
                     const struct numeral *value, bool decimal)
{
    const char *name = column->subject == OF_RESULT && row->kind == MATH_DIV ? "ABCD"
                       : column->subject == OF_REMAINDER && !decimal &&
                               value->digits > place_digits(&column->place) + 1
                           ? "JKLM"
                           : NULL;
    *step = (struct log_step){.kind = column->role == COLUMN_INPUT ? STEP_WRITE : STEP_READ,
                              .place = column->place};
    memcpy(step->name, name ? name : column->name, name ? sizeof "ABCD" : sizeof step->name);
    if (name)
        suzy_chip.find(name, 0, &step->place, NULL);
}

static bool add_value(struct row *row, struct log_parser *parser, struct column *column, char *cell,
                      bool ends_line)
{
    bool decimal = column->radix == RADIX_USUAL ? parser->decimal : column->radix == RADIX_DECIMAL;
    parser->habits.not_decimal |= column->radix == RADIX_HEX;
    if (!decimal)
        close_groups(cell);
    struct written_value written = value_split(cell, decimal);
    struct log_step step;
    aim_step(&step, row, column, &written.value, decimal);
    if (!parser_take_value(parser, &written, decimal, ends_line, &step))
        return false;
    if (step.loss == MAYBE_LOST_DIGITS)
        step.loss = PROBABLY_WHOLE; /* tables are saved, often without a last line end */
    if (step.notation == IN_DECIMAL && row->kind != MATH_DIV && row->kind & ML_SPRSYS_SIGNED &&
        step.place.bits == 32 && step.value <= INT32_MAX)
        step.notation = IN_SIGNED_DECIMAL; /* the right answer may be negative */
    if (step.kind == STEP_READ)
        add_read(row, &step);
    else
        row->given_cells[row->given_count++] = (struct given_cell){step, column};
    return step.kind == STEP_READ || add_input(row, &step, parser->error);
}

/* At the very end of a file, it may have held something. */
static void doubt_empty_cell(struct row *row, struct log_parser *parser,
                             const struct column *column)
{
    if (column->role == COLUMN_INPUT)
        row->input_loss = MAYBE_LOST_DIGITS;
    if (column->role == COLUMN_OBSERVATION)
        parser_note(parser, parser->line, MAYBE_CUT_OFF_NOTE);
}

static bool add_cells(struct row *row, struct log_parser *parser, struct columns *columns,
                      const struct cells *cells)
{
    for (size_t i = 0; i < cells->count; i++) {
        struct column *column = &columns->list[i];
        char *cell = cells->text[i];
        bool ends_line = i == cells->count - 1;
        if (i >= columns->count && *cell == '#')
            break;
        if (ends_line && parser->unended && !*cell)
            doubt_empty_cell(row, parser, column);
        bool is_flag = column->subject == OF_OVERFLOW || column->subject == OF_CARRY;
        if (!*cell || column->role == COLUMN_OP ||
            (column->role == COLUMN_OBSERVATION && is_flag && add_flag(row, column, cell)))
            continue;
        bool is_text = column->is_wordy && !strpbrk(cell, "0123456789") &&
                       !value_is_likely(cell, strlen(cell)) && cell[1];
        if (column->role == COLUMN_NOTE || is_flag || is_text) {
            pass_over(parser, column, i, cell);
        } else if (!add_value(row, parser, column, cell, ends_line)) {
            ml_error cause = *parser->error;
            return error_set(parser->error, "column %s%s: %s",
                             column->is_exact ? column->name : column->heading,
                             column->is_exact && column->role == COLUMN_OBSERVATION ? "_out" : "",
                             cause.message);
        }
    }
    return true;
}

static bool has_effect(const struct row *row, const struct log_step *input)
{
    part_set used = math_operands(row->kind);
    if (row->kind & ML_SPRSYS_ACCUMULATE && (row->observes_flags || row->observed & PARTS_JKLM))
        used |= PARTS_JKLM;
    if (input->place.address == ML_SPRSYS)
        return row->observes_flags || !(input->value & ML_SPRSYS_LAST_CARRY);
    return bytes_of(&input->place) & (used | row->observed);
}

/* An input that the operation overwrites is most often a result whose heading lacks _out. If the
 * row reads the register as well, it was put there to see it replaced. */
static void account_for_inputs(struct row *row, struct log_parser *parser)
{
    const char *op = math_kind_name(row->kind);
    uint64_t observed = row->observed;
    part_set results = math_results(row->kind == MATH_DIV ? MATH_DIV : MATH_MUL);
    for (size_t i = 0; i < row->given_count; i++) {
        struct column *column = row->given_cells[i].column;
        const struct log_step *step = &row->given_cells[i].step;
        uint64_t bytes = bytes_of(&step->place);
        if (bytes & results && !(bytes & observed)) {
            row->given &= ~bytes;
            add_read(row, step);
            parser_doubt(parser,
                         "column '%s' is an input that %s only overwrites; if it holds the result, "
                         "call it %s_out, and if not, leave it empty",
                         column->heading, op, column->name);
        } else if (!column->is_settled && bytes & results) {
            column->is_settled = true;
            parser_note(parser, parser->line,
                        "column '%s' is an input that %s only overwrites, so it has no effect",
                        column->heading, op);
        } else if (!column->is_settled && !has_effect(row, step)) {
            column->is_settled = true;
            parser_note(parser, parser->line,
                        "column '%s' is an input on which no result in this row depends; if it "
                        "holds a result, call it %s_out",
                        column->heading, column->name);
        }
    }
}

/* From a row to steps */

static bool write_byte(struct log_parser *parser, unsigned address, uint8_t value,
                       uint8_t as_decimal)
{
    struct log_step step = {.kind = STEP_WRITE,
                            .place = {.address = address, .bits = 8},
                            .value = value,
                            .mask = 0xFF,
                            .as_decimal = as_decimal};
    return parser_emit(parser, &step);
}

static bool write_input(struct log_parser *parser, const struct row *row, unsigned address)
{
    unsigned offset = address % MATH_MIRROR;
    return write_byte(parser, address, row->inputs[offset], row->decimal_inputs[offset]);
}

/* Low bytes go first, and the byte that starts the operation last, whatever the order of the
 * columns. The byte that would start the other operation goes to its sprite address. */
static bool write_inputs(struct log_parser *parser, const struct row *row, unsigned starter)
{
    for (uint64_t left = row->given; left; left &= left - 1) {
        unsigned address = ML_MATHA - ML_MATHA % MATH_MIRROR + (unsigned)__builtin_ctzll(left);
        if (address == starter)
            continue;
        if (address == ML_MATHA || address == ML_MATHE)
            address -= MATH_MIRROR;
        if (!write_input(parser, row, address))
            return false;
    }
    return write_input(parser, row, starter);
}

static bool emit_steps(struct log_parser *parser, struct row *row)
{
    bool divides = row->kind == MATH_DIV;
    if (!(row->given & (divides ? PARTS_EFGH : PARTS_AB)))
        return error_set(parser->error, "%s needs a value for %s, which starts it; fill that in",
                         math_kind_name(row->kind), divides ? "EFGH" : "AB");
    if (!write_byte(parser, ML_SPRSYS, row->sprsys, row->sprsys) ||
        !write_inputs(parser, row, divides ? ML_MATHE : ML_MATHA) ||
        !parser_emit(parser, &(struct log_step){.kind = STEP_WAIT_DONE}))
        return false;
    for (size_t i = 0; i < row->read_count; i++) {
        if (row->input_loss)
            row->reads[i].loss = row->input_loss;
        if (!parser_emit(parser, &row->reads[i]))
            return false;
    }
    return true;
}

bool row_emit(struct columns *columns, struct log_parser *parser, enum math_kind kind,
              const struct cells *cells, bool *has_read)
{
    struct row row; /* the lists are large, and need no zeroing */
    memset(&row, 0, offsetof(struct row, reads));
    row.kind = kind;
    row.sprsys = ML_SPRSYS_CLEAR_UNSAFE | (kind & MODE_BITS);

    const char *title = columns->title < cells->count ? cells->text[columns->title] : "";
    if (!parser_start_case(parser, *title ? title : math_kind_name(kind)))
        return false;
    bool good = add_cells(&row, parser, columns, cells);
    if (good)
        account_for_inputs(&row, parser);
    good = good && emit_steps(parser, &row);
    if (!good)
        parser_drop_case(parser);
    parser->in_case = false;
    *has_read = row.read_count != 0;
    return good;
}
