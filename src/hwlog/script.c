#include "hwlog/script.h"

#include "hwlog/chips.h"
#include "hwlog/tidy.h"
#include "text/text.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

/* Ends the first word, and returns what follows it. */
static char *cut_word(char *text)
{
    while (*text && !is_blank(*text))
        text++;
    if (*text)
        *text++ = '\0';
    return skip_blanks(text);
}

static bool parse_chip(struct parser *parser, char *name)
{
    const struct chip *chip = chip_named(name);
    if (!chip)
        return error_set(parser->error, "unknown chip '%.40s'; write suzy, snes or sh3", name);
    parser->position.chip = chip;
    parser->in_case = false;
    return true;
}

static bool parse_source(struct parser *parser, char *text)
{
    parser_set_source(parser, text);
    return true;
}

static bool parse_case(struct parser *parser, char *name)
{
    return parser_start_case(parser, name);
}

static bool parse_access(struct parser *parser, enum step_kind kind, char *name)
{
    char *number = cut_word(name);
    if (!*number)
        return error_set(parser->error,
                         "a register or a value is missing; write '%s REGISTER VALUE'",
                         kind == STEP_READ ? "read" : "write");
    struct step step = {.kind = kind, .name = make_upper_case(name)};
    struct value value;
    return value_parse(number, &value, parser->error) &&
           parser->position.chip->find(name, value.digits, &step.place, parser->error) &&
           parser_take_value(parser, &value, true, &step) && parser_emit(parser, &step);
}

static bool parse_write(struct parser *parser, char *rest)
{
    return parse_access(parser, STEP_WRITE, rest);
}

static bool parse_read(struct parser *parser, char *rest)
{
    return parse_access(parser, STEP_READ, rest);
}

static bool parse_wait(struct parser *parser, char *length)
{
    const struct chip *chip = parser->position.chip;
    if (!chip->wait)
        return error_set(parser->error, "chip %s has no time; delete the wait", chip->name);
    struct step step = {.kind = strcasecmp(length, "done") == 0 ? STEP_WAIT_DONE : STEP_WAIT};
    if (step.kind == STEP_WAIT && !value_parse_count(length, &step.value, parser->error))
        return false;
    return parser_emit(parser, &step);
}

static bool parse_exec(struct parser *parser, char *instruction)
{
    const struct chip *chip = parser->position.chip;
    if (!chip->assemble)
        return error_set(parser->error, "chip %s has no instructions; exec is for chip sh3",
                         chip->name);
    uint32_t opcode;
    return chip->assemble(make_upper_case(instruction), &opcode, parser->error) &&
           parser_emit(parser, &(struct step){.kind = STEP_EXECUTE, .value = opcode});
}

enum need { NEEDS_NOTHING, NEEDS_CHIP, NEEDS_CASE };

static const struct keyword {
    const char *word;
    enum need need;
    bool (*parse)(struct parser *parser, char *rest);
} keywords[] = {
    {"write", NEEDS_CASE, parse_write},      {"read", NEEDS_CASE, parse_read},
    {"wait", NEEDS_CASE, parse_wait},        {"case", NEEDS_CHIP, parse_case},
    {"exec", NEEDS_CASE, parse_exec},        {"chip", NEEDS_NOTHING, parse_chip},
    {"source", NEEDS_NOTHING, parse_source},
};

bool script_starts_with(const char *text, const char *keyword)
{
    while (is_blank(*text))
        text++;
    for (; *keyword; keyword++, text++)
        if ((*text | ('a' ^ 'A')) != *keyword)
            return false;
    return !*text || is_blank(*text) || *text == '#';
}

static const struct keyword *find_keyword(const char *text)
{
    for (size_t i = 0; i < COUNT_OF(keywords); i++)
        if (script_starts_with(text, keywords[i].word))
            return &keywords[i];
    return NULL;
}

const struct chip *script_chip_line(const char *text)
{
    char name[8], more = '#';
    if (!script_starts_with(text, "chip") || sscanf(text, "%*s %7[^# \t] %c", name, &more) < 1)
        return NULL;
    return more == '#' ? chip_named(name) : NULL;
}

bool script_has_keyword(const char *text)
{
    return find_keyword(text) != NULL;
}

bool script_is_access(const char *text)
{
    char last[40] = "", more = '#';
    if (!script_starts_with(text, "write") && !script_starts_with(text, "read"))
        return false;
    return sscanf(text, "%*s %*s %39[^# \t] %c", last, &more) >= 1 && more == '#' &&
           value_parse(last, &(struct value){0}, NULL);
}

static bool refuse_keyword(struct parser *parser, char *word)
{
    cut_word(word);
    if (after_noise(word) != word)
        return error_set(parser->error,
                         "'%.40s' holds line noise or a character that is not "
                         "ASCII; correct the line, or capture it again",
                         word);
    struct suggestion suggestion = {.typed = word};
    for (size_t i = 0; i < COUNT_OF(keywords); i++)
        suggestion_offer(&suggestion, keywords[i].word);
    if (suggestion.best)
        return error_set(parser->error, "unknown word '%.40s'; did you mean '%s'?", word,
                         suggestion.best);
    return error_set(parser->error,
                     "unknown word '%.40s'; a line starts with chip, source, case, write, read, "
                     "wait, exec or #",
                     word);
}

static bool parse_statement(struct parser *parser, char *text)
{
    const struct keyword *keyword = find_keyword(text);
    if (!keyword)
        return refuse_keyword(parser, text);
    if (keyword->need != NEEDS_NOTHING && !parser->position.chip)
        return error_set(parser->error, "no chip has been named; put 'chip suzy', 'chip snes' or "
                                        "'chip sh3' above this line");
    if (keyword->need == NEEDS_CASE && !parser->in_case)
        return error_set(parser->error, "this %s belongs to no case; put 'case NAME' above it",
                         keyword->word);
    /* Only a read makes sense as a log's last word. */
    if (parser->unended && keyword->parse != parse_read)
        return parser_refuse_cut(parser);
    return keyword->parse(parser, cut_word(text));
}

bool script_line(struct parser *parser, char *text)
{
    char *comment = strchr(text, '#');
    if (comment) {
        *comment = '\0';
        parser->unended = false; /* whatever was lost, the statement is whole */
    }
    text = text_trim(text);
    return !*text || parse_statement(parser, text);
}
