#include "support/text/number.h"

#include "core/base/error.h"
#include "support/text/text.h"
#include <inttypes.h>
#include <string.h>

#define DIGITS "0123456789"

bool digits_value(const char *digits, size_t count, unsigned base, uint64_t largest,
                  uint64_t *value)
{
    uint64_t sum = 0;
    for (size_t i = 0; i < count; i++) {
        unsigned digit =
            (unsigned)(digits[i] <= '9' ? digits[i] - '0' : (digits[i] | 0x20) - 'a' + 10);
        if (__builtin_mul_overflow(sum, base, &sum) || __builtin_add_overflow(sum, digit, &sum))
            return false;
    }
    if (sum > largest)
        return false;
    *value = sum;
    return true;
}

const char *hex_digits(const char *text)
{
    if (text[0] == '$')
        text++;
    else if (text[0] == '0' && (text[1] == 'x' || text[1] == 'X'))
        text += 2;
    return consists_of(text, DIGITS "ABCDEFabcdef") ? text : NULL;
}

bool parse_hex(const char *text, unsigned bits, uint64_t *value, ml_error *error)
{
    const char *digits = hex_digits(text);
    if (!digits)
        return error_set(error, "'%.60s' is not a hexadecimal number", text);
    uint64_t largest = bits < 64 ? (UINT64_C(1) << bits) - 1 : UINT64_MAX;
    return digits_value(digits, strlen(digits), 16, largest, value) ||
           error_set(error, "'%.60s' is wider than %u bit%s; the largest value is %" PRIX64, text,
                     bits, bits == 1 ? "" : "s", largest);
}

bool parse_signed_hex(const char *text, unsigned bits, uint64_t *value, ml_error *error)
{
    if (text[0] != '-')
        return parse_hex(text, bits, value, error);
    if (!parse_hex(text + 1, bits, value, error))
        return false;
    if (*value > UINT64_C(1) << (bits - 1))
        return error_set(error, "'%.60s' does not fit in %u signed bits", text, bits);
    *value = -*value & UINT64_MAX >> (64 - bits);
    return true;
}

bool parse_decimal(const char *text, uint64_t largest, uint64_t *value, ml_error *error)
{
    if (!consists_of(text, DIGITS))
        return error_set(error, "'%.60s' is not a whole decimal number", text);
    return digits_value(text, strlen(text), 10, largest, value) ||
           error_set(error, "'%.60s' is too large; the limit is %" PRIu64, text, largest);
}

bool parse_decimal_bits(const char *text, unsigned bits, uint64_t *value, ml_error *error)
{
    bool negative = text[0] == '-';
    const char *digits = text + (negative || text[0] == '+'), *hex = hex_digits(digits);
    if (hex && hex != digits)
        return parse_signed_hex(negative ? text : digits, bits, value, error);
    if (!consists_of(digits, DIGITS))
        return error_set(error, "'%.60s' is not a whole decimal number", text);
    uint64_t mask = UINT64_MAX >> (64 - bits), lowest = mask / 2 + 1;
    if (!digits_value(digits, strlen(digits), 10, negative ? lowest : mask, value))
        return error_set(error,
                         "'%.60s' does not fit in %u bit%s; the range is -%" PRIu64 " to %" PRIu64,
                         text, bits, bits == 1 ? "" : "s", lowest, mask);
    if (negative)
        *value = -*value & mask;
    return true;
}

bool parse_hex_bytes(const char *text, uint8_t *bytes, size_t *count, ml_error *error)
{
    const char *digits = hex_digits(text);
    size_t length = digits ? strlen(digits) : 0;
    if (!digits || (length > 1 && length % 2))
        return error_set(error, "'%.60s' is not bytes; give two hexadecimal digits for each", text);
    *count = (length + 1) / 2;
    for (size_t i = 0; i < *count; i++) {
        uint64_t byte = 0;
        digits_value(digits + 2 * i, length == 1 ? 1 : 2, 16, UINT8_MAX, &byte);
        bytes[i] = (uint8_t)byte;
    }
    return true;
}

bool parse_seconds(const char *text, uint64_t *ticks, ml_error *error)
{
    enum { MOST_SECONDS = 1000000000, NANOSECONDS = 1000000000 };
    size_t whole_digits = strspn(text, DIGITS);
    const char *fraction = text + whole_digits + (text[whole_digits] == '.');
    if (*fraction ? !consists_of(fraction, DIGITS) : whole_digits == 0)
        return error_set(error, "'%.60s' is not a number of seconds, such as 2 or 0.25", text);
    uint64_t whole, nanoseconds = 0;
    if (!digits_value(text, whole_digits, 10, MOST_SECONDS, &whole))
        return error_set(error, "'%.60s' is too long; the limit is %d seconds", text, MOST_SECONDS);
    for (uint64_t place = NANOSECONDS / 10; *fraction && place; place /= 10)
        nanoseconds += place * (uint64_t)(*fraction++ - '0');
    *ticks = whole * ML_TICKS_PER_SECOND +
             (nanoseconds * ML_TICKS_PER_SECOND + NANOSECONDS / 2) / NANOSECONDS;
    return true;
}
