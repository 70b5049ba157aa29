#include "tools/logs/read/parser.h"

#include "support/text/number.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

/* Remarks */

void parser_note(struct log_parser *parser, unsigned long line, const char *format, ...)
{
    struct log_remark note = {.file = parser->file, .line = line};
    va_list values;
    va_start(values, format);
    vsnprintf(note.error.message, sizeof note.error.message, format, values);
    va_end(values);
    parser->sink->note(parser->sink->context, &note);
}

static struct waiting_case *latest_case(struct log_parser *parser)
{
    return &parser->cases[parser->case_count - 1];
}

void parser_doubt(struct log_parser *parser, const char *format, ...)
{
    struct log_remark *doubt = &latest_case(parser)->doubt;
    if (doubt->line)
        return;
    *doubt = (struct log_remark){.file = parser->file, .line = parser->line};
    va_list values;
    va_start(values, format);
    vsnprintf(doubt->error.message, sizeof doubt->error.message, format, values);
    va_end(values);
}

void parser_skip_prose(struct log_parser *parser)
{
    if (!parser->prose_count++)
        parser->prose_line = parser->line;
}

void parser_end_prose(struct log_parser *parser)
{
    if (parser->prose_count == 1)
        parser_note(parser, parser->prose_line, "skipped this line, which is no part of a log");
    else if (parser->prose_count)
        parser_note(parser, parser->prose_line,
                    "skipped %lu lines from here on, which are no part of a log",
                    parser->prose_count);
    parser->prose_count = 0;
}

bool parser_refuse_cut(struct log_parser *parser)
{
    return error_set(parser->error, CUT_OFF_MESSAGE);
}

/* The batch */

/* Nearly all values have their full width, and some took zeros to reach it. */
static bool is_full_width(const struct value_habits *habits)
{
    enum { FEWEST_PADDED = 2, PADDED_FOR_EACH_SHORT = 16 };
    return habits->padded_values >= FEWEST_PADDED &&
           habits->short_values <= 1 + habits->padded_values / PADDED_FOR_EACH_SHORT;
}

static void judge_short_value(const struct log_parser *parser, struct waiting_case *waiting)
{
    const struct short_value *value = &waiting->short_value;
    if (!value->line || waiting->doubt.line || !is_full_width(&parser->habits) ||
        (value->is_plain_number && !parser->habits.pads_plain_numbers))
        return;
    waiting->doubt = (struct log_remark){.file = parser->file, .line = value->line};
    error_set(&waiting->doubt.error,
              "%s has %u of its %u digits in a log of full-width values, so some may be lost; "
              "write it in full",
              value->name, value->digits, value->width);
}

bool parser_flush(struct log_parser *parser)
{
    for (size_t i = 0; i < parser->case_count && !parser->sink_failed; i++) {
        struct waiting_case *waiting = &parser->cases[i];
        size_t end = i + 1 < parser->case_count ? waiting[1].first : parser->step_count;
        judge_short_value(parser, waiting);
        struct log_case taken = {
            .file = parser->file,
            .chip = waiting->chip,
            .source = waiting->source,
            .name = waiting->name,
            .steps = parser->steps + waiting->first,
            .count = end - waiting->first,
            .doubt = waiting->doubt.line ? &waiting->doubt : NULL,
            .may_be_decimal = !parser->habits.not_decimal,
        };
        parser->sink_failed =
            taken.count && !parser->sink->take(parser->sink->context, &taken, parser->fault);
    }
    parser->case_count = parser->step_count = 0;
    return !parser->sink_failed;
}

static void keep_name(char kept[LONGEST_NAME], const char *name)
{
    size_t length = strlen(name);
    length = length < LONGEST_NAME ? length : LONGEST_NAME - 1;
    memcpy(kept, name, length);
    kept[length] = '\0';
}

static bool start_part(struct log_parser *parser)
{
    bool full = parser->case_count == BATCH_CASES || parser->step_count > BATCH_STEPS / 2;
    bool good = !full || parser_flush(parser);
    struct waiting_case *waiting = &parser->cases[parser->case_count++];
    parser->source_is_new = false;
    waiting->chip = parser->chip;
    waiting->first = parser->step_count;
    waiting->doubt.line = waiting->short_value.line = 0;
    if (*parser->console)
        snprintf(waiting->source, LONGEST_NAME, "%.180s%sconsole: %s", parser->source,
                 *parser->source ? "; " : "", parser->console);
    else
        keep_name(waiting->source, parser->source);
    keep_name(waiting->name, parser->case_name);
    return good;
}

bool parser_emit(struct log_parser *parser, const struct log_step *step)
{
    if (parser->source_is_new && !start_part(parser))
        return false;
    struct log_step *kept = &parser->steps[parser->step_count++];
    *kept = *step;
    kept->line = parser->line;
    parser->has_read |= step->kind == STEP_READ;
    const char *unwritten =
        parser->chip == &suzy_chip ? operands_follow(&parser->operands, step) : NULL;
    if (unwritten)
        parser_doubt(parser,
                     "%s is never written, so %s depends on what the console did before; add the "
                     "missing value",
                     unwritten, step->name);
    return parser->step_count < BATCH_STEPS || start_part(parser);
}

bool parser_start_case(struct log_parser *parser, const char *name)
{
    keep_name(parser->case_name, name);
    parser->in_case = true;
    return start_part(parser) && parser_emit(parser, &(struct log_step){.kind = STEP_CASE});
}

void parser_drop_case(struct log_parser *parser)
{
    parser->step_count = parser->cases[--parser->case_count].first;
    parser->in_case = false;
}

void parser_set_source(struct log_parser *parser, const char *text)
{
    keep_name(parser->source, text);
    parser->source_is_new = true;
}

/* Values */

static void observe_width(struct log_parser *parser, const struct numeral *numeral,
                          const struct log_step *step)
{
    struct value_habits *habits = &parser->habits;
    unsigned width = place_digits(&step->place);
    bool is_plain = !numeral->has_letter && !numeral->prefixed;
    if (numeral->digits >= width) {
        habits->padded_values += numeral->padded;
        habits->pads_plain_numbers |= numeral->padded && is_plain;
        return;
    }
    habits->short_values++;
    struct short_value *value = &latest_case(parser)->short_value;
    if (value->line)
        return;
    *value = (struct short_value){parser->line, numeral->digits, width,
                                  is_plain && !numeral->padded, ""};
    memcpy(value->name, step->name, sizeof value->name);
}

/* Many editors and spreadsheets leave out the last line end, so its absence alone proves nothing.
 * A short number is a cut one, unless the file is in the habit of dropping leading zeros. */
static bool judge_cut(struct log_parser *parser, const struct written_value *written, bool decimal,
                      struct log_step *step)
{
    const struct numeral *last = written->mask.text ? &written->mask : &written->value;
    if (!decimal && last->digits >= place_digits(&step->place))
        step->loss = written->mask.text ? LOST_NOTHING : PROBABLY_WHOLE;
    else if (!decimal && (last->padded || !parser->habits.short_values))
        return parser_refuse_cut(parser);
    else
        step->loss = MAYBE_LOST_DIGITS;
    return true;
}

bool parser_take_value(struct log_parser *parser, const struct written_value *written, bool decimal,
                       bool ends_line, struct log_step *step)
{
    bool may_be_decimal = !parser->habits.not_decimal && !parser->decimal;
    if (!value_parse(written, decimal, step, parser->error)) {
        struct written_value again = value_split(written->value.text, true);
        parser->fault->looks_decimal = may_be_decimal && value_parse(&again, true, step, NULL);
        return false;
    }
    parser->habits.not_decimal =
        !may_be_decimal ||
        !parse_decimal_bits(written->value.text, step->place.bits, &step->as_decimal, NULL);
    if (ends_line && parser->unended && !judge_cut(parser, written, decimal, step))
        return false;
    if (!decimal)
        observe_width(parser, &written->value, step);
    if (!decimal && written->mask.text)
        observe_width(parser, &written->mask, step);
    return true;
}
