/* Finds where a log starts and which form it has, hands each line to that form's parser, and
 * passes over the prose around it. */
#include "tools/logs/reader.h"

#include "support/os/memory.h"
#include "support/os/terminal.h"
#include "support/text/text.h"
#include "tools/logs/read/screen.h"
#include "tools/logs/read/script.h"
#include "tools/logs/read/table.h"
#include "tools/logs/read/tidy.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_SKIPPED_LINES = 1000 };

enum form { FORM_UNKNOWN, FORM_SCRIPT, FORM_TABLE, FORM_SCREEN };

struct reader {
    struct log_parser parser;
    enum form form;
    bool rows_have_stamps;

    /* Above the log. */
    unsigned long skipped, first_skipped;
    struct log_remark bad_chip; /* a title such as "Chip tests", unless a script follows */
    bool is_archive;
    const char *unread_form; /* of the first such line */

    /* Within a script. */
    bool past_boundary; /* a fence, a tag or an end mark has come since the last statement */
    unsigned quote_depth, case_depth;
    bool writes_case_small;          /* so that "Case closed" is a sentence */
    unsigned long skipped_statement; /* the line of one among the prose, or 0 */
    struct log_remark stray;         /* why the first line of the prose is no statement */
    bool has_noise;                  /* in that prose */

    struct log_checks checks;
    struct screen screen;
    struct table table;
};

static bool refuse_at(struct reader *reader, const struct log_remark *remark)
{
    reader->parser.line = remark->line;
    reader->parser.unended = false;
    *reader->parser.error = remark->error;
    return false;
}

/* From one form to the next */

static bool end_form(struct reader *reader)
{
    struct log_parser *parser = &reader->parser;
    unsigned long line = parser->line;
    if (reader->form == FORM_SCREEN && !screen_finish(&reader->screen, parser))
        return false;
    if (reader->form == FORM_TABLE && !table_finish(&reader->table, parser))
        return false;
    parser->line = line;
    checks_end_log(&reader->checks, parser);
    parser_end_prose(parser);
    parser->in_case = false;
    return true;
}

static bool begin(struct reader *reader, enum form form)
{
    struct log_parser *parser = &reader->parser;
    if (reader->form == FORM_UNKNOWN && reader->skipped)
        parser_note(parser, parser->line, "skipped %lu line%s of title or noise above this one",
                    reader->skipped, reader->skipped == 1 ? "" : "s");
    bool good = reader->form == FORM_UNKNOWN || end_form(reader);
    reader->form = form;
    reader->case_depth = reader->quote_depth;
    return good;
}

static bool begin_table(struct reader *reader, bool has_stamp, char *header, char separator)
{
    if (!begin(reader, FORM_TABLE))
        return false;
    reader->rows_have_stamps = has_stamp;
    reader->parser.chip = &suzy_chip;
    return columns_parse(&reader->table.columns, &reader->parser, header, separator);
}

static bool begin_script(struct reader *reader, char *text)
{
    return begin(reader, FORM_SCRIPT) && script_line(&reader->parser, &reader->checks, text);
}

/* Above the log */

/* Noise, printable or not, may stick to the front of the `chip` line. */
static const struct chip *chip_at_end(const char *text)
{
    const struct chip *chip = NULL;
    while (*text && !chip)
        chip = script_chip_line(text++);
    return chip;
}

static bool refuse_whole(struct reader *reader)
{
    struct log_parser *parser = &reader->parser;
    if (reader->bad_chip.line)
        return refuse_at(reader, &reader->bad_chip);
    parser->line = reader->is_archive ? 0 : reader->first_skipped;
    if (reader->unread_form)
        return error_set(parser->error, "%s", reader->unread_form);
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
    unsigned long line = reader->parser.line;
    for (size_t i = 0; line == 1 && i < COUNT_OF(signatures); i++)
        reader->is_archive |= strncmp(text, signatures[i], strlen(signatures[i])) == 0;
    if (!reader->unread_form)
        reader->unread_form = unread_form(text);
    if (!reader->skipped)
        reader->first_skipped = line;
    return (!reader->is_archive && ++reader->skipped <= MOST_SKIPPED_LINES) || refuse_whole(reader);
}

/* The line may also be a title, so the script does not begin until its first case. */
static void look_for_chip(struct reader *reader, char *text)
{
    struct log_parser *parser = &reader->parser;
    const struct chip *chip = chip_at_end(text);
    if (chip)
        parser->chip = chip;
    else if (script_starts_with(text, "chip") && !script_line(parser, NULL, text))
        reader->bad_chip = (struct log_remark){.line = parser->line, .error = *parser->error};
}

static bool look_for_start(struct reader *reader, char *text)
{
    struct log_parser *parser = &reader->parser;
    char *unstamped = after_timestamp(text), *start = skip_blanks(unstamped);
    char *header = after_controls(unstamped), separator = columns_separator(header);
    if (separator)
        return begin_table(reader, unstamped != text, header, separator);
    if (*start == '#' && after_controls(start) == start) {
        checks_comment(&reader->checks, parser, text_trim(start));
        return true;
    }
    if (is_rule(start))
        return true;
    if (screen_starts(text))
        return begin(reader, FORM_SCREEN) && screen_line(&reader->screen, parser, text);
    if (script_starts_with(start, "source"))
        return script_line(parser, &reader->checks, start);
    if (script_is_access(start) && !parser->chip)
        return reader->bad_chip.line ? refuse_at(reader, &reader->bad_chip)
                                     : script_line(parser, NULL, start);
    if (script_chip_line(start) ||
        (parser->chip && (script_starts_with(start, "case") || script_is_access(start))))
        return begin_script(reader, start);
    look_for_chip(reader, start);
    return skip_line(reader, text);
}

/* Within a script */

static void skip_prose(struct reader *reader, char *text)
{
    struct log_parser *parser = &reader->parser;
    bool is_noise = after_controls(text) != text;
    if (!parser->prose_count)
        reader->has_noise = false;
    if (!parser->prose_count || (is_noise && !reader->has_noise)) {
        reader->stray.line = parser->line;
        if (script_has_keyword(text) || script_line(parser, NULL, text))
            error_set(parser->error, "this is no statement; correct it, or put # before it");
        reader->stray.error = *parser->error;
    }
    reader->has_noise |= is_noise;
    parser_skip_prose(parser);
}

/* Prose may come between cases, or between the blocks of a post. In the middle of a case, or with
 * noise in it, it is more likely to be what is left of a statement. */
static bool end_prose(struct reader *reader, bool starts_afresh)
{
    struct log_parser *parser = &reader->parser;
    if (parser->prose_count && !reader->past_boundary && !reader->checks.has_checks &&
        (reader->has_noise || !starts_afresh))
        return refuse_at(reader, &reader->stray);
    parser_end_prose(parser);
    reader->past_boundary = false;
    return true;
}

static bool read_statement(struct reader *reader, char *text)
{
    struct log_parser *parser = &reader->parser;
    bool starts_case = script_starts_with(text, "case");
    bool starts_afresh =
        starts_case || script_starts_with(text, "chip") || script_starts_with(text, "source");
    bool is_sentence = starts_case && *text == 'C' && reader->writes_case_small &&
                       (parser->prose_count || reader->past_boundary);
    if (is_sentence || (!starts_afresh && reader->quote_depth != reader->case_depth)) {
        reader->skipped_statement = parser->line;
        skip_prose(reader, text); /* such as a line that a reply quotes, out of its case */
        return true;
    }
    if (starts_case) {
        reader->case_depth = reader->quote_depth;
        reader->writes_case_small = *text == 'c';
    }
    if (!end_prose(reader, starts_afresh))
        return false;
    if (reader->skipped_statement && !starts_afresh && parser->in_case)
        parser_doubt(parser,
                     "line %lu was skipped as prose, but may be part of this case; write it as "
                     "the others are, or delete it",
                     reader->skipped_statement);
    reader->skipped_statement = 0;
    if (script_line(parser, &reader->checks, text))
        return true;
    if (parser->sink_failed || !reader->checks.has_checks)
        return false;
    checks_bad_line(&reader->checks, parser);
    return true;
}

static bool read_script_line(struct reader *reader, char *text)
{
    struct log_parser *parser = &reader->parser;
    char *unstamped = after_timestamp(text), *start = skip_blanks(unstamped);
    if (!*start)
        return true;
    char separator = '\0';
    if (!script_has_keyword(start))
        separator = columns_separator(unstamped);
    if (separator)
        return begin_table(reader, unstamped != text, unstamped, separator);
    if (*start == '#') {
        reader->past_boundary |= after_mark(start, LOG_END_MARK) != NULL;
        checks_comment(&reader->checks, parser, text_trim(start));
        return true;
    }
    if (script_claims(parser, start))
        return read_statement(reader, start);
    if (screen_starts(text) && !screen_is_begun(&reader->screen) && !reader->checks.has_checks)
        return begin(reader, FORM_SCREEN) && screen_line(&reader->screen, parser, text);
    skip_prose(reader, start);
    return true;
}

/* Within a table or a screen */

static bool read_table_line(struct reader *reader, char *text)
{
    char *row = reader->rows_have_stamps ? after_timestamp(text) : text;
    if (script_chip_line(row))
        return begin_script(reader, row);
    char separator = table_new_header(&reader->table, row);
    return separator ? begin_table(reader, row != text, row, separator)
                     : table_line(&reader->table, &reader->parser, row);
}

static bool read_screen_line(struct reader *reader, char *text)
{
    struct log_parser *parser = &reader->parser;
    if (!screen_is_whole(&reader->screen) || screen_starts(text) ||
        script_starts_with(text, "source"))
        return screen_line(&reader->screen, parser, text);
    char *start = skip_blanks(text), separator = columns_separator(text);
    if (separator)
        return begin_table(reader, false, text, separator);
    if (script_chip_line(start))
        return begin_script(reader, start);
    if (*start && *start != '#')
        parser_skip_prose(parser);
    return true;
}

/* Within a post */

static void start_file(struct reader *reader, const char *file, const struct log_sink *sink,
                       struct log_remark *fault)
{
    memset(reader, 0, sizeof *reader);
    struct log_parser *parser = &reader->parser;
    parser->sink = sink;
    parser->fault = fault;
    parser->error = &fault->error;
    parser->file = file;
    parser->decimal = sink->decimal;
}

/* Nothing carries over from one file of a post to the next. */
static bool start_next_file(struct reader *reader, bool decimal)
{
    struct log_parser *parser = &reader->parser;
    if (reader->form != FORM_UNKNOWN) {
        if (!end_form(reader) || !parser_flush(parser))
            return false;
        start_file(reader, parser->file, parser->sink, parser->fault);
    }
    parser->decimal = decimal;
    return true;
}

static bool read_line(struct reader *reader, char *text)
{
    struct log_parser *parser = &reader->parser;
    struct wrapping wrapping;
    text = unwrap(text, &wrapping);
    const char *start = skip_blanks(text), *console = after_mark(start, LOG_CONSOLE_MARK);
    if (after_mark(start, LOG_FILE_MARK) || after_mark(start, LOG_DECIMAL_FILE_MARK))
        return start_next_file(reader, !after_mark(start, LOG_FILE_MARK));
    if (console)
        snprintf(parser->console, sizeof parser->console, "%s", console);

    bool is_empty = !*start;
    if (wrapping.opens || (!is_empty && wrapping.quote_depth != reader->quote_depth)) {
        reader->past_boundary = true;
        parser->adjacent = false;
    }
    if (!is_empty)
        reader->quote_depth = wrapping.quote_depth;
    parser->unended &= !wrapping.closes;

    bool good = reader->form == FORM_SCRIPT   ? read_script_line(reader, text)
                : reader->form == FORM_TABLE  ? read_table_line(reader, text)
                : reader->form == FORM_SCREEN ? read_screen_line(reader, text)
                                              : look_for_start(reader, text);
    if (reader->form == FORM_UNKNOWN)
        reader->past_boundary = false;
    reader->past_boundary |= wrapping.closes;
    parser->adjacent = !is_empty && !parser->prose_count && !reader->past_boundary;
    return good;
}

/* The file */

/* A cut explains a bad last line better than what the cut happened to leave. */
static bool blame_cut(struct reader *reader)
{
    struct log_parser *parser = &reader->parser;
    ml_error cause = *parser->error;
    if (parser->unended && !parser->sink_failed && !parser->fault->looks_decimal &&
        reader->form != FORM_SCREEN && reader->form != FORM_UNKNOWN &&
        !strstr(cause.message, CUT_OFF_MESSAGE))
        error_set(parser->error, "the last line has no line end and may be cut off: %s",
                  cause.message);
    return false;
}

static bool finish(struct reader *reader)
{
    struct log_parser *parser = &reader->parser;
    if (reader->form == FORM_UNKNOWN && reader->skipped && (!parser->chip || reader->unread_form))
        return refuse_whole(reader);
    if (reader->form == FORM_UNKNOWN && reader->skipped > 1) {
        parser->line = 0;
        return error_set(parser->error, "names a chip, but no line starts with 'case'; add one, or "
                                        "take off what stands before each line");
    }
    if (!end_form(reader))
        return false;
    parser->line = 0;
    return parser->has_read ||
           error_set(parser->error, "holds no reads, so there is nothing to compare; %s",
                     reader->form == FORM_TABLE ? "fill in a column whose name ends in _out"
                                                : "add a line such as 'read EFGH 000001FE'");
}

static bool read_lines(struct reader *reader, struct line_reader *lines)
{
    enum { LINES_BETWEEN_LOOKS = 256 };
    struct log_parser *parser = &reader->parser;
    struct line line;
    enum line_result result;
    while ((result = lines_next(lines, &line, parser->error)) == LINE_READ) {
        parser->line = line.number;
        if (line.number % LINES_BETWEEN_LOOKS == 0 && interrupt_pending())
            return error_set(parser->error, "the reading was stopped here");
        parser->unended = !line.ended;
        parser->fault->looks_decimal = false;
        if (!read_line(reader, tidy_line(&line)))
            return blame_cut(reader);
    }
    if (result == LINE_END)
        return finish(reader);
    parser->fault->file = NULL;
    parser->line = result == LINE_TOO_LONG ? line.number : 0;
    return false;
}

bool log_read(struct line_reader *lines, const char *file, const struct log_sink *sink,
              struct log_remark *fault)
{
    struct reader *reader = allocate(1, sizeof *reader);
    struct log_parser *parser = &reader->parser;
    *fault = (struct log_remark){.file = file};
    start_file(reader, file, sink, fault);

    bool good = read_lines(reader, lines);
    if (!parser->sink_failed)
        fault->line = parser->line;
    /* What came before a fault is still compared, and may hold an earlier one. */
    good = parser_flush(parser) && good;
    if (parser->sink_failed)
        fault->file = file;
    free(reader);
    return good;
}

static bool ignore_case(void *context, const struct log_case *taken, struct log_remark *fault)
{
    (void)context, (void)taken, (void)fault;
    return true;
}

static void ignore_note(void *context, const struct log_remark *note)
{
    (void)context, (void)note;
}

void log_find_damage(struct line_reader *lines, const char *file,
                     void (*damage)(void *context, const struct log_damage *damage), void *context)
{
    struct log_remark fault;
    log_read(lines, file, &(struct log_sink){ignore_case, ignore_note, damage, context, false},
             &fault);
}
