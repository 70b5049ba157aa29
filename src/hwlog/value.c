#include "hwlog/value.h"

#include "hwlog/tidy.h"
#include "text/number.h"
#include "text/text.h"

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
    if (after_noise(text) != text)
        cause = "holds line noise or a character that is not ASCII; type or capture it again";
    else if (is_scientific(text))
        cause = "is in scientific notation: a spreadsheet took the digits for a decimal number, "
                "and they are lost; format the column as text and enter the value again";
    else if (*text == '#')
        cause = "is a spreadsheet's error mark; enter the value again";
    else if (*text == '-')
        cause = "has a sign; write a negative value in two's complement, as FFFD for -3";
    else if (strspn(text, "0123456789.,:-") == strlen(text))
        cause = "has been formatted as a decimal number or a date; format the column as text "
                "and enter the hexadecimal value again";
    return error_set(error, "'%.40s' %s", text, cause);
}

static int digit_value(char c)
{
    if (c >= '0' && c <= '9')
        return c - '0';
    c = (char)(c | 0x20);
    return c >= 'a' && c <= 'f' ? c - 'a' + 10 : -1;
}

static bool parse_number(char *text, uint64_t *number, struct value *value, ml_error *error)
{
    const char *first = text;
    if (*first == '$')
        first++;
    else if (first[0] == '0' && (first[1] | 0x20) == 'x')
        first += 2;

    const char *c = first;
    bool too_wide = false;
    for (*number = 0; digit_value(*c) >= 0; c++) {
        too_wide |= *number >> 60 != 0;
        *number = *number << 4 | (unsigned)digit_value(*c);
    }
    if (*c || c == first)
        return refuse_number(text, error);
    if (too_wide)
        return error_set(error, "'%.40s' is too wide for any register", text);
    value->last_digits = (unsigned)(c - first);
    value->last_padded = *first == '0' && value->last_digits > 1;
    return true;
}

bool value_parse(char *text, struct value *value, ml_error *error)
{
    *value = (struct value){0};
    char *mask = *text == '#' ? NULL : strchr(text, '/'); /* not that of #N/A */
    if (mask) {
        *mask = '\0';
        text = text_trim(text);
    }
    if (!parse_number(text, &value->value, value, error))
        return false;
    value->digits = value->last_digits;
    value->has_mask = mask != NULL;
    return !mask || parse_number(skip_blanks(mask + 1), &value->mask, value, error);
}

bool value_fill_step(const struct value *value, struct step *step, ml_error *error)
{
    uint64_t all = place_mask(&step->place);
    if (value->has_mask && step->kind != STEP_READ)
        return error_set(error, "the value written to %.40s has a mask; only reads can have one",
                         step->name);
    if (value->value > all || value->mask > all)
        return error_set(error, "%" PRIX64 " is too wide for %.40s, which holds %u bit%s",
                         value->value > all ? value->value : value->mask, step->name,
                         step->place.bits, step->place.bits == 1 ? "" : "s");
    step->value = value->value;
    step->mask = value->has_mask ? value->mask : all;
    return true;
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
