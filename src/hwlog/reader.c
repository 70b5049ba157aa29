/* Finds where a log starts and which form it has, and hands each line to that form's parser. */
#include "hwlog/reader.h"

#include "hwlog/screen.h"
#include "hwlog/script.h"
#include "hwlog/table.h"
#include "hwlog/tidy.h"
#include "os/memory.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_SKIPPED_LINES = 1000 };

enum form { FORM_UNKNOWN, FORM_SCRIPT, FORM_TABLE, FORM_SCREEN };

struct reader {
    struct parser parser;
    enum form form;
    bool rows_have_stamps;
    unsigned long skipped, first_skipped; /* titles and noise above the log */
    struct log_fault
        bad_chip; /* a title such as "Chip tests", unless a script turns out to follow */
    bool is_archive;
    struct screen screen;
    struct table table;
};

/* Above the log */

/* Noise, printable or not, may stick to the front of the `chip` line. */
static const struct chip *chip_at_end(const char *text)
{
    const struct chip *chip = NULL;
    while (*text && !chip)
        chip = script_chip_line(text++);
    return chip;
}

static bool refuse_chip(struct reader *reader)
{
    reader->parser.position.line = reader->bad_chip.line;
    *reader->parser.error = reader->bad_chip.error;
    return false;
}

static bool refuse_whole(struct reader *reader)
{
    struct parser *parser = &reader->parser;
    if (reader->bad_chip.line)
        return refuse_chip(reader);
    parser->position.line = reader->is_archive ? 0 : reader->first_skipped;
    if (reader->is_archive)
        return error_set(parser->error, "this is a workbook or an archive; save the sheet as CSV, "
                                        "or unpack the log");
    return error_set(parser->error,
                     "this is not a log: no line is 'chip suzy', 'chip snes' or "
                     "'chip sh3', a table's header such as op,ab,cd,efgh_out, or a probe's screen");
}

static bool skip_line(struct reader *reader, const char *text)
{
    static const char *const signatures[] = {"PK\3\4", "\x1F\x8B", "\xD0\xCF\x11\xE0"};
    unsigned long line = reader->parser.position.line;
    for (size_t i = 0; line == 1 && i < COUNT_OF(signatures); i++)
        reader->is_archive |= strncmp(text, signatures[i], strlen(signatures[i])) == 0;
    if (!reader->skipped)
        reader->first_skipped = line;
    return (!reader->is_archive && ++reader->skipped <= MOST_SKIPPED_LINES) || refuse_whole(reader);
}

static void begin(struct reader *reader, enum form form)
{
    if (reader->form == FORM_UNKNOWN && reader->skipped)
        parser_note(&reader->parser, "skipped %lu line%s of title or noise above this one",
                    reader->skipped, reader->skipped == 1 ? "" : "s");
    reader->form = form;
}

static bool begin_table(struct reader *reader, bool has_stamp, char *header, char separator)
{
    begin(reader, FORM_TABLE);
    reader->rows_have_stamps = has_stamp;
    reader->parser.position.chip = &suzy_chip;
    return columns_parse(&reader->table.columns, &reader->parser, header, separator);
}

static bool begin_script(struct reader *reader, char *text)
{
    begin(reader, FORM_SCRIPT);
    return script_line(&reader->parser, text);
}

/* The line may also be a title, so the script does not begin until its first case. */
static void look_for_chip(struct reader *reader, char *text)
{
    struct parser *parser = &reader->parser;
    const struct chip *chip = chip_at_end(text);
    if (chip)
        parser->position.chip = chip;
    else if (script_starts_with(text, "chip") && !script_line(parser, text))
        reader->bad_chip =
            (struct log_fault){.line = parser->position.line, .error = *parser->error};
}

static bool look_for_start(struct reader *reader, char *text)
{
    struct parser *parser = &reader->parser;
    char *unstamped = after_timestamp(text), *start = skip_blanks(unstamped);
    char *header = after_controls(unstamped), separator = columns_separator(header);
    if (separator && (*header != '#' || header[1] == separator))
        return begin_table(reader, unstamped != text, header, separator);
    if ((*start == '#' && after_controls(start) == start) ||
        !start[strspn(start, " " CELL_SEPARATORS)])
        return true;
    if (screen_starts(text)) {
        begin(reader, FORM_SCREEN);
        return screen_line(&reader->screen, parser, text);
    }
    if (script_starts_with(start, "source"))
        return script_line(parser, start);
    if (script_is_access(start) && !parser->position.chip)
        return reader->bad_chip.line ? refuse_chip(reader) : script_line(parser, start);
    if (script_chip_line(start) ||
        (parser->position.chip && (script_starts_with(start, "case") || script_is_access(start))))
        return begin_script(reader, start);
    look_for_chip(reader, start);
    return skip_line(reader, text);
}

/* Within the log */

/* As a console sends when it is switched off. */
static bool is_only_noise(const char *text)
{
    for (; *text; text++)
        if (isalnum((unsigned char)*text) || *text == '#')
            return false;
    return true;
}

/* Where files were joined, a header may follow anything. The underscore is a quick first test. */
static char later_header_separator(const char *text)
{
    if (!strchr(text, '_') || *text == '#')
        return '\0';
    return columns_separator(text);
}

static bool read_script_line(struct reader *reader, char *text)
{
    char *unstamped = after_timestamp(text), separator = later_header_separator(unstamped);
    if (separator && !script_has_keyword(unstamped) && !strchr(unstamped, '#'))
        return begin_table(reader, unstamped != text, unstamped, separator);
    return script_line(&reader->parser, unstamped);
}

static bool read_table_line(struct reader *reader, char *text)
{
    char *row = reader->rows_have_stamps ? after_timestamp(text) : text;
    if (reader->table.open_line)
        return table_line(&reader->table, &reader->parser, row);
    if (script_chip_line(row))
        return begin_script(reader, row);
    char separator = later_header_separator(row);
    return separator ? begin_table(reader, row != text, row, separator)
                     : table_line(&reader->table, &reader->parser, row);
}

static bool read_line(struct reader *reader, char *text)
{
    if (strncmp(text, "```", 3) == 0 && !reader->table.open_line) /* pasted from Markdown */
        return true;
    if (reader->form != FORM_UNKNOWN && reader->parser.unended && after_noise(text) != text &&
        is_only_noise(text)) {
        parser_note(&reader->parser, "skipped the line noise at the end of the file");
        return true;
    }
    switch (reader->form) {
    case FORM_SCRIPT:
        return read_script_line(reader, text);
    case FORM_TABLE:
        return read_table_line(reader, text);
    case FORM_SCREEN:
        return screen_line(&reader->screen, &reader->parser, text);
    default:
        return look_for_start(reader, text);
    }
}

/* A cut explains a bad last line better than what the cut happened to leave. */
static bool blame_cut(struct reader *reader)
{
    ml_error *error = reader->parser.error, cause = *error;
    if (reader->parser.unended && reader->form != FORM_SCREEN && reader->form != FORM_UNKNOWN &&
        !strstr(cause.message, CUT_OFF_MESSAGE))
        error_set(error, "the last line has no line end and may be cut off: %s", cause.message);
    return false;
}

static bool finish(struct reader *reader)
{
    struct parser *parser = &reader->parser;
    if (reader->form == FORM_UNKNOWN && reader->skipped && !parser->position.chip)
        return refuse_whole(reader);
    if (reader->form == FORM_SCREEN)
        return screen_finish(&reader->screen, parser);
    if (!table_finish(&reader->table, parser))
        return false;
    parser->position.line = 0;
    return parser->has_read ||
           error_set(parser->error, "holds no reads, so there is nothing to compare; %s",
                     reader->form == FORM_TABLE ? "fill in a column whose name ends in _out"
                                                : "add a line such as 'read EFGH 000001FE'");
}

static bool read_lines(struct reader *reader, struct line_reader *lines)
{
    struct parser *parser = &reader->parser;
    struct line line;
    enum line_result result;
    while ((result = lines_next(lines, &line, parser->error)) == LINE_READ) {
        parser->position.line = line.number;
        parser->unended = !line.ended;
        if (!read_line(reader, tidy_line(&line)))
            return blame_cut(reader);
    }
    if (result == LINE_END)
        return finish(reader);
    parser->position.file = NULL;
    parser->position.line = result == LINE_TOO_LONG ? line.number : 0;
    return false;
}

bool log_read(struct line_reader *lines, const char *file, const struct log_sink *sink,
              struct log_fault *fault)
{
    struct reader *reader = allocate(1, sizeof *reader);
    struct parser *parser = &reader->parser;
    parser->sink = sink;
    parser->error = &fault->error;
    parser->position = (struct log_position){
        .file = file, .source = parser->source, .case_name = parser->case_name};

    bool good = read_lines(reader, lines);
    fault->file = parser->position.file;
    fault->line = parser->position.line;
    free(reader);
    return good;
}
