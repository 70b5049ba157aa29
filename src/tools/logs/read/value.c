#include "tools/logs/read/value.h"

#include "support/text/number.h"
#include "support/text/text.h"
#include "tools/logs/read/tidy.h"

#include <ctype.h>
#include <inttypes.h>
#include <string.h>

static bool is_scientific(const char *text)
{
    size_t mantissa = strspn(text, "0123456789.,");
    const char *exponent = text + mantissa;
    return mantissa && (*exponent == 'E' || *exponent == 'e') &&
           (exponent[1] == '+' || exponent[1] == '-' || strpbrk(text, ".,"));
}

static bool refuse_number(char *text, ml_error *error)
{
    const char *cause = "is not a hexadecimal number; use the digits 0-9 and A-F";
    if (!*text)
        return error_set(error, "a number is missing; write VALUE or VALUE/MASK");
    if (unread_form(text))
        return error_set(error, "'%.40s': %s", text, unread_form(text));
    if (after_noise(text) != text)
        cause = "holds line noise or a character that is not ASCII; type or capture it again";
    else if (is_scientific(text))
        cause = "is in scientific notation: a spreadsheet took the digits for a decimal number, "
                "and they are lost; format the column as text and enter the value again";
    else if (*text == '#')
        cause = "is a spreadsheet's error mark; enter the value again";
    else if (*text == '"')
        cause = "has a quote that is never closed; close or delete it";
    else if (*text == '-')
        cause = "has a sign; write a negative value in two's complement, as FFFD for -3";
    else if (strspn(text, "0123456789.,:-") == strlen(text))
        cause = "has been formatted as a decimal number or a date; format the column as text "
                "and enter the hexadecimal value again";
    return error_set(error, "'%.40s' %s", text, cause);
}

/* Makes 65,536 into 65536. A full stop may be a decimal point, so it is left to be refused. */
static void close_thousands(char *text)
{
    enum { GROUP = 3 };
    char *first = text + (*text == '-'), *end = first + strspn(first, "0123456789");
    if (end == first || end - first > GROUP || *first == '0')
        return;
    for (const char *mark = end; *mark; mark += 1 + GROUP)
        if (!strchr(", _'", *mark) || strspn(mark + 1, "0123456789") != GROUP)
            return;
    for (const char *from = end; *from; from++)
        if (isdigit((unsigned char)*from))
            *end++ = *from;
    *end = '\0';
}

/* Makes 3A8h into $3A8. */
static void move_suffix(char *text)
{
    size_t length = strspn(text, "0123456789ABCDEFabcdef");
    if (length && (text[length] | ('a' ^ 'A')) == 'h' && !text[length + 1]) {
        memmove(text + 1, text, length);
        *text = '$';
    }
}

static struct numeral look_at(char *text, bool decimal)
{
    const char *digits = hex_digits(text);
    if (!digits) {
        move_suffix(text);
        if (decimal)
            close_thousands(text);
        digits = hex_digits(text);
    }
    struct numeral numeral = {.text = text, .prefixed = digits && digits != text};
    for (; digits && digits[numeral.digits]; numeral.digits++)
        numeral.has_letter |= digits[numeral.digits] > '9';
    numeral.padded = numeral.digits > 1 && *digits == '0';
    return numeral;
}

struct written_value value_split(char *text, bool decimal)
{
    char *mask = *text == '#' ? NULL : strchr(text, '/'); /* not that of #N/A */
    if (!mask)
        return (struct written_value){.value = look_at(text, decimal)};
    *mask = '\0';
    return (struct written_value){look_at(text_trim(text), decimal),
                                  look_at(skip_blanks(mask + 1), decimal)};
}

static bool parse_numeral(const struct numeral *numeral, bool decimal, const struct log_step *step,
                          uint64_t *number, ml_error *error)
{
    unsigned bits = step->place.bits;
    if (decimal && *numeral->text)
        return parse_decimal_bits(numeral->text, bits, number, error);
    if (!numeral->digits)
        return refuse_number(numeral->text, error);
    return parse_hex(numeral->text, bits, number, NULL) ||
           error_set(error, "%.40s is too wide for %s, which holds %u bit%s", numeral->text,
                     step->name, bits, bits == 1 ? "" : "s");
}

bool value_parse(const struct written_value *written, bool decimal, struct log_step *step,
                 ml_error *error)
{
    step->mask = place_mask(&step->place);
    if (decimal && !written->value.prefixed)
        step->notation = *written->value.text == '-' ? IN_SIGNED_DECIMAL : IN_DECIMAL;
    if (!parse_numeral(&written->value, decimal, step, &step->value, error))
        return false;
    if (written->mask.text && step->kind != STEP_READ)
        return error_set(error, "the value written to %s has a mask; only reads can have one",
                         step->name);
    return !written->mask.text || parse_numeral(&written->mask, decimal, step, &step->mask, error);
}

bool value_is_likely(const char *word, size_t length)
{
    enum { LONGEST_WORD_OF_HEX_LETTERS = 7 };
    bool has_digit = false, has_lower_case = false;
    for (size_t i = 0; i < length; i++) {
        unsigned char c = (unsigned char)word[i];
        bool is_mark = (i == 0 && length > 1 && strchr("$-", c)) || (i && c == '/') ||
                       (i == 1 && tolower(c) == 'x') || (i == length - 1 && tolower(c) == 'h');
        if (!isxdigit(c) && !is_mark)
            return false;
        has_digit |= isdigit(c) != 0;
        has_lower_case |= islower(c) != 0;
    }
    return has_digit || length > LONGEST_WORD_OF_HEX_LETTERS || (length > 1 && !has_lower_case) ||
           (length > 1 && word[0] == 'f' && word[1] == 'f');
}

bool value_parse_count(const char *text, uint64_t *count, ml_error *error)
{
    if (parse_decimal(text, UINT32_MAX, count, NULL))
        return true;
    if (is_scientific(text))
        return error_set(error, "'%.40s' is in scientific notation; write the wait in full", text);
    return error_set(error, "cannot wait '%.40s'; give 'done' or a decimal number up to %" PRIu32,
                     text, UINT32_MAX);
}
