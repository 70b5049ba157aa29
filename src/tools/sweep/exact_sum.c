#include "tools/sweep/exact_sum.h"

#include <float.h>
#include <math.h>
#include <string.h>

enum { WORD_BITS = 32, WORD_DIGITS = 8, FRACTION_BITS = 96 };

static const char hexadecimal[] = "0123456789abcdef";

/* `value` is below 2^63. */
static void add_at_word(struct exact_sum *sum, unsigned word, uint64_t value)
{
    for (; value && word < EXACT_SUM_WORDS; word++, value >>= WORD_BITS) {
        value += sum->words[word];
        sum->words[word] = (uint32_t)value;
    }
}

void exact_sum_add(struct exact_sum *sum, double value)
{
    int exponent;
    uint64_t digits = (uint64_t)(frexp(value, &exponent) * (double)(UINT64_C(1) << DBL_MANT_DIG));
    int position = exponent - DBL_MANT_DIG + FRACTION_BITS;
    if (position < 0) {
        digits = -position < DBL_MANT_DIG ? digits >> -position : 0;
        position = 0;
    }
    unsigned word = (unsigned)position / WORD_BITS, shift = (unsigned)position % WORD_BITS;
    add_at_word(sum, word, (digits & UINT32_MAX) << shift);
    add_at_word(sum, word + 1, digits >> WORD_BITS << shift);
}

void exact_sum_merge(struct exact_sum *sum, const struct exact_sum *other)
{
    for (unsigned word = 0; word < EXACT_SUM_WORDS; word++)
        add_at_word(sum, word, other->words[word]);
}

double exact_sum_value(const struct exact_sum *sum)
{
    double value = 0;
    for (int word = 0; word < EXACT_SUM_WORDS; word++)
        value += ldexp(sum->words[word], word * WORD_BITS - FRACTION_BITS);
    return value;
}

const char *exact_sum_text(const struct exact_sum *sum, char text[EXACT_SUM_TEXT_SIZE])
{
    char *start = text + EXACT_SUM_TEXT_SIZE - 1;
    *start = '\0';
    for (unsigned i = 0; start > text; i++)
        *--start = hexadecimal[sum->words[i / WORD_DIGITS] >> i % WORD_DIGITS * 4 & 0xF];
    while (start[0] == '0' && start[1])
        start++;
    return start;
}

bool exact_sum_parse(struct exact_sum *sum, const char *text)
{
    size_t length = strlen(text);
    if (length == 0 || length >= EXACT_SUM_TEXT_SIZE || strspn(text, hexadecimal) != length)
        return false;
    *sum = (struct exact_sum){0};
    for (size_t i = 0; i < length; i++) {
        uint32_t digit = (uint32_t)(strchr(hexadecimal, text[length - 1 - i]) - hexadecimal);
        sum->words[i / WORD_DIGITS] |= digit << i % WORD_DIGITS * 4;
    }
    return true;
}
