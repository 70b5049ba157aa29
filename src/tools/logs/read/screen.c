#include "tools/logs/read/screen.h"

#include "support/os/memory.h"
#include "support/text/number.h"
#include "support/text/text.h"
#include "tools/logs/read/script.h"
#include "tools/logs/read/tidy.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { SUM_ROW = SCREEN_ROWS, NO_ROW };

static const char *const labels[] = {"POWER", "REM", "EARLY", "QBERT", "LOSS", "TICKS", "SUM"};
static const char all_digits[] = "0123456789ABCDEF";
static const char between_words[] = " \t,;:=-_./|$\"'*`";

static size_t row_length(size_t row)
{
    return row == SUM_ROW ? SCREEN_SUM_DIGITS : SCREEN_ROW_DIGITS;
}

/* Words */

/* The letters that a typist takes a digit for. The checksum catches a wrong guess. */
static char as_digit(char c)
{
    return (char)(c == 'O' ? '0' : c == 'I' || c == 'L' ? '1' : c);
}

static size_t digits_length(const char *text)
{
    size_t length = 0;
    while (text[length] && strchr(all_digits, as_digit(text[length])))
        length++;
    return length;
}

static bool skip_word(char **text, const char *word)
{
    char *start = *text + strspn(*text, between_words);
    for (; *word; word++, start++)
        if (as_digit(*start) != as_digit(*word))
            return false;
    *text = start + strspn(start, between_words);
    return true;
}

static size_t skip_label(char **text)
{
    size_t row = 0;
    while (row < NO_ROW && !skip_word(text, labels[row]))
        row++;
    return row;
}

/* Leaves `text` at the screen's number. */
static bool skip_title(char **text)
{
    char *rest = *text;
    skip_word(&rest, "MATHLAND");
    if (!skip_word(&rest, "SCREEN") || !digits_length(rest))
        return false;
    *text = rest;
    return true;
}

static size_t count_digits(const char *text)
{
    size_t count = 0;
    for (; *text && *text != '#'; text++) {
        if (digits_length(text))
            count++;
        else if (!strchr(between_words, *text))
            break;
    }
    return count;
}

bool screen_starts(const char *text)
{
    char *copy = make_upper_case(allocate_text("%.200s", text)), *rest = copy;
    bool starts = skip_title(&rest);
    if (!starts && skip_label(&rest) != NO_ROW)
        starts = count_digits(rest) >= SCREEN_SUM_DIGITS;
    else if (!starts && !rest[strspn(rest, "0123456789ABCDEFOIL \t")])
        starts = count_digits(rest) == SCREEN_ROW_DIGITS ||
                 count_digits(rest) == SCREEN_VALUE_DIGITS + SCREEN_SUM_DIGITS;
    free(copy);
    return starts;
}

/* Typing */

static bool add_digit(struct screen *screen, struct log_parser *parser, char digit)
{
    bool full = strlen(screen->digits[screen->row]) == row_length(screen->row);
    if (full && !screen->labelled && screen->row < SUM_ROW)
        screen->row++;
    char *digits = screen->digits[screen->row];
    size_t length = strlen(digits);
    if (length == row_length(screen->row))
        return error_set(parser->error,
                         "%s has more than its %zu digits; check it against the screen",
                         labels[screen->row], length);
    digits[length] = digit;
    screen->lines[screen->row] = parser->line;
    return true;
}

static bool start_row(struct screen *screen, struct log_parser *parser, size_t row)
{
    if (screen->lines[row])
        return error_set(parser->error,
                         "%s was given on line %lu already; put one screen in a file", labels[row],
                         screen->lines[row]);
    screen->row = row;
    screen->labelled = true;
    screen->lines[row] = parser->line;
    return true;
}

/* A word that is no number may be a label misspelt. */
static bool take_misspelling(struct screen *screen, struct log_parser *parser, const char *text,
                             size_t length)
{
    char word[24];
    snprintf(word, sizeof word, "%.*s", (int)length, text);
    struct suggestion suggestion = {.typed = word};
    for (size_t row = 0; row < NO_ROW; row++)
        suggestion_offer(&suggestion, labels[row]);
    for (size_t row = 0; row < NO_ROW; row++)
        if (suggestion.best == labels[row])
            return start_row(screen, parser, row);
    return error_set(parser->error,
                     "'%s' is neither a label nor digits 0-9 and A-F; check it against the screen",
                     word);
}

static bool take_word(struct screen *screen, struct log_parser *parser, char **text)
{
    if (skip_title(text))
        return as_digit(*(*text)++) == '1' ||
               error_set(parser->error,
                         "this version knows screen 1 only; check the title's number");
    skip_word(text, "CHECK"); /* as in "checksum" */
    size_t row = skip_label(text);
    if (row != NO_ROW)
        return start_row(screen, parser, row);

    *text += strncmp(*text, "0X", 2) == 0 ? 2 : 0;
    size_t length = strcspn(*text, between_words);
    if (digits_length(*text) != length) {
        *text += length;
        return take_misspelling(screen, parser, *text - length, length);
    }
    for (; length; length--)
        if (!add_digit(screen, parser, as_digit(*(*text)++)))
            return false;
    return true;
}

bool screen_line(struct screen *screen, struct log_parser *parser, char *text)
{
    if (script_starts_with(text, "source"))
        return script_line(parser, NULL, text);
    text[strcspn(text, "#")] = '\0';
    make_upper_case(text);
    while (*(text += strspn(text, between_words)))
        if (!take_word(screen, parser, &text))
            return false;
    /* The next line may go on without a label. */
    screen->labelled &= strlen(screen->digits[screen->row]) < row_length(screen->row);
    return true;
}

bool screen_is_begun(const struct screen *screen)
{
    return screen->lines[screen->row] != 0;
}

bool screen_is_whole(const struct screen *screen)
{
    size_t row = 0;
    while (row < NO_ROW && strlen(screen->digits[row]) == row_length(row))
        row++;
    return row == NO_ROW;
}

/* The checksum */

static uint64_t row_value(const struct screen *screen, size_t row)
{
    uint64_t value = 0;
    parse_hex(screen->digits[row], 4 * SCREEN_ROW_DIGITS, &value, NULL);
    return value;
}

/* CRC-16/CCITT-FALSE of the values' bytes, in the order shown. */
static bool sum_agrees(const struct screen *screen)
{
    enum { POLYNOMIAL = 0x1021, TOP_BIT = 0x8000 };
    unsigned crc = 0xFFFF;
    for (size_t row = 0; row < SCREEN_ROWS; row++) {
        uint64_t value = row_value(screen, row);
        for (unsigned bit = 4 * SCREEN_ROW_DIGITS; bit-- > 0;) {
            bool feedback = !(crc & TOP_BIT) != !(value >> bit & 1);
            crc = (crc << 1 ^ (feedback ? POLYNOMIAL : 0)) & 0xFFFF;
        }
    }
    return crc == row_value(screen, SUM_ROW);
}

/* The row in which one other digit would make the sum agree, or NO_ROW. */
static size_t likely_typo(const struct screen *screen)
{
    for (size_t row = 0; row < NO_ROW; row++)
        for (size_t i = 0; i < row_length(row); i++)
            for (const char *digit = all_digits; *digit; digit++) {
                struct screen trial = *screen;
                trial.digits[row][i] = *digit;
                if (sum_agrees(&trial))
                    return row;
            }
    return NO_ROW;
}

static bool check(const struct screen *screen, struct log_parser *parser)
{
    for (size_t row = 0; row < NO_ROW; row++) {
        size_t length = strlen(screen->digits[row]);
        parser->line = screen->lines[row];
        if (length < row_length(row))
            return error_set(parser->error,
                             "%s has %zu of its %zu digits; type every row of the probe's screen, "
                             "zeros included",
                             labels[row], length, row_length(row));
    }
    if (sum_agrees(screen))
        return true;
    size_t row = likely_typo(screen);
    if (row == NO_ROW)
        return error_set(parser->error, "the checksum does not agree with the values; check them "
                                        "all against the screen");
    parser->line = screen->lines[row];
    return error_set(parser->error,
                     "the checksum does not agree with the values; a digit of %s is "
                     "probably mistyped, so check it against the screen",
                     labels[row]);
}

/* Steps */

/* clang-format off */
#define MULTIPLY(sprsys, jklm, cd, ab) \
    "write SPRSYS " sprsys "\nwrite JKLM " jklm "\nwrite CD " cd "\nwrite AB " ab "\n"

#define REMAINDER(efgh, np) \
    "write SPRSYS 04\nwrite NP " np "\nwrite EFGH " efgh "\nwait done\nread LM ????\n"

#define OVERFLOW(name, steps) \
    "case overflow " name "\n" \
    MULTIPLY("44", "FFFFFFFF", "0001", "0001") "wait done\n" steps "read SPRSYS ?\?/40\n"

#define BUSY_AFTER(name, sprsys, ticks) \
    "case " name " after " ticks " ticks\n" \
    MULTIPLY(sprsys, "00000000", "0003", "0005") "wait " ticks "\nread SPRSYS ?\?/80\n"

/* What the probe does for each row, with ? for each digit shown. Typed screens stay readable for
 * ever, so other cases need a screen with another number. */
static const char *const scripts[SCREEN_ROWS] = {
    "case power-on\nread EFGH ????????\n",

    ("case small remainder\n" REMAINDER("00010000", "000A")
     "case large remainder\n" REMAINDER("0001C341", "FFF1")),

    ("case quotient read while busy\n"
     "write SPRSYS 04\nwrite CD 5A5A\nwrite AB 5A5A\nwait done\n"
     "write SPRSYS 04\nwrite JKLM 00000000\nwrite NP 0001\nwrite EFGH 00000007\n"
     "wait 30\nread ABCD ????????\n"),

    ("case E written during a multiply\n"
     "write NP 0010\n" MULTIPLY("04", "00000000", "1234", "8001")
     "wait 20\nwrite E 00\nwait done\nread ABCD ????????\n"),

    (OVERFLOW("left alone", "")
     OVERFLOW("after an SCB access", "write FC04 00\n")
     OVERFLOW("after drawing", "write FC91 01\n")
     OVERFLOW("after another multiply", "write AB 0001\nwait done\n")),

    (BUSY_AFTER("smul", "84", "44") BUSY_AFTER("smul", "84", "49")
     BUSY_AFTER("mac", "44", "44") BUSY_AFTER("mac", "44", "49")),
};
/* clang-format on */

static bool emit_row(struct log_parser *parser, const char *script, const char *digits)
{
    char *text = allocate_text("%s", script);
    for (char *blank = text; (blank = strchr(blank, '?'));)
        *blank = *digits++;
    bool good = true;
    for (char *line = text, *end; good && (end = strchr(line, '\n')); line = end + 1) {
        *end = '\0';
        good = script_line(parser, NULL, line);
    }
    free(text);
    return good;
}

bool screen_finish(const struct screen *screen, struct log_parser *parser)
{
    if (!check(screen, parser))
        return false;
    bool unended = parser->unended;
    parser->chip = &suzy_chip;
    parser->unended = false;
    if (!*parser->source)
        parser_set_source(parser, "Screen 1 of the probe, typed in");
    bool good = true;
    for (size_t row = 0; good && row < SCREEN_ROWS; row++) {
        parser->line = screen->lines[row];
        good = emit_row(parser, scripts[row], screen->digits[row]);
    }
    parser->unended = unended;
    return good;
}
