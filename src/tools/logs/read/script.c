#include "tools/logs/read/script.h"

#include "support/text/number.h"
#include "support/text/text.h"
#include "tools/logs/chips.h"
#include "tools/logs/read/tidy.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

enum keyword { WRITE, READ, WAIT, EXEC, CASE, CHIP, SOURCE, NO_KEYWORD };

static const char *const keywords[] = {"write", "read", "wait", "exec", "case", "chip", "source"};

/* Recognising lines */

bool script_starts_with(const char *text, const char *keyword)
{
    while (is_blank(*text))
        text++;
    for (; *keyword; keyword++, text++)
        if (upper_case(*text) != upper_case(*keyword))
            return false;
    return !*text || is_blank(*text) || *text == '#';
}

static enum keyword find_keyword(const char *text)
{
    enum keyword keyword = WRITE;
    while (keyword < NO_KEYWORD && !script_starts_with(text, keywords[keyword]))
        keyword++;
    return keyword;
}

bool script_has_keyword(const char *text)
{
    return find_keyword(text) != NO_KEYWORD;
}

static const char *nearest_keyword(const char *word)
{
    struct suggestion suggestion = {.typed = word};
    for (size_t i = 0; i < COUNT_OF(keywords); i++)
        suggestion_offer(&suggestion, keywords[i]);
    return suggestion.best;
}

enum { MOST_WORDS = 4 }; /* one more than a statement has */

/* Those before any comment. */
struct line_words {
    char text[MOST_WORDS][40];
    size_t count;
};

static struct line_words words_of(const char *text)
{
    struct line_words words = {0};
    for (; words.count < MOST_WORDS; words.count++) {
        text += strspn(text, " \t");
        size_t length = strcspn(text, " \t#");
        if (!length)
            break;
        snprintf(words.text[words.count], sizeof *words.text, "%.*s", (int)length, text);
        text += length;
    }
    return words;
}

const struct chip *script_chip_line(const char *text)
{
    if (!script_starts_with(text, "chip"))
        return NULL;
    struct line_words words = words_of(text);
    return words.count == 2 ? chip_named(words.text[1]) : NULL;
}

bool script_is_access(const char *text)
{
    if (find_keyword(text) > READ)
        return false;
    struct line_words words = words_of(text);
    return words.count == 3 &&
           (hex_digits(words.text[2]) || value_is_likely(words.text[2], strlen(words.text[2])));
}

static bool is_register(const struct log_parser *parser, char *word)
{
    struct chip_place place;
    return parser->chip && parser->chip->find(make_upper_case(word), 8, &place, NULL);
}

static bool has_value(const struct line_words *words)
{
    for (size_t i = 2; i < words->count; i++)
        if (value_is_likely(words->text[i], strlen(words->text[i])))
            return true;
    return false;
}

/* As "raed EFGH 01FE", "readEFGH 01FE", or the second half of a line that was broken in two. */
static bool is_damaged_statement(const struct log_parser *parser, struct line_words *words)
{
    if (!words->count || words->count == MOST_WORDS)
        return false;
    const char *first = words->text[0], *last = words->text[words->count - 1];
    bool ends_as_one = value_is_likely(last, strlen(last)) || strcasecmp(last, "done") == 0;
    for (enum keyword keyword = WRITE; keyword < NO_KEYWORD; keyword++) {
        const char *word = keywords[keyword];
        bool is_cut = parser->unended && strncasecmp(first, word, strlen(first)) == 0;
        bool runs_on = keyword < CASE && strncasecmp(first, word, strlen(word)) == 0 &&
                       (ends_as_one || strpbrk(last, "0123456789"));
        if ((is_cut && words->count == 1) || runs_on)
            return true;
    }
    if (words->count == 1)
        return ends_as_one && parser->adjacent && strcasecmp(last, "done") != 0;
    return ends_as_one && (nearest_keyword(first) || is_register(parser, words->text[1]) ||
                           is_register(parser, words->text[0]));
}

bool script_claims(const struct log_parser *parser, const char *text)
{
    enum keyword keyword = find_keyword(text);
    if (keyword == CASE || keyword == SOURCE || (keyword != NO_KEYWORD && parser->adjacent))
        return true;
    struct line_words words = words_of(text);
    switch (keyword) {
    case WRITE:
    case READ:
        return script_is_access(text) ||
               (is_register(parser, words.text[1]) &&
                (words.count < MOST_WORDS || (!parser->prose_count && has_value(&words))));
    case WAIT:
    case CHIP:
        return words.count <= 2;
    case EXEC:
        return true;
    default:
        return is_damaged_statement(parser, &words);
    }
}

/* Statements */

/* Ends the first word, and returns what follows it. */
static char *cut_word(char *text)
{
    while (*text && !is_blank(*text))
        text++;
    if (*text)
        *text++ = '\0';
    return skip_blanks(text);
}

static bool parse_chip(struct log_parser *parser, struct log_checks *checks, const char *name)
{
    const struct chip *chip = chip_named(name);
    if (!chip)
        return error_set(parser->error, "unknown chip '%.40s'; write suzy, snes or sh3", name);
    if (checks)
        checks_end_log(checks, parser);
    parser->chip = chip;
    parser->in_case = false;
    return true;
}

static bool parse_access(struct log_parser *parser, enum step_kind kind, char *name, bool decimal)
{
    enum { DIGITS_OF_A_LONG = 8 }; /* lets a bad number be refused as such */
    char *number = cut_word(name);
    if (!*number)
        return error_set(parser->error,
                         "a register or a value is missing; write '%s REGISTER VALUE'",
                         kind == STEP_READ ? "read" : "write");
    struct log_step step = {.kind = kind};
    size_t length = strlen(make_upper_case(name));
    memcpy(step.name, name, length < sizeof step.name ? length : sizeof step.name - 1);
    struct written_value written = value_split(number, decimal);
    unsigned digits = decimal && !written.value.prefixed ? 0
                      : written.value.digits             ? written.value.digits
                                                         : DIGITS_OF_A_LONG;
    return parser->chip->find(name, digits, &step.place, parser->error) &&
           parser_take_value(parser, &written, decimal, true, &step) && parser_emit(parser, &step);
}

static bool parse_wait(struct log_parser *parser, const char *length)
{
    if (!parser->chip->wait)
        return error_set(parser->error, "chip %s has no time; delete the wait", parser->chip->name);
    struct log_step step = {.kind = strcasecmp(length, "done") == 0 ? STEP_WAIT_DONE : STEP_WAIT};
    if (step.kind == STEP_WAIT && !value_parse_count(length, &step.value, parser->error))
        return false;
    step.as_decimal = step.value;
    return parser_emit(parser, &step);
}

static bool parse_exec(struct log_parser *parser, char *instruction)
{
    const struct chip *chip = parser->chip;
    if (!chip->assemble)
        return error_set(parser->error, "chip %s has no instructions; exec is for chip sh3",
                         chip->name);
    uint32_t opcode;
    return chip->assemble(make_upper_case(instruction), &opcode, parser->error) &&
           parser_emit(parser, &(struct log_step){
                                   .kind = STEP_EXECUTE, .value = opcode, .as_decimal = opcode});
}

static bool parse_case(struct log_parser *parser, struct log_checks *checks, const char *name)
{
    if (checks) {
        checks_end_case(checks, parser);
        checks->case_line = parser->line;
    }
    return parser_start_case(parser, name);
}

static bool refuse_keyword(struct log_parser *parser, char *word)
{
    cut_word(word);
    if (after_noise(word) != word)
        return error_set(parser->error,
                         "'%.40s' holds line noise or a character that is not "
                         "ASCII; correct the line, or capture it again",
                         word);
    if (nearest_keyword(word))
        return error_set(parser->error, "unknown word '%.40s'; did you mean '%s'?", word,
                         nearest_keyword(word));
    return error_set(parser->error,
                     "unknown word '%.40s'; a line starts with chip, source, case, write, read, "
                     "wait, exec or #",
                     word);
}

static bool may_stand_here(struct log_parser *parser, enum keyword keyword)
{
    if (keyword <= CASE && !parser->chip)
        return error_set(parser->error, "no chip has been named; put 'chip suzy', 'chip snes' or "
                                        "'chip sh3' above this line");
    if (keyword < CASE && !parser->in_case)
        return error_set(parser->error, "this %s belongs to no case; put 'case NAME' above it",
                         keywords[keyword]);
    /* Only a read makes sense as a log's last word. */
    return !parser->unended || keyword == READ || parser_refuse_cut(parser);
}

static bool parse_statement(struct log_parser *parser, struct log_checks *checks,
                            enum keyword keyword, char *rest)
{
    bool decimal = parser->decimal && checks && !checks->has_checks;
    switch (keyword) {
    case WRITE:
        return parse_access(parser, STEP_WRITE, rest, decimal);
    case READ:
        return parse_access(parser, STEP_READ, rest, decimal);
    case WAIT:
        return parse_wait(parser, rest);
    case EXEC:
        return parse_exec(parser, rest);
    case CASE:
        return parse_case(parser, checks, rest);
    case CHIP:
        return parse_chip(parser, checks, rest);
    default:
        parser_set_source(parser, rest);
        return true;
    }
}

bool script_line(struct log_parser *parser, struct log_checks *checks, char *text)
{
    char *comment = strchr(text, '#');
    if (comment) {
        *comment = '\0';
        parser->unended = false; /* whatever was lost, the statement is whole */
    }
    text = text_trim(text);
    if (!*text)
        return true;
    enum keyword keyword = find_keyword(text);
    if (keyword == NO_KEYWORD)
        return refuse_keyword(parser, text);
    bool counts = checks && keyword <= CASE;
    uint32_t crc = counts ? checks_add_text(keyword == CASE ? 0 : checks->crc, text) : 0;
    if (!may_stand_here(parser, keyword) ||
        !parse_statement(parser, checks, keyword, cut_word(text)))
        return false;
    if (counts)
        checks->crc = crc;
    return true;
}
